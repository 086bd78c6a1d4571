//! Fits from moments match fits from the data.

use coca::criteria::{Correlation, Reconstruction, Speckled};
use coca::{Coca, CrossValidation, Error, Estimator, Moments, Splits};
use proptest::prelude::*;

use crate::support::data::{any_rho, planted};
use crate::support::*;

/// The moments of some rows, in uneven batches that are merged out of order.
fn accumulate(tables: &[Mat], rows: &[usize]) -> Moments {
    let data = views::<f64>(tables);
    let mut parts = vec![Moments::new(&data.features()).unwrap(); 3];
    let (first, rest) = rows.split_at(1);
    for (index, batch) in rest.chunks(7).chain([first]).enumerate() {
        parts[index % 2].add(&data.select(batch).unwrap()).unwrap();
    }
    let mut all = parts.pop().unwrap();
    parts.iter().rev().for_each(|part| all.merge(part).unwrap());
    all
}

/// Tall tables with a duplicated and a constant column, and perhaps means of a million.
fn awkward() -> impl Strategy<Value = (Vec<Mat>, Coca)> {
    let shape = (
        40..80usize,
        prop::collection::vec(2..8usize, 2..4),
        any::<u64>(),
    );
    (shape, any::<[bool; 4]>()).prop_map(
        |((samples, features, seed), [center, scale, balance, far])| {
            let mut tables = planted(samples, &features, seed);
            tables[0] = tables[0]
                .select_columns(&(0..features[0]).chain([0]).collect::<Vec<_>>())
                .insert_column(1, 3.0);
            tables
                .iter_mut()
                .for_each(|x| x.add_scalar_mut(if far && center { 1e6 } else { 0.5 }));
            (
                tables,
                Coca::new()
                    .center(center)
                    .scale(scale)
                    .balance(balance)
                    .components(2),
            )
        },
    )
}

proptest! {
    #![proptest_config(cases(48))]

    #[test]
    fn dense_and_sparse_fits_match((tables, coca) in awkward(), rho in any_rho(), lambda in prop_oneof![Just(0.0), 0.5..4.0f64]) {
        let (coca, data) = (coca.rho(rho).lambda(lambda).tolerance(1e-11), views(&tables));
        let moments = accumulate(&tables, &(0..data.samples()).collect::<Vec<_>>());
        let (model, expected) = (coca.fit_moments(&moments).unwrap(), coca.fit(&data).unwrap());
        assert_eq!((model.samples(), model.warnings()), (expected.samples(), expected.warnings()));
        for (k, (found, expected)) in model.components().iter().zip(expected.components()).enumerate() {
            assert_small!(error(&vector(found.v()), &vector(expected.v())), 1e-9);
            assert_small!((found.correlation() - expected.correlation()).abs() + relative(found.objective(), expected.objective()), 1e-9);
            let scores = vector(model.transform(&data).unwrap().view(1).column(k));
            assert_small!((scores - vector(expected.scores(1))).norm() / expected.eigenvalue(), 1e-9);
        }
        assert_eq!(coca::Model::from_json(&model.to_json()), Ok(model));
    }

    #[test]
    fn cross_validation_matches((tables, coca) in awkward()) {
        let splits = Splits::k_fold(4).draw(tables[0].nrows(), 1).unwrap();
        let folds: Vec<_> = splits.iter().map(|split| accumulate(&tables, split.test())).collect();
        let search = CrossValidation::new(coca.tolerance(1e-11)).splits(Splits::custom(splits)).rhos([0.0, 0.05]).lambdas([0.0, 2.0]);
        for search in [search.clone().criterion(Correlation), search.clone().criterion(Reconstruction), search] {
            let (found, expected) = (search.run_on_moments(&folds).unwrap(), search.run(&views(&tables)).unwrap());
            for (found, expected) in found.candidates().iter().zip(expected.candidates()) {
                assert_small!(error(&vector(&found.values), &vector(&expected.values)), 1e-9);
            }
            assert_eq!(found.model().setting(), expected.model().setting());
        }
    }
}

#[test]
fn they_are_stored_in_a_versioned_form() {
    let stored = r#"{"version":1,"features":[1,1],"samples":2,"origins":[1.0,5.0],"offsets":[1.0,-2.0],"products":[2.0,-4.0,8.0]}"#;
    let moments = accumulate(
        &[
            Mat::from_vec(2, 1, vec![3.0, 1.0]),
            Mat::from_vec(2, 1, vec![1.0, 5.0]),
        ],
        &[1, 0],
    );
    assert_eq!(
        (
            serde_json::to_string(&moments).unwrap().as_str(),
            serde_json::from_str::<Moments>(stored).unwrap()
        ),
        (stored, moments)
    );
    for (from, to) in [
        ("\"version\":1", "\"version\":2"),
        ("-4.0,", ""),
        ("8.0", "-8.0"),
        ("[1,1]", "[1,99999]"),
    ] {
        assert!(
            serde_json::from_str::<Moments>(&stored.replace(from, to)).is_err(),
            "{to}"
        );
    }
}

#[test]
fn bad_batches_are_refused_and_change_nothing() {
    let (mut tables, mut moments) = (planted(9, &[2, 3], 1), Moments::new(&[2, 3]).unwrap());
    refused!(
        Coca::<f64>::new().fit_moments(&moments),
        Error::TooFewSamples { .. },
        "samples"
    );
    refused!(
        moments.add(&views::<f32>(&planted(9, &[3, 2], 1))),
        Error::Mismatch { .. },
        "view 0"
    );
    tables[1][(4, 1)] = f64::NAN;
    refused!(
        moments.add(&views::<f32>(&tables)),
        Error::NonFinite { row: 4, .. },
        "NaN"
    );
    assert_eq!(moments, Moments::new(&[2, 3]).unwrap());
    let speckled = CrossValidation::new(Coca::<f64>::new()).criterion(Speckled::new());
    refused!(
        speckled.run_on_moments(&[moments.clone(), moments]),
        Error::InvalidParameter { .. },
        "criterion"
    );
}
