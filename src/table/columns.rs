//! The columns of a table, and their text.

use std::str::FromStr;

use super::fields::Fields;
use super::format::{EXACT_NAMES, Heading, Kind};
use crate::arith::decimal::{Decimal, Rounding};
use crate::arith::digits::{self, push_word};
use crate::arith::enclosure::Enclosure;
use crate::error::{Error, Result, quoted};
use crate::proof::evaluation::Evaluation;
use crate::proof::options::Options;
use crate::sums::f::evaluator::Evaluator;
use crate::sums::poles::{self, Case};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Column {
    J,
    JLast,
    Step,
    Mu,
    Nu,
    Value,
    Status,
    Case,
    AgreedDigits,
    Terms,
    Rationality,
    Reconstruction,
    /// One of the four integers of a + bπ².
    Exact(usize),
    /// The exact value as one expression. It is chosen by name only, so that `all` stays as it was.
    Expression,
    Series,
    ClosedForm,
    Difference,
    Lower,
    Upper,
    Cancellation,
    DenominatorBound,
}

use Column as C;

/// Every column of the table of F. The first [`DEFAULT_COUNT`] are the default.
const OF_F: [Column; 20] = [
    C::Mu,
    C::Nu,
    C::Value,
    C::Status,
    C::Case,
    C::AgreedDigits,
    C::Terms,
    C::Rationality,
    C::Reconstruction,
    C::Exact(0),
    C::Exact(1),
    C::Exact(2),
    C::Exact(3),
    C::Series,
    C::ClosedForm,
    C::Difference,
    C::Lower,
    C::Upper,
    C::Cancellation,
    C::DenominatorBound,
];

const DEFAULT_COUNT: usize = 13;

impl Column {
    pub fn heading(self) -> Heading {
        let (name, kind) = match self {
            C::J => ("j", Kind::Count),
            C::JLast => ("j_last", Kind::Count),
            C::Step => ("step", Kind::Word),
            C::Mu => ("mu", Kind::Count),
            C::Nu => ("nu", Kind::Count),
            C::Value => ("value", Kind::Real),
            C::Status => ("status", Kind::Word),
            C::Case => ("case", Kind::Word),
            C::AgreedDigits => ("agreed_digits", Kind::Count),
            C::Terms => ("terms", Kind::Count),
            C::Rationality => ("rationality", Kind::Word),
            C::Reconstruction => ("reconstruction", Kind::Word),
            C::Exact(i) => (EXACT_NAMES[i], Kind::Integer),
            C::Expression => ("exact", Kind::Expression),
            C::Series => ("series", Kind::Real),
            C::ClosedForm => ("closed_form", Kind::Real),
            C::Difference => ("difference", Kind::Real),
            C::Lower => ("lower", Kind::Real),
            C::Upper => ("upper", Kind::Real),
            C::Cancellation => ("cancellation", Kind::Count),
            C::DenominatorBound => ("denominator_bound", Kind::Real),
        };
        Heading { name, kind }
    }

    /// Whether the column holds a number with all the digits asked for.
    pub fn is_long(self) -> bool {
        matches!(self, C::Value | C::Series | C::ClosedForm | C::Lower | C::Upper)
    }

    /// Whether the column needs the exact form.
    pub fn is_exact(self) -> bool {
        matches!(self, C::Exact(_) | C::Expression)
    }

