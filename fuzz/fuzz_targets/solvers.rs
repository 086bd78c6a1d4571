//! Any small problem gives a finite model or a typed error.
#![no_main]

use arbitrary::Arbitrary;
use coca::backend::{Backend, Faer, Nalgebra};
use coca::lasso::{Admm, CoordinateDescent, Fista};
use coca::{
    Coca, CrossValidation, Estimator, Formulation1, Formulation2, Matrix, Model, Pmd, Scalar, Sdp,
    Sparsity, Views,
};

/// Mostly ordinary numbers, and sometimes any at all.
#[derive(Arbitrary, Debug, Clone, Copy)]
enum Number {
    Small(i8),
    Power(i8),
    Any(f64),
}

impl Number {
    fn get(self) -> f64 {
        match self {
            Self::Small(value) => f64::from(value) / 16.0,
            Self::Power(power) => f64::from(power).exp2(),
            Self::Any(value) => value,
        }
    }
}

#[derive(Arbitrary, Debug)]
struct Problem {
    method: u8,
    sparsity: u8,
    switches: [bool; 7],
    components: u8,
    rho: Number,
    level: Number,
    samples: u8,
    widths: [u8; 3],
    /// Repeated to fill the tables, which makes ties and dependent columns common.
    entries: Vec<Number>,
}

fn estimator<T: Scalar>(
    problem: &Problem,
    backend: impl Backend<T> + 'static,
) -> Box<dyn Estimator<T>> {
    let ([center, scale, balance, missing, ..], rho, level) =
        (problem.switches, problem.rho.get(), problem.level.get());
    macro_rules! configured {
        ($estimator:expr) => {{
            let estimator = $estimator
                .center(center)
                .scale(scale)
                .balance(balance)
                .allow_missing(missing);
            Box::new(
                estimator
                    .components(1 + usize::from(problem.components % 4))
                    .backend(backend),
            )
        }};
    }
    let count = usize::from(problem.sparsity / 8 % 8);
    let sparsities = [
        Sparsity::Dense,
        Sparsity::Lambda(level),
        Sparsity::Share(level),
        Sparsity::Keep(count),
        Sparsity::KeepPerView(vec![count, 2]),
    ];
    let coca = Coca::new()
        .rho(rho)
        .sparsity(sparsities[usize::from(problem.sparsity) % 5].clone());
    // The first-order methods are slow by nature at a large ρ; their limits keep that from being a hang.
    match problem.method % 10 {
        0 => configured!(
            coca.max_iterations(30)
                .lasso(CoordinateDescent::new().max_iterations(200))
        ),
        1 => configured!(
            coca.max_iterations(30)
                .lasso(Fista::new().max_iterations(200))
        ),
        2 => configured!(
            coca.max_iterations(30)
                .lasso(Admm::new().max_iterations(200))
        ),
        3 => configured!(Formulation1::new().rho(rho).lambda(level)),
        4 => configured!(Formulation2::new().rho(rho)),
        5 => configured!(Sdp::new().rho(rho).bound(level).max_iterations(100)),
        6 => configured!(Pmd::pca().l1_share(level)),
        7 => configured!(Pmd::cca().l1_share(level)),
        _ => configured!(coca),
    }
}

fn check<T: Scalar>(problem: &Problem) {
    let mut entries = problem
        .entries
        .iter()
        .cycle()
        .map(|entry| T::of(entry.get()));
    let widths = problem
        .widths
        .iter()
        .map(|width| usize::from(width % 8))
        .filter(|&width| width > 0);
    let tables = widths.map(|width| {
        Matrix::from_fn(usize::from(problem.samples % 10), width, |_, _| {
            entries.next().unwrap_or_default()
        })
    });
    let Ok(views) = Views::new(tables) else {
        return;
    };
    let estimator = if problem.switches[4] {
        estimator(problem, Faer)
    } else {
        estimator(problem, Nalgebra)
    };
    let fitted = match problem.switches[5] && problem.method % 10 == 9 {
        true => CrossValidation::new(estimator)
            .folds(2)
            .rhos([problem.rho.get()])
            .run(&views)
            .map(|tuning| tuning.into_model()),
        false => estimator.fit(&views),
    };
    if let Ok(model) = fitted {
        // The loader refuses anything that is not finite.
        assert_eq!(Model::<T>::from_json(&model.to_json()).as_ref(), Ok(&model));
        assert!(!model.components().is_empty());
    }
}

libfuzzer_sys::fuzz_target!(|problem: Problem| if problem.switches[6] {
    check::<f32>(&problem)
} else {
    check::<f64>(&problem)
});
