//! Badly scaled data, against Theorem 1 in extended precision.

use coca::backend::{Faer, Nalgebra};
use coca::{Coca, Model, Scalar};
use proptest::prelude::*;

use crate::support::data::{any_rho, any_shape, gaussian, planted};
use crate::support::*;

fn unscaled_fits(tables: &[Mat], rho: f64) -> [Model<f64>; 2] {
    [Coca::new().backend(Faer), Coca::new().backend(Nalgebra)]
        .map(|coca| coca.scale(false).rho(rho).fit(&views(tables)).unwrap())
}

fn check(tables: &[Mat], rho: f64) -> Result<(), TestCaseError> {
    let expected = exact::solution(tables, rho, 2);
    prop_assume!(exact::well_separated(&expected));
    for model in unscaled_fits(tables, rho) {
        let component = &model.components()[0];
        assert_small!(
            direction_error(&vector(component.v()), &expected[0].1),
            1e-6
        );
        assert_small!(relative(component.eigenvalue(), expected[0].0), 1e-6);
        assert_small!(
            coca::theorem_residuals(&model, &views(tables)).unwrap()[0].v_norm,
            1e-6
        );
    }
    Ok(())
}

fn rho_up_to_a_million() -> impl Strategy<Value = f64> {
    prop_oneof![
        Just(0.0),
        Just(1e6),
        (-14.0..6.0f64).prop_map(|power| 10f64.powf(power))
    ]
}

proptest! {
    #![proptest_config(cases(128))]

    #[test]
    fn columns_may_differ_in_size_by_a_million(mut tables in any_shape(), rho in rho_up_to_a_million(), pattern in 0..5) {
        for (view, table) in tables.iter_mut().enumerate() {
            let width = table.ncols() as f64;
            for (j, mut column) in table.column_iter_mut().enumerate() {
                let power = [f64::from(j == 0), (j % 2) as f64, (j + 1) as f64 / width, f64::from(view == 0), f64::from(view + j == 1)];
                // Powers of two, up to a million, keep duplicated columns exactly dependent.
                column *= (20.0 * power[pattern as usize]).round().exp2();
            }
        }
        check(&tables, rho)?;
    }

    #[test]
    fn means_may_be_a_million(mut tables in any_shape(), rho in rho_up_to_a_million()) {
        tables.iter_mut().for_each(|table| table.add_scalar_mut(1e6));
        check(&tables, rho)?;
    }

    #[test]
    fn the_unit_of_the_data_does_not_matter(tables in any_shape(), rho in prop_oneof![any_rho(), Just(1e6)]) {
        let expected = exact::solution(&tables, rho, 2);
        prop_assume!(exact::well_separated(&expected));
        for unit in [1e-50, 1e50] {
            for model in unscaled_fits(&tables.iter().map(|x| x * unit).collect::<Vec<_>>(), rho / (unit * unit)) {
                assert_small!(error(&(vector(model.components()[0].v()) / unit), &expected[0].1), 1e-6);
            }
        }
    }
}

fn has_solution<T: Scalar>(
    coca: Coca<T>,
    tables: &[Mat],
    rho: f64,
    (eigenvalue, v): &(f64, Vector),
) {
    let model = coca.scale(false).rho(rho).fit(&views(tables)).unwrap();
    let component = &model.components()[0];
    // The regressions keep half of the digits.
    assert_small!(
        error(&vector(component.v()), v),
        10.0 * T::epsilon().as_f64().sqrt()
    );
    let total: f64 = tables
        .iter()
        .map(|x| x.row_variance().sum() * x.nrows() as f64)
        .sum();
    assert_small!(
        (component.objective().as_f64() - (total - eigenvalue)).abs() / total,
        tolerance::<T>(1e-9, 1e-4)
    );
}

#[test]
fn a_huge_rho_magnifies_neither_nearly_dependent_columns_nor_the_rounding_of_the_scores() {
    // The condition number is about 10⁴, so its square would leave no digit of an `f32`.
    let mut tables = planted(12, &[4, 20], 1);
    let twin = (tables[0].column(1) + gaussian(12, 1, 9) * 1e-3).map(|x| f64::from(x as f32));
    tables[0].set_column(0, &twin.column(0));
    let rho = 1e12;
    let expected = exact::solution(&tables, rho, 1).swap_remove(0);
    everywhere!(has_solution(&tables, rho, &expected));
}

#[test]
fn single_precision_keeps_nutrimouse_s_loadings_at_any_rho() {
    let tables = crate::support::data::nutrimouse();
    let rhos: Vec<f64> = (0..=8).map(|power| 10f64.powi(power)).collect();
    let exact = Coca::<f64>::new().rho_path(&views(&tables), &rhos).unwrap();
    for coca in [
        Coca::<f32>::new().backend(coca::backend::Faer),
        Coca::new().backend(coca::backend::Nalgebra),
    ] {
        for (found, exact) in coca
            .rho_path(&views(&tables), &rhos)
            .unwrap()
            .iter()
            .zip(&exact)
        {
            let [found, expected] = [
                vector(found.components()[0].v()),
                vector(exact.components()[0].v()),
            ];
            assert_small!(error(&found, &expected), 3e-3, "at {}", exact.rho());
        }
    }
}

/// As when a batch was regressed out of wide views, and the result was written with some digits.
#[test]
fn directions_that_are_only_rounding_stay_out_of_the_loadings() {
    fn check<T: Scalar>(coca: Coca<T>) {
        let batch = gaussian(30, 3, 9).qr().q();
        let exact: Vec<Mat> = planted(30, &[40, 50], 1)
            .iter()
            .map(|x| x - &batch * (batch.transpose() * x))
            .collect();
        for digits in [6, 10, 13, 14] {
            let noise = |x: &Mat| gaussian(30, x.ncols(), x.ncols() as u64) / 10f64.powi(digits);
            let data = views::<T>(&exact.iter().map(|x| x + noise(x)).collect::<Vec<_>>());
            let model = coca.clone().center(false).rho(0.1).fit(&data).unwrap();
            let residual = coca::theorem_residuals(&model, &data).unwrap()[0].largest();
            assert_small!(residual, tolerance::<T>(1e-8, 1e-3), "with {digits} digits");
        }
    }
    everywhere!(check());
}
