//! The numbers of those figures that need the training data.

use coca::plan::figures::{self, Chosen, Feature, Heatmap, Join};
use coca::{Component, Error, Model, Result, Views};

use super::study::Study;
use crate::record::Fields;
use crate::stored::Number;
use crate::value::{Value, record};

/// More columns than this cannot be told apart in a heatmap.
const MOST_SAMPLES: usize = 250;

/// The first component's correlation and share of the variance, at each ρ.
pub fn path<T: Number>(study: &Study<'_, T>, model: &Model<T>) -> Result<Value> {
    let path = study
        .plan_of(model)?
        .rho_path(model, &study.with_outcome()?);
    if path.is_empty() {
        return Err(Error::custom(
            "the model cannot be fitted along a path of rho",
        ));
    }
    let each = |number: fn(&Component<T>) -> T| {
        Value::list(path.iter().map(|own| number(&own.components()[0]).as_f64()))
    };
    Ok(record! {
        rhos: Value::list(path.iter().map(Model::rho)),
        correlations: each(|own| own.defined_correlation().unwrap_or(T::nan())),
        variance: each(Component::variance_explained),
    })
}

/// The strongest features' correlations with each of some components.
pub fn circle<T: Number>(
    study: &Study<'_, T>,
    model: &Model<T>,
    arguments: Fields<'_>,
) -> Result<Value> {
    let Shown {
        components,
        features,
        views,
    } = Shown::new(study, model, arguments)?;
    Error::check_count(
        "training scores that the model holds",
        views.samples(),
        model.components()[0].u().len(),
    )?;
    let correlations = components
        .iter()
        .map(|component| figures::correlations(component, &views, &features));
    Ok(record! { correlations: Value::list(correlations), features: places(&features) })
}

pub fn heatmap<T: Number>(
    study: &Study<'_, T>,
    model: &Model<T>,
    arguments: Fields<'_>,
) -> Result<Value> {
    let Shown {
        features, views, ..
    } = Shown::new(study, model, arguments)?;
    let heatmap = Heatmap::new(&views, &features, MOST_SAMPLES);
    Ok(record! {
        features: places(&heatmap.features),
        samples: heatmap.samples,
        values: heatmap.values,
        feature_joins: Value::list(heatmap.feature_joins.iter().map(bracket)),
        sample_joins: Value::list(heatmap.sample_joins.iter().map(bracket)),
    })
}

/// The `top` features of some `components`, and the views as the fit saw them.
struct Shown<'a, T> {
    components: Vec<Component<T>>,
    features: Vec<Feature>,
    views: Views<'a, T>,
}

impl<'a, T: Number> Shown<'a, T> {
    fn new(study: &Study<'a, T>, model: &Model<T>, arguments: Fields<'_>) -> Result<Self> {
        Error::check_count("training samples", model.samples(), study.views.samples())?;
        let wanted = arguments.get::<Vec<usize>>("components")?.into_iter();
        let components: Option<Vec<_>> =
            wanted.map(|k| model.components().get(k).cloned()).collect();
        let components =
            components.ok_or_else(|| Error::custom("the model has no such component"))?;
        let features =
            Chosen::new(&components, model.features().len(), arguments.get("top")?).features;
        Ok(Self {
            components,
            features,
            views: model.prepare(&study.views)?,
        })
    }
}

fn places(features: &[Feature]) -> Value {
    record! {
        views: Value::list(features.iter().map(|feature| feature.view)),
        columns: Value::list(features.iter().map(|feature| feature.column)),
    }
}

/// The four corners of the line that draws a join.
fn bracket(join: &Join) -> Value {
    let [(left, left_height), (right, right_height)] = join.branches;
    record! { places: vec![left, left, right, right], heights: vec![left_height, join.height, join.height, right_height] }
}
