//! The tasks on a model and its training data: the bootstrap, and the numbers of three figures.

use coca::{Component, Error, FeatureStability, Matrix, Model, Stability};
use coca_analysis::figures::{Circle, Feature, Heatmap, Join};
use coca_analysis::{Data, Refusal, Training};

use super::description::notices;
use crate::call::{Call, names};
use crate::stored::Number;
use crate::value::{Value, record};

pub fn perform<T: Number>(
    task: &str,
    call: Call<'_>,
    model: &Model<T>,
    data: Data<'_, T>,
) -> Result<Value, Refusal> {
    let names = names(call.arguments)?;
    let source = call.source(&names, data)?;
    let mut training = Training::new(&call.spec()?, &source, model, call.front_end())?;
    let components: Vec<usize> = call.get("components")?;
    let found = match task {
        "path" => path(&training.path()?),
        "circle" => circle(training.circle(&components, call.get("top")?)?),
        "heatmap" => heatmap(training.heatmap(&components, call.get("top")?)?),
        _ => {
            let absent = Error::custom("the bootstrap needs a number of resamples");
            stability(&training.bootstrap()?.ok_or(absent)?)
        }
    };
    Ok(found.with("notices", notices(training.notices())))
}

fn stability<T: Number>(stability: &Stability<T>) -> Value {
    let components = 0..stability.model().components().len();
    record! {
        frequency: by_view(stability, |own| own.frequency),
        lower: by_view(stability, |own| own.lower),
        upper: by_view(stability, |own| own.upper),
        cosines: Value::list(components.map(|k| stability.cosines(k))),
    }
}

/// A matrix of features and components for each view.
fn by_view<T: Number>(stability: &Stability<T>, number: fn(&FeatureStability) -> f64) -> Value {
    let model = stability.model();
    let views = model.features().into_iter().enumerate();
    Value::list(views.map(|(view, features)| {
        Matrix::from_fn(features, model.components().len(), |j, k| {
            number(&stability.features(k, view)[j])
        })
    }))
}

/// The first component's correlation and share of the variance, at each ρ.
fn path<T: Number>(path: &[Model<T>]) -> Value {
    let each = |number: fn(&Component<T>) -> T| {
        Value::list(path.iter().map(|own| number(&own.components()[0]).as_f64()))
    };
    record! {
        rhos: Value::list(path.iter().map(Model::rho)),
        correlations: each(|own| own.defined_correlation().unwrap_or(T::nan())),
        variance: each(Component::variance_explained),
    }
}

fn circle(circle: Circle) -> Value {
    record! { correlations: circle.correlations, features: places(&circle.chosen.features) }
}

fn heatmap(heatmap: Heatmap) -> Value {
    record! {
        features: places(&heatmap.features),
        samples: heatmap.samples,
        values: heatmap.values,
        feature_joins: Value::list(heatmap.feature_joins.iter().map(bracket)),
        sample_joins: Value::list(heatmap.sample_joins.iter().map(bracket)),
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
    record! {
        places: vec![left, left, right, right],
        heights: vec![left_height, join.height, join.height, right_height],
    }
}
