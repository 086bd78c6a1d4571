//! The cost of gaps in dense data.

use coca::{Coca, Views};
use coca_benches::{Shape, simulate};
use faer::Mat;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::data::RELATIVE_RHO;
use super::table::ratio;
use crate::measure::time;

const SHAPE: Shape = (700, 39_000);
const MISSING_SHARE: f64 = 0.05;

pub fn filling() {
    let mut tables = simulate(SHAPE);
    let views = Views::new(&tables).unwrap();
    let top = Coca::new().fit(&views).unwrap().components()[0].eigenvalue();
    let coca = Coca::new().rho(RELATIVE_RHO / top).allow_missing(true);
    let (complete, _) = time(|| coca.fit(&views).unwrap());
    drop(views);

    puncture(&mut tables);
    let views = Views::new(&tables).unwrap();
    let (ours, model) = time(|| coca.fit(&views).unwrap());
    assert!(model.converged());
    ratio(
        "700 × (39000 + 39000), dense with 5% gaps",
        ours,
        complete,
        "fits without gaps",
        Some(6.0),
    );
}

fn puncture(tables: &mut [Mat<f64>; 2]) {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(2);
    for entry in tables
        .iter_mut()
        .flat_map(|table| table.col_iter_mut())
        .flat_map(|column| column.iter_mut())
    {
        if rng.random_bool(MISSING_SHARE) {
            *entry = f64::NAN;
        }
    }
}
