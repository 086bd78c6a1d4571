//! The ways of holding the views, and the one table of what each allows.

use std::fmt;

use crate::source::{Data, Metadata, Source};
use crate::spec::{Criterion, Formulation, Normalize, Spec, Statistic};

/// Up to this many, one reading into moments costs less than passes. A block's moments then take 4 MB.
const FEW_FEATURES: usize = 1000;

/// How the views are held while they are fitted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Engine {
    /// Whole, in memory.
    Memory,
    /// Read once, into the products of all pairs of features.
    Moments,
    /// Read anew, a block at a time, for each step of the solver.
    Passes,
}

/// Something that not every engine can do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Need {
    Outcome,
    Covariates,
    Groups,
    Colour,
    Union,
    Normalize,
    OtherFormulation,
    Repeats,
    Speckled,
    CountComponents,
    Permutations,
    Bootstrap,
}

/// A row of the table. Views in memory allow everything.
struct Row {
    need: Need,
    /// The field of `Spec` or of `Metadata` that asks for it, with the value if only one does.
    field: &'static str,
    value: Option<&'static str>,
    streams: &'static [Engine],
}

const fn row(
    need: Need,
    field: &'static str,
    value: Option<&'static str>,
    streams: &'static [Engine],
) -> Row {
    Row {
        need,
        field,
        value,
        streams,
    }
}

#[rustfmt::skip]
const TABLE: [Row; 12] = [
    row(Need::Normalize,        "normalize",    None,             &[Engine::Passes]),
    row(Need::Colour,           "colour",       None,             &[Engine::Passes]),
    row(Need::OtherFormulation, "formulation",  None,             &[Engine::Moments]),
    row(Need::Outcome,          "outcome",      None,             &[]),
    row(Need::Covariates,       "covariates",   None,             &[]),
    row(Need::Groups,           "groups",       None,             &[]),
    row(Need::Union,            "union",        None,             &[]),
    row(Need::Repeats,          "repeats",      None,             &[]),
    row(Need::Speckled,         "criterion",    Some("speckled"), &[]),
    row(Need::CountComponents,  "components",   Some("auto"),     &[]),
    row(Need::Permutations,     "permutations", None,             &[]),
    row(Need::Bootstrap,        "resamples",    None,             &[]),
];

impl Engine {
    /// The one for views of so many `features` in all that come in blocks of rows: the cheaper, if the options allow both.
    pub fn for_blocks(spec: &Spec, features: usize) -> Self {
        let needs = Need::of(spec);
        let [moments_fail, passes_fail] =
            [Self::Moments, Self::Passes].map(|engine| engine.unmet(&needs).is_some());
        if !moments_fail && (features <= FEW_FEATURES || passes_fail) {
            Self::Moments
        } else {
            Self::Passes
        }
    }

    /// The first of some `needs` that it cannot meet.
    pub(crate) fn unmet(self, needs: &[Need]) -> Option<Unsupported> {
        let mut rows = TABLE.iter().filter(|row| needs.contains(&row.need));
        let row = rows.find(|row| !self.allows(row))?;
        Some(Unsupported {
            engine: self,
            field: row.field,
            value: row.value,
        })
    }

    fn allows(self, row: &Row) -> bool {
        self == Self::Memory || row.streams.contains(&self)
    }

    /// The table as the manual has it, in Markdown. `option` words a field with its value.
    pub fn table(option: impl Fn(&str, Option<&str>) -> String) -> String {
        let mut table =
            "| option | in memory | by moments | by passes |\n|---|---|---|---|\n".to_owned();
        for row in &TABLE {
            table += &format!("| `{}` |", option(row.field, row.value));
            for engine in [Self::Memory, Self::Moments, Self::Passes] {
                table += if engine.allows(row) {
                    " yes |"
                } else {
                    " no |"
                };
            }
            table += "\n";
        }
        table
    }
}

/// The refusal of an option that an engine cannot honour.
#[derive(Debug)]
pub(crate) struct Unsupported {
    pub engine: Engine,
    pub field: &'static str,
    pub value: Option<&'static str>,
}

impl fmt::Display for Unsupported {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} needs the views in memory", self.field)
    }
}

impl std::error::Error for Unsupported {}

/// What is known of a source before its numbers are read.
#[derive(Clone, Debug)]
pub struct Outline {
    /// How the views will be held.
    pub engine: Engine,
    /// How many there are, unless only reading can tell.
    pub views: Option<usize>,
    /// What its metadata and its matching need.
    pub needs: Vec<Need>,
}

impl Outline {
    pub(crate) fn of<T>(source: &Source<'_, T>) -> Self {
        Self {
            engine: match source.data {
                Data::Tables(_) => Engine::Memory,
                Data::Moments(_) => Engine::Moments,
                Data::Passes(_) => Engine::Passes,
            },
            views: Some(source.names.views.len()),
            needs: Need::of_metadata(&source.metadata),
        }
    }

    /// Whether the held-out test would have to permute groups, which it cannot.
    pub(crate) fn has_grouped_held_out_test(&self, spec: &Spec) -> bool {
        let is_held_out = spec.permutations.is_some() && spec.statistic == Statistic::HeldOut;
        is_held_out && self.needs.contains(&Need::Groups)
    }
}

impl Need {
    /// Those of the needs that apply.
    pub fn those(needs: impl IntoIterator<Item = (Self, bool)>) -> Vec<Self> {
        let applying = needs.into_iter().filter(|&(_, applies)| applies);
        applying.map(|(need, _)| need).collect()
    }

    /// What the columns about the samples need.
    pub fn of_metadata(metadata: &Metadata) -> Vec<Self> {
        Self::those([
            (Self::Outcome, metadata.outcome.is_some()),
            (Self::Covariates, !metadata.covariates.is_empty()),
            (Self::Groups, metadata.groups.is_some()),
            (Self::Colour, metadata.colour.is_some()),
        ])
    }

    /// What some options need.
    pub(crate) fn of(spec: &Spec) -> Vec<Self> {
        let search = spec.search.clone().unwrap_or_default();
        let normalizes = spec.normalize.iter().any(|&how| how != Normalize::None);
        Self::those([
            (Self::Normalize, normalizes),
            (
                Self::OtherFormulation,
                spec.formulation != Formulation::Coca,
            ),
            (Self::Outcome, spec.supervise),
            (Self::Repeats, search.repeats > 1),
            (
                Self::Speckled,
                search.criterion == Some(Criterion::Speckled),
            ),
            (Self::CountComponents, spec.counts_components()),
            (Self::Permutations, spec.permutations.is_some()),
            (Self::Bootstrap, spec.resamples.is_some()),
        ])
    }
}
