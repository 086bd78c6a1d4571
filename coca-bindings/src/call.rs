//! From the arguments of a call to the options and the source of an analysis.

use coca::{Error, Result, ViewNames};
use coca_analysis::source::{Column, Covariate, Metadata, Reading};
use coca_analysis::{Data, Dialect, FrontEnd, Names, Source, Spec};
use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::deserializer::field;
use crate::stored::Model;
use crate::threads::Channel;
use crate::value::{Record, Value, lookup};

/// One call from a package.
#[derive(Clone, Copy)]
pub struct Call<'a> {
    /// [`perform`](crate::perform) lists those of each task.
    pub arguments: &'a Record,
    /// The package's words for the options.
    pub dialect: &'a dyn Dialect,
    /// The way back to the interpreter.
    pub channel: &'a Channel,
}

impl<'a> Call<'a> {
    pub(crate) fn get<D: DeserializeOwned>(&self, name: &str) -> Result<D> {
        field(self.arguments, name)
    }

    /// The argument `options`.
    pub(crate) fn spec(&self) -> Result<Spec> {
        self.get("options")
    }

    pub(crate) fn model(&self) -> Result<&'a Model> {
        match lookup(self.arguments, "model") {
            Value::Model(model) => Ok(model),
            _ => Err(Error::custom("model must be a fitted model")),
        }
    }

    pub(crate) fn front_end(&self) -> FrontEnd<'a> {
        FrontEnd {
            dialect: self.dialect,
            observer: self.channel,
        }
    }

    /// The `data`, with what is `known` of its samples and the `warnings` that the package gave in matching them.
    pub(crate) fn source<'s, T>(
        &self,
        names: &'s Names,
        data: Data<'s, T>,
    ) -> Result<Source<'s, T>> {
        Ok(Source {
            metadata: metadata(self.arguments)?,
            reading: Reading {
                warnings: self.get("warnings")?,
                ..Reading::default()
            },
            ..Source::new(names, data)
        })
    }
}

/// A column about the samples. An empty cell is a missing value.
#[derive(Deserialize)]
pub struct Cells {
    name: String,
    cells: Vec<String>,
    numbers: Option<Vec<f64>>,
}

impl From<Cells> for Column {
    fn from(given: Cells) -> Self {
        Self::from_cells(&given.name, &given.cells, given.numbers)
    }
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Known {
    outcome: Option<Cells>,
    groups: Option<Cells>,
    covariates: Vec<Cells>,
    colour: Option<Cells>,
}

/// The argument `known`, which may have an `outcome`, `groups`, `covariates` and a `colour`.
pub fn metadata(arguments: &Record) -> Result<Metadata> {
    let known = field::<Option<Known>>(arguments, "known")?.unwrap_or_default();
    let covariates = known.covariates.into_iter();
    Ok(Metadata {
        outcome: known.outcome.map(Column::from),
        groups: known.groups.map(Column::from),
        covariates: covariates
            .map(|own| Covariate::new(own.into(), false))
            .collect(),
        colour: known.colour.map(Column::from),
    })
}

#[derive(Deserialize)]
struct View {
    name: String,
    #[serde(default)]
    features: Vec<String>,
    /// The features in one text, with the unit separator between them. Many short texts are slow to pass.
    joined: Option<String>,
}

impl View {
    fn into_names(self) -> ViewNames {
        match self.joined {
            Some(joined) => ViewNames::new(self.name, joined.split('\u{1f}')),
            None => ViewNames::new(self.name, self.features),
        }
    }
}

/// The arguments `names`, which has the `name` and any `features` of each view, and `samples`.
pub fn names(arguments: &Record) -> Result<Names> {
    let views = field::<Vec<View>>(arguments, "names")?.into_iter();
    Ok(Names {
        samples: field(arguments, "samples")?,
        views: views.map(View::into_names).collect(),
    })
}

/// As [`names`], but without the features.
pub(crate) fn names_of_samples(arguments: &Record) -> Result<Names> {
    let views = field::<Vec<View>>(arguments, "names")?.into_iter();
    Ok(Names {
        samples: field(arguments, "samples")?,
        ..Names::of_views(views.map(|view| view.name))
    })
}
