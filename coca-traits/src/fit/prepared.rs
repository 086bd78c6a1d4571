//! A method and its data, ready to give a model at any setting.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::assemble::assemble;
use super::incomplete::{Completion, Incomplete};
use super::method::{Grid, Method, Solution, Solver, Tick};
use super::missing::fill_and_refit;
use super::supervised;
use crate::data::Design;
use crate::model::Read;
use crate::support::memory::{self, bytes_of};
use crate::support::parallel::map;
use crate::support::progress::STEPS_PER_COMPONENT;
use crate::{Error, Model, Parameter, Result, Scalar, Setting, Sparsity, Views, Warning};

/// A method and its data, with the work done that all settings share.
pub struct Prepared<'a, T> {
    method: &'a dyn Method<T>,
    design: Design<'a, T>,
    /// Each view with its gaps, if there are any.
    with_gaps: Option<Vec<Read<'a, T>>>,
    incomplete: Option<Incomplete<T>>,
    solver: Box<dyn Solver<T> + 'a>,
}

impl<'a, T: Scalar> Prepared<'a, T> {
    /// Learns the preprocessing of `views`, and prepares the solver.
    pub fn new(method: &'a dyn Method<T>, views: &Views<'a, T>) -> Result<Self> {
        Self::from_design(method, Design::new(views, method.options())?)
    }

    /// Prepares the solver.
    pub fn from_design(method: &'a dyn Method<T>, design: Design<'a, T>) -> Result<Self> {
        let solver = supervised::solver(method, &design)?;
        design.checkpoint()?;
        let with_gaps = read_with_gaps(&design);
        let mut incomplete = None;
        if let Some(views) = &with_gaps {
            memory::require(
                "a copy of the data with its gaps filled",
                bytes_of::<T>(design.rows(), design.columns()),
            )?;
            incomplete = Incomplete::new(&design, views)?;
        }
        Ok(Self {
            solver,
            method,
            with_gaps,
            incomplete,
            design,
        })
    }

    /// The settings worth trying on this data.
    pub fn grid(&self) -> Result<Grid> {
        self.solver.grid()
    }

    /// Whether the solver works by passes, for which a huge ρ is out of reach.
    pub fn is_iterative(&self) -> bool {
        self.solver.is_iterative()
    }

    /// `setting`, or the closest one that can be solved on this data, which is a fold's.
    pub fn nearest_feasible(&self, setting: Setting) -> Setting {
        self.solver.nearest_feasible(setting)
    }

    /// One model for each setting. Some may have no components.
    pub fn path(&self, settings: &[Setting], tick: Tick<'_>) -> Result<Vec<Model<T>>> {
        let components = self.design.components();
        // More components than rows are refused by the solver, which names the rank.
        let kept = settings
            .len()
            .saturating_mul(components.min(self.design.rows()));
        memory::require(
            "keeping a model for each setting",
            self.design.component_bytes(kept),
        )?;
        let is_gradual = self.with_gaps.is_some() || self.is_iterative();
        let steps = components.saturating_mul(if is_gradual { STEPS_PER_COMPONENT } else { 1 });
        self.design
            .monitor
            .restart(settings.len().saturating_mul(steps))?;
        if let Some(views) = &self.with_gaps {
            return self.path_with_gaps(views, settings, tick);
        }
        let solved = AtomicUsize::new(0);
        let setting_solved = || {
            let solved = solved.fetch_add(1, Ordering::Relaxed) + 1;
            self.design.monitor.reach(solved.saturating_mul(steps))?;
            tick()
        };
        assemble(&self.design, self.solver.solve(settings, &setting_solved)?)
    }

    fn path_with_gaps(
        &self,
        views: &[Read<'a, T>],
        settings: &[Setting],
        tick: Tick<'_>,
    ) -> Result<Vec<Model<T>>> {
        let filled = bytes_of::<T>(self.design.rows(), self.design.columns());
        let room = filled + self.design.fit_bytes();
        let finish = |first, completion: Option<&Completion<'_, T>>| {
            let model = fill_and_refit(self.method, &self.design, views, first, completion)?;
            tick()?;
            Ok(model)
        };
        let Some(incomplete) = &self.incomplete else {
            let firsts = self.solver.solve(settings, &|| self.design.checkpoint())?;
            return memory::try_map_within(room, firsts, |first| finish(first, None));
        };
        let by_rho =
            memory::try_map_within(room, settings.chunk_by(|a, b| a.rho == b.rho), |settings| {
                self.design.check_rho(settings[0].rho)?;
                let relative_rho = self
                    .method
                    .relative_rho(settings[0].rho, incomplete.top_variance);
                let refine = |pilot| {
                    let completion = incomplete.aligned(&self.design, &pilot, relative_rho)?;
                    finish(pilot, Some(&completion))
                };
                self.pilots(&incomplete.pilot(relative_rho), settings)?
                    .into_iter()
                    .map(refine)
                    .collect::<Result<Vec<_>>>()
            })?;
        Ok(by_rho.into_iter().flatten().collect())
    }

    /// First solutions for data in which some samples lack a view.
    fn pilots(
        &self,
        completion: &Completion<'_, T>,
        settings: &[Setting],
    ) -> Result<Vec<Solution<T>>> {
        let entries = self
            .design
            .filled(&vec![Vec::new(); self.design.views()], &[]);
        let solver = supervised::solver(self.method, &completion.design(&self.design, entries))?;
        let feasible: Vec<_> = settings
            .iter()
            .map(|setting| solver.nearest_feasible(setting.clone()))
            .collect();
        solver.solve(&feasible, &|| self.design.checkpoint())
    }

    /// The model at one setting. It may have no components.
    pub fn at(&self, setting: &Setting) -> Result<Model<T>> {
        Ok(self
            .path(std::slice::from_ref(setting), &|| Ok(()))?
            .swap_remove(0))
    }
}

/// Each view with its gaps, if the design has any.
fn read_with_gaps<'a, T: Scalar>(design: &Design<'a, T>) -> Option<Vec<Read<'a, T>>> {
    if !design.blocks.iter().any(|block| block.has_gaps) {
        return None;
    }
    let views = map(0..design.views(), |view| Read::of_training(design, view));
    // The gaps may all have been in columns that were left out.
    views
        .iter()
        .any(|view| !view.gaps.is_empty())
        .then_some(views)
}

/// Fits `method` at its own setting.
pub fn fit<T: Scalar>(method: &dyn Method<T>, views: &Views<'_, T>) -> Result<Model<T>> {
    not_empty(Prepared::new(method, views)?.at(&method.setting())?)
}

/// Fits `method` at each setting.
pub fn fit_path<T: Scalar>(
    method: &dyn Method<T>,
    views: &Views<'_, T>,
    settings: &[Setting],
) -> Result<Vec<Model<T>>> {
    Prepared::new(method, views)?.path(settings, &|| Ok(()))
}

/// Turns a model without components into the error that says why.
pub fn not_empty<T: Scalar>(model: Model<T>) -> Result<Model<T>> {
    match (model.warnings().last(), &model.setting().sparsity) {
        (
            Some(&Warning::EmptyComponent {
                component: 0,
                lambda_max,
            }),
            Sparsity::Lambda(_) | Sparsity::Share(_),
        ) => Err(Error::NoFeatures { lambda_max }),
        (Some(Warning::EmptyComponent { component: 0, .. }), sparsity) => {
            let requirement =
                "loose enough that some fit meets it (identical columns are selected together)";
            Err(Error::invalid(
                Parameter::Keep.called("the limit on features"),
                requirement,
                format_args!("{sparsity:?}"),
            ))
        }
        _ => Ok(model),
    }
}
