//! Counts over the rows of a table.

use crate::arith::decimal::Rounding;
use crate::arith::enclosure::Enclosure;
use crate::proof::evaluation::{Evaluation, Rationality, Reconstruction, Status, Theorem, outward};

/// Two numbers that identify a row, such as μ and ν.
pub type Place = (u64, u64);

/// The ends of a mismatch's enclosures have this many more digits, to show where the routes part.
const EXTRA_DIGITS: u64 = 25;

/// A row on which the routes disagree.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mismatch {
    /// The first parameter.
    pub mu: u64,
    /// The second parameter.
    pub nu: u64,
    /// `disjoint`, `too-wide` or `contradicted`.
    pub reason: String,
    /// The ends of the series' enclosure, in decimal, rounded outward.
    pub series: [String; 2],
    /// The ends of the closed form's enclosure, likewise.
    pub closed_form: [String; 2],
}

/// What a table's rows add up to.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// The rows written.
    pub rows: u64,
    /// The fewest digits to which the routes agreed, if both ran.
    pub least_agreed_digits: Option<u64>,
    /// The rows with a rational value.
    pub rational: u64,
    /// The rows with an irrational value.
    pub irrational: u64,
    /// The rows with [`Reconstruction::Confirmed`].
    pub confirmed: u64,
    /// The rows with [`Reconstruction::NeedsMoreDigits`].
    pub needs_more_digits: u64,
    /// The rows with [`Reconstruction::NoneFound`].
    pub none_found: u64,
    /// The rows with [`Reconstruction::Contradicted`].
    pub contradicted: u64,
    /// The rows that have only bounds.
    pub(crate) enclosed: u64,
    /// Whether one route alone proved some row.
    pub(crate) has_unchecked: bool,
    /// For each theorem, the rational series that it shows irrational.
    pub(crate) by_theorem: [u64; Theorem::ALL.len()],
    /// Each mismatch, in the order of the rows.
    pub mismatches: Vec<Mismatch>,
}

impl Mismatch {
    fn new((mu, nu): Place, evaluation: &Evaluation, digits: u64) -> Self {
        let ends = |ball: &Enclosure| {
            [Rounding::Down, Rounding::Up]
                .map(|side| outward(ball, digits + EXTRA_DIGITS, side).to_string())
        };
        let [series, closed] = [&evaluation.series, &evaluation.closed_form]
            .map(|ball| ball.as_ref().unwrap_or(&evaluation.enclosure));
        let reason = match (series.overlaps(closed), evaluation.reconstruction) {
            (false, _) => "disjoint",
            (true, Some(Reconstruction::Contradicted)) => "contradicted",
            (true, _) => "too-wide",
        };
        Self { mu, nu, reason: reason.into(), series: ends(series), closed_form: ends(closed) }
    }
}

impl Summary {
    /// Adds the rows that follow these.
    pub(crate) fn append(&mut self, later: Self) {
        self.rows += later.rows;
        self.least_agreed_digits =
            self.least_agreed_digits.into_iter().chain(later.least_agreed_digits).min();
        self.rational += later.rational;
        self.irrational += later.irrational;
        self.confirmed += later.confirmed;
        self.needs_more_digits += later.needs_more_digits;
        self.none_found += later.none_found;
        self.contradicted += later.contradicted;
        self.enclosed += later.enclosed;
        self.has_unchecked |= later.has_unchecked;
        self.by_theorem.iter_mut().zip(later.by_theorem).for_each(|(count, more)| *count += more);
        self.mismatches.extend(later.mismatches);
    }

    pub(crate) fn add(&mut self, cell: Place, row: &Evaluation, digits: u64) {
        self.rows += 1;
        self.enclosed += u64::from(row.status == Status::Enclosed);
        self.has_unchecked |= row.status == Status::Unchecked;
        self.least_agreed_digits =
            self.least_agreed_digits.into_iter().chain(row.agreed_digits).min();
        self.rational += u64::from(row.rationality == Some(Rationality::Rational));
        self.irrational += u64::from(row.rationality == Some(Rationality::Irrational));
        if let Some(theorem) = row.theorem {
            self.by_theorem[theorem as usize] += 1;
        }
        match row.reconstruction {
            Some(Reconstruction::Confirmed) => self.confirmed += 1,
            Some(Reconstruction::NeedsMoreDigits) => self.needs_more_digits += 1,
            Some(Reconstruction::NoneFound) => self.none_found += 1,
            Some(Reconstruction::Contradicted) => self.contradicted += 1,
            Some(Reconstruction::Uncompared) | None => {}
        }
        if row.status == Status::Mismatch {
            self.mismatches.push(Mismatch::new(cell, row, digits));
        }
    }
}
