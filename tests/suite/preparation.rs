//! Normalising and adjusting for covariates.

use coca::{
    AgreementTest, Bootstrap, Coca, Covariates, CrossValidation, Error, Estimator, Model, Moments,
    Normalization, Outcome, Parameter, Scalar, Views, Warning,
};
use rayon::prelude::*;

use crate::support::data::{counts, gaussian, planted, punctured};
use crate::support::*;

/// The formulas of the manual, with gaps left out of a sample's sum and mean.
fn normalized(x: &Mat, how: Normalization, training: &Mat) -> Mat {
    let c = training
        .iter()
        .copied()
        .filter(|&x| x > 0.0)
        .fold(f64::MAX, f64::min)
        / 2.0;
    Mat::from_fn(x.nrows(), x.ncols(), |i, j| {
        let row: Vec<f64> = x.row(i).iter().copied().filter(|x| !x.is_nan()).collect();
        let share = x[(i, j)] / row.iter().sum::<f64>();
        match how {
            Normalization::Log1p => (1.0 + x[(i, j)]).ln(),
            Normalization::LogCpm => (1.0 + 1e6 * share).log2(),
            Normalization::LogCp10k => (1.0 + 1e4 * share).ln(),
            Normalization::Clr => {
                (x[(i, j)] + c).ln()
                    - row.iter().map(|x| (x + c).ln()).sum::<f64>() / row.len() as f64
            }
            _ => x[(i, j)],
        }
    })
}

#[track_caller]
fn assert_same<T: Scalar>(found: &[T], expected: &[T]) {
    assert_small!(
        error(&vector(found), &vector(expected)),
        tolerance::<T>(1e-7, 5e-3)
    );
}

#[test]
fn a_normalised_fit_is_the_fit_of_the_normalised_tables() {
    use Normalization::*;
    fn check<T: Scalar>(coca: Coca<T>, hows: [Normalization; 2]) {
        let coca = coca.rho(0.1).scale(false).allow_missing(true);
        let train = counts(30, &[12, 9], 1);
        // Its least value is below the training samples'.
        let new = punctured(
            &counts(5, &[12, 9], 2)
                .iter()
                .map(|x| x / 7.0)
                .collect::<Vec<_>>(),
            1,
        );
        let by_hand = |tables: &[Mat]| {
            views::<T>(&[0, 1].map(|view| normalized(&tables[view], hows[view], &train[view])))
        };
        let expected = coca.fit(&by_hand(&train)).unwrap();
        let model =
            Model::<T>::from_json(&coca.normalize(hows).fit(&views(&train)).unwrap().to_json())
                .unwrap();
        assert_same(model.components()[0].v(), expected.components()[0].v());
        assert_same(
            model.transform(&views(&new)).unwrap().view(1).data(),
            expected.transform(&by_hand(&new)).unwrap().view(1).data(),
        );
        assert_eq!(
            model.transform(&views(&train)).unwrap().view(0).data(),
            model.components()[0].scores(0)
        );
    }
    for hows in [[Log1p, Clr], [LogCpm, LogCp10k], [None, LogCpm]] {
        everywhere!(check(hows));
    }
}

#[test]
fn what_cannot_be_normalised_is_named() {
    let fit = |how, tables: &[Mat]| {
        Coca::<f64>::new()
            .normalize([how])
            .fit(&views(tables).select(&[9, 8, 7, 6, 5]).unwrap())
    };
    let mut tables = counts(10, &[6, 6], 1);
    tables[1][(7, 2)] = -1.0;
    for how in [
        Normalization::Log1p,
        Normalization::LogCpm,
        Normalization::Clr,
    ] {
        refused!(
            fit(how, &tables),
            Error::OutOfDomain {
                view: 1,
                row: 7,
                column: 2,
                ..
            },
            &how.to_string()
        );
    }
    tables[1].row_mut(7).fill(0.0);
    refused!(
        fit(Normalization::LogCp10k, &tables),
        Error::ZeroSum {
            view: 1,
            row: 7,
            ..
        },
        "only zeros"
    );
    let three = Coca::<f64>::new().normalize([Normalization::Clr; 3]);
    refused!(
        three.fit(&views(&tables)),
        Error::Mismatch { .. },
        "normalisations"
    );

    let mut moments = Moments::new(&[6, 6]).unwrap();
    moments.add(&views::<f64>(&tables)).unwrap();
    let logged = Coca::<f64>::new().normalize([Normalization::Log1p]);
    refused!(
        logged.fit_moments(&moments),
        Error::InvalidParameter {
            parameter: Parameter::Normalize,
            ..
        },
        "moments"
    );
}

