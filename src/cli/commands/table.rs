//! `fprec table`, which is also the bare command: the table of F.

use crate::cli::args::{Format, TableArgs};
use crate::cli::context::Context;
use crate::cli::matrix;
use crate::cli::output::{Output, Request};
use crate::cli::report;
use crate::cli::settings;
use crate::cli::terminal::summary;
use crate::cli::terminal::view::{self, Layout};
use crate::cli::verdict::Verdict;
use crate::error::{Error, Result};
use crate::format::Outline;
use crate::io::journal::Identity;
use crate::io::target::Target;
use crate::plot::{self, heat_map};
use crate::table::shard::Shard;
use crate::{Evaluator, Table};

pub fn run(args: &TableArgs) -> Result<Verdict> {
    tabulate(args, &settings::evaluator(&args.values)?, &mut Context::new(&args.common)?)
}

fn tabulate(args: &TableArgs, evaluator: &Evaluator, context: &mut Context) -> Result<Verdict> {
    let (mu, nu) =
        (settings::list("--mu", args.mu.as_deref())?, settings::list("--nu", args.nu.as_deref())?);
    let mut table = Table::new(mu, nu)?;
    let mut layout = Layout {
        hidden: &["case", "agreed_digits", "terms", "reconstruction"],
        sentence: Some(|field| {
            view::equation(&format!("F({},{})", field("mu"), field("nu")), field)
        }),
        always: false,
    };
    if let Some(columns) = &args.values.columns {
        table =
            table.with_columns(columns.parse().map_err(|error: Error| error.within("--columns"))?);
        layout = Layout::default();
    }
    let shard: Shard = args.shard.parse().map_err(|error: Error| error.within("--shard"))?;
    let rows = shard.of(table.len());
    let (mut format, mut matrix) =
        (settings::chosen_format(&args.values, args.common.output.as_deref()), None);
    if args.matrix {
        format = matrix::format(args)?;
        let (empty, filling) = matrix::prepare(args, table, shard, evaluator, context)?;
        (matrix, table) = (Some(empty), filling);
    }
    context.require_memory(table.plan(evaluator)?, rows.end - rows.start)?;

    let mismatches = args.values.mismatches.as_deref().map(Target::create).transpose()?;
    let report = args.report.as_deref().map(Target::create).transpose()?;
    if args.values.plot.is_some() && shard != Shard::WHOLE {
        return Err(Error::Input(
            "--plot shows a whole table, so it does not go with --shard".into(),
        ));
    }
    let plot = args.values.plot.as_deref().map(plot::open).transpose()?;
    let largest_index = table.mu.max().max(table.nu.max());
    let outline = Outline {
        rows: table.len(),
        digits: evaluator.options().digits,
        largest_index,
        form_digits: 2 * largest_index + 10,
        minor: vec!["status", "case", "agreed_digits", "terms", "rationality", "reconstruction"],
    };
    let identity = identity(args, &table, evaluator, format, shard);
    let request = Request {
        rows: Some(rows.end - rows.start),
        row_bytes: table.columns.least_bytes(evaluator.options()),
        format: settings::format(&args.values, format, outline),
        matrix,
        shard,
        // A matrix has no bytes until its last cell, so there is nothing to resume.
        identity: (!args.matrix).then_some(&identity),
        resume: args.resume,
        fingerprint: report.is_some(),
        ..Request::new(args.common.output.as_deref(), table.columns.headings(), layout)
    };
    let (mut output, mut summary) = Output::open(request, context)?;
    let left = rows.start + u128::from(summary.rows)..rows.end;
    let written =
        (table.stream(evaluator, left, &mut summary, &mut output)).and_then(|()| output.finish());

    // Mismatches that were found are named even if the output then failed.
    let verdict =
        summary::mismatches(&summary, mismatches.filter(|_| written.is_ok()), &mut context.log)?;
    if let Some((fingerprint, file)) = written?.zip(report) {
        report::write(file, &identity, &summary, fingerprint)?;
    }
    if let Some(file) = plot {
        heat_map::write(file, &table, &summary.mismatches)?;
    }
    summary::headline(&summary, "cell", evaluator.options(), &mut context.log);
    summary::rationality(&summary, &mut context.log);
    Ok(verdict)
}

