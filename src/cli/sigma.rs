//! `fprec sigma`: the sequence of invariants.

use super::args::SigmaArgs;
use super::context::{Context, Log};
use super::output::{Output, Request};
use super::view::{self, Layout};
use super::{Verdict, settings, summary};
use crate::error::Result;
use crate::format::Outline;
use crate::invariants::sequence::Sequence;
use crate::io::target::Target;
use crate::plot::{self, staircase::Staircase};
use crate::polynomial::sparse;
use crate::{Evaluator, Exponents, Options, Polynomial};

/// The most digits of a number in the summary.
const SUMMARY_DIGITS: u64 = 50;

pub fn run(args: &SigmaArgs) -> Result<Verdict> {
    let (evaluator, mut context) =
        (settings::evaluator(&args.values)?, Context::new(&args.common)?);
    let (exponents, j) = (
        settings::exponents(args.exponents.k.as_deref(), args.exponents.l.as_deref())?,
        settings::list("--j", Some(&args.j))?,
    );
    let columns = args.values.columns.as_deref();
    let sequence = Sequence::new(exponents, j, args.blocks, columns)
        .map_err(|error| error.within("--columns"))?;
    context.require_memory(sequence.plan(&evaluator)?, sequence.j.count().into())?;

    let mismatches = args.values.mismatches.as_deref().map(Target::create).transpose()?;
    let mut layout = Layout::default();
    if columns.is_none() && !args.blocks {
        layout.sentence = Some(|field| view::equation(&format!("Σ_{}", field("j")), field));
    }
    let plot = args.values.plot.as_deref().map(plot::open).transpose()?;
    let mut staircase = Staircase::new(&sequence.j);
    let outline = Outline {
        rows: sequence.rows().take(1000).count() as u128,
        digits: evaluator.options().digits,
        largest_index: sequence.j.max(),
        minor: vec!["status", "mu", "nu", "step"],
    };
    let request = Request {
        format: settings::format(&args.values, args.common.output.as_deref(), outline),
        rows: sequence.len(),
        row_bytes: sequence.columns.least_bytes(evaluator.options()),
        ..Request::new(args.common.output.as_deref(), sequence.columns.headings(), layout)
    };
    let (mut output, mut summary) = Output::open(request, &mut context)?;
    let observe = |tread| {
        if plot.is_some() {
            staircase.add(tread)
        }
    };
    let written = sequence
        .stream(&evaluator, &mut summary, &mut output, observe)
        .and_then(|()| output.finish());

    let verdict =
        summary::mismatches(&summary, mismatches.filter(|_| written.is_ok()), &mut context.log)?;
    written?;
    if let Some(file) = plot {
        let limit = exponents.limit(Options::digits(17))?.to_rational().to_f64();
        staircase.write(
            file,
            &format!("[{}]", sparse::pretty(&Polynomial::from(exponents).to_string())),
            Some(limit),
        )?;
    }
    summary::headline(
        &summary,
        if args.blocks { "block" } else { "row" },
        evaluator.options(),
        &mut context.log,
    );
    describe(exponents, evaluator.options(), &mut context.log)?;
    Ok(verdict)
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
