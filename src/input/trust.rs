//! The interval that a written value stands for.

use rug::Rational;

use super::number::GivenValue;
use crate::algebra::exact::form::ExactForm;
use crate::error::{Error, Result, quoted};

/// How far a value may be from the truth.
pub struct Trust {
    /// The same radius for every value.
    pub tolerance: Option<Rational>,
    /// The digits of a decimal that count.
    pub digits: u64,
}

pub fn tolerance(text: &str) -> Result<Rational> {
    let value = match GivenValue::parse(text)? {
        GivenValue::Decimal(written) => Some(written.value()),
        GivenValue::Fraction(value) => Some(value),
        _ => None,
    };
    value
        .filter(|value| *value >= 0)
        .ok_or_else(|| Error::Input(format!("{} is not a distance", quoted(text))))
}

impl Trust {
    pub fn interval(&self, text: &str) -> Result<(Rational, Rational)> {
        let (middle, radius) = match GivenValue::parse_value(text)? {
            GivenValue::Decimal(written) => {
                (written.value(), written.unit(written.digits().min(self.digits)))
            }
            GivenValue::Fraction(value) => (value, Rational::new()),
            GivenValue::Ball { middle, radius } => (middle.value(), radius),
            GivenValue::Exact(form) => around(&form),
            GivenValue::NotFinite => {
                return Err(Error::Input(format!("{} is not finite", quoted(text))));
            }
        };
        let radius = self.tolerance.as_ref().unwrap_or(&radius);
        Ok((middle.clone() - radius, middle + radius))
    }
}

/// A ball around a + bπ², so narrow that no other form of about its length lies inside.
fn around(form: &ExactForm) -> (Rational, Rational) {
    let bits: i64 = form.integers().iter().map(|n| i64::from(n.significant_bits())).sum();
    let enclosure = form.enclose(256 + 2 * bits);
    let radius = (enclosure.upper() - enclosure.lower()) / 2u32;
    (enclosure.lower() + &radius, radius)
}
