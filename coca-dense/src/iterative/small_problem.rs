//! Theorem 1 on H = QᵀGQ.

use coca_traits::backend::Triangle;
use coca_traits::internal::{Pivoted, try_map, vector};
use coca_traits::{Error, Matrix, Result, Scalar};

use super::subspace::Subspace;
use crate::lanczos::Eigenpair;
use crate::solver::DenseSolver;

/// From this many components on, one eigendecomposition for all is faster than the exact solver, which finds them one
/// after another. The exact solver stays accurate at any ρ, so it takes the problems that would lose digits.
const MANY: usize = 3;

/// For each ρ the leading eigenvalues, each with the coordinates of its v.
pub fn solve<T: Scalar>(
    subspace: &Subspace<'_, '_, T>,
    rhos: &[f64],
    components: usize,
) -> Result<Vec<Vec<Eigenpair<T>>>> {
    if components >= MANY
        && let Some(all) = try_map(rhos, |&rho| by_cholesky(subspace, T::of(rho), components))?
            .into_iter()
            .collect()
    {
        return Ok(all);
    }
    by_exact_solver(subspace, rhos, components)
}

/// The exact solver on the views XⱼQⱼ, for which a factor of H stands in.
fn by_exact_solver<T: Scalar>(
    subspace: &Subspace<'_, '_, T>,
    rhos: &[f64],
    components: usize,
) -> Result<Vec<Vec<Eigenpair<T>>>> {
    // The rounding errors of a column of GQ are those of its view's longest.
    let mut lengths = vec![T::zero(); subspace.dimension()];
    for members in &subspace.members {
        let longest = members
            .iter()
            .map(|&k| subspace.gram[(k, k)])
            .fold(T::zero(), T::max)
            .sqrt();
        members.iter().for_each(|&k| lengths[k] = longest);
    }
    let root = Pivoted::of_gram_against(
        subspace.linalg(),
        subspace.gram.clone(),
        &lengths,
        Pivoted::<T>::ROUNDINGS,
        lengths.len(),
    );
    if root.columns() < components {
        return Err(Error::too_many_components(components, root.columns()));
    }
    let views = subspace
        .members
        .iter()
        .map(|members| Matrix::copy_of(root.select_rows(members).t()));
    let solver = DenseSolver::new(&subspace.design.projected(views.collect()), components)?;

    let order = subspace.members.concat();
    let reordered = |pair: Eigenpair<T>| {
        let mut vector = vec![T::zero(); order.len()];
        order
            .iter()
            .zip(pair.vector)
            .for_each(|(&k, entry)| vector[k] = entry);
        Eigenpair {
            value: pair.value,
            vector,
        }
    };
    try_map(rhos, |&rho| {
        Ok(solver.eigenpairs(rho)?.into_iter().map(reordered).collect())
    })
}

/// With A = I + ρ(M · blockdiag(H) − H) = LLᵀ, the eigenvectors of L⁻¹HL⁻ᵀ, unless that loses half of the digits.
fn by_cholesky<T: Scalar>(
    subspace: &Subspace<'_, '_, T>,
    rho: T,
    components: usize,
) -> Result<Option<Vec<Eigenpair<T>>>> {
    let linalg = subspace.linalg();
    let h = &subspace.gram;
    let m_rho = rho * T::of(subspace.members.len() as f64);
    let half_the_digits = T::epsilon().sqrt();
    if m_rho * vector::norm(h.data()) * half_the_digits > T::one() || components > h.rows() {
        return Ok(None);
    }
    let mut a = h.clone().scaled(-rho);
    for members in &subspace.members {
        for &j in members {
            members.iter().for_each(|&i| a[(i, j)] += m_rho * h[(i, j)]);
        }
    }
    a.add_to_diagonal(T::one());
    let Some(l) = linalg.cholesky(a) else {
        return Ok(None);
    };

    let mut half = h.clone();
    linalg.solve(l.view(), Triangle::Lower, half.view_mut());
    let mut whitened = Matrix::copy_of(half.t());
    linalg.solve(l.view(), Triangle::Lower, whitened.view_mut());
    let (values, vectors) = linalg.eigen(whitened)?;
    if values[components - 1] <= values[0] * half_the_digits {
        return Ok(None);
    }

    // A unit eigenvector gives vᵀAv = 1, and the paper's v has vᵀAv = λ.
    let pair = |k: usize| {
        let mut y = vectors.column(k).to_vec();
        vector::solve_lower_transposed(&l, &mut y);
        vector::scale(&mut y, values[k].sqrt());
        Eigenpair {
            value: values[k],
            vector: y,
        }
    };
    Ok(Some((0..components).map(pair).collect()))
}
