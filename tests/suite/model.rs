//! What a model reports, how it scores samples, and what it can be fitted to.

use approx::assert_relative_eq;
use coca::{Coca, MatRef, Table, Views, Warning};

use crate::support::data::{gaussian, nutrimouse, planted};
use crate::support::textbook::{differences, joined, standardized};
use crate::support::*;

#[test]
fn measures_follow_their_definitions() {
    let tables = planted(15, &[4, 20, 3], 1);
    let model = Coca::<f64>::new().rho(0.2).fit(&views(&tables)).unwrap();
    let (parts, component) = (standardized(&tables), &model.components()[0]);
    let (x, u, v) = (joined(&parts), vector(component.u()), vector(component.v()));
    let scores: Vec<Vector> = (0..3)
        .map(|view| &parts[view] * vector(component.loadings(view)))
        .collect();
    let cosine = |i: usize, j: usize| scores[i].normalize().dot(&scores[j].normalize());
    let (error, disagreement) = (
        (&x - &u * v.transpose()).norm_squared(),
        (differences(&parts) * &v).norm_squared(),
    );
    let own_share = scores[1].norm_squared()
        / vector(component.loadings(1)).norm_squared()
        / parts[1].norm_squared();
    for (found, expected) in [
        (component.d(), v.norm()),
        (component.direction()[2], v[2] / v.norm()),
        (component.scores(2)[5], scores[2][5]),
        (component.correlation_between(2, 0), cosine(0, 2)),
        (
            component.correlation(),
            (cosine(0, 1) + cosine(0, 2) + cosine(1, 2)) / 3.0,
        ),
        (
            component.variance_explained(),
            (&x * v.normalize()).norm_squared() / x.norm_squared(),
        ),
        (component.variance_explained_in(1), own_share),
        (component.approximation_error(), error),
        (component.disagreement(), disagreement),
        (component.objective(), error + 0.2 * disagreement),
    ] {
        assert_relative_eq!(found, expected, max_relative = 1e-10);
    }
}

#[test]
fn all_principal_components_reconstruct_the_data_in_its_own_units() {
    let tables: Vec<Mat> = planted(8, &[3, 12], 1)
        .iter()
        .map(|x| x.add_scalar(5.0))
        .collect();
    let model = Coca::<f64>::new()
        .components(7)
        .balance(true)
        .fit(&views(&tables))
        .unwrap();
    for (view, table) in tables.iter().enumerate() {
        assert_small!(
            error(
                &vector(model.reconstruction(view).data()),
                &vector(table.as_slice())
            ),
            1e-12
        );
    }
    assert_relative_eq!(
        model
            .components()
            .iter()
            .map(|c| c.variance_explained())
            .sum::<f64>(),
        1.0,
        epsilon = 1e-12
    );
}

#[test]
fn a_score_does_not_depend_on_its_batch() {
    // Large enough for several tiles and several threads' shares in both directions.
    for tables in [planted(4100, &[3, 20], 1), planted(9, &[9000, 5], 1)] {
        let data = views::<f64>(&tables);
        let model = Coca::new().rho(0.1).components(2).fit(&data).unwrap();
        let (all, last) = (model.transform(&data).unwrap(), data.samples() - 1);
        let one = model.transform(&data.select(&[last]).unwrap()).unwrap();
        for (view, k) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            assert_eq!(all.view(view).column(k), model.components()[k].scores(view));
            assert_eq!(one.view(view)[(0, k)], all.view(view)[(last, k)]);
            assert_eq!(
                &model.transform_view(view, &tables[view]).unwrap(),
                all.view(view)
            );
        }
        assert_small!(
            coca::theorem_residuals(&model, &data).unwrap()[1].largest(),
            1e-10
        );
    }
}

