//! `fprec defect`: the defect bases and their inner products, from the definition.

use rug::Integer;

use crate::algebra::sparse::{self, Coefficient, Sparse};
use crate::audit::paper::PAPER;
use crate::cli::args::DefectArgs;
use crate::cli::context::Context;
use crate::cli::output::{Output, Request};
use crate::cli::settings;
use crate::cli::terminal::log::counted;
use crate::cli::terminal::view::{Field, Layout};
use crate::cli::verdict::Verdict;
use crate::error::{Error, Result};
use crate::table::format::{Heading, Kind, Outline};
use crate::table::sink::Sink;
use crate::table::stream::{self, Job};
use crate::{Exponents, Polynomial, Status, Summary};

/// Most pairs (j, n) have no row, so a search through more would seem to hang.
const MAX_PAIRS: u64 = 10_000_000;

const BASES: [(&str, Kind); 6] = [
    ("basis", Kind::Word),
    ("n", Kind::Count),
    ("polynomial", Kind::Expression),
    ("multiplier", Kind::Expression),
    ("norm_squared", Kind::Integer),
    ("status", Kind::Word),
];

/// The last is for a complex polynomial only.
const PRODUCTS: [(&str, Kind); 8] = [
    ("j", Kind::Count),
    ("n", Kind::Count),
    ("m", Kind::Count),
    ("sign", Kind::Count),
    ("square_numerator", Kind::Integer),
    ("square_denominator", Kind::Integer),
    ("status", Kind::Word),
    ("direction", Kind::Expression),
];

#[derive(Clone, Copy)]
enum Item {
    Phi(u64),
    Psi(u64),
    Product { j: u64, n: u64 },
}

/// A polynomial, with its exponents if the paper has formulas for it.
struct Subject(Polynomial, Option<Exponents>);

pub fn run(args: &DefectArgs) -> Result<Verdict> {
    let mut context = Context::new(&args.common)?;
    settings::options(&args.precision)?;
    let p = settings::polynomial(&args.subject)?;
    let subject = Subject(p.clone(), p.as_binomial());
    let n = settings::list("--n", Some(&args.n))?;
    let shifts = args.j.as_deref().map(|j| settings::list("--j", Some(j))).transpose()?;
    subject.0.check_size(n.max())?;
    let (items, columns, layout): (Box<dyn Iterator<Item = Item>>, &[_], _) = match &shifts {
        Some(shifts) => {
            if shifts.count().saturating_mul(n.count()) > MAX_PAIRS {
                return Err(Error::Limit(format!(
                    "--j and --n: past the limit of {MAX_PAIRS} pairs"
                )));
            }
            let items = shifts.iter().flat_map(|j| n.iter().map(move |n| Item::Product { j, n }));
            let columns = &PRODUCTS[..PRODUCTS.len() - usize::from(p.is_real())];
            (Box::new(items), columns, Layout::spelled(spell_product))
        }
        None => {
            subject.0.swapped().check_size(n.max())?;
            let items = n.iter().map(Item::Phi).chain(n.iter().map(Item::Psi));
            (Box::new(items), &BASES, Layout::spelled(spell_vector))
        }
    };
    let outline = Outline {
        rows: u128::from(n.count()) * shifts.as_ref().map_or(2, |j| u128::from(j.count())),
        largest_index: n.max().max(shifts.as_ref().map_or(0, |j| j.max())),
        // A vector has up to n + 2 terms, of about ten characters each.
        form_digits: n.max().saturating_add(2).saturating_mul(10),
        minor: vec!["multiplier"],
        ..Outline::default()
    };
    let request = Request::new(args.common.output.as_deref(), Heading::list(columns), layout);
    let (mut output, _) =
        Output::open(Request { format: args.format, outline, ..request }, &mut context)?;
    let (mut rows, mut mismatches) = (0u64, 0u64);
    let jobs = items.map(|row| Job { row, bytes: 5000 });
    let emit = |batch: Vec<Option<(Vec<String>, Status)>>| {
        for (fields, status) in batch.into_iter().flatten() {
            rows += 1;
            mismatches += u64::from(status == Status::Mismatch);
            output
                .row(&fields.iter().map(String::as_str).take(columns.len()).collect::<Vec<_>>())?;
        }
        output.pause(&Summary::default())
    };
    stream::map(jobs, |item| subject.row(item), emit)?;
    output.finish()?;

    let rows = counted(rows, if shifts.is_some() { "nonzero inner product" } else { "vector" });
    let comparison = match subject.1 {
        Some(_) => format!("{} with the paper's formulas", counted(mismatches, "mismatch")),
        None => "the paper has no formula to compare".into(),
    };
    let line = format!("{rows} of [{}] from the definition: {comparison}", subject.0);
    if mismatches == 0 {
        context.log.note(line)
    } else {
        context.log.warn(line)
    }
    Ok(Verdict::good_if(mismatches == 0))
}

