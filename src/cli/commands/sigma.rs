//! `fprec sigma`: the sequence of invariants.

use crate::cli::args::SigmaArgs;
use crate::cli::context::Context;
use crate::cli::output::{Output, Request};
use crate::cli::settings;
use crate::cli::terminal::log::Log;
use crate::cli::terminal::summary;
use crate::cli::terminal::trend::Trend;
use crate::cli::terminal::view::{self, Layout};
use crate::cli::verdict::Verdict;
use crate::error::Result;
use crate::format::Outline;
use crate::format::display::EXACT_FORM;
use crate::invariants::Family;
use crate::invariants::sequence::{self, Sequence};
use crate::io::target::Target;
use crate::plot::{self, staircase::Staircase};
use crate::polynomial::sparse;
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
    let columns = sequence::columns(args.values.columns.as_deref(), args.blocks, typed)
        .map_err(|error| error.within("--columns"))?;
    let sequence = Sequence::new(&p, j, args.blocks, columns, &evaluator)?;
    context.require_memory(sequence.invariants.bytes, sequence.j.count().into())?;

    let mismatches = args.values.mismatches.as_deref().map(Target::create).transpose()?;
    let plot = args.values.plot.as_deref().map(plot::open).transpose()?;
    let (mut output, mut summary) = Output::open(request(args, &sequence), &mut context)?;
    let (mut staircase, mut trend) = (Staircase::new(&sequence.j), Trend::default());
    let end = sequence.j.max();
    let observe = |tread| {
        trend.add(&tread, end);
        if plot.is_some() {
            staircase.add(tread)
        }
    };
    let written =
        sequence.stream(&mut summary, &mut output, observe).and_then(|()| output.finish());

    let log = &mut context.log;
    let verdict = summary::mismatches(&summary, mismatches.filter(|_| written.is_ok()), log)?;
    written?;
    let binomial = matches!(sequence.invariants.family, Family::Binomial).then_some(p.exponents);
    if let Some(file) = plot {
        let limit = binomial.map(|exponents| exponents.limit(Options::digits(17))).transpose()?;
        let limit = limit.map(|limit| limit.to_rational().to_f64());
        staircase.write(file, &sparse::pretty(&p.to_string()), limit)?;
    }
    summary::headline(&summary, if args.blocks { "block" } else { "row" }, &options, log);
    if typed {
        trend.report(&sequence, log);
    }
    if let Some(exponents) = binomial {
        describe(exponents, &options, log)?;
    }
    Ok(verdict)
}

fn request<'a>(args: &'a SigmaArgs, sequence: &Sequence) -> Request<'a> {
    let (path, options) = (args.common.output.as_deref(), sequence.invariants.evaluator.options());
    // What would be empty, or would repeat the value, is not shown to a person.
    let hidden: &[&str] = match &sequence.invariants.family {
        Family::Szego(summed) if summed.vanishes_on_torus() => &[EXACT_FORM, "mu", "nu"],
        Family::Szego(_) => &[EXACT_FORM, "lower", "upper"],
        _ => &["lower", "upper"],
    };
    let mut layout = Layout::default();
    if args.values.columns.is_none() {
        layout.hidden = hidden;
        if !args.blocks {
            layout.sentence = Some(|field| view::equation(&format!("Σ_{}", field("j")), field));
        }
    }
    let (_, reach) = sequence.invariants.exponents.sorted_cell(sequence.j.max());
    let outline = Outline {
        form_digits: match sequence.invariants.family {
            Family::Binomial => 2 * reach + 10,
            Family::Power(r) => 2 * reach + 16 * u64::from(r),
            _ => 0,
        },
        rows: sequence.rows().take(1000).count() as u128,
        digits: options.digits,
        largest_index: sequence.j.max(),
        minor: [&["status", "mu", "nu", "step"], hidden].concat(),
    };
    // Other rows may be short, and come all at once.
    let steady = matches!(sequence.invariants.family, Family::Binomial | Family::Power(_));
    Request {
        format: settings::format(&args.values, path, outline),
        rows: sequence.len().filter(|_| steady),
        row_bytes: sequence.columns.least_bytes(options),
        ..Request::new(path, sequence.columns.headings(), layout)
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
