//! Sparse views give what their dense copies give, on both routes.

use coca::{
    AgreementTest, Bootstrap, Coca, CountModel, Covariates, CrossValidation, Error, Matrix,
    Normalization, Outcome, Parameter, Pmd, Route, Scalar, SparseMatrix, SparseRef, Table, Views,
    Warning, criteria, theorem_residuals,
};
use proptest::prelude::*;

use crate::support::data::{gaussian, mostly_zero};
use crate::support::*;

const NORMALIZATIONS: [Normalization; 5] = [
    Normalization::None,
    Normalization::Log1p,
    Normalization::LogCpm,
    Normalization::LogCp10k,
    Normalization::Clr,
];

fn covariates(samples: usize) -> Covariates {
    let depth = gaussian(samples, 1, 77);
    Covariates::new()
        .categorical("batch", (0..samples).map(|row| row % 3))
        .numeric("depth", depth.as_slice())
}

fn matrix<T: Scalar>(x: &Matrix<T>) -> Vector {
    vector(x.data())
}

/// A way to prepare the data, and to store it.
#[derive(Clone, Copy, Debug)]
struct Case {
    how: Normalization,
    center: bool,
    scale: bool,
    adjusted: bool,
    by_rows: bool,
    resampled: bool,
}

fn any_case() -> impl Strategy<Value = Case> {
    (prop::sample::select(&NORMALIZATIONS), any::<[bool; 5]>()).prop_map(|(how, flags)| {
        let [center, scale, adjusted, by_rows, resampled] = flags;
        Case {
            how,
            center,
            scale,
            adjusted,
            by_rows,
            resampled,
        }
    })
}

fn matches_its_dense_copy<T: Scalar>(coca: Coca<T>, tables: &[Mat], case: Case) {
    let samples = tables[0].nrows();
    let prepare = |mut views: Views<'static, T>| {
        if case.adjusted {
            views = views.adjusted_for(covariates(samples)).unwrap();
        }
        let rows: Vec<usize> = (0..samples)
            .map(|k| {
                if case.resampled {
                    (samples - k) * 7 / 8
                } else {
                    k
                }
            })
            .collect();
        if case.resampled {
            views.select(&rows).unwrap()
        } else {
            views
        }
    };
    let dense = prepare(views(tables));
    let sparse = prepare(sparse_views(tables, case.by_rows));
    let coca = coca
        .normalize([case.how])
        .center(case.center)
        .scale(case.scale);
    let top_two = coca.clone().components(2).fit(&dense).unwrap();
    let coca = coca.rho(3.0 / top_two.components()[0].eigenvalue().as_f64());
    let [first, second] = [0, 1]
        .map(|k| coca.clone().components(2).fit(&dense).unwrap().components()[k].eigenvalue());
    let gap = (T::one() - second / first).as_f64();

    let expected = coca.fit(&dense).unwrap();
    for (route, bound) in [
        (Route::Exact, tolerance::<T>(1e-10, 1e-4)),
        (Route::Iterative, tolerance::<T>(1e-5, 3e-3)),
    ] {
        let model = coca.clone().route(route).fit(&sparse).unwrap();
        assert_same_fit(&model, &expected, bound / gap);
        assert_eq!(model.warnings(), expected.warnings());
        let scores = model.transform(&sparse).unwrap();
        let of_dense = model.transform(&dense).unwrap();
        for view in 0..tables.len() {
            assert_eq!(
                scores.view(view).column(0),
                model.components()[0].scores(view)
            );
            assert_small!(
                error(&matrix(scores.view(view)), &matrix(of_dense.view(view))),
                tolerance::<T>(1e-11, 1e-4)
            );
        }
    }
}

proptest! {
    #![proptest_config(cases(48))]

    #[test]
    fn every_preparation_matches_the_dense_one(
        samples in 20..90usize,
        features in prop::collection::vec(6..70usize, 2..4),
        seed in 0..1000u64,
        case in any_case(),
    ) {
        everywhere!(matches_its_dense_copy(&mostly_zero(samples, &features, seed), case));
    }
}

