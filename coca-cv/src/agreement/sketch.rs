//! What the statistics need of a view: its principal components, and some of its features.
//!
//! Nothing here depends on how the views' rows are paired, so whatever is chosen, the test stays exact.

use coca_traits::internal::memory::{self, bytes_of};
use coca_traits::internal::{Design, Linalg, Principal, vector};
use coca_traits::{Matrix, Result, Scalar};

use super::leading::leading_scores;

/// The values of q in the weights s/√(1 + qs²), where s is a singular value over the largest. They span the way from
/// covariance to correlation, as ρ does in CoCA.
const RIDGES: [f64; 3] = [1.0, 10.0, 100.0];

/// The index, among a view's weights, of the one that keeps the components above the noise and drops the others.
pub const TRUNCATED: usize = RIDGES.len();

/// The multiply-adds of one shuffle's products, for the features and again for the components: under a millisecond.
const WORK: usize = 16_000_000;

/// However many samples there are, this many features and components of a view are used.
const LEAST_WIDTH: usize = 64;

/// More components than this carry next to no weight.
const MOST_COMPONENTS: usize = 150;

/// The largest singular value of pure noise exceeds its limit by a few percent.
const EDGE_MARGIN: f64 = 1.05;

/// With more samples and features than this, only the leading components of a view are found: for sparse data as soon as
/// that is faster, and for dense data once factorising it for each component would take several seconds.
const MOST_ORDER_IF_SPARSE: usize = 600;
const MOST_ORDER_IF_DENSE: usize = 3000;

/// A view, less the directions that have been removed from it.
pub struct Sketch<T> {
    /// A matrix with the view's XXᵀ or its leading part, scaled to a length of 1 before anything was removed.
    root: Matrix<T>,
    /// If it has only the leading part, the root mean square of the other singular values on the same scale.
    tail: Option<f64>,
    /// The most variable features, each scaled likewise.
    features: Matrix<T>,
    /// The smaller of n and p over the larger.
    aspect: f64,
    /// The most components to use.
    width: usize,
}

/// A view as the statistics see it.
pub struct Basis<T> {
    /// The leading columns of U.
    pub components: Matrix<T>,
    /// For each ridge, and then for the truncation, the weights of the first few components.
    pub weights: Vec<Vec<T>>,
    /// The features from the most variable down, each of unit length or zero.
    pub features: Matrix<T>,
}

/// The most columns of each view for which the products of all pairs of views stay within [`WORK`].
pub fn affordable_width<T: Scalar>(design: &Design<'_, T>) -> usize {
    let widths: Vec<usize> = (0..design.views())
        .map(|view| design.span(view).len())
        .collect();
    let work = |cap: usize| {
        let capped: Vec<usize> = widths.iter().map(|&width| width.min(cap)).collect();
        let products: usize = (0..capped.len())
            .map(|i| capped[i] * capped[..i].iter().sum::<usize>())
            .sum();
        // Reordering a column costs as much as a few products with it.
        (products + 8 * capped.iter().sum::<usize>()).saturating_mul(design.rows())
    };
    (LEAST_WIDTH..=design.columns())
        .take_while(|&cap| work(cap) <= WORK)
        .last()
        .unwrap_or(LEAST_WIDTH)
}

impl<T: Scalar> Sketch<T> {
    /// Keeps up to `width` features of one view.
    pub fn new(design: &Design<'_, T>, view: usize, width: usize) -> Result<Self> {
        let columns = design.span(view);
        let whole_order = design.rows().min(columns.len());
        let is_large = whole_order
            > if design.is_sparse() {
                MOST_ORDER_IF_SPARSE
            } else {
                MOST_ORDER_IF_DENSE
            };
        let order = if is_large {
            width.min(MOST_COMPONENTS)
        } else {
            whole_order
        };
        // The root, its singular vectors and the features, and an eigendecomposition with its workspace.
        let bytes = 3.0 * bytes_of::<T>(design.rows(), order.max(width))
            + 5.0 * bytes_of::<T>(order, order);
        memory::require("the agreement test", bytes)?;
        let mut root = if is_large {
            leading_scores(design, view, order)?
        } else {
            design.root(view)?
        };
        let captured = vector::normalize(root.data_mut()).as_f64().powi(2);
        let rest = (design.totals()[view].as_f64() / captured - 1.0).max(0.0);
        let tail = is_large.then(|| (rest / (whole_order - order) as f64).sqrt());

        let most_variable = vector::descending(&design.raw_variances(view))
            .into_iter()
            .take(width);
        let mut features = design.gather(most_variable.map(|j| columns.start + j));
        for j in 0..features.columns() {
            vector::normalize(features.column_mut(j));
        }
        let aspect =
            design.rows().min(columns.len()) as f64 / design.rows().max(columns.len()) as f64;
        Ok(Self {
            root,
            tail,
            features,
            aspect,
            width: width.min(MOST_COMPONENTS),
        })
    }

    /// Every column that is kept of the view.
    pub fn columns_mut(&mut self) -> impl Iterator<Item = &mut [T]> {
        self.root.columns_mut().chain(self.features.columns_mut())
    }

    /// Each row's sum of squares.
    pub fn row_squares(&self) -> Vec<f64> {
        let mut squares = vec![0.0; self.root.rows()];
        for column in (0..self.root.columns()).map(|k| self.root.column(k)) {
            for (square, value) in squares.iter_mut().zip(column) {
                *square += value.as_f64().powi(2);
            }
        }
        squares
    }

    /// Scales the view back to a length of 1, after its rows have been reweighted.
    pub fn restore_length(&mut self) {
        vector::normalize(self.root.data_mut());
    }

    /// The basis, unless nothing but rounding errors is left of the view.
    pub fn basis(&self, linalg: &Linalg<T>) -> Result<Option<Basis<T>>> {
        let negligible = T::epsilon().cbrt();
        if vector::norm(self.root.data()) < negligible {
            return Ok(None);
        }
        let Principal {
            mut vectors,
            values,
        } = Principal::new(linalg, self.root.view())?;
        let relative: Vec<f64> = values
            .iter()
            .map(|&value| (value / values[0]).as_f64())
            .collect();
        let count = relative.len().min(self.width);
        vectors.reshape(vectors.rows(), count);

        let ridge = |q: f64| {
            relative[..count]
                .iter()
                .map(|s| T::of(s / (1.0 + q * s * s).sqrt()))
                .collect()
        };
        let mut weights = RIDGES.map(ridge).to_vec();
        weights.push(vec![T::one(); self.above_noise(&values).min(count)]);

        let mut features = self.features.clone();
        for j in 0..features.columns() {
            let length = vector::normalize(features.column_mut(j));
            if length < negligible {
                features.column_mut(j).fill(T::zero());
            }
        }
        Ok(Some(Basis {
            components: vectors,
            weights,
            features,
        }))
    }

    /// How many singular `values` lie above those of noise, and at least one.
    ///
    /// By Marchenko and Pastur's law these end at 1 + √β times their root mean square, and their median is close to
    /// √(1 − β/3) times it.
    fn above_noise(&self, values: &[T]) -> usize {
        let from_median = || values[values.len() / 2].as_f64() / (1.0 - self.aspect / 3.0).sqrt();
        let edge = self.tail.unwrap_or_else(from_median) * (1.0 + self.aspect.sqrt());
        values
            .iter()
            .take_while(|value| value.as_f64() > EDGE_MARGIN * edge)
            .count()
            .max(1)
    }
}