/// The options that decide the table's bytes, each in one spelling.
fn identity(
    args: &TableArgs,
    table: &Table,
    evaluator: &Evaluator,
    format: Option<Format>,
    shard: Shard,
) -> Identity {
    let mut columns = table.columns.names();
    if args.matrix {
        columns.truncate(1);
    }
    let options = [
        ("mu", table.mu.to_string().into()),
        ("nu", table.nu.to_string().into()),
        ("digits", evaluator.options().digits.into()),
        ("round", settings::spelling(args.values.precision.round).into()),
        ("method", settings::spelling(args.values.method).into()),
        ("acceleration", settings::spelling(args.values.acceleration).into()),
        ("exact", args.values.exact.into()),
        ("columns", columns.join(",").into()),
        ("format", settings::spelling(format.unwrap_or(Format::Csv)).into()),
        ("shard", shard.to_string().into()),
    ];
    // Released journals have no such key, and must still match.
    let matrix = args.matrix.then(|| ("matrix", true.into()));
    options.into_iter().chain(matrix).map(|(name, value)| (name.into(), value)).collect()
}

#[cfg(test)]
mod tests {
    use std::fs;

    use clap::Parser;
    use rug::Rational;

    use super::*;
    use crate::cli::args::Cli;
    use crate::cli::verdict::exit_status;
    use crate::evaluate::route::Series;
    use crate::{Acceleration, Enclosure, Estimate, Route};

    /// The series, but one unit too large in the 20th digit of F(2,5).
    struct LastDigitWrong;

    impl Route for LastDigitWrong {
        fn enclose(&self, mu: u64, nu: u64, bits: u32) -> Result<Estimate> {
            let ball = Series(Acceleration::Auto).enclose(mu, nu, bits)?.enclosure;
            let error = Rational::from((u8::from((mu, nu) == (2, 5)), 10u128.pow(20)));
            Ok(Enclosure::spanning(&(ball.lower() + &error), &(ball.upper() + &error), bits).into())
        }
    }

    #[test]
    fn a_wrong_last_digit_is_recorded_everywhere() {
        let dir = tempfile::tempdir().unwrap();
        let [table, record, log] = ["t.csv", "m.csv", "log"].map(|name| dir.path().join(name));
        let words = "fprec --digits 20 --mu 2,5 --nu 2,5 --columns mu,nu,value,status,series,closed_form -o";
        let paths = [table.to_str().unwrap(), "--mismatches", record.to_str().unwrap()];
        let args = Cli::parse_from(words.split(' ').chain(paths)).table;
        let evaluator =
            settings::evaluator(&args.values).unwrap().with_series_route(LastDigitWrong);
        let mut context = Context::new(&args.common).unwrap();
        context.log.out = Box::new(fs::File::create(&log).unwrap());
        context.log.width = None;

        assert_eq!(exit_status(tabulate(&args, &evaluator, &mut context), &mut context.log), 1);

        let [table, record, log] =
            [table, record, log].map(|path| fs::read_to_string(path).unwrap());
        assert!(table.contains("\n2,5,,mismatch,0.11805555555555555557,0.11805555555555555556\n"));
        assert_eq!((table.matches("mismatch").count(), table.matches(",ok,").count()), (2, 2));
        assert!(record.contains("\n5,2,disjoint,0.1180555555555555555655"), "{record}");
        assert_eq!(record.lines().count(), 3);
        assert!(
            log.contains("mismatch at mu = 2, nu = 5") && log.contains("2 mismatches"),
            "{log}"
        );
        assert!(log.contains("2 contradicted"), "{log}");
    }
}
