//! `fprec audit`: the paper's statements, and so the binary's self-test.

use console::Term;

use crate::cli::args::AuditArgs;
use crate::cli::conclusion::Conclusion;
use crate::cli::context::Context;
use crate::cli::output::{Output, Request};
use crate::cli::settings;
use crate::cli::terminal::log::{counted, wrap};
use crate::cli::terminal::view::{NamedRow, Presentation};
use crate::error::Result;
use crate::table::entry::Entry;
use crate::table::format::{Heading, Kind};
use crate::table::sink::Sink;
use crate::{Finding, Summary};

const COLUMNS: [(&str, Kind); 4] = [
    ("statement", Kind::Text),
    ("cases", Kind::Count),
    ("result", Kind::Word),
    ("counterexample", Kind::Text),
];

pub fn run(args: &AuditArgs) -> Result<Conclusion> {
    let mut context = Context::new(&args.common)?;
    let findings =
        crate::audit(settings::whole("--max", &args.max)?, settings::digits(&args.digits)?)?;
    report(args, findings, &mut context)
}

fn report(
    args: &AuditArgs,
    findings: impl ExactSizeIterator<Item = Result<Finding>>,
    context: &mut Context,
) -> Result<Conclusion> {
    let (count, layout) = (findings.len() as u128, Presentation::spelled(spell));
    let request = Request::new(args.common.output.as_deref(), Heading::list(&COLUMNS), layout);
    let request = Request { rows: Some(count), format: args.format, ..request };
    let (mut output, _) = Output::open(request, context)?;
    let (mut cases, mut failures) = (0, Vec::new());
    for finding in findings {
        let Finding { statement, cases: count, counterexample } = finding?;
        let result = if counterexample.is_none() { "pass" } else { "FAIL" };
        let case = Entry::text(counterexample.as_deref().unwrap_or(""));
        output.row(&[Entry::text(statement), count.into(), result.into(), case])?;
        output.pause(&Summary::default())?;
        cases += count;
        let case = counterexample.filter(|_| count > 0 || failures.is_empty());
        failures.extend(case.map(|case| format!("failed: {statement}\n  {case}")));
    }
    output.finish()?;
    failures.iter().for_each(|failure| context.log.warn(failure));
    let (failed, elapsed) = (counted(failures.len() as u64, "failure"), context.log.elapsed());
    context.log.note(format_args!("{count} statements, {cases} cases in {elapsed}: {failed}"));
    Ok(Conclusion::good_if(failures.is_empty()))
}

/// Each row is a verdict, so none is left out and none is cut.
fn spell(row: NamedRow<'_>) -> String {
    let cases = counted(row.count("cases"), "case");
    let margin = row.get("result").to_string().len() + 2;
    let width = usize::from(Term::stdout().size().1).saturating_sub(margin);
    let text = wrap(&format!("{} ({cases})", row.get("statement")), width);
    format!("{}  {}", row.get("result"), text.replace('\n', &format!("\n{:margin$}", "")))
}

#[cfg(test)]
mod tests {
    use clap::Parser;

    use super::*;
    use crate::cli::args::{Cli, Command};

    #[test]
    fn a_failure_shows_its_counterexample() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let words = ["fprec", "audit", "-o", file.path().to_str().unwrap()];
        let Some(Command::Audit(args)) = Cli::parse_from(words).command else { panic!() };
        let finding = Finding {
            statement: "all is 1",
            cases: 2,
            counterexample: Some("k = 2, ℓ = 3".into()),
        };
        let verdict =
            report(&args, [Ok(finding)].into_iter(), &mut Context::new(&args.common).unwrap());
        assert_eq!(verdict.unwrap(), Conclusion::Bad);
        assert!(
            std::fs::read_to_string(file.path())
                .unwrap()
                .ends_with("all is 1,2,FAIL,\"k = 2, ℓ = 3\"\n")
        );
    }
}
