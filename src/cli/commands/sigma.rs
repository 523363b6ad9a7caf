//! `fprec sigma`: the sequence of invariants.

use crate::cli::args::{SigmaArgs, ValueArgs};
use crate::cli::context::Context;
use crate::cli::output::{Output, Request, for_a_person};
use crate::cli::settings;
use crate::cli::terminal::log::{Log, counted};
use crate::cli::terminal::summary;
use crate::cli::terminal::view::{self, Layout};
use crate::cli::verdict::Verdict;
use crate::error::Result;
use crate::format::Outline;
use crate::format::display::EXACT_FORM;
use crate::invariants::sequence::{self, SigmaTable};
use crate::invariants::trend::Trend;
use crate::io::target::Target;
use crate::plot::{self, staircase::Staircase};
use crate::table::columns::Column;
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
    let mut columns = sequence::columns(args.values.columns.as_deref(), args.blocks, typed)
        .map_err(|error| error.within("--columns"))?;
    if is_plain_view(args) && typed {
        // It may have more constants than the four columns of a + bπ² can hold.
        columns.0.push(Column::Expression);
    }
    let sequence = SigmaTable::new(&p, j, args.blocks, columns, &evaluator)?;
    let at_once = sequence.invariants.at_once(sequence.j.count());
    context.require_memory(sequence.invariants.bytes, at_once)?;

    let mismatches = args.values.mismatches.as_deref().map(Target::create).transpose()?;
    let plot = args.values.plot.as_deref().map(plot::open).transpose()?;
    let (mut output, mut summary) = Output::open(request(args, &sequence), &mut context)?;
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
    let binomial = sequence.invariants.binomial();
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

fn is_plain_view(args: &SigmaArgs) -> bool {
    let ValueArgs { columns, format, .. } = &args.values;
    columns.is_none() && format.is_none() && for_a_person(args.common.output.as_deref())
}

fn request<'a>(args: &'a SigmaArgs, sequence: &SigmaTable) -> Request<'a> {
    let (path, options) = (args.common.output.as_deref(), sequence.invariants.evaluator.options());
    // What would be empty, or would repeat the value, is left out of a paper.
    let (invariants, last) = (&sequence.invariants, sequence.j.max());
    let hidden: &[&str] = match invariants.form_digits(last) {
        _ if invariants.is_only_enclosed() => &[EXACT_FORM, "mu", "nu"],
        None => &[EXACT_FORM, "lower", "upper"],
        Some(_) => &["lower", "upper"],
    };
    let mut layout = Layout::default();
    if args.values.columns.is_none() {
        // There an enclosed value shows its radius.
        layout.hidden = match invariants.form_digits(last) {
            _ if args.subject.poly.is_none() => &[],
            _ if invariants.is_only_enclosed() => {
                &[EXACT_FORM, "exact", "mu", "nu", "lower", "upper"]
            }
            None => &[EXACT_FORM, "exact", "lower", "upper"],
            Some(_) => &[EXACT_FORM, "lower", "upper"],
        };
        if !args.blocks {
            layout.sentence = Some(|field| view::equation(&format!("Σ_{}", field("j")), field));
        }
    }
    let outline = Outline {
        form_digits: invariants.form_digits(last).unwrap_or(0),
        rows: sequence.rows().take(1000).count() as u128,
        digits: options.digits,
        title: r"$\Sigma_j$",
        largest_index: sequence.j.max(),
        minor: [&["status", "mu", "nu", "step"], hidden].concat(),
    };
    Request {
        format: settings::format(
            &args.values,
            settings::chosen_format(&args.values, path),
            outline,
        ),
        rows: sequence.len().filter(|_| invariants.is_steady()),
        row_bytes: sequence.columns.least_bytes(options),
        ..Request::new(path, sequence.columns.headings(), layout)
    }
}

fn report(trend: &Trend, sequence: &SigmaTable, log: &mut Log) {
    if let Some(((fewest, most), cause)) = trend.digits.zip(sequence.invariants.shortfall()) {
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
