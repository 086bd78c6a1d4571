//! Every estimator and each of its options.

use coca::backend::{Faer, Nalgebra};
use coca::lasso::{Admm, CoordinateDescent, Fista, Newton};
use coca::{
    Coca, Estimator, Formulation1, Formulation2, Matrix, Model, Moments, Pmd, Relaxation, Residuals, Result, Sdp,
    Setting, Sparsity, Status, Stop, Views, theorem_residuals,
};
use serde_json::{Value, json};

use crate::data::{self, fit, mice, new_mice, numbers, tables};
use crate::expected::{COARSE, DIRECT, ITERATIVE, SPARSE_SINGLE, hold};

/// Holds the fit of an estimator on each backend.
macro_rules! hold_fit {
    ($case:expr, $estimator:expr, $tolerance:expr) => {
        hold($case, &fit(&$estimator.backend(Faer).fit(&mice::<f64>())?), $tolerance, &[]);
        hold($case, &fit(&$estimator.backend(Nalgebra).fit(&mice::<f64>())?), $tolerance, &[]);
    };
}

#[test]
fn dense_fits() -> Result<()> {
    hold_fit!("PCA", Coca::default(), DIRECT);
    hold_fit!("dense", Coca::new().rho(0.1).components(2), DIRECT);
    hold_fit!("CCA", Coca::new().rho(f64::INFINITY), DIRECT);
    hold_fit!("raw", Coca::new().rho(0.1).center(false).scale(false), DIRECT);
    hold_fit!("balanced", Coca::new().rho(0.1).balance(true).allow_missing(true), DIRECT);
    hold_fit!("screened", Coca::new().rho(0.1).screen(4), DIRECT);
    Ok(())
}

#[test]
fn sparse_fits() -> Result<()> {
    let coca = || Coca::new().rho(0.05);
    hold_fit!("sparse", coca().lambda(3.0).components(2), ITERATIVE);
    hold_fit!("keep", coca().keep(7), ITERATIVE);
    hold_fit!("keep per view", coca().sparsity(Sparsity::KeepPerView(vec![4, 2])), ITERATIVE);
    hold_fit!("share", coca().sparsity(Sparsity::Share(0.4)), ITERATIVE);
    hold_fit!("view weights", coca().lambda(3.0).view_weights([1.5, 0.5]), ITERATIVE);
    let weights: Vec<f64> = (0..18).map(|j| 0.5 + 0.1 * f64::from(j)).collect();
    hold_fit!("feature weights", coca().lambda(3.0).feature_weights(&weights), ITERATIVE);
    hold_fit!("start", coca().lambda(3.0).start([vec![1.0; 18]]), ITERATIVE);
    hold_fit!("restarts", coca().lambda(6.0).restarts(3, 1).tolerance(1e-10).max_iterations(9000), ITERATIVE);

    let sparse = || coca().lambda(3.0).components(2);
    hold_fit!("sparse", sparse().lasso(Newton::new().max_iterations(500)), ITERATIVE);
    hold_fit!("sparse", sparse().lasso(CoordinateDescent::new().max_iterations(100_000)), ITERATIVE);
    hold_fit!("sparse", sparse().lasso(Fista::new().max_iterations(100_000)), ITERATIVE);
    hold_fit!("sparse", sparse().lasso(Admm::new().max_iterations(100_000)), ITERATIVE);

    let traced = coca().lambda(3.0).trace(true).fit(&mice::<f64>())?;
    let component = &traced.components()[0];
    assert_eq!(component.status().stop, Stop::Converged);
    assert!((component.trace().last().unwrap() / component.objective() - 1.0).abs() < ITERATIVE);
    Ok(())
}

#[test]
fn single_precision() -> Result<()> {
    hold("dense", &fit(&Coca::<f32>::new().rho(0.1).components(2).fit(&mice())?), COARSE, &[]);
    hold("sparse", &fit(&Coca::<f32>::new().rho(0.05).lambda(3.0).components(2).fit(&mice())?), SPARSE_SINGLE, &[]);
    Ok(())
}

#[test]
fn wide_data_and_three_views() -> Result<()> {
    let few = mice::<f64>().select(&[0, 3, 6, 9, 12, 17, 20, 23, 26, 29])?;
    assert_eq!((few.count(), few.samples(), few.features()), (2, 10, vec![12, 6]));
    hold("wide", &fit(&Coca::new().rho(0.5).components(2).fit(&few)?), DIRECT, &[]);
    hold("wide and sparse", &fit(&Coca::new().rho(0.5).lambda(1.5).fit(&few)?), ITERATIVE, &[]);

    let [genes, lipids] = tables::<f64>(".");
    let half = |first: usize| Matrix::from_fn(32, 6, |i, j| genes[(i, first + j)]);
    let three = Views::new(vec![half(0), half(6), lipids])?;
    hold("three views", &fit(&Coca::new().rho(0.1).fit(&three)?), DIRECT, &[]);
    hold("three sparse views", &fit(&Coca::new().rho(0.1).lambda(2.0).fit(&three)?), ITERATIVE, &[]);
    Ok(())
}

