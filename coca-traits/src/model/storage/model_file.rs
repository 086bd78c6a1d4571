//! From a model to its stored form, and back with every check.

use std::sync::Arc;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::absent_views::AbsentViews;
use super::additions::Additions;
use super::checks::{check, damaged, load, load_each, store};
use super::model_format::{ComponentFile, ModelFile, ViewFile};
use crate::data::Preparation;
use crate::data::terms::Names;
use crate::model::{Confidence, offsets};
use crate::{
    Component, Error, Model, Preprocessing, Result, Scalar, Setting, Sparsity, ViewNames, Warning,
};

const FORMAT: &str = "coca-model";
const VERSION: u32 = 3;

/// What every version starts with.
#[derive(Deserialize)]
struct Preamble {
    format: String,
    version: u32,
}

fn needs_version_3(additions: &Option<Additions>, absent_views: &Option<AbsentViews>) -> bool {
    absent_views.is_some() || additions.iter().any(Additions::leaves_out_columns)
}

fn check_preamble(format: &str, version: u32) -> Result<()> {
    check(format == FORMAT && version > 0, "it is not a CoCA model")?;
    if version > VERSION {
        Err(Error::NewerModel {
            version,
            supported: VERSION,
        })
    } else {
        Ok(())
    }
}

impl ComponentFile {
    fn new<T: Scalar>(component: &Component<T>) -> Self {
        Self {
            v: (0..component.scores.len())
                .map(|view| store(component.loadings(view)))
                .collect(),
            u: store(&component.u),
            scores: component
                .scores
                .iter()
                .map(|scores| store(scores))
                .collect(),
            gain: component.gain.as_f64(),
            coupling: store(&component.coupling),
            eigenvalue: component.eigenvalue.as_f64(),
            correlations: component
                .correlations
                .iter()
                .map(|row| store(row))
                .collect(),
            variance_explained: component.variance_explained.as_f64(),
            view_variance_explained: store(&component.view_variance_explained),
            approximation_error: component.approximation_error.as_f64(),
            disagreement: component.disagreement.as_f64(),
            objective: component.objective.as_f64(),
            lambdas: component.lambdas.clone(),
            trace: store(&component.trace),
            status: component.status,
        }
    }

    /// Component number `index`, with `rows` training scores.
    fn load<T: Scalar>(
        &self,
        index: usize,
        views: &[Arc<Preprocessing<T>>],
        rows: usize,
    ) -> Result<Component<T>> {
        let widths: Vec<usize> = views.iter().map(|view| view.shift.len()).collect();
        let count = views.len();
        let one = |name, value| load::<T>(name, &[value], 1).map(|values| values[0]);
        let v = load_each::<T>("v", &self.v, &widths)?.concat();
        let factors = views.iter().flat_map(|view| &view.factor);
        check(
            v.iter().any(|&v| v != T::zero()),
            "a component has no loadings",
        )?;
        check(
            v.iter()
                .zip(factors)
                .all(|(&v, &factor)| v == T::zero() || factor != T::zero()),
            "a feature that was left out has a loading",
        )?;
        check(
            self.coupling.last().is_some_and(|&own| own > 0.0),
            "a coupling does not end in a positive number",
        )?;
        Ok(Component {
            v,
            offsets: offsets(&widths),
            u: load("u", &self.u, rows)?,
            scores: load_each("scores", &self.scores, &vec![rows; count])?,
            gain: one("gain", self.gain)?,
            coupling: load("coupling", &self.coupling, index + 1)?,
            eigenvalue: one("eigenvalue", self.eigenvalue)?,
            correlations: load_each("correlations", &self.correlations, &vec![count; count])?,
            variance_explained: one("variance_explained", self.variance_explained)?,
            view_variance_explained: load(
                "view_variance_explained",
                &self.view_variance_explained,
                count,
            )?,
            approximation_error: one("approximation_error", self.approximation_error)?,
            disagreement: one("disagreement", self.disagreement)?,
            objective: one("objective", self.objective)?,
            lambdas: load("lambdas", &self.lambdas, count)?,
            trace: load("trace", &self.trace, self.trace.len())?,
            status: self.status,
        })
    }
}

