//! Fits to data with gaps: fill them from UVᵀ, refit, and repeat until the fills are stable.

use super::assemble::assemble;
use super::method::{Method, Solution};
use crate::data::Design;
use crate::linalg::{Anderson, vector};
use crate::model::{Model, Read, score};
use crate::parallel::try_map;
use crate::{Result, Scalar, Status, Stop, Warning};

const MAX_ROUNDS: usize = 300;

/// Rounds without a new least change, after which the fills are taken to be going in circles.
const PATIENCE: usize = 40;

/// Takes `first`, the solution on `design` with zeros in its gaps, to the fixed point.
pub fn fill_and_refit<'a, T: Scalar>(
    method: &'a dyn Method<T>,
    design: &Design<'a, T>,
    first: Solution<T>,
) -> Result<Model<T>> {
    let (mut solution, tolerance) = (first, T::epsilon().sqrt() * T::of(4.0));
    let mut model = assemble(design, vec![solution.clone()])?.swap_remove(0);
    let views = try_map(design.blocks.iter().enumerate(), |(index, block)| Read::new(&model, index, &block.view))?;
    let gaps: Vec<_> = views.iter().map(|view| view.gaps.clone()).collect();
    let mut fills = vec![T::zero(); gaps.iter().map(Vec::len).sum()];
    // The size that the missing entries would have if they were like the others.
    let size = (design.total() * T::of(fills.len() as f64 / design.rows() as f64 / design.columns() as f64)).sqrt();
    let (mut anderson, mut least, mut last) = (Anderson::new(5), (T::infinity(), 0), T::infinity());
    let mut round = 0;
    loop {
        design.checkpoint()?;
        let scores = score(std::slice::from_ref(&model), &views)?.swap_remove(0);
        let change = vector::distance(scores.fills(), &fills) / size;
        least = if change < least.0 { (change, round) } else { least };
        if change <= tolerance || round == MAX_ROUNDS || round > least.1 + PATIENCE || model.components.is_empty() {
            let stop = if round == MAX_ROUNDS { Stop::IterationLimit } else { Stop::Stalled };
            let unfinished = (change > tolerance).then(|| Status::new(stop, round, change.as_f64()));
            return Ok(finish(model, scores.views(), fills.len(), unfinished));
        }
        if change > last {
            anderson.clear();
        }
        anderson.push(&fills, scores.fills());
        // Only near the fixed point: further out, the extrapolation may head for an unstable one.
        let guess = (change < T::of(0.01)).then(|| anderson.extrapolate()).flatten();
        fills = guess.unwrap_or_else(|| scores.fills().to_vec());
        let filled = design.filled(&gaps, &fills);
        solution = method.solver(&filled)?.resume(&solution)?;
        model = assemble(&filled, vec![solution.clone()])?.swap_remove(0);
        (round, last) = (round + 1, change);
    }
}

/// Stores the scores that `transform` gives, and says how the filling ended.
fn finish<T: Scalar>(
    mut model: Model<T>,
    scores: &[crate::Matrix<T>],
    count: usize,
    unfinished: Option<Status>,
) -> Model<T> {
    model.warnings.insert(0, Warning::Filled { count });
    for (k, component) in model.components.iter_mut().enumerate() {
        component.scores = scores.iter().map(|view| view.column(k).to_vec()).collect();
        if let Some(status) = unfinished.filter(|_| component.status.converged()) {
            component.status = status;
            model.warnings.insert(1 + k.min(model.warnings.len() - 1), Warning::NotConverged { component: k });
        }
    }
    model
}
