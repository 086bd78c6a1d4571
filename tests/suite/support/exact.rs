//! Theorem 1 as printed, in 106-bit arithmetic, for problems too ill-conditioned for `f64`.

use faer::fx128 as Wide;

use super::{Mat, Vector};

type Columns = Vec<Vec<Wide>>;

fn wide(x: f64) -> Wide {
    Wide::from_f64(x)
}

fn dot(x: &[Wide], y: &[Wide]) -> Wide {
    x.iter().zip(y).fold(wide(0.0), |sum, (&x, &y)| sum + x * y)
}

/// AᵀB.
fn cross(a: &Columns, b: &Columns) -> Columns {
    b.iter()
        .map(|b| a.iter().map(|a| dot(a, b)).collect())
        .collect()
}

fn transposed(a: &Columns) -> Columns {
    (0..a[0].len())
        .map(|i| a.iter().map(|column| column[i]).collect())
        .collect()
}

/// A⁻¹B by Gauss–Jordan elimination, for a positive definite A.
fn solve(mut a: Columns, b: Columns) -> Columns {
    let order = a.len();
    a.extend(b);
    for j in 0..order {
        let pivot = a[j].clone();
        for column in &mut a[j..] {
            let ratio = column[j] / pivot[j];
            column
                .iter_mut()
                .zip(&pivot)
                .for_each(|(x, &p)| *x -= ratio * p);
            column[j] = ratio;
        }
    }
    a.split_off(order)
}

/// The leading eigenvector, by squaring the matrix until it has rank one.
fn leading(mut k: Columns) -> Vec<Wide> {
    for _ in 0..20 {
        let size = wide(k.iter().flatten().fold(0.0, |size, x| x.0.abs().max(size)));
        k.iter_mut().flatten().for_each(|x| *x /= size);
        k = cross(&k, &k);
    }
    let best = k
        .iter()
        .max_by(|a, b| dot(a, a).0.total_cmp(&dot(b, b).0))
        .unwrap();
    best.iter().map(|&x| x / dot(best, best).sqrt()).collect()
}

/// The first `count` eigenvalues, each with its v, after centring the columns.
pub fn solution(tables: &[Mat], rho: f64, count: usize) -> Vec<(f64, Vector)> {
    let (mut x, mut view_of) = (Columns::new(), Vec::new());
    for (view, table) in tables.iter().enumerate() {
        for column in table.column_iter() {
            let mean =
                column.iter().fold(wide(0.0), |sum, &x| sum + wide(x)) / wide(column.len() as f64);
            x.push(column.iter().map(|&x| wide(x) - mean).collect());
            view_of.push(view);
        }
    }
    // Summed over pairs, ‖Yv‖² counts each view's own term M − 1 times and each cross term once.
    let mut a = cross(&x, &x);
    for (j, column) in a.iter_mut().enumerate() {
        for (i, entry) in column.iter_mut().enumerate() {
            let times = if view_of[i] == view_of[j] {
                tables.len() as f64 - 1.0
            } else {
                -1.0
            };
            *entry = wide(f64::from(i == j)) + wide(rho) * wide(times) * *entry;
        }
    }
    let rows = transposed(&x);
    let smoother = solve(a, rows.clone());
    let mut k = cross(&rows, &smoother);
    let next = |_| {
        let u = vec![leading(k.clone())];
        let value = dot(&u[0], &cross(&k, &u)[0]);
        for (column, &uj) in k.iter_mut().zip(&u[0]) {
            column
                .iter_mut()
                .zip(&u[0])
                .for_each(|(entry, &ui)| *entry -= value * ui * uj);
        }
        (
            value.0,
            Vector::from_iterator(
                x.len(),
                cross(&transposed(&smoother), &u)[0].iter().map(|x| x.0),
            ),
        )
    };
    (0..count).map(next).collect()
}

/// Whether each eigenvalue is at least 5% above the next, so that its direction is well determined.
pub fn well_separated(pairs: &[(f64, Vector)]) -> bool {
    pairs.windows(2).all(|pair| pair[1].0 < 0.95 * pair[0].0)
}
