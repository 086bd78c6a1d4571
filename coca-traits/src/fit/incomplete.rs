//! Samples that lack a whole view.
//!
//! The view is predicted from the others by ridge regression. Such a sample tells something of the variance, but nothing
//! of how well the views agree, and a large ρ would fit its prediction's errors. So its weight falls as ρ grows, and in
//! the limit the fit is that of the complete samples.
//!
//! ρ enters as the *relative ρ*, which is ρσ₁², where σ₁ is the largest singular value of X.

use std::collections::BTreeMap;

use super::method::Solution;
use crate::data::Design;
use crate::model::{Read, ScoreProducts};
use crate::traits::linalg::{Principal, vector};
use crate::{Matrix, Result, Scalar};

/// The relative ρ at which a sample with a plain prediction has half the weight of a complete one.
///
/// This and the next were chosen on tcga, crc and ibd, for the cosine with the fit to all the data.
const PILOT_RELATIVE_RHO: f64 = 10.0;

/// The same once the prediction has been [aligned](Incomplete::aligned).
const ALIGNED_RELATIVE_RHO: f64 = 100.0;

/// With fewer complete samples than this, beyond the number of components, there is nothing to learn a regression from.
pub const LEAST_COMPLETE: usize = 4;

/// σ₁ only sets a scale, so a few steps of the power method find it well enough.
const POWER_STEPS: usize = 10;

/// The samples of one design that lack a view.
pub struct Incomplete<T> {
    /// The rows that have every view.
    pub complete: Vec<usize>,
    /// For each row, the views that it has.
    pub present: Vec<Vec<usize>>,
    /// σ₁².
    pub top_variance: f64,
    /// X, with the mean in scattered gaps and predictions in absent views.
    predicted: Vec<Matrix<T>>,
}

/// What stands in for the absent views at one setting.
pub struct Completion<'i, T> {
    pub samples: &'i Incomplete<T>,
    /// For each view, the entries of the rows that lack it.
    entries: Vec<Matrix<T>>,
    /// The weight of an incomplete sample.
    weight: f64,
}

impl<T: Scalar> Incomplete<T> {
    /// Predicts the absent views. It is `None` if every sample has every view, or hardly any has.
    pub fn new(design: &Design<'_, T>, views: &[Read<'_, T>]) -> Result<Option<Self>> {
        let all_views: Vec<usize> = (0..design.views()).collect();
        let mut present = vec![all_views.clone(); design.rows()];
        for (view, read) in views.iter().enumerate() {
            let by_row = read.gaps.chunk_by(|a, b| a.0 == b.0);
            for whole_row in by_row.filter(|gaps| gaps.len() == design.span(view).len()) {
                present[whole_row[0].0].retain(|&other| other != view);
            }
        }
        let mut by_pattern = BTreeMap::<&[usize], Vec<usize>>::new();
        present
            .iter()
            .enumerate()
            .for_each(|(row, views)| by_pattern.entry(views).or_default().push(row));
        let complete = by_pattern.remove(all_views.as_slice()).unwrap_or_default();
        if by_pattern.is_empty()
            || complete.len() < design.components().saturating_add(LEAST_COMPLETE)
        {
            return Ok(None);
        }

        let mut predicted: Vec<_> = all_views
            .iter()
            .map(|&view| design.gather(design.span(view)))
            .collect();
        for (views, rows) in by_pattern.iter().filter(|(views, _)| !views.is_empty()) {
            design.checkpoint()?;
            predict(design, &mut predicted, views, rows, &complete)?;
        }
        Ok(Some(Self {
            complete,
            top_variance: top_variance(design),
            present,
            predicted,
        }))
    }

    /// The plain predictions, for a first fit.
    pub fn pilot(&self, relative_rho: f64) -> Completion<'_, T> {
        let entries = (0..self.predicted.len())
            .map(|view| self.predicted[view].select_rows(&self.lacking(view)));
        Completion {
            samples: self,
            entries: entries.collect(),
            weight: weight(relative_rho / PILOT_RELATIVE_RHO),
        }
    }

    /// The predictions, moved as little as can be so that under the `pilot` fit their scores agree as those of complete
    /// samples do. At ρ = 0 agreement plays no part, and they do not move.
    pub fn aligned(
        &self,
        design: &Design<'_, T>,
        pilot: &Solution<T>,
        relative_rho: f64,
    ) -> Result<Completion<'_, T>> {
        let linalg = design.linalg();
        let views = 0..design.views();
        let loadings = |view| {
            let own = pilot
                .directions
                .iter()
                .map(|direction| &direction.v[design.span(view)]);
            Matrix::from_columns(design.span(view).len(), own)
        };
        let scores_in = |view: usize| {
            let mut scores = linalg.product(self.predicted[view].view(), loadings(view).view());
            center_on(design, &mut scores, &self.complete);
            scores
        };
        let scores: Vec<Matrix<T>> = views.clone().map(scores_in).collect();
        let products = |k: usize| {
            let complete =
                |scores: &Matrix<T>| self.complete.iter().map(|&row| scores[(row, k)]).collect();
            let scores: Vec<Vec<T>> = scores.iter().map(complete).collect();
            ScoreProducts::new(&[scores], self.complete.len())
        };
        let products: Vec<_> = (0..pilot.directions.len()).map(products).collect();

        let mut entries = self.pilot(relative_rho).entries;
        let share = T::of(1.0 - (1.0 + relative_rho).recip());
        for view in views {
            let rows = self.lacking(view);
            let shortfall = Matrix::from_fn(rows.len(), products.len(), |i, k| {
                let row = rows[i];
                let present = &self.present[row];
                let sum: T = present.iter().map(|&other| scores[other][(row, k)]).sum();
                T::of(products[k].slopes(view, present)[(0, 0)]) * sum - scores[view][(row, k)]
            });
            let inverse = Principal::pseudo_inverse(linalg, loadings(view).view())?;
            linalg.add_product(
                entries[view].view_mut(),
                share,
                shortfall.view(),
                inverse.t(),
            );
        }
        Ok(Completion {
            samples: self,
            entries,
            weight: weight(relative_rho / ALIGNED_RELATIVE_RHO),
        })
    }

    fn lacking(&self, view: usize) -> Vec<usize> {
        (0..self.present.len())
            .filter(|&row| !self.present[row].contains(&view))
            .collect()
    }
}

