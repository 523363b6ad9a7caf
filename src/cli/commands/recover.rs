//! `fprec recover`: the exponents from a sequence or its descents.

use std::path::Path;

use console::Term;
use serde_json::{Value, json};

use super::check::report_reading;
use crate::cli::args::{RecoverArgs, ReportFormat};
use crate::cli::conclusion::Conclusion;
use crate::cli::context::Context;
use crate::cli::file_name;
use crate::cli::output::for_a_person;
use crate::cli::settings;
use crate::cli::terminal::log::wrap;
use crate::error::{Error, Result};
use crate::host::target::Target;
use crate::input::trust::{Trust, tolerance};
use crate::input::{Reader, Role, Row, Shape};
use crate::{Outcome, Recovery, Samples};

const MAX_DESCENTS: u64 = 10_000_000;

pub fn run(args: &RecoverArgs) -> Result<Conclusion> {
    let mut context = Context::new(&args.common)?;
    let tolerance = args
        .tolerance
        .as_deref()
        .map(tolerance)
        .transpose()
        .map_err(|e| e.within("--tolerance"))?;
    let digits = args.digits.as_deref().map_or(Ok(u64::MAX), settings::digits)?;
    let path = args.common.output.as_deref();
    let mut target = Target::open(path, args.file.as_deref())?.afresh();
    let format = file_name::answer(path, args.format)?;
    let (recovery, line, reading) = match &args.file {
        Some(file) => from_file(file, &Trust { tolerance, digits }, &mut context)?,
        None => {
            let descents = settings::list("--descents", args.descents.as_deref())?;
            if descents.count() > MAX_DESCENTS {
                return Err(Error::Limit(format!(
                    "--descents: past the limit of {MAX_DESCENTS} entries"
                )));
            }
            (Recovery::from_descents(&descents.iter().collect::<Vec<_>>())?, None, Vec::new())
        }
    };
    let report = match format {
        Some(ReportFormat::Json) => as_json(&recovery, line, &reading),
        _ if for_a_person(path) => wrap(&as_text(&recovery, line), Term::stdout().size().1.into()),
        // A file outlasts standard error, so it keeps what was said there.
        _ if path.is_some_and(|path| path != Path::new("-")) => reading
            .iter()
            .fold(as_text(&recovery, line), |text, note| text + "input: " + note + "\n"),
        _ => as_text(&recovery, line),
    };
    let verdict = Conclusion::good_if(recovery.outcome == Outcome::Determined);
    verdict.despite_closed_pipe(target.write(report.as_bytes()).and_then(|()| target.commit()))
}

/// The recovery, the line of its first misfit, and what the reader assumed or did not use.
fn from_file(
    file: &Path,
    trust: &Trust,
    context: &mut Context,
) -> Result<(Recovery, Option<u64>, Vec<String>)> {
    let mut reader = Reader::open(file, Shape::Sequence)?;
    let progress = context.progress(None);
    let (mut samples, mut lines, mut latest) = (Samples::default(), Vec::new(), String::new());
    let mut enter = |row: &Row| {
        add(&mut samples, row, &mut latest, trust)?;
        lines.push(row.line);
        if let Some(last) = block_end(row)? {
            samples.extend_to(last)?;
            lines.push(row.line);
        }
        progress.set(lines.len() as u64);
        Ok(())
    };
    while reader.next(&mut enter)?.is_some() {}
    progress.suspend(|| report_reading(&reader, &mut context.log));
    let gap = reader.doubtful_line().map(|line| format!("line {line} has no value"));
    let reading = [reader.notes(), gap.as_slice(), &reader.unused()].concat();
    let recovery = samples.recover()?;
    let line = recovery.first_misfit.map(|position| lines[position]);
    Ok((recovery, line, reading))
}

/// The last j of a block of several.
fn block_end(row: &Row) -> Result<Option<u64>> {
    let last = row.peek(Role::JLast).map(|_| row.index(Role::JLast)).transpose()?;
    let first = row.index(Role::J)?;
    Ok(last.filter(|&last| last != first))
}

fn add(samples: &mut Samples, row: &Row, latest: &mut String, trust: &Trust) -> Result<()> {
    let (j, role) = (row.index(Role::J)?, row.value_role());
    let upper = (role == Role::Lower).then(|| row.take(Role::Upper)).flatten();
    let bounds = row.take(role).zip(upper).map(|(lower, upper)| format!("[{lower}, {upper}]"));
    let given = bounds.as_deref().or(row.peek(role));
    if given == Some(latest) {
        return samples.repeat(j);
    }
    *latest = given.unwrap_or_default().into();
    let (lower, upper) = row.parsed(role, |_| trust.interval(latest))?;
    samples.push(j, lower, upper)
}

fn as_text(recovery: &Recovery, line: Option<u64>) -> String {
    let outcome = recovery.outcome.name();
    let mut lines = vec![match (recovery.pair, line) {
        (Some([a, b]), _) => format!("{outcome}: {{k, ℓ}} = {{{a}, {b}}}"),
        (None, Some(line)) => format!("{outcome}: line {line} is the first that fits no pair"),
        (None, None) => outcome.into(),
    }];
    lines.extend(recovery.explanation.iter().map(|sentence| format!("  {sentence}")));
    if let Some(semigroup) = &recovery.semigroup {
        let (gcd, limit) = (semigroup.gcd(), recovery.semigroup_known_up_to);
        lines.push(format!(
            "semigroup: {semigroup}{}",
            limit.map_or(String::new(), |n| format!(", proven up to {n}"))
        ));
        if let Some([a, b]) = recovery.pair {
            let frobenius =
                semigroup.frobenius_number().map_or("none (no gaps)".into(), |n| n.to_string());
            lines.push(format!("gcd: {gcd}\nnormalised pair: {{{}, {}}}", a / gcd, b / gcd));
            lines.push(format!("Frobenius number: {frobenius}"));
            lines.push(format!(
                "conductor: {}\ngenus: {}",
                semigroup.conductor(),
                semigroup.genus()
            ));
        }
    }
    lines.join("\n") + "\n"
}

fn as_json(recovery: &Recovery, line: Option<u64>, reading: &[String]) -> String {
    let long = |n: u128| if n < 1 << 53 { Value::from(n as u64) } else { n.to_string().into() };
    let known = recovery.semigroup.as_ref().filter(|_| recovery.semigroup_known_up_to.is_none());
    let bound =
        |i: usize| recovery.bounds.map(|b| json!({ "at_least": b[i].0, "at_most": b[i].1 }));
    let report = json!({
        "format_version": 1,
        "outcome": recovery.outcome.name(),
        "pair": recovery.pair,
        "smaller": bound(0),
        "larger": bound(1),
        "semigroup": recovery.semigroup.as_ref().map(|semigroup| semigroup.generators()),
        "semigroup_known_up_to": recovery.semigroup_known_up_to,
        "gcd": known.map(|semigroup| semigroup.gcd()),
        "normalised_pair": recovery.pair.zip(known).map(|(pair, s)| pair.map(|n| n / s.gcd())),
        "frobenius_number": known.and_then(|semigroup| semigroup.frobenius_number()).map(long),
        "conductor": known.map(|semigroup| long(semigroup.conductor())),
        "genus": known.map(|semigroup| long(semigroup.genus())),
        "first_misfit_line": line,
        "explanation": recovery.explanation,
        "input_notes": reading,
    });
    format!("{report:#}\n")
}
