//! Davidson's method around the exact solver.
//!
//! Theorem 1 is Gv = λ(I + ρYᵀY)v with G = XᵀX. It is solved exactly within a small subspace, which then grows by the
//! residuals. Each view has a basis of its own, so one subspace serves every ρ. See Davidson (1975), and for the restarts
//! Stathopoulos (2007), *Nearly optimal preconditioned methods for Hermitian eigenproblems under limited memory*.

use coca_traits::internal::memory::{self, bytes_of};
use coca_traits::internal::{Design, Direction, Scale, Solution, Tick, map, require, vector};
use coca_traits::{Error, Matrix, Parameter, Result, Scalar, Setting, Status, Stop};

use super::ritz::{Residuals, Ritz, lengths};
use super::slabs::Slabs;
use super::stopping::{Limits, Stopping};
use super::subspace::{Subspace, orthonormalized};

/// The most components, over all values of ρ, that are sought at once. The work between passes grows with their square.
const MOST_AT_ONCE: usize = 32;

/// A residual's block in one view is worth a column of a pass from this share of the whole on.
const WORTH_A_COLUMN: f64 = 0.1;

/// A loss of orthogonality adds as much to the residuals, and up to this share of the tolerance is not worth a sweep.
const HARMLESS: f64 = 1e-3;

/// Residuals are measured exactly once their bounds are within this many times the tolerance.
const NEARLY_DONE: f64 = 2.0;

/// The columns of a view's basis, and those for each component that is sought. More save few passes, and slow each down.
const CAPACITY: usize = 22;
const CAPACITY_PER_COMPONENT: usize = 4;

/// The principal directions of each view that a restart keeps. They stand in for a preconditioner: at a large ρ, it is
/// they that make I + ρYᵀY ill-conditioned.
const PRINCIPAL: usize = 6;

/// Dense CoCA by passes over a design.
#[allow(missing_docs)]
pub struct Davidson<'d, 'a, T> {
    pub design: &'d Design<'a, T>,
    pub components: usize,
    pub limits: Limits,
    /// The share of each setting's progress that its dense solution is, if any.
    pub progress: f64,
}

/// A setting that is not solved yet.
struct Open {
    /// Its place among the settings.
    index: usize,
    stopping: Stopping,
}

impl<'d, 'a, T: Scalar> Davidson<'d, 'a, T> {
    /// One solution for each setting, whose sparsity is not looked at. `guesses` are loadings near the solutions, if any
    /// are known.
    pub fn solve(
        &self,
        settings: &[Setting],
        guesses: &[&[T]],
        tick: Tick<'_>,
    ) -> Result<Vec<Solution<T>>> {
        for setting in settings {
            self.design.check_rho(setting.rho)?;
            require(
                setting.rho.is_finite(),
                Parameter::Rho,
                "finite on the iterative route",
                setting.rho,
            )?;
        }
        let mut solutions = Vec::new();
        if settings.is_empty() {
            return Ok(solutions);
        }
        let at_once = (MOST_AT_ONCE / self.components).clamp(1, settings.len());
        self.check_room(at_once)?;
        let mut subspace = self.first_subspace(guesses)?;
        for settings in settings.chunks(at_once) {
            solutions.extend(self.iterate(&mut subspace, settings, solutions.len(), tick)?);
        }
        // Residuals never lead from one such view into another, so a larger eigenvalue could have been missed.
        let requirement =
            "exact for views whose features are all orthogonal to those of the others";
        require(
            !subspace.has_isolated_views(),
            Parameter::Route,
            requirement,
            "iterative",
        )?;
        Ok(solutions)
    }

    /// σ₁², the largest eigenvalue of G. There must be one component.
    pub fn top_variance(&self) -> Result<f64> {
        let pca = self.solve(&[Setting::default()], &[], &|| Ok(()))?;
        Ok(vector::norm_squared(&pca[0].directions[0].v).as_f64())
    }