/// Age and three batches, and the same as a regression's columns, with the intercept.
fn covariates(samples: usize, seed: u64) -> (Covariates, Mat) {
    let ages = gaussian(samples, 1, seed).map(|z| 50.0 + 10.0 * z);
    let z = Mat::from_fn(samples, 4, |i, j| {
        if j == 3 {
            ages[i]
        } else {
            f64::from(i % 3 == j)
        }
    });
    (
        Covariates::new()
            .numeric("age", ages.as_slice())
            .categorical("batch", (0..samples).map(|i| i % 3)),
        z,
    )
}

/// Tables with a strong effect of `z`.
fn confounded(tables: Vec<Mat>, z: &Mat) -> Vec<Mat> {
    tables
        .into_iter()
        .zip(50..)
        .map(|(x, seed)| &x + z * gaussian(4, x.ncols(), seed))
        .collect()
}

/// Each column's least-squares coefficients on `z`, over the rows that it has.
fn coefficients(x: &Mat, z: &Mat) -> Mat {
    let of_column = |j: usize| {
        let rows: Vec<usize> = (0..x.nrows()).filter(|&i| !x[(i, j)].is_nan()).collect();
        let z = z.select_rows(&rows);
        (z.transpose() * &z)
            .lu()
            .solve(&(z.transpose() * x.column(j).select_rows(&rows)))
            .unwrap()
    };
    Mat::from_columns(&(0..x.ncols()).map(of_column).collect::<Vec<_>>())
}

#[test]
fn an_adjusted_fit_is_the_fit_of_the_residuals() {
    fn check<T: Scalar>(coca: Coca<T>, features: &[usize], with_gaps: bool) {
        let coca = coca.rho(1.0).allow_missing(true);
        let ((known, z), (new_known, new_z)) = (covariates(30, 1), covariates(6, 2));
        let mut train = confounded(planted(30, features, 3), &z);
        if with_gaps {
            train = punctured(&train, 1);
        }
        let new = confounded(planted(6, features, 4), &new_z);
        let residuals = |tables: &[Mat], own: &Mat| {
            views::<T>(&[0, 1].map(|view| &tables[view] - own * coefficients(&train[view], &z)))
        };
        let expected = coca.fit(&residuals(&train, &z)).unwrap();
        let data = views::<T>(&train).adjusted_for(known).unwrap();
        let model = Model::<T>::from_json(&coca.fit(&data).unwrap().to_json()).unwrap();
        assert!(
            model.converged() && expected.converged(),
            "{model}\n{expected}"
        );
        assert_same(model.components()[0].v(), expected.components()[0].v());
        assert_eq!(
            model.transform(&data).unwrap().view(0).data(),
            model.components()[0].scores(0)
        );
        let scores = model
            .transform(&views(&new).adjusted_for(new_known).unwrap())
            .unwrap();
        assert_same(
            scores.view(1).data(),
            expected
                .transform(&residuals(&new, &new_z))
                .unwrap()
                .view(1)
                .data(),
        );
    }
    everywhere!(check(&[6, 8], false));
    everywhere!(check(&[40, 50], false));
    everywhere!(check(&[6, 8], true));
}

