//! The steps of matching, in order.

use anyhow::Result;
use coca::Scalar;

use super::outcomes::{self, Needs};
use super::samples::{self, Listing, Matching};
use super::{name_column, orientation};
use crate::input::outcome::Outcome;
use crate::input::table::{OutcomeFile, Table};

/// Tables whose orientation and names are settled, and the samples that they share.
pub struct Matched<T> {
    pub tables: Vec<Table<T>>,
    pub matching: Matching,
    /// In the order of the matched samples.
    pub outcome: Option<Outcome>,
    pub groups: Option<Outcome>,
}

/// `loose` is `--loose-names`. What was assumed or left out is added to `notes`.
pub fn match_tables<T: Scalar>(
    mut tables: Vec<Table<T>>,
    outcome_file: Option<OutcomeFile>,
    loose: bool,
    needs: Needs<'_>,
    notes: &mut Vec<String>,
) -> Result<Matched<T>> {
    let known_samples = outcome_file.as_ref().and_then(|file| file.samples.as_deref());
    name_column::settle(&mut tables, known_samples)?;
    orientation::infer(&mut tables, known_samples, notes);

    let listings: Vec<Listing<'_>> = tables.iter().map(Listing::of).collect();
    let mut matching = samples::match_samples(&listings, loose, notes)?;
    let Some(file) = outcome_file else {
        return Ok(Matched { tables, matching, outcome: None, groups: None });
    };

    let mut rows = outcomes::find_rows(&file, &listings, &matching.samples, loose, notes)?;
    outcomes::leave_out_lacking(&file, needs, &mut rows, &mut matching, notes)?;
    let outcome = Some(file.outcome.select(&rows));
    let groups = file.groups.map(|groups| groups.select(&rows));
    Ok(Matched { tables, matching, outcome, groups })
}