impl ModelFile {
    fn new<T: Scalar>(model: &Model<T>) -> Self {
        let view = |(index, view): (usize, &Arc<Preprocessing<T>>)| ViewFile {
            name: model.view_names().map(|names| names[index].into()),
            features: model.names().map(|names| names[index].features.clone()),
            shift: store(&view.shift),
            remainder: store(&view.remainder),
            factor: store(&view.factor),
        };
        let absent_views = AbsentViews::new(model);
        let additions = model.older_format.is_none().then(|| Additions::new(model));
        let least_version = if needs_version_3(&additions, &absent_views) {
            3
        } else {
            2
        };
        Self {
            format: FORMAT.into(),
            version: model.older_format.unwrap_or(least_version),
            precision: T::NAME.into(),
            rho: Some(model.rho()).filter(|rho| rho.is_finite()),
            sparsity: match model.setting.sparsity {
                // JSON has no infinity, and an infinite bound is none.
                Sparsity::L1Bound(f64::INFINITY) => Sparsity::Dense,
                ref other => other.clone(),
            },
            samples: model.samples,
            allows_missing: model.allows_missing,
            views: model.preprocessing.iter().enumerate().map(view).collect(),
            components: model.components.iter().map(ComponentFile::new).collect(),
            warnings: model.warnings.clone(),
            additions,
            absent_views,
        }
    }

    fn load<T: Scalar>(self) -> Result<Model<T>> {
        check_preamble(&self.format, self.version)?;
        let stored = ["f32", "f64"]
            .into_iter()
            .find(|&name| name == self.precision)
            .ok_or_else(|| damaged("its precision is neither f32 nor f64"))?;
        if stored != T::NAME {
            return Err(Error::WrongPrecision { stored });
        }
        check(
            self.views.len() >= 2 && self.views.iter().all(|view| !view.shift.is_empty()),
            "it lacks two views with features",
        )?;
        check(
            self.rho.is_none_or(|rho| rho >= 0.0) && self.samples >= 2,
            "rho is negative or there are too few samples",
        )?;
        let view = |view: &ViewFile| {
            let [shift, remainder, factor] = [
                ("shift", &view.shift),
                ("remainder", &view.remainder),
                ("factor", &view.factor),
            ]
            .map(|(name, values)| load(name, values, view.shift.len()));
            check(
                view.factor.iter().all(|&factor| factor >= 0.0),
                "a factor is negative",
            )?;
            Ok(Arc::new(Preprocessing {
                shift: shift?,
                remainder: remainder?,
                factor: factor?,
            }))
        };
        let preprocessing: Vec<_> = self.views.iter().map(view).collect::<Result<_>>()?;
        // A model that was fitted from moments has no training scores.
        let rows = if self
            .components
            .first()
            .is_some_and(|first| first.u.is_empty())
        {
            0
        } else {
            self.samples
        };
        let components = self
            .components
            .iter()
            .enumerate()
            .map(|(index, c)| c.load(index, &preprocessing, rows))
            .collect::<Result<_>>()?;
        let mut model = Model {
            setting: Setting::new(self.rho.unwrap_or(f64::INFINITY), self.sparsity),
            samples: self.samples,
            allows_missing: self.allows_missing,
            preparation: Arc::new(Preparation::none(preprocessing.len())),
            preprocessing,
            outcome: None,
            is_supervised: false,
            confidence: Confidence::FULL,
            score_products: None,
            components,
            warnings: self.warnings,
            names: load_names(self.views)?,
            older_format: Some(self.version).filter(|&version| version == 1),
        };
        check(
            self.additions.is_some() == (self.version > 1)
                && needs_version_3(&self.additions, &self.absent_views) == (self.version > 2),
            "its fields are not those of its version",
        )?;
        if let Some(additions) = self.additions {
            additions.load_into(&mut model)?;
        }
        if let Some(absent_views) = self.absent_views {
            absent_views.load_into(&mut model)?;
        }
        check(
            model
                .warnings
                .iter()
                .all(|warning| refers_to(warning, &model)),
            "a warning is about something that the model lacks",
        )?;
        Ok(model)
    }
}

