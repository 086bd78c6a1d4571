//! Errors and warnings, matched by their variants and fields. Their wording is free.

use std::ops::ControlFlow;

use coca::criteria::Classification;
use coca::{Coca, Error, Matrix, Model, Moments, Result, Sdp, Stop, Views, Warning};

use crate::data::{mice, new_mice, tables, text};
use crate::resampling::search;

macro_rules! assert_fails {
    ($result:expr, $($pattern:tt)+) => {
        let error = $result.err();
        assert!(matches!(&error, Some(error) if matches!(error, $($pattern)+)), "{error:?}");
    };
}

/// The mice, with the lipids' entries changed.
fn with_lipids(change: impl Fn(usize, usize, f64) -> f64) -> Views<'static, f64> {
    let [genes, lipids] = tables(".");
    Views::new([genes, Matrix::from_fn(32, 6, |i, j| change(i, j, lipids[(i, j)]))]).unwrap()
}

#[test]
fn bad_data() {
    let fit = |views: Result<Views<'_, f64>>| Coca::new().fit(&views?);
    let shaped = |shapes: &[(usize, usize)]| fit(Views::new(shapes.iter().map(|&(n, p)| Matrix::zeros(n, p))));
    assert_fails!(shaped(&[(5, 2)]), Error::TooFewViews { found: 1, .. });
    assert_fails!(shaped(&[(5, 2), (5, 0)]), Error::EmptyView { view: 1, .. });
    assert_fails!(shaped(&[(5, 2), (4, 2)]), Error::UnequalRows { view: 1, expected: 5, found: 4, .. });
    assert_fails!(fit(mice().select(&[0])), Error::TooFewSamples { needed: 2, found: 1, .. });
    assert_fails!(fit(Ok(with_lipids(|_, _, _| 1.0))), Error::ConstantView { view: 1, .. });
    assert_fails!(
        fit(Ok(with_lipids(|i, j, x| if (i, j) == (3, 2) { f64::NAN } else { x }))),
        Error::NonFinite { view: 1, row: 3, column: 2, value, .. } if value.is_nan()
    );
    assert_fails!(
        Coca::new().scale(false).fit(&with_lipids(|_, _, x| x * 1e200)),
        Error::OutOfRange { view: 1, scalar: "f64", .. }
    );
    let [genes, lipids] = tables::<f64>("new");
    assert_fails!(
        fit(Ok(mice())).unwrap().transform(&Views::new([lipids, genes]).unwrap()),
        Error::Mismatch { what, expected: 12, found: 6, .. } if !what.is_empty()
    );
}

#[test]
fn bad_parameters() {
    let views = mice::<f64>();
    assert_fails!(
        Coca::new().rho(-1.0).fit(&views),
        Error::InvalidParameter { name: "rho", requirement, value, .. } if !requirement.is_empty() && value == "-1"
    );
    for (coca, expected) in [
        (Coca::new().lambda(-1.0), "lambda"),
        (Coca::new().rho(f64::INFINITY).lambda(1.0), "rho"),
        (Coca::new().components(0), "the number of components"),
        (Coca::new().lambda(1.0).tolerance(2.0), "the tolerance"),
        (Coca::new().lambda(1.0).start([[0.0; 18]]), "a start"),
    ] {
        assert_fails!(coca.fit(&views), Error::InvalidParameter { name, .. } if *name == expected);
    }
    assert_fails!(search().folds(1).run(&views), Error::InvalidParameter { name: "the number of folds", .. });
    assert_fails!(Coca::new().components(19).fit(&views), Error::TooManyComponents { requested: 19, rank: 18, .. });
    assert_fails!(
        Coca::new().lambda(100.0).fit(&views),
        Error::NoFeatures { lambda_max, .. } if (lambda_max - 2.0 * 31f64.sqrt()).abs() < 1e-9
    );
    assert_fails!(Sdp::new().bound(1e-3).fit(&views), Error::Infeasible { least, .. } if *least > 1e-3);
    let wide = Matrix::from_fn(3, 50_000, |i, j| ((i + j) % 3) as f64);
    assert_fails!(
        Sdp::new().bound(1.0).fit(&Views::new([&wide, &wide]).unwrap()),
        Error::TooLarge { features: 100_000, limit: Sdp::<f64>::MAX_FEATURES, .. }
    );
    assert!(Moments::new(&[Moments::MAX_FEATURES, 1]).is_err());

    let rare: Vec<usize> = (0..32).map(|i| usize::from(i == 0)).collect();
    assert_fails!(
        search().criterion(Classification::new(rare)).run(&views),
        Error::ClassTooSmall { class: 1, needed: 3, found: 1, .. }
    );
    assert_eq!(search().progress(|_, _| ControlFlow::Break(())).run(&views).err(), Some(Error::Cancelled));
}

