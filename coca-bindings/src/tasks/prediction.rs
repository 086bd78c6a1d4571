//! Scores and predictions.

use coca::plan::figures::{self, Decisions};
use coca::plan::{self, Accuracy, Column, Covariate, vector};
use coca::{Error, Matrix, Model, Prediction, Result, Table};

use crate::known::{column, covariates};
use crate::notes::{note, notes};
use crate::record::Fields;
use crate::stored::Number;
use crate::tables::{Lender, tables};
use crate::value::{Value, record};

/// The scores of the views with the given `indices`, and if asked the prediction.
pub fn score<T: Number>(
    model: &Model<T>,
    lenders: Vec<Lender<'_, T>>,
    arguments: Fields<'_>,
) -> Result<Value> {
    let as_in_training = |column| Covariate::for_model(column, model);
    let covariates: Vec<_> = covariates(arguments)?
        .into_iter()
        .map(as_in_training)
        .collect::<Result<_>>()?;
    let views = Vec::from_iter(
        arguments
            .get::<Vec<usize>>("indices")?
            .into_iter()
            .zip(tables(lenders)?),
    );
    let scores = plan::score(model, &views, &covariates)?;
    let truth = arguments
        .get::<Option<Fields>>("truth")?
        .map(column)
        .transpose()?;
    let predict = || predicted(&model.predict_from(&scores)?, truth.as_ref());
    let mut warnings = notes(scores.warnings());
    warnings.extend(
        views
            .iter()
            .filter_map(|(view, table)| blanks(*view, table)),
    );
    warnings.extend(
        truth
            .as_ref()
            .and_then(|truth| strangers(model.classes(), truth)),
    );
    Ok(record! {
        scores: scores.views(),
        joint: model.joint_scores(&scores)?,
        correlations: correlations(scores.views()),
        prediction: arguments.get::<bool>("predict")?.then(predict).transpose()?,
        warnings: warnings,
    })
}

/// A warning, if some sample has nothing but gaps in a view.
fn blanks<T: Number>(view: usize, table: &impl Table<T>) -> Option<Value> {
    let samples = table.shape().0;
    let mut rows = (0..samples).filter(|&row| plan::is_blank(table, row));
    let first = rows.next()?;
    let count = 1 + rows.count();
    Some(note(format!(
        "view {view} has no value for {count} of {samples} samples, such as row {first}; \
         their scores in it are inferred from the other views, or else are 0"
    )))
}

/// A warning, if some true class is none of the model's `classes`.
fn strangers(classes: &[String], truth: &Column) -> Option<Value> {
    let mut unknown = truth
        .cells()
        .filter(|cell| !cell.is_empty() && !classes.iter().any(|class| class == cell));
    let first = unknown.next().filter(|_| !classes.is_empty())?;
    let count = 1 + unknown.count();
    Some(note(format!(
        "{count} samples have a class that is none of the model's, such as {first}, and count as wrong"
    )))
}

/// They have no rows if the model does not hold them.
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

/// A prediction, with its `performance` if the `truth` is known.
pub fn predicted(prediction: &Prediction, truth: Option<&Column>) -> Result<Value> {
    Ok(record! {
        labels: prediction.labels(),
        probabilities: prediction.probabilities().clone(),
        numbers: prediction.numbers(),
        performance: truth.map(|truth| performance(prediction, truth)).transpose()?,
    })
}

fn performance(prediction: &Prediction, truth: &Column) -> Result<Value> {
    Error::check_count(
        "outcomes",
        prediction.labels().len().max(prediction.numbers().len()),
        truth.labels.len(),
    )?;
    Ok(match Accuracy::of(prediction, truth)? {
        Accuracy::Classes {
            correct,
            auroc,
            confusion,
            ..
        } => {
            record! { accuracy: correct, auroc: auroc, confusion: confusion, curves: curves(prediction, truth) }
        }
        Accuracy::Numbers {
            root_mean_squared_error,
            r_squared,
            ..
        } => {
            record! { rmse: root_mean_squared_error, r_squared: r_squared, truth: truth.numbers.as_deref() }
        }
    })
}

/// The ROC curve of each class against the rest. Of two classes, only the rarer is judged.
fn curves(prediction: &Prediction, truth: &Column) -> Value {
    let classes = prediction.classes();
    let places = truth.places_among(classes);
    let curve = |class: usize| {
        let curve = Decisions::of_class(prediction, &places, class).roc()?;
        let (x, y): (Vec<f64>, Vec<f64>) = curve.points.into_iter().unzip();
        Some(record! { class: classes[class].as_str(), x: x, y: y, area: curve.area })
    };
    let is_judged =
        |&class: &usize| classes.len() > 2 || truth.values.last() == Some(&classes[class]);
    Value::list((0..classes.len()).filter(is_judged).filter_map(curve))
}
