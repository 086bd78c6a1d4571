//! The results that the program puts in forms of its own.

use coca::{Matrix, Performance, Prediction, Scalar, ViewNames};
use coca_analysis::findings::Accuracy;
use coca_analysis::{Analysis, Compared, Message};

/// CoCA, sparse PCA and sparse CCA.
const PAPERS_METHODS: usize = 3;

/// The result of `coca predict`.
pub struct Predicted<'a> {
    pub samples: &'a [String],
    pub prediction: Prediction,
    pub accuracy: Option<Accuracy>,
    pub notices: &'a [Message],
}

/// Some samples' scores in some views.
pub struct Scored<'a, T> {
    pub samples: &'a [String],
    pub views: Vec<&'a ViewNames>,
    pub scores: Vec<Matrix<T>>,
    pub notices: &'a [Message],
}

impl<'a, T: Scalar> Scored<'a, T> {
    /// Those of the training samples.
    pub(super) fn of_training(analysis: &Analysis<'a, T>) -> Self {
        let names = analysis.names;
        let components = analysis.model.components().len();
        let scores = (0..names.views.len()).map(|view| {
            Matrix::from_fn(names.samples.len(), components, |i, k| {
                analysis.scores(k, view)[i]
            })
        });
        Self {
            samples: &names.samples,
            views: names.views.iter().collect(),
            scores: scores.collect(),
            notices: &[],
        }
    }
}

/// A comparison, as `comparison.csv` and the JSON's `methods` list it. Unless they ask for more, scripts count on three.
pub struct Listing<'a> {
    pub compared: &'a Compared<'a>,
    /// Whether an option asked for the supervised fits.
    pub has_supervised: bool,
}

impl Listing<'_> {
    pub(super) fn listed(&self) -> &[(&'static str, Performance)] {
        if self.has_supervised {
            &self.compared.methods
        } else {
            &self.compared.methods[..PAPERS_METHODS]
        }
    }

    pub(super) fn supervised(&self) -> &[(&'static str, Performance)] {
        &self.compared.methods[PAPERS_METHODS..]
    }
}
