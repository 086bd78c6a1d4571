//! What the alternation is asked for, and what it finds.

use std::ops::Range;
use std::sync::Arc;

use coca_traits::internal::{Design, vector};
use coca_traits::{Matrix, Scalar, Status};

use crate::controls::Controls;
use crate::penalty::Penalty;
use crate::screening::Reference;

/// What is left of a squared norm counts as zero below this many roundings of the whole. Subtracting the earlier
/// components' shares costs a few roundings each.
const CANCELLATION: f64 = 64.0;

/// The search for one component at one ρ.
pub struct Search<'s, 'a, T> {
    pub design: &'s Design<'a, T>,
    pub controls: &'s Controls<T>,
    /// The multiplier of λ for each column, unless all are 1.
    pub weights: Option<&'s [T]>,
    pub rho: T,
    /// The u of earlier components, which this one's must be orthogonal to.
    pub earlier: &'s Matrix<T>,
}

/// A vector scaled to unit length, and the length that it had.
pub struct Unit<T> {
    pub vector: Vec<T>,
    pub length: T,
}

impl<'s, T: Scalar> Search<'s, '_, T> {
    /// The L1 term, with a λ for each view.
    pub fn penalty(&self, lambdas: &'s [f64]) -> Penalty<'s, T> {
        Penalty {
            lambdas,
            weights: self.weights,
        }
    }

    /// The part of `x` that is orthogonal to the earlier components.
    pub fn orthonormalized(&self, mut x: Vec<T>) -> Unit<T> {
        vector::project_off(&mut x, self.earlier);
        let length = vector::normalize(&mut x);
        Unit { vector: x, length }
    }

    /// ‖xⱼ‖² once the earlier components are projected out. What is left of a column that they
    /// span is rounding error, and counts as zero.
    pub fn remaining_norms(&self) -> Vec<T> {
        let whole = self.design.squared_norms();
        let mut norms = whole.to_vec();
        for k in 0..self.earlier.columns() {
            let coordinates = self.design.transposed(self.earlier.column(k));
            for (norm, coordinate) in norms.iter_mut().zip(coordinates) {
                *norm -= coordinate * coordinate;
            }
        }
        let noise = T::epsilon() * T::of(CANCELLATION);
        norms
            .iter()
            .zip(whole)
            .map(|(&norm, &whole)| {
                if norm > noise * whole {
                    norm
                } else {
                    T::zero()
                }
            })
            .collect()
    }
}

/// Where an alternation starts or ends.
#[derive(Clone, Debug)]
pub struct Point<T> {
    pub u: Vec<T>,
    /// The columns where v is not zero, in increasing order. A start may list others after them, for the Lasso to try.
    pub support: Vec<usize>,
    /// v on those columns.
    pub values: Vec<T>,
    /// The Lasso's dual point ρYv, or empty if it is not known.
    pub z: Vec<T>,
    /// λ for each view.
    pub lambdas: Vec<f64>,
    /// Whether the λ were solved for along with v, in `fixed_point.rs`.
    pub is_fixed_point: bool,
    /// The objective less ‖X‖², after each iteration.
    pub trace: Vec<T>,
    pub status: Status,
    /// The last pass over all columns, which spares a fit that starts here from making its own.
    pub reference: Option<Arc<Reference<T>>>,
}

impl<T: Scalar> Point<T> {
    /// A cold start.
    pub fn at(u: Vec<T>) -> Self {
        Self {
            u,
            support: Vec::new(),
            values: Vec::new(),
            z: Vec::new(),
            lambdas: Vec::new(),
            is_fixed_point: false,
            trace: Vec::new(),
            status: Status::EXACT,
            reference: None,
        }
    }

    /// The objective less ‖X‖².
    pub fn objective(&self) -> T {
        self.trace.last().copied().unwrap_or_default()
    }

    /// The number of the data's features that it selects.
    pub fn features(&self, design: &Design<'_, T>) -> usize {
        self.features_in(&(0..design.data_columns()))
    }

    /// The number of `columns` that it selects.
    pub fn features_in(&self, columns: &Range<usize>) -> usize {
        self.support.iter().filter(|j| columns.contains(j)).count()
    }
}
