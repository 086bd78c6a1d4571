//! The figures that need the training data.

use coca::Model;

use super::circle::Circle;
use super::heatmap::Heatmap;

/// Each is absent if it was not asked for, or could not be had.
#[derive(Clone, Debug)]
pub struct Figures<T> {
    /// The first component at each ρ from PCA to CCA.
    pub path: Vec<Model<T>>,
    /// That of the first two components.
    pub circle: Option<Circle>,
    /// That of all components.
    pub heatmap: Option<Heatmap>,
}

impl<T> Default for Figures<T> {
    fn default() -> Self {
        Self {
            path: Vec::new(),
            circle: None,
            heatmap: None,
        }
    }
}
