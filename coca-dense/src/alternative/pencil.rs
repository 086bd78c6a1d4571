//! Formulation 2's generalised eigenproblem, posed on the score s = Xv so that a singular Σ does no harm.
//!
//! With P the sum of the projections on the views' column spaces, the split s = Σsⱼ of least
//! disagreement is sⱼ = PⱼP⁺s. So s is an eigenvector of XXᵀ − ρ(M · P⁺ − I). In the basis of P's
//! eigenvectors the second term is diagonal: each *overlap* ω, an eigenvalue of P, has the *cost*
//! ρ(M/ω − 1). With two views the overlaps are 1 ± the canonical correlations.

use coca_traits::internal::memory::{self, bytes_of};
use coca_traits::internal::{
    Design, Direction, Grid, Scale, Solution, Solver, Tick, map, require, require_non_negative,
    vector,
};
use coca_traits::{Error, Matrix, Parameter, Result, Scalar, Setting, Sparsity, Status, Warning};

use super::graded::{Graded, GradedPair};
use crate::reduction::{Reduction, reduced_shapes, sample_gram};

/// The rounding error of an overlap, in units of ε√n, with room for a QR and an eigendecomposition.
const OVERLAP_ROUNDING: f64 = 16.0;

/// The ends of the grid of ρ, in units of ‖X‖₂²: from nearly PCA to nearly CCA.
const GRID_ENDS: [f64; 2] = [0.03, 100.0];

/// The positive values of ρ in that grid: about three to each power of ten.
const GRID_SIZE: usize = 10;

/// Zⱼ = UⱼTⱼ.
struct Qr<T> {
    /// Uⱼ.
    basis: Matrix<T>,
    /// Tⱼᵀ.
    root: Matrix<T>,
}

/// Formulation 2, prepared for one design.
pub struct Pencil<'a, T> {
    pub(super) reduction: Reduction<'a, T>,
    factors: Vec<Qr<T>>,
    /// The eigenvalues of P that are not zero, from the largest down.
    overlaps: Vec<T>,
    /// E, their eigenvectors.
    basis: Matrix<T>,
    /// EᵀXXᵀE.
    gram: Matrix<T>,
    components: usize,
}

impl<'a, T: Scalar> Pencil<'a, T> {
    /// Does the work that does not depend on ρ.
    pub fn new(design: &Design<'a, T>, components: usize) -> Result<Self> {
        let linalg = design.linalg();
        let order = design.rows().min(design.columns());
        // Q and R of each view, and an eigendecomposition, for which the backends take about five squares.
        let factors: f64 = reduced_shapes(design)
            .iter()
            .map(|&(rows, rank)| bytes_of::<T>(rows + rank, rank))
            .sum();
        let reduction = Reduction::new(design, factors + 5.0 * bytes_of::<T>(order, order))?;
        let (bases, triangles): (Vec<_>, Vec<_>) = map(&reduction.views, |z| linalg.qr(z.clone()))
            .into_iter()
            .unzip();

        let (mut overlaps, mut basis) = linalg.eigen(sample_gram(linalg, &bases))?;
        clean_overlaps(
            &mut overlaps,
            design.views(),
            overlap_rounding(basis.rows()),
        );
        if overlaps.len() < components {
            return Err(Error::too_many_components(components, overlaps.len()));
        }
        basis.reshape(basis.rows(), overlaps.len());

        let gram = sample_gram(
            linalg,
            &map(&reduction.views, |z| linalg.product(basis.t(), z.view())),
        );
        let factor = |(basis, triangle): (Matrix<T>, Matrix<T>)| Qr {
            basis,
            root: Matrix::copy_of(triangle.t()),
        };
        let factors = bases.into_iter().zip(triangles).map(factor).collect();
        Ok(Self {
            reduction,
            factors,
            overlaps,
            basis,
            gram,
            components,
        })
    }

    /// The solution at one ρ.
    pub fn at(&self, setting: &Setting) -> Result<Solution<T>> {
        let rho = setting.rho;
        let pairs = self.eigenpairs(rho, self.components)?;
        let reduced: Vec<_> = pairs
            .iter()
            .map(|pair| self.loadings(rho, &pair.vector))
            .collect();
        let lifted = self
            .reduction
            .lift(&reduced.iter().map(Vec::as_slice).collect::<Vec<_>>());
        let ties_with_next =
            |k: usize| pairs[k].gap <= pairs[k].resolution + self.cost_rounding(rho, k);

        let mut solution = Solution::new(setting);
        for (component, v) in lifted.into_iter().enumerate() {
            if ties_with_next(component) || (component > 0 && ties_with_next(component - 1)) {
                solution.warnings.push(Warning::NotUnique { component });
            }
            let eigenvalue = pairs[component].value;
            let objective = (self.reduction.design.total() - eigenvalue) / T::of(2.0);
            solution.directions.push(Direction::new(
                v,
                Scale::Own {
                    eigenvalue,
                    objective,
                },
                Status::EXACT,
            ));
        }
        Ok(solution)
    }

    /// The first component's reduced loadings, one view after another.
    pub(super) fn leading_loadings(&self, rho: f64) -> Result<Vec<T>> {
        let pairs = self.eigenpairs(rho, 1)?;
        Ok(self.loadings(rho, &pairs[0].vector).concat())
    }

    /// ‖X‖₂².
    pub fn largest_variance(&self) -> Result<f64> {
        Ok(self.eigenpairs(0.0, 1)?[0].value.as_f64())
    }

