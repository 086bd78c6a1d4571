//! Which samples are held out when.

use std::collections::{BTreeMap, BTreeSet};

use coca_traits::internal::memory::{self, bytes_of};
use coca_traits::internal::require;
use coca_traits::{Error, Parameter, Result};
use rand::seq::SliceRandom;

use crate::cover::{Classes, cover, is_covered};
use crate::limits;
use crate::random::{Rng, stream};

/// Rows to fit on, and rows to judge the fit on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Split {
    train: Vec<usize>,
    test: Vec<usize>,
}

impl Split {
    /// Pairs the two. They are checked when they are used.
    pub fn new(train: Vec<usize>, test: Vec<usize>) -> Self {
        Self { train, test }
    }

    /// The training rows.
    pub fn train(&self) -> &[usize] {
        &self.train
    }

    /// The held-out rows.
    pub fn test(&self) -> &[usize] {
        &self.test
    }

    /// Holds out the rows for which `held` is true.
    pub(crate) fn holding(samples: usize, held: impl Fn(usize) -> bool) -> Self {
        let (test, train) = (0..samples).partition(|&row| held(row));
        Self { train, test }
    }

    fn check(&self, samples: usize) -> Result<()> {
        require(
            self.train.len() >= 2,
            Parameter::Splits.called("the number of training samples in a split"),
            "at least 2",
            self.train.len(),
        )?;
        require(
            !self.test.is_empty(),
            Parameter::Splits.called("the number of held-out samples in a split"),
            "at least 1",
            0,
        )?;
        let mut trains = vec![false; samples];
        for &row in self.train.iter().chain(&self.test) {
            require(
                row < samples,
                Parameter::Splits.called("a row of a split"),
                format_args!("below {samples}"),
                row,
            )?;
        }
        self.train.iter().for_each(|&row| trains[row] = true);
        self.test.iter().try_for_each(|&row| {
            require(
                !trains[row],
                Parameter::Splits.called("a held-out row"),
                "no training row too",
                row,
            )
        })
    }
}

/// A way of splitting the samples.
///
/// ```
/// use coca_cv::Splits;
///
/// let patients = [0, 0, 1, 1, 2, 2];
/// let splits = Splits::k_fold(3).grouped(patients).repeats(2).draw(6, 1)?;
/// assert!(splits.len() == 6 && splits.iter().all(|split| split.test().len() == 2));
/// # Ok::<(), coca_traits::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Splits {
    folds: usize,
    repeats: usize,
    strata: Option<Vec<usize>>,
    groups: Option<Vec<usize>>,
    given: Option<Vec<Split>>,
}

/// The rows that carry each label.
pub(crate) fn by_label(labels: &[usize]) -> BTreeMap<usize, Vec<usize>> {
    let mut rows = BTreeMap::<_, Vec<_>>::new();
    labels
        .iter()
        .enumerate()
        .for_each(|(row, &label)| rows.entry(label).or_default().push(row));
    rows
}

/// The rows of each group, or without groups each row alone.
pub(crate) fn units(groups: Option<&[usize]>, samples: usize) -> Result<Vec<Vec<usize>>> {
    let Some(labels) = groups else {
        return Ok((0..samples).map(|row| vec![row]).collect());
    };
    Error::check_count("group labels", samples, labels.len())?;
    Ok(by_label(labels).into_values().collect())
}

/// The number of `groups` that each of the `labels` occurs in.
pub(crate) fn groups_by_label(labels: &[usize], groups: &[usize]) -> BTreeMap<usize, usize> {
    let pairs: BTreeSet<(&usize, &usize)> = labels.iter().zip(groups).collect();
    let mut counts = BTreeMap::new();
    for (&label, _) in pairs {
        *counts.entry(label).or_default() += 1;
    }
    counts
}

