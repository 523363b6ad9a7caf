//! `fprec sigma`: the sequence of invariants.

use crate::algebra::exact::print::Notation;
use crate::cli::args::SigmaArgs;
use crate::cli::conclusion::Conclusion;
use crate::cli::context::Context;
use crate::cli::grid::GridJob;
use crate::cli::output::Request;
use crate::cli::settings;
use crate::cli::terminal::log::{Log, counted};
use crate::cli::terminal::summary;
use crate::cli::terminal::view::{self, Presentation};
use crate::error::{Error, Result};
use crate::submodules::sigma::plot::Staircase;
use crate::submodules::sigma::table::{self, ConstantBlock, SigmaTable};
use crate::submodules::sigma::trend::Trend;
use crate::table::columns::EXACT_FORM;
use crate::table::driver::Rows;
use crate::table::format::Outline;
use crate::table::shard::Shard;
use crate::{Evaluator, Exponents, Invariants, Options};

/// The most digits of a number in the summary, which then fits a line.
const SUMMARY_DIGITS: u64 = 50;

pub fn run(args: &SigmaArgs) -> Result<Conclusion> {
    let options = settings::value_options(&args.values)?;
    let terms = args.terms.as_deref().map(|terms| settings::whole("--terms", terms)).transpose()?;
    let options = terms.map_or(options, |terms| options.with_terms(terms));
    let (evaluator, mut context) = (Evaluator::new(options)?, Context::new(&args.common)?);
    let (p, j) = (settings::submodule(&args.subject)?, settings::list("--j", Some(&args.j))?);
    let typed = args.subject.k.is_none();
    let mut columns = table::columns(args.values.columns.as_deref(), args.blocks, typed)
        .map_err(|error| error.within("--columns"))?;
    let mut job = GridJob::new(&args.values, &args.common, &args.run)?;
    if args.blocks && job.shard != Shard::WHOLE {
        return Err(Error::Input(
            "--blocks does not go with --shard, since the blocks are not counted before they are \
             written; give each process its own part of --j"
                .into(),
        ));
    }
    let subject = vec![
        (if p.is_one_polynomial() { "poly" } else { "ideal" }, p.to_string().into()),
        ("j", j.to_string().into()),
        ("blocks", args.blocks.into()),
        ("terms", terms.into()),
    ];
    let identity = job.identity(subject, options.digits, &columns.names());
    job.adapt(&mut columns);
    // A shard prepares the whole list too, since a value's enclosure may depend on the list.
    let invariants = Invariants::of(&p, &j, &evaluator.for_columns(&columns))?;
    context.require_memory(invariants.bytes, invariants.at_once(j.count()))?;
    let sequence = SigmaTable { invariants, j, blocks: args.blocks, columns };

    let plot = job.plot()?;
    // A figure needs every row, and a list that is computed at once has every row anyway.
    job.replays = plot.is_some() || !sequence.invariants.class.is_steady();
    let (mut staircase, mut trend) = (Staircase::new(&sequence.j), Trend::default());
    let end = sequence.j.max();
    let mut observe = |j: u64, block: &ConstantBlock| {
        let tread = sequence.tread(j, block);
        trend.add(&tread, end);
        if plot.is_some() {
            staircase.add(tread)
        }
    };
    let request = request(args, &sequence);
    let (summary, conclusion) =
        job.write(&sequence, request, &identity, Some(&mut observe), &mut context)?;

    let log = &mut context.log;
    if let Some(file) = plot {
        let svg = staircase.svg(&p.print(Notation::Unicode), &sequence.invariants)?;
        file.fill(svg.as_bytes())?;
    }
    if typed {
        summary::submodule(&p, log);
    }
    summary::headline(&summary, if args.blocks { "block" } else { "row" }, &options, log);
    if typed {
        report(&trend, &sequence, job.shard == Shard::WHOLE && trend.rows == summary.rows, log);
    }
    if let Some(exponents) = sequence.invariants.class.binomial() {
        describe(exponents, &options, log)?;
    }
    Ok(conclusion)
}

fn request(args: &SigmaArgs, sequence: &SigmaTable) -> Request<'static> {
    let options = sequence.options();
    // What would be empty, or would repeat the value, is left out of a paper.
    let (invariants, last) = (&sequence.invariants, sequence.j.max());
    let hidden: &[&str] = match invariants.class.form_digits(last) {
        _ if invariants.class.is_only_enclosed() => &[EXACT_FORM, "mu", "nu"],
        None if !invariants.class.has_cells() => &[EXACT_FORM, "mu", "nu", "lower", "upper"],
        Some(_) if !invariants.class.has_cells() => &["mu", "nu", "lower", "upper"],
        None => &[EXACT_FORM, "lower", "upper"],
        Some(_) => &["lower", "upper"],
    };
    let mut layout = Presentation::default();
    if args.values.columns.is_none() {
        // There an enclosed value shows its radius.
        layout.hidden = if invariants.class.is_only_enclosed() {
            &[EXACT_FORM, "mu", "nu", "lower", "upper"]
        } else {
            hidden
        };
        if !args.blocks {
            layout.sentence = Some(|row| view::equation(&format!("Σ_{}", row.get("j")), row));
        }
    }
    let outline = Outline {
        // Another polynomial's value may have several constants, each with its fraction.
        form_digits: invariants.class.form_digits(last).unwrap_or(0)
            * if invariants.class.binomial().is_some() { 1 } else { 3 },
        rows: sequence.keys_from(0).take(1000).count() as u128,
        digits: options.digits,
        title: r"$\Sigma_j$",
        largest_index: sequence.j.max(),
        minor: settings::minor(&args.values, &[&["status", "mu", "nu", "step"], hidden].concat()),
    };
    Request {
        outline,
        is_steady: invariants.class.is_steady(),
        // An enclosed value has fewer digits than were asked.
        row_bytes: if invariants.class.is_steady() {
            sequence.columns.least_bytes(options)
        } else {
            0.0
        },
        ..Request::new(None, sequence.columns.headings(), layout)
    }
}

fn report(trend: &Trend, sequence: &SigmaTable, is_whole: bool, log: &mut Log) {
    if let Some(((fewest, most), cause)) = trend.digits.zip(sequence.invariants.class.shortfall()) {
        let range = if fewest < most { format!("{fewest} to ") } else { String::new() };
        log.note(format_args!("enclosed: {cause}"));
        let terms = match trend.terms {
            0 => String::new(),
            terms if fewest < sequence.options().digits => {
                format!(" after {}; --terms buys more", counted(terms, "term"))
            }
            terms => format!(" after {}", counted(terms, "term")),
        };
        let (rows, digits) = (counted(trend.enclosed, "row"), counted(most, "proven digit"));
        log.note(format_args!("{rows} with {range}{digits}{terms}"));
    }
    if let Some(verdict) = trend.verdict(&sequence.j, is_whole) {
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
