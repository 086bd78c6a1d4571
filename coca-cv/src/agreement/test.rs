//! The test of one component after another.

use std::sync::Arc;

use coca_traits::internal::{Callback, Design, Linalg, Monitor, Options, require, try_map, vector};
use coca_traits::{Error, Estimator, Parameter, Result, Scalar, Views};

use super::augmented::Regressors;
use super::exchange::Exchange;
use super::remainder::{LEAST_SAMPLES, Remainder};
use super::result::{Agreement, CountLimit};
use super::sketch::{Basis, TRUNCATED};
use super::standardized::{Contrast, Standardized};
use super::statistics::{DENSE, Pairing, SUM_OF_SQUARES};
use crate::builders::{debug_by, run_setters};
use crate::random::{derive, stream};
use crate::splits::units;
use crate::{Significance, limits};

/// Counting stops here, so that data in which everything agrees does not take for ever.
const MOST_COMPONENTS: usize = 30;

/// The share of the best ridge's statistic that the truncation must reach for its scores to be used. It does not in views
/// of so few features that the noise cannot be told from the factors.
const TRUNCATION_SHARE: f64 = 0.6;

/// With this many samples or groups for each principal component, their canonical scores fit little noise.
const UNITS_PER_COMPONENT: usize = 5;

/// Tests whether the views agree more than chance would have them, by shuffling their rows.
///
/// Several statistics are taken of all the samples, some for a signal in many features and some for one in few. Each is
/// standardised over the data and its shuffles, and they are combined. So the test needs no ρ or λ, and it is exact
/// although wide views can agree perfectly. Samples are permuted only among those with a similar pattern of missing
/// values. An outcome plays no part.
///
/// With covariates, samples are permuted within the levels of the categorical ones where that leaves enough permutations.
/// The others are regressed out together with their permuted copies (Guan 2024), which errs towards large p-values when
/// they are many for the number of samples or groups. Their effect on the samples' spread is evened out first.
///
/// A further component is tested after the scores of the earlier ones have been removed from every view. That is not
/// exact, since those scores are estimates.
///
/// ```
/// use coca_cv::AgreementTest;
/// # use coca_sparse::Pmd;
/// # let views = coca_traits::Views::new(coca_cv::LatentModel::illustrative().sample::<f64>(200, 1))?;
///
/// let test = AgreementTest::new(Pmd::cca()).permutations(99);
/// assert_eq!(test.run(&views)?.p_value(), 0.01);
/// println!("{} components agree", test.count_components(&views)?.components());
/// # Ok::<(), coca_traits::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct AgreementTest<'a, T = f64> {
    estimator: Arc<dyn Estimator<T> + 'a>,
    permutations: usize,
    level: f64,
    groups: Option<Vec<usize>>,
    seed: u64,
    progress: Callback<'a>,
}

/// When testing ends.
#[derive(Clone, Copy, PartialEq)]
enum Goal {
    /// After so many components.
    Test(usize),
    /// At the first component that does not agree.
    Count,
}

