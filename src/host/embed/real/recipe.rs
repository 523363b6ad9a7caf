//! The values that arithmetic starts from, and how each is computed again.

use rug::Integer;

use super::Operation;
use super::quotient::ExactQuotient;
use crate::error::{Refusal, Result};
use crate::host::embed::jobs;
use crate::{Evaluation, Options, Rationality, Series, Submodule};

/// As [`Series::cancelled_poles`], with a refusal for the front end to spell. A series that passes
/// has no error left that names an argument.
pub fn cancelled_poles(series: &Series) -> Result<Vec<Integer>, Refusal> {
    Ok(series.parts()?.cancelled)
}

#[derive(Debug)]
pub enum Recipe {
    Cell(u64, u64),
    Series(Box<Series>),
    Sigma(Box<Submodule>, u64),
    Eigenvalue(Box<Submodule>, u64),
}

impl Recipe {
    pub fn evaluate(&self, options: Options) -> Result<Evaluation> {
        match self {
            &Self::Cell(mu, nu) => jobs::cell(options, mu, nu),
            Self::Series(series) => jobs::sum(series, options),
            Self::Sigma(p, j) => jobs::sigma(p, *j, options),
            Self::Eigenvalue(p, n) => jobs::eigenvalue(p, *n, options),
        }
    }

    /// Sources of one name have one value. The name is compared, and never read.
    fn name(&self) -> String {
        match self {
            Self::Cell(mu, nu) => format!("F({},{})", mu.min(nu), mu.max(nu)),
            Self::Series(series) => format!("{series:?}"),
            Self::Sigma(p, j) => match p.polynomial() {
                Some(p) => format!("{p} from j = {}", p.exponents.block(*j).start()),
                None => format!("{p} at j = {j}"),
            },
            Self::Eigenvalue(p, n) => format!("eigenvalue {n} of {p}"),
        }
    }

    /// The exact value that `found` has, or else an unknown that stands for this source.
    pub fn form(&self, found: &Evaluation) -> ExactQuotient {
        let rationality = found.rationality.unwrap_or(Rationality::Unknown);
        (found.exact_value().as_ref().and_then(ExactQuotient::of))
            .or_else(|| found.short_fraction.clone().map(ExactQuotient::fraction))
            .unwrap_or_else(|| match self {
                // Σ₀ = 1 + Σ₁.
                Self::Sigma(p, 0) => {
                    ExactQuotient::unknown(&Self::Sigma(p.clone(), 1).name(), rationality)
                        .apply(Operation::Add, &ExactQuotient::fraction(1.into()))
                }
                _ => ExactQuotient::unknown(&self.name(), rationality),
            })
    }
}
