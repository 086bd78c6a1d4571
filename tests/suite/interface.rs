//! The library as another crate meets it: its tables, its results, and parts chosen at run time.

use std::sync::Arc;

use coca::backend::{Backend, Faer, Nalgebra};
use coca::criteria::{Classification, Correlation, Criterion, Speckled};
use coca::{
    Coca, CrossValidation, Error, Matrix, Model, Moments, Rule, Setting, Sparsity, Table, Tuning,
    ViewNames, Views,
};
use nalgebra::DMatrix;
use ndarray::{Array2, Axis, ShapeBuilder, Slice};

use crate::support::data::planted;
use crate::support::*;

fn tables() -> Vec<Mat> {
    planted(30, &[5, 5], 1)
}

fn fit<'a>(tables: impl IntoIterator<Item = impl Table<f64> + 'a>) -> Model<f64> {
    Coca::new()
        .rho(0.1)
        .keep(6)
        .components(2)
        .fit(&Views::new(tables).unwrap())
        .unwrap()
}

/// Each row twice, so that every second row is the table.
fn doubled(x: &Mat) -> Mat {
    Mat::from_fn(2 * x.nrows(), x.ncols(), |i, j| {
        if i % 2 == 0 { x[(i / 2, j)] } else { f64::NAN }
    })
}

#[test]
fn arrays_of_any_order_and_stride_give_the_same_fit() {
    let tables = tables();
    let expected = fit(&tables);
    for column_major in [false, true] {
        let array = |x: &Mat| Array2::from_shape_fn(x.shape().set_f(column_major), |at| x[at]);
        let [a, b] = [array(&tables[0]), array(&tables[1])];
        assert_eq!(fit([a.view(), b.view()]), expected);
        assert_eq!(fit([&*a, &*b]), expected);
        assert_eq!(
            Table::column_slice(&a, 0).is_some(),
            column_major,
            "contiguous entries are not read one by one"
        );
        assert_eq!(Table::row_slice(&a, 0).is_some(), !column_major);
        let tall: Vec<_> = tables.iter().map(|x| array(&doubled(x))).collect();
        assert_eq!(
            fit(tall
                .iter()
                .map(|x| x.slice_axis(Axis(0), Slice::new(0, None, 2)))),
            expected
        );
        assert_eq!(fit([a, b]), expected);
    }
}

#[test]
fn mutable_and_strided_views_are_tables() {
    let tables = tables();
    let expected = fit(&tables);
    let mut owned: Vec<_> = tables
        .iter()
        .map(|x| faer::Mat::from_fn(30, 5, |i, j| x[(i, j)]))
        .collect();
    assert_eq!(fit(owned.iter_mut().map(|x| x.as_mut())), expected);
    let tall: Vec<Mat> = tables.iter().map(doubled).collect();
    assert_eq!(
        fit(tall.iter().map(|x| x.rows_with_step(0, 30, 1))),
        expected
    );
    assert_eq!(
        tables[0].column_slice(1),
        Some(&tables[0].as_slice()[30..60])
    );
    assert_eq!(
        tables[0].rows(2, 3).column_slice(1),
        Some(&tables[0].as_slice()[32..35])
    );
}

#[test]
fn results_convert_entry_for_entry() {
    let matrix = Matrix::from_fn(2, 3, |i, j| (10 * i + j) as f64);
    assert_eq!(
        Array2::from(&matrix),
        ndarray::array![[0.0, 1.0, 2.0], [10.0, 11.0, 12.0]]
    );
    assert_eq!(
        DMatrix::from(&matrix),
        DMatrix::from_row_slice(2, 3, &[0.0, 1.0, 2.0, 10.0, 11.0, 12.0])
    );
    assert_eq!(
        faer::Mat::from(matrix.clone()),
        faer::mat![[0.0, 1.0, 2.0], [10.0, 11.0, 12.0]]
    );
    assert_eq!(Vec::from(matrix), [0.0, 10.0, 1.0, 11.0, 2.0, 12.0]);
    assert_eq!(Array2::from(Matrix::<f32>::zeros(4, 0)).dim(), (4, 0));
}

#[test]
fn boxed_and_shared_parts_act_as_the_parts_do() {
    let tables = tables();
    let boxed = tables.iter().map(|x| Box::new(x) as Box<dyn Table<f64>>);
    let shared = tables.iter().map(|x| Arc::new(x) as Arc<dyn Table<f64>>);
    assert_eq!([fit(boxed), fit(shared)], [fit(&tables), fit(&tables)]);

    let data = views::<f64>(&tables);
    let coca = || Coca::new().rho(0.1);
    let boxed: Box<dyn Backend<f64>> = Box::new(Nalgebra);
    let shared: Arc<dyn Backend<f64>> = Arc::new(Faer);
    assert_eq!(
        coca().backend(boxed).fit(&data),
        coca().backend(Nalgebra).fit(&data)
    );
    assert_eq!(
        coca().backend(shared).fit(&data),
        coca().backend(Faer).fit(&data)
    );

    // These three rely on the trait's optional methods.
    let search = || CrossValidation::new(Coca::new()).rhos([0.1]).lambdas([0.0]);
    let classes = Classification::new((0..30).map(|i| i / 20).collect::<Vec<_>>());
    let boxed: Box<dyn Criterion<f64>> = Box::new(classes.clone());
    assert_eq!(
        search().criterion(boxed).run(&data).unwrap(),
        search().criterion(classes).run(&data).unwrap()
    );
    let shared: Arc<dyn Criterion<f64>> = Arc::new(Speckled::new());
    assert_eq!(
        search().criterion(shared).run(&data).unwrap(),
        search().criterion(Speckled::new()).run(&data).unwrap()
    );
    let mut fold = Moments::new(&[5, 5]).unwrap();
    fold.add(&data).unwrap();
    assert!(
        search()
            .criterion(Box::new(Correlation))
            .run_on_moments(&[fold.clone(), fold])
            .is_ok()
    );
}

