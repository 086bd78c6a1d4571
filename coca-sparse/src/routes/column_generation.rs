//! A sparse fit to large data, as a few ordinary fits to some of its columns.
//!
//! The columns in play, A, make a small problem that depends only on G_AA. One pass then checks the optimality conditions
//! of all others, and those that fail join A. So the result is a stationary point of the whole problem.

use std::collections::BTreeSet;

use coca_traits::internal::{Design, Direction, Solution, require, vector};
use coca_traits::{Parameter, Result, Scalar};

use super::optimality::adjusted_targets;
use crate::entry::{cutoff, entry_points};
use crate::goal::{Goal, total_features};
use crate::lasso::count_nonzero;
use crate::path::{Effort, Path, Starts};
use crate::requests::Request;

/// Each view has at least this many columns in play for each component, since the others' fit depends on them.
const LEAST_PER_VIEW: usize = 32;

/// At first, this many columns are in play for each feature that is to be kept.
const FIRST_MULTIPLE: usize = 2;

/// A round adds up to this many columns for a component, or as many as it has selected.
const LEAST_GROWTH: usize = 256;

/// Columns come into play from this share of their threshold on, as they may cross it when the fit moves.
const NEAR: f64 = 0.85;

/// The tolerance of the fits that only find out which columns are needed.
const ROUGH_TOLERANCE: f64 = 1e-3;

/// The share of the wanted features with which a quick search may end, if the count jumps past the wanted one.
const ENOUGH: f64 = 0.75;

/// The most features that a fit may select, unless it has fewer samples than this. A Newton step then takes about a second.
const MOST_FEATURES: usize = 4000;

/// Sparse fits to the design of a path.
pub struct ColumnGeneration<'p, 'a, T>(pub Path<'p, 'a, T>);

/// What a fit starts from: the last one, or at first the caller's loadings and the dense solution.
pub struct Seed<T> {
    /// Loadings for the first components.
    given: Vec<Direction<T>>,
    /// The adjusted target g of every component.
    targets: Vec<Vec<T>>,
}

impl<T: Scalar> Seed<T> {
    pub fn new(
        design: &Design<'_, T>,
        dense: &[Direction<T>],
        given: &[Direction<T>],
        rho: f64,
    ) -> Result<Self> {
        let given = given[..given.len().min(design.components())].to_vec();
        // Loadings without a λ have no scale, so only their u counts.
        let is_fitted = given.iter().all(|direction| !direction.lambdas.is_empty());
        let mut targets = adjusted_targets(design, &given, if is_fitted { rho } else { 0.0 })?;
        // At a dense solution, g = v.
        targets.extend(
            dense
                .iter()
                .skip(given.len())
                .map(|direction| direction.v.clone()),
        );
        Ok(Self { given, targets })
    }
}

/// The columns in play, and their design.
struct SmallProblem<'a, T> {
    columns: Vec<usize>,
    design: Design<'a, T>,
}

