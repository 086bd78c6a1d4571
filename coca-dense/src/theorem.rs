//! How far a fit is from satisfying Theorem 1.

use coca_traits::internal::{require, vector};
use coca_traits::{Component, Matrix, Model, Parameter, Result, Scalar, Views};

/// Relative residuals of Theorem 1 for one component, with A = I + ρYᵀY.
///
/// Rounding v alone leaves about ε·ρ‖Y‖²‖v‖/‖Xᵀu‖ in the two equations that apply A, so a test's
/// tolerance must grow with ρ.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Residuals {
    /// Of XA⁻¹Xᵀu = λu, with v as the witness for A⁻¹Xᵀu: the larger of ‖Av − Xᵀu‖/‖Xᵀu‖ and ‖Xv − λu‖/λ.
    pub u_equation: f64,
    /// Of A⁻¹XᵀXv = λv: ‖XᵀXv − λAv‖/‖XᵀXv‖.
    pub v_equation: f64,
    /// |‖u‖ − 1|.
    pub u_norm: f64,
    /// |‖Xv‖ − λ|/λ.
    pub v_norm: f64,
}

impl Residuals {
    /// The largest of the four.
    pub fn largest(&self) -> f64 {
        self.u_equation
            .max(self.v_equation)
            .max(self.u_norm)
            .max(self.v_norm)
    }
}

/// Checks each component of a dense fit against the paper's Theorem 1, on its training data.
///
/// It uses only products with the data, and none of the solver's factorisations.
///
/// # Errors
/// [`Error::InvalidParameter`](coca_traits::Error::InvalidParameter) if ρ is infinite, λ is not 0 or entries are missing, and
/// [`Error::Mismatch`](coca_traits::Error::Mismatch) if `views` lacks the training data's shape.
pub fn theorem_residuals<T: Scalar>(
    model: &Model<T>,
    views: &Views<'_, T>,
) -> Result<Vec<Residuals>> {
    require(
        model.rho().is_finite(),
        Parameter::Rho,
        "finite for the residuals of Theorem 1",
        model.rho(),
    )?;
    let lambda = model
        .components()
        .iter()
        .flat_map(Component::lambdas)
        .copied()
        .fold(0.0, f64::max);
    require(
        lambda == 0.0,
        Parameter::Lambda,
        "0 for the residuals of Theorem 1",
        lambda,
    )?;
    coca_traits::Error::check_count(
        "training samples",
        model
            .components()
            .first()
            .map_or(0, |first| first.u().len()),
        views.samples(),
    )?;
    require(
        !model.is_supervised(),
        Parameter::Outcome,
        "left out of the fit, for the residuals of Theorem 1",
        "not",
    )?;
    let scores = model.transform(views)?;
    require(
        scores.filled() == 0,
        Parameter::Gaps,
        "0 for the residuals of Theorem 1",
        scores.filled(),
    )?;
    let n = views.samples();
    let count = views.count();
    let residuals = |(k, component): (usize, &Component<T>)| {
        let u = component.u();
        let lambda = component.eigenvalue();
        let xv: Vec<T> = (0..n)
            .map(|i| scores.views().iter().map(|view| view[(i, k)]).sum())
            .collect();
        // Block j of YᵀYv is Xⱼᵀ Σᵢ(Xⱼvⱼ − Xᵢvᵢ).
        let disagreement = |i, j| {
            scores
                .views()
                .iter()
                .map(|other| scores.view(j)[(i, k)] - other[(i, k)])
                .sum()
        };
        let mut av = component.v().to_vec();
        T::axpy(
            &mut av,
            T::of(model.rho()),
            &model.transposed_by_view(views, &Matrix::from_fn(n, count, disagreement))?,
        );
        let transposed =
            |a: &[T]| model.transposed_by_view(views, &Matrix::from_columns(n, vec![a; count]));
        let xtu = transposed(u)?;
        let xtxv = transposed(&xv)?;
        Ok(Residuals {
            u_equation: relative(&xtu, T::one(), &av).max(relative(&xv, lambda, u)),
            v_equation: relative(&xtxv, lambda, &av),
            u_norm: (vector::norm(u) - T::one()).abs().as_f64(),
            v_norm: (vector::norm(&xv) / lambda - T::one()).abs().as_f64(),
        })
    };
    model
        .components()
        .iter()
        .enumerate()
        .map(residuals)
        .collect()
}

/// ‖x − factor · y‖/‖x‖.
fn relative<T: Scalar>(x: &[T], factor: T, y: &[T]) -> f64 {
    let mut difference = x.to_vec();
    T::axpy(&mut difference, -factor, y);
    (vector::norm(&difference) / vector::norm(x)).as_f64()
}
