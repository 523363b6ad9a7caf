//! A sum over any range, as sums over m ≥ 0. Proof: `docs/proofs/series.md`, "Ranges".

use rug::{Integer, Rational};

use super::cut_ray::CutRay;
use super::range::Ray;
use crate::algebra::dense::Dense;
use crate::algebra::gcd::{Factors, cofactor};
use crate::algebra::rational_function::{RationalFunction, expanded};
use crate::algebra::rational_roots::{factor, rational_roots};
use crate::algebra::root_radius::{disc, least_bits};
use crate::arith::work::LONG_NANOS;
use crate::arith::{bernoulli_weights, bits_for};
use crate::error::{Error, Result};
use crate::limits::{MAX_ASYMPTOTIC_DIGITS, MAX_SPREAD, SPREADSHEET_DIGITS};
use crate::sums::poles::hurwitz::is_near;
use crate::syntax::direct::Residue;

/// Of a pole from an end of the range: room beyond the largest parameter of F, and within an `i64`.
const MAX_DISTANCE: u64 = 1_500_000_000_000_000_000;

/// So many terms are added directly, however long each is.
const FEW_TERMS: u64 = 1000;

/// The sum of `numerator`(m)/`divisor` over 0 ≤ m < `count`.
pub struct PolynomialPart {
    pub numerator: Dense,
    pub divisor: Integer,
    pub count: u64,
    ray: Ray,
}

/// What both routes start from: the sums of the `functions` over m ≥ 0, and of the `polynomials`.
#[derive(Default)]
pub struct Parts {
    pub functions: Vec<RationalFunction>,
    /// For each function, the index that each m stands for.
    rays: Vec<Ray>,
    pub polynomials: Vec<PolynomialPart>,
    /// A finite sum once more, as its own terms. It may have nothing else.
    pub cuts: Vec<CutRay>,
    /// The indices in range at which the text divides by zero, although the function has no pole.
    pub cancelled: Vec<Integer>,
}

impl From<Vec<RationalFunction>> for Parts {
    /// A series that was not typed, and so has no indices to be compared at.
    fn from(functions: Vec<RationalFunction>) -> Self {
        Self { functions, ..Self::default() }
    }
}

impl Parts {
    /// Adds the values of `term` on the whole ray.
    pub fn add_series(&mut self, term: RationalFunction, ray: Ray) {
        self.functions.push(along(term, ray));
        self.rays.push(ray);
    }

    /// For the first `count` values of each `term` on its ray. It has no pole among them.
    pub fn finite(terms: Vec<(RationalFunction, Ray, i64)>) -> Result<Self> {
        let cut = |(term, ray, count)| CutRay { term: along(term, ray), count: count as u64, ray };
        let direct = Self { cuts: terms.iter().cloned().map(cut).collect(), ..Self::default() };
        let is_short = direct.count() <= FEW_TERMS || direct.digits() <= SPREADSHEET_DIGITS as f64;
        if is_short && terms.iter().any(|(term, ..)| term.degree() > 0) {
            return Ok(direct);
        }
        let mut series = Self::default();
        terms.into_iter().for_each(|(term, ray, count)| series.add_finite(term, ray, count));
        match series.check_poles() {
            Ok(()) => Ok(Self { cuts: direct.cuts, ..series }),
            Err(_) if direct.nanos(1) <= LONG_NANOS => Ok(direct),
            Err(error) => {
                Err(Error::Limit(format!("the terms are too many to add directly, and {error}")))
            }
        }
    }

    /// Whether this is a finite sum that has no series.
    pub fn is_only_direct(&self) -> bool {
        !self.cuts.is_empty() && self.polynomials.is_empty()
    }

    /// The number of terms of a finite sum.
    pub fn count(&self) -> u64 {
        self.cuts.iter().map(|cut| cut.count).sum()
    }

    /// About the digits of the product of their denominators.
    pub fn digits(&self) -> f64 {
        self.cuts.iter().map(CutRay::digits).sum()
    }

    /// The work of adding them directly, to that many digits.
    pub fn nanos(&self, digits: u64) -> f64 {
        self.cuts.iter().map(|cut| cut.nanos(bits_for(digits))).sum()
    }

    /// Adds those values on one ray, as a polynomial part and differences of series.
    fn add_finite(&mut self, term: RationalFunction, ray: Ray, count: i64) {
        let below = expanded(&term.factors);
        let (multiplier, quotient, rest) = term.numerator.pseudo_divided(&below);
        let divisor = multiplier * term.divisor;
        self.polynomials.push(PolynomialPart {
            numerator: quotient.shifted(&ray.start.into()).stretched(&ray.step.into()),
            divisor: divisor.clone(),
            count: count as u64,
            ray,
        });
        // A pole past the end lies behind a sum that runs the other way.
        let (ahead, others) = whole_poles_ahead(term.factors, ray);
        let proper = RationalFunction::new(rest, divisor, [ahead.clone(), others.clone()].concat());
        let backward = ray.advanced(count - 1).reversed();
        for (factors, ray) in [(others, ray), (ahead, backward)] {
            if !factors.is_empty() && !proper.is_zero() {
                let piece = proper.restricted(factors);
                self.add_series(piece.clone().negated(), ray.advanced(count));
                self.add_series(piece, ray);
            }
        }
    }

