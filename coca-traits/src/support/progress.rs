//! Progress and cancellation.

use std::fmt;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};

use crate::{Error, Result};

/// The steps that are counted for each component of a fit that has gaps, or is on the iterative route.
pub const STEPS_PER_COMPONENT: usize = 10;

type Function<'a> = dyn Fn(usize, usize) -> ControlFlow<()> + Send + Sync + 'a;

/// The caller's function of the steps done and the steps in all, if there is one.
#[derive(Clone, Default)]
pub struct Callback<'a>(Option<Arc<Function<'a>>>);

impl<'a> Callback<'a> {
    /// Wraps the function.
    pub fn new(function: impl Fn(usize, usize) -> ControlFlow<()> + Send + Sync + 'a) -> Self {
        Self(Some(Arc::new(function)))
    }
}

impl fmt::Debug for Callback<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.0.is_some() { "Some(..)" } else { "None" })
    }
}

/// Counts the steps of one run, over all threads. Once the caller has asked to stop, every method fails.
pub struct Monitor<'a> {
    callback: Callback<'a>,
    total: AtomicUsize,
    done: AtomicUsize,
    cancelled: AtomicBool,
}

impl<'a> Monitor<'a> {
    /// Starts a run of `total` steps.
    pub fn new(callback: &Callback<'a>, total: usize) -> Self {
        Self {
            callback: callback.clone(),
            total: total.into(),
            done: 0.into(),
            cancelled: false.into(),
        }
    }

    /// Starts again, with `total` steps.
    pub fn restart(&self, total: usize) -> Result<()> {
        self.total.store(total, Relaxed);
        self.done.store(0, Relaxed);
        self.checkpoint()
    }

    /// Tells the caller nothing.
    pub fn check(&self) -> Result<()> {
        if self.cancelled.load(Relaxed) {
            Err(Error::Cancelled)
        } else {
            Ok(())
        }
    }

    /// Reports the same count again, which gives the caller a chance to stop.
    pub fn checkpoint(&self) -> Result<()> {
        self.report(self.done.load(Relaxed))
    }

    /// Reports one more step.
    pub fn tick(&self) -> Result<()> {
        self.advance(1)
    }

    /// Reports so many more steps.
    pub fn advance(&self, steps: usize) -> Result<()> {
        self.report(self.done.fetch_add(steps, Relaxed) + steps)
    }

    /// Reports that at least `done` steps are done.
    pub fn reach(&self, done: usize) -> Result<()> {
        self.report(self.done.fetch_max(done, Relaxed).max(done))
    }

    fn report(&self, done: usize) -> Result<()> {
        let Some(callback) = &self.callback.0 else {
            return Ok(());
        };
        self.check()?;
        let total = self.total.load(Relaxed);
        if callback(done.min(total), total).is_break() {
            self.cancelled.store(true, Relaxed);
        }
        self.check()
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Mutex;

    use super::*;

    #[test]
    fn counts_never_fall_and_nothing_is_reported_after_a_break() {
        let seen = Mutex::new(Vec::new());
        let callback = Callback::new(|done, total| {
            seen.lock().unwrap().push(done);
            if done == total {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        });
        let monitor = Monitor::new(&callback, 4);
        let results = [
            monitor.tick(),
            monitor.reach(3),
            monitor.reach(2),
            monitor.checkpoint(),
            monitor.tick(),
            monitor.tick(),
        ];
        assert_eq!(
            results.map(|result| result.is_ok()),
            [true, true, true, true, false, false]
        );
        assert_eq!(*seen.lock().unwrap(), [1, 3, 3, 3, 4]);
    }
}