    /// The loop, for settings that share its passes and come after so many `earlier` ones.
    fn iterate(
        &self,
        subspace: &mut Subspace<'d, 'a, T>,
        settings: &[Setting],
        earlier: usize,
        tick: Tick<'_>,
    ) -> Result<Vec<Solution<T>>> {
        let mut solutions: Vec<Solution<T>> = settings.iter().map(Solution::new).collect();
        let mut open: Vec<Open> = (0..settings.len())
            .map(|index| Open {
                index,
                stopping: Stopping::new(self.limits),
            })
            .collect();
        let capacity = self.capacity(settings.len());
        let mut previous = Matrix::zeros(0, 0);
        for passes in 1.. {
            // 1. Solve the problem within the subspace.
            let rhos: Vec<f64> = open.iter().map(|open| settings[open.index].rho).collect();
            let ritz = Ritz::new(subspace, &rhos, self.components)?;

            // 2. Take the residuals of Theorem 1.
            let residuals = ritz.residuals(subspace);
            let sizes = self.relative_sizes(subspace, &ritz, &residuals, passes)?;
            let directions = self.new_directions(subspace, &residuals, &sizes);
            let is_stuck = directions.iter().all(|own| own.columns() == 0);

            // 3. Close the settings that are done.
            let rounding = ritz.rounding(subspace);
            for (place, mut setting) in std::mem::take(&mut open).into_iter().enumerate() {
                let pairs = place * self.components..(place + 1) * self.components;
                let stop =
                    setting
                        .stopping
                        .check(passes, &sizes[pairs.clone()], &rounding[pairs.clone()]);
                let Some(stop) = stop.or(is_stuck.then_some(Stop::Stalled)) else {
                    open.push(setting);
                    continue;
                };
                let pairs = Vec::from_iter(pairs);
                let direction = |(&k, v): (&usize, Vec<T>)| {
                    let stop = if sizes[k] <= self.limits.tolerance {
                        Stop::Converged
                    } else {
                        stop
                    };
                    Direction::new(
                        v,
                        Scale::Eigenvalue(ritz.values[k]),
                        Status::new(stop, passes, sizes[k]),
                    )
                };
                solutions[setting.index].directions = pairs
                    .iter()
                    .zip(ritz.loadings(subspace, &pairs))
                    .map(direction)
                    .collect();
                tick()?;
            }
            if open.is_empty() {
                break;
            }
            let left: f64 = open
                .iter()
                .map(|setting| setting.stopping.share_left())
                .sum();
            self.design
                .settings_solved(self.progress * ((earlier + settings.len()) as f64 - left))?;

            // 4. Add the residuals to the subspace, with one pass. If it is full, first keep only the best of it.
            let mut current = ritz.coordinates;
            if subspace
                .members
                .iter()
                .zip(&directions)
                .any(|(own, new)| own.len() + new.columns() > capacity)
            {
                current = self.restart(subspace, &rhos, &current, &previous, capacity)?;
            }
            previous = current;
            subspace.expand(&directions)?;
        }
        Ok(solutions)
    }

    /// The columns that a view's basis may have, for so many values of ρ at once.
    fn capacity(&self, rhos: usize) -> usize {
        CAPACITY + CAPACITY_PER_COMPONENT * self.components * rhos
    }

    fn check_room(&self, rhos: usize) -> Result<()> {
        let design = self.design;
        let rank = design.data_rows().min(design.columns());
        if self.components > rank {
            return Err(Error::too_many_components(self.components, rank));
        }
        // Q and GQ, and the scores of a pass.
        let basis = bytes_of::<T>(design.columns(), (design.views() + 1) * self.capacity(rhos));
        let scores = 3.0 * bytes_of::<T>(design.rows(), design.views() * self.components * rhos);
        memory::require("an iterative fit", basis + scores)
    }

    /// The span of `guesses`, or else of G times some pseudo-random vectors. Those lie in the row space of each view, as v
    /// does. A part outside it would escape the penalty on disagreement, and take many passes to remove.
    fn first_subspace(&self, guesses: &[&[T]]) -> Result<Subspace<'d, 'a, T>> {
        let design = self.design;
        let views = 0..design.views();
        let mut spanning = Matrix::from_columns(design.columns(), guesses);
        if guesses.len() < self.components {
            let noise = Matrix::from_fn(design.columns(), self.components, |j, k| {
                noise(j + k * design.columns())
            });
            let of_view = |view: usize| {
                (0..noise.columns())
                    .map(|k| &noise.column(k)[design.span(view)])
                    .collect()
            };
            let image = design.pass(&views.clone().map(of_view).collect::<Vec<_>>())?;
            let own = |view: usize| {
                image.block(
                    design.span(view),
                    view * noise.columns()..(view + 1) * noise.columns(),
                )
            };
            spanning = Matrix::stack(&views.clone().map(own).collect::<Vec<_>>());
        }
        let basis = |view: usize| {
            orthonormalized(
                design.linalg(),
                spanning.block(design.span(view), 0..spanning.columns()),
            )
        };
        let mut subspace = Subspace::new(design);
        subspace.expand(&map(views, basis))?;
        Ok(subspace)
    }

