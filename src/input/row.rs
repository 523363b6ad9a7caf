//! One row as text, which remembers the fields that were read.

use std::cell::Cell;

use super::number;
use super::role::Role;
use super::trust::Trust;
use crate::error::{Error, Result};

pub struct Row {
    pub line: u64,
    /// Those that are not empty.
    pub(super) fields: Vec<RowField>,
}

pub(super) struct RowField {
    pub role: Option<Role>,
    pub column: usize,
    pub text: String,
    pub used: Cell<bool>,
}

impl Row {
    pub(super) fn new(line: u64, fields: impl IntoIterator<Item = (Option<Role>, String)>) -> Self {
        let field = |(column, (role, text))| RowField { role, column, text, used: false.into() };
        let fields = fields.into_iter().enumerate().map(field);
        Self { line, fields: fields.filter(|field| !field.text.is_empty()).collect() }
    }

    fn field(&self, role: Role) -> Option<&RowField> {
        self.fields.iter().find(|field| field.role == Some(role))
    }

    /// The field, unless it is absent or empty. This does not count as using it.
    pub fn peek(&self, role: Role) -> Option<&str> {
        self.field(role).map(|field| field.text.as_str())
    }

    /// As [`Self::peek`], for a caller that uses the field.
    pub fn take(&self, role: Role) -> Option<&str> {
        self.field(role).inspect(|field| field.used.set(true)).map(|field| field.text.as_str())
    }

    pub fn bytes(&self) -> usize {
        self.fields.iter().filter(|field| field.role.is_some()).map(|field| field.text.len()).sum()
    }

    /// The best column that has a value in this row.
    pub fn value_role(&self) -> Role {
        Role::VALUES.into_iter().find(|&role| self.peek(role).is_some()).unwrap_or(Role::Value)
    }

    pub fn index(&self, role: Role) -> Result<u64> {
        self.parsed(role, number::index)
    }

    /// The field as `parse` reads it. An error names the line and the column.
    pub fn parsed<T>(&self, role: Role, parse: impl Fn(&str) -> Result<T>) -> Result<T> {
        let text = self.take(role).ok_or_else(|| Error::Input("the field is empty".into()));
        let place =
            |error: Error| error.within(format_args!("line {}, {}", self.line, role.name()));
        text.and_then(parse).map_err(place)
    }

    /// Whether an unread field only says again what was read, as the columns of our own tables do:
    /// the index in another form, or a value or a bound that agrees with the row's value.
    pub(super) fn restates(&self, field: &RowField, previous: Option<&Self>) -> bool {
        let Some(role) = field.role else { return false };
        if !Role::VALUES.contains(&role) {
            return true;
        }
        let best = self.value_role();
        let value = self.peek(best).unwrap_or_default();
        // A sequence repeats its values, and the first of a block has been compared.
        let repeated = |row: &Self| [role, best].iter().all(|&r| row.peek(r) == self.peek(r));
        if field.text == value || previous.is_some_and(repeated) {
            return true;
        }
        let trust = Trust { tolerance: None, digits: u64::MAX };
        // A bound claims just what it says, while a value may be off in its last place.
        let tolerance = matches!(role, Role::Lower | Role::Upper).then(Default::default);
        match (Trust { tolerance, ..trust }.interval(&field.text), trust.interval(value)) {
            (Ok((low, high)), Ok((value_low, value_high))) => {
                (role == Role::Upper || best == Role::Upper || low <= value_high)
                    && (role == Role::Lower || best == Role::Lower || high >= value_low)
            }
            // The exact value for a polynomial may have other constants than π².
            _ => role == Role::Form,
        }
    }
}
