//! The result of each task.

use coca::{Matrix, Model, Performance, Prediction, Scalar, Stability};

use crate::figures::Figures;
use crate::findings::{Findings, Tested};
use crate::source::Names;

/// A model, with all that was found on the way to it and about it.
pub struct Analysis<'a, T> {
    /// Those of the source.
    pub names: &'a Names,
    /// The fit.
    pub model: Model<T>,
    /// The results of the other steps, and the notices.
    pub findings: Findings,
    /// Each sample's outcome as predicted from the other folds, if the model was calibrated.
    pub held_out: Option<Prediction>,
    /// The result of the bootstrap.
    pub stability: Option<Stability<T>>,
    /// The numbers of those figures that need the training data.
    pub figures: Figures<T>,
    /// Each view's scores, if the samples were read in blocks, so that the model has none.
    pub streamed_scores: Option<Vec<Matrix<T>>>,
    /// The time of the fit or the search alone.
    pub seconds: f64,
}

impl<'a, T: Scalar> Analysis<'a, T> {
    /// A model with nothing that assesses it.
    pub fn of_model(names: &'a Names, model: Model<T>) -> Self {
        Self {
            names,
            model,
            findings: Findings::default(),
            held_out: None,
            stability: None,
            figures: Figures::default(),
            streamed_scores: None,
            seconds: 0.0,
        }
    }

    /// The training samples' scores on a component in one view. There are none after a fit to moments.
    pub fn scores(&self, component: usize, view: usize) -> &[T] {
        match &self.streamed_scores {
            Some(scores) => scores[view].column(component),
            None => self.model.components()[component].scores(view),
        }
    }
}

/// The result of [`test`](crate::test()).
pub struct Agreed<'a> {
    /// Those of the source.
    pub names: &'a Names,
    /// The p-values.
    pub test: Tested,
    /// The count of components if it was asked for, and the notices.
    pub findings: Findings,
    /// The time of the test.
    pub seconds: f64,
}

/// The result of [`compare`](crate::compare()).
pub struct Compared<'a> {
    /// Those of the source.
    pub names: &'a Names,
    /// The outcome's title.
    pub outcome: String,
    /// Its classes. Of two, the positive one is the last.
    pub classes: Vec<String>,
    /// The number of samples.
    pub samples: usize,
    /// Each method's name, and how well it predicts: CoCA, sparse PCA, sparse CCA, and then the supervised fits.
    pub methods: Vec<(&'static str, Performance)>,
    /// The test of agreement if there was one, and the notices.
    pub findings: Findings,
    /// The time of the comparison alone.
    pub seconds: f64,
}

impl Compared<'_> {
    /// The method that the others are measured against.
    pub fn coca(&self) -> &Performance {
        &self.methods[0].1
    }
}
