//! The four traits that other crates implement, and the tables that the library knows.

use std::sync::atomic::{AtomicUsize, Ordering};

use coca::backend::{Backend, Faer, Nalgebra, Triangle};
use coca::criteria::{Criterion, HeldOut, MaskedEntry};
use coca::lasso::{Attempt, Iterate, Lasso, LassoSolver, Newton, soft_threshold};
use coca::{Coca, MatMut, MatRef, Matrix, Result, Scalar, Split, Table, Views};
use serde_json::json;

use crate::data::{fit, genotypes, mice, tables};
use crate::expected::{DIRECT, ITERATIVE, hold};
use crate::resampling::{search, summary};

/// Multiplies by the definition, and borrows the rest. It has only the required methods.
#[derive(Debug)]
struct Textbook(&'static AtomicUsize);

impl<T: Scalar> Backend<T> for Textbook {
    fn product(&self, mut out: MatMut<'_, T>, alpha: T, a: MatRef<'_, T>, b: MatRef<'_, T>) {
        self.0.fetch_add(1, Ordering::Relaxed);
        for i in 0..out.rows() {
            for j in 0..out.columns() {
                out[(i, j)] += alpha * (0..a.columns()).map(|k| a[(i, k)] * b[(k, j)]).sum::<T>();
            }
        }
    }

    fn cholesky(&self, a: MatMut<'_, T>) -> bool {
        Faer.cholesky(a)
    }

    fn solve_triangular(&self, t: MatRef<'_, T>, triangle: Triangle, b: MatMut<'_, T>) {
        match triangle {
            Triangle::Lower => Faer.solve_triangular(t, triangle, b),
            Triangle::Upper => Nalgebra.solve_triangular(t, triangle, b),
        }
    }

    fn qr(&self, a: MatMut<'_, T>, q: Option<MatMut<'_, T>>) {
        Nalgebra.qr(a, q);
    }

    fn symmetric_eigen(&self, a: MatMut<'_, T>, values: &mut [T]) -> bool {
        Faer.symmetric_eigen(a, values)
    }
}

#[test]
fn a_backend() -> Result<()> {
    static PRODUCTS: AtomicUsize = AtomicUsize::new(0);
    let model = Coca::new().rho(0.1).components(2).backend(Textbook(&PRODUCTS)).fit(&mice::<f64>())?;
    hold("dense", &fit(&model), DIRECT, &[]);
    assert!(PRODUCTS.load(Ordering::Relaxed) > 0);

    let a = MatRef::row_major(&[1.0, 2.0, 3.0, 4.0], 2, 2)?;
    let mut gram = Matrix::zeros(2, 2);
    Textbook(&PRODUCTS).gram(gram.view_mut(), 2.0, a);
    assert_eq!(gram.column(0), [20.0, 28.0]);
    Ok(())
}

/// A list of rows. It has only the required methods.
struct Rows(Vec<Vec<f64>>);

impl Table<f64> for Rows {
    fn shape(&self) -> (usize, usize) {
        (self.0.len(), self.0[0].len())
    }

    fn entry(&self, row: usize, column: usize) -> f64 {
        self.0[row][column]
    }
}

/// The same, which also lends its rows.
struct Lent<'a>(&'a Rows);

impl Table<f64> for Lent<'_> {
    fn shape(&self) -> (usize, usize) {
        self.0.shape()
    }

    fn entry(&self, row: usize, column: usize) -> f64 {
        self.0.entry(row, column)
    }

    fn column_slice(&self, _column: usize) -> Option<&[f64]> {
        None
    }

    fn row_slice(&self, row: usize) -> Option<&[f64]> {
        Some(&self.0.0[row])
    }
}

#[test]
fn every_kind_of_table() -> Result<()> {
    let own = tables::<f64>(".");
    let rows = own.each_ref().map(|x| Rows((0..32).map(|i| (0..x.columns()).map(|j| x[(i, j)]).collect()).collect()));
    let flat = rows.each_ref().map(|rows| rows.0.concat());
    let faer = own.each_ref().map(|x| faer::Mat::from_fn(x.rows(), x.columns(), |i, j| x[(i, j)]));
    let nalgebra = own.each_ref().map(|x| nalgebra::DMatrix::from_column_slice(x.rows(), x.columns(), x.data()));
    let mixed: [&dyn Table<f64>; 2] = [&faer[0], &rows[1]];
    for views in [
        Views::new(&own)?,
        Views::new(own.iter().map(Matrix::view))?,
        Views::new([MatRef::row_major(&flat[0], 32, 12)?, MatRef::column_major(own[1].data(), 32, 6)?])?,
        Views::new(&rows)?,
        Views::new(rows.iter().map(Lent))?,
        Views::new(&faer)?,
        Views::new([faer[0].as_ref(), faer[1].as_ref()])?,
        Views::new(&nalgebra)?,
        Views::new([nalgebra[0].columns(0, 12), nalgebra[1].columns(0, 6)])?,
        Views::new(mixed)?,
    ] {
        hold("dense", &fit(&Coca::new().rho(0.1).components(2).fit(&views)?), DIRECT, &[]);
    }
    Ok(())
}

