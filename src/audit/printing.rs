//! Rounding and printing, against plain exact arithmetic and MPFR's own conversion.

use fastrand::Rng;
use rug::float::{Constant, Round};
use rug::ops::Pow;
use rug::{Float, Integer, Rational};

use super::cases::Cases;
use super::enclosures::ends;
use super::sums::random_integer;
use crate::arith::decimal::{Decimal, Rounding};
use crate::arith::digits;
use crate::arith::enclosure::Enclosure;
use crate::error::Result;
use crate::proof::options::Options;
use crate::submodules::generators::exponents::Exponents;
use crate::sums::f::evaluator::Evaluator;
use crate::sums::f::table::Table;

const MODES: [(Rounding, Round); 3] =
    [(Rounding::Nearest, Round::Nearest), (Rounding::Down, Round::Down), (Rounding::Up, Round::Up)];

/// On both sides of each length at which the printer changes its method.
const LENGTHS: [u64; 14] = [1, 2, 3, 15, 16, 17, 19, 20, 39, 50, 500, 1300, 5000, 90_000];

/// The documented layout of 0.`digits` · 10^`exponent`.
fn laid_out(negative: bool, digits: &str, exponent: i64) -> String {
    let point =
        |at: usize| format!("{}.{}", &digits[..at], &digits[at..]).trim_end_matches('.').to_owned();
    let size = match exponent {
        -2..=0 => format!("0.{}{digits}", "0".repeat(-exponent as usize)),
        1.. if exponent as usize <= digits.len() => point(exponent as usize),
        _ => format!("{}e{}", point(1), exponent - 1),
    };
    format!("{}{size}", if negative { "-" } else { "" })
}

fn by_mpfr(value: &Float, length: u64, mode: Round) -> String {
    let (negative, digits, exponent) =
        value.to_sign_string_exp_round(10, Some(length as usize), mode);
    laid_out(negative, &digits, exponent.unwrap_or(0).into())
}

/// MPFR cannot hold a tie such as 0.075, so a nonzero fraction is rounded by the definition.
fn by_definition(value: &Rational, length: u64, mode: Rounding) -> String {
    let power = |exponent: i64| Rational::from(10).pow(exponent as i32);
    let mut exponent = Float::with_val(53, value).abs().log10().to_f64() as i64 - 2;
    while *value.as_abs() >= power(exponent) {
        exponent += 1;
    }
    let (rest, floor) = (value * power(length as i64 - exponent)).fract_floor(Integer::new());
    let up = match mode {
        Rounding::Down => false,
        Rounding::Up => rest != 0,
        Rounding::Nearest => (rest * 2u32, floor.is_odd()) > (Rational::from(1), false),
    };
    let digits = (floor + u32::from(up)).abs().to_string();
    laid_out(*value < 0, &digits[..length as usize], exponent + digits.len() as i64 - length as i64)
}

pub fn integers(rng: &mut Rng, cases: &mut Cases) {
    for words in (0..70).chain([200, 4200]) {
        let power = Integer::from(10).pow(19 * words as u32 + rng.u32(..19));
        for n in
            [random_integer(rng, words), -random_integer(rng, words), power.clone() - 1u32, power]
        {
            let mut text = Vec::new();
            digits::push(&n, &mut text);
            cases.same_text(
                format_args!("{words} words"),
                &String::from_utf8_lossy(&text),
                &n.to_string(),
            );
        }
    }
}

pub fn fractions(rng: &mut Rng, cases: &mut Cases) {
    for length in LENGTHS {
        for trial in 0..(3000 / (length + 20)).max(2) {
            let (unit, words) = (Integer::from(10).pow(length as u32), rng.usize(1..60));
            let fraction = match trial % 4 {
                0 => (random_integer(rng, words) + 1u32, random_integer(rng, words + 1) + 1u32),
                1 => (rng.u32(1..).into(), rng.u32(1..).into()),
                // Ties, exact values and their close neighbours; then carries through every digit.
                2 => (
                    (unit.clone() - rng.u32(1..9)) * 1000u32 + 500 * rng.i32(0..2) + rng.i32(-1..2),
                    unit * 1000u32,
                ),
                _ => (unit.clone() * 10u32 - rng.u32(..10), unit * 10u32),
            };
            let value = Rational::from(fraction)
                * Rational::from(10).pow(rng.i32(-20..6))
                * [1, 1, -1][rng.usize(..3)];
            for (mode, _) in MODES {
                let (case, rounded) = (
                    format_args!("{length} digits, {mode:?}, trial {trial}"),
                    Decimal::round(&value, length, mode),
                );
                cases.same_text(case, &rounded.to_string(), &by_definition(&value, length, mode));
                cases.same_text(
                    case,
                    &rounded.to_string(),
                    &by_definition(&rounded.to_rational(), length, mode),
                );
            }
        }
    }
}

