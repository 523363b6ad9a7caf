//! From arguments as typed to validated settings.

use clap::ValueEnum;

use super::args::{self, ValueArgs};
use crate::error::Result;
use crate::indices::{Indices, parse_whole};
use crate::{Acceleration, Evaluator, Exact, Method, Options, Rounding};

pub fn whole(flag: &str, text: &str) -> Result<u64> {
    parse_whole(text).map_err(|error| error.within(flag))
}

pub fn list(flag: &str, text: Option<&str>) -> Result<Indices> {
    text.unwrap_or_default().parse().map_err(|error: crate::Error| error.within(flag))
}

/// A choice as it is typed.
pub fn spelling(choice: impl ValueEnum) -> String {
    choice.to_possible_value().map_or_else(String::new, |value| value.get_name().into())
}

pub fn rounding(round: args::Round) -> Rounding {
    match round {
        args::Round::Nearest => Rounding::Nearest,
        args::Round::Down => Rounding::Down,
        args::Round::Up => Rounding::Up,
    }
}

pub fn evaluator(args: &ValueArgs) -> Result<Evaluator> {
    let options = Options::digits(whole("--digits", &args.digits)?)
        .with_rounding(rounding(args.round))
        .with_method(match args.method {
            args::Method::Both => Method::Both,
            args::Method::Series => Method::Series,
            args::Method::Closed => Method::Closed,
        })
        .with_acceleration(match args.acceleration {
            args::Acceleration::Auto => Acceleration::Auto,
            args::Acceleration::Markov => Acceleration::Markov,
            args::Acceleration::EulerMaclaurin => Acceleration::EulerMaclaurin,
        })
        .with_exact(if args.exact { Exact::Always } else { Exact::IfShort });
    Evaluator::new(options).map_err(|error| error.within("--digits"))
}
