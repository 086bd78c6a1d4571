//! Whether the views agree more than chance would have them.

use coca_traits::internal::{Callback, Monitor, fit_bytes, memory, require};
use coca_traits::{Parameter, Result, Scalar, Views, Warning};
use rand::seq::SliceRandom;

use crate::CrossValidation;
use crate::builders::{debug_by, run_setters};
use crate::criteria::Covariance;
use crate::limits;
use crate::random::stream;

/// Tests whether one view is independent of the others, by shuffling its rows.
///
/// The statistic is the best held-out [`Covariance`] over a cross-validation's grid, and the whole
/// search is repeated for every shuffle. So the p-value is exact although ρ and λ are tuned, and
/// wide views gain nothing by agreeing perfectly in training. For a setting that was fixed before
/// seeing the data, give a grid of that one setting; never one that was tuned on the same samples.
///
/// [`AgreementTest`](crate::AgreementTest) has far more power, and takes far less time.
///
/// ```
/// use coca_cv::{CrossValidation, PermutationTest};
/// # use coca_sparse::Pmd;
/// # let views = coca_traits::Views::new(coca_cv::LatentModel::illustrative().sample::<f64>(500, 1))?;
///
/// let test = PermutationTest::new(CrossValidation::new(Pmd::cca())).permutations(9);
/// assert_eq!(test.run(&views)?.p_value, 0.1);
/// # Ok::<(), coca_traits::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct PermutationTest<'a, T = f64> {
    search: CrossValidation<'a, T>,
    permutations: usize,
    view: Option<usize>,
    seed: u64,
    progress: Callback<'a>,
}

debug_by!(PermutationTest<'_; T>: search, permutations, view, seed);

/// The result of a [`PermutationTest`], or of an [`AgreementTest`](crate::AgreementTest) of one component.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Significance {
    /// The statistic of the data as it is.
    pub observed: f64,
    /// The statistic after each shuffle.
    pub shuffled: Vec<f64>,
    /// (1 + the shuffles that reach `observed`) / (1 + all shuffles).
    pub p_value: f64,
    /// What a reader should know of the statistic of the data as it is.
    pub warnings: Vec<Warning>,
}

impl<'a, T: Scalar> PermutationTest<'a, T> {
    /// 199 shuffles of the last view. `search` gives the estimator, the grid and the splits; its
    /// criterion is replaced, and its progress is not reported.
    pub fn new(search: CrossValidation<'a, T>) -> Self {
        Self {
            search: search.criterion(Covariance).silent(),
            permutations: 199,
            view: None,
            seed: 0,
            progress: Callback::default(),
        }
    }

    /// Sets the number of shuffles. Each costs one cross-validation.
    pub fn permutations(mut self, permutations: usize) -> Self {
        self.permutations = permutations;
        self
    }

    /// Sets the view that is shuffled, which matters when there are more than two.
    pub fn view(mut self, view: usize) -> Self {
        self.view = Some(view);
        self
    }

    run_setters!("shuffles");

    /// Runs the test.
    ///
    /// # Errors
    /// Those of [`CrossValidation::run`], and if the splits are grouped: samples that come in
    /// groups cannot be shuffled one by one.
    pub fn run(&self, views: &Views<'_, T>) -> Result<Significance> {
        let view = self.view.unwrap_or(views.count() - 1);
        require(
            view < views.count(),
            Parameter::View.called("the view to shuffle"),
            format_args!("below {}", views.count()),
            view,
        )?;
        limits::check_permutations(self.permutations)?;
        require(
            !self.search.splits.is_grouped(),
            Parameter::Groups.called("a permutation test"),
            "without groups",
            "grouped",
        )?;
        let is_plain =
            views.covariates().is_none() && !self.search.estimator.method().options().supervise;
        let requirement = "without covariates or supervision, which the agreement test takes";
        require(
            is_plain,
            Parameter::Covariates.called("a test of held-out covariance"),
            requirement,
            "not",
        )?;
        let (observed, warnings) = self.search.highest_mean(views)?;
        let monitor = Monitor::new(&self.progress, self.permutations);
        let search_bytes = self.search.splits.count() as f64 * fit_bytes(views);
        let shuffled = memory::try_map_within(search_bytes, 0..self.permutations, |index| {
            monitor.check()?;
            let mut rows: Vec<usize> = (0..views.samples()).collect();
            // Not the streams that the folds of the same seed use.
            rows.shuffle(&mut stream(!self.seed, index));
            let (statistic, _) = self.search.highest_mean(&views.reordered(view, &rows))?;
            monitor.tick().map(|()| statistic)
        })?;
        let reached = shuffled
            .iter()
            .filter(|&&statistic| statistic >= observed)
            .count();
        Ok(Significance {
            observed,
            p_value: (1 + reached) as f64 / (1 + shuffled.len()) as f64,
            shuffled,
            warnings,
        })
    }
}
