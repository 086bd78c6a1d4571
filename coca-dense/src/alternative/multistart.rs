//! Formulation 1's solver. The problem is not convex, so it descends from several starts.

use coca_traits::internal::{
    Design, Direction, Grid, Scale, Solution, Solver, Tick, require, require_non_negative, try_map,
    vector,
};
use coca_traits::{Error, Matrix, Parameter, Result, Scalar, Setting, Sparsity};

use super::pencil::Pencil;
use super::sphere::{Minimum, Sphere};
use crate::reduction::{Form, sample_gram, split};

/// The values of formulation 2's ρ that give starts, in units of ‖X‖₂²: PCA, halfway and nearly CCA.
const START_RHOS: [f64; 3] = [0.0, 1.0, 100.0];

/// The tolerance is ε to this power: a little below √ε, where f stops changing visibly.
const TOLERANCE_EXPONENT: f64 = 0.55;

/// The tolerance at which starts are ranked. f is then right to about its square.
const RANKING_TOLERANCE: f64 = 1e-5;

/// The rounding error of f, in units of ε‖X‖₂².
const RANKING_ROUNDING: f64 = 16.0;

/// The ends of the grid of ρ, which has no unit. The two squared terms are of one size near 1.
const GRID_ENDS: [f64; 2] = [0.03, 10.0];

/// The positive values of ρ in that grid: two to each power of ten.
const GRID_SIZE: usize = 6;

/// The grid of λ, in units of ‖X‖₂², which is twice the most that the variance can gain.
const GRID_LAMBDAS: [f64; 5] = [0.0, 0.003, 0.01, 0.03, 0.1];

/// Formulation 1, prepared for one design.
pub struct Multistart<'a, T> {
    pencil: Pencil<'a, T>,
    /// XXᵀ.
    gram: Matrix<T>,
    /// ‖X‖₂².
    largest_variance: f64,
    /// Reduced loadings: one for each of [`START_RHOS`], and those of least disagreement.
    starts: Vec<Vec<T>>,
}

impl<'a, T: Scalar> Multistart<'a, T> {
    pub fn new(design: &Design<'a, T>) -> Result<Self> {
        let pencil = Pencil::new(design, 1)?;
        let gram = sample_gram(design.linalg(), &pencil.reduction.views);
        let largest_variance = pencil.largest_variance()?;
        let mut starts = Vec::new();
        for rho in START_RHOS {
            starts.push(pencil.leading_loadings(rho * largest_variance)?);
        }
        starts.push(
            pencil
                .reduction
                .eigenpairs(Form::Agreement, 1)?
                .swap_remove(0)
                .vector,
        );
        Ok(Self {
            pencil,
            gram,
            largest_variance,
            starts,
        })
    }

