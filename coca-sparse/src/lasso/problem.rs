//! The Lasso problem of the v-update, and its certificate.

use std::borrow::Cow;
use std::sync::Arc;

use coca_traits::backend::Backend;
use coca_traits::internal::vector::{clip, soft_threshold};
use coca_traits::internal::{Linalg, Options, require, require_non_negative, vector};
use coca_traits::{Error, MatRef, Parameter, Result, Scalar};

/// The certificate at which a fit has converged, unless the caller says otherwise.
///
/// In `f32` it is about √ε, where the objective stops telling points apart. `f64` can afford to go beyond its own √ε.
pub fn default_tolerance<T: Scalar>() -> f64 {
    if size_of::<T>() == size_of::<f64>() {
        1e-9
    } else {
        3e-4
    }
}

/// A primal and a dual point. At the solution z = ρYv.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Iterate<T> {
    /// One entry for each column of Y.
    pub v: Vec<T>,
    /// One entry for each row of Y. A primal method sets it with [`Lasso::dual`].
    pub z: Vec<T>,
}

/// min ‖c − v‖² + ρ‖Yv‖² + 2Σtⱼ|vⱼ|, where the thresholds tⱼ are λ/2 unless features are weighted.
///
/// Its dual, min ‖z‖²/ρ + ‖S(c − Yᵀz, t)‖², is smooth, and v = S(c − Yᵀz, t) at the solution.
///
/// ```
/// use coca_sparse::lasso::{Lasso, Newton};
/// # use coca_traits::MatRef;
///
/// let y = MatRef::column_major(&[1.0, -1.0, 0.1], 1, 3)?;
/// let problem = Lasso::new(y, &[3.0, 2.0, 0.2], 1.0, 1.0)?;
/// let mut iterate = problem.zero();
/// assert!(problem.solve(&Newton::new(), &mut iterate, &mut Default::default())?.converged());
/// assert_eq!(iterate.v[2], 0.0);
/// # Ok::<(), coca_traits::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Lasso<'a, T: Clone> {
    pub(crate) y: MatRef<'a, T>,
    pub(crate) c: &'a [T],
    pub(crate) thresholds: Cow<'a, [T]>,
    pub(crate) rho: T,
    pub(crate) tolerance: T,
    pub(crate) linalg: Linalg<T>,
}

impl<'a, T: Scalar> Lasso<'a, T> {
    /// A problem on its own, for testing or timing a solver.
    ///
    /// # Errors
    /// If `y` is not column-major, `c` lacks an entry for each of its columns, or a number is not
    /// finite, or is negative where it is a weight.
    pub fn new(y: MatRef<'a, T>, c: &'a [T], rho: f64, lambda: f64) -> Result<Self> {
        require(
            y.is_column_major(),
            Parameter::Lasso.called("Y"),
            "column-major",
            "row-major",
        )?;
        Error::check_count("entries of c", y.columns(), c.len())?;
        require(
            vector::is_finite(y.data()) && vector::is_finite(c),
            Parameter::Lasso,
            "finite",
            "not",
        )?;
        require_non_negative(Parameter::Rho, T::of(rho).as_f64())?;
        require_non_negative(Parameter::Lambda, T::of(lambda).as_f64())?;
        let thresholds = vec![T::of(lambda / 2.0); c.len()].into();
        let tolerance = T::of(default_tolerance::<T>());
        let linalg = Options::default().linalg()?;
        Ok(Self {
            y,
            c,
            thresholds,
            rho: T::of(rho),
            tolerance,
            linalg,
        })
    }

    /// Sets the certificate to reach. The default is 10⁻⁹ in `f64` and 3·10⁻⁴ in `f32`.
    pub fn with_tolerance(mut self, tolerance: f64) -> Self {
        self.tolerance = T::of(tolerance);
        self
    }

    /// Sets the matrix backend.
    pub fn with_backend(mut self, backend: impl Backend<T> + 'static) -> Self {
        self.linalg = Linalg(Arc::new(backend));
        self
    }

    /// Y, in column-major order.
    pub fn y(&self) -> MatRef<'a, T> {
        self.y
    }

    /// c.
    pub fn target(&self) -> &'a [T] {
        self.c
    }

    /// t.
    pub fn thresholds(&self) -> &[T] {
        &self.thresholds
    }

    /// ρ.
    pub fn rho(&self) -> T {
        self.rho
    }

    /// The backend that the fit runs on.
    pub fn backend(&self) -> &dyn Backend<T> {
        &*self.linalg.0
    }

    /// A cold start.
    pub fn zero(&self) -> Iterate<T> {
        Iterate {
            v: vec![T::zero(); self.y.columns()],
            z: vec![T::zero(); self.y.rows()],
        }
    }

    /// ρYv, the dual point that goes with `v`.
    ///
    /// # Panics
    /// If `v` lacks an entry for each column of Y.
    pub fn dual(&self, v: &[T]) -> Vec<T> {
        let mut z = self.y.times(v);
        vector::scale(&mut z, self.rho);
        z
    }

    /// c − Yᵀz, which thresholds to v at the solution.
    ///
    /// # Panics
    /// If `z` lacks an entry for each row of Y.
    pub fn adjusted_target(&self, z: &[T]) -> Vec<T> {
        vector::difference(self.c, &self.y.t().times(z))
    }

    /// √(gap / (gap + ‖v‖² + ρ‖Yv‖²)), where gap is the duality gap.
    ///
    /// It has no unit, and it bounds the relative error of v in the norm √(‖v‖² + ρ‖Yv‖²).
    ///
    /// # Panics
    /// If `iterate` does not have the problem's shape.
    pub fn certificate(&self, iterate: &Iterate<T>) -> T {
        self.certificate_from(
            iterate,
            &self.adjusted_target(&iterate.z),
            &self.y.times(&iterate.v),
        )
    }

    /// Whether the [`certificate`](Self::certificate) is within the tolerance.
    pub fn is_solved(&self, iterate: &Iterate<T>) -> bool {
        self.certificate(iterate) <= self.tolerance
    }

    /// S(g, t).
    pub(crate) fn thresholded(&self, g: &[T]) -> Vec<T> {
        g.iter()
            .zip(&*self.thresholds)
            .map(|(&g, &t)| soft_threshold(g, t))
            .collect()
    }

    /// The certificate, given g = c − Yᵀz and Yv. The gap is summed from terms that are each at
    /// least zero, so it is accurate far below the rounding of the objective.
    pub(crate) fn certificate_from(&self, Iterate { v, z }: &Iterate<T>, g: &[T], yv: &[T]) -> T {
        let mut gap = T::zero();
        if self.rho > T::zero() {
            // ‖z − ρYv‖²/ρ.
            gap = z
                .iter()
                .zip(yv)
                .map(|(&z, &yv)| (z - self.rho * yv).powi(2))
                .sum::<T>()
                / self.rho;
        }
        for ((&v, &g), &t) in v.iter().zip(g).zip(&*self.thresholds) {
            let off_target = v - soft_threshold(g, t);
            let slack = t * v.abs() - v * clip(g, t);
            gap += off_target.powi(2) + T::of(2.0) * slack;
        }
        let size = vector::norm_squared(v) + self.rho * vector::norm_squared(yv);
        // `min` also turns the NaN of an overflow into 1.
        if gap == T::zero() {
            gap
        } else {
            (gap / (gap + size)).sqrt().min(T::one())
        }
    }
}
