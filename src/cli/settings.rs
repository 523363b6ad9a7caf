//! From arguments as typed to validated settings.

use clap::ValueEnum;

use super::args::{self, PrecisionArgs, SubjectArgs, ValueArgs};
use crate::error::{Error, Result, quoted};
use crate::syntax::indices::{Indices, parse_whole};
use crate::table::format::{FileFormat, Outline};
use crate::{
    Acceleration, Evaluator, Exact, Exponents, Method, Options, Polynomial, Rounding, Submodule,
};

pub fn whole(flag: &str, text: &str) -> Result<u64> {
    if text.contains("..") || text.contains([',', ':']) {
        let text = quoted(text);
        return Err(Error::Input(format!("{flag} takes one whole number, and {text} is a list")));
    }
    parse_whole(text).map_err(|error| error.within(flag))
}

pub fn list(flag: &str, text: Option<&str>) -> Result<Indices> {
    text.unwrap_or_default().parse().map_err(|error: Error| error.within(flag))
}

/// A choice as it is typed.
pub fn spelling(choice: impl ValueEnum) -> String {
    choice.to_possible_value().map_or_else(String::new, |value| value.get_name().into())
}

pub fn exponents(k: Option<&str>, l: Option<&str>) -> Result<Exponents> {
    Exponents::new(whole("--k", k.unwrap_or_default())?, whole("--l", l.unwrap_or_default())?)
}

pub fn polynomial(args: &SubjectArgs) -> Result<Polynomial> {
    const ONLY: &str = "`defect` takes one quasi-homogeneous polynomial";
    match (&args.poly, &args.ideal) {
        (_, Some(_)) => Err(Error::Input(format!("{ONLY}, and no --ideal"))),
        (Some(text), _) => text.parse().map_err(|error: Error| match Submodule::of_one(text) {
            Ok(_) => Error::Input(format!("--poly: {error}; {ONLY}")),
            Err(_) => error.within("--poly"),
        }),
        _ => exponents(args.k.as_deref(), args.l.as_deref()).map(Polynomial::from),
    }
}

pub fn submodule(args: &SubjectArgs) -> Result<Submodule> {
    match (&args.poly, &args.ideal) {
        (Some(text), _) => Submodule::of_one(text).map_err(|error| error.within("--poly")),
        (_, Some(text)) => text.parse().map_err(|error: Error| error.within("--ideal")),
        _ => polynomial(args).map(Submodule::from),
    }
}

/// The writer of that format.
pub fn format(chosen: args::Format, outline: Outline) -> FileFormat {
    match chosen {
        args::Format::Csv => FileFormat::Csv,
        args::Format::Tsv => FileFormat::Tsv,
        args::Format::Jsonl => FileFormat::Jsonl,
        args::Format::Latex => FileFormat::Latex(outline),
        args::Format::Gp => FileFormat::Gp,
        args::Format::Text => FileFormat::Text(outline),
    }
}

/// The `columns` that a paper does without, unless the user chose the columns.
pub fn minor(args: &ValueArgs, columns: &[&'static str]) -> Vec<&'static str> {
    if args.columns.is_some() { Vec::new() } else { columns.to_vec() }
}

pub fn digits(text: &str) -> Result<u64> {
    let digits = whole("--digits", text)?;
    Options::digits(digits).validate().map_err(|error| error.within("--digits"))?;
    Ok(digits)
}

pub fn options(args: &PrecisionArgs) -> Result<Options> {
    Ok(Options::digits(digits(&args.digits)?).with_rounding(match args.round {
        args::Round::Nearest => Rounding::Nearest,
        args::Round::Down => Rounding::Down,
        args::Round::Up => Rounding::Up,
    }))
}

pub fn evaluator(args: &ValueArgs) -> Result<Evaluator> {
    Evaluator::new(value_options(args)?)
}

pub fn value_options(args: &ValueArgs) -> Result<Options> {
    Ok(options(&args.precision)?
        .with_method(match args.method {
            args::MethodChoice::Both => Method::Both,
            args::MethodChoice::Series => Method::Series,
            args::MethodChoice::Closed => Method::Closed,
        })
        .with_acceleration(match args.acceleration {
            args::AccelerationChoice::Auto => Acceleration::Auto,
            args::AccelerationChoice::Markov => Acceleration::Markov,
            args::AccelerationChoice::EulerMaclaurin => Acceleration::EulerMaclaurin,
        })
        .with_exact(if args.exact { Exact::Always } else { Exact::IfShort }))
}
