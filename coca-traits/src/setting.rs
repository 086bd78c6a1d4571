//! The two weights that a fit is tuned by.

/// How features are selected.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Sparsity {
    /// Every feature is used.
    #[default]
    Dense,
}

/// A value of ρ with a level of sparsity: one point of a path or a grid.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Setting {
    /// The weight of agreement between views.
    pub rho: f64,
    /// How features are selected.
    pub sparsity: Sparsity,
}

impl Setting {
    /// Pairs the two.
    pub fn new(rho: f64, sparsity: Sparsity) -> Self {
        Self { rho, sparsity }
    }
}
