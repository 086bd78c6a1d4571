//! The two backends give the same components, or warn, over the whole range of ρ and of the data's scale.

use std::cell::{Cell, RefCell};

use coca::backend::{Faer, Nalgebra};
use coca::{
    Coca, Component, Error, Formulation1, Formulation2, Model, Pmd, Result, Scalar, Sdp, Stop,
    Views, Warning,
};
use proptest::prelude::*;
use proptest::test_runner::TestRunner;

use crate::support::data::any_shape;
use crate::support::*;

/// A place on a logarithmic scale.
#[derive(Clone, Copy, Debug)]
enum Magnitude {
    Zero,
    /// This power of ten.
    Power(f64),
    /// This power, from −1 to 1, of the most that the scalar allows.
    OfLimit(f64),
    Infinite,
}

impl Magnitude {
    fn value(self, limit: f64) -> f64 {
        match self {
            Self::Zero => 0.0,
            Self::Power(power) => 10f64.powf(power),
            Self::OfLimit(power) => limit.powf(power),
            Self::Infinite => f64::INFINITY,
        }
    }
}

/// A problem, stated so that it suits every estimator and scalar.
#[derive(Clone, Debug)]
struct Case {
    tables: Vec<Mat>,
    /// What the data is multiplied by.
    unit: Magnitude,
    /// ρ in the estimator's own unit.
    rho: Magnitude,
    /// From 0 for nearly dense to 1 for very sparse.
    sparsity: f64,
    components: usize,
}

fn any_case() -> impl Strategy<Value = Case> {
    let unit = prop_oneof![
        Just(Magnitude::Power(0.0)),
        (-1.0..1.0).prop_map(Magnitude::OfLimit)
    ];
    let rho = prop_oneof![
        1 => Just(Magnitude::Zero),
        4 => (-3.0..4.0).prop_map(Magnitude::Power),
        4 => (4.0..17.0).prop_map(Magnitude::Power),
        3 => (-1.0..1.0).prop_map(Magnitude::OfLimit),
        1 => Just(Magnitude::Infinite),
    ];
    let parts = (any_shape(), unit, rho, 0.0..1.0, 1..5usize);
    parts.prop_map(|(tables, unit, rho, sparsity, components)| Case {
        tables,
        unit,
        rho,
        sparsity,
        components,
    })
}

/// A case in one scalar.
struct Problem<T: Scalar> {
    views: Views<'static, T>,
    /// ‖X‖².
    total: f64,
    /// maxⱼ‖xⱼ‖.
    longest_column: f64,
    rho: f64,
    sparsity: f64,
    components: usize,
}

impl<T: Scalar> Problem<T> {
    fn new(case: &Case) -> Self {
        // The library takes ‖X‖², its inverse and ρ‖X‖² up to this.
        let limit = T::max_value().as_f64().powf(0.45);
        // A power of two keeps duplicated columns exactly dependent.
        let unit = case.unit.value(limit.sqrt()).log2().round().exp2();
        let tables: Vec<Mat> = case.tables.iter().map(|x| x * unit).collect();
        let columns = tables.iter().flat_map(Mat::column_iter);
        let squares: Vec<f64> = columns
            .map(|column| column.add_scalar(-column.mean()).norm_squared())
            .collect();
        Self {
            views: views(&tables),
            total: squares.iter().sum(),
            longest_column: squares.iter().copied().fold(0.0, f64::max).sqrt(),
            rho: case.rho.value(limit),
            sparsity: case.sparsity,
            components: case.components,
        }
    }
}

/// What the comparisons of one estimator have found.
#[derive(Default)]
struct Tally {
    compared: Cell<usize>,
    warned: Cell<usize>,
    disagreements: RefCell<Vec<String>>,
}

impl Tally {
    fn compare<T: Scalar>(
        &self,
        fits: [Result<Model<T>>; 2],
        problem: &Problem<T>,
        bound: f64,
        context: &str,
    ) {
        let disagree = |what: String| {
            self.disagreements
                .borrow_mut()
                .push(format!("{what} in {} {context}", T::NAME))
        };
        let models = match fits {
            [Ok(first), Ok(second)] => [first, second],
            [Err(first), Err(second)] if first.to_string() == second.to_string() => return,
            // Where one backend gives up, the other must at least warn.
            [Ok(model), Err(Error::Numerical { .. })]
            | [Err(Error::Numerical { .. }), Ok(model)]
                if (0..model.components().len()).any(|k| is_in_doubt(&model, k)) =>
            {
                return self.warned.set(self.warned.get() + 1);
            }
            other => {
                return disagree(format!(
                    "{:?}",
                    other.map(|fit| fit.map(|model| model.warnings().to_vec()))
                ));
            }
        };
        let counts = models.each_ref().map(|model| model.components().len());
        for (k, (first, second)) in models[0]
            .components()
            .iter()
            .zip(models[1].components())
            .enumerate()
        {
            if models.iter().any(|model| is_in_doubt(model, k)) {
                self.warned.set(self.warned.get() + 1);
                if first.status().stop == Stop::Exact {
                    continue;
                }
                // An iterative method builds each component on the ones before.
                return;
            }
            self.compared.set(self.compared.get() + 1);
            let differences = differences(first, second, problem.total);
            if !differences.iter().all(|&difference| difference <= bound) {
                return disagree(format!("component {k} differs by {differences:?}"));
            }
        }
        if counts[0] != counts[1] {
            disagree(format!("{counts:?} components"));
        }
    }
}

