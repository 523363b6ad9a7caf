//! Writing a grid: its shard, its journal, its mismatches and its report.

use std::ops::Range;

use serde_json::Value;

use super::args::{CommonArgs, Format, RunArgs, ValueArgs};
use super::context::Context;
use super::output::{Output, Request};
use super::terminal::summary::{self, Label, Record};
use super::verdict::Verdict;
use super::{file_name, report, settings};
use crate::error::{Error, Result};
use crate::host::journal::Identity;
use crate::host::target::Target;
use crate::table::shard::Shard;
use crate::table::summary::Summary;

/// One process's part of a grid.
pub struct Run<'a> {
    values: &'a ValueArgs,
    common: &'a CommonArgs,
    args: &'a RunArgs,
    pub shard: Shard,
    pub rows: Range<u128>,
    pub format: Option<Format>,
}

impl<'a> Run<'a> {
    pub fn new(
        values: &'a ValueArgs,
        common: &'a CommonArgs,
        args: &'a RunArgs,
        rows: u128,
    ) -> Result<Self> {
        let shard: Shard = args.shard.parse().map_err(|error: Error| error.within("--shard"))?;
        let format = file_name::table("-o", common.output.as_deref(), values.format)?;
        file_name::report(args.report.as_deref())?;
        Ok(Self { values, common, args, shard, rows: shard.of(rows), format })
    }

    /// The options that decide the table's bytes, each in one spelling, after those of the `subject`.
    pub fn identity(&self, subject: Vec<(&str, Value)>, digits: u64, columns: &[&str]) -> Identity {
        let options = [
            ("digits", digits.into()),
            ("round", settings::spelling(self.values.precision.round).into()),
            ("method", settings::spelling(self.values.method).into()),
            ("acceleration", settings::spelling(self.values.acceleration).into()),
            ("exact", self.values.exact.into()),
            ("columns", columns.join(",").into()),
            ("format", settings::spelling(self.format.unwrap_or(Format::Csv)).into()),
            ("shard", self.shard.to_string().into()),
        ];
        subject.into_iter().chain(options).map(|(name, value)| (name.into(), value)).collect()
    }

    /// Has `stream` write the rows that are still missing, and then reports on all of them.
    pub fn write(
        &self,
        request: Request<'_>,
        identity: &Identity,
        label: Label<'_>,
        context: &mut Context,
        stream: impl FnOnce(Range<u128>, &mut Summary, &mut Output) -> Result<()>,
    ) -> Result<(Summary, Verdict)> {
        let mismatches = self.values.mismatches.as_deref().map(Record::create).transpose()?;
        let report = self.args.report.as_deref().map(Target::create).transpose()?;
        let request = Request {
            path: self.common.output.as_deref(),
            rows: Some(self.rows.end - self.rows.start),
            shard: self.shard,
            format: self.format,
            // A matrix has no bytes until its last cell, so there is nothing to resume.
            identity: request.matrix.is_none().then_some(identity),
            resume: self.args.resume,
            fingerprint: report.is_some(),
            ..request
        };
        let (mut output, mut summary) = Output::open(request, context)?;
        let left = self.rows.start + u128::from(summary.rows)..self.rows.end;
        let written = stream(left, &mut summary, &mut output).and_then(|()| output.finish());

        // Mismatches that were found are named even if the output then failed.
        let mismatches = mismatches.filter(|_| written.is_ok());
        let verdict = summary::mismatches(&summary, mismatches, label, &mut context.log)?;
        if let Some((fingerprint, file)) = written?.zip(report) {
            report::write(file, identity, &summary, fingerprint)?;
        }
        Ok((summary, verdict))
    }
}
