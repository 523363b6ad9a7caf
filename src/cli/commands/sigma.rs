//! `fprec sigma`: the sequence of invariants.

use crate::cli::args::{Format, SigmaArgs};
use crate::cli::context::Context;
use crate::cli::output::{Output, Request, for_a_person};
use crate::cli::terminal::log::{Log, counted};
use crate::cli::terminal::summary::{self, Record};
use crate::cli::terminal::view::{self, Layout};
use crate::cli::verdict::Verdict;
use crate::cli::{file_name, settings};
use crate::error::Result;
use crate::submodules::sigma::table::{self, SigmaTable};
use crate::submodules::sigma::trend::Trend;
use crate::table::columns::{Column, Columns};
use crate::table::format::Outline;
use crate::table::format::display::EXACT_FORM;
use crate::table::plot;
use crate::table::plot::staircase::Staircase;
use crate::{Evaluator, Exponents, Options};

/// The most digits of a number in the summary.
const SUMMARY_DIGITS: u64 = 50;

pub fn run(args: &SigmaArgs) -> Result<Verdict> {
    let mut options = settings::value_options(&args.values)?;
    if let Some(terms) = &args.terms {
        options = options.with_terms(settings::whole("--terms", terms)?);
    }
    let (evaluator, mut context) = (Evaluator::new(options)?, Context::new(&args.common)?);
    let (p, j) = (settings::polynomial(&args.subject)?, settings::list("--j", Some(&args.j))?);
    let typed = args.subject.poly.is_some();
    let mut columns = table::columns(args.values.columns.as_deref(), args.blocks, typed)
        .map_err(|error| error.within("--columns"))?;
    let path = args.common.output.as_deref();
    let format = file_name::table("-o", path, args.values.format)?;
    let is_read = format.map_or(for_a_person(path), |f| matches!(f, Format::Latex | Format::Text));
    let spelled = typed && is_read && spell_exact_values(&mut columns);
    let sequence = SigmaTable::new(&p, j, args.blocks, columns, &evaluator)?;
    let at_once = sequence.invariants.at_once(sequence.j.count());
    context.require_memory(sequence.invariants.bytes, at_once)?;

    let mismatches = args.values.mismatches.as_deref().map(Record::create).transpose()?;
    let plot = args.values.plot.as_deref().map(plot::open).transpose()?;
    let (mut output, mut summary) = Output::open(request(args, &sequence, spelled), &mut context)?;
    let (mut staircase, mut trend) = (Staircase::new(&sequence.j), Trend::default());
    let end = sequence.j.max();
    let observe = |tread, _: &_| {
        trend.add(&tread, end);
        if plot.is_some() {
            staircase.add(tread)
        }
    };
    let written =
        sequence.stream(&mut summary, &mut output, observe).and_then(|()| output.finish());

    let log = &mut context.log;
    let verdict = summary::mismatches(
        &summary,
        mismatches.filter(|_| written.is_ok()),
        &summary::indices,
        log,
    )?;
    written?;
    let binomial = sequence.invariants.class.binomial();
    if let Some(file) = plot {
        plot::write(file, &staircase.svg(&p, &sequence.invariants)?)?;
    }
    if typed {
        summary::polynomial(&p, log);
    }
    summary::headline(&summary, if args.blocks { "block" } else { "row" }, &options, log);
    if typed {
        report(&trend, &sequence, log);
    }
    if let Some(exponents) = binomial {
        describe(exponents, &options, log)?;
    }
    Ok(verdict)
}

/// Replaces the four columns of a + bπ², if all are there, by a last one that holds any exact value.
fn spell_exact_values(columns: &mut Columns) -> bool {
    let has_all = (0..4).all(|i| columns.0.contains(&Column::Exact(i)));
    if has_all {
        columns.0.retain(|column| !matches!(column, Column::Exact(_)));
        columns.0.push(Column::Expression);
    }
    has_all
}