fn load_names(views: Vec<ViewFile>) -> Result<Option<Names>> {
    let widths: Vec<usize> = views.iter().map(|view| view.shift.len()).collect();
    let named = views.iter().filter(|view| view.name.is_some()).count();
    let with_features = views.iter().filter(|view| view.features.is_some()).count();
    let names = match (named, with_features) {
        (0, 0) => return Ok(None),
        (all, 0) if all == views.len() => {
            Names::of_views(views.into_iter().filter_map(|view| view.name).collect())
        }
        both if both == (views.len(), views.len()) => {
            let names = views
                .into_iter()
                .filter_map(|view| Some(ViewNames::new(view.name?, view.features?)));
            Names::of_features(names.collect(), &widths)
        }
        _ => return Err(damaged("only some of its names are there")),
    };
    names.map(Some).map_err(damaged)
}

fn refers_to<T: Scalar>(warning: &Warning, model: &Model<T>) -> bool {
    let widths = model.features();
    let count = model.components.len();
    match warning {
        Warning::ConstantColumns { view, columns } | Warning::MostlyMissing { view, columns } => {
            widths
                .get(*view)
                .is_some_and(|width| columns.iter().all(|column| column < width))
        }
        Warning::EmptyView { component, view } => *component < count && *view < widths.len(),
        Warning::EmptyComponent { component, .. } => *component == count,
        Warning::NotUnique { component }
        | Warning::FewerFeatures { component, .. }
        | Warning::NotConverged { component }
        | Warning::PerfectAgreement { component } => *component < count,
        Warning::Filled { .. }
        | Warning::Confounded { .. }
        | Warning::IncompleteSamples { .. }
        | Warning::NotRankOne { .. } => true,
        // These are about runs of many fits, or about new samples.
        Warning::SettingIgnored { .. }
        | Warning::RefitFailed { .. }
        | Warning::FailedFits { .. }
        | Warning::Unstable { .. }
        | Warning::UnseenLevel { .. }
        | Warning::ClassesNotHeldOut { .. }
        | Warning::FoldsNotPredicted { .. }
        | Warning::NotCalibrated { .. }
        | Warning::EmptyFits { .. } => false,
    }
}

impl<T: Scalar> Model<T> {
    /// The model as JSON, with a format version. It includes the training samples' scores.
    ///
    /// A model that was read from version 1 is written in that version. Any other is written in version 2 if that can hold it.
    pub fn to_json(&self) -> String {
        serde_json::to_string(&ModelFile::new(self))
            .expect("the format has only lists, numbers and strings")
    }

    /// Reads what [`to_json`](Self::to_json) wrote. The model transforms as it did, bit for bit.
    ///
    /// # Errors
    /// [`Error::DamagedModel`], [`Error::NewerModel`], or [`Error::WrongPrecision`] if it was stored
    /// with another scalar type.
    pub fn from_json(json: &str) -> Result<Self> {
        let json = json.strip_prefix('\u{feff}').unwrap_or(json);
        // First alone, since a newer version may have changed everything else.
        let Preamble { format, version } = serde_json::from_str(json).map_err(damaged)?;
        check_preamble(&format, version)?;
        serde_json::from_str::<ModelFile>(json)
            .map_err(damaged)?
            .load()
    }
}

impl<T: Scalar> Serialize for Model<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Serialize::serialize(&ModelFile::new(self), serializer)
    }
}

impl<'de, T: Scalar> Deserialize<'de> for Model<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        <ModelFile as Deserialize>::deserialize(deserializer)?
            .load()
            .map_err(serde::de::Error::custom)
    }
}