    /// ‖r‖/‖Gv‖ for each pair, or a bound on it while that is far from the tolerance.
    fn relative_sizes(
        &self,
        subspace: &Subspace<'_, '_, T>,
        ritz: &Ritz<T>,
        residuals: &Residuals<T>,
        passes: usize,
    ) -> Result<Vec<f64>> {
        let mut sizes = lengths(&residuals.grams);
        let is_near = |own: &[f64]| {
            own.iter()
                .all(|&size| size <= NEARLY_DONE * self.limits.tolerance)
        };
        let is_ending: Vec<bool> = sizes
            .chunks(self.components)
            .map(|own| is_near(own) || passes >= self.limits.passes)
            .collect();
        let ending: Vec<usize> = (0..sizes.len())
            .filter(|k| is_ending[k / self.components])
            .collect();
        for (&k, ratio) in ending.iter().zip(ritz.image_ratios(subspace, &ending)) {
            sizes[k] /= ratio;
        }
        if sizes.iter().all(|size| size.is_finite()) {
            Ok(sizes)
        } else {
            Err(Error::numerical("the iterative solver"))
        }
    }

    /// For each view, what the residuals that are still too large add to its basis.
    fn new_directions(
        &self,
        subspace: &Subspace<'_, '_, T>,
        residuals: &Residuals<T>,
        sizes: &[f64],
    ) -> Vec<Slabs<T>> {
        let harmless = T::of(HARMLESS * self.limits.tolerance);
        let wholes = lengths(&residuals.grams);
        map(
            residuals.blocks.iter().zip(&residuals.grams).enumerate(),
            |(view, (block, gram))| {
                let weight = |k: usize| {
                    let length = gram[(k, k)].sqrt();
                    let is_wanted = sizes[k] > self.limits.tolerance
                        && length.as_f64() > WORTH_A_COLUMN * wholes[k];
                    if is_wanted { length.recip() } else { T::zero() }
                };
                subspace.new_directions(
                    view,
                    block,
                    gram,
                    &(0..sizes.len()).map(weight).collect::<Vec<_>>(),
                    harmless,
                )
            },
        )
    }

    /// Shrinks the subspace, and gives the new coordinates of the `current` Ritz vectors.
    ///
    /// It keeps them, the next few, and the `previous` ones, with which it converges like conjugate gradients.
    fn restart(
        &self,
        subspace: &mut Subspace<'_, '_, T>,
        rhos: &[f64],
        current: &Matrix<T>,
        previous: &Matrix<T>,
        capacity: usize,
    ) -> Result<Matrix<T>> {
        let next = (self.components / 2).max(2 / rhos.len());
        let mut kept = match Ritz::new(subspace, rhos, self.components + next) {
            Err(Error::TooManyComponents { .. }) => current.clone(),
            more => more?.coordinates,
        };
        for k in 0..previous.columns() {
            let mut y = previous.column(k).to_vec();
            y.resize(subspace.dimension(), T::zero());
            kept.push_column(&y);
        }
        for view in 0..self.design.views() {
            // A view that can never overfill its basis keeps all of it.
            let count = if self.design.span(view).len() <= capacity {
                capacity
            } else {
                PRINCIPAL
            };
            subspace
                .principal(view, count)?
                .columns_mut()
                .for_each(|y| kept.push_column(y));
        }
        let rotation = subspace.restart(&kept);
        Ok(subspace.linalg().product(rotation.t(), current.view()))
    }
}

/// A fixed number between −½ and ½ for each index, with no structure that data could be orthogonal to.
fn noise<T: Scalar>(index: usize) -> T {
    // 2⁶⁴ over the golden ratio, which is odd. Each round spreads the low bits upwards, and the high bits down again.
    const MULTIPLIER: u64 = 0x9E37_79B9_7F4A_7C15;
    let mix = |x: u64| (x ^ (x >> 32)).wrapping_mul(MULTIPLIER);
    let bits = mix(mix(mix(index as u64 + 1)));
    T::of(bits as f64 / u64::MAX as f64 - 0.5)
}
