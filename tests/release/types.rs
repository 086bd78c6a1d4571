//! What callers rely on without saying so: inference, the other crates' paths, and glob imports.

use coca::*;

use crate::data::{mice, tables};

#[test]
fn types_are_inferred() -> Result<()> {
    // From bare literals, which a second `Table` impl or a more general argument could make ambiguous.
    let genes = [1.0, 0.2, 2.1, 0.1, 2.9, 0.5, 4.2, 0.3];
    let lipids = [0.9, 2.2, 3.1, 3.8];
    let views = Views::new([MatRef::row_major(&genes, 4, 2)?, MatRef::row_major(&lipids, 4, 1)?])?;
    let model = Coca::new().rho(1.into()).components("1".parse().unwrap()).sparsity(Default::default()).fit(&views)?;
    assert!(model.components()[0].correlation() > 0.9);

    // From the views alone, and from the estimator alone.
    let single = Coca::new().rho(0.1).fit(&mice::<f32>())?;
    let _: f32 = single.components()[0].d();
    let double: Coca = Coca::default();
    let model = double.fit(&Views::new(tables("."))?)?;
    assert!((model.components()[0].d() - model.components()[0].eigenvalue().sqrt()).abs() < 1e-9);

    // From the parameter, for an argument that is collected.
    let names = [12, 6].map(|p: usize| ViewNames::new(p.to_string(), (0..p).map(|j| j.to_string())));
    let model = model.with_names(names.into_iter().collect())?;
    let _: Result<Model<f64>, Error> = Ok(model);

    // The defaults of type parameters.
    let search: CrossValidation = CrossValidation::new(&double);
    let _: (PermutationTest, Bootstrap) = (PermutationTest::new(search), Bootstrap::new(Box::new(double.clone())));
    let _: (Formulation1, Formulation2, Pmd) = (Formulation1::new(), Formulation2::new(), Pmd::cca());
    assert_eq!((f32::NAME, f64::of(0.5).as_f64()), ("f32", 0.5));
    Ok(())
}

#[test]
fn matrices() -> Result<()> {
    let mut matrix = Matrix::from_fn(2, 3, |i, j| (10 * i + j) as f64);
    matrix[(0, 0)] = -1.0;
    let mut writable: MatMut<'_, f64> = matrix.view_mut();
    let stride = writable.stride();
    writable.data()[stride] = -2.0;
    assert_eq!(writable.view()[(0, 1)], -2.0);

    let turned = matrix.view().t();
    assert_eq!((turned.rows(), turned.columns(), turned.strides()), (3, 2, (2, 1)));
    assert_eq!(turned.data(), [-1.0, 10.0, -2.0, 11.0, 2.0, 12.0]);
    assert_eq!((matrix.shape(), matrix.entry(1, 2), matrix.column_slice(2)), ((2, 3), 12.0, Some(&[2.0, 12.0][..])));
    assert_eq!(Matrix::<f32>::default(), Matrix::zeros(0, 0));
    assert!(MatRef::column_major(&[1.0], 2, 2).is_err());
    Ok(())
}

/// Compiles only if each item is the same under both paths.
macro_rules! same_items {
    ($krate:ident: $($($segment:ident)::+ $(<$($argument:tt),+>)?),+ $(,)?) => {$(
        let _: Option<&coca::$($segment)::+ $(<$($argument),+>)?> = None::<&$krate::$($segment)::+ $(<$($argument),+>)?>;
    )+};
}

#[test]
fn the_other_crates_keep_their_paths() -> coca_traits::Result<()> {
    same_items!(coca_traits: Component<f64>, Error, MatMut<'_, f64>, MatRef<'_, f64>, Matrix<f64>, Model<f64>, Moments,
        Preprocessing<f64>, Scores<f64>, Setting, Sparsity, Status, Stop, ViewNames, Views<'_, f64>, Warning,
        backend::Faer, backend::Nalgebra, backend::Triangle);
    same_items!(coca_dense: Formulation1, Formulation2, Residuals);
    same_items!(coca_sparse: Pmd, Relaxation<f64>, Sdp, lasso::Admm, lasso::Attempt, lasso::CoordinateDescent,
        lasso::Fista, lasso::Iterate<f64>, lasso::Lasso<'_, f64>, lasso::Newton);
    same_items!(coca_cv: Bootstrap<'_>, Candidate, Comparison<'_>, CrossValidation<'_>, FeatureStability, LatentModel,
        Performance, PermutationTest<'_>, Rule, Significance, Split, Splits, Spread, Stability<f64>, Tuning<f64>,
        criteria::Classification, criteria::Correlation, criteria::Covariance, criteria::HeldOut<'_, f64>,
        criteria::MaskedEntry, criteria::Metric, criteria::Reconstruction, criteria::Regression, criteria::Speckled);

    let _: &dyn coca_traits::backend::Backend<f64> = &backend::Faer;
    let _: &dyn coca_traits::Table<f64> = &Matrix::zeros(1, 1);
    let _: &dyn coca_cv::criteria::Criterion<f64> = &criteria::Covariance;
    let _: <lasso::Fista as coca_sparse::lasso::LassoSolver<f64>>::Workspace = Default::default();
    assert_eq!(coca_sparse::lasso::soft_threshold(3.0, <f64 as coca_traits::Scalar>::of(1.0)), 2.0);
    assert_eq!(coca_cv::metrics::auroc(&[0.0, 1.0], &[false, true]), Some(1.0));

    let model: coca_traits::Model<f64> = coca_traits::Estimator::fit(&Coca::new(), &mice())?;
    assert!(coca_dense::theorem_residuals(&model, &mice())?[0].largest() < 1e-9);
    Ok(())
}
