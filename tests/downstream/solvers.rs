//! A crate outside the workspace that has one backend, and runs every solver on its own matrices.

use coca::lasso::{Admm, CoordinateDescent, Fista, Newton};
use coca::{
    Coca, CrossValidation, Estimator, Formulation1, Formulation2, LatentModel, Scalar, Sdp, Views,
};
#[cfg(feature = "faer")]
use faer::Mat as Matrix;
#[cfg(not(feature = "faer"))]
use nalgebra::DMatrix as Matrix;

fn run<T: Scalar>() -> coca::Result<()> {
    let truth = LatentModel::illustrative();
    let own = |table: &coca::Matrix<T>| {
        Matrix::from_fn(table.rows(), table.columns(), |i, j| table[(i, j)])
    };
    let tables: Vec<_> = truth.sample(1000, 1).iter().map(own).collect();
    let views = Views::new(&tables)?;

    let dense = Coca::new().scale(false).rho(0.001);
    let sparse = dense.clone().lambda(10.0);
    let estimators: [(&str, Box<dyn Estimator<T>>); 8] = [
        ("dense", Box::new(dense.clone())),
        ("Newton", Box::new(sparse.clone().lasso(Newton::new()))),
        (
            "coordinate descent",
            Box::new(sparse.clone().lasso(CoordinateDescent::new())),
        ),
        ("FISTA", Box::new(sparse.clone().lasso(Fista::new()))),
        ("ADMM", Box::new(sparse.lasso(Admm::new()))),
        // From about ρ = 0.2 its optimum in the population leaves β for the direction of least disagreement.
        (
            "formulation 1",
            Box::new(Formulation1::new().scale(false).rho(0.1).lambda(10.0)),
        ),
        (
            "formulation 2",
            Box::new(Formulation2::new().scale(false).rho(3000.0)),
        ),
        (
            "the SDP",
            Box::new(Sdp::new().scale(false).rho(3000.0).bound(0.026)),
        ),
    ];
    let tuned = CrossValidation::new(dense)
        .lambdas([0.0, 10.0])
        .run(&views)?
        .into_model();
    let models = estimators
        .iter()
        .map(|(name, estimator)| (*name, estimator.fit(&views)));
    for (name, model) in models.chain([("cross-validation", Ok(tuned))]) {
        let model = model?;
        let error = truth.estimation_error(model.components()[0].v())?;
        println!("{name} in {}: error {error:.4}", T::NAME);
        assert!(model.converged() && error < 0.1);
    }
    Ok(())
}

fn main() -> coca::Result<()> {
    run::<f32>()?;
    run::<f64>()
}
