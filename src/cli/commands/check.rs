//! `fprec check`: grading someone's table.

use std::iter::from_fn;

use console::{Term, style};

use crate::check;
use crate::check::claim::Claim;
use crate::check::tally::Tally;
use crate::check::verdict::{Grade, Mark};
use crate::cli::args::{CheckArgs, SubjectArgs};
use crate::cli::conclusion::Conclusion;
use crate::cli::context::Context;
use crate::cli::output::{Output, Request, for_a_person};
use crate::cli::settings;
use crate::cli::terminal::log::{Log, counted, wrap};
use crate::cli::terminal::summary;
use crate::cli::terminal::view::{NamedRow, Presentation};
use crate::error::Result;
use crate::input::{Reader, Shape};
use crate::table::entry::Entry;
use crate::table::format::{Heading, Kind, Outline};
use crate::table::sink::Sink;
use crate::table::stream::{self, Job};
use crate::{Evaluator, Exponents, Polynomial, Submodule, Summary};

/// After the indices.
const COLUMNS: [(&str, Kind); 7] = [
    ("verdict", Kind::Word),
    ("correct_digits", Kind::Count),
    ("relative_error", Kind::Real),
    ("value", Kind::Real),
    ("reference", Kind::Real),
    ("line", Kind::Count),
    ("note", Kind::Text),
];

/// A terminal shows this many rows of each verdict.
const SHOWN: u64 = 20;

/// The values of a polynomial's sequence that are summed together.
const SEQUENCE_ROWS: usize = 20_000;

pub fn run(args: &CheckArgs) -> Result<Conclusion> {
    let mut context = Context::new(&args.common)?;
    let [k, l, poly, ideal] = [&args.k, &args.l, &args.poly, &args.ideal].map(Clone::clone);
    let (is_typed, subject) =
        (poly.is_some() || ideal.is_some(), SubjectArgs { k, l, poly, ideal });
    let p = (args.k.is_some() || is_typed).then(|| settings::submodule(&subject)).transpose()?;
    let cap = args.digits.as_deref().map_or(Ok(u64::MAX), settings::digits)?;
    let path = args.common.output.as_deref();
    let (shape, indices) = match p {
        Some(_) => (Shape::Sequence, &[("j", Kind::Count)][..]),
        None => (Shape::Cells, &[("mu", Kind::Count), ("nu", Kind::Count)][..]),
    };
    let mut reader = Reader::open(&args.file, shape)?;
    if let Some(p) = p.as_ref().filter(|_| is_typed) {
        summary::submodule(p, &mut context.log);
    }
    let request = Request::new(
        path,
        Heading::list(&[indices, &COLUMNS].concat()),
        Presentation::spelled(spell),
    );
    let outline =
        Outline { minor: vec!["value", "reference", "line", "note"], ..Outline::default() };
    let request = Request { format: args.format, outline, ..request };
    let (output, _) = Output::open(Request { input: Some(&args.file), ..request }, &mut context)?;

    let abridged = args.format.is_none() && for_a_person(path);
    let mut sheet = Sheet { output, abridged, tally: Tally::default() };
    let binomial = p.as_ref().and_then(Submodule::polynomial).and_then(Polynomial::as_binomial);
    let written = match &p {
        Some(p) if binomial.is_none() => of_submodule(&mut reader, p, cap, &mut sheet),
        _ => of_f(&mut reader, binomial, cap, &context, &mut sheet),
    };
    let Sheet { output, abridged, tally } = sheet;
    let written = written.and_then(|()| output.finish());
    report_reading(&reader, &mut context.log);
    if tally.disagreements > 0 {
        let rows = counted(tally.disagreements, "row");
        context.log.warn(format_args!("mismatch: our two routes disagree on {rows}"));
    }
    if written.is_ok() {
        summarise(&tally, abridged, &mut context.log);
    }
    Conclusion::good_if(tally.is_good()).despite_closed_pipe(written)
}

/// Says what the reader assumed and, even with `--quiet`, which numbers it did not use.
pub(super) fn report_reading(reader: &Reader, log: &mut Log) {
    log.about_input(reader);
    log.about_gaps(reader);
    for remark in reader.unused() {
        log.warn(format_args!("warning: {}: {remark}", reader.name()));
    }
}

/// Where grades go.
struct Sheet {
    output: Output,
    abridged: bool,
    tally: Tally,
}

impl Sheet {
    fn enter(&mut self, rows: impl IntoIterator<Item = (Claim, Grade)>) -> Result<()> {
        for (claim, grade) in rows {
            let count = self.tally.add(&claim, &grade)?;
            if !self.abridged || count <= SHOWN {
                self.output.row(&entries(&claim, &grade))?;
            }
        }
        self.output.pause(&Summary::default())
    }
}

fn of_f(
    reader: &mut Reader,
    exponents: Option<Exponents>,
    cap: u64,
    context: &Context,
    sheet: &mut Sheet,
) -> Result<()> {
    let mut unread = Ok(());
    let jobs = from_fn(|| {
        next_job(reader, exponents, cap, context).unwrap_or_else(|error| {
            unread = Err(error);
            None
        })
    });
    let compute = |claim: Claim| {
        let grade = check::grade(&claim, cap).map_err(|error| claim.place(error))?;
        Ok((claim, grade))
    };
    stream::map(jobs, compute, |rows| sheet.enter(rows)).and(unread)
}

