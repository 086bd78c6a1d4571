//! Repeated measures in the bootstrap and in comparisons.

use std::collections::BTreeSet;

use coca::{Bootstrap, Coca, Comparison, CrossValidation, Error, Spread, Stability};

use crate::support::data::{gaussian, planted, revisited};
use crate::support::*;

#[test]
fn copies_of_samples_add_nothing_to_a_grouped_bootstrap() {
    let tables = planted(20, &[4, 4], 1);
    let subjects: Vec<usize> = (0..80).map(|row| row / 4).collect();
    let copies: Vec<Mat> = tables.iter().map(|x| x.select_rows(&subjects)).collect();
    let bootstrap =
        |rho: f64| Bootstrap::new(Coca::<f64>::new().scale(false).rho(rho)).resamples(50);
    let width = |stability: Stability<f64>| {
        stability
            .features(0, 0)
            .iter()
            .map(|f| f.upper - f.lower)
            .sum::<f64>()
    };
    let once = width(bootstrap(0.04).run(&views(&tables)).unwrap());
    assert_small!(
        relative(
            width(
                bootstrap(0.01)
                    .groups(&subjects)
                    .run(&views(&copies))
                    .unwrap()
            ),
            once
        ),
        1e-9
    );
    assert!(width(bootstrap(0.01).run(&views(&copies)).unwrap()) < 0.7 * once);
    refused!(
        bootstrap(0.0).groups([7; 20]).run(&views(&tables)),
        Error::InvalidParameter { .. },
        "at least 2"
    );
}

#[test]
fn no_group_is_on_both_sides_of_a_split() {
    let subjects: Vec<usize> = (0..40)
        .flat_map(|subject| vec![subject; 1 + subject % 4])
        .collect();
    let classes: Vec<usize> = subjects.iter().map(|subject| subject % 3).collect();
    let splits = Comparison::new(&classes).groups(&subjects).draw().unwrap();
    for split in &splits {
        let among = |rows: &[usize], labels: &[usize]| {
            rows.iter().map(|&row| labels[row]).collect::<BTreeSet<_>>()
        };
        assert!(among(split.train(), &subjects).is_disjoint(&among(split.test(), &subjects)));
        assert!(
            among(split.test(), &classes).len() == 3 && (17..=23).contains(&split.test().len())
        );
    }
    assert_ne!(splits[0], splits[1]);
}

#[test]
fn a_grouped_comparison_cannot_recognise_subjects() {
    // The classes are arbitrary, so only knowing the subject can tell them. Sixteen scores can tell 16 subjects apart.
    let auroc = |seed: u64, grouped: bool| {
        let (tables, subjects) = revisited(
            &[gaussian(16, 30, seed), gaussian(16, 30, !seed)],
            4,
            seed + 100,
        );
        let comparison = Comparison::new(
            subjects
                .iter()
                .map(|subject| subject % 2)
                .collect::<Vec<_>>(),
        );
        let comparison = if grouped {
            comparison.groups(subjects)
        } else {
            comparison
        };
        let method = CrossValidation::new(Coca::<f64>::new().components(8))
            .rhos([0.0])
            .lambdas([0.0]);
        comparison
            .splits(1)
            .folds(2)
            .run(&views(&tables), &[method])
            .unwrap()[0]
            .auroc[0]
    };
    let over_seeds =
        |grouped| Spread::of(&(0..30).map(|seed| auroc(seed, grouped)).collect::<Vec<_>>());
    let honest = over_seeds(true);
    assert_small!((honest.mean - 0.5).abs(), 3.0 * honest.standard_error);
    assert!(over_seeds(false).mean > 0.9);
}
