//! Progress and cancellation.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use coca_traits::{Error, Result};

/// The caller's callback, which gets the steps done and the steps in all.
pub type Callback<'a> = Option<Arc<dyn Fn(usize, usize) -> ControlFlow<()> + Send + Sync + 'a>>;

/// Counts the steps of one run.
pub struct Monitor<'m, 'a> {
    callback: &'m Callback<'a>,
    total: usize,
    done: AtomicUsize,
    cancelled: AtomicBool,
}

impl<'m, 'a> Monitor<'m, 'a> {
    pub fn new(callback: &'m Callback<'a>, total: usize) -> Self {
        Self { callback, total, done: AtomicUsize::new(0), cancelled: AtomicBool::new(false) }
    }

    /// Fails once the caller has asked to stop.
    pub fn check(&self) -> Result<()> {
        if self.cancelled.load(Ordering::Relaxed) { Err(Error::Cancelled) } else { Ok(()) }
    }

    /// Reports one more step.
    pub fn tick(&self) -> Result<()> {
        self.check()?;
        let done = self.done.fetch_add(1, Ordering::Relaxed) + 1;
        if self.callback.as_ref().is_some_and(|callback| callback(done, self.total).is_break()) {
            self.cancelled.store(true, Ordering::Relaxed);
        }
        self.check()
    }
}

/// Writes `seed` and `progress` into the `impl<'a>` block of a type with those fields.
macro_rules! run_setters {
    ($steps:literal) => {
        /// Sets the seed. The default is 0, and a seed gives the same result on any number of threads.
        pub fn seed(mut self, seed: u64) -> Self {
            self.seed = seed;
            self
        }

        #[doc = concat!("Calls `callback` with the number of ", $steps, " done and the number in all.")]
        ///
        /// It may be called from several threads at once. If it returns `Break`, the run ends with
        /// [`Error::Cancelled`](coca_traits::Error::Cancelled).
        pub fn progress(
            mut self,
            callback: impl Fn(usize, usize) -> std::ops::ControlFlow<()> + Send + Sync + 'a,
        ) -> Self {
            self.progress = Some(std::sync::Arc::new(callback));
            self
        }
    };
}
pub(crate) use run_setters;

/// Implements `Debug` by the named fields, for a type that also holds callbacks.
macro_rules! debug_by {
    ($name:ident<$($lifetime:lifetime),* $(; $scalar:ident)?>: $($field:ident),*) => {
        impl$(<$scalar>)? std::fmt::Debug for $name<$($lifetime,)* $($scalar)?> {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.debug_struct(stringify!($name))$(.field(stringify!($field), &self.$field))*.finish_non_exhaustive()
            }
        }
    };
}
pub(crate) use debug_by;
