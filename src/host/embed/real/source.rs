//! The values that arithmetic starts from, and how each is computed again.

use super::Operation;
use super::form::Form;
use crate::algebra::exact::expression::Expression;
use crate::error::Result;
use crate::host::embed::jobs;
use crate::{Evaluation, Options, Polynomial, Rationality, Series};

#[derive(Debug)]
pub enum Source {
    Cell(u64, u64),
    Series(Box<Series>),
    Sigma(Box<Polynomial>, u64),
}

impl Source {
    pub fn evaluate(&self, options: Options) -> Result<Evaluation> {
        match self {
            &Self::Cell(mu, nu) => jobs::cell(options, mu, nu),
            Self::Series(series) => jobs::sum(series, options),
            Self::Sigma(p, j) => jobs::sigma(p, *j, options),
        }
    }

    /// Sources of one name have one value. The name is compared, and never read.
    fn name(&self) -> String {
        match self {
            Self::Cell(mu, nu) => format!("F({},{})", mu.min(nu), mu.max(nu)),
            Self::Series(series) => format!("{series:?}"),
            Self::Sigma(p, j) => format!("{p} from j = {}", p.exponents.block(*j).start()),
        }
    }

    /// The exact value that `found` has, or else an unknown that stands for this source.
    pub fn form(&self, found: &Evaluation) -> Form {
        let expression =
            found.spelled.clone().or_else(|| found.exact.clone().map(Expression::from));
        let rationality = found.rationality.unwrap_or(Rationality::Unknown);
        (expression.map(Form::of))
            .or_else(|| found.short_fraction.clone().map(Form::fraction))
            .unwrap_or_else(|| match self {
                // Σ₀ = 1 + Σ₁.
                Self::Sigma(p, 0) => Form::unknown(&Self::Sigma(p.clone(), 1).name(), rationality)
                    .apply(Operation::Add, &Form::fraction(1.into())),
                _ => Form::unknown(&self.name(), rationality),
            })
    }
}
