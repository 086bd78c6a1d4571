//! Reads files of new samples, in the order of a model's views and features.

use anyhow::{Result, ensure};
use coca::{Matrix, Model, Normalization, Scalar, Table as _, ViewNames};

use super::files::read_tables;
use super::former_names;
use super::whole::{read_requested, requests};
use crate::args;
use crate::input::dataset::doubts;
use crate::input::matching::features::{self, Search};
use crate::input::matching::samples::{Listing, match_samples};
use crate::input::matching::{Needs, Rules, outcomes, pattern, sheet_names, strays, suggestion, union};
use crate::input::outcome::Outcome;
use crate::input::table::{Reach, sift};

pub struct NewSamples<T> {
    pub samples: Vec<String>,
    /// The model's index of each view that was given, in the model's order, with a column for each
    /// of the model's features.
    pub views: Vec<(usize, Matrix<T>)>,
    /// The true outcome, if a file of it was given.
    pub outcome: Option<Outcome>,
    /// The columns that the model adjusts for.
    pub covariates: Vec<Outcome>,
    pub notes: Vec<String>,
}

impl<T: Scalar> NewSamples<T> {
    pub fn read(args: &args::Transform, known: &args::Outcome, model: &Model<T>, names: &[ViewNames]) -> Result<Self> {
        let rules = Rules::of(&args.input);
        let search = Search {
            loose: rules.loose,
            absent_as_missing: args.absent_as_missing,
            absent_as_zero: args.absent_as_zero,
        };
        let mut notes = Vec::new();
        let mut tables = read_tables::<T>(&args.views, &args.input, &mut notes)?;
        former_names::restore(&mut tables, names);
        let mut given = Vec::new();
        for table in &mut tables {
            let view = features::identify(table, names)?;
            ensure!(!given.contains(&view), "two files are the model's view {}", names[view].name);
            given.push(view);
            features::orient(table, &names[view]);
        }
        pattern::rename_samples(&mut tables, &rules)?;
        sift(&mut tables, Reach::Samples, &mut notes)?;
        strays::leave_out(&mut tables, None, &rules, &mut notes)?;
        union::complete(&mut tables, &rules)?;
        let listings: Vec<Listing<'_>> = tables.iter().map(Listing::of).collect();
        let advise = |error| suggestion::add_to(error, &tables, &[], &rules);
        let mut matching = match_samples(&listings, rules.loose, &mut notes).map_err(advise)?;

        let covariates: Vec<String> = model.covariates().into_iter().map(String::from).collect();
        let needs = Needs { columns: &covariates, ..Needs::default() };
        let files = read_requested(requests(known, needs, &mut notes)?, &args.input.outcome_format(args.views.len())?)?;
        let settle = |file| sheet_names::settle(file, &tables, &rules, &mut notes);
        let sheets = files.into_iter().map(settle).collect::<Result<Vec<_>>>()?;
        let known = outcomes::attach(sheets, &listings, &mut matching, rules.loose, needs, &mut notes)?;

        let mut views = Vec::new();
        for ((table, rows), view) in tables.iter().zip(&matching.positions).zip(given) {
            let present = table.features();
            let has_loading = |j: usize| model.components().iter().any(|own| own.loadings(view)[j] != T::zero());
            // A sample's sum or mean is over all the features.
            let uses_all = !matches!(model.normalization(view), Normalization::None | Normalization::Log1p);
            let is_needed = |j: usize| uses_all || has_loading(j);
            let wanted = &names[view].features;
            let columns = features::locate(&table.name, &present.names, wanted, is_needed, search, &mut notes)?;
            notes.extend(doubts::repeated_features(&table.name, &present));
            if let Some(mut note) = doubts::blank_samples(&table.name, &table.numbers, rows, &matching.samples) {
                if tables.len() < names.len() {
                    note += "; without all of the model's views there is nothing to infer them from, and they are 0";
                }
                notes.push(note);
            }

            // For an absent feature that has no loading, any number will do. Its centre is not counted as a gap.
            let centres = model.preprocessing(view).shift();
            let entry = |i: usize, j: usize| match columns[j] {
                Some(column) => table.numbers.entry(rows[i], column),
                None if is_needed(j) && !args.absent_as_zero => T::nan(),
                None if is_needed(j) || model.normalization(view) != Normalization::None => T::zero(),
                None => centres[j],
            };
            views.push((view, Matrix::from_fn(rows.len(), columns.len(), entry)));
        }
        views.sort_by_key(|&(view, _)| view);
        Ok(Self { samples: matching.samples, views, outcome: known.outcome, covariates: known.columns, notes })
    }
}
