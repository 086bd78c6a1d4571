//! Fits to data with gaps: fill them from UVᵀ, refit, and repeat until the fills are stable.
//!
//! On large data the first rounds are the cheap ones of [`super::projection`]. Only a refit to all the rows ends the filling.
//!
//! A view that a sample lacks altogether is not filled so, but as [`super::incomplete`] says.

use super::assemble::assemble;
use super::fill_convergence::{History, Meter, tolerance};
use super::incomplete::Completion;
use super::method::{Method, Solution};
use super::observed::restate;
use super::projection::Projection;
use super::supervised;
use crate::data::{Design, Gap};
use crate::model::{Model, Read, score};
use crate::traits::linalg::{Anderson, vector};
use crate::{Matrix, Result, Scalar, Status, Warning};

/// The relative change below which the fills are extrapolated. Further out, that may head for an unstable fixed point.
const NEAR: f64 = 0.01;

/// The steps that Anderson's acceleration remembers, as is usual for it.
const MEMORY: usize = 5;

/// Cheap rounds go on while the change halves within so many of them. Together they cost less than one refit.
const ROUNDS_TO_HALVE: usize = 3;

/// Takes `first`, a solution with zeros in the gaps of `views`, to the fixed point.
pub fn fill_and_refit<'a, T: Scalar>(
    method: &'a dyn Method<T>,
    design: &Design<'a, T>,
    views: &[Read<'a, T>],
    first: Solution<T>,
    completion: Option<&Completion<'_, T>>,
) -> Result<Model<T>> {
    let filling = Filling::new(method, design, views, completion);
    let mut meter = Meter::new(&design.monitor, design.components());
    let mut fit = filling.start(first)?;
    let mut status = Status::EXACT;
    if !fit.fills.is_empty() {
        if let Some(projection) =
            Projection::new(design, &fit.solution).filter(|_| filling.is_plain(&fit))
        {
            fit = filling.approximate(fit, projection, &mut meter)?;
        }
        (fit, status) = filling.converge(fit, &mut meter)?;
    }

    let mut model = fit.model;
    restate(
        &mut model,
        design,
        views,
        completion.map(|completion| completion.samples.complete.as_slice()),
    )?;
    report(
        &mut model,
        views.iter().map(|view| view.gaps.len()).sum(),
        status,
    );
    meter.finish()?;
    Ok(model)
}

/// The fit to the data with some fills.
struct Fit<T> {
    fills: Vec<T>,
    solution: Solution<T>,
    model: Model<T>,
}

/// The next fills, as a [`Fit`] predicts them.
struct Update<T> {
    fills: Vec<T>,
    /// Their relative distance from the fit's own.
    change: T,
    /// Each view's scores with them.
    scores: Vec<Matrix<T>>,
}

/// What stays the same from round to round.
struct Filling<'f, 'a, T> {
    method: &'a dyn Method<T>,
    design: &'f Design<'a, T>,
    views: &'f [Read<'a, T>],
    completion: Option<&'f Completion<'f, T>>,
    /// The gaps of each view that are filled from UVᵀ.
    gaps: Vec<Vec<Gap>>,
}

