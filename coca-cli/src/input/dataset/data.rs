//! The views, with their samples in the same order.

use coca::{Scalar, ViewNames};
use coca_analysis::source::{Covariate, Metadata};
use coca_analysis::{Data, Dialect, Names};

use super::source::Source;
use super::warnings;
use crate::dialect::Flags;
use crate::input::matching::Matched;
use crate::input::numbers::Numbers;
use crate::input::outcome::Outcome;
use crate::input::table::Table;

/// A table, and the positions of the matched samples in it.
type Used<T> = (Table<T>, Vec<usize>);

/// The views, with their samples in the same order.
pub struct Dataset<T> {
    pub names: Names,
    pub numbers: Vec<Numbers<T>>,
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

    /// What an analysis needs of those columns.
    pub fn metadata(&self) -> Metadata {
        let groups = self
            .group_column
            .as_ref()
            .and_then(|title| self.column(title));
        Metadata {
            outcome: self.outcome.as_ref().map(Outcome::plain),
            groups: groups.map(Outcome::plain),
            covariates: self.covariates.clone(),
            colour: self.colour.as_ref().map(Outcome::plain),
        }
    }
}

impl<T: Scalar> Dataset<T> {
    /// `notes` are those of the earlier stages.
    pub fn new(matched: Matched<T>, notes: Vec<String>) -> coca::Result<Self> {
        let (mut data, tables) = Self::without_numbers(matched, notes);
        for (table, positions) in tables {
            data.numbers.push(table.numbers.finished(positions)?);
        }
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
        for (table, _) in &tables {
            let features = table.features();
            notes.extend(warnings::repeated_features(&table.name, &features));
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

    pub fn tables(&self) -> Data<'_, T> {
        Data::Tables(self.numbers.iter().map(|own| own as _).collect())
    }
}

/// The program's options, with advice that suits these files.
impl<T: Scalar> Dialect for Dataset<T> {
    fn option(&self, field: &str) -> String {
        Flags.option(field)
    }

    fn setting(&self, field: &str, value: &str) -> String {
        Flags.setting(field, value)
    }

    fn as_levels(&self, covariate: &str) -> String {
        Flags.as_levels(covariate)
    }

    /// `--drop` needs a sample's name in every file, and would also take a feature of that name.
    fn leave_out(&self, sample: &str) -> String {
        let is_named = self.sources.iter().all(|source| source.has_names);
        let mut features = self.names.views.iter().flat_map(|view| &view.features);
        if is_named && features.all(|feature| feature != sample) {
            Flags.leave_out(sample)
        } else {
            "remove it from the files".into()
        }
    }
}
