//! Data and yardsticks that the benchmarks share.

mod report;

use std::path::Path;

use coca::lasso::Lasso;
use coca::{Coca, Matrix, Views};
use faer::linalg::matmul::triangular::{self, BlockStructure};
use faer::{Accum, Mat, MatRef, Par};
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use rand_distr::{Distribution, StandardNormal};
use rayon::prelude::*;
pub use report::{heading, row, run_sections};

/// Samples, and features in each of two views.
pub type Shape = (usize, usize);

/// The shape of the paper's breast cancer cohort.
pub const WIDE: Shape = (78, 60_662);
/// Many samples.
pub const TALL: Shape = (100_000, 200);
/// Large in both directions.
pub const SQUARE: Shape = (2_000, 2_000);

/// Two views of unit noise. The first features of each (a tenth, and at most 300) also carry a shared factor.
pub fn simulate((samples, features): Shape) -> [Mat<f64>; 2] {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut normal = move || -> f64 { StandardNormal.sample(&mut rng) };
    let factor: Vec<f64> = (0..samples).map(|_| normal()).collect();
    let carriers = (features / 10).clamp(1, 300);
    let weight = |j: usize| {
        if j < carriers {
            0.5 + j as f64 / carriers as f64
        } else {
            0.0
        }
    };
    [(); 2].map(|()| Mat::from_fn(samples, features, |i, j| weight(j) * factor[i] + normal()))
}

/// The views side by side.
pub fn joined([first, second]: &[Mat<f64>; 2]) -> Mat<f64> {
    faer::concat![[first, second]]
}

/// The yardstick: one triangle of the Gram product of `x` on its smaller side, by faer.
///
/// The long side is cut evenly among the threads, which keeps them all busy on any shape.
pub fn gram(x: MatRef<'_, f64>) -> Mat<f64> {
    let x = if x.nrows() >= x.ncols() {
        x
    } else {
        x.transpose()
    };
    let (lower, full) = (BlockStructure::TriangularLower, BlockStructure::Rectangular);
    let step = x.nrows().div_ceil(rayon::current_num_threads());
    let part = |start: usize| {
        let (rows, mut out) = (
            x.subrows(start, step.min(x.nrows() - start)),
            Mat::zeros(x.ncols(), x.ncols()),
        );
        triangular::matmul(
            &mut out,
            lower,
            Accum::Replace,
            rows.transpose(),
            full,
            rows,
            full,
            1.0,
            Par::Seq,
        );
        out
    };
    (0..x.nrows())
        .into_par_iter()
        .step_by(step)
        .map(part)
        .reduce_with(|a, b| a + b)
        .expect("x has rows")
}

#[global_allocator]
static HEAP: peak_alloc::PeakAlloc = peak_alloc::PeakAlloc;

/// The result of `work`, and the most bytes that it added.
pub fn added_bytes<R>(work: impl FnOnce() -> R) -> (R, usize) {
    let before = HEAP.current_usage();
    HEAP.reset_peak_usage();
    (work(), HEAP.peak_usage().saturating_sub(before))
}

/// The result of `work`, and the most memory that it added, as a share of the size of `views`.
pub fn added_memory<R>(views: &Views<'_, f64>, work: impl FnOnce() -> R) -> (R, f64) {
    let input = 8 * views.samples() * views.features().iter().sum::<usize>();
    let (result, added) = added_bytes(work);
    (result, added as f64 / input as f64)
}

/// The first Lasso of a sparse fit of two views, which starts from the dense solution.
pub struct Step {
    /// XD, on standardised columns.
    pub y: Matrix<f64>,
    /// Xᵀu.
    pub c: Vec<f64>,
    /// ρ.
    pub rho: f64,
    /// λ.
    pub lambda: f64,
}

impl Step {
    /// The step at `share` of λ_max.
    pub fn first(tables: &[Mat<f64>; 2], rho: f64, share: f64) -> Self {
        let (views, coca) = (Views::new(tables).unwrap(), Coca::new().rho(rho));
        let (model, first) = (coca.fit(&views).unwrap(), tables[0].ncols());
        let x = |i: usize, j: usize| {
            let (view, j) = if j < first { (0, j) } else { (1, j - first) };
            (tables[view][(i, j)] - model.preprocessing(view).shift()[j])
                * model.preprocessing(view).factor()[j]
        };
        let (u, columns) = (model.components()[0].u(), first + tables[1].ncols());
        Self {
            y: Matrix::from_fn(
                u.len(),
                columns,
                |i, j| if j < first { x(i, j) } else { -x(i, j) },
            ),
            c: (0..columns)
                .map(|j| u.iter().enumerate().map(|(i, u)| u * x(i, j)).sum())
                .collect(),
            rho,
            lambda: share * coca.lambda_max(&views).unwrap(),
        }
    }

    /// The problem.
    pub fn problem(&self) -> Lasso<'_, f64> {
        Lasso::new(self.y.view(), &self.c, self.rho, self.lambda).unwrap()
    }
}

/// Tables from CSV files that have a header and a first column of names.
pub fn read<const M: usize>(folder: &Path, views: [&str; M]) -> Option<[Mat<f64>; M]> {
    let table = |view: &str| {
        let text = std::fs::read_to_string(folder.join(format!("{view}.csv"))).ok()?;
        let rows: Vec<Vec<f64>> = text
            .lines()
            .skip(1)
            .map(|line| {
                line.split(',')
                    .skip(1)
                    .map(|x| x.parse().unwrap())
                    .collect()
            })
            .collect();
        Some(Mat::from_fn(rows.len(), rows[0].len(), |i, j| rows[i][j]))
    };
    views
        .into_iter()
        .map(table)
        .collect::<Option<Vec<_>>>()?
        .try_into()
        .ok()
}

/// One column of the outcomes of a data set in the folder that `COCA_SHARED` names, as labels in the order of their names.
pub fn shared_labels(data: &str, title: &str) -> Option<Vec<usize>> {
    let path = Path::new(&std::env::var_os("COCA_SHARED")?)
        .join("data")
        .join(data)
        .join("outcomes.csv");
    let text = std::fs::read_to_string(path).ok()?;
    let column = text
        .lines()
        .next()?
        .split(',')
        .position(|own| own == title)?;
    let cells: Vec<&str> = text
        .lines()
        .skip(1)
        .map(|line| line.split(',').nth(column))
        .collect::<Option<_>>()?;
    let names: std::collections::BTreeSet<&str> = cells.iter().copied().collect();
    Some(
        cells
            .iter()
            .map(|&cell| names.range(..cell).count())
            .collect(),
    )
}

/// The genes and lipids of the data that the project ships.
pub fn nutrimouse() -> [Mat<f64>; 2] {
    read(
        &Path::new(env!("CARGO_MANIFEST_DIR")).join("../data/nutrimouse"),
        ["gene", "lipid"],
    )
    .unwrap()
}

/// Two views of a data set in the folder that `COCA_SHARED` names, if it is there.
pub fn shared(data: &str, views: [&str; 2]) -> Option<[Mat<f64>; 2]> {
    let tables = std::env::var_os("COCA_SHARED")
        .and_then(|folder| read(&Path::new(&folder).join("data").join(data), views));
    if tables.is_none() {
        eprintln!("skipped {data}: COCA_SHARED does not name a folder with data/{data}");
    }
    tables
}