    /// Appends the text, if there is any. The columns of a sequence alone are left to it.
    pub fn write(
        self,
        cell: (u64, u64),
        of: &Evaluation,
        options: &Options,
        out: &mut Vec<u8>,
    ) -> Option<()> {
        // After a mismatch a route's column shows what that route alone would have claimed.
        let own = |ball: &Enclosure| {
            of.value.clone().or_else(|| Decimal::round_all(ball, options.digits, options.rounding))
        };
        let mut word = |word: &str| out.extend_from_slice(word.as_bytes());
        match self {
            C::J | C::JLast | C::Step => {}
            C::Mu => push_word(cell.0, out),
            C::Nu => push_word(cell.1, out),
            C::Value => of.value.as_ref()?.push_to(out),
            C::Status => word(of.status.name()),
            C::Case => word(match Case::of(cell.0, cell.1) {
                Case::Diagonal => "diagonal",
                Case::Adjacent => "adjacent",
                Case::Separated => "separated",
            }),
            C::AgreedDigits => push_word(of.agreed_digits?, out),
            C::Terms => push_word(of.terms?, out),
            C::Rationality => word(of.rationality?.name()),
            C::Reconstruction => word(of.reconstruction?.name()),
            C::Exact(i) => digits::push(of.exact.as_ref()?.integers()[i], out),
            C::Expression => word(&of.expression()?),
            C::Series => own(of.series.as_ref()?)?.push_to(out),
            C::ClosedForm => own(of.closed_form.as_ref()?)?.push_to(out),
            C::Difference => {
                let gap = of.series.clone()?.sub(of.closed_form.as_ref()?);
                Decimal::round(&gap.upper().max(-gap.lower()), 2, Rounding::Up).push_to(out);
            }
            C::Lower => of.bound(options.digits, Rounding::Down).push_to(out),
            C::Upper => of.bound(options.digits, Rounding::Up).push_to(out),
            C::Cancellation => {
                push_word(poles::cancellation(cell.0, cell.1, of.closed_form.as_ref()?), out);
            }
            C::DenominatorBound => {
                let bound = of.denominator_bound.as_ref()?;
                Decimal::round(&bound.into(), 3, Rounding::Down).push_to(out);
            }
        }
        Some(())
    }
}

/// A choice of columns for a [`Table`](crate::Table): a comma list of their names, or `all`.
///
/// The default is that of the command line. `docs/table.md` describes each column.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Columns(pub(crate) Vec<Column>);

impl Columns {
    /// Picks the names in `text` from the `offered` columns.
    pub(crate) fn choose(text: &str, offered: &[Column]) -> Result<Self> {
        let by_name = &[C::Expression][..usize::from(!offered.contains(&C::Expression))];
        let (all, offered) = (offered, [offered, by_name].concat());
        let mut chosen = Vec::new();
        for name in text.split(',').map(str::trim) {
            if chosen.is_empty() && name.eq_ignore_ascii_case("all") {
                chosen.extend(all);
                continue;
            }
            let Some(&column) =
                offered.iter().find(|c| c.heading().name.eq_ignore_ascii_case(name))
            else {
                let names = Self(offered).names().join(", ");
                return Err(Error::Input(format!(
                    "no column is called {}; choose from {names}",
                    quoted(name)
                )));
            };
            if chosen.contains(&column) {
                return Err(Error::Input(format!("the column {} is listed twice", quoted(name))));
            }
            chosen.push(column);
        }
        Ok(Self(chosen))
    }

    pub(crate) fn headings(&self) -> Vec<Heading> {
        self.0.iter().map(|column| column.heading()).collect()
    }

    pub(crate) fn names(&self) -> Vec<&'static str> {
        self.0.iter().map(|column| column.heading().name).collect()
    }

    /// The evaluator, less the work that these columns would not show.
    pub(crate) fn needing(&self, evaluator: &Evaluator) -> Evaluator {
        let exact = self.0.iter().any(|column| column.is_exact());
        if exact { evaluator.clone() } else { evaluator.without_exact() }
    }

    /// About how much memory a finished row takes.
    pub(crate) fn row_bytes(&self, evaluator: &Evaluator, (mu, nu): (u64, u64)) -> usize {
        let exact = 2.3 * evaluator.exact_length(mu, nu);
        self.long_count() * evaluator.options().digits as usize + exact as usize + 100
    }

    /// A lower bound on the length of a row in a file.
    pub(crate) fn least_bytes(&self, options: &Options) -> f64 {
        let always_filled = self.0.iter().filter(|c| matches!(c, C::Value | C::Lower | C::Upper));
        (always_filled.count() as u64 * options.digits + self.0.len() as u64) as f64
    }

    fn long_count(&self) -> usize {
        self.0.iter().filter(|column| column.is_long()).count()
    }

    /// Adds a field for each column.
    pub(crate) fn write(
        &self,
        cell: (u64, u64),
        of: &Evaluation,
        options: &Options,
        to: &mut Fields,
    ) {
        for column in &self.0 {
            to.push(|out| _ = column.write(cell, of, options, out));
        }
    }
}

impl Default for Columns {
    fn default() -> Self {
        Self(OF_F[..DEFAULT_COUNT].to_vec())
    }
}

impl FromStr for Columns {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::choose(text, &OF_F)
    }
}
