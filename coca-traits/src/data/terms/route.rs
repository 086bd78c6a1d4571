//! The two ways to solve CoCA.

/// How a fit is computed. Both routes solve the same problem, and agree to the tolerance.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Route {
    /// The one that is expected to cost less. If that is the iterative one and it falls short, the exact one takes over
    /// where it can be afforded.
    #[default]
    Auto,
    /// Factorisations, at a cost of about npm + m³ with m = min(n, p). It serves every ρ, and notices ties.
    Exact,
    /// Passes over the data, usually 10 to 50 and more at a large ρ, which must be finite.
    Iterative,
}