impl Subject {
    fn status(&self, agrees: impl FnOnce(Exponents) -> bool) -> Status {
        self.1.map_or(Status::Unchecked, |e| if agrees(e) { Status::Ok } else { Status::Mismatch })
    }

    /// The fields and the status. A product that is zero, as it should be, has no row.
    fn row(&self, item: Item) -> Result<Option<(Vec<String>, Status)>> {
        let (name, n, vector) = match item {
            Item::Phi(n) => ("phi", n, self.0.phi(n)?),
            Item::Psi(n) => ("psi", n, self.0.psi(n)?),
            Item::Product { j, n } => return self.product(j, n),
        };
        let status = self.status(|e| {
            let (multiplier, norm) =
                if name == "phi" { (PAPER.phi)(e, n) } else { PAPER.psi(e, n) };
            multiplier == vector.multiplier && norm == *vector.norm_squared()
        });
        let (polynomial, multiplier) = (as_text(&vector.vector), as_text(&vector.multiplier));
        Ok(Some((
            vec![
                name.into(),
                n.to_string(),
                polynomial,
                multiplier,
                vector.norm_squared().to_string(),
                status.to_string(),
            ],
            status,
        )))
    }

    fn product(&self, j: u64, n: u64) -> Result<Option<(Vec<String>, Status)>> {
        let Some(m) = self.0.partner(j, n)? else { return Ok(None) };
        let found = self.0.inner_product(j, n)?;
        let (sign, square, [re, im]) =
            found.map_or_else(Default::default, |p| (p.sign, p.square, p.direction));
        let direction =
            as_text(&Sparse::term([0, 0], Coefficient { re: re.into(), im: im.into() }));
        let status = self.status(|e| (PAPER.product)(e, [j, n, m]) == square.clone() * sign);
        let fields = [
            &j as &dyn ToString,
            &n,
            &m,
            &sign,
            square.numer(),
            square.denom(),
            &status,
            &direction,
        ]
        .map(|x| x.to_string());
        Ok((square != 0 || status == Status::Mismatch).then(|| (fields.into(), status)))
    }
}

/// A spreadsheet would take a leading minus sign for the start of a formula.
fn as_text(polynomial: &Sparse) -> String {
    let text = polynomial.to_string();
    if text.starts_with('-') { format!("({text})") } else { text }
}

/// Undoes [`as_text`].
fn bare(text: &str) -> &str {
    let inner = text.strip_prefix('(').and_then(|text| text.strip_suffix(')'));
    let is_whole =
        |inner: &&str| inner.find(['(', ')']).is_none_or(|at| inner[at..].starts_with('('));
    inner.filter(is_whole).unwrap_or(text)
}

fn flag(field: Field<'_>) -> &'static str {
    if field("status") == "mismatch" { "   MISMATCH with the paper" } else { "" }
}

fn spell_vector(field: Field<'_>) -> String {
    let name = if field("basis") == "phi" { "φ" } else { "ψ" };
    let text = sparse::pretty(bare(&field("polynomial")));
    let vector = match root(&field("norm_squared")).as_str() {
        "1" => text,
        norm => format!("({text}) / {norm}"),
    };
    format!("{name}_{} = {vector}{}", field("n"), flag(field))
}

fn spell_product(field: Field<'_>) -> String {
    let [j, n, m, above, below] =
        ["j", "n", "m", "square_numerator", "square_denominator"].map(field);
    let sign = if field("sign") == "-1" { "−" } else { "" };
    let size = match (root(&above), root(&below)) {
        (top, _) if below == "1" => top,
        (top, bottom) if top.starts_with('√') && bottom.starts_with('√') => {
            format!("√({above}/{below})")
        }
        (top, bottom) => format!("{top}/{bottom}"),
    };
    let phase = match sparse::pretty(bare(&field("direction"))) {
        _ if field("sign") != "0" || above == "0" => String::new(),
        unit if unit.ends_with('i') && !unit.contains(' ') => format!(" · ({unit})"),
        direction => format!(" · ({direction})/|{direction}|"),
    };
    format!("⟨w^{j} φ_{n}, z^{j} ψ_{m}⟩ = {sign}{size}{phase}{}", flag(field))
}

/// The square root of a whole number, with no radical if it is whole too.
fn root(square: &str) -> String {
    match square.parse::<Integer>() {
        Ok(n) if n.is_perfect_square() => n.sqrt().to_string(),
        _ => format!("√{square}"),
    }
}
