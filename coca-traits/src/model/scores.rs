//! What a model makes of new samples.

use std::collections::BTreeMap;

use crate::{Matrix, Scalar, Warning};

/// The scores Xⱼvⱼ of some samples, for every view and component.
#[derive(Clone, Debug, PartialEq)]
pub struct Scores<T> {
    pub(super) views: Vec<Matrix<T>>,
    /// Which of the model's views they are, if not all.
    pub(super) indices: Option<Vec<usize>>,
    /// For each of them, the rows that lack it, in increasing order. It may be empty if no row lacks any.
    pub(super) lacking: Vec<Vec<usize>>,
    pub(super) warnings: Vec<Warning>,
    /// The scores with the mean in every gap, if there are gaps.
    pub(super) unfilled: Option<Vec<Matrix<T>>>,
    pub(super) total: f64,
    pub(super) fills: Vec<T>,
}

impl<T: Scalar> Scores<T> {
    /// One view's scores, with a row for each sample and a column for each component.
    ///
    /// # Panics
    /// If there is no such view.
    pub fn view(&self, view: usize) -> &Matrix<T> {
        &self.views[view]
    }

    /// Every view's scores, each as [`view`](Self::view) gives it.
    pub fn views(&self) -> &[Matrix<T>] {
        &self.views
    }

    /// The number of gaps that were filled.
    pub fn filled(&self) -> usize {
        self.fills.len()
    }

    /// What a reader of these scores should know.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    pub(super) fn samples(&self) -> usize {
        self.views[0].rows()
    }

    /// Where the scores in one of the model's views are, if it was given.
    pub(super) fn place_of(&self, view: usize) -> Option<usize> {
        match &self.indices {
            Some(indices) => indices.iter().position(|&index| index == view),
            None => Some(view),
        }
    }

    /// The scores in some of the model's views, all of which were given.
    pub(super) fn of_views<'s>(
        &'s self,
        views: &'s [usize],
    ) -> impl Iterator<Item = &'s Matrix<T>> {
        let places = views.iter().filter_map(|&view| self.place_of(view));
        places.map(|place| &self.views[place])
    }

    pub(super) fn new(views: Vec<Matrix<T>>, total: f64) -> Self {
        Self {
            views,
            indices: None,
            lacking: Vec::new(),
            warnings: Vec::new(),
            unfilled: None,
            total,
            fills: Vec::new(),
        }
    }
}

#[doc(hidden)]
impl<T: Scalar> Scores<T> {
    /// The scores of a model without components.
    pub fn empty(samples: usize, views: usize) -> Self {
        Self::new(vec![Matrix::zeros(samples, 0); views], 0.0)
    }

    /// Scores of synthetic samples. `centred` are the same less the training means, which a model
    /// without training scores cannot supply.
    pub(crate) fn synthetic(views: Vec<Matrix<T>>, centred: Vec<Matrix<T>>, total: f64) -> Self {
        Self {
            unfilled: Some(centred),
            ..Self::new(views, total)
        }
    }

    /// Scores in which no view has borrowed from another.
    pub fn unfilled(&self) -> &[Matrix<T>] {
        self.unfilled.as_ref().unwrap_or(&self.views)
    }

    /// For each set of the model's views, in increasing order, the rows that have just those.
    pub fn patterns(&self) -> BTreeMap<Vec<usize>, Vec<usize>> {
        let index = |place: usize| self.indices.as_ref().map_or(place, |own| own[place]);
        let lacks = |row: usize, place: usize| {
            let rows = self.lacking.get(place);
            rows.is_some_and(|rows| rows.binary_search(&row).is_ok())
        };
        let mut patterns = BTreeMap::<_, Vec<_>>::new();
        for row in 0..self.samples() {
            let places = (0..self.views.len()).filter(|&place| !lacks(row, place));
            let mut present: Vec<usize> = places.map(index).collect();
            present.sort_unstable();
            patterns.entry(present).or_default().push(row);
        }
        patterns
    }

    /// ‖X‖² of the samples.
    pub fn total(&self) -> f64 {
        self.total
    }

    /// Each view's scores, and the fills of all gaps.
    pub(crate) fn into_filled(self) -> (Vec<Matrix<T>>, Vec<T>) {
        (self.views, self.fills)
    }
}
