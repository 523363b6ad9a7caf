//! Expanding into polynomials in z and w. Each product is charged before it is made.

use rug::{Integer, Rational};

use super::expand::{Account, Charge, Ring, SizeLimits};
use crate::algebra::sparse::{Coefficient, Sparse};
use crate::error::Result;

/// The largest degree of a generator, as a polynomial in zᵏ and wˡ.
pub const MAX_DEGREE: u128 = 64;

/// The largest exponent of z or w: room for the highest power of a bracket with z^(10^18).
const MAX_EXPONENT: f64 = 1e20;

/// For each word of a product of two terms. Complex fractions in a map are slow.
const WORD_NANOS: f64 = 500.0;

/// The names 0, 1 and 2 are z, w and i.
pub struct Polynomials {
    /// The limit on a coefficient, with all its numerators and denominators together.
    pub digits: usize,
}

fn largest_exponent(polynomial: &Sparse) -> f64 {
    polynomial.0.keys().flatten().copied().max().unwrap_or(0) as f64
}

/// For that many `pairs` of terms. A pair costs four words more than its length, to allocate it.
fn charge(pairs: usize, bits: f64, degree: f64) -> Charge {
    Charge { degree, bits, nanos: WORD_NANOS * pairs as f64 * (4.0 + (bits / 64.0).floor()) }
}

fn product(a: &Sparse, b: &Sparse, account: &mut Account<'_>) -> Result<Sparse> {
    let degree = largest_exponent(a) + largest_exponent(b);
    account.admit(charge(a.0.len() * b.0.len(), a.bits() + b.bits(), degree)).map(|()| a.times(b))
}

impl Ring for Polynomials {
    type Element = Sparse;

    fn limits(&self) -> SizeLimits {
        let digits = self.digits as f64;
        SizeLimits { degree: MAX_EXPONENT, digits, degree_times_digits: f64::INFINITY }
    }

    fn number(&self, value: Rational) -> Sparse {
        Sparse::term([0, 0], Coefficient::real(value))
    }

    fn name(&self, place: usize) -> Sparse {
        match place {
            2 => Sparse::term([0, 0], Coefficient { re: 0.into(), im: 1.into() }),
            _ => Sparse::monomial([[1, 0], [0, 1]][place]),
        }
    }

    fn is_zero(&self, x: &Sparse) -> bool {
        x.0.is_empty()
    }

    fn negate(&self, x: Sparse) -> Sparse {
        x.negated()
    }

    fn add(&mut self, [mut sum, term]: [Sparse; 2], account: &mut Account<'_>) -> Result<Sparse> {
        // The terms of `sum` are only measured, which is about eight times as quick as adding.
        account.admit(charge(sum.0.len() / 8 + term.0.len(), sum.bits().max(term.bits()), 0.0))?;
        term.0.into_iter().for_each(|(monomial, c)| sum.add_term(monomial, c));
        Ok(sum)
    }

    fn multiply(&mut self, [a, b]: [Sparse; 2], account: &mut Account<'_>) -> Result<Sparse> {
        product(&a, &b, account)
    }

    /// Long division by the highest terms, which must leave nothing.
    fn divide(
        &mut self,
        [mut rest, divisor]: [Sparse; 2],
        account: &mut Account<'_>,
    ) -> Result<Sparse> {
        let (&[z, w], lead) = divisor.0.last_key_value().expect("the divisor is not zero");
        let mut quotient = Sparse::default();
        while let Some((&[top_z, top_w], top)) = rest.0.last_key_value() {
            let Some(monomial) = top_z.checked_sub(z).zip(top_w.checked_sub(w)) else {
                let cause = "this divides by z or w and leaves a remainder, so it is no polynomial";
                return Err(account.invalid(cause));
            };
            let coefficient = top.over(lead);
            let taken =
                product(&Sparse::term(monomial.into(), coefficient.clone()), &divisor, account)?;
            taken.0.into_iter().for_each(|(monomial, c)| rest.add_term(monomial, -c));
            quotient.add_term(monomial.into(), coefficient);
        }
        Ok(quotient)
    }

    fn exponent(&mut self, [_, exponent]: [&Sparse; 2]) -> Result<Integer, String> {
        let is_whole =
            exponent.0.iter().all(|(m, c)| *m == [0, 0] && c.im == 0 && c.re.is_integer());
        let count = is_whole.then(|| exponent.parts().map(Rational::numer).sum());
        count.ok_or_else(|| "an exponent must be a whole number".into())
    }

    fn raise(
        &mut self,
        base: Sparse,
        count: &Integer,
        account: &mut Account<'_>,
    ) -> Result<Sparse> {
        let times = count.to_f64().min(f64::MAX);
        let degree = largest_exponent(&base) * times;
        if base.0.len() > 1 {
            if times * (base.0.len() - 1) as f64 > MAX_DEGREE as f64 {
                return Err(account.too_large("this power has a degree", MAX_DEGREE));
            }
            account.admit(charge(0, base.bits() * times, degree))?;
            return (0..times as u32)
                .try_fold(Sparse::monomial([0, 0]), |p, _| product(&p, &base, account));
        }
        // The length of ±1 and ±i is 2, and their powers repeat after four.
        let growth = base.bits() - 2.0;
        account.admit(charge(1, growth * times, degree))?;
        let times = if growth == 0.0 { count.mod_u(4) } else { count.to_u32_wrapping() };
        let power = |(m, c): ([u128; 2], Coefficient)| {
            (m.map(|e| e * count.to_u128_wrapping()), c.pow(times))
        };
        Ok(base.0.into_iter().map(power).collect())
    }
}
