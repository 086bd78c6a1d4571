//! Reads the views, the outcome file and the metadata, and matches their samples.

use std::path::PathBuf;
use std::time::Instant;

use anyhow::{Result, ensure};
use coca::Scalar;

use super::blocks::{self, Blocks};
use super::files::{check_count, read_tables};
use super::holding::Holding;
use super::part::Part;
use super::{annotation, slots};
use crate::args;
use crate::input::dataset::Dataset;
use crate::input::matching::{Matched, Needs, Rules, match_tables};
use crate::input::table::{OutcomeFile, Request, Table, Wanted};
use crate::usage::Usage;

/// The warning for a `--metadata` that nothing uses.
pub const UNREAD_METADATA: &str = "no option names a column of --metadata, so it was not read";

impl<T: Scalar> Dataset<T> {
    pub fn read(
        paths: &[PathBuf],
        input: &args::Input,
        outcome: &args::Outcome,
        needs: Needs<'_>,
    ) -> Result<Self> {
        let start = Instant::now();
        let mut notes = Vec::new();
        let (matched, _) =
            read_and_match(paths, input, outcome, needs, Holding::Whole, &mut notes)?;
        let mut data = Self::new(matched, notes)?;
        data.group_column.clone_from(&outcome.group_column);
        data.seconds = start.elapsed().as_secs_f64();
        Ok(data)
    }

    /// The names and what is known of the samples, and the means to read their numbers.
    pub fn read_in_blocks(
        paths: &[PathBuf],
        input: &args::Input,
        known: &args::Outcome,
    ) -> Result<(Self, Blocks<T>)> {
        let start = Instant::now();
        let mut notes = Vec::new();
        let (matched, parts) = read_and_match(
            paths,
            input,
            known,
            Needs::default(),
            Holding::InBlocks,
            &mut notes,
        )?;
        let (mut data, tables) = Self::without_numbers(matched, notes);
        let wanted = tables.into_iter().map(|(table, samples)| blocks::Wanted {
            table,
            samples,
            fills: None,
        });
        let blocks = Blocks::new(parts, wanted.collect())?;
        data.seconds = start.elapsed().as_secs_f64();
        Ok((data, blocks))
    }
}

fn read_and_match<T: Scalar>(
    paths: &[PathBuf],
    input: &args::Input,
    outcome: &args::Outcome,
    needs: Needs<'_>,
    holding: Holding,
    notes: &mut Vec<String>,
) -> Result<(Matched<T>, Vec<Part>)> {
    let requests = requests(outcome, needs, notes)?;
    let slots = slots::slots(paths, input, &[])?;
    slots::check_count(&slots)?;
    let (tables, parts) = read_tables(&slots, input, holding, notes)?;
    check_count(tables.len())?;

    let files = read_requested(requests, &input.outcome_format(slots.len())?)?;

    let matched = match_tables(tables, files, &Rules::of(input), needs, notes)?;
    debug_assert!(matched.tables.iter().all(|table| table.is_consistent()));
    Ok((matched, parts))
}

/// The views as their files have them, before any is compared with another.
pub fn read_views<T: Scalar>(paths: &[PathBuf], input: &args::Input) -> Result<Vec<Table<T>>> {
    Ok(read_tables(
        &slots::slots(paths, input, &[])?,
        input,
        Holding::Whole,
        &mut Vec::new(),
    )?
    .0)
}

pub(super) fn read_requested(
    requests: Vec<(&PathBuf, Request)>,
    format: &args::Format,
) -> Result<Vec<OutcomeFile>> {
    requests
        .into_iter()
        .map(|(path, request)| annotation::read(path, format, request))
        .collect()
}

/// The files about the samples, and what is wanted of each.
pub(super) fn requests<'a>(
    args: &'a args::Outcome,
    needs: Needs<'_>,
    notes: &mut Vec<String>,
) -> Result<Vec<(&'a PathBuf, Request)>> {
    if let Some(column) = needs.columns.first().or(args.colour.as_ref()) {
        ensure!(
            args.outcome.is_some() || args.metadata.is_some(),
            Usage(format!(
                "the column {column} must be in a file; give --metadata FILE or --outcome FILE"
            ))
        );
    }
    // The outcome colours the report unasked, and the metadata need not have it.
    let colour = args
        .colour
        .clone()
        .filter(|title| Some(title) != args.outcome_column.as_ref());
    let mut requests = Vec::new();
    if let Some(path) = &args.outcome {
        let outcome = args
            .outcome_column
            .clone()
            .map_or(Wanted::Remaining, Wanted::Titled);
        let has_columns = args
            .metadata
            .as_ref()
            .is_none_or(|metadata| metadata == path);
        let columns = if has_columns {
            needs.columns.to_vec()
        } else {
            Vec::new()
        };
        let colour = if has_columns { colour.clone() } else { None };
        requests.push((
            path,
            Request {
                file: "the outcome file",
                outcome,
                columns,
                colour,
            },
        ));
    }
    if let Some(path) = args
        .metadata
        .as_ref()
        .filter(|&path| Some(path) != args.outcome.as_ref())
    {
        if needs.columns.is_empty() && colour.is_none() {
            notes.push(UNREAD_METADATA.into());
        } else {
            let columns = needs.columns.to_vec();
            requests.push((
                path,
                Request {
                    file: "the metadata",
                    outcome: Wanted::Nothing,
                    columns,
                    colour,
                },
            ));
        }
    }
    Ok(requests)
}