fn of_submodule(reader: &mut Reader, p: &Submodule, cap: u64, sheet: &mut Sheet) -> Result<()> {
    let exponents = p.polynomial().map_or(Exponents { k: 1, l: 1 }, |p| p.exponents);
    loop {
        let (mut claims, mut bytes) = (Vec::new(), 0);
        while claims.len() < SEQUENCE_ROWS && bytes < 1000 * SEQUENCE_ROWS {
            let Some(claim) = reader.next(|row| Claim::read_enclosed(row, exponents))? else {
                break;
            };
            bytes += claim.bytes;
            claims.push(claim);
        }
        if claims.is_empty() {
            return Ok(());
        }
        let grades = check::grade_sequence(&claims, p, cap)?;
        sheet.enter(claims.into_iter().zip(grades))?;
    }
}

fn summarise(tally: &Tally, abridged: bool, log: &mut Log) {
    if abridged && tally.counts.iter().any(|&count| count > SHOWN) {
        log.warn(format_args!(
            "Showing {SHOWN} rows of each verdict; -o FILE or a pipe gives all."
        ));
    }
    let [correct, last_digit, undecided, wrong] = tally.counts;
    let rows = counted(tally.counts.iter().sum::<u64>(), "row");
    let open = if undecided > 0 { format!(", {undecided} undecided") } else { String::new() };
    log.note(format_args!(
        "{rows}: {correct} correct, {last_digit} last-digit, {wrong} wrong{open}"
    ));
    if tally.looks_like_doubles() {
        log.note("These look like doubles, which fail only in their last digits; try --digits 15.");
    }
    if tally.cut > 0 {
        log.note(format_args!(
            "A spreadsheet cut {} at 32,767 characters.",
            counted(tally.cut, "value")
        ));
    }
}

fn next_job(
    reader: &mut Reader,
    exponents: Option<Exponents>,
    cap: u64,
    context: &Context,
) -> Result<Option<Job<Claim>>> {
    let Some(claim) = reader.next(|row| Claim::read(row, exponents))? else { return Ok(None) };
    let planned =
        Evaluator::new(check::options(&claim, cap))?.plan(claim.cell.0.max(1), claim.cell.1.max(1));
    planned
        .and_then(|bytes| context.require_memory(bytes, u128::MAX))
        .map_err(|error| claim.place(error))?;
    Ok(Some(Job { bytes: 3 * claim.bytes + 600, row: claim }))
}

fn entries<'a>(claim: &Claim, grade: &'a Grade) -> Vec<Entry<'a>> {
    let mut entries = match (claim.j, claim.cell) {
        (Some(j), _) => vec![j.into()],
        (None, (0, 0)) => vec![Entry::Empty; 2],
        (None, (mu, nu)) => vec![mu.into(), nu.into()],
    };
    entries.extend([
        grade.mark.name().into(),
        grade.correct_digits.into(),
        grade.relative_error.as_ref().into(),
        claim.value.as_ref().map_or(Entry::Empty, |_| Entry::Numeral(claim.given())),
        grade.reference.as_ref().into(),
        claim.line.into(),
        Entry::text(grade.note),
    ]);
    entries
}

fn spell(row: NamedRow<'_>) -> String {
    let field = |name: &str| row.get(name).to_string();
    let name = match (row.get("j"), row.get("mu")) {
        (Entry::Empty, Entry::Empty) => "Σ_0".into(),
        (Entry::Empty, mu) => format!("F({mu},{})", row.get("nu")),
        (j, _) => format!("Σ_{j}"),
    };
    let (verdict, digits) = (row.get("verdict"), row.count("correct_digits"));
    let start = format!("line {}, {name}: {verdict}", row.get("line"));
    if verdict.is(Mark::Correct.name()) {
        return format!("{start} to {}", counted(digits, "digit"));
    }
    let mut remarks = vec![start, counted(digits, "correct digit")];
    remarks.extend(
        Some(field("relative_error"))
            .filter(|e| !e.is_empty())
            .map(|e| format!("relative error {e}")),
    );
    remarks.extend(Some(field("note")).filter(|note| !note.is_empty()));
    let screen = usize::from(Term::stdout().size().1);
    let width = screen.saturating_sub(24).max(20);
    wrap(&remarks.join(", "), screen) + &marked(&field("value"), &field("reference"), width)
}

/// The two numbers, one above the other, around the first place where they differ.
fn marked(given: &str, reference: &str, width: usize) -> String {
    let [(a, a_exponent), (b, b_exponent)] =
        [given, reference].map(|text| text.split_at(text.find('e').unwrap_or(text.len())));
    let same = a.bytes().zip(b.bytes()).take_while(|(x, y)| x == y).count();
    let same = if a_exponent == b_exponent { same } else { 0 };
    if given.is_empty() || reference.is_empty() || same == a.len() {
        return String::new();
    }
    let from = (same + 8).saturating_sub(width);
    let dots = if from > 0 { "…" } else { "" };
    let rest = |digits: &str| {
        let end = digits.len().min(from + width);
        format!("{}{}", &digits[same..end], if end < digits.len() { "…" } else { "" })
    };
    let (common, indent) = (&a[from..same], " ".repeat(same - from + usize::from(from > 0)));
    format!(
        "\n    given  {dots}{common}{}{a_exponent}\n    true   {dots}{common}{}{b_exponent}\n           {indent}^",
        style(rest(a)).red().bold(),
        rest(b)
    )
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_mark_stands_under_the_first_wrong_digit() {
        let text =
            console::strip_ansi_codes(&super::marked("3.3349e-4", "3.33500e-4", 40)).into_owned();
        assert_eq!(text, "\n    given  3.3349e-4\n    true   3.33500e-4\n               ^");
        let long = "1".repeat(900);
        assert!(super::marked(&format!("0.{long}2"), &format!("0.{long}3"), 40).len() < 200);
    }
}
