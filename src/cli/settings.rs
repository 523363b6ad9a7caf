//! From arguments as typed to validated settings.

use super::args::{self, ValueArgs};
use crate::error::Result;
use crate::indices::{Indices, parse_whole};
use crate::{Evaluator, Method, Options, Rounding};

pub fn whole(flag: &str, text: &str) -> Result<u64> {
    parse_whole(text).map_err(|error| error.within(flag))
}

pub fn list(flag: &str, text: Option<&str>) -> Result<Indices> {
    text.unwrap_or_default().parse().map_err(|error: crate::Error| error.within(flag))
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
        });
    Evaluator::new(options).map_err(|error| error.within("--digits"))
}
