//! The paper's protocol for real data.

use coca_traits::internal::{Callback, Monitor, fit_bytes, memory};
use coca_traits::{Matrix, Outcome, Result, Scalar, Setting, Views, Warning};
use rand::seq::SliceRandom;

use crate::builders::{debug_by, run_setters};
use crate::criteria::{Classification, Criterion, HeldOut, Metric, pick};
use crate::limits;
use crate::random::{Rng, derive, stream};
use crate::splits::{by_label, groups_by_label, too_few_groups, units};
use crate::{CrossValidation, Split, Splits};

/// How often the groups are shuffled for a split that leaves every class in enough of them for the tuning.
const MOST_DRAWS: usize = 1000;

/// Compares estimators by how well their scores classify test samples.
///
/// The samples are split again and again, stratified by class. Each estimator is tuned for AUROC
/// by cross-validation inside the training part and refitted to it, and linear discriminant
/// analysis on its scores then classifies the test part. All estimators get the same splits and folds.
///
/// ```
/// use coca_cv::{Comparison, CrossValidation, Spread};
/// # use coca_sparse::Pmd;
/// # let views = coca_traits::Views::new(coca_cv::LatentModel::illustrative().sample::<f64>(100, 1))?;
///
/// let classes: Vec<usize> = (0..100).map(|sample| sample % 2).collect();
/// let methods = [Pmd::pca(), Pmd::cca()].map(CrossValidation::new);
/// let results = Comparison::new(classes).splits(2).run(&views, &methods)?;
/// println!("{:?}", Spread::of_differences(&results[0].auroc, &results[1].auroc));
/// # Ok::<(), coca_traits::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Comparison<'a> {
    criterion: Classification,
    splits: usize,
    test_share: f64,
    folds: usize,
    groups: Option<Vec<usize>>,
    seed: u64,
    progress: Callback<'a>,
}

debug_by!(Comparison<'_>: criterion, splits, test_share, folds, seed);

/// How one estimator did, with one entry in each list for each split.
///
/// Summarise them with [`Spread`](crate::Spread). The splits share samples, so a t-test on them
/// would be too confident.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Performance {
    /// The test AUROC; Hand and Till's for more than two classes.
    pub auroc: Vec<f64>,
    /// The test AUPRC: of the larger of two labels, or the mean over more.
    pub auprc: Vec<f64>,
    /// The setting that was chosen.
    pub settings: Vec<Setting>,
    /// The test samples' log-odds, with a column for each label in increasing order, and the
    /// column of each sample's own label.
    pub predictions: Vec<(Matrix<f64>, Vec<usize>)>,
    /// The number of fits in the tuning that did not converge.
    pub unconverged: Vec<usize>,
    /// The [warnings](crate::Tuning::warnings) of the tuning.
    pub warnings: Vec<Vec<Warning>>,
}

impl<'a> Comparison<'a> {
    /// Ten splits that each test on a fifth of the samples, and five folds for the tuning.
    pub fn new(labels: impl AsRef<[usize]>) -> Self {
        Self {
            criterion: Classification::new(labels),
            splits: 10,
            test_share: 0.2,
            folds: 5,
            groups: None,
            seed: 0,
            progress: Callback::default(),
        }
    }

    /// Sets the number of splits into a training and a test part.
    pub fn splits(mut self, splits: usize) -> Self {
        self.splits = splits;
        self
    }

    /// Sets the share of each class that is tested on. It is rounded, but to one sample at least.
    pub fn test_share(mut self, share: f64) -> Self {
        self.test_share = share;
        self
    }

    /// Sets the number of folds of the tuning.
    pub fn folds(mut self, folds: usize) -> Self {
        self.folds = folds;
        self
    }

    /// Keeps the samples with the same label, such as one patient's, on one side of every split and in one fold.
    pub fn groups(mut self, labels: impl AsRef<[usize]>) -> Self {
        self.groups = Some(labels.as_ref().to_vec());
        self
    }

    run_setters!("tunings");

