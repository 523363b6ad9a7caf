//! Σ₀ = 1 + Σ₁ and Σ₀ + Σ₁ = 1 + 2Σ₁, by the routes of Σ₁.

use rug::Rational;

use super::quantity::Estimate;
use super::quantity::Quantity;
use crate::algebra::exact::form::ExactForm;
use crate::arith::enclosure::Enclosure;
use crate::error::Result;

/// 1 + `factor`·`inner`.
pub struct OnePlus<Q> {
    factor: u32,
    inner: Q,
    form: Option<ExactForm>,
}

impl<Q: Quantity> OnePlus<Q> {
    pub fn new(factor: u32, inner: Q) -> Self {
        let form = inner.form().map(|form| {
            ExactForm::new(
                form.rational().clone() * factor + 1u32,
                form.pi_squared().clone() * factor,
            )
        });
        Self { factor, inner, form }
    }

    fn map(&self, ball: Enclosure) -> Enclosure {
        ball.times(&self.factor.into()).add(&Enclosure::exact(1))
    }
}

impl<Q: Quantity> Quantity for OnePlus<Q> {
    fn smallness(&self) -> i64 {
        0
    }

    fn series(&self, scale: i64) -> Result<Estimate> {
        let estimate = self.inner.series(scale)?;
        Ok(Estimate { enclosure: self.map(estimate.enclosure), ..estimate })
    }

    fn series_fraction(&self) -> Option<Rational> {
        Some(self.inner.series_fraction()? * self.factor + 1u32)
    }

    fn form(&self) -> Option<&ExactForm> {
        self.form.as_ref()
    }

    fn closed(&self, scale: i64) -> Result<Enclosure> {
        Ok(self.map(self.inner.closed(scale)?))
    }
}
