//! Cross-validation, the bootstrap, the permutation test, comparisons, metrics and simulation.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering};

use coca::criteria::{Classification, Correlation, Covariance, Metric, Reconstruction, Regression, Speckled};
use coca::{
    Bootstrap, Candidate, Coca, Comparison, CrossValidation, FeatureStability, LatentModel, Matrix, Moments,
    Performance, PermutationTest, Pmd, Result, Rule, Setting, Significance, Sparsity, Split, Splits, Spread, Tuning,
    metrics,
};
use serde_json::{Value, json};

use crate::data::{genotypes, linoleic_acid, mice, new_mice};
use crate::expected::{DIRECT, ITERATIVE, hold};

pub fn search<'a>() -> CrossValidation<'a> {
    CrossValidation::new(Coca::new()).rhos([0.0, 0.1]).lambdas(vec![0.0, 3.0]).folds(3).seed(7)
}

pub fn summary(tuning: &Tuning<f64>) -> Value {
    let candidate = |candidate: &Candidate| {
        let Candidate { setting: Setting { rho, .. }, values, spread, features, unconverged, .. } = candidate;
        let Spread { mean, deviation, standard_error, .. } = spread;
        json!({
            "rho": rho,
            "values": values,
            "spread": [mean, deviation, standard_error],
            "features": features,
            "unconverged": unconverged,
        })
    };
    json!({
        "higher_is_better": tuning.higher_is_better(),
        "rhos": tuning.rhos(),
        "levels": tuning.sparsities().len(),
        "candidates": tuning.candidates().iter().map(candidate).collect::<Value>(),
        "best": candidate(tuning.best()),
        "unconverged": tuning.unconverged(),
        "v": tuning.model().components()[0].v(),
    })
}

#[test]
fn every_criterion() -> Result<()> {
    let classes = || Classification::new(genotypes());
    for (case, search) in [
        ("by covariance", search()),
        ("by covariance", search().criterion(Covariance).rule(Rule::Best)),
        ("by correlation", search().criterion(Correlation)),
        ("by reconstruction", search().criterion(Reconstruction)),
        ("by regression", search().criterion(Regression::new(linoleic_acid()))),
        ("by AUROC", search().criterion(classes().metric(Metric::Auroc))),
        ("by AUPRC", search().criterion(classes().metric(Metric::Auprc))),
        ("by misclassification", search().criterion(classes().metric(Metric::Misclassification))),
    ] {
        let tuning = search.run(&mice())?;
        assert!(tuning.chosen() == tuning.best() && !tuning.criterion().is_empty());
        hold(case, &summary(&tuning), ITERATIVE, &[]);
    }
    Ok(())
}

#[test]
fn grids_and_splits() -> Result<()> {
    let cages: Vec<usize> = (0..32).map(|i| i / 3).collect();
    let halves = Split::new((0..32).step_by(2).collect(), (1..32).step_by(2).collect());
    assert_eq!((halves.train()[1], halves.test()[1]), (2, 3));
    for (case, search) in [
        ("over counts", search().sparsities([Sparsity::Keep(6), Sparsity::Dense])),
        ("over repeats", search().splits(Splits::k_fold(2).stratified(genotypes()).repeats(2))),
        ("over groups", search().splits(Splits::k_fold(3).grouped(&cages))),
        ("over halves", search().splits(Splits::custom([halves]))),
    ] {
        hold(case, &summary(&search.run(&mice())?), ITERATIVE, &[]);
    }
    hold("on a validation set", &summary(&search().run_with_validation(&mice(), &new_mice())?), ITERATIVE, &[]);

    let mut folds = Vec::new();
    for split in Splits::k_fold(3).draw(32, 7)? {
        let mut moments = Moments::new(&[12, 6])?;
        moments.add(&mice::<f64>().select(split.test())?)?;
        folds.push(moments);
    }
    hold("by covariance", &summary(&search().run_on_moments(&folds)?), ITERATIVE, &[]);

    let tuning = CrossValidation::new(Coca::new()).run(&mice::<f64>())?;
    let means: Vec<f64> = tuning.candidates().iter().map(|candidate| candidate.spread.mean).collect();
    hold("the default grid", &json!({"means": means, "v": tuning.into_model().components()[0].v()}), ITERATIVE, &[]);
    Ok(())
}

