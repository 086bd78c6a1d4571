//! The steps of matching, in order.

use anyhow::Result;
use coca::Scalar;

use super::outcomes::{self, Known};
use super::rules::{Needs, Rules};
use super::samples::{self, Listing, Matching};
use super::{
    leak, name_column, orientation, pattern, rank_choice, sheet_names, suggestion, union,
    unknown_annotation,
};
use crate::input::table::{OutcomeFile, Reach, Table, sift};

/// Tables whose orientation and names are decided, and the samples that they share.
pub struct Matched<T> {
    pub tables: Vec<Table<T>>,
    pub matching: Matching,
    pub known: Known,
}

/// `files` are the outcome file and the metadata, where given. What was assumed or left out is added to `notes`.
pub fn match_tables<T: Scalar>(
    mut tables: Vec<Table<T>>,
    files: Vec<OutcomeFile>,
    rules: &Rules,
    needs: Needs<'_>,
    notes: &mut Vec<String>,
) -> Result<Matched<T>> {
    let name_lists: Vec<Vec<Vec<String>>> = files.iter().map(sheet_names::candidates).collect();
    let with_names = |file| sheet_names::choose_names(file, &tables, rules, notes);
    let sheets = files
        .into_iter()
        .map(with_names)
        .collect::<Result<Vec<_>>>()?;
    let known_samples = sheets.iter().find_map(|sheet| sheet.samples.as_deref());

    name_column::resolve(&mut tables, known_samples)?;
    pattern::while_applied(&mut tables, rules, |tables| {
        orientation::infer(tables, known_samples, notes)
    })?;
    pattern::rename_samples(&mut tables, rules)?;
    rank_choice::apply(&mut tables, &rules.ranks, notes)?;
    sift(&mut tables, Reach::SamplesAndFeatures, notes)?;
    unknown_annotation::leave_out(&mut tables, known_samples, rules, notes)?;
    union::complete(&mut tables, rules)?;

    let listings: Vec<Listing<'_>> = tables.iter().map(Listing::of).collect();
    let advise = |error| suggestion::add_to(error, &tables, &name_lists, rules);
    let mut matching = samples::match_samples(&listings, rules.loose, notes).map_err(advise)?;
    let mut known = outcomes::attach(sheets, &listings, &mut matching, rules.loose, needs, notes)
        .map_err(advise)?;

    if !rules.exact_levels {
        known.merge_levels::<T>(None, notes);
    }

    for view in 0..tables.len() {
        let positions = &matching.positions[view];
        leak::leave_out(&mut tables, view, positions, &known, rules, needs, notes)?;
    }
    Ok(Matched {
        tables,
        matching,
        known,
    })
}
