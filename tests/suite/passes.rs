//! Fits by passes that the caller computes.

use coca::criteria::{Correlation, Reconstruction};
use coca::{
    Coca, Covariates, CrossValidation, Error, Normalization, Pass, Result, Route, Splits, Sums,
    Tuning, Views,
};
use coca_cv::Rows;

use crate::support::data::mostly_zero;
use crate::support::*;

/// The pass over `views` in uneven blocks, with everything sent as text, as to a cluster.
fn in_blocks(pass: &Pass<f64>, views: &Views<'_, f64>) -> Result<Sums> {
    let pass: Pass<f64> = serde_json::from_str(&serde_json::to_string(pass).unwrap()).unwrap();
    let mut sums = Sums::default();
    for rows in [0..1, 1..50, 50..views.samples()] {
        let own = pass.over(&views.select(&Vec::from_iter(rows))?)?;
        sums.merge(&serde_json::from_str(&serde_json::to_string(&own).unwrap()).unwrap())?;
    }
    Ok(sums)
}

#[test]
fn passes_give_the_fit_to_all_rows() {
    let tables = mostly_zero(120, &[150, 40, 5], 1);
    let coca = Coca::new().rho(1e-3).components(2).tolerance(1e-10);
    let estimators = [
        coca.clone().normalize([
            Normalization::LogCp10k,
            Normalization::Clr,
            Normalization::None,
        ]),
        coca.clone()
            .normalize([Normalization::Clr])
            .balance(true)
            .screen(30),
        coca.clone().center(false),
        coca.normalize([Normalization::Log1p]).lambda(9.0),
    ];
    for (coca, views) in estimators
        .into_iter()
        .zip([sparse_views(&tables, true), views(&tables)].iter().cycle())
    {
        let expected = coca.fit(views).unwrap();
        for route in [Route::Iterative, Route::Exact] {
            let model = coca
                .clone()
                .route(route)
                .fit_passes(|pass| in_blocks(pass, views))
                .unwrap();
            assert_same_fit(&model, &expected, 1e-7);
            assert_eq!(
                (model.samples(), model.warnings()),
                (120, expected.warnings())
            );
            assert!(model.components()[0].u().is_empty());
            let stored: coca::Model<f64> =
                serde_json::from_str(&serde_json::to_string(&model).unwrap()).unwrap();
            let scores = vector(stored.transform(views).unwrap().view(0).column(1));
            assert_small!(
                error(&scores, &vector(expected.components()[1].scores(0))),
                1e-7
            );
        }
    }
}

#[test]
fn passes_that_do_not_match_are_refused() {
    let all = views::<f64>(&mostly_zero(60, &[9, 7], 2));
    let coca = Coca::new().route(Route::Iterative);
    let then = |later: Views<'static, f64>| {
        let mut blocks = [all.clone()].into_iter();
        coca.fit_passes(move |pass| pass.over(&blocks.next().unwrap_or_else(|| later.clone())))
    };
    refused!(
        then(all.select(&[1, 2, 3]).unwrap()),
        Error::Mismatch { .. },
        "samples in every pass"
    );
    refused!(
        then(views(&mostly_zero(60, &[9, 8], 2))),
        Error::Mismatch { .. },
        "features of view 1"
    );
    let batches = Covariates::new().categorical("batch", (0..60).map(|row| row % 2));
    refused!(
        then(all.clone().adjusted_for(batches).unwrap()),
        Error::InvalidParameter { .. },
        "covariates"
    );
    refused!(
        coca.fit_passes(|_| Ok(Sums::default())),
        Error::TooFewSamples { .. },
        ""
    );
    refused!(
        coca.fit_passes(|_| Err(Error::custom("the disk is gone"))),
        Error::Custom(..),
        "the disk is gone"
    );

    let mut first = None;
    let stale = coca.fit_passes(|pass| Ok(first.get_or_insert(pass.over(&all)?).clone()));
    refused!(stale, Error::InvalidParameter { .. }, "an earlier one");
    let mut never_emptied = Sums::default();
    let mixed = coca.fit_passes(|pass| {
        never_emptied
            .merge(&pass.over(&all)?)
            .map(|()| never_emptied.clone())
    });
    refused!(mixed, Error::InvalidParameter { .. }, "the same pass");
}

#[test]
fn cross_validation_by_passes_is_that_in_memory() {
    let all = sparse_views::<f64>(&mostly_zero(90, &[40, 12], 3), true);
    let splits = Splits::k_fold(3).draw(90, 0).unwrap();
    let compute = |pass: &Pass<f64>, rows: Rows| match rows {
        Rows::All => pass.over(&all),
        Rows::Outside(fold) => pass.over(&all.select(splits[fold].train())?),
        Rows::Inside(fold) => pass.over(&all.select(splits[fold].test())?),
    };
    for center in [true, false] {
        let coca = Coca::new()
            .normalize([Normalization::Clr])
            .center(center)
            .components(2);
        let search = CrossValidation::new(coca)
            .folds(3)
            .rhos([0.0, 0.01])
            .lambdas([0.0, 3.0, 1e6]);
        for search in [
            search.clone(),
            search.clone().criterion(Correlation),
            search.criterion(Reconstruction),
        ] {
            let values = |tuning: Tuning<f64>| {
                tuning
                    .candidates()
                    .iter()
                    .flat_map(|own| own.values.clone())
                    .collect()
            };
            let found: Vec<f64> = values(search.run_by_passes(3, compute).unwrap());
            let expected: Vec<f64> = values(search.run(&all).unwrap());
            assert_small!(error(&vector(&found), &vector(&expected)), 1e-7);
        }
    }
}
