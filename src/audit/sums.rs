//! The fast sums, tables and searches that the routes rest on, each against a naive twin.

use fastrand::Rng;
use rug::integer::Order;
use rug::{Integer, Rational};

use super::cases::Cases;
use super::enclosures::{ends, fits};
use crate::arith::bernoulli_weights::Weights;
use crate::arith::cancellation::Sieve;
use crate::arith::enclosure::Enclosure;
use crate::arith::fraction::simplest;
use crate::arith::lowest_terms::{affine, affine_in_words};
use crate::arith::splitting::{WordMap, compose};
use crate::arith::{bernoulli, summation};

/// Past the first run of the table's fast method.
const BERNOULLI_COUNT: usize = 300;

/// A number of up to that many words, often with long runs of equal bits.
pub fn random_integer(rng: &mut Rng, words: usize) -> Integer {
    let word = |_| [0, u64::MAX, rng.u64(..), rng.u64(..), rng.u64(..)][rng.usize(..5)];
    Integer::from_digits(&(0..words).map(word).collect::<Vec<_>>(), Order::Lsf) >> rng.u32(..64)
}

/// The steps applied to `tail` one by one, as a numerator and a denominator.
fn one_by_one(steps: &[WordMap], tail: i64) -> (Integer, Integer) {
    let product = |factors: [i64; 4]| factors.into_iter().map(Integer::from).product::<Integer>();
    steps.iter().rev().fold((tail.into(), 1.into()), |(above, below): (Integer, Integer), step| {
        (above * product(step.p) + &below * product(step.a), below * product(step.q))
    })
}

/// Steps that do not expand, with factors below 2^`bits`.
fn random_steps(rng: &mut Rng, count: usize, bits: u32) -> Vec<WordMap> {
    let step = |_| {
        let q = [(); 4].map(|()| rng.i64(2..1 << bits));
        let p = q.map(|factor| rng.i64(factor / 2..=factor) * [1, -1][rng.usize(..2)]);
        WordMap { a: q.map(|factor| rng.i64(-factor..factor)), p, q }
    };
    (0..count).map(step).collect()
}

pub fn splitting(rng: &mut Rng, cases: &mut Cases) {
    for (count, bits) in [0, 1, 2, 9, 48, 49, 200, 2100]
        .into_iter()
        .flat_map(|n| [2, 9, 17, 62].map(|bits| (n, bits)))
    {
        let steps = random_steps(rng, count, bits);
        let (step, range) = (|k: u64| steps[k as usize], 0..count as u64);
        let (map, (above, below)) = (compose(&step, range.clone()), one_by_one(&steps, 3));
        let case = format_args!("{count} steps with factors of {bits} bits");
        cases
            .require(format_args!("{case}, exactly"), map.q == below && map.a + map.p * 3 == above);
        let truth = [Rational::from((above, below))];
        let map = Sieve::new(&WordMap { a: [1; 4], p: [1; 4], q: [1 << 17; 4] })
            .compose(&step, range.clone());
        cases.require(
            format_args!("{case}, with cancellation"),
            map.a + map.p * 3 == truth[0].clone() * map.q,
        );
        for scale in [70, 5000] {
            let ball = summation::sum(&step, range.clone(), scale).apply(&Enclosure::exact(3));
            cases.require(
                format_args!("{case}, to {scale} bits"),
                ball.scale() == scale && fits(&ball, &truth, 1 << 20),
            );
        }
    }
}

/// Long enough for blocks to cancel small primes: Σ 1/(k(k+1)) from the ratios of its terms.
pub fn long_sum(_: &mut Rng, cases: &mut Cases) {
    let step = |k: u64| WordMap {
        a: [k as i64 + 2, 1, 1, 1],
        p: [k as i64, 1, 1, 1],
        q: [k as i64 + 2, 1, 1, 1],
    };
    for (end, scale) in [(20_000, 12_000), (70_000, 40_000)] {
        let ball = summation::sum(&step, 1..end, scale).apply(&Enclosure::exact(0));
        let truth = [Rational::from((2 * (end - 1), end))];
        cases.require(format_args!("{end} terms to {scale} bits"), fits(&ball, &truth, 1 << 30));
    }
    // These steps gain four bits each, so the inner blocks are applied at a lower precision.
    let shrinking = |k: u64| WordMap { q: [k as i64 + 2, 16, 1, 1], ..step(k) };
    let map = compose(&shrinking, 1..12_000);
    let truth = [Rational::from((map.a + map.p * 3, map.q))];
    let ball = summation::image(&shrinking, 1..12_000, &Enclosure::exact(3), 60_000);
    cases.require(
        format_args!("12,000 steps from the innermost on"),
        ball.scale() == 60_000 && fits(&ball, &truth, 1 << 20),
    );
}

