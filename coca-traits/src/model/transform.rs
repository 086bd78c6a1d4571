//! Scores of new samples.

use super::filling::{Observed, fills};
use super::reading::{Read, kept_loadings};
use super::{Model, Scores};
use crate::data::{Block, View};
use crate::support::error::require;
use crate::support::parallel::try_map;
use crate::traits::linalg::vector;
use crate::{Covariates, Error, Matrix, Parameter, Result, Scalar, Table, Views, Warning};

impl<T: Scalar> Model<T> {
    /// Scores samples with the training preprocessing and loadings.
    ///
    /// A sample's scores do not depend on the other samples, and the training data gets the stored
    /// scores, bit for bit. If the fit allowed missing entries, NaN is filled as it was in training.
    /// A sample's scores in a view that it lacks altogether are estimated from those in its other views.
    ///
    /// If both the model's views and these have [names](Views::named), they are matched by name, and else by
    /// position. Either way the scores, and the indices in an error, are in the model's order.
    ///
    /// # Errors
    /// [`Error::Mismatch`] or [`Error::WrongName`] if the views or features are not the model's, and
    /// [`Error::NonFinite`] or [`Error::OutOfRange`] for entries that cannot be scored.
    pub fn transform(&self, views: &Views<'_, T>) -> Result<Scores<T>> {
        Ok(transform_all(std::slice::from_ref(self), views)?.swap_remove(0))
    }

    /// Scores samples from one view alone: a row for each sample, a column for each component.
    ///
    /// # Errors
    /// As [`transform`](Self::transform), and [`Error::InvalidParameter`] if there is no such view.
    pub fn transform_view(&self, view: usize, table: impl Table<T>) -> Result<Matrix<T>> {
        Ok(self
            .transform_some([(view, table)], &Covariates::new())?
            .views
            .swap_remove(0))
    }

    /// Scores samples from some of the views, each given with its index. The scores are in the order given, and are those
    /// that [`transform`](Self::transform) gives if the other views are all NaN.
    ///
    /// The `covariates` are those that the model [adjusts for](Views::adjusted_for), if any.
    ///
    /// # Errors
    /// As [`transform`](Self::transform), and unless there are some views, each of the model and given once, with the same
    /// number of rows.
    pub fn transform_some(
        &self,
        tables: impl IntoIterator<Item = (usize, impl Table<T>)>,
        covariates: &Covariates,
    ) -> Result<Scores<T>> {
        let (indices, views): (Vec<usize>, Vec<_>) = tables
            .into_iter()
            .map(|(index, table)| (index, View::new(table)))
            .unzip();
        require(
            !views.is_empty(),
            Parameter::View.called("the number of views"),
            "at least 1",
            0,
        )?;
        let samples = views[0].rows();
        covariates.check(samples)?;
        let (z, warnings) = self.preparation.coding.apply(covariates, samples)?;
        let count = self.preprocessing.len();
        let mut read = Vec::new();
        for (place, (&index, view)) in indices.iter().zip(&views).enumerate() {
            require(
                index < count,
                Parameter::View,
                format_args!("below {count}"),
                index,
            )?;
            require(
                !indices[..place].contains(&index),
                Parameter::View,
                "given once",
                format_args!("{index} twice"),
            )?;
            Error::check_count(format_args!("rows of view {index}"), samples, view.rows())?;
            read.push(Read::new(self, index, view, &z)?);
        }
        let mut scores = Scores {
            indices: Some(indices),
            warnings,
            ..score(std::slice::from_ref(self), &read)?.swap_remove(0)
        };
        self.infer_lacking(&read, &mut scores)?;
        Ok(scores)
    }

    /// Views that `transform` accepts, normalised and adjusted and in the model's order.
    #[doc(hidden)]
    pub fn prepare<'a>(&self, views: &Views<'a, T>) -> Result<Views<'a, T>> {
        let (read, _) = read_all(self, views)?;
        Ok(views.with_views(read.into_iter().map(|read| read.block.view).collect()))
    }

    /// (X₁ᵀa₁, …, X_Mᵀa_M) over all features, for complete views that `transform` accepts.
    #[doc(hidden)]
    pub fn transposed_by_view(&self, views: &Views<'_, T>, a: &Matrix<T>) -> Result<Vec<T>> {
        let mut out = Vec::new();
        for (index, view) in self.prepare(views)?.views.iter().enumerate() {
            let block = Block::new(view.clone(), self.preprocessing[index].clone(), false);
            let mut kept = vec![T::zero(); block.kept.len()];
            block.add_transposed(
                a.view().column_range(index..index + 1),
                vec![&mut kept],
                None,
            );
            let first = out.len();
            out.resize(first + view.columns(), T::zero());
            block
                .kept
                .iter()
                .zip(kept)
                .for_each(|(&j, product)| out[first + j] = product);
        }
        Ok(out)
    }
}

