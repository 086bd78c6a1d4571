//! Products with sparse data, against the machine's memory bandwidth.

use std::hint::black_box;

use coca::Matrix;
use coca_traits::internal::{Design, Options};
use rayon::prelude::*;

use super::data::{Cells, Source};
use super::table::ratio;
use crate::measure::time;

/// Entries that a thread reads at a time.
const CHUNK: usize = 1 << 18;

/// Reads every index and value once on all threads, and does next to nothing with them.
fn plain_read(cells: &Cells) {
    for table in &cells.tables {
        table
            .indices
            .par_chunks(CHUNK)
            .zip(table.values.par_chunks(CHUNK))
            .for_each(|(indices, values)| {
                black_box(indices.iter().fold(0, |bits, index| bits ^ index));
                black_box(values.iter().fold(0, |bits, value| bits ^ value.to_bits()));
            });
    }
}

pub fn bandwidth(source: Source) {
    let Some(cells) = source.load() else { return };
    let design = Design::new(&cells.views(), &Options::default()).unwrap();
    let (read, ()) = time(|| plain_read(&cells));
    let unit = format!("reads at {:.0} GB/s", cells.bytes() as f64 / read / 1e9);
    let report = |product: &str, time: f64| {
        ratio(
            &format!("{product}, {}", cells.name),
            time,
            read,
            &unit,
            None,
        )
    };

    let thin = |rows: usize| Matrix::from_fn(rows, 10, |i, k| (((i + 1) * (k + 1)) as f64).sin());
    let v = thin(design.columns());
    let u = thin(design.rows());
    report("Xv", time(|| design.times(v.column(0))).0);
    report("Xᵀu", time(|| design.transposed(u.column(0))).0);

    let loadings: Vec<&[f64]> = (0..v.columns()).map(|k| v.column(k)).collect();
    report("XV of ten columns", time(|| design.scores(&loadings)).0);
    let transposed = |view: usize| {
        let mut out = Matrix::zeros(design.span(view).len(), u.columns());
        design.add_transposed(view, u.view(), out.columns_mut().collect());
        out
    };
    report("XᵀU of ten columns", time(|| [0, 1].map(transposed)).0);
}