impl<'f, 'a, T: Scalar> Filling<'f, 'a, T> {
    fn new(
        method: &'a dyn Method<T>,
        design: &'f Design<'a, T>,
        views: &'f [Read<'a, T>],
        completion: Option<&'f Completion<'f, T>>,
    ) -> Self {
        let mut gaps: Vec<Vec<Gap>> = views.iter().map(|view| view.gaps.clone()).collect();
        if let Some(completion) = completion {
            gaps.iter_mut()
                .enumerate()
                .for_each(|(view, gaps)| gaps.retain(|gap| completion.has(gap.0, view)));
        }
        Self {
            method,
            design,
            views,
            completion,
            gaps,
        }
    }

    /// Whether the fit has components, and its rows are X's own, with no weights and no outcome beside them.
    fn is_plain(&self, fit: &Fit<T>) -> bool {
        !fit.model.components.is_empty()
            && self.completion.is_none()
            && self.design.outcome().is_none()
    }

    /// The fit with zeros in the gaps.
    fn start(&self, first: Solution<T>) -> Result<Fit<T>> {
        let fills = vec![T::zero(); self.gaps.iter().map(Vec::len).sum()];
        if self.completion.is_some() {
            return self.refit(&first, fills);
        }
        let model = assemble(self.design, vec![first.clone()])?.swap_remove(0);
        Ok(Fit {
            fills,
            solution: first,
            model,
        })
    }

    /// Takes cheap rounds for as long as they gain, and refits to the best of their fills.
    fn approximate(
        &self,
        first: Fit<T>,
        mut projection: Projection<'_, 'a, T>,
        meter: &mut Meter<'_>,
    ) -> Result<Fit<T>> {
        let mut latest = self.update(&first)?;
        let mut best_fills = latest.fills.clone();
        let mut best_change = latest.change;
        let mut rounds_since_best = 0;
        while best_change > tolerance() && rounds_since_best < ROUNDS_TO_HALVE {
            meter.record(best_change)?;
            projection.extend(&latest.scores);
            let rows = projection.filled(&self.gaps, &latest.fills);
            latest = match self
                .solve(&rows, &first.solution, latest.fills)
                .and_then(|fit| self.update(&fit))
            {
                Ok(update) => update,
                // The projection may have too few dimensions. If the fault is the data's, the refit will report it.
                Err(error) if error.is_unsolvable() => break,
                Err(error) => return Err(error),
            };
            rounds_since_best += 1;
            if latest.change <= tolerance::<T>().max(best_change / T::of(2.0)) {
                best_fills.clone_from(&latest.fills);
                best_change = latest.change;
                rounds_since_best = 0;
            }
        }
        self.refit(&first.solution, best_fills)
    }

    /// Refits until the fills are stable.
    fn converge(&self, mut fit: Fit<T>, meter: &mut Meter<'_>) -> Result<(Fit<T>, Status)> {
        let mut history = History::new();
        let mut anderson = Anderson::new(MEMORY);
        loop {
            let Update { fills, change, .. } = self.update(&fit)?;
            meter.record(change)?;
            if change > history.last {
                anderson.clear();
            }
            if let Some(status) = history.check(change) {
                return Ok((fit, status));
            }
            if fit.model.components.is_empty() {
                return Ok((fit, Status::EXACT));
            }

            anderson.push(&fit.fills, &fills);
            let guess = if change < T::of(NEAR) {
                anderson.extrapolate()
            } else {
                None
            };
            fit = self.refit(&fit.solution, guess.unwrap_or(fills))?;
        }
    }

    /// The fit to a copy of the data with these `fills`.
    fn refit(&self, previous: &Solution<T>, fills: Vec<T>) -> Result<Fit<T>> {
        let entries = self.design.filled(&self.gaps, &fills);
        let filled = match self.completion {
            Some(completion) => completion.design(self.design, entries),
            None => self.design.with_entries(entries, false),
        };
        self.solve(&filled, previous, fills)
    }

    /// The fit to `filled`, which stands for the data with these `fills`.
    fn solve(
        &self,
        filled: &Design<'a, T>,
        previous: &Solution<T>,
        fills: Vec<T>,
    ) -> Result<Fit<T>> {
        let solution = supervised::solver(self.method, filled)?.resume(previous)?;
        let model = assemble(filled, vec![solution.clone()])?.swap_remove(0);
        Ok(Fit {
            fills,
            solution,
            model,
        })
    }

    fn update(&self, fit: &Fit<T>) -> Result<Update<T>> {
        let (scores, mut fills) = score(std::slice::from_ref(&fit.model), self.views)?
            .swap_remove(0)
            .into_filled();
        if let Some(completion) = self.completion {
            let all_gaps = self
                .views
                .iter()
                .enumerate()
                .flat_map(|(view, read)| read.gaps.iter().map(move |gap| (gap.0, view)));
            let scattered = fills
                .iter()
                .zip(all_gaps)
                .filter(|&(_, (row, view))| completion.has(row, view));
            fills = scattered.map(|(&fill, _)| fill).collect();
        }
        // The size that the missing entries would have if they were like the others.
        let missing_share =
            fills.len() as f64 / self.design.rows() as f64 / self.design.columns() as f64;
        let size = (self.design.total() * T::of(missing_share)).sqrt();
        Ok(Update {
            change: vector::distance(&fills, &fit.fills) / size,
            fills,
            scores,
        })
    }
}

/// Says how many gaps there were, and how the filling ended if it did not converge.
fn report<T: Scalar>(model: &mut Model<T>, count: usize, filling: Status) {
    let mut warnings = vec![Warning::Filled { count }];
    for (k, component) in model.components.iter_mut().enumerate() {
        if component.status.converged() && !filling.converged() {
            component.status = filling;
            warnings.push(Warning::NotConverged { component: k });
        }
    }
    model.warnings.splice(0..0, warnings);
}