#[test]
fn every_kind_of_table_gives_the_same_fit() {
    for tables in [nutrimouse(), planted(1203, &[7, 3], 1)] {
        let fit = |first: &dyn Table<f64>| {
            Coca::new()
                .rho(0.1)
                .fit(&Views::new([first, &tables[1]]).unwrap())
                .unwrap()
        };
        let (x, (n, p)) = (&tables[0], tables[0].shape());
        let (expected, transposed) = (vector(fit(x).components()[0].v()), x.transpose());
        let padded = x.clone().insert_rows(0, 2, f64::NAN);
        let faer = faer::Mat::from_fn(n, p, |i, j| x[(i, j)]);
        let (faer_transposed, faer_reversed) =
            (faer.transpose().to_owned(), faer.reverse_rows().to_owned());
        let kinds: [&dyn Table<f64>; 7] = [
            &MatRef::column_major(x.as_slice(), n, p).unwrap(),
            &MatRef::row_major(transposed.as_slice(), n, p).unwrap(),
            &padded.rows(2, n),
            &faer,
            &faer.as_ref(),
            &faer_transposed.transpose(),
            &faer_reversed.reverse_rows(),
        ];
        for kind in kinds {
            assert_small!(
                error(&vector(fit(kind).components()[0].v()), &expected),
                1e-12
            );
        }
    }
}

#[test]
fn the_thread_count_changes_no_bit() {
    for tables in [planted(20_000, &[5, 9], 1), planted(12, &[9000, 5000], 1)] {
        let fit = || Coca::<f64>::new().rho(1.0).fit(&views(&tables)).unwrap();
        assert_eq!(on_threads(1, fit), on_threads(5, fit));
    }
}

#[test]
fn a_constant_column_gets_a_zero_loading_and_is_reported() {
    for scale in [true, false] {
        let mut tables = planted(10, &[3, 15], 1);
        let coca = Coca::<f64>::new().rho(0.1).scale(scale);
        let expected =
            vector(coca.fit(&views(&tables)).unwrap().components()[0].v()).insert_row(5, 0.0);
        tables[1] = tables[1].clone().insert_column(2, 0.1);
        let model = coca.fit(&views(&tables)).unwrap();
        assert_eq!(vector(model.components()[0].v()), expected);
        assert_eq!(
            model.warnings(),
            [Warning::ConstantColumns {
                view: 1,
                columns: vec![2]
            }]
        );
    }
}

#[test]
fn preprocessing_options_do_what_they_say() {
    let tables: Vec<Mat> = planted(12, &[3, 20], 1)
        .iter()
        .map(|x| x.add_scalar(2.0))
        .collect();
    let v =
        |coca: Coca, tables: &[Mat]| vector(coca.fit(&views(tables)).unwrap().components()[0].v());
    let raw = Coca::new().center(false).scale(false);
    assert_small!(
        direction_error(
            &v(raw.clone(), &tables),
            &textbook::principal_components(&tables)[0].1
        ),
        1e-12
    );

    let spread = |x: &Mat, j| (x.column(j).variance() * 12.0 / 11.0).sqrt();
    let scaled: Vec<Mat> = tables
        .iter()
        .map(|x| Mat::from_fn(12, x.ncols(), |i, j| x[(i, j)] / spread(x, j)))
        .collect();
    assert_small!(
        error(
            &v(Coca::new().center(false).rho(1.0), &tables),
            &v(raw.clone().rho(1.0), &scaled)
        ),
        1e-11
    );

    let weighted: Vec<Mat> = standardized(&tables)
        .iter()
        .map(|x| x * (11.5 / x.ncols() as f64).sqrt())
        .collect();
    assert_small!(
        error(
            &v(Coca::new().balance(true).rho(1.0), &tables),
            &v(raw.rho(1.0), &weighted)
        ),
        1e-11
    );
}

#[test]
fn a_tied_eigenvalue_is_reported() {
    // Orthonormal centred columns: two identical blocks, and a weaker third.
    let q = standardized(&[gaussian(12, 5, 1)])[0].clone().qr().q();
    let mix = |a: usize, b: usize, weight: f64| (q.column(a) + q.column(b) * 0.5) * weight;
    let second =
        |weight: f64| Mat::from_columns(&[mix(0, 2, 1.0), mix(1, 3, weight), mix(4, 4, 0.1)]);
    for rho in [0.0, 1.0, 1e4] {
        let warnings = |weight, count| {
            let tables = [q.columns(0, 2).into_owned(), second(weight)];
            Coca::<f64>::new()
                .scale(false)
                .rho(rho)
                .components(count)
                .fit(&views(&tables))
                .unwrap()
                .warnings()
                .to_vec()
        };
        assert_eq!(warnings(1.0, 1), [Warning::NotUnique { component: 0 }]);
        assert_eq!(
            warnings(1.0, 2),
            [0, 1].map(|component| Warning::NotUnique { component })
        );
        assert_eq!(warnings(0.99, 1), []);
    }
}
