//! Reads files of new samples, in the order of a model's views and features.

use anyhow::{Result, ensure};
use coca::{Model, Normalization, Scalar, ViewNames};

use super::blocks::{Blocks, Wanted};
use super::files::read_tables;
use super::holding::Holding;
use super::whole::{read_requested, requests};
use super::{former_names, renumbering, slots};
use crate::args;
use crate::input::dataset::warnings;
use crate::input::matching::features::{self, Search};
use crate::input::matching::samples::{Listing, match_samples};
use crate::input::matching::{
    Needs, Rules, outcomes, pattern, sheet_names, suggestion, union, unknown_annotation,
};
use crate::input::numbers::Fill;
use crate::input::outcome::Outcome;
use crate::input::table::{Reach, sift};

pub struct NewSamples<T> {
    pub samples: Vec<String>,
    /// The model's index of each view that was given, in the model's order.
    pub views: Vec<usize>,
    /// Those views, with a column for each of the model's features.
    pub blocks: Blocks<T>,
    /// The true outcome, if a file of it was given.
    pub outcome: Option<Outcome>,
    /// The columns that the model adjusts for.
    pub covariates: Vec<Outcome>,
    pub notes: Vec<String>,
}

impl<T: Scalar> NewSamples<T> {
    pub fn read(
        args: &args::Transform,
        known: &args::Outcome,
        model: &Model<T>,
        names: &[ViewNames],
        holding: Holding,
    ) -> Result<Self> {
        let rules = Rules::of(&args.input);
        let search = Search {
            loose: rules.loose,
            absent_as_missing: args.absent_as_missing,
            absent_as_zero: args.absent_as_zero,
        };
        let mut notes = Vec::new();
        let of_model: Vec<&str> = names.iter().map(|view| view.name.as_str()).collect();
        let slots = slots::slots(&args.views, &args.input, &of_model)?;
        let (mut tables, parts) = read_tables::<T>(&slots, &args.input, holding, &mut notes)?;
        former_names::restore(&mut tables, names);
        let mut given = Vec::new();
        for table in &mut tables {
            let view = match renumbering::view_of_same_type(table, names) {
                Some(view) => view,
                None => features::identify(table, names)?,
            };
            ensure!(
                !given.contains(&view),
                "two files are the model's view {}",
                names[view].name
            );
            given.push(view);
            if table.is_declared && args.input.view.is_empty() {
                notes.extend(warn_of_layer(&table.name, &names[view].name));
            }
            features::orient(table, &names[view]);
            if let Some(slot) = slots
                .iter()
                .find(|slot| slot.offer.is_some() && slot.name == table.name)
            {
                former_names::restore_places(table, slot, &names[view]);
                notes.extend(renumbering::restore(table, slot.path, names, view)?);
            }
        }
        pattern::rename_samples(&mut tables, &rules)?;
        sift(&mut tables, Reach::Samples, &mut notes)?;
        unknown_annotation::leave_out(&mut tables, None, &rules, &mut notes)?;
        union::complete(&mut tables, &rules)?;
        let listings: Vec<Listing<'_>> = tables.iter().map(Listing::of).collect();
        let advise = |error| suggestion::add_to(error, &tables, &[], &rules);
        let mut matching = match_samples(&listings, rules.loose, &mut notes).map_err(advise)?;

        let covariates: Vec<String> = model.covariates().into_iter().map(String::from).collect();
        let needs = Needs {
            columns: &covariates,
            ..Needs::default()
        };
        let files = read_requested(
            requests(known, needs, &mut notes)?,
            &args.input.outcome_format(slots.len())?,
        )?;
        let with_names = |file| sheet_names::choose_names(file, &tables, &rules, &mut notes);
        let sheets = files
            .into_iter()
            .map(with_names)
            .collect::<Result<Vec<_>>>()?;
        let mut known = outcomes::attach(
            sheets,
            &listings,
            &mut matching,
            rules.loose,
            needs,
            &mut notes,
        )?;
        if !rules.exact_levels {
            known.merge_levels(Some(model), &mut notes);
        }

        let mut views = Vec::new();
        for ((table, rows), view) in tables.into_iter().zip(matching.positions).zip(given) {
            let present = table.features();
            let has_loading = |j: usize| {
                model
                    .components()
                    .iter()
                    .any(|own| own.loadings(view)[j] != T::zero())
            };
            // A sample's sum or mean is over all the features.
            let uses_all = !matches!(
                model.normalization(view),
                Normalization::None | Normalization::Log1p
            );
            let is_needed = |j: usize| uses_all || has_loading(j);
            let wanted = &names[view].features;
            let columns = features::locate(
                &table.name,
                &present.names,
                wanted,
                is_needed,
                search,
                &mut notes,
            )?;
            notes.extend(warnings::repeated_features(&table.name, &present));

            // For an absent feature that has no loading, any number will do. Its centre is not counted as a gap.
            let centres = model.preprocessing(view).shift();
            let fill = |j: usize| match columns[j] {
                Some(column) => Fill::Feature(column),
                None if is_needed(j) && !args.absent_as_zero => Fill::Gaps,
                None if is_needed(j) || model.normalization(view) != Normalization::None => {
                    Fill::Zeros
                }
                None => Fill::Unused(centres[j]),
            };
            let fills = Some((0..columns.len()).map(fill).collect());
            views.push((
                view,
                Wanted {
                    table,
                    samples: rows,
                    fills,
                },
            ));
        }
        views.sort_by_key(|&(view, _)| view);
        let (views, wanted) = views.into_iter().unzip();
        let blocks = Blocks::new(parts, wanted)?;
        Ok(Self {
            samples: matching.samples,
            views,
            blocks,
            outcome: known.outcome,
            covariates: known.columns,
            notes,
        })
    }
}

/// All of a file's layers have the same features, so those do not show that the one `taken` is the one that was `fitted`.
fn warn_of_layer(taken: &str, fitted: &str) -> Option<String> {
    let is_layer = fitted.contains('/') && taken != fitted;
    is_layer.then(|| format!("took {taken} as the model's view {fitted}; --view chooses another"))
}
