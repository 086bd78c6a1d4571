//! Badly scaled data, against Theorem 1 in extended precision.

use coca::backend::{Faer, Nalgebra};
use coca::{Coca, Model};
use proptest::prelude::*;

use crate::support::data::{any_rho, any_shape};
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
        assert_small!(direction_error(&vector(component.v()), &expected[0].1), 1e-6);
        assert_small!(relative(component.eigenvalue(), expected[0].0), 1e-6);
        assert_small!(coca::theorem_residuals(&model, &views(tables)).unwrap()[0].v_norm, 1e-6);
    }
    Ok(())
}

fn rho_up_to_a_million() -> impl Strategy<Value = f64> {
    prop_oneof![Just(0.0), Just(1e6), (-14.0..6.0f64).prop_map(|power| 10f64.powf(power))]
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
