//! Bad input gets a typed error that names the cause.

use coca::{Coca, Error, MatRef, Views};

use crate::support::data::planted;
use crate::support::*;

fn fit(tables: &[Mat]) -> coca::Result<coca::Model<f64>> {
    Coca::new().fit(&Views::new(tables)?)
}

#[test]
fn shapes() {
    let x = Mat::identity(4, 3);
    refused!(
        Views::new([&x]),
        Error::TooFewViews { found: 1, .. },
        "at least 2 views"
    );
    refused!(
        Views::new([&x, &Mat::zeros(4, 0)]),
        Error::EmptyView { view: 1, .. },
        "view 1 is empty"
    );
    refused!(
        Views::new([&Mat::zeros(0, 2), &x]),
        Error::EmptyView { view: 0, .. },
        "view 0 is empty"
    );
    refused!(
        Views::new([&x, &Mat::zeros(5, 2)]),
        Error::UnequalRows {
            view: 1,
            expected: 4,
            found: 5,
            ..
        },
        "5 rows"
    );
    refused!(
        fit(&planted(1, &[2, 2], 0)),
        Error::TooFewSamples { found: 1, .. },
        "at least 2 samples"
    );
    refused!(
        MatRef::row_major(&[0.0; 5], 2, 3),
        Error::Mismatch {
            expected: 6,
            found: 5,
            ..
        },
        "entries"
    );
    refused!(
        Views::new([&x, &x]).unwrap().select(&[4]),
        Error::InvalidParameter { .. },
        "below 4"
    );
}

#[test]
fn values() {
    let clean = planted(9, &[3, 20], 0);
    let model = fit(&clean).unwrap();
    for value in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
        let mut tables = clean.clone();
        tables[1][(7, 13)] = value;
        refused!(
            fit(&tables),
            Error::NonFinite {
                view: 1,
                row: 7,
                column: 13,
                ..
            },
            "row 7, column 13"
        );
        refused!(
            model.transform(&views(&tables)),
            Error::NonFinite {
                view: 1,
                row: 7,
                column: 13,
                ..
            },
            "view 1"
        );
    }
    refused!(
        fit(&[Mat::repeat(9, 2, 0.1), Mat::zeros(9, 3)]),
        Error::ConstantView { view: 0, .. },
        "varies"
    );
    for unit in [1e-100, 1e100, 1e300] {
        let tables = [clean[0].clone(), &clean[1] * unit];
        refused!(
            Coca::<f64>::new().scale(false).fit(&views(&tables)),
            Error::OutOfRange { view: 1, .. },
            "rescale"
        );
    }
}

#[test]
fn parameters() {
    let data = views::<f64>(&planted(9, &[3, 20], 0));
    for rho in [-1.0, f64::NAN, f64::NEG_INFINITY, 1e300] {
        refused!(
            Coca::new().rho(rho).fit(&data),
            Error::InvalidParameter { name: "rho", .. },
            "rho must be"
        );
    }
    refused!(
        Coca::new().components(0).fit(&data),
        Error::InvalidParameter { .. },
        "components"
    );
}

#[test]
fn more_components_than_the_rank() {
    let narrow = planted(30, &[2, 3], 0);
    let shared = [narrow[0].clone(), textbook::joined(&narrow)];
    for (tables, rank) in [
        (&planted(9, &[3, 20], 0)[..], 8),
        (&planted(9, &[5, 5], 0), 8),
        (&narrow, 5),
        (&shared, 5),
    ] {
        let coca = Coca::<f64>::new().rho(0.3);
        assert_eq!(
            coca.clone()
                .components(rank)
                .fit(&views(tables))
                .unwrap()
                .components()
                .len(),
            rank
        );
        refused!(
            coca.components(rank + 1).fit(&views(tables)),
            Error::TooManyComponents { .. },
            &format!("rank {rank}")
        );
    }
}

#[test]
fn transforming_other_shapes() {
    let model = fit(&planted(9, &[3, 20], 0)).unwrap();
    refused!(
        model.transform(&views(&planted(2, &[3, 19], 0))),
        Error::Mismatch {
            expected: 20,
            found: 19,
            ..
        },
        "view 1"
    );
    refused!(
        model.transform(&views(&planted(2, &[3, 20, 1], 0))),
        Error::Mismatch { expected: 2, .. },
        "views"
    );
    refused!(
        model.transform_view(2, Mat::zeros(1, 3)),
        Error::InvalidParameter { .. },
        "below 2"
    );
}