impl<'a, T: Scalar> ColumnGeneration<'_, 'a, T> {
    /// The solution for `request`, which also becomes the `seed` of the next.
    pub fn solve(
        &self,
        request: &Request<'_>,
        dense: &[Direction<T>],
        seed: &mut Seed<T>,
    ) -> Result<Solution<T>> {
        let mut columns = self.first_columns(&request.goal, seed)?;
        let mut effort = Effort::Rough;
        let mut small = self.small_problem(&columns)?;
        self.predict_lambdas(&request.goal, seed);
        loop {
            // 1. Fit the columns in play.
            let solution = self.solve_on(&small, request, effort, &seed.given, dense)?;

            // 2. Check all others.
            let targets =
                adjusted_targets(self.0.design, &solution.directions, request.setting.rho)?;
            let mut joining = Vec::new();
            for (direction, target) in solution.directions.iter().zip(&targets) {
                joining.extend(self.violations(direction, target, &columns)?);
            }
            seed.given.clone_from(&solution.directions);
            seed.targets.splice(..targets.len(), targets);

            // 3. Bring in those that fail. If none does, fit more carefully, or end.
            if !joining.is_empty() {
                columns.extend(joining);
                small = self.small_problem(&columns)?;
                self.predict_lambdas(&request.goal, seed);
                continue;
            }
            self.0.design.settings_solved(0.7)?;
            effort = match effort {
                Effort::Rough => Effort::Quick,
                Effort::Quick if self.is_far_short(&request.goal, &solution) => Effort::Thorough,
                _ => return Ok(solution),
            };
        }
    }

    /// Gives each start the λ at which its target has the wanted number of features.
    fn predict_lambdas(&self, goal: &Goal, seed: &mut Seed<T>) {
        let Goal::Keep(limits) = goal else { return };
        for (start, target) in seed
            .given
            .iter_mut()
            .zip(&seed.targets)
            .filter(|(start, _)| !start.lambdas.is_empty())
        {
            let mut entry_points = self.entry_points(target);
            for limit in limits {
                let lambda = cutoff(
                    &mut entry_points[limit.columns(self.0.design)],
                    limit.features,
                );
                start.lambdas[limit.views.clone()]
                    .fill(lambda.max(f64::EPSILON * self.0.lambda_max));
            }
        }
    }

    /// Whether a quick search for a number of features has fallen so far short that a thorough one is worth its cost.
    fn is_far_short(&self, goal: &Goal, solution: &Solution<T>) -> bool {
        let Goal::Keep(limits) = goal else {
            return false;
        };
        let is_short = |direction: &Direction<T>| {
            (count_nonzero(&direction.v) as f64) < ENOUGH * limits[0].features as f64
        };
        limits.len() == 1
            && (solution.directions.len() < self.0.components
                || solution.directions.iter().any(is_short))
    }

    /// Refuses at once a number of features that is too large.
    pub fn check_goal(&self, goal: &Goal) -> Result<()> {
        match goal {
            Goal::Keep(limits) => self.check_size(total_features(limits)),
            Goal::Lambda(_) => Ok(()),
        }
    }

    fn check_size(&self, features: usize) -> Result<()> {
        let requirement = format_args!(
            "one that selects at most {MOST_FEATURES} features of data this large, or all"
        );
        let found = format_args!("one that selects about {features}");
        require(
            features.min(self.0.design.data_rows()) <= MOST_FEATURES,
            Parameter::Sparsity,
            requirement,
            found,
        )
    }

    fn entry_points(&self, g: &[T]) -> Vec<f64> {
        entry_points(g, self.0.weights)
    }

    /// The columns that each component is likeliest to select.
    fn first_columns(&self, goal: &Goal, seed: &Seed<T>) -> Result<BTreeSet<usize>> {
        let design = self.0.design;
        // The column that attains λ_max, without which a fit below λ_max could select nothing.
        let norms: Vec<T> = design
            .squared_norms()
            .iter()
            .map(|norm| norm.sqrt())
            .collect();
        let at_own_u = self.entry_points(&norms);
        let mut columns = BTreeSet::from_iter(vector::highest(
            0..design.data_columns(),
            |j| at_own_u[j],
            1,
        ));
        columns.extend(design.data_columns()..design.columns());
        for target in &seed.targets {
            let entry_points = self.entry_points(target);
            let entry_point = |j: usize| entry_points[j];
            for view in 0..design.views() {
                columns.extend(vector::highest(
                    design.span(view),
                    entry_point,
                    LEAST_PER_VIEW,
                ));
            }
            match goal {
                Goal::Keep(limits) => {
                    for limit in limits {
                        columns.extend(vector::highest(
                            limit.columns(design),
                            entry_point,
                            FIRST_MULTIPLE * limit.features,
                        ));
                    }
                }
                Goal::Lambda(lambda) => {
                    let above = |least: f64| {
                        (0..design.columns())
                            .filter(|&j| entry_points[j] > least)
                            .count()
                    };
                    let selected = above(*lambda);
                    // The first guess can be off by a good deal.
                    self.check_size(selected / 2)?;
                    columns.extend(vector::highest(
                        0..design.columns(),
                        entry_point,
                        above(NEAR * lambda).min(selected + LEAST_GROWTH),
                    ));
                }
            }
        }
        Ok(columns)
    }

    fn small_problem(&self, columns: &BTreeSet<usize>) -> Result<SmallProblem<'a, T>> {
        let columns = Vec::from_iter(columns.iter().copied());
        Ok(SmallProblem {
            design: self.0.design.on_columns(&columns)?,
            columns,
        })
    }

    /// The ordinary fit to the columns in play, with loadings on all.
    fn solve_on(
        &self,
        SmallProblem { design, columns }: &SmallProblem<'_, T>,
        request: &Request<'_>,
        effort: Effort,
        given: &[Direction<T>],
        dense: &[Direction<T>],
    ) -> Result<Solution<T>> {
        let restrict = |values: &[T]| -> Vec<T> { columns.iter().map(|&j| values[j]).collect() };
        let given: Vec<_> = given
            .iter()
            .map(|own| Direction {
                v: restrict(&own.v),
                ..own.clone()
            })
            .collect();
        let dense_u = |direction: &Direction<T>| {
            let mut u = design.times(&restrict(&direction.v));
            vector::normalize(&mut u);
            u
        };
        let starts = Starts {
            given: &given,
            dense_us: dense.iter().map(dense_u).collect(),
            tied: Vec::new(),
        };
        let weights = self.0.weights.map(restrict);
        let mut controls = self.0.controls.clone();
        if effort == Effort::Rough {
            controls.tolerance = controls.tolerance.max(ROUGH_TOLERANCE);
        }
        let path = Path {
            design,
            controls: &controls,
            weights: weights.as_deref(),
            effort,
            ..self.0
        };

        let mut solution = path
            .solve(std::slice::from_ref(request), &starts, &|| Ok(()))?
            .swap_remove(0);
        for direction in &mut solution.directions {
            let own = std::mem::replace(&mut direction.v, vec![T::zero(); self.0.design.columns()]);
            columns
                .iter()
                .zip(own)
                .for_each(|(&j, value)| direction.v[j] = value);
        }
        Ok(solution)
    }

    /// The columns out of play that violate their conditions most at `target`, and some that come near. It is empty if
    /// none violates its condition.
    fn violations(
        &self,
        direction: &Direction<T>,
        target: &[T],
        columns: &BTreeSet<usize>,
    ) -> Result<Vec<usize>> {
        let design = self.0.design;
        let mut ratios = self.entry_points(target);
        for (view, lambda) in direction.lambdas.iter().enumerate() {
            ratios[design.span(view)]
                .iter_mut()
                .for_each(|ratio| *ratio /= lambda);
        }
        columns.iter().for_each(|&j| ratios[j] = 0.0);
        if ratios.iter().all(|&ratio| ratio <= 1.0) {
            return Ok(Vec::new());
        }
        let selected = count_nonzero(&direction.v);
        self.check_size(selected)?;
        let near = (0..ratios.len()).filter(|&j| ratios[j] > NEAR);
        Ok(vector::highest(
            near,
            |j| ratios[j],
            selected.max(LEAST_GROWTH),
        ))
    }
}
