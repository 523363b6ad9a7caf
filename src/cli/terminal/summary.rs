//! Reporting a run: mismatches, and the summary on standard error.

use std::path::Path;

use super::log::{Log, counted};
use crate::algebra::exact::print::Notation;
use crate::cli::args::Format;
use crate::cli::conclusion::Conclusion;
use crate::cli::{file_name, settings};
use crate::error::Result;
use crate::host::target::Target;
use crate::proof::evaluation::Theorem;
use crate::table::driver::Rows;
use crate::table::entry::Entry;
use crate::table::format::{Heading, Kind, Outline};
use crate::{Options, Submodule, Summary};

/// More mismatches than this are only counted on standard error.
const LISTED: usize = 100;

/// The file of `--mismatches`.
pub struct MismatchFile(Target, Format);

impl MismatchFile {
    /// After the parameters.
    const COLUMNS: [(&str, Kind); 5] = [
        ("reason", Kind::Word),
        ("series_lower", Kind::Real),
        ("series_upper", Kind::Real),
        ("closed_form_lower", Kind::Real),
        ("closed_form_upper", Kind::Real),
    ];

    /// Opens it before the work.
    pub fn create(path: &Path) -> Result<Self> {
        let format = file_name::table("--mismatches", Some(path), None)?;
        Ok(Self(Target::create(path)?, format.unwrap_or(Format::Csv)))
    }

    fn write(self, summary: &Summary, rows: &impl Rows) -> Result<()> {
        let (Self(file, format), mut out) = (self, Vec::new());
        let names = rows.parameters((0, 0)).into_iter();
        let headings = names.map(|(name, _)| Heading { name, kind: Kind::Fraction });
        let headings: Vec<_> = headings.chain(Heading::list(&Self::COLUMNS)).collect();
        let encoder = settings::format(format, Outline::default()).encoder(&headings);
        encoder.begin(&mut out);
        for m in &summary.mismatches {
            let parameters = rows.parameters((m.mu, m.nu)).into_iter().map(|(_, value)| value);
            let ends = m.series.iter().chain(&m.closed_form).cloned().map(Entry::Numeral);
            let entries: Vec<_> = parameters.chain([Entry::text(&m.reason)]).chain(ends).collect();
            encoder.row(&entries, &mut out);
        }
        encoder.end(&mut out);
        file.fill(&out)
    }
}

/// Names each mismatch on standard error, and writes both its enclosures to `record`.
pub fn mismatches(
    summary: &Summary,
    record: Option<MismatchFile>,
    rows: &impl Rows,
    log: &mut Log,
) -> Result<Conclusion> {
    for mismatch in summary.mismatches.iter().take(LISTED) {
        let why = match mismatch.reason.as_str() {
            "disjoint" => "the enclosures of the two routes are disjoint",
            "contradicted" => "one route rules out what the other gives exactly",
            _ => "an enclosure is too wide for the digits asked",
        };
        match rows.name((mismatch.mu, mismatch.nu)) {
            cell if cell.is_empty() => log.warn(format_args!("mismatch: {why}")),
            cell => log.warn(format_args!("mismatch at {cell}: {why}")),
        }
    }
    if summary.mismatches.len() > LISTED {
        log.warn(format_args!(
            "and {} more; --mismatches FILE lists all",
            summary.mismatches.len() - LISTED
        ));
    }
    if let Some(record) = record {
        record.write(summary, rows)?;
    }
    Ok(Conclusion::good_if(summary.mismatches.is_empty()))
}

/// What was read, so that a slip in typing it shows.
pub fn submodule(submodule: &Submodule, log: &mut Log) {
    let generators = submodule.print(Notation::Unicode);
    match submodule.is_one_polynomial() {
        true => log.note(format_args!("p = {generators}")),
        false => log.note(format_args!("I = ({generators})")),
    }
    submodule.remarks().iter().for_each(|remark| log.note(remark));
}

/// How well the rows were checked.
fn comparison(summary: &Summary) -> String {
    match summary.least_agreed_digits {
        Some(digits) => format!(
            "{}, routes agree to ≥ {}{}",
            counted(summary.mismatches.len() as u64, "mismatch"),
            counted(digits, "digit"),
            if summary.has_unchecked { "; some are unchecked, as proven by one route" } else { "" }
        ),
        None if summary.rows == 0 => "nothing to compare".into(),
        None if summary.enclosed == summary.rows => "enclosed, with proven bounds".into(),
        None if !summary.mismatches.is_empty() => {
            counted(summary.mismatches.len() as u64, "mismatch")
        }
        None => "unchecked, as proven by one route".into(),
    }
}

/// The first line of a summary.
pub fn headline(summary: &Summary, noun: &str, options: &Options, log: &mut Log) {
    let (rows, digits) = (counted(summary.rows, noun), counted(options.digits, "digit"));
    let elapsed = log.elapsed();
    let at = if summary.enclosed > 0 { "at up to" } else { "at" };
    log.note(format_args!("{rows} {at} {digits} in {elapsed}: {}", comparison(summary)));
}

/// Which cells are rational, and what the series says to that.
pub fn rationality(summary: &Summary, log: &mut Log) {
    log.note(format_args!(
        "F(μ,ν) is rational exactly when |μ−ν| ≥ 2: {} rational, {} irrational",
        summary.rational, summary.irrational
    ));
    let Summary { confirmed, needs_more_digits: long, none_found, contradicted, .. } = *summary;
    let outcomes = [
        (confirmed, format!("{} confirmed", counted(confirmed, "fraction"))),
        (long, format!("{} too long to confirm at these digits", counted(long, "fraction"))),
        (none_found, format!("no fraction fits {}", counted(none_found, "irrational cell"))),
        (contradicted, format!("{contradicted} contradicted")),
    ];
    let seen: Vec<_> = outcomes.into_iter().filter(|(n, _)| *n > 0).map(|(_, text)| text).collect();
    if !seen.is_empty() {
        log.note(format_args!("by the series: {}", seen.join("; ")));
    }
}

/// The word for a table's irrational rows, with the theorems that prove it.
pub fn irrational(summary: &Summary) -> String {
    let used = Theorem::ALL.iter().zip(summary.by_theorem).filter(|(_, count)| *count > 0);
    let names: Vec<String> = used.map(|(theorem, _)| theorem.to_string()).collect();
    // A journal does not keep the theorems of the rows before a run was resumed.
    match summary.by_theorem.iter().sum::<u64>() == summary.irrational {
        true => format!("irrational by {} theorem", names.join(" or ")),
        false => "irrational".into(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Evaluator, Method};

    #[test]
    fn checked_rows_do_not_hide_an_unchecked_one() {
        let of_one_row = |method: Method| {
            let evaluator = Evaluator::new(Options::digits(5).with_method(method)).unwrap();
            let mut summary = Summary::default();
            summary.add((1, 1), &evaluator.evaluate(1, 1).unwrap(), 5);
            summary
        };
        let mut summary = of_one_row(Method::Both);
        assert!(!comparison(&summary).contains("unchecked"));
        summary.append(of_one_row(Method::Series));
        assert!(comparison(&summary).ends_with("some are unchecked, as proven by one route"));
    }
}