/// A ball has a rounding only if both ends have that one, and a narrow ball nearly always has one.
pub fn enclosures(rng: &mut Rng, cases: &mut Cases) {
    near_boundaries(rng, cases);
    for length in LENGTHS {
        for trial in 0..(3000 / (length + 8)).max(1) {
            let narrow = trial % 2 == 0;
            let bits = length as u32 * 10 / 3 + if narrow { 60 } else { rng.u32(2..6) };
            let middle = (random_integer(rng, bits as usize / 64 + 2).keep_bits(bits)
                | (Integer::from(1) << bits))
                * [1, 1, -1][rng.usize(..3)];
            let radius = if narrow { 0 } else { rng.u8(..3) };
            let ball = Enclosure::from_units(middle, radius, i64::from(bits) + rng.i64(-12..16));
            for (mode, theirs) in MODES {
                let [low, high] =
                    ends(&ball).map(|end| by_mpfr(&Float::with_val(bits + 9, end), length, theirs));
                let case = format_args!("{length} digits, {mode:?}, trial {trial}");
                match Decimal::round_all(&ball, length, mode) {
                    Some(ours) => [low, high]
                        .iter()
                        .for_each(|end| cases.same_text(case, &ours.to_string(), end)),
                    None => cases.require(format_args!("{case}: left undecided"), !narrow),
                }
            }
        }
    }
}

/// Balls in (0, 1) on either side of a boundary of rounding, some of which reach across it.
fn near_boundaries(rng: &mut Rng, cases: &mut Cases) {
    for trial in 0..600 {
        let length = if trial % 30 == 0 { rng.u32(400..1300) } else { rng.u32(1..70) };
        let unit = Integer::from(10).pow(length);
        let digits = match trial % 4 {
            0 => unit.clone() - rng.u32(..2),
            _ => random_integer(rng, length as usize / 19 + 1) % &unit + 1u32,
        };
        let halves = unit * 2u32 * Integer::from(10).pow(rng.u32(..40));
        let scale = halves.significant_bits() + 64;
        let boundary = ((digits * 2u32 - rng.u32(..2)) << scale) / halves;
        let [offset, radius] = [(); 2].map(|()| rng.u64(..) >> rng.u32(1..64));
        let middle = boundary + offset as i64 * [1, -1][rng.usize(..2)];
        let ball = Enclosure::from_units(middle, radius >> rng.u32(..30), scale.into());
        for (mode, _) in MODES {
            let [low, high] = ends(&ball).map(|end| by_definition(&end, length.into(), mode));
            let case = format_args!("near a boundary, {mode:?}, trial {trial}");
            match Decimal::round_all(&ball, length.into(), mode) {
                Some(ours) => {
                    [low, high].iter().for_each(|end| cases.same_text(case, &ours.to_string(), end))
                }
                None => cases.require(format_args!("{case}: left undecided"), low != high),
            }
        }
    }
}

/// The whole way from the routes to the bytes of a table, on values that are known without them.
pub fn tables(_: &mut Rng, cases: &mut Cases) {
    for (length, mode) in
        [1, 2, 30, 500, 3000].into_iter().flat_map(|n| MODES.map(|mode| (n, mode)))
    {
        let case = format_args!("{length} digits, {:?}", mode.0);
        let zeta = Float::with_val(4 * length as u32 + 99, Constant::Pi).square() / 6u32;
        let harmonic: Rational = (1..200).map(|r| Rational::from((1, r))).sum();
        let fractions = [(3, (1, 4).into()), (200, (199 - harmonic) / (199 * 198))];
        let known = |value: Float| by_mpfr(&value, length, mode.1);
        let mut claimed =
            format!("nu,value,numerator,denominator\n1,{},-1,1\n", known(zeta.clone() - 1u32));
        for (nu, value) in &fractions {
            let digits = by_definition(value, length, mode.0);
            claimed += &format!("{nu},{digits},{},{}\n", value.numer(), value.denom());
        }
        claimed += &format!("{} {}", known(zeta.clone()), known(zeta * 2u32 - 1u32));
        let computed = written(Options::digits(length).with_rounding(mode.0));
        cases.same_text(case, &computed.unwrap_or_else(|error| error.to_string()), &claimed);
    }
}

/// A table, then Σ₀ and Σ₀ + Σ₁.
fn written(options: Options) -> Result<String> {
    let (evaluator, mut text) = (Evaluator::new(options)?, Vec::new());
    let table = Table::new("1".parse()?, "1,3,200".parse()?)?;
    table
        .with_columns("nu,value,numerator,denominator".parse()?)
        .write_csv(&evaluator, &mut text)?;
    let exponents = Exponents::new(1, 1)?;
    let sums = [exponents.sigma(&evaluator, 0)?, exponents.core_norm_squared(&evaluator)?];
    let sums = sums.map(|sum| sum.value.map_or_else(String::new, |value| value.to_string()));
    Ok(String::from_utf8_lossy(&text).into_owned() + &sums.join(" "))
}
