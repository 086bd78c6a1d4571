//! Brings data of any shape to one small problem.
//!
//! Each vⱼ lies in the row space of Xⱼ. So Xⱼ = ZⱼQⱼᵀ, with orthonormal Qⱼ and Zⱼ of full column
//! rank, turns the problem in v into the same problem in wⱼ = Qⱼᵀvⱼ.

use coca_traits::internal::{Design, Factor, Linalg, Scaling, map, vector};
use coca_traits::{Error, MatRef, Matrix, Result, Scalar};

use crate::lanczos::{Eigenpair, leading};

/// Xⱼvⱼ for each of `views`, where `v` runs over them all.
pub fn scores<T: Scalar>(views: &[Matrix<T>], mut v: &[T]) -> Vec<Vec<T>> {
    views.iter().filter_map(|x| Some(x.view().times(v.split_off(..x.columns())?))).collect()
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
    /// Reduces a design that has already been [compressed](Design::compressed).
    pub fn new(design: &Design<'a, T>) -> Self {
        let (views, bases) = map(0..design.views(), |view| reduce(design, view)).into_iter().unzip();
        Self { design: design.clone(), views, bases }
    }

    /// Refuses more components than X has rank.
    pub fn check_rank(&self, components: usize) -> Result<()> {
        if self.views.iter().any(|z| z.columns() >= components) {
            return Ok(());
        }
        let all = Matrix::stack(&self.views.iter().map(Matrix::t).collect::<Vec<_>>());
        let rank = Factor::new(self.design.linalg(), &all.t(), Scaling::Own, self.design.dimension()).root.rank();
        if components <= rank { Ok(()) } else { Err(Error::too_many_components(components, rank)) }
    }

    /// The leading eigenpairs of `own` · blockdiag(ZⱼᵀZⱼ) + `all` · ZᵀZ. YᵀY is (M, −1), and the
    /// cross-products alone are (−1, 1).
    pub fn coupled(&self, own: f64, all: f64, count: usize) -> Result<Vec<Eigenpair<T>>> {
        let apply = |w: &[T]| {
            let scores = scores(&self.views, w);
            let sum = vector::sum(&scores);
            let mixed =
                |s: &Vec<T>| s.iter().zip(&sum).map(|(&s, &sum)| T::of(own) * s + T::of(all) * sum).collect::<Vec<T>>();
            self.views.iter().zip(&scores).flat_map(|(z, s)| z.t().times(&mixed(s))).collect()
        };
        let mut locked = Matrix::zeros(self.views.iter().map(Matrix::columns).sum(), 0);
        let next = |_| {
            leading(self.design.linalg(), &apply, &locked, &|_, _| false)
                .inspect(|pair| locked.push_column(&pair.vector))
        };
        (0..count).map(next).collect()
    }

    /// v = (Q₁w₁, …, Q_Mw_M) for each w, reading wide views once for all of them.
    pub fn lift(&self, reduced: &[&[Vec<T>]]) -> Vec<Vec<T>> {
        let mut lifted: Vec<_> = reduced.iter().map(|_| vec![T::zero(); self.design.columns()]).collect();
        for (view, basis) in self.bases.iter().enumerate() {
            let mut out: Vec<&mut [T]> = lifted.iter_mut().map(|v| &mut v[self.design.span(view)]).collect();
            let w = reduced.iter().map(|w| w[view].as_slice());
            match basis {
                Basis::Identity => out.iter_mut().zip(w).for_each(|(out, w)| out.copy_from_slice(w)),
                Basis::Explicit(q) => out.iter_mut().zip(w).for_each(|(out, w)| q.view().add_product(w, out)),
                Basis::Implicit(factor) => self.lift_wide(view, factor, w.collect(), out),
            }
        }
        lifted
    }

    fn lift_wide(&self, view: usize, factor: &Factor<T>, reduced: Vec<&[T]>, mut out: Vec<&mut [T]>) {
        let add = |reduced: &mut dyn Iterator<Item = Vec<T>>, out: Vec<&mut [T]>| {
            let a = Matrix::from_columns(self.design.rows(), reduced.map(|w| factor.root.solve_transposed(&w)));
            self.design.add_transposed(view, a.view(), out);
        };
        add(&mut reduced.iter().map(|w| w.to_vec()), out.iter_mut().map(|v| &mut **v).collect());
        if factor.by_qr {
            // Xⱼv has lost twice as many digits as v. One step of refinement brings them back.
            let scores = self.design.view_scores(view, &out.iter().map(|v| &**v).collect::<Vec<_>>());
            let z: MatRef<'_, T> = self.views[view].view();
            add(
                &mut reduced.iter().zip(scores).map(|(w, s)| factor.root.solve(&vector::difference(&z.times(w), &s))),
                out,
            );
        }
    }
}

fn reduce<T: Scalar>(design: &Design<'_, T>, view: usize) -> (Matrix<T>, Basis<T>) {
    let (linalg, columns) = (design.linalg(), design.span(view));
    if columns.len() > design.dimension() {
        let factor = design.sample_factor(view);
        return (factor.root.unpermuted(), Basis::Implicit(factor));
    }
    let x = design.gather(columns);
    let root = Factor::new(linalg, &x.view(), Scaling::Own, x.columns()).root;
    if root.rank() == x.columns() {
        return (x, Basis::Identity);
    }
    let (q, _) = linalg.qr(root.unpermuted());
    (linalg.product(x.view(), q.view()), Basis::Explicit(q))
}
