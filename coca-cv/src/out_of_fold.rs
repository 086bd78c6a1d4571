//! The fits that predict each sample without having seen it, and the samples that no such fit can predict.
//!
//! Those get no prediction. Giving them the classes' shares instead would rank them apart from all other samples, which on
//! noise can look like a near-perfect classifier.

use std::collections::BTreeSet;

use coca_traits::internal::{Method, Prepared, Values, fit_bytes, memory, not_empty};
use coca_traits::{Error, Model, Outcome, Parameter, Result, Scalar, Scores, Views, Warning};

use crate::refits::is_the_samples_fault;
use crate::{Split, Splits};

/// A fit to the training rows of one split, and its scores of the samples that it predicts.
pub struct Fold<T> {
    pub model: Model<T>,
    pub scores: Scores<T>,
    /// The sample that each row of the scores is.
    pub samples: Vec<usize>,
}

/// No sample is in two of the `folds`.
pub struct OutOfFold<T> {
    pub folds: Vec<Fold<T>>,
    /// The samples that a split holds out, but no fold predicts.
    pub unpredicted: Vec<usize>,
    /// Why there are such samples.
    pub warnings: Vec<Warning>,
}

impl<T: Scalar> OutOfFold<T> {
    /// Refits `model` on each split. Of splits that hold a sample out more than once, the first counts.
    ///
    /// # Errors
    /// If the samples that cannot be predicted leave nothing to judge, the error [is one of those](leaves_nothing) that say why.
    pub fn new(
        method: &dyn Method<T>,
        model: &Model<T>,
        views: &Views<'_, T>,
        outcome: &Outcome,
        splits: &Splits,
        seed: u64,
    ) -> Result<Self> {
        let (names, labels) = match outcome.values() {
            Values::Classes { names, labels } => (&names[..], &labels[..]),
            Values::Numbers(_) => (&[][..], &[][..]),
        };
        let strata: Vec<usize> = labels
            .iter()
            .map(|label| label.unwrap_or(names.len()))
            .collect();
        let drawn = splits
            .clone()
            .stratified_by_default((!names.is_empty()).then_some(&strata))
            .draw(views.samples(), seed)?;
        let Usable {
            usable,
            withheld,
            classes,
        } = Usable::new(&drawn, splits, labels);

        let fits = memory::try_map_within(fit_bytes(views), &usable, |split| {
            match refit(method, model, views, split.train()) {
                Ok(model) => Ok(Ok(Fold {
                    scores: model.transform(&views.select(split.test())?)?,
                    samples: split.test().to_vec(),
                    model,
                })),
                Err(error) if leaves_nothing(&error) => Ok(Err(error)),
                Err(error) => Err(error),
            }
        })?;
        let mut folds = Vec::new();
        let mut failures = Vec::new();
        let mut unpredicted = Vec::from_iter(withheld.iter().copied());
        for (split, fit) in usable.iter().zip(fits) {
            match fit {
                Ok(fold) => folds.push(fold),
                Err(error) => {
                    failures.push(error);
                    unpredicted.extend(split.test());
                }
            }
        }

        let classes: Vec<String> = classes.iter().map(|&class| names[class].clone()).collect();
        if !can_be_judged(&folds, outcome) {
            let of_class = classes.first().map(|name| Error::class_not_held_out(name));
            if let Some(error) = of_class.or(failures.first().cloned()) {
                return Err(error);
            }
        }
        let mut warnings = Vec::new();
        if !classes.is_empty() {
            let samples = withheld.len();
            warnings.push(Warning::ClassesNotHeldOut { classes, samples });
        }
        warnings.extend(failures.first().map(|first| Warning::FoldsNotPredicted {
            count: failures.len(),
            total: usable.len(),
            reason: first.to_string(),
        }));
        Ok(Self {
            folds,
            unpredicted,
            warnings,
        })
    }
}

/// Whether `error` says that some training samples give no model to predict with, although all of them together may.
pub fn leaves_nothing(error: &Error) -> bool {
    is_the_samples_fault(error)
        || matches!(
            error,
            Error::ClassNotHeldOut { .. }
                | Error::NoFeatures { .. }
                | Error::InvalidParameter {
                    parameter: Parameter::Keep,
                    ..
                }
        )
}

/// The fit to some `rows`, at the setting that matches that of `model`.
fn refit<T: Scalar>(
    method: &dyn Method<T>,
    model: &Model<T>,
    views: &Views<'_, T>,
    rows: &[usize],
) -> Result<Model<T>> {
    let setting = method.rescaled(model.setting(), rows.len() as f64 / views.samples() as f64);
    let prepared = Prepared::new(method, &views.select(rows)?)?;
    let fold = not_empty(prepared.at(&prepared.nearest_feasible(setting))?)?;
    if fold.has_outcome() {
        Ok(fold)
    } else {
        let requirement = "known for some training sample of each fold";
        Err(Error::invalid(Parameter::Outcome, requirement, "not"))
    }
}

/// Whether the predicted samples have a known number, or two classes.
fn can_be_judged<T>(folds: &[Fold<T>], outcome: &Outcome) -> bool {
    let mut samples = folds.iter().flat_map(|fold| &fold.samples);
    match outcome.values() {
        Values::Numbers(values) => samples.any(|&sample| values[sample].is_some()),
        Values::Classes { labels, .. } => {
            BTreeSet::from_iter(samples.filter_map(|&sample| labels[sample])).len() > 1
        }
    }
}

/// Splits that each train on every class, and hold no sample out twice.
struct Usable {
    usable: Vec<Split>,
    /// The samples that must stay in training for that.
    withheld: BTreeSet<usize>,
    /// The classes that they are needed for.
    classes: BTreeSet<usize>,
}

impl Usable {
    /// If a split holds out the whole of a class, the groups that have the class go to its training rows.
    fn new(drawn: &[Split], splits: &Splits, labels: &[Option<usize>]) -> Self {
        let class_of = |row: usize| labels.get(row).copied().flatten();
        let mut held = BTreeSet::new();
        let mut usable = Vec::new();
        let mut withheld = BTreeSet::new();
        let mut needed = BTreeSet::new();
        for split in drawn {
            let learnt = BTreeSet::from_iter(split.train().iter().filter_map(|&row| class_of(row)));
            let is_unlearnt =
                |row: &usize| class_of(*row).is_some_and(|own| !learnt.contains(&own));
            let unlearnt: Vec<usize> = split.test().iter().copied().filter(is_unlearnt).collect();
            let groups = BTreeSet::from_iter(unlearnt.iter().map(|&row| splits.group_of(row)));
            let (moved, mut test): (Vec<usize>, Vec<usize>) = split
                .test()
                .iter()
                .partition(|&&row| groups.contains(&splits.group_of(row)));
            test.retain(|&row| held.insert(row));
            if !test.is_empty() {
                usable.push(Split::new([split.train(), &moved].concat(), test));
            }
            withheld.extend(moved);
            needed.extend(unlearnt);
        }
        Self {
            usable,
            withheld: &withheld - &held,
            classes: needed
                .difference(&held)
                .filter_map(|&row| class_of(row))
                .collect(),
        }
    }
}