fn is_in_doubt<T: Scalar>(model: &Model<T>, k: usize) -> bool {
    model.warnings().iter().any(|warning| match *warning {
        Warning::NotUnique { component } | Warning::NotConverged { component } => component == k,
        Warning::NotRankOne { .. } => true,
        _ => false,
    })
}

/// The relative differences in the loadings, the correlation and the objective.
fn differences<T: Scalar>(first: &Component<T>, second: &Component<T>, total: f64) -> [f64; 3] {
    let size = vector(first.v()).amax();
    let loadings = error(&(vector(second.v()) / size), &(vector(first.v()) / size));
    let correlation = (first.correlation() - second.correlation()).abs().as_f64();
    let objective = (first.objective() - second.objective()).abs().as_f64();
    [
        loadings,
        correlation,
        objective / first.objective().as_f64().abs().max(total),
    ]
}

/// Runs `compare` on seeded cases. Warnings may excuse only a minority of the components.
fn check(count: u32, compare: impl Fn(&Case, &Tally, &str)) {
    let tally = Tally::default();
    let number = Cell::new(0);
    let run = TestRunner::new(cases(count)).run(&any_case(), |case| {
        number.set(number.get() + 1);
        let shapes: Vec<_> = case.tables.iter().map(Mat::shape).collect();
        let context = format!(
            "case {}: {shapes:?}, unit {:.2?}, rho {:.2?}",
            number.get(),
            case.unit,
            case.rho
        );
        compare(&case, &tally, &context);
        Ok(())
    });
    run.unwrap();
    let disagreements = tally.disagreements.take();
    let summary = format!(
        "{} compared, {} warned of",
        tally.compared.get(),
        tally.warned.get()
    );
    assert!(
        disagreements.is_empty(),
        "{summary}, {} differ:\n{}",
        disagreements.len(),
        disagreements.join("\n")
    );
    assert!(tally.compared.get() > tally.warned.get(), "{summary}");
}

/// A test that `$estimator`, made from a [`Problem`], agrees to within `$bounds` in `f64` and `f32`.
macro_rules! agree {
    ($name:ident, $count:expr, $bounds:expr, |$problem:ident| $estimator:expr) => {
        #[test]
        fn $name() {
            check($count, |case, tally, context| {
                agree!(@ f64, $bounds[0], case, tally, context, $problem, $estimator);
                agree!(@ f32, $bounds[1], case, tally, context, $problem, $estimator);
            });
        }
    };
    (@ $scalar:ty, $bound:expr, $case:ident, $tally:ident, $context:ident, $problem:ident, $estimator:expr) => {
        let $problem = Problem::<$scalar>::new($case);
        let estimator = $estimator.scale(false);
        let fits = [estimator.clone().backend(Faer), estimator.backend(Nalgebra)].map(|one| one.fit(&$problem.views));
        $tally.compare(fits, &$problem, $bound, $context);
    };
}

/// A few times ε^⅓: eigenvalues count as distinct from a gap of about ε^⅔, and an eigenvector is right to ε over its gap.
const ROUNDING: [f64; 2] = [2e-5, 2e-2];

/// A few times the square root of the SDP's tolerance, which bounds its value and not its solution.
const DUALITY_GAP: [f64; 2] = [3e-3, 1e-1];

/// Formulation 1 stops at a gradient of ε^0.55, and v is right to that over the least curvature. On wide data only ρ
/// curves the objective among the v of one score, so this allows for a relative curvature of 10⁻⁵ in `f64`.
const GRADIENT: [f64; 2] = [2.5e-4, ROUNDING[1]];

agree!(on_dense_coca, 128, ROUNDING, |p| Coca::new()
    .rho(p.rho / p.total)
    .components(p.components));

agree!(on_sparse_coca, 32, ROUNDING, |p| {
    Coca::new()
        .rho(p.rho / p.total)
        .lambda(p.sparsity * p.longest_column)
        .components(p.components)
});

agree!(on_formulation_1, 8, GRADIENT, |p| {
    // λ is 0 in half of the cases.
    Formulation1::new()
        .rho(p.rho)
        .lambda((p.sparsity - 0.5).max(0.0) * p.total / 10.0)
});

agree!(on_formulation_2, 128, ROUNDING, |p| Formulation2::new()
    .rho(p.rho * p.total)
    .components(p.components));

agree!(on_the_sdp, 8, DUALITY_GAP, |p| Sdp::new()
    .rho(p.rho * p.total)
    .bound((2.0 - p.sparsity) / p.longest_column));

agree!(on_sparse_pca, 32, ROUNDING, |p| Pmd::pca()
    .l1_share(1.0 - p.sparsity)
    .components(p.components));

agree!(on_sparse_cca, 32, ROUNDING, |p| Pmd::cca()
    .l1_share(1.0 - p.sparsity)
    .components(p.components));
