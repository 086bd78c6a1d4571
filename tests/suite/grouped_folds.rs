//! Folds that keep groups together and have every class.

use std::collections::BTreeSet;

use coca::criteria::Classification;
use coca::{Coca, Comparison, CrossValidation, Error, Splits};
use proptest::prelude::*;

use crate::support::data::planted;
use crate::support::*;

/// The group and the class of each row, from the classes of each group's members.
fn rows(members: &[Vec<usize>]) -> (Vec<usize>, Vec<usize>) {
    let by_group = members.iter().enumerate();
    by_group
        .flat_map(|(group, classes)| classes.iter().map(move |&class| (group, class)))
        .unzip()
}

/// The fewest folds that any class is in.
fn least_spread(classes: &[usize], fold_of_row: impl Fn(usize) -> usize) -> usize {
    let mut folds = [0u32; 4];
    for (row, &class) in classes.iter().enumerate() {
        folds[class] |= 1 << fold_of_row(row);
    }
    let spreads = folds.iter().map(|folds| folds.count_ones() as usize);
    spreads.filter(|&spread| spread > 0).min().unwrap()
}

proptest! {
    #![proptest_config(cases(400))]

    #[test]
    fn classes_are_spread_as_well_as_trying_every_assignment_does(
        members in prop::collection::vec(prop::collection::vec(0..4usize, 1..6), 4..9),
        folds in 2..4usize,
        seed in 0..100u64,
    ) {
        let (groups, classes) = rows(&members);
        let best = (0..folds.pow(members.len() as u32))
            .map(|code| least_spread(&classes, |row| code / folds.pow(groups[row] as u32) % folds))
            .max()
            .unwrap();
        let splits = Splits::k_fold(folds).grouped(&groups).stratified(&classes).draw(groups.len(), seed);
        // A training set of one sample is refused.
        prop_assume!(splits.is_ok());
        let splits = splits.unwrap();
        let fold_of = |row: usize| splits.iter().position(|split| split.test().contains(&row)).unwrap();
        assert_eq!(least_spread(&classes, fold_of), best);
        let places: BTreeSet<_> = (0..groups.len()).map(|row| (groups[row], fold_of(row))).collect();
        assert_eq!(places.len(), members.len());
    }
}

#[test]
fn where_there_are_no_folds_the_error_counts_groups() {
    let refusal = |members: &[Vec<usize>]| {
        let (groups, classes) = rows(members);
        CrossValidation::new(Coca::new())
            .splits(Splits::k_fold(4).grouped(&groups))
            .criterion(Classification::new(&classes))
            .run(&views::<f64>(&planted(groups.len(), &[3, 3], 1)))
    };
    let mut members = vec![vec![5, 5]; 8];
    members.extend(vec![vec![9; 4]; 3]);
    refused!(
        refusal(&members),
        Error::ClassTooSmall {
            class: 9,
            needed: 4,
            found: 12,
            groups: Some(3),
            ..
        },
        "too few groups"
    );
    // Each class is in four groups, but a fold needs two of the six groups to have all three classes.
    let pairs: Vec<Vec<usize>> = (0..6)
        .map(|group| vec![group % 3, (group + 1) % 3])
        .collect();
    refused!(
        refusal(&pairs),
        Error::ClassTooSmall {
            groups: Some(4),
            ..
        },
        "share their groups"
    );
}

#[test]
fn a_comparison_leaves_a_rare_class_enough_groups_for_the_tuning() {
    let mut members = vec![vec![0, 0]; 20];
    members.extend(vec![vec![0, 0, 1, 1]; 6]);
    let (groups, classes) = rows(&members);
    let comparison = Comparison::new(&classes).groups(&groups).splits(40);
    for split in comparison.draw().unwrap() {
        let rare = |rows: &[usize]| rows.iter().filter(|&&row| classes[row] == 1).count();
        assert_eq!([rare(split.train()), rare(split.test())], [10, 2]);
    }
    let data = views::<f64>(&planted(groups.len(), &[3, 3], 1));
    refused!(
        comparison
            .folds(6)
            .run(&data, &[CrossValidation::new(Coca::new())]),
        Error::ClassTooSmall {
            class: 1,
            needed: 7,
            groups: Some(6),
            ..
        },
        "too few groups"
    );
}