/// The error for classes that cannot each be spread over the `needed` number of parts. It names the one in the fewest `groups`.
pub(crate) fn too_few_groups(labels: &[usize], groups: &[usize], needed: usize) -> Error {
    let counts = groups_by_label(labels, groups).into_iter();
    let (class, groups) = counts.min_by_key(|&(_, count)| count).unwrap_or_default();
    let samples = labels.iter().filter(|&&label| label == class).count();
    Error::class_in_too_few_groups(class, needed, samples, groups)
}

impl Splits {
    /// Shuffles the samples into `folds` folds, and holds out each in turn.
    pub fn k_fold(folds: usize) -> Self {
        Self {
            folds,
            repeats: 1,
            strata: None,
            groups: None,
            given: None,
        }
    }

    /// Your own splits. A single one is a validation set.
    pub fn custom(splits: impl IntoIterator<Item = Split>) -> Self {
        Self {
            given: Some(splits.into_iter().collect()),
            ..Self::k_fold(0)
        }
    }

    /// Spreads the samples with each label evenly over the folds. Cross-validation does this
    /// unasked when its criterion has classes.
    pub fn stratified(mut self, labels: impl AsRef<[usize]>) -> Self {
        self.strata = Some(labels.as_ref().to_vec());
        self
    }

    /// Keeps the samples with the same label, such as one patient's, in one fold.
    ///
    /// If the splits are also stratified, every fold has every class whenever the groups allow it.
    pub fn grouped(mut self, labels: impl AsRef<[usize]>) -> Self {
        self.groups = Some(labels.as_ref().to_vec());
        self
    }

    /// Draws the folds this many times, which steadies the means. It adds no data, so a
    /// cross-validation's standard errors stay those of one draw.
    pub fn repeats(mut self, repeats: usize) -> Self {
        self.repeats = repeats;
        self
    }

    /// How many times the splits go over the samples.
    pub(crate) fn rounds(&self) -> usize {
        if self.given.is_some() {
            1
        } else {
            self.repeats
        }
    }

    pub(crate) fn is_grouped(&self) -> bool {
        self.groups.is_some()
    }

    /// A label that a row shares with all that must stay on its side of a split. In your own splits, any row may have to.
    pub(crate) fn group_of(&self, row: usize) -> usize {
        match (&self.given, &self.groups) {
            (Some(_), _) => 0,
            (None, Some(groups)) => groups[row],
            (None, None) => row,
        }
    }

    /// The group of each row, if the folds are drawn by groups.
    pub(crate) fn groups(&self) -> Option<&[usize]> {
        self.groups.as_deref().filter(|_| self.given.is_none())
    }

    pub(crate) fn with_folds(self, folds: usize) -> Self {
        Self {
            folds,
            given: None,
            ..self
        }
    }

    pub(crate) fn stratified_by_default(self, labels: Option<&[usize]>) -> Self {
        Self {
            strata: self.strata.or(labels.map(<[usize]>::to_vec)),
            ..self
        }
    }

    /// The splits of `samples` samples.
    ///
    /// # Errors
    /// If there are fewer than two folds or more folds than samples or groups, if the labels are
    /// not one for each sample, or if a split of your own overlaps or names a row that does not exist.
    pub fn draw(&self, samples: usize, seed: u64) -> Result<Vec<Split>> {
        let splits = self
            .given
            .clone()
            .map_or_else(|| self.shuffled(samples, seed), Ok)?;
        require(!splits.is_empty(), Parameter::Splits, "at least 1", 0)?;
        splits.iter().try_for_each(|split| split.check(samples))?;
        Ok(splits)
    }

    /// The number of splits that [`draw`](Self::draw) gives.
    pub(crate) fn count(&self) -> usize {
        self.given
            .as_ref()
            .map_or(self.folds.saturating_mul(self.repeats), Vec::len)
    }