/// The scores of `views` under each of several models from one path, in one pass over the data.
pub fn transform_all<T: Scalar>(
    models: &[Model<T>],
    views: &Views<'_, T>,
) -> Result<Vec<Scores<T>>> {
    let (read, warnings) = read_all(&models[0], views)?;
    let mut all = score(models, &read)?;
    for (model, scores) in models.iter().zip(&mut all) {
        scores.warnings.clone_from(&warnings);
        model.infer_lacking(&read, scores)?;
    }
    Ok(all)
}

/// Every view, in the model's order, and the warnings about the samples' covariates.
fn read_all<'a, T: Scalar>(
    model: &Model<T>,
    views: &Views<'a, T>,
) -> Result<(Vec<Read<'a, T>>, Vec<Warning>)> {
    Error::check_count("views", model.preprocessing.len(), views.count())?;
    let places = match (&model.names, &views.names) {
        (Some(own), Some(given)) => own.places_in(given)?,
        _ => (0..views.count()).collect(),
    };
    let (z, warnings) = model
        .preparation
        .coding
        .apply(&views.covariates, views.samples())?;
    let read = try_map(places.into_iter().enumerate(), |(index, place)| {
        Read::new(model, index, &views.views[place], &z)
    })?;
    Ok((read, warnings))
}

/// The scores with every gap filled from UVᵀ, also those of a view that a sample lacks.
pub(crate) fn score<T: Scalar>(
    models: &[Model<T>],
    views: &[Read<'_, T>],
) -> Result<Vec<Scores<T>>> {
    let by_view = try_map(views, |Read { index, block, .. }| {
        let loadings: Vec<_> = models
            .iter()
            .flat_map(|model| kept_loadings(model, *index, &block.kept))
            .collect();
        let scores = block.scores(&loadings.iter().map(AsRef::as_ref).collect::<Vec<_>>());
        let finite = scores.iter().all(|scores| vector::is_finite(scores));
        if finite {
            Ok(scores.into_iter())
        } else {
            Err(Error::OutOfRange {
                view: *index,
                scalar: T::NAME,
            })
        }
    });
    let (mut by_view, rows) = (by_view?, views[0].block.view.rows());
    let scores = |model: &Model<T>| {
        let own = by_view
            .iter_mut()
            .map(|scores| Matrix::from_columns(rows, scores.take(model.components.len())))
            .collect();
        let scores = Scores::new(own, views.iter().map(|view| view.total).sum());
        if views.iter().all(|view| view.gaps.is_empty()) {
            scores
        } else {
            filled(model, views, scores)
        }
    };
    let all: Vec<Scores<T>> = models.iter().map(scores).collect();
    let finite = all
        .iter()
        .flat_map(Scores::views)
        .all(|scores| vector::is_finite(scores.data()));
    if finite {
        Ok(all)
    } else {
        Err(Error::numerical("filling the gaps"))
    }
}

fn filled<T: Scalar>(model: &Model<T>, views: &[Read<'_, T>], unfilled: Scores<T>) -> Scores<T> {
    let all = model.preprocessing.iter().enumerate();
    let loadings: Vec<_> = all
        .map(|(index, preprocessing)| kept_loadings(model, index, &preprocessing.kept()))
        .collect();
    let observed = |index: usize| {
        let place = views.iter().position(|view| view.index == index);
        let (scores, gaps) = (
            place.map(|place| &unfilled.views[place]),
            place.map_or(&[][..], |place| &views[place].gaps),
        );
        Observed {
            loadings: loadings[index].iter().map(AsRef::as_ref).collect(),
            scores,
            gaps,
        }
    };
    let observed: Vec<_> = (0..loadings.len()).map(observed).collect();
    let by_view = fills(&model.components, &observed);
    let given = || views.iter().map(|view| view.index);
    let fills: Vec<T> = given().flat_map(|view| &by_view[view]).copied().collect();
    let views = given()
        .filter_map(|view| observed[view].completed(&by_view[view]))
        .collect();
    let total = unfilled.total + vector::norm_squared(&fills).as_f64();
    Scores {
        unfilled: Some(unfilled.views),
        fills,
        ..Scores::new(views, total)
    }
}
