//! The public API: outside values, known pitfalls and seeded properties.

mod blaschke;
mod core;
mod exact_forms;
mod ideals;
mod layers;
mod off_torus;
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
use fprec::{Evaluation, Evaluator, Invariants, Options};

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
    let rows = csv::Reader::from_reader(text.as_bytes()).into_records();
    rows.map(|row| row.unwrap().iter().map(String::from).collect()).collect()
}

/// The invariants of the submodule with these generators.
fn submodule(generators: &str, j: &str, options: Options) -> Invariants {
    let (parsed, evaluator) = (generators.parse(), Evaluator::new(options).unwrap());
    let found = parsed.and_then(|parsed| Invariants::of(&parsed, &j.parse()?, &evaluator));
    found.unwrap_or_else(|error| panic!("{generators}: {error}"))
}

/// The value and the step for each j up to 3, which must have that status.
fn sequence(generators: &str, digits: u64, status: fprec::Status) -> Vec<(Rational, fprec::Step)> {
    let invariants = submodule(generators, "0..3", Options::digits(digits));
    let row = |j| {
        let found = invariants.sigma(j).unwrap();
        assert_eq!(found.status, status, "{generators}, {j}");
        (found.value.unwrap().to_rational(), invariants.step(j).unwrap())
    };
    (0..=3).map(row).collect()
}

/// Checks that 20 more digits round to the first `digits`.
fn agrees_with_more_digits(generators: &str, digits: u64, status: fprec::Status) {
    let [short, long] = [digits, digits + 20].map(|digits| sequence(generators, digits, status));
    for ((short, step), (long, same)) in short.into_iter().zip(long) {
        let unit = decimal(&format!("5e-{digits}")) * &short;
        assert!((short - long).abs() <= unit && step == same, "{generators}");
    }
}

/// Compares the rows of that kind in `submodules.csv`, which must have that status.
fn matches_reference(kind: &str, digits: u64, status: fprec::Status) {
    let rows: Vec<_> = data("submodules.csv").into_iter().filter(|row| row[0] == kind).collect();
    assert!(rows.len() >= 15);
    for rows in rows.chunk_by(|a, b| a[1] == b[1]) {
        let invariants = submodule(&rows[0][1], "0..3,5", Options::digits(digits));
        for row in rows {
            let found = invariants.sigma(row[2].parse().unwrap()).unwrap();
            assert_eq!(
                (found.status, found.value.unwrap().to_rational()),
                (status, decimal(&row[3])),
                "{row:?}"
            );
            assert!(row[4].is_empty() || found.exact.unwrap().to_string() == row[4], "{row:?}");
        }
    }
}

/// The exact value of a decimal such as `1.25e-3`.
fn decimal(text: &str) -> Rational {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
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
