//! The columns that any proven value can fill, and choosing among columns by name.
//!
//! A column that only one problem has is a [`Column::own`] in that problem's `table.rs`.

use std::borrow::Cow;

use super::entry::Entry;
use super::format::{EXACT_NAMES, Heading, Kind};
use crate::arith::decimal::{Decimal, Rounding};
use crate::arith::enclosure::Enclosure;
use crate::error::{Error, Result, quoted};
use crate::proof::evaluation::Evaluation;
use crate::proof::options::Options;

type Fill = for<'a> fn(&'a Evaluation, &Options) -> Entry<'a>;

#[derive(Clone, Debug)]
pub struct Column {
    pub heading: Heading,
    /// With `None` the problem fills it.
    pub(super) fill: Option<Fill>,
}

pub const VALUE: Column = Column::new("value", Kind::Real, |of, _| of.value.as_ref().into());
pub const STATUS: Column = Column::new("status", Kind::Word, |of, _| of.status.name().into());
pub const AGREED_DIGITS: Column =
    Column::new("agreed_digits", Kind::Count, |of, _| of.agreed_digits.into());
pub const TERMS: Column = Column::new("terms", Kind::Count, |of, _| of.terms.into());
pub const RATIONALITY: Column =
    Column::new("rationality", Kind::Word, |of, _| of.rationality.map(|x| x.name()).into());
pub const RECONSTRUCTION: Column =
    Column::new("reconstruction", Kind::Word, |of, _| of.reconstruction.map(|x| x.name()).into());
pub const SERIES: Column =
    Column::new("series", Kind::Real, |of, options| by_route(of, &of.series, options));
pub const CLOSED_FORM: Column =
    Column::new("closed_form", Kind::Real, |of, options| by_route(of, &of.closed_form, options));
pub const DIFFERENCE: Column = Column::new("difference", Kind::Real, |of, _| {
    let gap = of.series.clone().zip(of.closed_form.as_ref()).map(|(a, b)| a.sub(b));
    gap.map(|gap| Decimal::round(&gap.upper().max(-gap.lower()), 2, Rounding::Up)).into()
});
pub const LOWER: Column =
    Column::new("lower", Kind::Real, |of, options| of.bound(options.digits, Rounding::Down).into());
pub const UPPER: Column =
    Column::new("upper", Kind::Real, |of, options| of.bound(options.digits, Rounding::Up).into());
pub const DENOMINATOR_BOUND: Column = Column::new("denominator_bound", Kind::Real, |of, _| {
    of.denominator_bound.as_ref().map(|n| Decimal::round(&n.into(), 3, Rounding::Down)).into()
});

/// The four integers of a + bπ².
pub const INTEGERS: [Column; 4] = [integer::<0>(), integer::<1>(), integer::<2>(), integer::<3>()];

/// Every table offers it by name. It is in `all` only where a problem lists it.
pub const EXACT: Column = Column::new("exact", Kind::Expression, exact);

/// It stands for [`INTEGERS`] where people read the table.
pub const EXACT_FORM: &str = "exact_form";

const fn integer<const I: usize>() -> Column {
    Column::new(EXACT_NAMES[I], Kind::Integer, |of, _| {
        of.exact.as_ref().map(|form| form.integers()[I]).into()
    })
}

fn exact<'a>(of: &'a Evaluation, _: &Options) -> Entry<'a> {
    of.exact_value().map_or(Entry::Empty, |value| Entry::Exact(value.into()))
}

/// After a mismatch a route's column shows what that route alone would have claimed.
fn by_route<'a>(of: &'a Evaluation, route: &Option<Enclosure>, options: &Options) -> Entry<'a> {
    match (route, &of.value) {
        (None, _) => Entry::Empty,
        (_, Some(value)) => value.into(),
        (Some(ball), None) => Decimal::round_all(ball, options.digits, options.rounding).into(),
    }
}

impl Column {
    const fn new(name: &'static str, kind: Kind, fill: Fill) -> Self {
        Self { heading: Heading { name: Cow::Borrowed(name), kind }, fill: Some(fill) }
    }

    /// A column that [`Rows::entry`](super::driver::Rows::entry) fills. A user may have named it.
    pub fn own(name: impl Into<Cow<'static, str>>, kind: Kind) -> Self {
        Self { heading: Heading { name: name.into(), kind }, fill: None }
    }

    pub fn name(&self) -> &str {
        &self.heading.name
    }

    /// Whether it needs the exact value.
    pub fn is_exact(&self) -> bool {
        self.fill.is_some() && matches!(self.heading.kind, Kind::Integer | Kind::Expression)
    }
}

impl PartialEq for Column {
    fn eq(&self, other: &Self) -> bool {
        self.heading == other.heading
    }
}

impl Eq for Column {}

/// The columns of one table, in order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Selection(pub Vec<Column>);

impl Selection {
    /// Picks the names in `text`, a comma list that may start with `all`.
    pub fn choose(text: &str, all: &[Column]) -> Result<Self> {
        let mut offered = Self(all.to_vec());
        offered.0.extend((!all.contains(&EXACT)).then_some(EXACT));
        let mut chosen = Vec::new();
        for name in text.split(',').map(str::trim) {
            if chosen.is_empty() && name.eq_ignore_ascii_case("all") {
                chosen.extend_from_slice(all);
                continue;
            }
            // The parameters a and A are two columns.
            let alike = offered.0.iter().filter(|c| c.name().eq_ignore_ascii_case(name));
            let Some(column) = alike.min_by_key(|c| c.name() != name) else {
                return Err(Error::Input(format!(
                    "no column is called {}; choose from {}",
                    quoted(name),
                    offered.names().join(", ")
                )));
            };
            if chosen.contains(column) {
                return Err(Error::Input(format!("the column {} is listed twice", quoted(name))));
            }
            chosen.push(column.clone());
        }
        Ok(Self(chosen))
    }

    /// Replaces the four integers, if all are there, by the exact value. That comes last, as its
    /// length varies most.
    pub fn join_integers(&mut self) {
        if INTEGERS.iter().all(|column| self.0.contains(column)) {
            self.0.retain(|column| !INTEGERS.contains(column));
            self.0.push(Column::new(EXACT_FORM, Kind::Expression, exact));
        }
    }

    pub fn headings(&self) -> Vec<Heading> {
        self.0.iter().map(|column| column.heading.clone()).collect()
    }

    pub fn names(&self) -> Vec<&str> {
        self.0.iter().map(Column::name).collect()
    }

    pub fn needs_exact(&self) -> bool {
        self.0.iter().any(Column::is_exact)
    }

    /// About the length of a row without its exact value. The short columns take 100 bytes together.
    pub fn usual_bytes(&self, options: &Options) -> usize {
        let long =
            self.count(|x| matches!(x, "value" | "lower" | "upper" | "series" | "closed_form"));
        long * options.digits as usize + 100
    }

    /// A lower bound on the length of a row whose value has all its digits.
    pub fn least_bytes(&self, options: &Options) -> f64 {
        let always_filled = self.count(|name| matches!(name, "value" | "lower" | "upper"));
        (always_filled * options.digits as usize + self.0.len()) as f64
    }

    fn count(&self, is_wanted: impl Fn(&str) -> bool) -> usize {
        self.0.iter().filter(|column| is_wanted(column.name())).count()
    }
}
