//! What one row of someone's table says.

use rug::{Integer, Rational};

use crate::algebra::exact::form::ExactForm;
use crate::arith::decimal::{Decimal, Rounding};
use crate::error::{Error, Result};
use crate::input::number::{self, GivenValue};
use crate::input::{Role, Row};
use crate::limits::validate_parameter;
use crate::proof::evaluation::Evaluation;
use crate::submodules::generators::exponents::Exponents;

pub struct Claim {
    pub line: u64,
    pub j: Option<u64>,
    /// (0,0) stands for Σ₀.
    pub cell: (u64, u64),
    pub value: Option<GivenValue>,
    pub exact: [Option<Integer>; 4],
    /// The `exact` column, where another column has the value.
    pub form: Option<ExactForm>,
    /// That column's text, where a polynomial's value may have other constants than π².
    pub other_form: Option<String>,
    /// Whether the value has just the length at which a spreadsheet cuts a cell.
    pub is_cut: bool,
    /// For a row that has j but is read as F: whether it has bounds too, as `sigma --poly` writes.
    pub from_sequence: Option<bool>,
    /// The length of the row's text.
    pub bytes: usize,
}

/// For a table that has j, and whose values are not seen to be those of F.
pub fn not_of_f(line: u64) -> Error {
    Error::Input(format!(
        "line {line} is no value of F: this sequence is either wrong or that of another polynomial; \
         name its polynomial with --poly, or with --k and --l"
    ))
}

impl Claim {
    /// Reads a row of F, or of Σⱼ if the exponents are given.
    pub fn read(row: &Row, exponents: Option<Exponents>) -> Result<Self> {
        Self::read_with(row, exponents, false)
    }

    fn read_with(row: &Row, exponents: Option<Exponents>, any_constants: bool) -> Result<Self> {
        let parameter = |role: Role| {
            row.parsed(role, |text| {
                number::index(text).and_then(|n| validate_parameter("it", n).map(|()| n))
            })
        };
        let (j, cell) = match exponents {
            Some(exponents) => row.index(Role::J).map(|j| (Some(j), exponents.cell(j)))?,
            // The first row of a table from `fprec sigma` has no cell.
            None if row.peek(Role::J) == Some("0") && row.peek(Role::Mu).is_none() => {
                (None, (0, 0))
            }
            None if row.peek(Role::J).is_some() && row.peek(Role::Mu).is_none() => {
                return Err(not_of_f(row.line));
            }
            None => (None, (parameter(Role::Mu)?, parameter(Role::Nu)?)),
        };
        let mut exact = [const { None }; 4];
        for (i, slot) in
            exact.iter_mut().enumerate().filter(|(i, _)| row.peek(Role::Exact(*i)).is_some())
        {
            *slot = Some(row.parsed(Role::Exact(i), number::integer)?);
        }
        let role = row.value_role();
        let only_exact = row.peek(role).is_none() && exact.iter().any(Option::is_some);
        let value = (!only_exact).then(|| row.parsed(role, GivenValue::parse_value)).transpose()?;
        // A column of that name may also hold a decimal, or a word such as TRUE.
        let has_digits = |text: &str| text.contains(|c: char| c.is_ascii_digit());
        let beside = role != Role::Form && row.peek(Role::Form).is_some_and(has_digits);
        let text = row.peek(Role::Form).filter(|_| beside);
        let (given, other_form) = match text.map(GivenValue::parse) {
            Some(Err(_)) if any_constants => (None, row.take(Role::Form).map(String::from)),
            Some(Err(_)) => (Some(row.parsed(Role::Form, GivenValue::parse)?), None),
            parsed => (parsed.transpose()?, None),
        };
        let form = match given {
            Some(GivenValue::Exact(form)) => Some(form),
            Some(GivenValue::Fraction(fraction)) => Some(ExactForm::new(fraction, Rational::new())),
            Some(GivenValue::Decimal(written)) if written.place == 0 => {
                Some(ExactForm::new(written.value(), Rational::new()))
            }
            _ => None,
        };
        if form.is_some() {
            row.take(Role::Form);
        }
        let is_cut = row.peek(role).is_some_and(|text| text.len() == 32_767);
        let from_sequence =
            row.peek(Role::J).filter(|_| j.is_none()).map(|_| row.peek(Role::Lower).is_some());
        Ok(Self {
            line: row.line,
            j,
            cell,
            value,
            exact,
            form,
            other_form,
            is_cut,
            from_sequence,
            bytes: row.bytes(),
        })
    }

    /// Reads a row of Σⱼ of a polynomial. Where no digit is known, its two bounds are the claim.
    pub fn read_enclosed(row: &Row, exponents: Exponents) -> Result<Self> {
        let mut claim = Self::read_with(row, Some(exponents), true)?;
        let upper = row
            .peek(Role::Upper)
            .filter(|_| row.value_role() == Role::Lower)
            .map(GivenValue::parse);
        if let (Some(GivenValue::Decimal(low)), Some(Ok(GivenValue::Decimal(high)))) =
            (&claim.value, upper)
        {
            row.take(Role::Upper);
            claim.value =
                GivenValue::between(low, &high).or_else(|| GivenValue::between(&high, low));
        }
        Ok(claim)
    }

    /// The claimed value, or its middle, at least as precisely as `truth` is known.
    pub fn middle(&self, truth: &Evaluation) -> Option<Rational> {
        match self.value.as_ref()? {
            GivenValue::Decimal(written) | GivenValue::Ball { middle: written, .. } => {
                Some(written.value())
            }
            GivenValue::Fraction(fraction) => Some(fraction.clone()),
            GivenValue::Exact(form) => Some(form.enclose(truth.enclosure.scale() + 64).lower()),
            GivenValue::NotFinite => None,
        }
    }

    /// Says which row an error of the computation belongs to.
    pub fn place(&self, error: Error) -> Error {
        error.within(format_args!("line {}", self.line))
    }

    /// The value in our own spelling, so that no text of the file reaches the output.
    pub fn given(&self) -> String {
        match &self.value {
            Some(GivenValue::Decimal(written) | GivenValue::Ball { middle: written, .. }) => {
                written.to_string()
            }
            Some(GivenValue::Fraction(fraction)) => fraction.to_string(),
            Some(GivenValue::Exact(form)) => {
                Decimal::round(&form.enclose(256).lower(), 20, Rounding::Nearest).to_string()
            }
            Some(GivenValue::NotFinite) => "nan".into(),
            None => String::new(),
        }
    }
}
