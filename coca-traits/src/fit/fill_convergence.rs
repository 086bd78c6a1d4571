//! When the fills have converged, and how near they are to it.

use crate::support::progress::{Monitor, STEPS_PER_COMPONENT};
use crate::{Result, Scalar, Status, Stop};

/// Fills converge in some tens of rounds, unless most entries are missing.
const MAX_ROUNDS: usize = 300;

/// Rounds without a new least change, after which the fills are taken to be going in circles.
const PATIENCE: usize = 40;

/// The relative change at which the fills have converged. The objective is then right to a few ε.
pub fn tolerance<T: Scalar>() -> T {
    T::of(4.0) * T::epsilon().sqrt()
}

/// The changes of the fills so far.
pub struct History<T> {
    round: usize,
    pub last: T,
    least: T,
    round_of_least: usize,
}

impl<T: Scalar> History<T> {
    pub fn new() -> Self {
        Self {
            round: 0,
            last: T::infinity(),
            least: T::infinity(),
            round_of_least: 0,
        }
    }

    /// Records a round's change, and says how the filling ends if it does.
    pub fn check(&mut self, change: T) -> Option<Status> {
        if change < self.least {
            self.least = change;
            self.round_of_least = self.round;
        }
        let stop = if change <= tolerance() {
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

/// Reports the steps of one filling. The change falls by about the same factor in each round, so they follow its logarithm.
pub struct Meter<'m> {
    monitor: &'m Monitor<'static>,
    steps: usize,
    done: usize,
}

impl<'m> Meter<'m> {
    pub fn new(monitor: &'m Monitor<'static>, components: usize) -> Self {
        Self {
            monitor,
            steps: components * STEPS_PER_COMPONENT,
            done: 0,
        }
    }

    /// Reports a round's change. The last step is left for [`finish`](Self::finish).
    pub fn record<T: Scalar>(&mut self, change: T) -> Result<()> {
        let share = (change.ln() / tolerance::<T>().ln()).as_f64();
        self.advance(((share * self.steps as f64) as usize).min(self.steps - 1))
    }

    pub fn finish(mut self) -> Result<()> {
        self.advance(self.steps)
    }

    fn advance(&mut self, done: usize) -> Result<()> {
        let new_steps = done.saturating_sub(self.done);
        self.done += new_steps;
        self.monitor.advance(new_steps)
    }
}
