//! Brings data of any shape to one small problem.
//!
//! Each vⱼ lies in the row space of Xⱼ. So Xⱼ = ZⱼQⱼᵀ, with orthonormal Qⱼ and Zⱼ of full column
//! rank, turns the problem in v into the same problem in wⱼ = Qⱼᵀvⱼ.

use coca_traits::internal::memory::{self, bytes_of};
use coca_traits::internal::{Design, Factor, Linalg, Scaling, vector};
use coca_traits::{Error, Matrix, Result, Scalar};

use crate::lanczos::{Eigenpair, leading};

/// vⱼ for each of `views`, where `v` runs over them all.
pub fn split<'v, T: Scalar>(
    views: &'v [Matrix<T>],
    mut v: &'v [T],
) -> impl Iterator<Item = &'v [T]> {
    views.iter().map(move |x| {
        let (own, rest) = v.split_at(x.columns());
        v = rest;
        own
    })
}

/// Xⱼvⱼ for each of `views`, where `v` runs over them all.
pub fn scores<T: Scalar>(views: &[Matrix<T>], v: &[T]) -> Vec<Vec<T>> {
    views
        .iter()
        .zip(split(views, v))
        .map(|(x, own)| x.view().times(own))
        .collect()
}

/// XXᵀ, from the views side by side.
pub fn sample_gram<T: Scalar>(linalg: &Linalg<T>, views: &[Matrix<T>]) -> Matrix<T> {
    let mut gram = Matrix::zeros(views[0].rows(), views[0].rows());
    for view in views {
        linalg.add_gram(gram.view_mut(), T::one(), view.t());
    }
    gram.mirror_lower();
    gram
}

/// A quadratic form in v that weighs each view's own variance against that of the summed score.
#[derive(Clone, Copy, Debug)]
pub enum Form {
    /// XᵀX, whose eigenvectors are PCA's.
    Variance,
    /// XᵀX without its diagonal blocks, whose eigenvectors are those of partial least squares.
    CrossProducts,
    /// YᵀY.
    Disagreement,
    /// −YᵀY, whose leading eigenvector is the v of least disagreement.
    Agreement,
}

impl Form {
    /// The a and b of a · blockdiag(XⱼᵀXⱼ) + b · XᵀX.
    fn weights(self, views: usize) -> [f64; 2] {
        match self {
            Self::Variance => [0.0, 1.0],
            Self::CrossProducts => [-1.0, 1.0],
            Self::Disagreement => [views as f64, -1.0],
            Self::Agreement => [-(views as f64), 1.0],
        }
    }
}

/// How to apply Qⱼ.
enum Basis<T> {
    /// The view has full column rank, so Qⱼ = I.
    Identity,
    /// A narrow view with dependent columns.
    Explicit(Matrix<T>),
    /// A wide view, with XⱼXⱼᵀ = ZⱼZⱼᵀ. Qⱼw is Xⱼᵀa for any a with Zⱼᵀa = w, so Qⱼ is never formed.
    Implicit(Factor<T>),
}

/// The reduced views.
pub struct Reduction<'a, T> {
    /// X, or its factor if X is tall.
    pub design: Design<'a, T>,
    /// Zⱼ.
    pub views: Vec<Matrix<T>>,
    bases: Vec<Basis<T>>,
}

impl<'a, T: Scalar> Reduction<'a, T> {
    /// [Compresses](Design::compressed) and reduces a design, if there is memory for that and for the caller's
    /// `later_bytes`.
    pub fn new(design: &Design<'a, T>, later_bytes: f64) -> Result<Self> {
        design.check_exact_work()?;
        memory::require("an exact fit", reduction_bytes(design) + later_bytes)?;
        let design = design.compressed()?;
        let reduced = memory::try_map_within(design.fit_bytes(), 0..design.views(), |view| {
            reduce(&design, view)
        })?;
        let (views, bases) = reduced.into_iter().unzip();
        Ok(Self {
            design,
            views,
            bases,
        })
    }

    /// Refuses more components than X has rank.
    pub fn check_rank(&self, components: usize) -> Result<()> {
        if self.views.iter().any(|z| z.columns() >= components) {
            return Ok(());
        }
        let all = Matrix::stack(&self.views.iter().map(Matrix::t).collect::<Vec<_>>());
        let rank = Factor::new(
            self.design.linalg(),
            &all.t(),
            Scaling::Own,
            self.design.dimension(),
        )?
        .root
        .rank();
        if components <= rank {
            Ok(())
        } else {
            Err(Error::too_many_components(components, rank))
        }
    }

    /// The first `count` eigenpairs of `form`, in the reduced loadings.
    pub fn eigenpairs(&self, form: Form, count: usize) -> Result<Vec<Eigenpair<T>>> {
        let [own_weight, sum_weight] = form.weights(self.views.len()).map(T::of);
        let apply = |w: &[T]| {
            let scores = scores(&self.views, w);
            let sum = vector::sum(&scores);
            let mut image = Vec::with_capacity(w.len());
            for (z, own) in self.views.iter().zip(&scores) {
                let mixed: Vec<T> = own
                    .iter()
                    .zip(&sum)
                    .map(|(&own, &sum)| own_weight * own + sum_weight * sum)
                    .collect();
                image.extend(z.t().times(&mixed));
            }
            image
        };
        let mut locked = Matrix::zeros(self.views.iter().map(Matrix::columns).sum(), 0);
        let mut pairs = Vec::with_capacity(count);
        for _ in 0..count {
            let pair = leading(self.design.linalg(), &apply, &locked, &|_, _| false)?;
            locked.push_column(&pair.vector);
            pairs.push(pair);
        }
        Ok(pairs)
    }

