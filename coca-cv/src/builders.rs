//! What the builders of this crate share.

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
            self.progress = coca_traits::internal::Callback::new(callback);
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
