//! What one row of someone's table says.

use rug::Integer;

use crate::arith::decimal::{Decimal, Rounding};
use crate::error::{Error, Result};
use crate::evaluate::route::validate_parameter;
use crate::input::number::{self, Number};
use crate::input::{Role, Row};
use crate::polynomial::exponents::Exponents;

pub struct Claim {
    pub line: u64,
    pub j: Option<u64>,
    /// (0,0) stands for Σ₀.
    pub cell: (u64, u64),
    pub value: Option<Number>,
    pub exact: [Option<Integer>; 4],
    /// The length of the row's text.
    pub bytes: usize,
}

impl Claim {
    /// Reads a row of F, or of Σⱼ if the exponents are given.
    pub fn read(row: &Row, exponents: Option<Exponents>) -> Result<Self> {
        let parameter = |role: Role| {
            row.parsed(role, |text| {
                number::index(text).and_then(|n| validate_parameter("it", n).map(|()| n))
            })
        };
        let (j, cell) = match exponents {
            Some(exponents) => row.index(Role::J).map(|j| (Some(j), exponents.cell(j)))?,
            // The first row of a table from `fprec sigma` has no cell.
            None if row.text(Role::J) == Some("0") && row.text(Role::Mu).is_none() => {
                (None, (0, 0))
            }
            None => (None, (parameter(Role::Mu)?, parameter(Role::Nu)?)),
        };
        let mut exact = [const { None }; 4];
        for (i, slot) in
            exact.iter_mut().enumerate().filter(|(i, _)| row.text(Role::Exact(*i)).is_some())
        {
            *slot = Some(row.parsed(Role::Exact(i), number::integer)?);
        }
        let role = row.value_role();
        let only_exact = row.text(role).is_none() && exact.iter().any(Option::is_some);
        let value = (!only_exact).then(|| row.parsed(role, Number::parse_value)).transpose()?;
        Ok(Self { line: row.line, j, cell, value, exact, bytes: row.bytes() })
    }

    /// Says which row an error of the computation belongs to.
    pub fn place(&self, error: Error) -> Error {
        error.within(format_args!("line {}", self.line))
    }

    /// The value in our own spelling, so that no text of the file reaches the output.
    pub fn given(&self) -> String {
        match &self.value {
            Some(Number::Decimal(written) | Number::Ball { middle: written, .. }) => {
                written.to_string()
            }
            Some(Number::Fraction(fraction)) => fraction.to_string(),
            Some(Number::Exact(form)) => Decimal::round(&form.enclose(256).lower(), 20, Rounding::Nearest).to_string(),
            Some(Number::NotFinite) => "nan".into(),
            None => String::new(),
        }
    }
}
