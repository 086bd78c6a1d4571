//! The views, with their samples in the same order.

use coca::plan::Covariate;
use coca::{Scalar, ViewNames, Views};

use super::source::Source;
use super::warnings;
use crate::input::matching::Matched;
use crate::input::numbers::Numbers;
use crate::input::outcome::Outcome;
use crate::input::table::Table;
use crate::wording::with_names;

/// A table, and the positions of the matched samples in it.
type Used<T> = (Table<T>, Vec<usize>);

/// What the samples and features are called.
pub struct Names {
    pub samples: Vec<String>,
    pub views: Vec<ViewNames>,
}

/// The views, with their samples in the same order.
pub struct Dataset<T> {
    pub names: Names,
    numbers: Vec<Numbers<T>>,
    pub outcome: Option<Outcome>,
    /// The further columns about the samples that the command asked for.
    pub columns: Vec<Outcome>,
    /// The column of `--colour`.
    pub colour: Option<Outcome>,
    /// The title of the one among them that says which samples belong together.
    pub group_column: Option<String>,
    /// Those among them that the views are adjusted for.
    pub covariates: Vec<Covariate>,
    /// How each view stood in its file; empty for a stream.
    pub sources: Vec<Source>,
    /// What was assumed or left out in reading.
    pub notes: Vec<String>,
    /// The time that reading took.
    pub seconds: f64,
}

impl<T> Dataset<T> {
    /// One of the further columns that the command asked for.
    pub fn column(&self, title: &str) -> Option<&Outcome> {
        self.columns.iter().find(|column| column.name == title)
    }

    /// How to leave out a sample. `--drop` needs its name in every file, and would also take a feature of that name.
    pub fn way_to_drop(&self, sample: &String) -> String {
        let is_named = self.sources.iter().all(|source| source.has_names);
        let is_feature = self
            .names
            .views
            .iter()
            .any(|view| view.features.contains(sample));
        if is_named && !is_feature {
            format!("give {}", with_names("--drop", [sample]))
        } else {
            "remove it from the files".into()
        }
    }

    /// Each sample's group, if there is a column of groups.
    pub fn groups(&self) -> Option<Vec<usize>> {
        Some(self.column(self.group_column.as_ref()?)?.classes().labels)
    }
}

impl<T: Scalar> Dataset<T> {
    /// `notes` are those of the earlier stages.
    pub fn new(matched: Matched<T>, notes: Vec<String>) -> coca::Result<Self> {
        let (mut data, tables) = Self::without_numbers(matched, notes);
        for (table, positions) in tables {
            data.numbers.push(table.numbers.finished(positions)?);
        }
        data.notes
            .extend(warnings::twins(&data.names.views, &data.numbers));
        Ok(data)
    }

    /// Gives the tables back.
    pub fn without_numbers(matched: Matched<T>, mut notes: Vec<String>) -> (Self, Vec<Used<T>>) {
        let Matched {
            tables,
            matching,
            known,
        } = matched;
        let tables: Vec<Used<T>> = tables.into_iter().zip(matching.positions).collect();
        let mut views = Vec::new();
        for (table, positions) in &tables {
            let features = table.features();
            notes.extend(warnings::repeated_features(&table.name, &features));
            notes.extend(warnings::blank_samples(
                &table.name,
                &table.numbers,
                positions,
                &matching.samples,
            ));
            views.push(ViewNames::new(&table.name, features.names));
        }
        let mut data = Self {
            outcome: known.outcome,
            columns: known.columns,
            colour: known.colour,
            sources: tables
                .iter()
                .map(|(table, used)| Source::of(table, used))
                .collect(),
            ..Self::without_samples(views, notes)
        };
        data.names.samples = matching.samples;
        (data, tables)
    }

    /// What is left of a stream, which keeps neither samples nor numbers.
    pub fn without_samples(views: Vec<ViewNames>, notes: Vec<String>) -> Self {
        let names = Names {
            samples: Vec::new(),
            views,
        };
        Self {
            names,
            numbers: Vec::new(),
            outcome: None,
            columns: Vec::new(),
            colour: None,
            group_column: None,
            covariates: Vec::new(),
            sources: Vec::new(),
            notes,
            seconds: 0.0,
        }
    }

    /// The samples that have only zeros in a view, if it is sparse. Unfiltered single cells have many.
    pub fn empty_samples(&self, view: usize) -> Vec<&String> {
        let Some(matrix) = self.numbers.get(view).and_then(coca::Table::sparse) else {
            return Vec::new();
        };
        let mut is_empty = vec![true; matrix.rows()];
        matrix
            .entries()
            .for_each(|(sample, _, value)| is_empty[sample] &= value == T::zero());
        self.names
            .samples
            .iter()
            .zip(is_empty)
            .filter(|&(_, is_empty)| is_empty)
            .map(|(name, _)| name)
            .collect()
    }

    pub fn views(&self) -> coca::Result<Views<'_, T>> {
        Views::new(&self.numbers)?.adjusted_for(Covariate::together(&self.covariates))
    }
}