#[test]
fn bad_files() {
    let open = Model::<f64>::from_json;
    assert_fails!(open("{"), Error::DamagedModel { reason, .. } if !reason.is_empty());
    assert_fails!(
        open(r#"{"format": "coca-model", "version": 1000}"#),
        Error::NewerModel { version: 1000, supported: 1.., .. }
    );
    assert_fails!(open(&text("models/dense-f32.json")), Error::WrongPrecision { stored: "f32", .. });

    let boxed: Box<dyn std::error::Error + Send + Sync> = Error::NoBackend.into();
    assert!(!matches!(boxed.downcast_ref::<Error>().unwrap(), Error::Numerical { what: "", .. }));
}

#[track_caller]
fn assert_warns(model: &Model<f64>, warning: Warning) {
    assert!(model.warnings().contains(&warning) && !warning.to_string().is_empty(), "{:?}", model.warnings());
}

/// A caller can build each variant, so none may gain a field.
#[test]
fn warnings() -> Result<()> {
    let flat = with_lipids(|_, j, x| if j == 2 { 1.0 } else { x });
    assert_warns(&Coca::new().fit(&flat)?, Warning::ConstantColumns { view: 1, columns: vec![2] });

    let patchy = with_lipids(|i, j, x| if (j == 4 && i > 0) || (i, j) == (1, 1) { f64::NAN } else { x });
    let filled = Coca::new().allow_missing(true).fit(&patchy)?;
    assert_warns(&filled, Warning::MostlyMissing { view: 1, columns: vec![4] });
    assert_warns(&filled, Warning::Filled { count: 1 });

    let genes_only = Coca::new().lambda(3.0).view_weights([1.0, 100.0]).fit(&mice())?;
    assert_warns(&genes_only, Warning::EmptyView { component: 0, view: 1 });
    assert_warns(&Coca::new().rho(f64::INFINITY).fit(&new_mice())?, Warning::PerfectAgreement { component: 0 });

    let hurried = Coca::new().rho(0.05).lambda(3.0).max_iterations(1).fit(&mice())?;
    assert_warns(&hurried, Warning::NotConverged { component: 0 });
    assert!(!hurried.converged() && hurried.components()[0].status().stop == Stop::IterationLimit);

    let wave = |period: usize| Matrix::from_fn(4, 1, |i, _| if (i / period).is_multiple_of(2) { 1.0 } else { -1.0 });
    assert_warns(&Coca::new().fit(&Views::new([wave(1), wave(2)])?)?, Warning::NotUnique { component: 0 });

    let empty = &Coca::new().lambda_path(&mice::<f64>(), &[100.0])?[0];
    assert!(empty.warnings().iter().any(|w| matches!(w, Warning::EmptyComponent { component: 0, lambda_max: 0.0.. })));

    let rare = (Warning::FewerFeatures { component: 0, kept: 3 }, Warning::NotRankOne { share: 0.5 }, Stop::Stalled);
    let stored = r#"[{"fewer_features": {"component": 0, "kept": 3}}, {"not_rank_one": {"share": 0.5}}, "stalled"]"#;
    assert_eq!(serde_json::from_str::<(Warning, Warning, Stop)>(stored).unwrap(), rare);
    Ok(())
}
