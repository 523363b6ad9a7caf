//! The layout of values that stand under a header.

use std::collections::VecDeque;

use super::header::{self, Roles, Shape};
use super::headerless::{NO_INDICES, is_index, row_names};
use super::layout::{Arrangement, ColumnLayout};
use super::number;
use super::record::RawRecord;
use super::role::Role;
use crate::error::{Error, Result};

/// A line that may name the columns.
pub struct Names {
    pub names: Vec<String>,
    /// Whether it is indented or quoted, as pandas and R do above a column of row names.
    pub set_off: bool,
    /// Whether it names two levels of an index, of which pandas prints the first only as it changes.
    pub sparse: bool,
}

impl Names {
    /// The layout of the records below, if these names are their header.
    pub fn layout(
        &self,
        below: &VecDeque<RawRecord>,
        separator: char,
        shape: Shape,
        notes: &mut Vec<String>,
    ) -> Result<Option<Arrangement>> {
        let (row, mut names) = (&below[0], self.names.clone());
        let labels =
            [0, 1].map(|i| below.get(i).and_then(|row| number::index(&row.fields[0]).ok()));
        let labelled = labels[0].is_some() || row.named;
        let counted = labels == [Some(1), Some(2)];
        let known = names.iter().filter_map(|name| Role::named(name)).count();
        let may_have_row_names = row.named || matches!(separator, ' ' | '\t');
        let short = names.len() + 1 == row.width() && labelled && may_have_row_names;
        // Σ₀ is at least 1, so a smaller value under one word is Σ₁ under a title.
        let from_zero = || counted && row.fields[1].parse::<f64>().is_ok_and(|value| value >= 1.0);
        let one_name = || (known == 1 && labels[0] == Some(0)) || (names.len() == 1 && from_zero());
        if short && (self.set_off || known > 1 || one_name()) {
            names.insert(0, String::new());
        }
        if let Some((rows, labels)) = grid(&names, row) {
            if shape == Shape::Sequence {
                return Err(Error::Input("this is a grid of F, not a sequence".into()));
            }
            return Ok(Some(Arrangement::Grid { rows, labels, header: self.names.clone() }));
        }
        let unnamed = names.iter().take_while(|name| name.is_empty()).count();
        let mut roles = match header::roles(&names, &row.fields, shape) {
            // One known word over several columns is a title, and so is a sentence.
            Some(_) if known == 1 && names.len() < row.width() && separator != ',' => None,
            Some(_) if names.len() == 1 && row.width() > 1 => None,
            Some(_) if separator == ' ' && names.len() > 2 * known + row.width() => None,
            Some(Err(_)) if separator == ' ' && names.len() > row.width() => None,
            found => found.transpose()?,
        };
        let width = names.iter().rposition(|name| !name.is_empty()).map_or(0, |last| last + 1);
        if roles.is_none() && (row.width()..=row.fields.len()).contains(&width) && width > 0 {
            let all_named = names[unnamed..width].iter().all(|name| !name.is_empty());
            if (unnamed > 0 && labelled && all_named) || names[0] == "0" {
                roles = Some(by_position(unnamed, &row.fields[..width], shape)?);
            }
        }
        let Some(mut roles) = roles else { return Ok(None) };
        // The first column may be an index with no name, or with one that we do not know.
        let varies = labels[1].is_some() && labels[0] != labels[1] && roles[0].is_none();
        let guessed =
            labelled && (unnamed > 0 || varies) && !roles.iter().flatten().any(|r| r.is_index());
        if guessed {
            // R keeps the old row numbers in a subset of a frame, so they need not start at 1.
            let of_r =
                row.named || (separator == ' ' && names.get(1).is_none_or(|name| name != "0"));
            let of_pandas = unnamed == 1 && !of_r && !counted && labels[1].is_some();
            if unnamed > 1 || !(labels[0] == Some(0) || of_pandas) {
                return Err(row_names());
            }
            notes.push("taking the first column as j".into());
            roles[0] = Some(Role::J);
        }
        let mut table = ColumnLayout::new(roles, self.names.clone());
        table.is_full = self.sparse || names.len() > self.names.len();
        table.carried = self.sparse.then(String::new);
        table.is_numbered = guessed && labels == [Some(0), Some(1)];
        table.names = names;
        Ok(Some(Arrangement::Columns(table)))
    }
}

/// The roles under names that mean nothing, such as `0,1,2` or `V1,V2,V3`.
fn by_position(unnamed: usize, row: &[String], shape: Shape) -> Result<Roles> {
    let wanted: Vec<Role> = [shape.indices(), &[Role::Value]].concat();
    let bad = |cause: &str| Err(Error::Input(cause.into()));
    let roles = match row.len() - unnamed {
        2.. if !row[unnamed..].iter().any(|field| is_index(field)) => return bad(NO_INDICES),
        named if named == wanted.len() => wanted,
        1 if shape == Shape::Sequence => vec![Role::Value],
        1 if row.len() == wanted.len() => wanted,
        1 | 2 if shape == Shape::Cells => return bad(header::NEEDS_SUBJECT),
        _ => return bad(&format!("name the columns that are {}", shape.columns())),
    };
    Ok(vec![None; row.len() - roles.len()].into_iter().chain(roles.into_iter().map(Some)).collect())
}

/// What labels the rows of a grid, and the labels of its columns.
fn grid(names: &[String], row: &RawRecord) -> Option<(Role, Vec<String>)> {
    let rows = header::corner(names.first()?)?;
    let labels = &names[1..=names.iter().rposition(|name| !name.is_empty())?];
    let positive = |label: &String| number::index(label).is_ok_and(|n| n > 0);
    // A grid has values where other tables have a second index.
    let second_index = names[0].is_empty() && row.fields.get(1).is_some_and(positive);
    (!labels.is_empty() && labels.iter().all(positive) && !second_index)
        .then(|| (rows, labels.to_vec()))
}