    fn shuffled(&self, samples: usize, seed: u64) -> Result<Vec<Split>> {
        limits::check_folds(self.folds, self.repeats)?;
        Error::check_samples(self.folds.max(if self.folds == 2 { 4 } else { 3 }), samples)?;
        memory::require(
            "listing the rows of every split",
            bytes_of::<usize>(self.count(), samples),
        )?;
        Error::check_count(
            "class labels",
            samples,
            self.strata.as_ref().map_or(samples, Vec::len),
        )?;
        let groups = units(self.groups.as_deref(), samples)?;
        require(
            self.folds <= groups.len(),
            Parameter::Folds,
            format_args!("at most the {} groups", groups.len()),
            self.folds,
        )?;
        let repeat = |repeat| {
            let folds = self.assign(groups.clone(), samples, &mut stream(seed, repeat));
            (0..self.folds).map(move |fold| Split::holding(samples, |row| folds[row] == fold))
        };
        Ok((0..self.repeats).flat_map(repeat).collect())
    }

    fn class(&self, row: usize) -> usize {
        self.strata.as_ref().map_or(0, |strata| strata[row])
    }

    /// The fold of each row.
    fn assign(&self, mut groups: Vec<Vec<usize>>, samples: usize, rng: &mut Rng) -> Vec<usize> {
        groups.shuffle(rng);
        groups.sort_by_key(|rows| (std::cmp::Reverse(rows.len()), self.class(rows[0])));
        let folds = self.balance(&groups, &[], samples);
        match self.places_for_rare_classes(&groups, &folds) {
            Some(placed) => self.balance(&groups, &placed, samples),
            None => folds,
        }
    }

    /// The fold of each row, where `placed` pairs some of the `groups` with their folds. The others go, in order, to
    /// the fold that has least of their classes, and then least in all.
    fn balance(
        &self,
        groups: &[Vec<usize>],
        placed: &[(usize, usize)],
        samples: usize,
    ) -> Vec<usize> {
        let placed: BTreeMap<usize, usize> = placed.iter().copied().collect();
        let unplaced = (0..groups.len()).filter(|group| !placed.contains_key(group));
        // The number of rows for each fold and class, and for each fold.
        let mut counts = BTreeMap::<(usize, usize), usize>::new();
        let mut sizes = vec![0; self.folds];
        let mut folds = vec![0; samples];
        for group in placed.keys().copied().chain(unplaced) {
            let rows = &groups[group];
            let load = |fold: usize| {
                rows.iter()
                    .filter_map(|&row| counts.get(&(fold, self.class(row))))
                    .sum::<usize>()
            };
            let fold = match placed.get(&group) {
                Some(&fold) => fold,
                None => (0..self.folds)
                    .min_by_key(|&fold| (load(fold), sizes[fold]))
                    .unwrap_or(0),
            };
            sizes[fold] += rows.len();
            for &row in rows {
                *counts.entry((fold, self.class(row))).or_default() += 1;
                folds[row] = fold;
            }
        }
        folds
    }

    /// If the balanced `folds` of the rows keep a class out of a fold needlessly, the places of some groups that mend it.
    ///
    /// Measures of ranking need every class in every fold. Failing that, a class in two folds is in every training set.
    fn places_for_rare_classes(
        &self,
        groups: &[Vec<usize>],
        folds: &[usize],
    ) -> Option<Vec<(usize, usize)>> {
        // Single rows are always spread as far as they can be.
        if self.groups.is_none() || self.strata.is_none() {
            return None;
        }
        let of_groups: Vec<Classes> = groups
            .iter()
            .map(|rows| rows.iter().map(|&row| self.class(row)).collect())
            .collect();
        let mut of_folds = vec![Classes::new(); self.folds];
        for (row, &fold) in folds.iter().enumerate() {
            of_folds[fold].insert(self.class(row));
        }
        [self.folds, 2]
            .into_iter()
            .filter(|&least| !is_covered(&of_folds, least))
            .find_map(|least| cover(&of_groups, self.folds, least))
    }
}