/// Large enough for several bands, groups and shares, and with more components than one panel has.
#[test]
fn products_hold_across_tiles_and_threads() {
    let tables = CountModel::new(&[6000, 150])
        .unwrap()
        .log1p(true)
        .sample::<f64>(12_000, 1)
        .unwrap();
    let by_columns: Vec<_> = (tables.iter().map(SparseMatrix::view))
        .map(|x| {
            SparseMatrix::from_entries(x.columns(), x.rows(), x.t().entries())
                .unwrap()
                .transposed()
        })
        .collect();
    let coca = Coca::new()
        .components(26)
        .rho(1e-6)
        .route(Route::Iterative)
        .max_iterations(2);
    let fit = |tables: &[SparseMatrix<f64>]| coca.fit(&Views::new(tables).unwrap()).unwrap();
    let model = on_threads(1, || fit(&tables));
    assert_eq!(model, on_threads(3, || fit(&tables)));

    let last = &model.components()[25];
    let mut expected = Vector::zeros(12_000);
    let weight = |j: usize| model.preprocessing(0).factor()[j] * last.loadings(0)[j];
    tables[0]
        .view()
        .entries()
        .for_each(|(i, j, value)| expected[i] += value * weight(j));
    expected.add_scalar_mut(-expected.mean());
    assert_small!(error(&vector(last.scores(0)), &expected), 1e-12);
    assert_small!(
        error(
            &vector(fit(&by_columns).components()[25].scores(0)),
            &expected
        ),
        1e-8
    );
}

#[test]
fn a_sample_s_scores_do_not_depend_on_the_others() {
    let tables = mostly_zero(60, &[40, 9], 2);
    let all = sparse_views::<f32>(&tables, true)
        .adjusted_for(covariates(60))
        .unwrap();
    let model = Coca::new()
        .normalize([Normalization::Clr])
        .components(3)
        .fit(&all)
        .unwrap();
    let alone = model.transform(&all.select(&[17]).unwrap()).unwrap();
    assert_eq!(alone.view(0)[(0, 2)], model.components()[2].scores(0)[17]);
}

#[test]
fn every_index_type_is_borrowed_and_mixes_with_dense_views() {
    let tables = mostly_zero(30, &[12, 5], 3);
    let expected = Coca::new().rho(0.1).fit(&views::<f64>(&tables)).unwrap();
    let owned = compressed::<f64>(&tables[0], true);
    let entries: Vec<_> = owned.view().entries().collect();
    let values: Vec<f64> = entries.iter().map(|entry| entry.2).collect();
    macro_rules! check {
        ($($offset:ty, $index:ty);*) => {$(
            let offsets: Vec<_> = (0..=30).map(|row| entries.partition_point(|entry| entry.0 < row) as $offset).collect();
            let indices: Vec<_> = entries.iter().map(|entry| entry.1 as $index).collect();
            let sparse = SparseRef::by_rows(30, 12, &offsets, &indices, &values).unwrap();
            let mixed = Views::new([&sparse as &dyn Table<f64>, &tables[1]]).unwrap();
            assert_same_fit(&Coca::new().rho(0.1).route(Route::Iterative).fit(&mixed).unwrap(), &expected, 1e-5);
        )*};
    }
    check!(i32, i32; i64, i32; u64, i64; usize, usize; u32, u64);
}