debug_by!(AgreementTest<'_; T>: permutations, level, seed);

impl<'a, T: Scalar> AgreementTest<'a, T> {
    /// 999 shuffles. The estimator gives the preprocessing, the backend and the number of components to test; columns are
    /// always centred.
    pub fn new(estimator: impl Estimator<T> + 'a) -> Self {
        let estimator = Arc::new(estimator);
        Self {
            estimator,
            permutations: 999,
            level: 0.05,
            groups: None,
            seed: 0,
            progress: Callback::default(),
        }
    }

    /// Sets the number of shuffles for each component. The least p-value is 1/(1 + that), and power needs about 99.
    pub fn permutations(mut self, permutations: usize) -> Self {
        self.permutations = permutations;
        self
    }

    /// Sets the p-value up to which a component counts as agreeing. The default is 0.05.
    pub fn level(mut self, level: f64) -> Self {
        self.level = level;
        self
    }

    /// Shuffles whole groups of samples with the same label, such as one patient's, among those of equal size. A group's
    /// rows keep their order.
    pub fn groups(mut self, labels: impl AsRef<[usize]>) -> Self {
        self.groups = Some(labels.as_ref().to_vec());
        self
    }

    run_setters!("shuffles of the current component");

    /// Tests as many components as the estimator has, or as the data has room for if that is fewer.
    ///
    /// # Errors
    /// Those of the estimator's `fit` for bad data; for a number of shuffles or a level out of range; if no two
    /// groups could change places; and if covariates leave too few permutations or degrees of freedom.
    pub fn run(&self, views: &Views<'_, T>) -> Result<Agreement> {
        self.check()?;
        let components = self.estimator.method().options().components;
        self.test_until(views, Goal::Test(components))
    }

    /// Tests one component after another until one does not agree, and 30 at most. [`Agreement::components`] is the count,
    /// and [`Agreement::limit`] says if there may be more.
    ///
    /// # Errors
    /// As [`run`](Self::run), and if there are too few shuffles, or too few arrangements of the groups, to reach the level.
    pub fn count_components(&self, views: &Views<'_, T>) -> Result<Agreement> {
        self.check()?;
        let least = (self.level.recip() - 1.0).ceil();
        let requirement = format!(
            "at least {least} to count components at the level {}",
            self.level
        );
        require(
            self.permutations as f64 >= least,
            Parameter::Permutations,
            requirement,
            self.permutations,
        )?;
        self.test_until(views, Goal::Count)
    }

    fn check(&self) -> Result<()> {
        limits::check_permutations(self.permutations)?;
        require(
            self.level > 0.0 && self.level < 1.0,
            Parameter::Level,
            "between 0 and 1",
            self.level,
        )
    }

    fn test_until(&self, views: &Views<'_, T>, goal: Goal) -> Result<Agreement> {
        Error::check_samples(LEAST_SAMPLES, views.samples())?;
        let units = units(self.groups.as_deref(), views.samples())?;
        let design = Design::new(
            views,
            &Options {
                center: true,
                supervise: false,
                ..self.estimator.method().options().clone()
            },
        )?;
        let linalg = design.linalg();
        let mut remainder = Remainder::new(&design, views.covariates(), units)?;
        let (mut bases, mut exchanges) = remainder.views_left(linalg)?;
        let arrangements = arrangements_of(&exchanges);
        self.check_arrangements(arrangements, views.covariates().is_some(), goal)?;
        require(
            remainder.has_freedom(&exchanges[1..]),
            Parameter::Covariates,
            self.few_covariates(),
            format_args!("{} levels and numbers", design.covariates().columns()),
        )?;

        let mut tests: Vec<Significance> = Vec::new();
        let limit = loop {
            let data = Pairing::observed(linalg, &bases);
            let seed = derive(self.seed, tests.len());
            let table = self.statistics(linalg, &data, &exchanges, remainder.regressors(), seed)?;
            let test = table.significance(|_| true);
            let agrees = test.p_value <= self.level;
            tests.push(test);
            let components = tests.len();
            match goal {
                Goal::Test(wanted) if components >= wanted => break None,
                Goal::Count if !agrees => break None,
                Goal::Count if components == MOST_COMPONENTS => {
                    break Some(CountLimit::Cap { components });
                }
                _ => {}
            }

            let scores = self.scores(data, &table, &remainder);
            remainder.remove(scores);
            (bases, exchanges) = remainder.views_left(linalg)?;
            if bases.len() < 2 {
                break None;
            }
            if arrangements_of(&exchanges) == 1.0 || !remainder.has_freedom(&exchanges[1..]) {
                break Some(CountLimit::TooFewSamples { components });
            }
        };
        Ok(Agreement {
            tests,
            level: self.level,
            arrangements,
            limit,
        })
    }

    /// Refuses a design that allows no permutation, or too few to reach the level.
    ///
    /// Without covariates a p-value is exact however few they are, so it is given. A count of zero would be no finding.
    fn check_arrangements(&self, arrangements: f64, is_adjusted: bool, goal: Goal) -> Result<()> {
        require(
            arrangements > 1.0,
            Parameter::Groups,
            "such that two are of one size and have similar gaps",
            "not, so nothing can be shuffled",
        )?;
        let is_grouped = self.groups.is_some();
        let must_reach_level = is_adjusted || (is_grouped && goal == Goal::Count);
        let least = self.level.recip().ceil();
        let (parameter, alike) = if is_grouped {
            (Parameter::Groups, "groups of one size")
        } else {
            (Parameter::Covariates, "samples")
        };
        require(
            !must_reach_level || arrangements >= least,
            parameter.called("the number of different permutations"),
            format_args!("at least {least} for p to reach {}", self.level),
            format_args!(
                "{arrangements}, since only {alike} with similar missing values can change places"
            ),
        )
    }

    /// What covariates must be for a test to have degrees of freedom left.
    fn few_covariates(&self) -> String {
        let units = if self.groups.is_some() {
            "groups"
        } else {
            "samples"
        };
        format!(
            "fewer than about half the {units}, since the permutation test removes each of them twice"
        )
    }

    /// The statistics of the `data` and of each permutation. The first view stays, and each other is permuted by itself.
    fn statistics(
        &self,
        linalg: &Linalg<T>,
        data: &Pairing<'_, T>,
        exchanges: &[&Exchange],
        regressors: Option<&Regressors<T>>,
        seed: u64,
    ) -> Result<Standardized> {
        let observed = data.clone().statistics();
        let monitor = Monitor::new(&self.progress, self.permutations);
        let contrasts = try_map(0..self.permutations, |index| {
            monitor.check()?;
            let mut rng = stream(seed, index);
            let mut orders = vec![None];
            orders.extend(
                exchanges[1..]
                    .iter()
                    .map(|exchange| Some(exchange.draw(&mut rng))),
            );
            let [data, permuted] = match regressors {
                Some(regressors) if !regressors.are_fixed() => regressors
                    .compare(linalg, data, &orders)
                    .map(Pairing::statistics),
                _ => [
                    observed.clone(),
                    Pairing::new(linalg, data.bases, &orders).statistics(),
                ],
            };
            monitor.tick()?;
            Ok(Contrast { data, permuted })
        })?;
        Ok(Standardized::new(contrasts, T::epsilon().as_f64()))
    }

    /// Each view's scores on the component that was found, by the statistic that estimates them best.
    fn scores(
        &self,
        pairing: Pairing<'_, T>,
        table: &Standardized,
        remainder: &Remainder<T>,
    ) -> Vec<Vec<T>> {
        let observed = &table.observed;
        let is_significant =
            |used: &dyn Fn(usize) -> bool| table.significance(used).p_value <= self.level;
        let is_dense = is_significant(&|kind| kind < DENSE)
            || vector::descending(observed)[0] <= SUM_OF_SQUARES;
        if !is_dense {
            return pairing.sparse_scores();
        }
        // A ridge also fits noise, and what it then leaves of a strong factor would pass for another component. So the
        // truncation is preferred, unless it sees much less.
        let ridge = vector::descending(&observed[..TRUNCATED])[0];
        let sees_enough = observed[TRUNCATED] >= TRUNCATION_SHARE * observed[ridge];
        let is_truncated = sees_enough && is_significant(&|kind| kind == TRUNCATED);
        let scores = pairing.dense_scores(if is_truncated { TRUNCATED } else { ridge });
        // The differences between subjects stand above the noise too, so with groups the truncation may also fit noise.
        let is_narrow = |basis: &Basis<T>| {
            UNITS_PER_COMPONENT * basis.weights[TRUNCATED].len() <= remainder.units()
        };
        let fits_noise = !(is_truncated && pairing.bases.iter().all(is_narrow));
        if fits_noise && remainder.regressors().is_some() {
            return pairing.smoothed(scores);
        }
        scores
    }
}

/// The number of different permutations, when the first view stays and each other is permuted by itself.
fn arrangements_of(exchanges: &[&Exchange]) -> f64 {
    let permuted = exchanges.iter().skip(1);
    permuted.map(|exchange| exchange.arrangements()).product()
}
