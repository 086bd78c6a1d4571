//! The optimality conditions of every column, from one pass.

use coca_traits::internal::{Design, Direction, vector};
use coca_traits::{Result, Scalar};

/// The adjusted target g = Xᵀu − ρYᵀYv of each of `directions`, on all columns. Column j is rightly zero while |gⱼ| ≤ tⱼ.
///
/// Each u is Xv less its part along the earlier ones, so Xᵀu follows from the Gv by the same Gram–Schmidt steps.
pub fn adjusted_targets<T: Scalar>(
    design: &Design<'_, T>,
    directions: &[Direction<T>],
    rho: f64,
) -> Result<Vec<Vec<T>>> {
    if directions.is_empty() {
        return Ok(Vec::new());
    }
    let views = 0..design.views();
    let of_view = |view: usize| {
        directions
            .iter()
            .map(|direction| &direction.v[design.span(view)])
            .collect()
    };
    let image = design.pass(&views.clone().map(of_view).collect::<Vec<_>>())?;

    let mut xt_us: Vec<Vec<T>> = Vec::new();
    let mut targets = Vec::new();
    for (k, Direction { v, .. }) in directions.iter().enumerate() {
        let g_vj = |view: usize| image.column(view * directions.len() + k);
        let g_v = vector::sum(
            &views
                .clone()
                .map(|view| g_vj(view).to_vec())
                .collect::<Vec<_>>(),
        );

        let mut xt_u = g_v.clone();
        for earlier in &xt_us {
            T::axpy(&mut xt_u, -T::dot(earlier, v), earlier);
        }
        let length = T::dot(&xt_u, v).sqrt();
        vector::scale(
            &mut xt_u,
            if length > T::zero() {
                length.recip()
            } else {
                T::zero()
            },
        );

        // YᵀY = M · blockdiag(G) − G.
        let mut target = xt_u.clone();
        T::axpy(&mut target, T::of(rho), &g_v);
        for view in views.clone() {
            let span = design.span(view);
            T::axpy(
                &mut target[span.clone()],
                T::of(-rho * views.len() as f64),
                &g_vj(view)[span],
            );
        }
        xt_us.push(xt_u);
        targets.push(target);
    }
    Ok(targets)
}
