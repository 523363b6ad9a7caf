//! The layout of values that have no header.

use std::collections::VecDeque;

use super::header::{NEEDS_SUBJECT, Shape};
use super::layout::{Arrangement, ColumnLayout, ListLayout};
use super::line_kinds::{SHORTENED, is_ellipsis};
use super::number::{self, GivenValue};
use super::record::RawRecord;
use super::role::Role;
use super::text::head;
use crate::Columns;
use crate::error::{Error, Result, quoted};
use crate::table::format::EXACT_NAMES;

pub const NO_INDICES: &str = "these values have no indices; a grid of F needs its labels, with \
    mu\\nu in the corner, and a sequence needs --k and --l, or --poly";

pub fn is_index(field: &str) -> bool {
    field.len() < 2000 && number::index(field).is_ok()
}

pub fn row_names() -> Error {
    Error::Input(
        "the first column may be j, or the row numbers that R counts from 1; \
         call it j in a header if it is j, and otherwise remove it"
            .into(),
    )
}

pub fn layout(ahead: &VecDeque<RawRecord>, shape: Shape) -> Result<Arrangement> {
    let first = &ahead[0];
    let fields = &first.fields[..first.width().max(1)];
    if let Some(field) = fields.iter().find(|field| is_ellipsis(head(field, 100))) {
        return Err(Error::Input(format!("{} {SHORTENED}", quoted(field))));
    }
    let alone = ahead.iter().skip(1).all(|record| record.continued);
    // A list may start with Σ₀ = 1, and then holds no other index but 0.
    let from_one = || {
        let value = |field: &String| number::index(field).ok().is_none_or(|n| n == 0);
        alone && first.enclosed && fields.len() > 2 && fields[1..].iter().all(value)
    };
    let indexed = is_index(&fields[0]) || fields[0].starts_with('#') || first.keyed;
    match shape {
        Shape::Sequence if fields.len() == 1 || !indexed || (fields[0] != "0" && from_one()) => {
            list(ahead, alone)
        }
        Shape::Sequence if first.named && fields.len() == 2 && fields[0] != "0" => Err(row_names()),
        Shape::Cells if fields.len() < 3 => {
            Err(Error::Input(format!("too few fields for mu,nu,value; {NEEDS_SUBJECT}")))
        }
        Shape::Cells if fields.iter().all(|f| !is_index(f) && GivenValue::parse(f).is_ok()) => {
            Err(Error::Input(NO_INDICES.into()))
        }
        _ => columns(first, shape).map(Arrangement::Columns),
    }
}

fn list(ahead: &VecDeque<RawRecord>, alone: bool) -> Result<Arrangement> {
    let ends = |record: &RawRecord| match &record.fields[..] {
        [low, high] => match (GivenValue::parse(low), GivenValue::parse(high)) {
            (Ok(GivenValue::Decimal(low)), Ok(GivenValue::Decimal(high))) => {
                Some(low.value().cmp(&high.value()))
            }
            _ => None,
        },
        _ => None,
    };
    let first = &ahead[0];
    let pairs = ahead.iter().all(|record| ends(record).is_some_and(|order| order.is_le()));
    if first.enclosed && !alone && ends(first).is_some_and(|order| order.is_le()) {
        return Ok(Arrangement::List(ListLayout::of_intervals()));
    }
    if pairs && ahead.iter().any(|record| ends(record).is_some_and(|order| order.is_lt())) {
        return Err(Error::Input(
            "the two numbers may be two values, or the ends of an interval; give one value a \
             line, or the header lower,upper over the ends"
                .into(),
        ));
    }
    Ok(Arrangement::List(ListLayout::default()))
}

fn columns(first: &RawRecord, shape: Shape) -> Result<ColumnLayout> {
    let (fields, wanted) = (&first.fields, shape.indices().len() + 1);
    let skipped = usize::from(first.named && first.width() == wanted + 1);
    let (mut roles, mut names) = (vec![None; skipped], Vec::new());
    roles.extend(shape.indices().iter().copied().chain([Role::Value]).map(Some));
    let extra = &fields[roles.len()..];
    if extra.first().is_some_and(|word| ["ok", "unchecked"].contains(&word.as_str())) {
        // A later shard of one of our tables.
        let ours = [Ok(Columns::default()), "all".parse()].into_iter().flatten();
        // As text, the four integers of the exact form are one last column.
        let as_text = |names: &[&'static str]| {
            let others = names.iter().copied().filter(|name| !EXACT_NAMES.contains(name));
            others.chain(["exact_form"]).collect()
        };
        let mut headers = ours.map(|c| c.names()).flat_map(|names| [as_text(&names), names]);
        if let Some(header) = headers.find(|header: &Vec<_>| header.len() == fields.len()) {
            roles = header.iter().copied().map(Role::named).collect();
            names = header.into_iter().map(String::from).collect();
        }
    } else if extra.iter().any(|field| GivenValue::parse(field).is_ok()) {
        return Err(Error::Input(format!(
            "{} columns and no header are ambiguous, as are decimal commas between commas; \
             add a header that names {}",
            fields.len(),
            shape.columns()
        )));
    }
    roles.resize(fields.len(), None);
    let mut table = ColumnLayout::new(roles, Vec::new());
    table.names = names;
    Ok(table)
}
