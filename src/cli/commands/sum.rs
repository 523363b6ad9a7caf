//! `fprec sum`: any rational series.

use console::truncate_str;
use serde_json::Value;

use crate::cli::args::{AccelerationChoice, SumArgs};
use crate::cli::conclusion::Conclusion;
use crate::cli::context::Context;
use crate::cli::grid::GridJob;
use crate::cli::output::Request;
use crate::cli::settings;
use crate::cli::terminal::log::{Log, counted};
use crate::cli::terminal::summary;
use crate::cli::terminal::view::{self, NamedRow, Presentation};
use crate::error::{Argument, Error, Result, quoted};
use crate::sums::rational::grid::ParameterGrid;
use crate::sums::rational::summand::MU_AND_NU;
use crate::sums::rational::table::SumTable;
use crate::syntax::letters::{Letter, parse_letter, symbol};
use crate::syntax::parameters::Parameters;
use crate::table::driver::Rows;
use crate::table::format::Outline;
use crate::{Series, Summary};

/// What a person does without, unless a row has nothing else.
const BOUNDS: [&str; 2] = ["lower", "upper"];

/// The summary shows this many characters of a summand, which fill about three lines.
const SHOWN: usize = 240;

pub fn run(args: &SumArgs) -> Result<Conclusion> {
    let mut context = Context::new(&args.common)?;
    let grid = table(args)?;
    let job = GridJob::new(&args.values, &args.common, &args.run)?;
    let positions = job.positions(&grid);
    let survey = grid.survey(positions.clone())?;
    context.require_memory(survey.bytes, positions.end - positions.start)?;
    let index = grid.roles.index;
    if let Some((row, at)) = survey.cancelled {
        let cell = Some(grid.name(grid.cell(row))).filter(|name| !name.is_empty());
        context.log.warn(format_args!(
            "note: the pole at {index} = {at} cancels{}, so the reduced function is summed",
            cell.map_or_else(String::new, |name| format!(" for {name}"))
        ));
    }

    let identity = job.identity(subject(&grid), grid.options.digits, &grid.columns.names());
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
    describe(&summary, format_args!("{}", as_read(&grid)), &mut context.log);
    Ok(conclusion)
}

fn table(args: &SumArgs) -> Result<SumTable> {
    if args.values.plot.is_some() || !matches!(args.values.acceleration, AccelerationChoice::Auto) {
        return Err(Error::Input("--plot and --acceleration are no options of `fprec sum`".into()));
    }
    if args.summand.starts_with("--") {
        return Err(Error::Input("the summand comes first, as in: fprec sum \"1/(n^2+1)\"".into()));
    }
    let mut series: Series = args.summand.parse()?;
    for (flag, argument, text) in
        [("--from", Argument::FirstIndex, &args.from), ("--to", Argument::LastIndex, &args.to)]
    {
        if let Some(text) = text {
            series = series.with_argument(&argument, text).map_err(|error| error.within(flag))?;
        }
    }
    let own = MU_AND_NU
        .into_iter()
        .zip([&args.mu, &args.nu])
        .filter_map(|(name, text)| Some(list(format_args!("--{name}"), name, text.as_deref()?)));
    let lists = own.chain(args.set.iter().map(|text| assignment(text)));
    let grid = ParameterGrid::new(lists.collect::<Result<_>>()?)?;
    let options = settings::value_options(&args.values)?;
    SumTable::new(series, grid, args.values.columns.as_deref(), options)
}

fn list(flag: std::fmt::Arguments<'_>, name: Letter, text: &str) -> Result<(Letter, Parameters)> {
    text.parse().map(|list| (name, list)).map_err(|error: Error| error.within(flag))
}

/// What follows one `--set`.
fn assignment(text: &str) -> Result<(Letter, Parameters)> {
    let is_one = |(_, values): &(&str, &str)| !values.replace("..=", "").contains('=');
    let Some((name, values)) = text.split_once('=').filter(is_one) else {
        return Err(Error::Input(format!(
            "--set takes one NAME=LIST, and not {}; write, say, --set a=2 --set b=1..5",
            quoted(text)
        )));
    };
    let name = parse_letter(name).map_err(|error| error.within("--set"))?;
    list(format_args!("--set {name}"), name, values)
}

/// What is summed, for journals and reports. `to` and `set` are there only where they apply, so
/// that a journal which lacks them can be resumed.
fn subject(table: &SumTable) -> Vec<(&'static str, Value)> {
    let (range, lists) = (table.series.range, &table.grid.lists);
    let from = range.first.map_or("-inf".into(), |first| first.to_string());
    let mut subject = vec![("summand", table.series.summand.text().into()), ("from", from.into())];
    subject.extend(range.last.map(|last| ("to", last.to_string().into())));
    subject.extend(MU_AND_NU.map(|name| {
        (name, lists.iter().find(|(own, _)| *own == name).map(|(_, list)| list.to_string()).into())
    }));
    let others = lists.iter().filter(|(name, _)| !MU_AND_NU.contains(name));
    let others: Vec<String> = others.map(|(name, list)| format!("{name}={list}")).collect();
    subject.extend((!others.is_empty()).then(|| ("set", others.join(" ").into())));
    subject
}

/// The summand and the range, so that a slip in typing them shows.
fn as_read(table: &SumTable) -> String {
    let (summand, range) = (table.series.summand.print(), table.series.range);
    let [first, last] = [(range.first, "−∞"), (range.last, "∞")]
        .map(|(end, infinity)| end.map_or(infinity.into(), |n| n.to_string().replace('-', "−")));
    let index = symbol(table.roles.index);
    format!("{} from {index} = {first} to {last}", truncate_str(&summand, SHOWN, "…"))
}

fn spell(row: NamedRow<'_>) -> String {
    let given: Vec<String> =
        row.fractions().map(|(name, value)| format!("{} = {value}", symbol(name))).collect();
    view::equation(
        &if given.is_empty() { "Σ".into() } else { format!("Σ({})", given.join(", ")) },
        row,
    )
}

fn describe(summary: &Summary, range: std::fmt::Arguments<'_>, log: &mut Log) {
    let Summary { rows, rational, irrational, enclosed, .. } = *summary;
    let by_theorem = summary::irrational(summary);
    let kinds = [
        (rational, "rational"),
        (irrational, &by_theorem),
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
