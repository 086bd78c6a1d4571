//! The paper's matrices, PCA and CCA, written out directly with nalgebra.

use super::{Mat, Vector};

/// Centred and scaled columns.
pub fn standardized(tables: &[Mat]) -> Vec<Mat> {
    let mut tables = tables.to_vec();
    for mut column in tables.iter_mut().flat_map(Mat::column_iter_mut) {
        column.add_scalar_mut(-column.mean());
        column.unscale_mut(column.norm() / (column.len() as f64 - 1.0).sqrt());
    }
    tables
}

/// X = [X₁ … X_M].
pub fn joined(tables: &[Mat]) -> Mat {
    Mat::from_columns(&tables.iter().flat_map(Mat::column_iter).collect::<Vec<_>>())
}

/// Y, with one block of rows [… Xᵢ … −Xⱼ …] for each pair of views.
pub fn differences(tables: &[Mat]) -> Mat {
    let pair = |(i, j): (usize, usize)| {
        let signed = tables
            .iter()
            .enumerate()
            .map(|(k, x)| x * (f64::from(k == i) - f64::from(k == j)));
        joined(&signed.collect::<Vec<_>>()).transpose()
    };
    let pairs: Vec<_> = (0..tables.len())
        .flat_map(|j| (0..j).map(move |i| (i, j)))
        .map(pair)
        .collect();
    joined(&pairs).transpose()
}

/// Eigenvalues from the largest down, with their eigenvectors.
pub fn eigen(matrix: &Mat) -> Vec<(f64, Vector)> {
    let eigen = matrix.clone().symmetric_eigen();
    let mut pairs: Vec<_> = eigen
        .eigenvalues
        .iter()
        .zip(eigen.eigenvectors.column_iter())
        .map(|(&x, v)| (x, v.into()))
        .collect();
    pairs.sort_by(|a: &(f64, Vector), b| b.0.total_cmp(&a.0));
    pairs
}

pub fn principal_components(tables: &[Mat]) -> Vec<(f64, Vector)> {
    let x = joined(tables);
    eigen(&x.tr_mul(&x))
}

/// The first two canonical correlations, and the first pair of directions with unit scores.
pub struct Canonical {
    pub correlations: [f64; 2],
    pub directions: [Vector; 2],
}

pub fn canonical(tables: &[Mat]) -> Canonical {
    let [a, b] = [0, 1].map(|view| tables[view].clone().qr());
    let cross = a.q().tr_mul(&b.q());
    let pairs = eigen(&(&cross * cross.transpose()));
    let second = cross.tr_mul(&pairs[0].1).normalize();
    Canonical {
        correlations: [0, 1].map(|k| pairs.get(k).map_or(0.0, |pair| pair.0.max(0.0).sqrt())),
        directions: [(a, &pairs[0].1), (b, &second)]
            .map(|(qr, score)| qr.r().solve_upper_triangular(score).unwrap()),
    }
}

/// The most by which v misses the conditions gⱼ = vⱼ + tⱼ · sign(vⱼ), or |gⱼ| ≤ tⱼ where vⱼ = 0.
pub fn lasso_violation(g: &Vector, v: &Vector, threshold: impl Fn(usize) -> f64) -> f64 {
    let miss = |j: usize| {
        if v[j] == 0.0 {
            g[j].abs() - threshold(j)
        } else {
            (g[j] - v[j] - threshold(j) * v[j].signum()).abs()
        }
    };
    assert!(g.iter().all(|g| g.is_finite()));
    (0..v.len()).map(miss).fold(0.0, f64::max)
}

/// The sparse objective on standardised tables, with a λ for each feature.
pub struct Sparse {
    pub x: Mat,
    y: Mat,
    rho: f64,
    lambdas: Vec<f64>,
}

impl Sparse {
    pub fn new(tables: &[Mat], rho: f64, lambdas: Vec<f64>) -> Self {
        let tables = standardized(tables);
        Self {
            x: joined(&tables),
            y: differences(&tables),
            rho,
            lambdas,
        }
    }

    /// The objective less ‖X‖², at the best u.
    pub fn objective(&self, v: &Vector) -> f64 {
        let l1: f64 = v
            .iter()
            .zip(&self.lambdas)
            .map(|(v, lambda)| lambda * v.abs())
            .sum();
        v.norm_squared() - 2.0 * (&self.x * v).norm() + self.rho * (&self.y * v).norm_squared() + l1
    }

    /// The distance from stationarity, relative to ‖Xᵀu‖∞, with u orthogonal to `earlier`.
    pub fn violation(&self, v: &Vector, earlier: &[Vector]) -> f64 {
        let u = earlier
            .iter()
            .fold(&self.x * v, |u, other| &u - other * other.dot(&u));
        let c = self.x.tr_mul(&u.normalize());
        lasso_violation(&(&c - self.y.tr_mul(&(&self.y * v)) * self.rho), v, |j| {
            self.lambdas[j] / 2.0
        }) / c.amax()
    }
}