#[test]
fn covariates_that_mislead_are_named() {
    let (known, z) = covariates(30, 1);
    let mut tables = planted(30, &[4, 4], 1);
    tables[0].set_column(2, &(z.column(3) * 3.0 + z.column(0)));
    let outcome = Outcome::classes((0..30).map(|i| i % 3 == 0 && i > 0));
    let data = views::<f64>(&tables)
        .adjusted_for(known)
        .unwrap()
        .with_outcome(outcome)
        .unwrap();
    let model = Coca::new().fit(&data).unwrap();
    assert!(
        matches!(model.warnings(), [Warning::ConstantColumns { view: 0, columns }, Warning::Confounded { covariate, .. }]
            if *columns == [2] && covariate == "batch"),
        "{:?}",
        model.warnings()
    );
    assert_eq!(
        (
            model.covariates(),
            model.levels("age"),
            model.levels("batch").unwrap().len()
        ),
        (vec!["age", "batch"], None, 3)
    );

    // A new level is adjusted as the average of the three, which are equally common.
    let one = views::<f64>(&tables).select(&[0; 4]).unwrap();
    let levels = Covariates::new()
        .categorical("batch", ["0", "1", "2", "new"])
        .numeric("age", [40.0; 4]);
    let scores = model
        .transform(&one.clone().adjusted_for(levels).unwrap())
        .unwrap();
    assert_eq!(
        scores.warnings(),
        [Warning::UnseenLevel {
            covariate: "batch".into(),
            level: "new".into()
        }]
    );
    assert_small!(
        relative(
            scores.view(1)[(3, 0)],
            scores.view(1).data()[..3].iter().sum::<f64>() / 3.0
        ),
        1e-10
    );
    refused!(
        model.transform(&one),
        Error::InvalidParameter {
            parameter: Parameter::Covariates,
            ..
        },
        "covariate age"
    );

    let lonely =
        Covariates::new().categorical("site", (0..30).map(|i| if i == 7 { "far" } else { "near" }));
    let tuning = CrossValidation::new(Coca::new())
        .lambdas([0.0])
        .run(&data.clone().adjusted_for(lonely).unwrap())
        .unwrap();
    assert_eq!(
        tuning.warnings(),
        [Warning::UnseenLevel {
            covariate: "site".into(),
            level: "far".into()
        }]
    );
    let ids = data
        .clone()
        .adjusted_for(Covariates::new().categorical("id", 0..30))
        .unwrap();
    refused!(
        Coca::new().fit(&ids),
        Error::InvalidParameter { .. },
        "29 of them for id"
    );
    refused!(
        data.adjusted_for(Covariates::new().numeric("age", [f64::NAN; 30])),
        Error::InvalidParameter { .. },
        "age at row 0"
    );
}

#[test]
fn a_shared_batch_is_no_agreement_once_it_is_named() {
    let rejections = |runs: u64, adjust: bool| {
        let p_value = |run: u64| {
            let (known, z) = covariates(24, run);
            let data: Views<f64> = views(&confounded(
                vec![gaussian(24, 30, !run), gaussian(24, 30, run + 1000)],
                &z,
            ));
            let data = if adjust {
                data.adjusted_for(known).unwrap()
            } else {
                data
            };
            AgreementTest::new(Coca::new())
                .permutations(19)
                .seed(run)
                .run(&data)
                .unwrap()
                .p_value()
        };
        (0..runs)
            .into_par_iter()
            .filter(|&run| p_value(run) <= 0.05)
            .count() as f64
            / runs as f64
    };
    // Three standard errors.
    assert_small!((rejections(400, true) - 0.05).abs(), 0.033);
    assert_eq!(rejections(10, false), 1.0);
}

#[test]
fn each_resample_is_adjusted_anew() {
    // Least squares removes any effect of the covariates exactly, whichever the rows.
    let (known, z) = covariates(30, 1);
    let tables = planted(30, &[4, 4], 1);
    let cosines = |tables: &[Mat]| {
        let data = views::<f64>(tables).adjusted_for(known.clone()).unwrap();
        Bootstrap::new(Coca::new().rho(0.1))
            .resamples(20)
            .run(&data)
            .unwrap()
            .cosines(0)
            .to_vec()
    };
    assert_same(&cosines(&confounded(tables.clone(), &z)), &cosines(&tables));
}
