//! The public API: outside values, known pitfalls and seeded properties.

mod exact_forms;
mod layers;
mod polynomials;
mod properties;
mod ranges;
mod recovery;
mod reference;
mod routes;
mod sums;
mod torus;
mod written_sums;

use fprec::rug::{Integer, Rational};
use fprec::{Evaluation, Evaluator, Options};

fn evaluate(options: Options, mu: u64, nu: u64) -> Evaluation {
    Evaluator::new(options).unwrap().evaluate(mu, nu).unwrap()
}

fn text(options: Options, mu: u64, nu: u64) -> String {
    evaluate(options, mu, nu).value.unwrap().to_string()
}

/// The rows of a file in `tests/data`, without its header.
fn data(name: &str) -> Vec<Vec<String>> {
    let path = format!("{}/tests/data/{name}", env!("CARGO_MANIFEST_DIR"));
    let text = std::fs::read_to_string(path).unwrap();
    text.lines().skip(1).map(|line| line.split(',').map(String::from).collect()).collect()
}

/// The exact value of a decimal such as `1.25e-3`.
fn decimal(text: &str) -> Rational {
    let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
    let places = mantissa.split_once('.').map_or(0, |(_, fraction)| fraction.len() as i32);
    let digits: Integer = mantissa.replace('.', "").parse().unwrap();
    digits
        * fprec::rug::ops::Pow::pow(Rational::from(10), exponent.parse::<i32>().unwrap() - places)
}

/// A generator whose seed `FPREC_SEED` can replace. A failing test prints the seed.
fn rng() -> fastrand::Rng {
    let seed = std::env::var("FPREC_SEED").map_or(20_260, |seed| seed.parse().unwrap());
    println!("FPREC_SEED={seed}");
    fastrand::Rng::with_seed(seed)
}
