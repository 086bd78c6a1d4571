//! The two weights that a fit is tuned by.

use std::fmt;

/// How features are selected.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
pub enum Sparsity {
    /// Every feature is used.
    #[default]
    Dense,
    /// The weight λ of the term λ‖v‖₁, as in the paper.
    Lambda(f64),
    /// λ as a share of λ_max, the least λ that selects nothing.
    Share(f64),
    /// At most this many features in all. λ is searched for, for each component.
    Keep(usize),
    /// At most this many features in each view. Each view gets its own λ.
    KeepPerView(Vec<usize>),
    /// For sparse PCA and sparse CCA: a unit vector of p loadings has ‖v‖₁ at most this share of √p
    /// (but a bound below 1 is raised to 1).
    L1Share(f64),
    /// For the semidefinite relaxation: the k of ‖V‖₁ ≤ k².
    L1Bound(#[cfg_attr(feature = "serde", serde(with = "super::unbounded"))] f64),
}

impl fmt::Display for Sparsity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Dense => write!(f, "dense"),
            Self::Lambda(lambda) => write!(f, "lambda = {lambda}"),
            Self::Share(share) => write!(f, "lambda = {share} lambda_max"),
            Self::Keep(count) => write!(f, "keep = {count}"),
            Self::KeepPerView(counts) => write!(f, "keep = {counts:?}"),
            Self::L1Share(share) => write!(f, "L1 share = {share}"),
            Self::L1Bound(k) => write!(f, "bound = {k}"),
        }
    }
}

/// A value of ρ with a level of sparsity: one point of a path or a grid.
///
/// In JSON, an infinite ρ is the string `"inf"`.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Setting {
    /// The weight of agreement between views.
    #[cfg_attr(feature = "serde", serde(with = "super::unbounded"))]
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

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "rho = {}, {}", self.rho, self.sparsity)
    }
}
