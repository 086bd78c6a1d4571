//! Scores and predictions.

use coca::{Matrix, Model, Prediction, Table};
use coca_analysis::figures::{self, Curve};
use coca_analysis::findings::{Accuracy, HeldOut};
use coca_analysis::notice::Wording;
use coca_analysis::source::Column;
use coca_analysis::{Refusal, unknown_classes};
use coca_traits::internal::vector;

use super::description::notices;
use crate::call::{Call, Cells, names, names_of_samples};
use crate::stored::Number;
use crate::value::{Value, record};

/// The scores of the views with the given `indices`, and if asked the prediction.
pub fn score<T: Number>(
    call: Call<'_>,
    model: &Model<T>,
    tables: Vec<&dyn Table<T>>,
) -> Result<Value, Refusal> {
    let first_row = call.get::<Option<usize>>("first_row")?.unwrap_or(0);
    let indices: Vec<usize> = call.get("indices")?;
    let views: Vec<_> = indices.into_iter().zip(tables).collect();
    let covariates = call
        .get::<Vec<Cells>>("covariates")?
        .into_iter()
        .map(Column::from);
    let (scores, mut found) =
        match coca_analysis::score(model, &views, covariates.collect(), first_row) {
            Ok(scored) => scored,
            // Only an error names a feature, and reading their names can take longer than scoring.
            Err(error) => {
                let names = names(call.arguments)?;
                return Err(Wording::new(&names, call.dialect)
                    .starting_at(first_row)
                    .refusal(error));
            }
        };

    let mut prediction = None;
    if call.get("predict")? {
        let own = model.predict_from(&scores)?;
        let mut judged = None;
        if let Some(truth) = call.get::<Option<Cells>>("truth")?.map(Column::from) {
            judged = Some(HeldOut::of(&own, &truth)?);
            found.extend(unknown_classes(&own, &truth));
        }
        prediction = Some(predicted(&own, judged.as_ref()));
    }
    let names = names_of_samples(call.arguments)?;
    let wording = Wording::new(&names, call.dialect);
    let messages: Vec<_> = found.iter().map(|own| wording.notice(own)).collect();
    Ok(record! {
        scores: scores.views(),
        joint: model.joint_scores(&scores)?,
        correlations: correlations(scores.views()),
        prediction: prediction,
        notices: notices(&messages),
    })
}

/// The scores of the training samples. They are empty if the model holds none.
pub fn training_scores<T: Number>(model: &Model<T>) -> Value {
    let components = model.components();
    let of_view = |view: usize| {
        Matrix::from_columns(
            components[0].scores(view).len(),
            components.iter().map(|own| own.scores(view)),
        )
    };
    let scores: Vec<Matrix<T>> = (0..model.features().len()).map(of_view).collect();
    record! { joint: joint(model, &scores), scores: scores }
}

/// Xv/‖v‖ for each component.
fn joint<T: Number>(model: &Model<T>, scores: &[Matrix<T>]) -> Matrix<f64> {
    let column = |(k, component)| {
        figures::scaled_scores(
            component,
            &Vec::from_iter(scores.iter().map(|view| view.column(k))),
        )
    };
    Matrix::from_columns(
        scores[0].rows(),
        model.components().iter().enumerate().map(column),
    )
}

/// The correlation of each pair of views on each component.
fn correlations<T: Number>(views: &[Matrix<T>]) -> Vec<f64> {
    let pairs = (0..views.len()).flat_map(|i| (0..i).map(move |j| (&views[i], &views[j])));
    let of_pair = |(a, b): (&Matrix<T>, &Matrix<T>)| -> Vec<f64> {
        (0..a.columns())
            .map(|k| vector::correlation(a.column(k), b.column(k)).as_f64())
            .collect()
    };
    pairs.flat_map(of_pair).collect()
}

/// A prediction, with its `performance` if it was `judged` against the truth.
pub fn predicted(prediction: &Prediction, judged: Option<&HeldOut>) -> Value {
    record! {
        labels: prediction.labels(),
        probabilities: prediction.probabilities().clone(),
        numbers: prediction.numbers(),
        performance: judged.map(performance),
    }
}

fn performance(judged: &HeldOut) -> Value {
    match judged.accuracy.clone() {
        Accuracy::Classes {
            correct,
            auroc,
            confusion,
            ..
        } => record! {
            accuracy: correct,
            auroc: auroc,
            confusion: confusion,
            curves: Value::list(judged.curves.iter().map(curve)),
        },
        Accuracy::Numbers {
            root_mean_squared_error,
            r_squared,
            ..
        } => record! {
            rmse: root_mean_squared_error,
            r_squared: r_squared,
            truth: Value::list(judged.pairs.iter().map(|&(truth, _)| truth)),
        },
    }
}

fn curve((class, curve): &(String, Curve)) -> Value {
    let (x, y): (Vec<f64>, Vec<f64>) = curve.points.iter().copied().unzip();
    record! { class: class.as_str(), x: x, y: y, area: curve.area }
}