fn request<'a>(args: &'a SigmaArgs, sequence: &SigmaTable, spelled: bool) -> Request<'a> {
    let (path, options) = (args.common.output.as_deref(), sequence.invariants.evaluator.options());
    // What would be empty, or would repeat the value, is left out of a paper.
    let (invariants, last) = (&sequence.invariants, sequence.j.max());
    let hidden: &[&str] = match invariants.class.form_digits(last) {
        _ if invariants.class.is_only_enclosed() => &[EXACT_FORM, "mu", "nu"],
        None => &[EXACT_FORM, "lower", "upper"],
        Some(_) => &["lower", "upper"],
    };
    let mut layout = Layout::default();
    if args.values.columns.is_none() {
        // There an enclosed value shows its radius.
        layout.hidden = if invariants.class.is_only_enclosed() {
            &[EXACT_FORM, "mu", "nu", "lower", "upper"]
        } else {
            hidden
        };
        if !args.blocks {
            layout.sentence = Some(|field| view::equation(&format!("Σ_{}", field("j")), field));
        }
    }
    let outline = Outline {
        // Another polynomial's value may have several constants, each with its fraction.
        form_digits: invariants.class.form_digits(last).unwrap_or(0)
            * if invariants.class.binomial().is_some() { 1 } else { 3 },
        rows: sequence.rows().take(1000).count() as u128,
        digits: options.digits,
        title: r"$\Sigma_j$",
        largest_index: sequence.j.max(),
        minor: settings::minor(&args.values, &[&["status", "mu", "nu", "step"], hidden].concat()),
    };
    let mut headings = sequence.columns.headings();
    if let Some(last) = headings.last_mut().filter(|_| spelled) {
        last.name = EXACT_FORM;
    }
    Request {
        format: args.values.format,
        outline,
        rows: sequence.len().filter(|_| invariants.class.is_steady()),
        row_bytes: sequence.columns.least_bytes(options),
        ..Request::new(path, headings, layout)
    }
}

fn report(trend: &Trend, sequence: &SigmaTable, log: &mut Log) {
    if let Some(((fewest, most), cause)) = trend.digits.zip(sequence.invariants.class.shortfall()) {
        let range = if fewest < most { format!("{fewest} to ") } else { String::new() };
        log.note(format_args!("enclosed: {cause}"));
        log.note(format_args!(
            "{} with {range}{} after {}{}",
            counted(trend.enclosed, "row"),
            counted(most, "proven digit"),
            counted(trend.terms, "term"),
            if fewest < sequence.invariants.evaluator.options().digits {
                "; --terms buys more"
            } else {
                ""
            }
        ));
    }
    if let Some(verdict) = trend.verdict(&sequence.j) {
        log.note(verdict);
    }
}

fn describe(exponents: Exponents, options: &Options, log: &mut Log) -> Result<()> {
    let (a, b) = (exponents.k.min(exponents.l), exponents.k.max(exponents.l));
    let set = if b.is_multiple_of(a) { format!("{a}ℕ") } else { format!("{a}ℕ ∪ {b}ℕ") };
    let next = |j: &u64| Some(*exponents.block(j + 1).end());
    let first: Vec<String> =
        std::iter::successors(Some(a), next).take(6).map(|j| j.to_string()).collect();
    log.note(format_args!(
        "descent set: {} = {{{}, …}}",
        if a == 1 { "ℕ" } else { &set },
        first.join(", ")
    ));

    let options =
        Options::digits(options.digits.min(SUMMARY_DIGITS)).with_rounding(options.rounding);
    let norm = exponents.core_norm_squared(&Evaluator::new(options)?)?;
    if let (Some(form), Some(value)) = (norm.exact, norm.value) {
        log.note(format_args!("squared Hilbert–Schmidt norm: Σ_0 + Σ_1 = {form} = {value}"));
    }
    log.note(format_args!("limit of j·Σ_j: {}", exponents.limit(options)?));
    Ok(())
}