/// Proximal gradient descent, whose workspace counts its calls.
#[derive(Debug)]
struct Ista;

impl LassoSolver<f64> for Ista {
    type Workspace = usize;

    fn improve(&self, problem: &Lasso<'_, f64>, iterate: &mut Iterate<f64>, calls: &mut usize) -> Attempt {
        const LIMIT: usize = 100_000;
        *calls += 1;
        let curvature = problem.rho() * problem.y().data().iter().map(|y| y * y).sum::<f64>();
        for iteration in 0..LIMIT {
            iterate.z = problem.dual(&iterate.v);
            if problem.is_solved(iterate) {
                return Attempt::Finished(iteration);
            }
            let target = problem.adjusted_target(&iterate.z);
            for ((v, g), &threshold) in iterate.v.iter_mut().zip(target).zip(problem.thresholds()) {
                *v = soft_threshold(curvature * *v + g, threshold) / (1.0 + curvature);
            }
        }
        Attempt::OutOfIterations(LIMIT)
    }
}

#[test]
fn a_lasso_solver() -> Result<()> {
    let model = Coca::new().rho(0.05).lambda(3.0).components(2).lasso(Ista).fit(&mice())?;
    hold("sparse", &fit(&model), ITERATIVE, &[]);

    let y = MatRef::column_major(&[1.0, 0.5, -1.0, 2.0, 0.0, 1.0], 2, 3)?;
    let problem = Lasso::new(y, &[3.0, -2.0, 0.1], 0.5, 1.0)?.with_tolerance(1e-10).with_backend(Nalgebra);
    let _: &dyn Backend<f64> = problem.backend();
    assert_eq!(problem.target(), [3.0, -2.0, 0.1]);

    let mut iterate = problem.zero();
    let mut calls = 0;
    assert!(problem.solve(&Ista, &mut iterate, &mut calls)?.converged());
    assert!(calls > 0 && problem.certificate(&iterate) <= 1e-10);
    hold("lasso", &json!([iterate.v, iterate.z]), ITERATIVE, &[]);

    let mut iterate = problem.zero();
    problem.solve::<Newton>(&Newton::default(), &mut iterate, &mut Default::default())?;
    hold("lasso", &json!([iterate.v, iterate.z]), ITERATIVE, &[]);
    Ok(())
}

/// The held-out scores' share of the sum of squares. It has only the required methods.
struct ScoreShare;

impl Criterion<f64> for ScoreShare {
    fn name(&self) -> String {
        "score share".into()
    }

    fn higher_is_better(&self) -> bool {
        true
    }

    fn evaluate(&self, held_out: &HeldOut<'_, f64>) -> Result<f64> {
        let scores = &held_out.scores()[0];
        assert_eq!((scores.rows(), scores.columns()), (held_out.split().test().len(), held_out.components().len()));
        assert_eq!(held_out.scores(), held_out.unfilled_scores());
        Ok(scores.data().iter().map(|score| score * score).sum::<f64>() / held_out.sum_of_squares())
    }
}

/// The largest error on masked entries. It has all the methods.
struct WorstEntry(Vec<usize>);

impl<T: Scalar> Criterion<T> for WorstEntry {
    fn name(&self) -> String {
        "worst entry".into()
    }

    fn higher_is_better(&self) -> bool {
        false
    }

    fn evaluate(&self, held_out: &HeldOut<'_, T>) -> Result<f64> {
        let size = |&MaskedEntry { view, row, column, error, .. }: &MaskedEntry| {
            assert!(row < 32 && column < [12, 6][view]);
            error.abs()
        };
        Ok(held_out.masked().iter().map(size).fold(0.0, f64::max))
    }

    fn strata(&self) -> Option<&[usize]> {
        Some(&self.0)
    }

    fn masked_share(&self) -> Option<f64> {
        Some(0.1)
    }

    fn check(&self, samples: usize, splits: &[Split]) -> Result<()> {
        assert_eq!((samples, splits.len()), (32, 3));
        Ok(())
    }
}

#[test]
fn criteria() -> Result<()> {
    let tuning = search().criterion(ScoreShare).run(&mice())?;
    assert_eq!(tuning.criterion(), "score share");
    hold("by a criterion of one's own", &summary(&tuning), ITERATIVE, &[]);
    assert!(search().criterion(WorstEntry(genotypes())).run(&mice())?.best().spread.mean > 0.0);
    Ok(())
}
