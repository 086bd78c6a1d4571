//! The parameters that a call can be refused for.

/// Writes [`Parameter`], each variant with the words that a message has for it.
macro_rules! parameters {
    ($($(#[$doc:meta])* $variant:ident = $words:literal,)*) => {
        /// Which parameter an [`InvalidParameter`](crate::Error::InvalidParameter) is about.
        ///
        /// ```
        /// use coca_traits::{Error, Matrix, Parameter, Views};
        ///
        /// let views = Views::new([Matrix::<f64>::zeros(5, 2), Matrix::zeros(5, 3)])?;
        /// assert!(matches!(views.select(&[9]), Err(Error::InvalidParameter { parameter: Parameter::Rows, .. })));
        /// # Ok::<(), Error>(())
        /// ```
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Parameter {
            $($(#[$doc])* $variant,)*
        }

        #[doc(hidden)]
        impl From<Parameter> for Subject {
            fn from(parameter: Parameter) -> Self {
                parameter.called(match parameter {
                    $(Parameter::$variant => $words,)*
                })
            }
        }
    };
}

parameters! {
    /// ρ.
    Rho = "rho",
    /// λ, or its share of λ_max.
    Lambda = "lambda",
    /// The number of features to keep.
    Keep = "the number of features to keep",
    /// The SDP's bound k.
    Bound = "the bound k",
    /// The L1 share of sparse PCA and sparse CCA.
    L1Share = "the L1 share",
    /// The kind of sparsity.
    Sparsity = "the sparsity",
    /// The weights on λ.
    Weights = "a weight on lambda",
    /// The loadings to start from.
    Start = "a start",
    /// The number of components.
    Components = "the number of components",
    /// The number of features to screen to.
    Screen = "the number of features to screen to",
    /// A solver's tolerance.
    Tolerance = "the tolerance",
    /// A solver's limit of iterations.
    MaxIterations = "the limit of iterations",
    /// The formulation.
    Formulation = "the formulation",
    /// The Lasso solver.
    Solver = "the solver",
    /// The backend.
    Backend = "the backend",
    /// The Y or c of a Lasso problem.
    Lasso = "Y and c",
    /// The index of a view.
    View = "the view's index",
    /// The index of a row.
    Rows = "a row index",
    /// The number of features.
    Features = "the number of features",
    /// The name of a view or a feature.
    Names = "a view's name",
    /// The missing entries.
    Gaps = "the number of missing entries",
    /// Loadings that are to be judged.
    Loadings = "the loadings",
    /// The grid of settings.
    Grid = "the size of the grid",
    /// The criterion.
    Criterion = "the criterion",
    /// The measure of a classifier.
    Metric = "the metric",
    /// The share of entries to mask.
    MaskedShare = "the masked share",
    /// The number of folds, or their size.
    Folds = "the number of folds",
    /// The number of times that the folds are drawn.
    Repeats = "the number of repeats",
    /// The number of splits, or their rows.
    Splits = "the number of splits",
    /// The share of samples to test on.
    TestShare = "the test share",
    /// The normalisation.
    Normalize = "the normalisation",
    /// The covariates.
    Covariates = "the covariates",
    /// The groups of samples.
    Groups = "the groups",
    /// The outcome.
    Outcome = "an outcome",
    /// How the outcome is read.
    OutcomeType = "the outcome's type",
    /// The number of classes.
    Classes = "the number of classes",
    /// The number of resamples.
    Resamples = "the number of resamples",
    /// The level of an interval.
    Level = "the level",
    /// The number of shuffles.
    Permutations = "the number of permutations",
    /// A factor or the noise of a latent factor model.
    LatentModel = "the factors and the noise",
    /// The offsets or the indices of a sparse matrix.
    Sparse = "the indices of a sparse matrix",
    /// What the caller's passes found.
    Passes = "the sums of a pass",
    /// The route, or the size of the data that it would have to take.
    Route = "the route",
}

/// A parameter, with the words for it in one message. Released words must stay, since callers can match on them.
#[derive(Clone, Copy, Debug)]
pub struct Subject {
    pub(super) parameter: Parameter,
    pub(super) name: &'static str,
}

impl Parameter {
    /// The parameter under other words than its usual ones.
    #[doc(hidden)]
    pub fn called(self, name: &'static str) -> Subject {
        Subject {
            parameter: self,
            name,
        }
    }
}
