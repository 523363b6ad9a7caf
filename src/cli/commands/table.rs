//! `fprec table`, which is also the bare command: the table of F.

use crate::cli::args::TableArgs;
use crate::cli::conclusion::Conclusion;
use crate::cli::context::Context;
use crate::cli::grid::GridJob;
use crate::cli::matrix;
use crate::cli::output::Request;
use crate::cli::settings;
use crate::cli::terminal::summary;
use crate::cli::terminal::view::{self, Presentation};
use crate::error::{Error, Result};
use crate::sums::f::heat_map;
use crate::syntax::parameters::Parameters;
use crate::table::format::Outline;
use crate::{Evaluator, Table};

const SUMMAND: &str = "(r+1)^2/((r+mu)(r+mu+1)(r+nu)(r+nu+1))";

pub fn run(args: &TableArgs) -> Result<Conclusion> {
    tabulate(args, &settings::evaluator(&args.values)?, &mut Context::new(&args.common)?)
}

/// The grid, or an error that names `fprec sum` if that would take the lists.
fn grid(args: &TableArgs) -> Result<Table> {
    let [mu, nu] = [&args.mu, &args.nu].map(|list| list.as_deref().unwrap_or_default());
    let table = settings::list("--mu", Some(mu))
        .and_then(|mu| Table::new(mu, settings::list("--nu", Some(nu))?));
    let rational = |list: &str| !list.contains([' ', '(']) && list.parse::<Parameters>().is_ok();
    let fractional = [mu, nu].iter().any(|list| list.replace("..", "").contains(['/', '.']));
    match table {
        Err(Error::Input(cause)) if fractional && rational(mu) && rational(nu) => {
            Err(Error::Input(format!(
                "{cause}\nFor F at other parameters: fprec sum \"{SUMMAND}\" --mu {mu} --nu {nu}"
            )))
        }
        table => table,
    }
}

fn tabulate(args: &TableArgs, evaluator: &Evaluator, context: &mut Context) -> Result<Conclusion> {
    let mut table = grid(args)?;
    let mut layout = Presentation {
        hidden: &["case", "agreed_digits", "terms", "reconstruction"],
        sentence: Some(|row| {
            view::equation(&format!("F({},{})", row.get("mu"), row.get("nu")), row)
        }),
        always: false,
    };
    if let Some(columns) = &args.values.columns {
        table =
            table.with_columns(columns.parse().map_err(|error: Error| error.within("--columns"))?);
        layout = Presentation::default();
    }
    let matrix_format = args.matrix.then(|| matrix::format(args)).transpose()?;
    let (mut job, mut matrix) = (GridJob::new(&args.values, &args.common, &args.run)?, None);
    if let Some(format) = matrix_format {
        job.format = format;
        let (empty, filling) = matrix::prepare(args, table, job.shard, evaluator, context)?;
        (matrix, table) = (Some(empty), filling);
    }
    let positions = job.positions(&table.rows(evaluator));
    context.require_memory(table.plan(evaluator)?, positions.end - positions.start)?;
    let plot = job.plot()?;
    let (options, largest_index) = (evaluator.options(), table.mu.max().max(table.nu.max()));
    let outline = Outline {
        rows: table.len(),
        digits: options.digits,
        title: r"$F(\mu,\nu)$",
        largest_index,
        form_digits: 2 * largest_index + 10,
        minor: settings::minor(
            &args.values,
            &["status", "case", "agreed_digits", "terms", "rationality", "reconstruction"],
        ),
    };
    let mut subject =
        vec![("mu", table.mu.to_string().into()), ("nu", table.nu.to_string().into())];
    // Released journals have no such key, and must still match.
    subject.extend(args.matrix.then(|| ("matrix", true.into())));
    let names = table.columns.names();
    let identity =
        job.identity(subject, options.digits, if args.matrix { &names[..1] } else { &names });
    job.adapt(&mut table.columns);
    let request = Request {
        row_bytes: table.columns.least_bytes(options),
        outline,
        matrix,
        ..Request::new(None, table.columns.headings(), layout)
    };
    let (summary, conclusion) =
        job.write(&table.rows(evaluator), request, &identity, None, context)?;
    if let Some(file) = plot {
        file.fill(heat_map::svg(&table, &summary.mismatches)?.as_bytes())?;
    }
    summary::headline(&summary, "cell", options, &mut context.log);
    summary::rationality(&summary, &mut context.log);
    Ok(conclusion)
}

#[cfg(test)]
mod tests {
    use std::fs;

    use clap::Parser;
    use rug::Rational;

    use super::*;
    use crate::cli::args::Cli;
    use crate::cli::conclusion::exit_status;
    use crate::sums::f::route::SeriesRoute;
    use crate::{Acceleration, Enclosure, Estimate, Route};

    /// The series, but one unit too large in the 20th digit of F(2,5).
    struct LastDigitWrong;

    impl Route for LastDigitWrong {
        fn enclose(&self, mu: u64, nu: u64, bits: u32) -> Result<Estimate> {
            let ball = SeriesRoute(Acceleration::Auto).enclose(mu, nu, bits)?.enclosure;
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