impl<T: Scalar> Completion<'_, T> {
    /// Whether the sample in `row` has `view`, if only in part.
    pub fn has(&self, row: usize, view: usize) -> bool {
        self.samples.present[row].contains(&view)
    }

    /// The design to solve: `views`, with the absent ones put in, centred again and with each row weighted.
    pub fn design<'a>(&self, design: &Design<'a, T>, mut views: Vec<Matrix<T>>) -> Design<'a, T> {
        for (view, x) in views.iter_mut().enumerate() {
            set_rows(x, &self.samples.lacking(view), &self.entries[view]);
        }
        // The outcome is weighted as the views are.
        views.extend(design.outcome().cloned());
        let mut weights = vec![T::of(self.weight); design.rows()];
        self.samples
            .complete
            .iter()
            .for_each(|&row| weights[row] = T::one());
        // Rows of next to no weight would only make the problem ill-conditioned.
        if T::of(self.weight) < T::epsilon().sqrt() {
            views = views
                .iter()
                .map(|x| x.select_rows(&self.samples.complete))
                .collect();
            weights = vec![T::one(); self.samples.complete.len()];
        }

        let total: T = weights.iter().copied().sum();
        let roots: Vec<T> = weights.iter().map(|weight| weight.sqrt()).collect();
        for x in &mut views {
            for j in 0..x.columns() {
                let column = x.column_mut(j);
                let mean = if design.origin.centered {
                    T::dot(&weights, column) / total
                } else {
                    T::zero()
                };
                column
                    .iter_mut()
                    .zip(&roots)
                    .for_each(|(x, &root)| *x = (*x - mean) * root);
            }
        }
        let outcome = views.split_off(design.views()).pop();
        design
            .with_entries(views, design.origin.centered)
            .with_outcome(outcome)
    }
}

/// The weight of an incomplete sample, from the `ratio` of the relative ρ to that at which the weight is a half.
///
/// It falls faster than 1/ρ, so that a sample's part in the term ρ‖Yv‖² vanishes.
fn weight(ratio: f64) -> f64 {
    (1.0 + ratio.powi(2)).recip()
}

/// Writes into `rows`, which have only the views `present`, the ridge regression of each other view on those.
fn predict<T: Scalar>(
    design: &Design<'_, T>,
    views: &mut [Matrix<T>],
    present: &[usize],
    rows: &[usize],
    complete: &[usize],
) -> Result<()> {
    let linalg = design.linalg();
    let mut predictors = design.gather(present.iter().flat_map(|&view| design.span(view)));
    center_on(design, &mut predictors, complete);
    let known = predictors.select_rows(complete);
    let new = predictors.select_rows(rows);
    let principal = Principal::new(linalg, known.view())?;
    for view in (0..views.len()).filter(|view| !present.contains(view)) {
        let mut targets = views[view].select_rows(complete);
        let means = center_on(
            design,
            &mut targets,
            &(0..complete.len()).collect::<Vec<_>>(),
        );
        let alpha = principal.ridge_penalty(linalg, targets.view(), design.origin.centered);
        let dual = principal.ridge_dual(linalg, targets.view(), alpha);
        // new · knownᵀ · dual, in the order that keeps the middle product small.
        let mut predicted = if known.columns() < known.rows() {
            linalg.product(new.view(), linalg.product(known.t(), dual.view()).view())
        } else {
            linalg.product(linalg.product(new.view(), known.t()).view(), dual.view())
        };
        for (j, mean) in means.into_iter().enumerate() {
            predicted.column_mut(j).iter_mut().for_each(|x| *x += mean);
        }
        set_rows(&mut views[view], rows, &predicted);
    }
    Ok(())
}

/// Subtracts from each column its mean over `rows`, if the design is centred, and returns what was subtracted.
fn center_on<T: Scalar>(design: &Design<'_, T>, x: &mut Matrix<T>, rows: &[usize]) -> Vec<T> {
    let columns = x.columns();
    let center = |j: usize| {
        let column = x.column_mut(j);
        let mean = vector::mean(&rows.iter().map(|&row| column[row]).collect::<Vec<_>>());
        column.iter_mut().for_each(|x| *x -= mean);
        mean
    };
    if design.origin.centered {
        (0..columns).map(center).collect()
    } else {
        vec![T::zero(); columns]
    }
}

fn set_rows<T: Scalar>(x: &mut Matrix<T>, rows: &[usize], entries: &Matrix<T>) {
    for j in 0..x.columns() {
        rows.iter()
            .zip(entries.column(j))
            .for_each(|(&row, &entry)| x[(row, j)] = entry);
    }
}

fn top_variance<T: Scalar>(design: &Design<'_, T>) -> f64 {
    let mut u: Vec<T> = (1..=design.rows())
        .map(|i| T::of((i as f64).sin()))
        .collect();
    let mut variance = vector::normalize(&mut u);
    for _ in 0..POWER_STEPS {
        u = design.times(&design.transposed(&u));
        variance = vector::normalize(&mut u);
    }
    variance.as_f64()
}