pub fn lowest_terms(rng: &mut Rng, cases: &mut Cases) {
    for _ in 0..1000 {
        let mut smooth = |count: usize| -> Integer {
            let size: Integer =
                (0..rng.usize(..count)).map(|_| Integer::from(rng.u8(1..13))).product();
            size * [1, -1][rng.usize(..2)]
        };
        let v = Rational::from((smooth(60) + smooth(3), smooth(60)));
        let [a, p, q] = [smooth(9) - 1, smooth(9) + 1, smooth(9)];
        let (truth, case) = ((v.clone() * &p + &a) / &q, format_args!("({a} + {p}·{v})/{q}"));
        let words = [&a, &p, &q].map(Integer::to_i128_wrapping);
        for image in [affine(&v, [&a, &p, &q]), affine_in_words(&v, words)] {
            cases.compare(case, (image.numer(), image.denom()), (truth.numer(), truth.denom()));
        }
    }
}

/// B₂ₖ = (−1)ᵏ⁻¹·2k·Tₖ/(4ᵏ(4ᵏ − 1)), where the tangent numbers Tₖ come from Knuth and Buckholtz's table.
pub fn bernoulli_numbers(_: &mut Rng, cases: &mut Cases) {
    let mut tangent: Vec<Integer> =
        (0..BERNOULLI_COUNT as u32).map(|k| Integer::factorial(k).into()).collect();
    for k in 1..BERNOULLI_COUNT {
        for j in k..BERNOULLI_COUNT {
            tangent[j] = Integer::from(&tangent[j - 1] * (j - k)) + &tangent[j] * (j - k + 2);
        }
    }
    let (table, weights) =
        (bernoulli::table(BERNOULLI_COUNT), Weights::new(BERNOULLI_COUNT, 4096.0, 6000));
    for (k, tangent) in (1u32..).zip(tangent) {
        let (power, sign) = (Integer::from(1) << (2 * k), if k % 2 == 1 { 2 } else { -2 });
        let truth = Rational::from((tangent * k * sign, (power.clone() - 1u32) * power));
        cases.require(format_args!("B_{}", 2 * k), *table[k as usize] == truth);
        let (ball, divisor) = weights.get(k as usize);
        let close = ball.scale() + 24 * i64::from(k) >= 6000 || *ball.units().1 == 0;
        cases.require(
            format_args!("B_{} as a weight", 2 * k),
            close && fits(&ball, &[truth * divisor], 1 << 20),
        );
    }
}

pub fn fractions(rng: &mut Rng, cases: &mut Cases) {
    for _ in 0..600 {
        // In coarse units, the simplest fraction is often an end.
        let (middle, radius, scale) = (rng.u32(99..9000), rng.u8(..99), rng.i64(3..=12));
        let ball = Enclosure::from_units(middle.into(), radius >> (12 - scale).min(5), scale);
        let [low, high] = ends(&ball);
        let first =
            |q: u32| Some(((low.clone() * q).ceil(), q)).filter(|(p, _)| *p <= high.clone() * q);
        let truth = (1..=1 << 12).find_map(first).map(|(p, q)| (p.into_numer_denom().0, q.into()));
        cases.compare(format_args!("{ball:?}"), Some(simplest(&ball)), truth);
    }
    for words in [1, 3, 40, 900] {
        let hidden =
            Rational::from((random_integer(rng, words) + 1u32, random_integer(rng, words) + 1u32));
        let found = simplest(&Enclosure::rational(&hidden, 128 * words as i64 + 9));
        cases.require(
            format_args!("a fraction of {words} words"),
            found == hidden.into_numer_denom(),
        );
    }
}
