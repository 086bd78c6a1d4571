//! Reads the views and the outcome file into memory.

use std::path::PathBuf;
use std::time::Instant;

use anyhow::Result;
use coca::Scalar;

use super::files::{read_tables, with_file};
use crate::args;
use crate::input::dataset::Dataset;
use crate::input::matching::{Needs, match_tables};
use crate::input::table::OutcomeFile;

impl<T: Scalar> Dataset<T> {
    pub fn read(paths: &[PathBuf], input: &args::Input, outcome: &args::Outcome, needs: Needs<'_>) -> Result<Self> {
        let start = Instant::now();
        let mut notes = Vec::new();
        let tables = read_tables(paths, input, &mut notes)?;

        let format = input.outcome_format(paths.len())?;
        let read = |file| OutcomeFile::read(file, &format, outcome.outcome_column.as_deref(), needs.group_column);
        let outcome_file = outcome.outcome.as_ref().map(|path| with_file(path, read)).transpose()?;

        let matched = match_tables(tables, outcome_file, input.loose_names, needs, &mut notes)?;
        let mut data = Self::new(matched, notes);
        data.seconds = start.elapsed().as_secs_f64();
        Ok(data)
    }
}