#[test]
fn named_views_are_matched_by_name() {
    let tables = planted(30, &[5, 5, 5], 1);
    let named = |order: [(&str, usize); 3]| {
        Views::named(order.map(|(name, view)| (name, &tables[view]))).unwrap()
    };
    let train = named([("a", 0), ("b", 1), ("c", 2)]);
    let model = Coca::new()
        .rho(0.1)
        .fit(&train.select(&(0..30).collect::<Vec<_>>()).unwrap())
        .unwrap();
    let model = Model::<f64>::from_json(&model.to_json()).unwrap();
    assert_eq!(
        (model.view_names(), model.names()),
        (Some(vec!["a", "b", "c"]), None)
    );
    let expected = model.transform(&Views::new(&tables).unwrap()).unwrap();
    assert_eq!(
        model
            .transform(&named([("b", 1), ("c", 2), ("a", 0)]))
            .unwrap(),
        expected
    );
    refused!(
        model.transform(&named([("b", 1), ("x", 2), ("a", 0)])),
        Error::WrongName { .. },
        "view 1 is called x"
    );
    refused!(
        Views::named([("a", &tables[0]), ("a", &tables[1])]),
        Error::InvalidParameter { .. },
        "unique"
    );
}

#[test]
fn named_features_must_be_the_model_s() {
    let named = |letters: &str| {
        let names = ["a", "b"].map(|view| ViewNames::new(view, letters.chars()));
        views::<f64>(&tables()).with_names(names.to_vec()).unwrap()
    };
    let model = Coca::new().fit(&named("vwxyz")).unwrap();
    assert_eq!(model.names().unwrap()[1].features[4], "z");
    assert!(model.transform(&named("vwxyz")).is_ok());
    refused!(
        model.transform(&named("vwyxz")),
        Error::WrongName { .. },
        "column 2 of a is called y"
    );
}

#[test]
fn settings_and_tunings_are_stored_whole() {
    let limit = Setting::new(f64::INFINITY, Sparsity::L1Bound(f64::INFINITY));
    let json = serde_json::to_string(&limit).unwrap();
    assert_eq!(json, r#"{"rho":"inf","sparsity":{"l1_bound":"inf"}}"#);
    assert_eq!(serde_json::from_str::<Setting>(&json).unwrap(), limit);

    let search = CrossValidation::new(Coca::new().keep(3)).rule(Rule::OneStandardError);
    for search in [
        search.clone().rhos([0.0, f64::INFINITY]).lambdas([0.0]),
        search,
    ] {
        let tuning = search.run(&views::<f32>(&tables())).unwrap();
        let stored = serde_json::to_value(&tuning).unwrap();
        assert_eq!(
            serde_json::from_str::<Tuning<f32>>(&stored.to_string()).unwrap(),
            tuning
        );
        for (field, value, words) in [
            ("best", 999, "choice"),
            ("levels", 0, "grid"),
            ("version", 2, "version 2"),
        ] {
            let mut damaged = stored.clone();
            damaged[field] = value.into();
            assert!(
                serde_json::from_value::<Tuning<f32>>(damaged)
                    .unwrap_err()
                    .to_string()
                    .contains(words)
            );
        }
    }
}

#[test]
fn results_print_in_a_few_lines() {
    // Both views are the same column, so the one component has all the variance.
    let x = Mat::from_fn(10, 1, |i, _| i as f64);
    let data = Views::named([("gene", &x), ("lipid", &x)]).unwrap();
    let search = CrossValidation::new(Coca::new()).criterion(coca::criteria::Reconstruction);
    let tuning = search.rhos([0.5]).lambdas([0.0]).run(&data).unwrap();
    let model = "Model of 10 samples and 1 gene + 1 lipid features, at rho = 0.5, lambda = 0\n  \
                 component 0: 1 + 1 features, 100.0% of the variance, correlation 1.000";
    assert_eq!(tuning.model().to_string(), model);
    let text = tuning.to_string();
    assert!(
        text.starts_with(
            "Chose rho = 0.5, lambda = 0 among 1 settings on 5 splits: reconstruction error"
        ),
        "{text}"
    );
    assert!(text.ends_with(model));
}
