//! The zeros that drop out, in words.

use rug::Rational;

use super::zeros::{CommonZero, CommonZeros};
use crate::arith::decimal::{Decimal, Rounding};
use crate::arith::disc::Disc;

/// A sentence names this many zeros, which fill about three lines.
const NAMED: usize = 6;

impl CommonZeros {
    /// A sentence that names the zeros that are not in the open bidisk, if there are any.
    pub fn dropped(&self) -> Option<String> {
        let dropped: Vec<_> = self.zeros.iter().filter(|zero| zero.size.is_ge()).collect();
        let name = |zero: &&CommonZero| {
            let [z, w] = [0, 1].map(|i| spelled(&self.roots[i][zero.at[i]].at_scale(256)));
            let times = if zero.multiplicity > 1 {
                format!(" with multiplicity {}", zero.multiplicity)
            } else {
                String::new()
            };
            format!(
                "({z}, {w}){times} {}",
                if zero.size.is_eq() { "on the boundary" } else { "outside" }
            )
        };
        let mut names: Vec<String> = dropped.iter().take(NAMED).map(name).collect();
        names
            .extend((dropped.len() > NAMED).then(|| format!("and {} more", dropped.len() - NAMED)));
        let noun = if dropped.len() == 1 { "zero" } else { "zeros" };
        (!dropped.is_empty()).then(|| format!("dropped: the {noun} {}", names.join(", ")))
    }
}

/// To six digits in each part, or seven on a tie, without the zeros at their ends.
fn spelled(x: &Disc) -> String {
    let part = |part: Disc| {
        let ball = part.to_real().filter(|_| !part.may_vanish())?;
        let rounded = [6, 7]
            .into_iter()
            .find_map(|digits| Decimal::round_all(&ball, digits, Rounding::Nearest));
        Some(rounded?.to_rational()).map(|x: Rational| {
            let digits =
                (1..7).find(|&n| Decimal::round(&x, n, Rounding::Nearest).to_rational() == x);
            match x.is_integer() && *x.as_abs() < 10_000_000 {
                true => x.to_string(),
                false => Decimal::round(&x, digits.unwrap_or(7), Rounding::Nearest).to_string(),
            }
        })
    };
    match (part(x.re()), part(x.im())) {
        (re, None) => re.unwrap_or_else(|| "0".into()),
        (None, Some(im)) => format!("{im}i"),
        (Some(re), Some(im)) => format!("{re}{}{im}i", if im.starts_with('-') { "" } else { "+" }),
    }
}