    fn design(&self) -> &Design<'a, T> {
        &self.pencil.reduction.design
    }

    /// The component at one setting. `views` are the Xⱼ, which are read only if λ > 0.
    fn at(&self, rho: f64, lambda: f64, views: &[Matrix<T>]) -> Result<Direction<T>> {
        // Without λ, v is kept in the views' row spaces. Outside them it could hide its length where
        // X does not see it, and the minimum would not be attained.
        let mut minimum =
            self.lowest(&self.pencil.reduction.views, rho, 0.0, self.starts.clone())?;
        minimum.point.v = self.lift(&minimum.point.v);
        if lambda > 0.0 {
            let mut starts = vec![minimum.point.v];
            starts.extend(self.starts.iter().map(|w| self.lift(w)));
            starts.extend(
                views
                    .iter()
                    .enumerate()
                    .map(|(view, x)| self.best_vertex(rho, view, x)),
            );
            minimum = self.lowest(views, rho, lambda, starts)?;
        }

        let Minimum { point, status } = minimum;
        let objective = self.design().total() / T::of(2.0) + point.value;
        let scale = Scale::Own {
            eigenvalue: point.variance,
            objective,
        };
        Ok(Direction {
            lambdas: vec![lambda; self.design().views()],
            ..Direction::new(point.v, scale, status)
        })
    }

    /// The lowest point reached from any of the starts; of equally low ones, the first.
    fn lowest(
        &self,
        views: &[Matrix<T>],
        rho: f64,
        lambda: f64,
        starts: Vec<Vec<T>>,
    ) -> Result<Minimum<T>> {
        let checkpoint = &|| self.design().checkpoint();
        let sphere = Sphere {
            views,
            gram: &self.gram,
            rho: T::of(rho),
            lambda: T::of(lambda),
            checkpoint,
        };
        let fine = T::epsilon().powf(T::of(TOLERANCE_EXPONENT));
        let rough = fine.max(T::of(RANKING_TOLERANCE));

        // Every start is taken far enough to rank it, and only the best to the end.
        let reached = try_map(starts, |start| sphere.descend(start, rough))?;
        let margin =
            (rough * rough + T::of(RANKING_ROUNDING) * T::epsilon()) * T::of(self.largest_variance);
        let mut best = &reached[0];
        for other in &reached[1..] {
            if other.point.value < best.point.value - margin {
                best = other;
            }
        }
        let mut minimum = sphere.descend(best.point.v.clone(), fine)?;
        minimum.status.iterations += best.status.iterations;
        Ok(minimum)
    }

    /// v from the reduced loadings of all views.
    fn lift(&self, w: &[T]) -> Vec<T> {
        let reduction = &self.pencil.reduction;
        let parts: Vec<Vec<T>> = split(&reduction.views, w).map(<[T]>::to_vec).collect();
        reduction.lift(&[&parts]).swap_remove(0)
    }

    /// The v on the best single feature of one view, `x`. A large λ ends at such a vertex.
    fn best_vertex(&self, rho: f64, view: usize, x: &Matrix<T>) -> Vec<T> {
        let design = self.design();
        let image = design.linalg().product(self.gram.view(), x.view());
        // A lone feature disagrees with each of the other views' zero scores.
        let weight = T::of(rho * (design.views() - 1) as f64);
        let gain = |j: usize| {
            let squared = vector::norm_squared(x.column(j));
            T::dot(x.column(j), image.column(j)) / squared - weight * squared
        };
        let gains: Vec<T> = (0..x.columns()).map(gain).collect();
        let mut v = vec![T::zero(); design.columns()];
        v[design.span(view).start + vector::descending(&gains)[0]] = T::one();
        v
    }

    /// Checks a setting, and gives its λ.
    fn checked_lambda(&self, setting: &Setting) -> Result<f64> {
        require_non_negative(Parameter::Rho, setting.rho)?;
        self.design().check_rho(setting.rho)?;
        match setting.sparsity {
            Sparsity::Dense => Ok(0.0),
            Sparsity::Lambda(lambda) => {
                let limit = Design::<T>::largest_square();
                require(
                    (0.0..limit).contains(&lambda),
                    Parameter::Lambda,
                    format_args!("from 0 to {limit:.0e}"),
                    lambda,
                )?;
                Ok(lambda)
            }
            ref other => Err(Error::invalid(
                Parameter::Sparsity,
                "a lambda in formulation 1",
                format_args!("{other:?}"),
            )),
        }
    }
}

impl<T: Scalar> Solver<T> for Multistart<'_, T> {
    fn grid(&self) -> Result<Grid> {
        let [low, high] = GRID_ENDS;
        let levels = GRID_LAMBDAS
            .map(|share| Sparsity::Lambda(Grid::rounded(share * self.largest_variance, 2)));
        Ok(Grid {
            rhos: Grid::rhos_between(low, high, GRID_SIZE),
            levels: levels.to_vec(),
        })
    }

    fn solve(&self, settings: &[Setting], tick: Tick<'_>) -> Result<Vec<Solution<T>>> {
        let design = self.design();
        let lambdas = try_map(settings, |setting| self.checked_lambda(setting))?;
        // The L1 term does not survive the reduction, so it needs a copy of the data.
        let mut views = Vec::new();
        if lambdas.iter().any(|&lambda| lambda > 0.0) {
            views.extend((0..design.views()).map(|view| design.gather(design.span(view))));
        }
        try_map(settings.iter().zip(lambdas), |(setting, lambda)| {
            let direction = self.at(setting.rho, lambda, &views)?;
            tick()?;
            Ok(Solution {
                directions: vec![direction],
                ..Solution::new(setting)
            })
        })
    }
}
