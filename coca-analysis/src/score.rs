//! Scores new samples with a fitted model.

use coca::{Model, Prediction, Result, Scalar, Scores, Table, Views};

use crate::notice::Notice;
use crate::source::{Column, Covariate};
use crate::steps::inspection::blank_samples;

/// The scores of a block of new samples, and the notices about them.
///
/// Each of the `views` has its index in the model, and they are in the model's order. The block's row 0 is the sample
/// `first_row`, so that the notices of several blocks can be [merged](Notice::merged). An error counts rows within the block.
pub fn score<T: Scalar>(
    model: &Model<T>,
    views: &[(usize, impl Table<T>)],
    covariates: Vec<Column>,
    first_row: usize,
) -> Result<(Scores<T>, Vec<Notice>)> {
    let covariates: Vec<Covariate> = covariates
        .into_iter()
        .map(|column| Covariate::for_model(column, model))
        .collect::<Result<_>>()?;
    let covariates = Covariate::together(&covariates)?;
    let scores = if views.len() == model.features().len() {
        let tables = views.iter().map(|(_, table)| table);
        model.transform(&Views::new(tables)?.adjusted_for(covariates)?)?
    } else {
        let tables = views.iter().map(|(view, table)| (*view, table));
        model.transform_some(tables, &covariates)?
    };
    let mut notices = Notice::of_warnings(scores.warnings());
    for (view, table) in views {
        notices.extend(blank_samples(*view, table, first_row));
    }
    Ok((scores, notices))
}

/// The samples whose true class is none of those that were predicted.
pub fn unknown_classes(prediction: &Prediction, truth: &Column) -> Option<Notice> {
    let classes = prediction.classes();
    let places = truth.places_among(classes);
    let cells = truth.cells().enumerate();
    let unknown = cells.filter(|&(row, cell)| !cell.is_empty() && places[row].is_none());
    let rows: Vec<usize> = unknown.map(|(row, _)| row).collect();
    if classes.is_empty() || rows.is_empty() {
        return None;
    }
    let classes = classes.to_vec();
    Some(Notice::UnknownClasses { rows, classes })
}