    /// Values of ρ from far below to far above ‖X‖₂².
    pub fn rho_grid(&self, count: usize) -> Result<Vec<f64>> {
        let largest = self.largest_variance()?;
        let [low, high] = GRID_ENDS;
        Ok(Grid::rhos_between(low * largest, high * largest, count))
    }

    /// The leading eigenvalues, each with Eᵀs.
    fn eigenpairs(&self, rho: f64, count: usize) -> Result<Vec<GradedPair<T>>> {
        let design = &self.reduction.design;
        require_non_negative(Parameter::Rho, rho)?;
        // CoCA's ρ has the unit of 1/‖X‖², and this one that of ‖X‖².
        design.check_rho(rho / design.total().as_f64().max(1.0).powi(2))?;

        let views = T::of(design.views() as f64);
        let costs: Vec<T> = self
            .overlaps
            .iter()
            .map(|&overlap| T::of(rho) * (views / overlap - T::one()))
            .collect();
        if !vector::is_finite(&costs[..count]) {
            return Err(Error::numerical("formulation 2"));
        }
        Graded {
            linalg: design.linalg(),
            gram: &self.gram,
            bound: design.total(),
            costs: &costs,
        }
        .leading(count)
    }

    /// What the rounding of the k-th overlap does to its cost. A whole overlap is exact.
    fn cost_rounding(&self, rho: f64, k: usize) -> T {
        let overlap = self.overlaps[k];
        if overlap == overlap.round() {
            return T::zero();
        }
        let views = T::of(self.factors.len() as f64);
        T::of(rho) * overlap_rounding(self.basis.rows()) * views / overlap.powi(2)
    }

    /// wⱼ for each view, from Eᵀs.
    fn loadings(&self, rho: f64, coordinates: &[T]) -> Vec<Vec<T>> {
        if rho == 0.0 {
            self.shortest_split(coordinates)
        } else {
            self.most_agreeing_split(coordinates)
        }
    }

    /// At ρ = 0 every split of s is as good, and the shortest w is PCA's: Zᵀs/‖Zᵀs‖².
    fn shortest_split(&self, coordinates: &[T]) -> Vec<Vec<T>> {
        let s = self.basis.view().times(coordinates);
        let mut loadings: Vec<Vec<T>> = self
            .reduction
            .views
            .iter()
            .map(|z| z.t().times(&s))
            .collect();
        let variance: T = loadings.iter().map(|w| vector::norm_squared(w)).sum();
        for w in &mut loadings {
            vector::scale(w, variance.recip());
        }
        loadings
    }

    /// wⱼ = Tⱼ⁻¹UⱼᵀP⁺s, which has the score PⱼP⁺s.
    fn most_agreeing_split(&self, coordinates: &[T]) -> Vec<Vec<T>> {
        let weights: Vec<T> = coordinates
            .iter()
            .zip(&self.overlaps)
            .map(|(&x, &overlap)| x / overlap)
            .collect();
        let target = self.basis.view().times(&weights);
        let regress = |factor: &Qr<T>| {
            let mut w = factor.basis.t().times(&target);
            vector::solve_lower_transposed(&factor.root, &mut w);
            w
        };
        self.factors.iter().map(regress).collect()
    }
}

impl<T: Scalar> Solver<T> for Pencil<'_, T> {
    fn grid(&self) -> Result<Grid> {
        Ok(Grid {
            rhos: self.rho_grid(GRID_SIZE)?,
            levels: vec![Sparsity::Dense],
        })
    }

    fn solve(&self, settings: &[Setting], tick: Tick<'_>) -> Result<Vec<Solution<T>>> {
        memory::try_map_within(self.reduction.design.fit_bytes(), settings, |setting| {
            let dense = matches!(setting.sparsity, Sparsity::Dense | Sparsity::Lambda(0.0));
            require(
                dense,
                Parameter::Sparsity,
                "none in formulation 2, whose sparse form is the SDP",
                format_args!("{:?}", setting.sparsity),
            )?;
            let solution = self.at(setting)?;
            tick()?;
            Ok(solution)
        })
    }
}

fn overlap_rounding<T: Scalar>(rows: usize) -> T {
    T::epsilon() * T::of(OVERLAP_ROUNDING * (rows as f64).sqrt())
}

/// Drops the overlaps that are zero up to rounding, and makes exact those that are whole.
///
/// An overlap is m on a score that m views can produce and the others are orthogonal to, and the
/// views' shapes alone can force many such. Their costs must be exactly equal, or a large ρ would
/// let rounding errors choose among them in place of the variance. For m = M the cost is then zero.
fn clean_overlaps<T: Scalar>(overlaps: &mut Vec<T>, views: usize, rounding: T) {
    overlaps.retain(|&overlap| overlap > rounding);
    let views = T::of(views as f64);
    for overlap in overlaps {
        let whole = overlap.round();
        if (*overlap - whole).abs() < whole * rounding || *overlap > views {
            *overlap = whole;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn overlaps_within_rounding_of_a_whole_number_become_it() {
        let mut overlaps = vec![
            2.0 + 1e-9,
            2.0 - 1e-15,
            1.5,
            1.0 + 1e-15,
            1.0 - 1e-15,
            1e-9,
            1e-15,
            -1e-15,
        ];
        clean_overlaps(&mut overlaps, 2, 1e-14);
        assert_eq!(overlaps, [2.0, 2.0, 1.5, 1.0, 1.0, 1e-9]);
    }
}