    /// v = (Q₁w₁, …, Q_Mw_M) for each w, reading wide views once for all of them.
    pub fn lift(&self, reduced: &[&[Vec<T>]]) -> Vec<Vec<T>> {
        let mut lifted: Vec<_> = reduced
            .iter()
            .map(|_| vec![T::zero(); self.design.columns()])
            .collect();
        for (view, basis) in self.bases.iter().enumerate() {
            let mut out: Vec<&mut [T]> = lifted
                .iter_mut()
                .map(|v| &mut v[self.design.span(view)])
                .collect();
            let w = reduced.iter().map(|w| w[view].as_slice());
            match basis {
                Basis::Identity => out
                    .iter_mut()
                    .zip(w)
                    .for_each(|(out, w)| out.copy_from_slice(w)),
                Basis::Explicit(q) => out
                    .iter_mut()
                    .zip(w)
                    .for_each(|(out, w)| q.view().add_product(w, out)),
                Basis::Implicit(factor) => self.lift_wide(view, factor, w.collect(), out),
            }
        }
        lifted
    }

    /// Adds Xⱼᵀa to each of `out`, where Zⱼᵀa = w.
    fn lift_wide(
        &self,
        view: usize,
        factor: &Factor<T>,
        reduced: Vec<&[T]>,
        mut out: Vec<&mut [T]>,
    ) {
        let design = &self.design;
        let a = Matrix::from_columns(
            design.rows(),
            reduced.iter().map(|w| factor.root.solve_transposed(w)),
        );
        design.add_transposed(view, a.view(), out.iter_mut().map(|v| &mut **v).collect());
        if !factor.by_qr {
            return;
        }

        // Xⱼv has lost twice as many digits as v. One step of iterative refinement brings them back.
        let scores = design.view_scores(view, &out.iter().map(|v| &**v).collect::<Vec<_>>());
        // Along a direction that Xⱼ barely has, the residual is only rounding, and the step would magnify it into v.
        let pivot = |k: usize| factor.root.lower[(k, k)].abs();
        let resolved = (0..factor.root.rank())
            .take_while(|&k| pivot(k) > T::epsilon().sqrt() * pivot(0))
            .count();
        let correction = |(w, score): (&&[T], Vec<T>)| {
            let residual = vector::difference(&self.views[view].view().times(w), &score);
            let mut step = factor.root.solve(&residual);
            step[resolved..].fill(T::zero());
            factor.root.solve_transposed(&step)
        };
        let a = Matrix::from_columns(design.rows(), reduced.iter().zip(scores).map(correction));
        design.add_transposed(view, a.view(), out);
    }
}

/// The rows and the columns of each Zⱼ, if the views have full rank.
pub fn reduced_shapes<T: Scalar>(design: &Design<'_, T>) -> Vec<(usize, usize)> {
    let rows = design.rows().min(design.columns());
    (0..design.views())
        .map(|view| (rows, design.span(view).len().min(rows)))
        .collect()
}

/// The memory of each Zⱼ, of a wide view's factor, and of the factor of tall data.
fn reduction_bytes<T: Scalar>(design: &Design<'_, T>) -> f64 {
    let mut bytes = 0.0;
    for (view, (rows, columns)) in reduced_shapes(design).into_iter().enumerate() {
        let has_factor =
            design.span(view).len() > design.dimension() || design.rows() > design.columns();
        let copies = if has_factor { 2.0 } else { 1.0 };
        bytes += copies * bytes_of::<T>(rows, columns);
    }
    bytes
}

/// Zⱼ and Qⱼ of one view.
fn reduce<T: Scalar>(design: &Design<'_, T>, view: usize) -> Result<(Matrix<T>, Basis<T>)> {
    let linalg = design.linalg();
    let columns = design.span(view);
    if columns.len() > design.dimension() {
        let factor = design.sample_factor(view)?;
        return Ok((factor.root.unpermuted(), Basis::Implicit(factor)));
    }
    let x = design.gather(columns);
    let root = Factor::new(linalg, &x.view(), Scaling::Own, x.columns())?.root;
    if root.rank() == x.columns() {
        return Ok((x, Basis::Identity));
    }
    let (q, _) = linalg.qr(root.into_unpermuted());
    Ok((linalg.product(x.view(), q.view()), Basis::Explicit(q)))
}

#[cfg(test)]
mod tests {
    use coca_traits::Views;
    use coca_traits::internal::Options;

    use super::*;

    #[test]
    fn lifting_keeps_the_scores_and_the_length_in_every_kind_of_view() {
        let entry = |i: usize, j: usize| (((i + 1) * (i + 3 * j + 2) * (j + 1)) as f64).sin();
        let full_rank = Matrix::from_fn(6, 2, entry);
        let repeated = Matrix::from_fn(6, 3, |i, j| entry(i, 2 + j / 2));
        let wide = Matrix::from_fn(6, 9, |i, j| entry(i, 4 + j));
        let design = Design::new(
            &Views::new([full_rank, repeated, wide]).unwrap(),
            &Options::default(),
        )
        .unwrap();
        let reduction = Reduction::new(&design, 0.0).unwrap();
        assert_eq!(
            reduction
                .views
                .iter()
                .map(Matrix::columns)
                .collect::<Vec<_>>(),
            [2, 2, 5]
        );

        let w: Vec<Vec<f64>> = reduction
            .views
            .iter()
            .map(|z| vec![1.0; z.columns()])
            .collect();
        let v = reduction.lift(&[&w]).swap_remove(0);
        let expected = vector::sum(&scores(&reduction.views, &w.concat()));
        assert!(vector::distance(&design.times(&v), &expected) < 1e-12);
        assert!((vector::norm(&v) - 3.0).abs() < 1e-12);
    }
}
