//! `fprec defect`: the defect bases and their inner products, from the definition.

use rug::Integer;

use crate::algebra::exact::print::Notation;
use crate::algebra::sparse::{Coefficient, Sparse};
use crate::audit::paper::PAPER;
use crate::cli::args::DefectArgs;
use crate::cli::conclusion::Conclusion;
use crate::cli::context::Context;
use crate::cli::output::{Output, Request};
use crate::cli::settings;
use crate::cli::terminal::log::counted;
use crate::cli::terminal::view::{NamedRow, Presentation};
use crate::error::{Error, Result};
use crate::table::entry::Entry;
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
enum Wanted {
    Phi(u64),
    Psi(u64),
    Product { j: u64, n: u64 },
}

/// A polynomial, with its exponents if the paper has formulas for it.
struct Subject(Polynomial, Option<Exponents>);

pub fn run(args: &DefectArgs) -> Result<Conclusion> {
    let mut context = Context::new(&args.common)?;
    settings::options(&args.precision)?;
    let p = settings::polynomial(&args.subject)?;
    let subject = Subject(p.clone(), p.as_binomial());
    let n = settings::list("--n", Some(&args.n))?;
    let shifts = args.j.as_deref().map(|j| settings::list("--j", Some(j))).transpose()?;
    subject.0.check_size(n.max())?;
    let (items, columns, layout): (Box<dyn Iterator<Item = Wanted>>, &[_], _) = match &shifts {
        Some(shifts) => {
            if shifts.count().saturating_mul(n.count()) > MAX_PAIRS {
                return Err(Error::Limit(format!(
                    "--j and --n: past the limit of {MAX_PAIRS} pairs"
                )));
            }
            let items = shifts.iter().flat_map(|j| n.iter().map(move |n| Wanted::Product { j, n }));
            let columns = &PRODUCTS[..PRODUCTS.len() - usize::from(p.is_real())];
            (Box::new(items), columns, Presentation::spelled(spell_product))
        }
        None => {
            subject.0.swapped().check_size(n.max())?;
            let items = n.iter().map(Wanted::Phi).chain(n.iter().map(Wanted::Psi));
            (Box::new(items), &BASES, Presentation::spelled(spell_vector))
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
    // A vector of a few hundred terms.
    let jobs = items.map(|row| Job { row, bytes: 5000 });
    let emit = |batch: Vec<Option<(Vec<Entry<'static>>, Status)>>| {
        for (entries, status) in batch.into_iter().flatten() {
            rows += 1;
            mismatches += u64::from(status == Status::Mismatch);
            output.row(&entries[..columns.len()])?;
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
    Ok(Conclusion::good_if(mismatches == 0))
}

impl Subject {
    fn status(&self, agrees: impl FnOnce(Exponents) -> bool) -> Status {
        self.1.map_or(Status::Unchecked, |e| if agrees(e) { Status::Ok } else { Status::Mismatch })
    }

    /// The entries and the status. A product that is zero, as it should be, has no row.
    fn row(&self, item: Wanted) -> Result<Option<(Vec<Entry<'static>>, Status)>> {
        let (name, n, vector) = match item {
            Wanted::Phi(n) => ("phi", n, self.0.phi(n)?),
            Wanted::Psi(n) => ("psi", n, self.0.psi(n)?),
            Wanted::Product { j, n } => return self.product(j, n),
        };
        let status = self.status(|e| {
            let (multiplier, norm) =
                if name == "phi" { (PAPER.phi)(e, n) } else { PAPER.psi(e, n) };
            multiplier == vector.multiplier && norm == *vector.norm_squared()
        });
        let norm = Entry::from(vector.norm_squared()).to_static();
        let [vector, multiplier] = [vector.vector, vector.multiplier].map(Entry::Polynomial);
        let entries = vec![name.into(), n.into(), vector, multiplier, norm, status.name().into()];
        Ok(Some((entries, status)))
    }

    fn product(&self, j: u64, n: u64) -> Result<Option<(Vec<Entry<'static>>, Status)>> {
        let Some(m) = self.0.partner(j, n)? else { return Ok(None) };
        let found = self.0.inner_product(j, n)?;
        let (sign, square, [re, im]) =
            found.map_or_else(Default::default, |p| (p.sign, p.square, p.direction));
        let direction = Sparse::term([0, 0], Coefficient { re: re.into(), im: im.into() });
        let status = self.status(|e| (PAPER.product)(e, [j, n, m]) == square.clone() * sign);
        let mut entries = vec![j.into(), n.into(), m.into(), Entry::Count(sign.into())];
        entries.extend([square.numer(), square.denom()].map(|n| Entry::from(n).to_static()));
        entries.extend([status.name().into(), Entry::Polynomial(direction)]);
        Ok((square != 0 || status == Status::Mismatch).then_some((entries, status)))
    }
}

fn flag(row: NamedRow<'_>) -> &'static str {
    if row.get("status").is("mismatch") { "   MISMATCH with the paper" } else { "" }
}

/// A polynomial for the eye. A constant needs no brackets.
fn polynomial(entry: &Entry<'_>) -> String {
    let Entry::Polynomial(p) = entry else { return String::new() };
    let text = p.print(Notation::Unicode);
    if p.0.keys().eq([&[0, 0]]) { text.trim_matches(['(', ')']).into() } else { text }
}

fn integer(entry: &Entry<'_>) -> Integer {
    if let Entry::Integer(n) = entry { Integer::clone(n) } else { Integer::new() }
}

fn spell_vector(row: NamedRow<'_>) -> String {
    let name = if row.get("basis").is("phi") { "φ" } else { "ψ" };
    let (text, square) = (polynomial(row.get("polynomial")), integer(row.get("norm_squared")));
    let vector = if square == 1 { text } else { format!("({text}) / {}", root(&square)) };
    format!("{name}_{} = {vector}{}", row.get("n"), flag(row))
}

fn spell_product(row: NamedRow<'_>) -> String {
    let [j, n, m, sign, direction] = ["j", "n", "m", "sign", "direction"].map(|name| row.get(name));
    let [above, below] = ["square_numerator", "square_denominator"].map(|x| integer(row.get(x)));
    let size = match above.is_perfect_square() || below.is_perfect_square() {
        _ if below == 1 => root(&above),
        true => format!("{}/{}", root(&above), root(&below)),
        false => format!("√({above}/{below})"),
    };
    let is_imaginary = matches!(direction, Entry::Polynomial(p) if p.0.values().all(|c| c.re == 0));
    let (minus, phase) = match (sign, polynomial(direction)) {
        (Entry::Count(-1), _) => ("−", String::new()),
        (Entry::Count(0), unit) if above != 0 && is_imaginary => ("", format!(" · ({unit})")),
        (Entry::Count(0), x) if above != 0 => ("", format!(" · ({x})/|{x}|")),
        _ => ("", String::new()),
    };
    format!("⟨w^{j} φ_{n}, z^{j} ψ_{m}⟩ = {minus}{size}{phase}{}", flag(row))
}

/// The square root of a whole number, with no radical if it is whole too.
fn root(square: &Integer) -> String {
    if square.is_perfect_square() {
        square.clone().sqrt().to_string()
    } else {
        format!("√{square}")
    }
}
