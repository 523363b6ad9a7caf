//! `fprec sum`: any rational series.

use crate::cli::args::{AccelerationChoice, SumArgs};
use crate::cli::conclusion::Conclusion;
use crate::cli::context::Context;
use crate::cli::grid::GridJob;
use crate::cli::output::Request;
use crate::cli::settings;
use crate::cli::terminal::log::{Log, counted};
use crate::cli::terminal::summary;
use crate::cli::terminal::view::{self, NamedRow, Presentation};
use crate::error::{Error, Result};
use crate::sums::rational::table::SumTable;
use crate::syntax::parameters::Parameters;
use crate::table::driver::Rows;
use crate::table::format::Outline;
use crate::{Series, Summary};

/// What a person does without, unless a row has nothing else.
const BOUNDS: [&str; 2] = ["lower", "upper"];

pub fn run(args: &SumArgs) -> Result<Conclusion> {
    let mut context = Context::new(&args.common)?;
    let grid = grid(args)?;
    let job = GridJob::new(&args.values, &args.common, &args.run)?;
    let positions = job.positions(&grid);
    let survey = grid.survey(positions.clone())?;
    context.require_memory(survey.bytes, positions.end - positions.start)?;
    let (index, from) = (grid.series.summand.index(), grid.series.range.first.unwrap_or_default());
    if let Some((row, at)) = survey.cancelled {
        let cell = Some(grid.name(grid.cell(row))).filter(|name| !name.is_empty());
        context.log.warn(format_args!(
            "note: the pole at {index} = {at} cancels{}, so the reduced function is summed",
            cell.map_or_else(String::new, |name| format!(" for {name}"))
        ));
    }

    let [mu, nu] = grid.lists.each_ref().map(|list| list.as_ref().map(ToString::to_string).into());
    let summand = grid.series.summand.text().into();
    let subject =
        vec![("summand", summand), ("from", from.to_string().into()), ("mu", mu), ("nu", nu)];
    let identity = job.identity(subject, grid.options.digits, &grid.columns.names());
    let outline = Outline {
        rows: grid.count().unwrap_or(u128::MAX),
        digits: grid.options.digits,
        title: "sum",
        form_digits: 60,
        minor: settings::minor(&args.values, &[["status", "rationality"], BOUNDS].concat()),
        ..Outline::default()
    };
    let layout = match args.values.columns {
        Some(_) => Presentation::default(),
        None => Presentation { hidden: &BOUNDS, sentence: Some(spell), always: false },
    };
    let request = Request {
        row_bytes: grid.columns.0.len() as f64,
        outline,
        ..Request::new(None, grid.columns.headings(), layout)
    };
    let (summary, conclusion) = job.write(&grid, request, &identity, None, &mut context)?;
    summary::headline(&summary, "sum", &grid.options, &mut context.log);
    describe(&summary, format_args!("from {index} = {from}"), &mut context.log);
    Ok(conclusion)
}

fn grid(args: &SumArgs) -> Result<SumTable> {
    if args.values.plot.is_some() || !matches!(args.values.acceleration, AccelerationChoice::Auto) {
        return Err(Error::Input("--plot and --acceleration are no options of `fprec sum`".into()));
    }
    if args.summand.starts_with("--") {
        return Err(Error::Input("the summand comes first, as in: fprec sum \"1/(n^2+1)\"".into()));
    }
    let from = Series::index(&args.from).map_err(|error| error.within("--from"))?;
    let list = |flag: &str, text: &Option<String>| -> Result<Option<Parameters>> {
        text.as_deref().map(str::parse).transpose().map_err(|error: Error| error.within(flag))
    };
    let lists = [list("--mu", &args.mu)?, list("--nu", &args.nu)?];
    let (series, options) =
        (args.summand.parse::<Series>()?, settings::value_options(&args.values)?);
    SumTable::new(series.starting_at(from), lists, args.values.columns.as_deref(), options)
}

fn spell(row: NamedRow<'_>) -> String {
    let given =
        [("μ", row.get("mu")), ("ν", row.get("nu"))].into_iter().filter(|(_, x)| !x.is_empty());
    let given: Vec<String> = given.map(|(name, value)| format!("{name} = {value}")).collect();
    view::equation(
        &if given.is_empty() { "Σ".into() } else { format!("Σ({})", given.join(", ")) },
        row,
    )
}

fn describe(summary: &Summary, range: std::fmt::Arguments<'_>, log: &mut Log) {
    let Summary { rows, rational, irrational, enclosed, .. } = *summary;
    let kinds = [
        (rational, "rational"),
        (irrational, "irrational"),
        (rows - rational - irrational, "of unknown rationality"),
    ];
    let kinds = kinds.into_iter().filter(|(count, _)| *count > 0);
    let kinds: Vec<String> = kinds
        .map(|(count, kind)| if rows == 1 { kind.into() } else { format!("{count} {kind}") })
        .collect();
    log.note(format_args!("summed {range}; {}", kinds.join(", ")));
    if enclosed > 0 {
        log.note(format_args!(
            "enclosed: {} so near 0, or a tie in rounding, that only the columns lower and upper are filled",
            counted(enclosed, "sum")
        ));
    }
}
