//! The views, less the covariates and the components that have been found, and how their rows may be permuted.

use coca_traits::internal::{Design, Linalg, map, try_map};
use coca_traits::{Covariates, Result, Scalar};

use super::augmented::Regressors;
use super::exchange::{Exchange, kinds_of_gaps};
use super::reflection::reflect_out;
use super::sketch::{Basis, Sketch, affordable_width};
use super::spread::equalize_spread;

/// Fewer samples than this have too few orders for any p-value to be small.
pub const LEAST_SAMPLES: usize = 4;

pub struct Remainder<T> {
    views: Vec<Sketch<T>>,
    /// The groups, or single rows.
    units: Vec<Vec<usize>>,
    /// One for each view.
    exchanges: Vec<Exchange>,
    removal: Removal<T>,
}

/// How directions are taken out of the views.
enum Removal<T> {
    /// For independent samples without covariates. It costs half the degrees of freedom that a regression does, but
    /// mixes the rows, which would blur groups and batches.
    Reflection {
        /// Whether the constant has been removed. Centring alone does no harm, as every permutation keeps it.
        lacks_constant: bool,
        /// For each view, each row's kind of gaps.
        kinds: Vec<Vec<usize>>,
    },
    /// For samples with groups or covariates.
    Regression(Regressors<T>),
}

impl<T: Scalar> Remainder<T> {
    /// The views of a `design`, which has been adjusted for any `covariates`.
    pub fn new(
        design: &Design<'_, T>,
        covariates: Option<&Covariates>,
        units: Vec<Vec<usize>>,
    ) -> Result<Self> {
        let width = affordable_width(design);
        let mut views = try_map(0..design.views(), |view| Sketch::new(design, view, width))?;
        let (kinds, observed): (Vec<_>, Vec<_>) =
            map(0..design.views(), |view| gaps_of(design, view))
                .into_iter()
                .unzip();
        let batches = covariates.map(Covariates::categories).unwrap_or_default();
        let exchanges: Vec<Exchange> = kinds
            .iter()
            .map(|kinds| Exchange::new(&units, kinds).stratified(&batches))
            .collect();
        let removal = if covariates.is_some() || units.len() < design.rows() {
            let regressors = Regressors::new(design.covariates(), &exchanges[1..]);
            if !regressors.are_fixed() {
                let z = regressors.basis();
                for (view, observed) in views.iter_mut().zip(&observed) {
                    equalize_spread(view, &z, observed);
                }
            }
            Removal::Regression(regressors)
        } else {
            Removal::Reflection {
                lacks_constant: false,
                kinds,
            }
        };
        Ok(Self {
            views,
            units,
            exchanges,
            removal,
        })
    }

    /// The basis and the permutations of each view that the earlier components have not used up.
    pub fn views_left(&self, linalg: &Linalg<T>) -> Result<(Vec<Basis<T>>, Vec<&Exchange>)> {
        let bases = try_map(&self.views, |view| view.basis(linalg))?;
        let left = bases.into_iter().zip(&self.exchanges);
        Ok(left
            .filter_map(|(basis, exchange)| Some((basis?, exchange)))
            .unzip())
    }

    /// The number of groups, or else of samples.
    pub fn units(&self) -> usize {
        self.units.len()
    }

    /// What has been regressed out, if the samples have groups or covariates.
    pub fn regressors(&self) -> Option<&Regressors<T>> {
        match &self.removal {
            Removal::Reflection { .. } => None,
            Removal::Regression(regressors) => Some(regressors),
        }
    }

    /// Whether enough degrees of freedom are left for a test with these `exchanges`.
    pub fn has_freedom(&self, exchanges: &[&Exchange]) -> bool {
        match self.regressors() {
            None => self.units.iter().map(Vec::len).sum::<usize>() >= LEAST_SAMPLES,
            Some(regressors) => exchanges
                .iter()
                .all(|exchange| regressors.leave_freedom(&self.units, exchange)),
        }
    }

    /// Removes the span of the views' `scores` on a component from every view.
    pub fn remove(&mut self, mut scores: Vec<Vec<T>>) {
        match &mut self.removal {
            Removal::Reflection {
                lacks_constant,
                kinds,
            } => {
                if !*lacks_constant {
                    scores.push(vec![T::one(); scores[0].len()]);
                    *lacks_constant = true;
                }
                let dropped = reflect_out(scores, &mut self.views);
                for unit in &mut self.units {
                    unit.retain(|row| !dropped.contains(row));
                }
                self.exchanges = kinds
                    .iter()
                    .map(|kinds| Exchange::new(&self.units, kinds))
                    .collect();
            }
            Removal::Regression(regressors) => {
                scores.into_iter().for_each(|own| regressors.add(own));
                for column in self.views.iter_mut().flat_map(Sketch::columns_mut) {
                    regressors.regress_out(column);
                }
            }
        }
    }
}

/// For each row of a view, its kind of gaps and its share of observed values.
fn gaps_of<T: Scalar>(design: &Design<'_, T>, view: usize) -> (Vec<usize>, Vec<f64>) {
    let gaps = design.gaps_by_row(view);
    let width = design.span(view).len();
    let observed = gaps.iter().map(|own| 1.0 - own.len() as f64 / width as f64);
    (kinds_of_gaps(&gaps, width), observed.collect())
}