    /// Runs the protocol for each of `methods`, which give the estimator, the grid and the rule.
    /// Their splits, criterion and seed are replaced, and the labels become the outcome of a supervised estimator.
    ///
    /// # Errors
    /// [`Error::ClassTooSmall`](coca_traits::Error::ClassTooSmall) before any work, and those of
    /// [`CrossValidation::run`].
    pub fn run<T: Scalar>(
        &self,
        views: &Views<'_, T>,
        methods: &[CrossValidation<'_, T>],
    ) -> Result<Vec<Performance>> {
        let splits = self.draw()?;
        self.criterion.check_sizes(views.samples(), |size| {
            self.tested(size).saturating_add(self.folds)
        })?;
        self.check_groups(&splits)?;
        Criterion::<T>::check(&self.criterion, views.samples(), &splits)?;
        let views = &views
            .clone()
            .with_outcome(Outcome::classes(self.criterion.classes()))?;
        let monitor = Monitor::new(&self.progress, self.splits * methods.len());
        let one = |method: &CrossValidation<'_, T>, index: usize| {
            monitor.check()?;
            let split = &splits[index];
            let mut folds = Splits::k_fold(self.folds);
            if let Some(groups) = &self.groups {
                folds = folds.grouped(pick(groups, split.train()));
            }
            let search = method
                .clone()
                .splits(folds)
                .criterion(self.criterion.select(split.train()));
            let tuning = search
                .seed(derive(!self.seed, index))
                .tune(&views.select(split.train())?)?;
            let scores = tuning.model().transform(&views.select(split.test())?)?;
            let linalg = &method.estimator.method().options().linalg()?;
            let held_out = HeldOut {
                split,
                components: tuning.model().components(),
                scores: &scores,
                masked: &[],
                linalg,
                is_supervised: tuning.model().is_supervised(),
            };
            monitor.tick()?;
            let prediction = self.criterion.predict(&held_out)?;
            Ok((
                tuning.chosen().setting.clone(),
                tuning.unconverged(),
                tuning.warnings,
                prediction,
            ))
        };
        let search_bytes = self.folds as f64 * fit_bytes(views);
        memory::try_map_within(self.splits as f64 * search_bytes, methods, |method| {
            let mut performance = Performance::default();
            for (setting, unconverged, warnings, (odds, classes)) in
                memory::try_map_within(search_bytes, 0..self.splits, |index| one(method, index))?
            {
                performance.auroc.push(Metric::Auroc.of(&odds, &classes)?);
                performance.auprc.push(Metric::Auprc.of(&odds, &classes)?);
                performance.settings.push(setting);
                performance.unconverged.push(unconverged);
                performance.warnings.push(warnings);
                performance.predictions.push((odds, classes));
            }
            Ok(performance)
        })
    }

    /// The splits into a training and a test part, so that another method can be tried on the same ones.
    ///
    /// # Errors
    /// For a number of splits or a test share out of range, and unless there is a group label, if any, for each sample.
    pub fn draw(&self) -> Result<Vec<Split>> {
        limits::check_test_splits(self.splits, self.test_share)?;
        let Some(labels) = &self.groups else {
            return Ok((0..self.splits).map(|index| self.split(index)).collect());
        };
        let groups = units(Some(labels), self.criterion.classes().len())?;
        Ok((0..self.splits)
            .map(|index| self.tunable_split(&groups, index))
            .collect())
    }

    /// The first of some random splits of the `groups` that [can be tuned on](Self::can_be_tuned), or else the last.
    fn tunable_split(&self, groups: &[Vec<usize>], index: usize) -> Split {
        let mut rng = stream(self.seed, index);
        let mut split = self.split_groups(groups.to_vec(), &mut rng);
        for _ in 1..MOST_DRAWS {
            if self.can_be_tuned(&split) {
                break;
            }
            split = self.split_groups(groups.to_vec(), &mut rng);
        }
        split
    }

    /// Whether the training part has each class in as many groups as there are folds.
    fn can_be_tuned(&self, split: &Split) -> bool {
        let Some(groups) = &self.groups else {
            return true;
        };
        let classes = self.criterion.classes();
        let counts = groups_by_label(&pick(classes, split.train()), &pick(groups, split.train()));
        classes
            .iter()
            .all(|class| counts.get(class).is_some_and(|&count| count >= self.folds))
    }

    fn check_groups(&self, splits: &[Split]) -> Result<()> {
        match &self.groups {
            Some(groups) if !splits.iter().all(|split| self.can_be_tuned(split)) => {
                // One group is tested on, and each fold takes another.
                let needed = self.folds.saturating_add(1);
                Err(too_few_groups(self.criterion.given(), groups, needed))
            }
            _ => Ok(()),
        }
    }

    /// Takes groups in random order, each if it brings the classes' counts nearer to their shares or adds a missing class.
    fn split_groups(&self, mut groups: Vec<Vec<usize>>, rng: &mut Rng) -> Split {
        let classes = self.criterion.classes();
        let wanted: Vec<usize> = by_label(classes)
            .values()
            .map(|rows| self.tested(rows.len()))
            .collect();
        let distance = |counts: &[usize]| {
            counts
                .iter()
                .zip(&wanted)
                .map(|(a, b)| a.abs_diff(*b))
                .sum::<usize>()
        };
        let mut counts = vec![0; wanted.len()];
        let mut held = vec![false; classes.len()];
        groups.shuffle(rng);
        for rows in groups {
            let mut with_group = counts.clone();
            rows.iter().for_each(|&row| with_group[classes[row]] += 1);
            if distance(&with_group) < distance(&counts)
                || rows.iter().any(|&row| counts[classes[row]] == 0)
            {
                counts = with_group;
                rows.iter().for_each(|&row| held[row] = true);
            }
        }
        Split::holding(held.len(), |row| held[row])
    }

    fn tested(&self, class_size: usize) -> usize {
        ((self.test_share * class_size as f64).round() as usize).max(1)
    }

    fn split(&self, index: usize) -> Split {
        let mut rng = stream(self.seed, index);
        let mut held = vec![false; self.criterion.classes().len()];
        for mut rows in by_label(self.criterion.classes()).into_values() {
            rows.shuffle(&mut rng);
            rows[..self.tested(rows.len())]
                .iter()
                .for_each(|&row| held[row] = true);
        }
        Split::holding(held.len(), |row| held[row])
    }
}
