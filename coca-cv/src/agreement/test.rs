//! The test of one component after another.

use std::sync::Arc;

use coca_traits::internal::{
    Callback, Design, Linalg, Monitor, Options, map, require, try_map, vector,
};
use coca_traits::{Error, Estimator, Parameter, Result, Scalar, Views};

use super::exchange::{Exchange, kinds_of_gaps};
use super::remainder::Remainder;
use super::result::Agreement;
use super::sketch::{Basis, Sketch, TRUNCATED, affordable_width};
use super::standardized::Standardized;
use super::statistics::{DENSE, Pairing, SUM_OF_SQUARES};
use crate::builders::{debug_by, run_setters};
use crate::random::{derive, stream};
use crate::splits::units;
use crate::{Significance, limits};

/// Counting stops here, so that data in which everything agrees does not take for ever.
const MOST_COMPONENTS: usize = 30;

/// Fewer samples than this have too few orders for any p-value to be small.
const LEAST_SAMPLES: usize = 4;

/// The share of the best ridge's statistic that the truncation must reach for its scores to be used. It does not in views
/// of so few features that the noise cannot be told from the factors.
const TRUNCATION_SHARE: f64 = 0.6;

/// Tests whether the views agree more than chance would have them, by shuffling their rows.
///
/// Several statistics are taken of all the samples, some for a signal in many features and some for one in few. Each is
/// standardised over the data and its shuffles, and they are combined. So the test needs no ρ or λ, and it is exact
/// although wide views can agree perfectly. Rows change places only with rows that have similar gaps. Covariates are
/// removed first, with the dimensions that they take, and an outcome plays no part.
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
    /// Those of the estimator's `fit` for bad data; for a number of shuffles or a level out of range; and if no two
    /// groups could change places.
    pub fn run(&self, views: &Views<'_, T>) -> Result<Agreement> {
        self.check()?;
        let components = self.estimator.method().options().components;
        self.test_while(views, &|tests| tests.len() < components)
    }

    /// Tests one component after another until one does not agree, and 30 at most. [`Agreement::components`] is the count.
    ///
    /// # Errors
    /// As [`run`](Self::run), and if there are too few shuffles to reach the level.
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
        self.test_while(views, &|tests| {
            tests.len() < MOST_COMPONENTS && tests[tests.len() - 1].p_value <= self.level
        })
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

    fn test_while(
        &self,
        views: &Views<'_, T>,
        goes_on: &dyn Fn(&[Significance]) -> bool,
    ) -> Result<Agreement> {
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
        let width = affordable_width(&design);
        let kinds = map(0..design.views(), |view| {
            kinds_of_gaps(&design.gaps_by_row(view), design.span(view).len())
        });
        let sketches = try_map(0..design.views(), |view| Sketch::new(&design, view, width))?;
        let mut remainder = Remainder::new(sketches, units);

        let covariates = design.covariates();
        if covariates.columns() > 0 {
            remainder.remove(
                (0..covariates.columns())
                    .map(|k| covariates.column(k).to_vec())
                    .collect(),
            );
        }

        let mut tests = Vec::new();
        loop {
            // A view that the earlier components have used up takes no further part.
            let all = try_map(&remainder.views, |view| view.basis(linalg))?;
            let left = all.into_iter().zip(&kinds).filter_map(|(basis, kinds)| {
                Some((basis?, Exchange::new(&remainder.units, kinds)))
            });
            let (bases, exchanges): (Vec<_>, Vec<_>) = left.unzip();
            let can_shuffle = exchanges
                .iter()
                .skip(1)
                .any(|exchange| !exchange.is_stuck());
            if !can_shuffle || remainder.samples() < LEAST_SAMPLES {
                break;
            }
            let table =
                self.statistics(linalg, &bases, &exchanges, derive(self.seed, tests.len()))?;
            tests.push(table.significance(|_| true));
            if !goes_on(&tests) {
                break;
            }
            remainder.remove(self.scores(Pairing::observed(linalg, &bases), &table));
        }
        if tests.is_empty() {
            let requirement = "such that two are of one size and have similar gaps";
            return Err(Error::invalid(
                Parameter::Groups,
                requirement,
                "not, so nothing can be shuffled",
            ));
        }
        Ok(Agreement {
            tests,
            level: self.level,
        })
    }

    /// The statistics of the data and of each shuffle. The first view stays, and each other is shuffled by itself.
    fn statistics(
        &self,
        linalg: &Linalg<T>,
        bases: &[Basis<T>],
        exchanges: &[Exchange],
        seed: u64,
    ) -> Result<Standardized> {
        let monitor = Monitor::new(&self.progress, self.permutations);
        let mut rows = try_map(0..self.permutations, |index| {
            monitor.check()?;
            let mut rng = stream(seed, index);
            let mut orders = vec![None];
            orders.extend(
                exchanges[1..]
                    .iter()
                    .map(|exchange| Some(exchange.draw(&mut rng))),
            );
            let statistics = Pairing::new(linalg, bases, &orders).statistics();
            monitor.tick()?;
            Ok(statistics)
        })?;
        rows.insert(0, Pairing::observed(linalg, bases).statistics());
        Ok(Standardized::new(rows, T::epsilon().as_f64()))
    }

    /// Each view's scores on the component that was found, by the statistic that estimates them best.
    fn scores(&self, pairing: Pairing<'_, T>, table: &Standardized) -> Vec<Vec<T>> {
        let observed = &table.rows[0];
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
        pairing.dense_scores(
            if sees_enough && is_significant(&|kind| kind == TRUNCATED) {
                TRUNCATED
            } else {
                ridge
            },
        )
    }
}
