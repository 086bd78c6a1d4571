//! What the four built-in solvers have in common.

/// Declares a solver whose one parameter is its limit of iterations.
macro_rules! solver {
    ($(#[$doc:meta])* $name:ident, $limit:literal) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug)]
        #[must_use]
        pub struct $name {
            max_iterations: usize,
        }

        impl $name {
            #[doc = concat!("The solver, with a limit of ", stringify!($limit), " iterations for each problem.")]
            pub fn new() -> Self {
                Self { max_iterations: $limit }
            }

            /// Sets the limit of iterations for each problem.
            pub fn max_iterations(mut self, max_iterations: usize) -> Self {
                self.max_iterations = max_iterations;
                self
            }
        }

        impl Default for $name {
            fn default() -> Self {
                Self::new()
            }
        }
    };
}
pub(super) use solver;