#[test]
fn all_that_a_model_tells() -> Result<()> {
    let views = mice();
    let model: Model<f64> = Coca::new().rho(0.1).components(2).fit(&views)?;
    assert_eq!((model.rho(), model.samples(), model.features()), (0.1, 32, vec![12, 6]));
    assert_eq!(model.setting(), &Setting::new(0.1, Sparsity::Dense));
    assert!(model.converged() && model.warnings().is_empty() && model.names().is_none());

    let second = &model.components()[1];
    let Status { stop, iterations, residual, .. } = second.status();
    assert_eq!((stop, iterations, residual), (Stop::Exact, 0, 0.0));
    let scores = model.transform(&new_mice())?;
    let found = json!({
        "loadings": second.loadings(1),
        "lambdas": second.lambdas(),
        "direction": second.direction(),
        "d": second.d(),
        "u": second.u(),
        "eigenvalue": second.eigenvalue(),
        "correlation": second.correlation(),
        "correlation_between": second.correlation_between(1, 0),
        "variance_explained": second.variance_explained(),
        "variance_explained_in": second.variance_explained_in(1),
        "approximation_error": second.approximation_error(),
        "disagreement": second.disagreement(),
        "objective": second.objective(),
        "shift": model.preprocessing(1).shift(),
        "factor": model.preprocessing(1).factor(),
        "reconstruction": model.reconstruction(1).column(2),
        "new scores": data::scores(&scores),
        "filled": scores.filled(),
        "new lipid scores": model.transform_view(1, &tables("new")[1])?.data(),
        "first new gene score": scores.view(0)[(0, 0)],
    });
    hold("model", &found, DIRECT, &[]);

    let residuals = theorem_residuals(&model, &views)?[0];
    let Residuals { u_equation, v_equation, u_norm, v_norm, .. } = residuals;
    assert!([u_equation, v_equation, u_norm, v_norm, residuals.largest()].iter().all(|&residual| residual < DIRECT));
    Ok(())
}

#[test]
fn paths() -> Result<()> {
    let views = mice::<f64>();
    let coca = Coca::new().rho(0.05);
    let loadings = |models: Vec<Model<f64>>| -> Value {
        models.iter().map(|model| model.components().first().map(|component| numbers(component.v()))).collect()
    };
    let found = json!({
        "lambda_max": coca.lambda_max(&views)?,
        "rho_grid": coca.rho_grid(&views)?,
        "rho_path": loadings(coca.rho_path(&views, &[0.0, 1.0, f64::INFINITY])?),
        "lambda_path": loadings(coca.lambda_path(&views, &[5.0, 0.0, 2.0, 100.0])?),
    });
    hold("paths", &found, ITERATIVE, &[]);
    Ok(())
}

/// Calls the setters that all estimators have.
macro_rules! set_up {
    ($estimator:expr, $components:expr) => {
        $estimator.components($components).center(true).scale(true).balance(true).screen(5).allow_missing(false)
    };
}

#[test]
fn the_other_methods() -> Result<()> {
    hold_fit!("formulation 1", Formulation1::default().rho(0.5), ITERATIVE);
    hold_fit!("sparse formulation 1", set_up!(Formulation1::new(), 1).rho(0.5).lambda(8.0), ITERATIVE);
    hold_fit!("formulation 2", Formulation2::default().rho(20.0), DIRECT);
    hold_fit!("screened formulation 2", set_up!(Formulation2::new(), 2).rho(20.0), DIRECT);
    hold_fit!("sparse PCA", Pmd::pca().l1_share(0.6), ITERATIVE);
    hold_fit!("sparse CCA", set_up!(Pmd::cca(), 2).l1_share(0.7), ITERATIVE);
    hold_fit!("SDP", set_up!(Sdp::new(), 1).rho(20.0).bound(0.25).tolerance(1e-8).max_iterations(50_000), COARSE);
    Ok(())
}

#[test]
fn the_relaxation() -> Result<()> {
    let sdp: Sdp = Sdp::default().rho(20.0).screen(4).tolerance(1e-8);
    let summary = |relaxation: &Relaxation<f64>| {
        assert!(relaxation.status().converged());
        assert!(relaxation.primal_residual() < COARSE && relaxation.dual_residual() < COARSE);
        json!({
            "v": relaxation.model().components()[0].v(),
            "matrix": relaxation.matrix().data(),
            "value": relaxation.value(),
            "upper_bound": relaxation.upper_bound(),
            "rank_one_share": relaxation.rank_one_share(),
        })
    };
    hold("relaxation", &summary(&sdp.bound_path(&mice(), &[0.3, 0.2])?[1]), COARSE, &[]);
    hold("relaxation", &summary(&sdp.bound(0.2).relax(&mice())?), COARSE, &[]);
    const { assert!(Sdp::<f64>::MAX_FEATURES >= 1_000 && Moments::MAX_FEATURES >= 20_000) };
    Ok(())
}

#[test]
fn an_estimator_chosen_at_run_time() -> Result<()> {
    let estimators: [(&str, Box<dyn Estimator<f64>>); 3] = [
        ("PCA", Box::new(Coca::new())),
        ("formulation 1", Box::new(Formulation1::new().rho(0.5))),
        ("formulation 2", Box::new(Formulation2::new().rho(20.0))),
    ];
    for (case, estimator) in estimators {
        hold(case, &fit(&estimator.fit(&mice())?), ITERATIVE, &[]);
        hold(case, &fit(&Estimator::fit(&&*estimator, &mice())?), ITERATIVE, &[]);
    }
    Ok(())
}
