//! Places whole groups in folds so that every class reaches enough folds.
//!
//! A group may hold several classes, so this is a problem of disjoint set covers, which no greedy rule solves. The search
//! backtracks, and always turns next to the class that has the fewest groups to spare.

use std::collections::{BTreeMap, BTreeSet, HashSet};

/// The classes of a group or a fold.
pub type Classes = BTreeSet<usize>;

/// The search gives up after this much work, which takes about a second. The problem is NP-hard, but a search with a few
/// classes ends long before.
const MOST_WORK: usize = 3_000_000;

/// Whether each class is in `least` of the `folds` or more.
pub fn is_covered(folds: &[Classes], least: usize) -> bool {
    let mut counts = BTreeMap::<usize, usize>::new();
    for &class in folds.iter().flatten() {
        *counts.entry(class).or_default() += 1;
    }
    counts.values().all(|&count| count >= least)
}

/// Pairs of a group and its fold, with which each class is in `least` of the `folds`. The other groups may go anywhere.
pub fn cover(groups: &[Classes], folds: usize, least: usize) -> Option<Vec<(usize, usize)>> {
    let mut by_classes = BTreeMap::<&Classes, Vec<usize>>::new();
    for (group, classes) in groups.iter().enumerate().rev() {
        by_classes.entry(classes).or_default().push(group);
    }
    let mut search = Search {
        classes: groups.iter().flatten().copied().collect(),
        least,
        unplaced: by_classes.into_iter().collect(),
        folds: vec![Classes::new(); folds],
        placed: Vec::new(),
        visited: HashSet::new(),
        work: 0,
    };
    search.complete().then_some(search.placed)
}

struct Search<'g> {
    classes: Classes,
    least: usize,
    /// The groups that have no fold yet, by their classes. Groups with the same classes are interchangeable.
    unplaced: Vec<(&'g Classes, Vec<usize>)>,
    folds: Vec<Classes>,
    placed: Vec<(usize, usize)>,
    /// The states that were reached before: the folds in sorted order, and how many groups of each kind were unplaced.
    visited: HashSet<(Vec<Classes>, Vec<usize>)>,
    work: usize,
}

/// A class that is in too few folds.
struct Shortfall {
    class: usize,
    /// How many more folds it must reach.
    missing: usize,
    /// The unplaced groups that have it.
    available: usize,
}

impl Search<'_> {
    /// Places more groups until every class is in enough folds. If that cannot be done, it leaves all as it was.
    fn complete(&mut self) -> bool {
        let Some(Shortfall {
            class,
            missing,
            available,
        }) = self.scarcest_class()
        else {
            return true;
        };
        self.work += self.classes.len() * (self.folds.len() + self.unplaced.len());
        if available < missing || self.work > MOST_WORK || !self.visit() {
            return false;
        }
        // It may stay out of `folds - least` folds, so one more than that must include a fold that takes it.
        let candidates: Vec<usize> = (0..self.folds.len())
            .filter(|&fold| !self.folds[fold].contains(&class))
            .take(self.folds.len() - self.least + 1)
            .collect();
        for fold in candidates {
            for kind in 0..self.unplaced.len() {
                if self.unplaced[kind].0.contains(&class) && self.complete_with(kind, fold) {
                    return true;
                }
            }
        }
        false
    }

    /// [`complete`](Self::complete), after placing a group of one `kind` in `fold`.
    fn complete_with(&mut self, kind: usize, fold: usize) -> bool {
        let Some(group) = self.unplaced[kind].1.pop() else {
            return false;
        };
        let before = self.folds[fold].clone();
        self.folds[fold].extend(self.unplaced[kind].0);
        self.placed.push((group, fold));
        if self.complete() {
            return true;
        }
        self.placed.pop();
        self.folds[fold] = before;
        self.unplaced[kind].1.push(group);
        false
    }

    /// Of the classes that are in too few folds, the one with the fewest groups to spare.
    fn scarcest_class(&self) -> Option<Shortfall> {
        let shortfalls = self.classes.iter().map(|&class| {
            let reached = self.folds.iter().filter(|fold| fold.contains(&class));
            let kinds = self.unplaced.iter().filter(|(own, _)| own.contains(&class));
            Shortfall {
                class,
                missing: self.least.saturating_sub(reached.count()),
                available: kinds.map(|(_, groups)| groups.len()).sum(),
            }
        });
        shortfalls
            .filter(|shortfall| shortfall.missing > 0)
            .min_by_key(|shortfall| shortfall.available as isize - shortfall.missing as isize)
    }

    /// Notes the present state, and says whether it is new.
    fn visit(&mut self) -> bool {
        let mut folds = self.folds.clone();
        folds.sort();
        let counts = self.unplaced.iter().map(|(_, groups)| groups.len());
        self.visited.insert((folds, counts.collect()))
    }
}
