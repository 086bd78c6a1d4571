//! The memory that fits take.

use super::{Design, Moments, View, Views};
use crate::support::memory::{self, bytes_of};
use crate::traits::linalg::LowerTriangle;
use crate::{Scalar, SparseMatrix};

/// The square matrices of order min(n, p) that a fit holds for each view, on the costliest routes, which use QR.
const MOST_SQUARES: f64 = 12.0;

/// Matrices of the design's size that an exact fit holds: the design, the reduced views and the ridge regressions'.
const FEWEST_COPIES: f64 = 3.0;

/// An upper estimate of the bytes of one fit, with a copy of the data for filled gaps or a working set.
fn generous<T>(samples: usize, features: usize, views: usize) -> f64 {
    let order = samples.min(features);
    MOST_SQUARES * views as f64 * bytes_of::<T>(order, order) + bytes_of::<T>(samples, features)
}

/// The most columns in play in a sparse fit on the iterative route, as a rule.
const COLUMNS_IN_PLAY: usize = 2000;

/// An upper estimate of the bytes of one fit on the iterative route: its bases, or the small problem of a sparse fit.
fn generous_iterative<T>(samples: usize, features: usize, views: usize) -> f64 {
    const BASIS: usize = 200;
    let small = generous::<T>(
        samples.min(COLUMNS_IN_PLAY),
        features.min(COLUMNS_IN_PLAY),
        views,
    );
    small + bytes_of::<T>(samples + features, (views + 1) * BASIS)
}

/// An upper estimate of the bytes of one fit to `views`, for deciding how many may run at once.
pub fn fit_bytes<T: Scalar>(views: &Views<'_, T>) -> f64 {
    let features = views.features().iter().sum();
    let exact = generous::<T>(views.samples(), features, views.count());
    if !views.views.iter().any(View::is_sparse) {
        return exact;
    }
    // Normalising copies the entries, with their indices.
    let entries: f64 = views.views.iter().map(View::entries_read).sum();
    exact.min(
        generous_iterative::<T>(views.samples(), features, views.count())
            + entries * SparseMatrix::<T>::bytes(1),
    )
}

impl<T: Scalar> Design<'_, T> {
    /// An upper estimate of the bytes of one fit, for deciding how many may run at once.
    pub fn fit_bytes(&self) -> f64 {
        generous::<T>(
            self.rows().min(self.columns()),
            self.columns(),
            self.views(),
        )
    }

    /// The same on the iterative route. The caller's passes are made one at a time.
    pub fn iterative_bytes(&self) -> f64 {
        if self.is_streamed() {
            f64::INFINITY
        } else {
            generous_iterative::<T>(self.rows(), self.columns(), self.views())
        }
    }

    /// The bytes of the loadings, the scores and u of so many components.
    pub fn component_bytes(&self, components: usize) -> f64 {
        bytes_of::<T>(
            components,
            self.columns() + self.rows() * (self.views() + 1),
        )
    }
}

/// For the project's own crates.
#[doc(hidden)]
impl Moments {
    /// An upper estimate of the bytes of one fit, for deciding how many may run at once.
    pub fn fit_bytes(&self) -> f64 {
        generous::<f64>(self.origins.len(), self.origins.len(), self.features.len())
    }

    /// Refuses, before they are gathered, `count` moments of views with these `features`, if they could not be held
    /// and then fitted. The fit is to `fitted` of the features, and to `samples` samples or more.
    pub fn check_room<T>(
        features: &[usize],
        count: usize,
        fitted: usize,
        samples: usize,
    ) -> crate::Result<()> {
        let moments = count as f64 * LowerTriangle::bytes(Self::width(features)?);
        let design = bytes_of::<T>(samples.min(fitted), fitted);
        let factoring = bytes_of::<f64>(fitted, fitted) + design;
        memory::require(
            "a fit from moments",
            moments + factoring.max(FEWEST_COPIES * design),
        )
    }
}
