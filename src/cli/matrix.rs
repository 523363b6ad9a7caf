//! What `--matrix` shows, and what it cannot go with.

use super::args::{Format, TableArgs};
use super::context::Context;
use super::file_name;
use super::output::for_a_person;
use crate::error::{Error, Result};
use crate::table::columns::{STATUS, Selection, VALUE};
use crate::table::format::matrix::MatrixTable;
use crate::table::shard::Shard;
use crate::{Evaluator, Method, Table};

/// A matrix is held whole, unlike a list of rows. These limits keep it under a gigabyte.
const MAX_CELLS: u128 = 1_000_000;
const MAX_BYTES: f64 = 2e8;

/// The entries, their laid-out form and the bytes to write are held at once.
const COPIES: f64 = 4.0;

/// The format of the matrix; `None` is the view for a person.
pub fn format(args: &TableArgs) -> Result<Option<Format>> {
    let path = args.common.output.as_deref();
    match file_name::table("-o", path, args.values.format) {
        Ok(None) if for_a_person(path) => Ok(None),
        Ok(None) => Ok(Some(Format::Text)),
        Ok(chosen @ Some(Format::Latex | Format::Text)) => Ok(chosen),
        _ => Err(refusal(
            "is written as LaTeX or text; use --format latex or --format text, \
             or a file that ends in .tex or .txt",
        )),
    }
}

/// An empty matrix, and the table whose rows will fill it.
pub fn prepare(
    args: &TableArgs,
    mut table: Table,
    shard: Shard,
    evaluator: &Evaluator,
    context: &Context,
) -> Result<(MatrixTable, Table)> {
    if args.run.resume || shard != Shard::WHOLE {
        return Err(refusal("is laid out whole, so it does not go with --resume or --shard"));
    }
    let mut named = table.columns.0.iter().filter(|c| !matches!(c.name(), "mu" | "nu"));
    let entry = match (named.next(), named.next()) {
        _ if args.values.columns.is_none() => VALUE,
        (Some(column), None) => column.clone(),
        _ => return Err(refusal("shows one column; write, say, --columns exact")),
    };
    if entry.is_exact() && evaluator.options().method == Method::Series {
        return Err(refusal("would be empty, since --method series gives no exact forms"));
    }
    let too_large = |limit: String| {
        Error::Limit(format!("--matrix: past the limit of {limit}; without it, rows stream out"))
    };
    if table.len() > MAX_CELLS {
        return Err(too_large(format!("{MAX_CELLS} cells")));
    }
    let kind = entry.heading.kind;
    table.columns = Selection(vec![entry, STATUS]);
    let (mu, nu): (Vec<u64>, Vec<u64>) = (table.mu.iter().collect(), table.nu.iter().collect());
    // Each entry is padded to the longest of its column.
    let needed = evaluator.for_columns(&table.columns);
    let longest = |&nu: &u64| mu.iter().map(|&mu| needed.row_bytes(&table.columns, (mu, nu))).max();
    let bytes = nu.iter().filter_map(longest).map(|b| b as f64).sum::<f64>() * mu.len() as f64;
    if bytes > MAX_BYTES {
        return Err(too_large(format!("{} MB of text", MAX_BYTES / 1e6)));
    }
    context.require_memory(COPIES * bytes, 1)?;
    Ok((MatrixTable { kind, mu, nu, entries: Vec::new() }, table))
}

fn refusal(why: &str) -> Error {
    Error::Input(format!("--matrix {why}"))
}