#[test]
fn the_bootstrap() -> Result<()> {
    // The callback borrows a local variable.
    let done = AtomicUsize::new(0);
    let stability = Bootstrap::new(Coca::new())
        .setting(Setting::new(0.05, Sparsity::Lambda(3.0)))
        .resamples(8)
        .level(0.8)
        .seed(2)
        .progress(|count, _total| {
            done.fetch_max(count, Ordering::Relaxed);
            ControlFlow::Continue(())
        })
        .run(&mice::<f64>())?;
    assert!(done.into_inner() >= 8);
    let feature = |&FeatureStability { frequency, lower, upper, .. }| json!([frequency, lower, upper]);
    let found = json!({
        "v": stability.model().components()[0].v(),
        "features": stability.features(0, 1).iter().map(feature).collect::<Value>(),
        "cosines": stability.cosines(0),
        "unconverged": stability.unconverged(),
    });
    hold("bootstrap", &found, ITERATIVE, &[]);
    Ok(())
}

/// These figures are due for correction, so only what any right answer must satisfy is held.
#[test]
fn figures_that_may_change() -> Result<()> {
    let test =
        PermutationTest::new(search()).permutations(4).view(0).seed(1).progress(|_, _| ControlFlow::Continue(()));
    let Significance { observed, shuffled, p_value, .. } = test.run(&mice())?;
    assert!(observed.is_finite() && shuffled.len() == 4 && (0.2..=1.0).contains(&p_value));

    let cautious = search().rule(Rule::OneStandardError).run(&mice())?;
    assert_eq!(cautious.chosen(), cautious.one_standard_error());

    // Masked entries are gaps.
    let speckled = search().criterion(Speckled::new().share(0.1)).run(&mice())?;
    assert!(!speckled.higher_is_better() && speckled.best().spread.mean > 0.0);
    Ok(())
}

#[test]
fn a_comparison() -> Result<()> {
    let methods = [search(), CrossValidation::new(Pmd::pca()).sparsities([Sparsity::L1Share(0.5)])];
    let comparison = Comparison::new(genotypes()).splits(2).test_share(0.25).folds(3).seed(1);
    let results = comparison.progress(|_, _| ControlFlow::Continue(())).run(&mice(), &methods)?;
    let method = |Performance { auroc, auprc, settings, predictions, unconverged, .. }: &Performance| {
        let (scores, classes) = &predictions[0];
        let rhos: Vec<f64> = settings.iter().map(|setting| setting.rho).collect();
        json!([auroc, auprc, rhos, scores.data(), classes, unconverged])
    };
    hold("comparison", &results.iter().map(method).collect(), ITERATIVE, &[]);
    Ok(())
}

#[test]
fn metrics_and_spreads() {
    let scores = [0.1, 0.4, 0.35, 0.8, 0.4];
    let positive = [false, false, true, true, true];
    let by_class = Matrix::from_fn(6, 3, |i, j| ((i * i + 2 * j) % 5) as f64 + 0.1 * j as f64);
    let classes = [0, 1, 2, 2, 1, 0];
    let found = json!({
        "auroc": metrics::auroc(&scores, &positive),
        "auprc": metrics::auprc(&scores, &positive),
        "of one class": metrics::auroc(&scores, &[true; 5]),
        "roc_curve": metrics::roc_curve(&scores, &positive),
        "precision_recall_curve": metrics::precision_recall_curve(&scores, &positive),
        "multiclass_auroc": metrics::multiclass_auroc(&by_class, &classes),
        "multiclass_auprc": metrics::multiclass_auprc(&by_class, &classes),
        "misclassification": metrics::misclassification(&by_class, &classes),
        "deviation": Spread::of(&scores).deviation,
        "difference": Spread::of_differences(&scores, &[1.0; 5]).mean,
    });
    hold("metrics", &found, DIRECT, &[]);
}

/// Normal draws may differ between platforms, so the model is held and its samples are not.
#[test]
fn the_latent_factor_model() -> Result<()> {
    let own = LatentModel::new(&[2, 1], vec![1.0, 0.0, 1.0], vec![vec![0.0, 2.0, 0.0]], vec![1.0; 3])?;
    let found = json!({
        "own": own.covariance().data(),
        "illustrative": LatentModel::illustrative().covariance().data(),
        "panel A": LatentModel::panel_a().beta(),
        "estimation_error": own.estimation_error(&[1.0, 0.5, 0.25])?,
    });
    hold("latent", &found, DIRECT, &[]);
    assert_eq!(LatentModel::sparse(30, 6)?, LatentModel::panel_b());

    let samples = own.sample::<f64>(10, 1);
    assert_eq!((samples[0].rows(), samples[0].columns(), own.latent(10, 1).rows()), (10, 2, 10));
    assert!(own.excess_reconstruction_error(own.beta(), &samples)?.abs() < DIRECT);
    Ok(())
}
