//! `fprec core`: the eigenvalues of the core operator.

use crate::algebra::exact::print::Notation;
use crate::cli::args::{AccelerationChoice, CoreArgs, MethodChoice};
use crate::cli::conclusion::Conclusion;
use crate::cli::context::Context;
use crate::cli::grid::GridJob;
use crate::cli::output::Request;
use crate::cli::settings;
use crate::cli::terminal::summary;
use crate::cli::terminal::view::Presentation;
use crate::error::{Error, Result};
use crate::submodules::spectrum::table::{self, CoreTable};
use crate::table::format::Outline;

/// What repeats the exact value or the value, for a person.
const REPEATED: [&str; 4] = ["numerator", "denominator", "lower", "upper"];

pub fn run(args: &CoreArgs) -> Result<Conclusion> {
    let values = &args.values;
    if !matches!(
        (values.method, values.acceleration),
        (MethodChoice::Both, AccelerationChoice::Auto)
    ) {
        return Err(Error::Input(
            "--method and --acceleration are no options of `fprec core`".into(),
        ));
    }
    let (options, mut context) = (settings::value_options(values)?, Context::new(&args.common)?);
    let (submodule, count) =
        (settings::submodule(&args.subject)?, settings::whole("--count", &args.count)?);
    let columns =
        table::columns(values.columns.as_deref()).map_err(|error| error.within("--columns"))?;
    let job = GridJob::new(values, &args.common, &args.run)?;
    let subject = vec![("core", submodule.to_string().into()), ("count", count.into())];
    let (identity, plot) = (job.identity(subject, options.digits, &columns.names()), job.plot()?);
    let rows = CoreTable { spectrum: submodule.core(count, options)?, columns, options };
    let fractions = rows.spectrum.eigenvalues.iter().filter_map(|x| x.expression());
    let outline = Outline {
        rows: rows.spectrum.eigenvalues.len() as u128,
        digits: options.digits,
        title: "eigenvalue",
        form_digits: fractions.map(|text| text.len() as u64).max().unwrap_or(0),
        minor: settings::minor(values, &[&["status"], &REPEATED[..]].concat()),
        ..Outline::default()
    };
    let hidden: &[&str] = if values.columns.is_some() { &[] } else { &REPEATED };
    let layout = Presentation { hidden, ..Presentation::default() };
    let request = Request { outline, ..Request::new(None, rows.columns.headings(), layout) };
    let (summary, conclusion) = job.write(&rows, request, &identity, None, &mut context)?;
    if let Some(file) = plot {
        file.fill(rows.spectrum.svg(&submodule.print(Notation::Unicode))?.as_bytes())?;
    }
    let log = &mut context.log;
    if args.subject.k.is_none() {
        summary::submodule(&submodule, log);
    }
    summary::headline(&summary, "eigenvalue", &options, log);
    let is_short = !rows.spectrum.is_whole && (rows.spectrum.eigenvalues.len() as u64) < count;
    for remark in &rows.spectrum.remarks {
        if is_short { log.warn(remark) } else { log.note(remark) }
    }
    Ok(conclusion)
}