    /// Whether the terms that fall like 1/n cancel, among the rays that lead up or down.
    pub fn converges(&self, upward: bool) -> bool {
        let own = self.functions.iter().zip(&self.rays).filter(|(_, ray)| (ray.step > 0) == upward);
        own.map(|(function, _)| function.residue_sum()).sum::<Rational>() == 0
    }

    /// All that the index `n` contributes to each way of summing, as a numerator and a denominator.
    pub fn terms_at(&self, n: i64) -> impl Iterator<Item = (Residue, Residue)> {
        let functions = self.functions.iter().zip(&self.rays);
        let values = functions.filter_map(|(f, ray)| Some(f.at(&ray.position(n)?.into())));
        let polynomials = self.polynomials.iter().filter_map(|p| {
            let m = p.ray.position(n).filter(|m| *m < p.count)?;
            Some((p.numerator.at(&m.into()), p.divisor.clone()))
        });
        let own = self.cuts.iter().filter_map(|cut| {
            Some(cut.term.at(&cut.ray.position(n).filter(|m| *m < cut.count)?.into()))
        });
        let series = (!self.is_only_direct()).then(|| total(values.chain(polynomials)));
        series.into_iter().chain((!self.cuts.is_empty()).then(|| total(own)))
    }

    pub fn check_poles(&self) -> Result<()> {
        self.functions.iter().try_for_each(check_poles)
    }

    /// About how many words its integers take.
    pub fn words(&self) -> usize {
        let functions = || self.functions.iter().chain(self.cuts.iter().map(|cut| &cut.term));
        let polynomials = functions()
            .flat_map(|part| part.factors.iter().map(|(f, _)| f).chain([&part.numerator]));
        let divisors = functions().map(|part| &part.divisor);
        let integers = polynomials.flat_map(|f| &f.0).chain(divisors).chain(&self.cancelled);
        integers.map(|n| n.as_limbs().len().max(1)).sum()
    }

    /// An estimate of the peak bytes for the sum.
    pub fn memory(&self, digits: u64) -> f64 {
        // For each bit of precision and each unit of the degree, twice what was measured.
        const BYTES: f64 = 16.0;
        let (bits, degree) =
            (bits_for(digits), self.functions.iter().map(RationalFunction::degree).sum::<usize>());
        let mut factors = self.functions.iter().flat_map(|part| &part.factors);
        let is_far = digits <= MAX_ASYMPTOTIC_DIGITS && !factors.all(|(f, e)| is_near(f, *e, bits));
        let numbers = bernoulli_weights::memory(bits as usize / 14, 3.0 * bits as f64, bits);
        BYTES * bits as f64 * (degree + 1) as f64 + if is_far { 2.0 * numbers } else { 0.0 }
    }
}

/// The `term` as a function of the position m on the ray.
fn along(term: RationalFunction, ray: Ray) -> RationalFunction {
    let shifted = term.shifted(&ray.start.into());
    if ray.step == 1 { shifted } else { shifted.stretched(&ray.step.into()) }
}

fn total(fractions: impl Iterator<Item = (Integer, Integer)>) -> (Residue, Residue) {
    fractions.fold((Residue::default(), Residue::ONE), |(p, q), (a, b)| {
        let (a, b) = (Residue::whole(&a), Residue::whole(&b));
        (p * b + a * q, q * b)
    })
}

/// The factors whose roots are indices on the ray, and the rest.
fn whole_poles_ahead(factors: Factors, ray: Ray) -> (Factors, Factors) {
    let is_ahead = |root: &Rational| {
        let m = Rational::from(root - ray.start) / ray.step;
        m.is_integer() && m >= 0
    };
    let (mut ahead, mut others) = (Factors::new(), Factors::new());
    for (mut f, e) in factors {
        for root in rational_roots(&f).into_iter().filter(is_ahead) {
            f = cofactor(&f, &factor(&root));
            ahead.push((factor(&root), e));
        }
        others.extend((f.degree() > 0).then_some((f, e)));
    }
    (ahead, others)
}

fn check_poles(part: &RationalFunction) -> Result<()> {
    for (f, _) in &part.factors {
        // The one pole of such a factor is below 2⁶⁰, which is within the limit.
        if f.degree() == 1 && f.0[0].significant_bits() <= 60 {
            continue;
        }
        // A pole past 2⁸⁰ is far past the limit, and its disc would take long to find.
        let found = (least_bits(f) < 80.0).then(|| disc([f].into_iter()));
        let Some((centre, radius)) = found.filter(|(c, r)| c.clone().abs() + r <= MAX_DISTANCE)
        else {
            return Err(Error::Limit(
                "a pole is past the limit of 1.5·10^18 from an end of the range".into(),
            ));
        };
        if radius > MAX_SPREAD && centre + radius.clone() * 5u32 / 4u32 > MAX_SPREAD {
            return Err(Error::Limit(format!(
                "the poles of one factor spread over about {:.0e}, past the limit of 10^7; if they \
                 are rational, write the denominator as a product",
                radius.to_f64()
            )));
        }
    }
    Ok(())
}
