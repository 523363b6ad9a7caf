//! Running any grid to its outputs: the table or its shard, its journal, its mismatches and its report.

use std::ops::Range;

use serde_json::Value;

use super::args::{CommonArgs, Format, RunArgs, ValueArgs};
use super::conclusion::Conclusion;
use super::context::Context;
use super::output::{Output, Request, for_a_person};
use super::terminal::summary::{self, MismatchFile};
use super::{file_name, settings};
use crate::error::{Error, Result};
use crate::host::journal::Identity;
use crate::host::report;
use crate::host::target::Target;
use crate::table::columns::Selection;
use crate::table::driver::{self, Observer, Rows};
use crate::table::shard::Shard;
use crate::table::sink::CsvSink;
use crate::table::summary::Summary;

/// What this process is to do with a grid.
pub struct GridJob<'a> {
    values: &'a ValueArgs,
    common: &'a CommonArgs,
    args: &'a RunArgs,
    pub shard: Shard,
    pub format: Option<Format>,
    /// Whether the rows that a resumed file already has are evaluated again, for the observer.
    pub replays: bool,
}

impl<'a> GridJob<'a> {
    pub fn new(values: &'a ValueArgs, common: &'a CommonArgs, args: &'a RunArgs) -> Result<Self> {
        let shard: Shard = args.shard.parse().map_err(|error: Error| error.within("--shard"))?;
        let format = file_name::table("-o", common.output.as_deref(), values.format)?;
        file_name::report(args.report.as_deref())?;
        Ok(Self { values, common, args, shard, format, replays: false })
    }

    /// The positions of this shard's rows.
    pub fn positions(&self, rows: &impl Rows) -> Range<u128> {
        rows.count().map_or(driver::ALL, |count| self.shard.of(count))
    }

    /// Opens the file of `--plot`, before the work.
    pub fn plot(&self) -> Result<Option<Target>> {
        let Some(path) = self.values.plot.as_deref() else { return Ok(None) };
        if self.shard != Shard::WHOLE {
            return Err(Error::Input(
                "--plot shows a whole table, so it does not go with --shard".into(),
            ));
        }
        file_name::plot(path)?;
        Target::create(path).map(Some)
    }

    /// Gives people the exact value in one column, where programs get four integers.
    pub fn adapt(&self, columns: &mut Selection) {
        let on_screen = for_a_person(self.common.output.as_deref());
        if self.format.map_or(on_screen, |format| matches!(format, Format::Latex | Format::Text)) {
            columns.join_integers();
        }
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

    /// Writes the rows that are still missing, and then reports on all of them.
    pub fn write<R: Rows>(
        &self,
        rows: &R,
        request: Request<'_>,
        identity: &Identity,
        mut observer: Option<Observer<'_, R>>,
        context: &mut Context,
    ) -> Result<(Summary, Conclusion)> {
        let mismatches = self.values.mismatches.as_deref().map(MismatchFile::create).transpose()?;
        let report = self.args.report.as_deref().map(Target::create).transpose()?;
        let Range { start, end } = self.positions(rows);
        let request = Request {
            path: self.common.output.as_deref(),
            rows: rows.count().map(|_| end - start),
            shard: self.shard,
            format: self.format,
            // A matrix has no bytes until its last cell, so there is nothing to resume.
            identity: request.matrix.is_none().then_some(identity),
            resume: self.args.resume,
            fingerprint: report.is_some(),
            ..request
        };
        let (mut output, mut summary) = Output::open(request, context)?;
        let next = start + u128::from(summary.rows);
        if let Some(observe) = observer.as_mut().filter(|_| self.replays) {
            let mut nowhere = CsvSink::new(rows.columns(), |_| Ok(()))?;
            driver::run(rows, start..next, &mut Summary::default(), &mut nowhere, Some(observe))?;
        }
        let written = driver::run(rows, next..end, &mut summary, &mut output, observer)
            .and_then(|()| output.finish());

        // Mismatches that were found are named even if the output then failed.
        let mismatches = mismatches.filter(|_| written.is_ok());
        let conclusion = summary::mismatches(&summary, mismatches, rows, &mut context.log)?;
        if let Some((fingerprint, file)) = written?.zip(report) {
            report::write(file, identity, &summary, fingerprint)?;
        }
        Ok((summary, conclusion))
    }
}
