//! The weight of the L1 term on each column.

use coca_traits::internal::{Design, require};
use coca_traits::{Error, Result, Scalar};

/// The caller's multipliers of λ.
#[derive(Clone, Debug, Default)]
pub struct Weights {
    /// One for each view.
    pub views: Option<Vec<f64>>,
    /// One for each feature of all views.
    pub features: Option<Vec<f64>>,
}

impl Weights {
    /// The product of the two for each column of `design`, unless neither is given.
    pub(crate) fn by_column<T: Scalar>(&self, design: &Design<'_, T>) -> Result<Option<Vec<T>>> {
        let counts = [("view weights", design.views()), ("feature weights", design.features().iter().sum())];
        for (weights, (what, count)) in [&self.views, &self.features].into_iter().zip(counts) {
            let Some(weights) = weights else { continue };
            Error::check_count(what, count, weights.len())?;
            weights
                .iter()
                .try_for_each(|w| require((1e-12..=1e12).contains(w), "a weight on lambda", "from 1e-12 to 1e12", w))?;
        }
        let features = self.features.as_ref().map(|weights| design.restrict(weights));
        let weight =
            |j| features.as_ref().map_or(1.0, |w| w[j]) * self.views.as_ref().map_or(1.0, |w| w[design.view_of(j)]);
        Ok((self.views.is_some() || features.is_some())
            .then(|| (0..design.columns()).map(|j| T::of(weight(j))).collect()))
    }
}

/// λ for each view, times a weight for each column.
#[derive(Clone, Copy)]
pub struct Penalty<'p, T> {
    pub lambdas: &'p [f64],
    pub weights: Option<&'p [T]>,
}

impl<T: Scalar> Penalty<'_, T> {
    /// Half the penalty on a column of a view: what |c − Yᵀz| must exceed for it to be selected.
    #[inline]
    pub fn threshold(&self, view: usize, column: usize) -> T {
        T::of(self.lambdas[view] / 2.0) * self.weights.map_or(T::one(), |weights| weights[column])
    }
}

/// 2 maxⱼ ‖xⱼ‖/wⱼ, the least λ at which v = 0 is the solution.
pub fn lambda_max<T: Scalar>(squared_norms: &[T], weights: Option<&[T]>) -> f64 {
    let ratio = |(j, norm): (usize, &T)| norm.as_f64() / weights.map_or(1.0, |weights| weights[j].as_f64().powi(2));
    2.0 * squared_norms.iter().enumerate().map(ratio).fold(0.0, f64::max).sqrt()
}
