//! The latent factor model.

use coca::criteria::Speckled;
use coca::{Coca, CrossValidation, LatentModel, Spread, Views};
use rayon::prelude::*;

use crate::support::*;

fn dense(matrix: &coca::Matrix<f64>) -> Mat {
    Mat::from_column_slice(matrix.rows(), matrix.columns(), matrix.data())
}

#[test]
fn population_coca_is_beta_at_every_rho() {
    for truth in [
        LatentModel::illustrative(),
        LatentModel::panel_a(),
        LatentModel::panel_b(),
    ] {
        let root = dense(&truth.covariance())
            .cholesky()
            .unwrap()
            .l()
            .transpose();
        let half = root.ncols() / 2;
        let data = Views::new([root.columns(0, half), root.columns(half, half)]).unwrap();
        for model in Coca::new()
            .center(false)
            .scale(false)
            .rho_path(&data, &[0.0, 0.1, 10.0, f64::INFINITY])
            .unwrap()
        {
            assert_small!(
                truth.estimation_error(model.components()[0].v()).unwrap(),
                1e-20
            );
        }
    }
}

#[test]
fn samples_have_the_population_covariance() {
    let (truth, n) = (LatentModel::illustrative(), 100_000);
    let tables = truth.sample::<f64>(n, 1);
    let (x, covariance) = (
        textbook::joined(&tables.iter().map(dense).collect::<Vec<_>>()),
        dense(&truth.covariance()),
    );
    // Five standard errors of the largest entry, a variance of 2.
    let noise = 5.0 * 2.0 * (2.0 / n as f64).sqrt();
    assert_small!((x.tr_mul(&x) / n as f64 - &covariance).amax(), noise);
    let axis = [0.0, 3.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0];
    assert_small!(
        (truth.excess_reconstruction_error(&axis, &tables).unwrap() - (3.0 - covariance[(1, 1)]))
            .abs(),
        2.0 * noise
    );
    assert_small!(relative(truth.estimation_error(&axis).unwrap(), 2.0), 1e-14);
}

#[test]
fn the_default_choice_recovers_the_illustrative_component() {
    let truth = LatentModel::illustrative();
    let error = |run| {
        let data = Views::new(truth.sample::<f64>(200, run)).unwrap();
        let tuning = CrossValidation::new(Coca::new().scale(false))
            .seed(run)
            .run(&data)
            .unwrap();
        truth
            .estimation_error(tuning.model().components()[0].v())
            .unwrap()
    };
    assert_small!(
        Spread::of(&(0..200).into_par_iter().map(error).collect::<Vec<_>>()).mean,
        0.06
    );
}

#[test]
fn speckled_cross_validation_has_under_a_third_of_pca_s_error() {
    let (truth, coca) = (LatentModel::illustrative(), Coca::new().scale(false));
    let errors = |run| {
        let data = Views::new(truth.sample::<f64>(200, run)).unwrap();
        let tuning = CrossValidation::new(&coca)
            .criterion(Speckled::new())
            .lambdas([0.0])
            .seed(run)
            .run(&data)
            .unwrap();
        [tuning.into_model(), coca.fit(&data).unwrap()]
            .map(|model| truth.estimation_error(model.components()[0].v()).unwrap())
            .into()
    };
    let (speckled, pca): (Vec<f64>, Vec<f64>) = (0..100).into_par_iter().map(errors).unzip();
    assert_small!(Spread::of(&speckled).mean, Spread::of(&pca).mean / 3.0);
}