#[test]
fn malformed_arrays_are_refused() {
    let borrow = |offsets: &[i32], indices: &[i32]| {
        SparseRef::by_rows(2, 3, offsets, indices, &[1.0; 3]).map(drop)
    };
    refused!(
        borrow(&[0, 3], &[0, 1, 2]),
        Error::Mismatch { .. },
        "offsets"
    );
    refused!(
        borrow(&[0, 2, 3], &[0, 1]),
        Error::Mismatch { .. },
        "indices"
    );
    refused!(
        borrow(&[1, 2, 3], &[0, 1, 2]),
        Error::InvalidParameter { .. },
        "at the start"
    );
    refused!(
        borrow(&[0, -1, 3], &[0, 1, 2]),
        Error::InvalidParameter { .. },
        "out of order"
    );
    refused!(
        borrow(&[0, 2, 4], &[0, 1, 2]),
        Error::InvalidParameter { .. },
        "at the end"
    );
    refused!(
        borrow(&[0, 2, 3], &[0, 3, 2]),
        Error::InvalidParameter { .. },
        "below 3"
    );
    refused!(
        borrow(&[0, 2, 3], &[-1, 1, 2]),
        Error::InvalidParameter { .. },
        "negative"
    );
    refused!(
        borrow(&[0, 2, 3], &[1, 1, 2]),
        Error::InvalidParameter {
            parameter: Parameter::Sparse,
            ..
        },
        "repeated"
    );
    let vast = SparseRef::<f64>::by_rows(2, 1 << 50, &[0, 0, 0], &[0; 0], &[]).unwrap();
    refused!(
        Views::new([vast, vast]),
        Error::OutOfMemory { .. },
        "of this shape"
    );
    refused!(
        SparseMatrix::from_entries(2, 3, [(2, 0, 1.0)]),
        Error::InvalidParameter { .. },
        "(2, 0)"
    );
    refused!(
        SparseMatrix::<f64>::from_entries(usize::MAX, 3, []),
        Error::OutOfMemory { .. },
        "sparse"
    );
}

#[test]
fn bad_entries_get_the_errors_of_dense_ones() {
    for (value, how) in [
        (f64::NAN, Normalization::None),
        (f64::INFINITY, Normalization::Clr),
        (-2.0, Normalization::Log1p),
    ] {
        let mut tables = mostly_zero(20, &[8, 6], 4);
        tables[1][(7, 3)] = value;
        let message = |views: Views<'_, f64>| {
            Coca::new()
                .normalize([how])
                .fit(&views)
                .unwrap_err()
                .to_string()
        };
        assert_eq!(
            message(sparse_views(&tables, true)),
            message(views(&tables))
        );
        assert_eq!(
            message(sparse_views(&tables, false)),
            message(views(&tables))
        );
    }
    let mut tables = mostly_zero(20, &[8, 6], 4);
    tables[0].row_mut(5).fill(0.0);
    let coca = Coca::<f64>::new().normalize([Normalization::LogCp10k]);
    refused!(
        coca.fit(&sparse_views(&tables, true)),
        Error::ZeroSum {
            view: 0,
            row: 5,
            ..
        },
        ""
    );
    tables[0].fill(0.0);
    refused!(
        Coca::<f64>::new().fit(&sparse_views(&tables, false)),
        Error::ConstantView { view: 0, .. },
        ""
    );
}

#[test]
fn gaps_are_filled_as_in_dense_views() {
    let mut tables = mostly_zero(40, &[12, 9], 5);
    tables[0][(3, 2)] = f64::NAN;
    let coca = Coca::<f64>::new()
        .rho(0.01)
        .allow_missing(true)
        .normalize([Normalization::Log1p]);
    let expected = coca.fit(&views(&tables)).unwrap();
    assert_same_fit(
        &coca.fit(&sparse_views(&tables, true)).unwrap(),
        &expected,
        1e-9,
    );
    assert_same_fit(
        &coca
            .route(Route::Iterative)
            .fit(&sparse_views(&tables, true))
            .unwrap(),
        &expected,
        1e-4,
    );
}

#[test]
fn a_feature_that_the_covariates_explain_is_left_out() {
    let mut tables = mostly_zero(45, &[8, 6], 6);
    tables[0].set_column(
        2,
        &Vector::from_fn(45, |row, _| if row % 3 == 1 { 4.0 } else { 0.0 }),
    );
    fn check<T: Scalar>(coca: Coca<T>, tables: &[Mat]) {
        let model = coca
            .fit(
                &sparse_views(tables, true)
                    .adjusted_for(covariates(45))
                    .unwrap(),
            )
            .unwrap();
        assert!(
            matches!(&model.warnings()[0], Warning::ConstantColumns { view: 0, columns } if columns == &[2, 7])
        );
    }
    everywhere!(check(&tables));
}

