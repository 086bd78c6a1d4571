//! Random and real data for the tests.

use std::path::Path;

use proptest::prelude::*;
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use rand_distr::{Distribution, StandardNormal};

use super::Mat;

pub fn gaussian(rows: usize, columns: usize, seed: u64) -> Mat {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    Mat::from_fn(rows, columns, |_, _| StandardNormal.sample(&mut rng))
}

/// Views that share a strong and a weak factor, which keeps the leading eigenvalues apart.
/// The entries are exact in `f32`, so both scalars see the same data.
pub fn planted(samples: usize, features: &[usize], seed: u64) -> Vec<Mat> {
    let mut factors = gaussian(samples, 2, seed);
    factors.column_mut(1).scale_mut(0.4);
    let view = |(view, &features): (usize, &usize)| {
        let seed = seed.wrapping_add(1 + 2 * view as u64);
        let loadings = gaussian(2, features, seed).map(|x| x + x.signum());
        (&factors * loadings + gaussian(samples, features, seed.wrapping_add(1)))
            .map(|x| f64::from(x as f32))
    };
    features.iter().enumerate().map(view).collect()
}

/// Counts whose logarithms share the factors of [`planted`], with some zeros.
pub fn counts(samples: usize, features: &[usize], seed: u64) -> Vec<Mat> {
    planted(samples, features, seed)
        .iter()
        .map(|x| x.map(|x| (2.0 + x / 2.0).exp().floor()))
        .collect()
}

/// Each row of the tables `visits` times over, with a little noise of its own, and the subject of each row.
pub fn revisited(tables: &[Mat], visits: usize, seed: u64) -> (Vec<Mat>, Vec<usize>) {
    let subjects: Vec<usize> = (0..tables[0].nrows() * visits)
        .map(|row| row / visits)
        .collect();
    let repeat = |(x, salt): (&Mat, u64)| {
        x.select_rows(&subjects) + 0.2 * gaussian(subjects.len(), x.ncols(), !seed ^ salt)
    };
    (tables.iter().zip(0..).map(repeat).collect(), subjects)
}

fn from_shapes(
    shapes: impl Strategy<Value = (usize, Vec<usize>)>,
) -> impl Strategy<Value = Vec<Mat>> {
    (shapes, any::<u64>()).prop_map(|((samples, features), seed)| planted(samples, &features, seed))
}

/// Two views with many more samples than features.
pub fn tall() -> impl Strategy<Value = Vec<Mat>> {
    from_shapes((30..60usize, prop::collection::vec(1..6usize, 2)))
}

/// Tall, wide, lopsided, nearly square, one-column, many-view and rank-deficient data.
pub fn any_shape() -> impl Strategy<Value = Vec<Mat>> {
    let shapes = |samples: std::ops::Range<usize>, features: &[std::ops::Range<usize>]| {
        from_shapes((samples, features.to_vec())).boxed()
    };
    let full_rank = prop_oneof![
        tall(),
        shapes(6..12, &[20..30, 20..30]),
        shapes(10..16, &[25..40, 2..5]),
        shapes(12..16, &[9..12, 9..12]),
        shapes(8..30, &[1..2, 3..20]),
        shapes(8..30, &[2..8, 2..20, 2..8]),
        shapes(8..30, &[2..6, 2..6, 2..12, 1..4]),
    ];
    (full_rank, 0..5).prop_map(|(mut tables, defect)| {
        let (n, p) = tables[0].shape();
        match defect {
            0 => tables[0] = tables[0].select_columns(&(0..p).chain([0]).collect::<Vec<_>>()),
            1 => tables
                .iter_mut()
                .for_each(|x| *x = x.select_rows(&(0..n).chain([0, 1]).collect::<Vec<_>>())),
            _ => {}
        }
        tables
    })
}

/// ρ from 10⁻³ to 10², and sometimes 0.
pub fn any_rho() -> impl Strategy<Value = f64> {
    prop_oneof![1 => Just(0.0), 6 => (-3.0..2.0f64).prop_map(|power| 10f64.powf(power))]
}

/// The cells of a CSV file, without its header and its column of sample names.
pub fn cells(path: &Path) -> Vec<Vec<String>> {
    let text =
        std::fs::read_to_string(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
    text.lines()
        .skip(1)
        .map(|line| line.split(',').skip(1).map(String::from).collect())
        .collect()
}

pub fn read_table(path: &Path) -> Mat {
    let cells = cells(path);
    Mat::from_fn(cells.len(), cells[0].len(), |i, j| {
        cells[i][j].parse().unwrap()
    })
}

pub fn nutrimouse() -> Vec<Mat> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("data/nutrimouse");
    ["gene.csv", "lipid.csv"]
        .map(|file| read_table(&folder.join(file)))
        .to_vec()
}

/// The tables with about a tenth of their entries replaced by NaN.
pub fn punctured(tables: &[Mat], seed: u64) -> Vec<Mat> {
    let puncture = |(x, salt): (&Mat, u64)| {
        x.zip_map(&gaussian(x.nrows(), x.ncols(), !seed ^ salt), |x, z| {
            if z > 1.2816 { f64::NAN } else { x }
        })
    };
    tables.iter().zip(0..).map(puncture).collect()
}

/// [`counts`] of which about three quarters are zero. No sample is empty, and the last feature of each view is.
pub fn mostly_zero(samples: usize, features: &[usize], seed: u64) -> Vec<Mat> {
    let thin = |(view, x): (usize, Mat)| {
        let luck = gaussian(samples, x.ncols(), seed + 100 + view as u64);
        Mat::from_fn(samples, x.ncols(), |i, j| match j {
            0 => x[(i, j)] + 1.0,
            _ if j + 1 < x.ncols() && luck[(i, j)] > 0.6 => x[(i, j)],
            _ => 0.0,
        })
    };
    counts(samples, features, seed)
        .into_iter()
        .enumerate()
        .map(thin)
        .collect()
}
