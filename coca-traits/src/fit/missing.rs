//! Fits to data with gaps: fill them from UVᵀ, refit, and repeat until the fills are stable.
//!
//! A view that a sample lacks altogether is not filled so, but as [`super::incomplete`] says.

use super::assemble::assemble;
use super::incomplete::Completion;
use super::method::{Method, Solution};
use super::observed::restate;
use super::supervised;
use crate::data::{Design, Gap};
use crate::linalg::{Anderson, vector};
use crate::model::{Model, Read, score};
use crate::parallel::try_map;
use crate::{Result, Scalar, Status, Stop, Warning};

/// Fills settle in some tens of rounds, unless most entries are missing.
const MAX_ROUNDS: usize = 300;

/// Rounds without a new least change, after which the fills are taken to be going in circles.
const PATIENCE: usize = 40;

/// The relative change below which the fills are extrapolated. Further out, that may head for an unstable fixed point.
const NEAR: f64 = 0.01;

/// The steps that Anderson's acceleration remembers, as is usual for it.
const MEMORY: usize = 5;

/// Takes `first`, a solution with zeros in the gaps, to the fixed point.
pub fn fill_and_refit<'a, T: Scalar>(
    method: &'a dyn Method<T>,
    design: &Design<'a, T>,
    first: Solution<T>,
    completion: Option<&Completion<'_, T>>,
) -> Result<Model<T>> {
    let views = try_map(0..design.views(), |view| Read::of_training(design, view))?;
    let scattered = Scattered::new(&views, completion);
    let refit = |previous: &Solution<T>, fills: &[T]| -> Result<_> {
        let entries = design.filled(&scattered.gaps, fills);
        let filled = match completion {
            Some(completion) => completion.design(design, entries),
            None => design.with_entries(entries, false),
        };
        let solution = supervised::solver(method, &filled)?.resume(previous)?;
        let model = assemble(&filled, vec![solution.clone()])?.swap_remove(0);
        Ok((solution, model))
    };

    let mut fills = vec![T::zero(); scattered.places.len()];
    let (mut solution, mut model) = match completion {
        Some(_) => refit(&first, &fills)?,
        None => (first.clone(), assemble(design, vec![first])?.swap_remove(0)),
    };
    // The size that the missing entries would have if they were like the others.
    let size = (design.total() * T::of(fills.len() as f64 / design.rows() as f64 / design.columns() as f64)).sqrt();
    let mut progress = Progress::new();
    let mut anderson = Anderson::new(MEMORY);
    let status = loop {
        design.checkpoint()?;
        if fills.is_empty() {
            break Status::EXACT;
        }
        let scores = score(std::slice::from_ref(&model), &views)?.swap_remove(0);
        let next: Vec<T> = scattered.places.iter().map(|&place| scores.fills()[place]).collect();
        let change = vector::distance(&next, &fills) / size;
        if change > progress.last {
            anderson.clear();
        }
        if let Some(status) = progress.check(change) {
            break status;
        }
        if model.components.is_empty() {
            break Status::EXACT;
        }

        anderson.push(&fills, &next);
        let guess = if change < T::of(NEAR) { anderson.extrapolate() } else { None };
        fills = guess.unwrap_or(next);
        (solution, model) = refit(&solution, &fills)?;
    };

    restate(&mut model, design, &views, completion.map(|completion| completion.samples.complete.as_slice()))?;
    report(&mut model, views.iter().map(|view| view.gaps.len()).sum(), status);
    Ok(model)
}

/// The gaps that are filled from UVᵀ.
struct Scattered {
    /// Those of each view.
    gaps: Vec<Vec<Gap>>,
    /// Where each stands among all gaps, one view after another.
    places: Vec<usize>,
}

impl Scattered {
    fn new<T>(views: &[Read<'_, T>], completion: Option<&Completion<'_, T>>) -> Self {
        let mut scattered = Self { gaps: vec![Vec::new(); views.len()], places: Vec::new() };
        let all = views.iter().enumerate().flat_map(|(view, read)| read.gaps.iter().map(move |&gap| (view, gap)));
        for (place, (view, gap)) in all.enumerate() {
            if completion.is_none_or(|completion| completion.samples.present[gap.0].contains(&view)) {
                scattered.gaps[view].push(gap);
                scattered.places.push(place);
            }
        }
        scattered
    }
}

/// The changes of the fills so far.
struct Progress<T> {
    round: usize,
    last: T,
    least: T,
    round_of_least: usize,
}

impl<T: Scalar> Progress<T> {
    fn new() -> Self {
        Self { round: 0, last: T::infinity(), least: T::infinity(), round_of_least: 0 }
    }

    /// Records a round's change, and says how the filling ends if it does.
    fn check(&mut self, change: T) -> Option<Status> {
        if change < self.least {
            self.least = change;
            self.round_of_least = self.round;
        }
        // The objective is then right to a few ε.
        let stop = if change <= T::of(4.0) * T::epsilon().sqrt() {
            Stop::Converged
        } else if self.round == MAX_ROUNDS {
            Stop::IterationLimit
        } else if self.round > self.round_of_least + PATIENCE {
            Stop::Stalled
        } else {
            self.round += 1;
            self.last = change;
            return None;
        };
        Some(Status::new(stop, self.round, change.as_f64()))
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