#[test]
fn large_counts_are_tuned_tested_and_supervised_without_a_dense_copy() {
    let truth = CountModel::new(&[1500, 700]).unwrap();
    let tables = truth.sample::<f64>(1500, 1).unwrap();
    let views = Views::new(&tables).unwrap();
    let coca = Coca::new().normalize([Normalization::LogCp10k]);

    let tuning = CrossValidation::new(coca.clone())
        .splits(coca::Splits::k_fold(2))
        .run(&views)
        .unwrap();
    assert!(tuning.model().components()[0].status().iterations > 0);
    assert!(
        tuning
            .candidates()
            .iter()
            .all(|candidate| candidate.unconverged == 0)
    );
    assert!(
        tuning
            .candidates()
            .iter()
            .any(|candidate| candidate.features == 100.0)
    );

    let model = coca.clone().rho(1e-4).components(2).fit(&views).unwrap();
    assert!(
        theorem_residuals(&model, &views)
            .unwrap()
            .iter()
            .all(|own| own.v_equation <= 1e-6)
    );
    let stability = Bootstrap::new(coca.clone().keep(50))
        .resamples(4)
        .run(&views)
        .unwrap();
    assert!(
        stability
            .warnings()
            .iter()
            .all(|warning| matches!(warning, Warning::Unstable { .. }))
    );

    let test = AgreementTest::new(coca.clone()).permutations(39);
    assert_eq!(test.run(&views).unwrap().p_value(), 0.025);
    let unrelated = truth.sample::<f64>(1500, 2).unwrap();
    assert!(
        test.run(&Views::new([&tables[0], &unrelated[1]]).unwrap())
            .unwrap()
            .p_value()
            > 0.05
    );

    let factor = |cells: usize, seed: u64| truth.latent(cells, seed).unwrap().column(0).to_vec();
    let supervised = coca.supervise(true).rho(1e-4).fit(
        &views
            .with_outcome(Outcome::numbers(factor(1500, 1)))
            .unwrap(),
    );
    let scores = supervised
        .unwrap()
        .transform(&Views::new(&unrelated).unwrap())
        .unwrap();
    let cosine =
        1.0 - direction_error(&matrix(scores.view(0)), &vector(&factor(1500, 2))).powi(2) / 2.0;
    assert!(cosine > 0.7, "{cosine}");
}

#[test]
fn what_would_need_a_dense_copy_of_large_data_is_refused() {
    let diagonal = |value: f64| {
        let entries = (0..60_000).map(move |i| {
            (
                i,
                i % 30_000,
                if i == 0 { value } else { 1.0 + (i % 7) as f64 },
            )
        });
        SparseMatrix::from_entries(60_000, 30_000, entries).unwrap()
    };
    let views = Views::new([diagonal(1.0), diagonal(2.0)]).unwrap();
    let coca = Coca::new();
    refused!(
        coca.clone().route(Route::Exact).fit(&views),
        Error::InvalidParameter { .. },
        "iterative for sparse data"
    );
    refused!(
        Pmd::cca().fit(&views),
        Error::InvalidParameter {
            parameter: Parameter::Route,
            ..
        },
        "60000 samples"
    );
    refused!(
        coca.clone().rho(f64::INFINITY).fit(&views),
        Error::InvalidParameter { .. },
        "finite on the iterative"
    );
    refused!(
        coca.clone().keep(10_000).fit(&views),
        Error::InvalidParameter { .. },
        "at most 4000 features"
    );
    let speckled = CrossValidation::new(coca.clone())
        .rhos([0.0])
        .lambdas([0.0])
        .criterion(criteria::Speckled::new());
    refused!(
        speckled.run(&views),
        Error::InvalidParameter { .. },
        "to mask entries"
    );
    let with_gap = Views::new([diagonal(1.0), diagonal(f64::NAN)]).unwrap();
    let filling = coca.allow_missing(true);
    refused!(
        filling.fit(&with_gap),
        Error::InvalidParameter { .. },
        "to fill gaps"
    );
    refused!(
        filling
            .normalize([coca::Normalization::Log1p])
            .fit(&with_gap),
        Error::InvalidParameter { .. },
        "to fill gaps"
    );
}
