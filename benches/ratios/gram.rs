//! Costs in Gram products, threads, backends and memory.

use coca::backend::Nalgebra;
use coca::{AgreementTest, Coca, CrossValidation, Route, Sparsity, Views};
use coca_benches::{
    SQUARE, TALL, WIDE, added_memory, gram, heading, joined, nutrimouse, row, simulate,
};
use faer::Mat;

use crate::measure::{once, seconds, time};

/// The grid of the cross-validation rows: five values of ρ, and ten shares of λ_max.
pub const RHOS: [f64; 5] = [0.0, 0.001, 0.01, 0.1, 1.0];
pub const SHARES: [f64; 10] = [0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.5, 0.6, 0.7];

fn gram_time(tables: &[Mat<f64>; 2]) -> f64 {
    let x = joined(tables);
    time(|| gram(x.as_ref())).0
}

fn on_threads<R: Send>(threads: usize, work: impl FnOnce() -> R + Send) -> R {
    rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .build()
        .unwrap()
        .install(work)
}

fn ratio(label: &str, ours: f64, yardstick: f64, unit: &str) {
    row(
        label,
        [
            seconds(ours),
            seconds(yardstick),
            format!("{:.1} {unit}", ours / yardstick),
        ],
    );
}

fn memory(label: &str, views: &Views<'_, f64>, coca: &Coca) {
    let share = added_memory(views, || coca.fit(views).unwrap()).1;
    row(
        label,
        [
            String::new(),
            String::new(),
            format!("{:.0}% of the input", 100.0 * share),
        ],
    );
}

fn backends(label: &str, views: &Views<'_, f64>, coca: &Coca) {
    let [faer, nalgebra] = [coca.clone(), coca.clone().backend(Nalgebra)]
        .map(|coca| on_threads(1, || time(|| coca.fit(views).unwrap()).0));
    ratio(
        &format!("nalgebra against faer, one thread, {label}"),
        nalgebra,
        faer,
        "times",
    );
}

pub fn targets() {
    heading(
        "Against one Gram product",
        &["work", "time", "yardstick", "ratio"],
    );
    let (dense, rhos): (_, Vec<f64>) = (
        Coca::new().rho(1.0),
        (0..50)
            .map(|k| 10f64.powf(f64::from(k) / 7.0 - 6.0))
            .collect(),
    );
    let search = CrossValidation::new(Coca::new())
        .rhos(RHOS)
        .sparsities(SHARES.map(Sparsity::Share));
    for (name, shape) in [("wide", WIDE), ("tall", TALL), ("square", SQUARE)] {
        let tables = simulate(shape);
        let (views, gram) = (Views::new(&tables).unwrap(), gram_time(&tables));
        let (fit, model) = time(|| dense.fit(&views).unwrap());
        assert!(coca::theorem_residuals(&model, &views).unwrap()[0].largest() < 1e-7);
        ratio(&format!("Dense fit, {name}"), fit, gram, "Gram");
        if shape == SQUARE {
            continue;
        }
        ratio(
            &format!("Path of 50 values of ρ, {name}"),
            time(|| dense.rho_path(&views, &rhos).unwrap()).0,
            fit,
            "fits",
        );
        backends(&format!("dense, {name}"), &views, &dense);
        memory(
            &format!("Memory added by a dense fit, {name}"),
            &views,
            &dense,
        );
        let sparse = dense.clone().sparsity(Sparsity::Share(0.5));
        let (fit, model) = time(|| sparse.fit(&views).unwrap());
        assert!(model.converged());
        let selected = model.components()[0]
            .v()
            .iter()
            .filter(|&&v| v != 0.0)
            .count();
        ratio(
            &format!("Sparse fit, {name}, {selected} features"),
            fit,
            gram,
            "Gram",
        );
        memory(
            &format!("Memory added by a sparse fit, {name}"),
            &views,
            &sparse,
        );
        if shape == WIDE {
            backends("sparse, wide", &views, &sparse);
            let (grid, tuning) = once(|| search.run(&views).unwrap());
            assert_eq!(tuning.unconverged(), 0);
            ratio("5 ρ × 10 λ × 5 folds, wide", grid, gram, "Gram");
            let by_passes = CrossValidation::new(Coca::new().route(Route::Iterative));
            let by_passes = by_passes.rhos(RHOS).sparsities(SHARES.map(Sparsity::Share));
            ratio(
                "The same on the iterative route",
                once(|| by_passes.run(&views).unwrap()).0,
                gram,
                "Gram",
            );
        }
    }
    for (name, tables) in [
        ("nutrimouse", nutrimouse()),
        ("64 × (1,500 + 1,500)", simulate((64, 1500))),
    ] {
        let views = Views::new(&tables).unwrap();
        let [one, two] =
            [1, 2].map(|threads| on_threads(threads, || time(|| search.run(&views).unwrap()).0));
        ratio(
            &format!("That grid on one thread against two, {name}"),
            one,
            two,
            "times",
        );
    }
}

pub fn growth() {
    heading("Growth", &["n", "p", "dense fit", "sparse fit"]);
    for shape in [
        (78, 6_000),
        (78, 60_000),
        (780, 6_000),
        (10_000, 200),
        (100_000, 200),
        (10_000, 600),
    ] {
        let (tables, coca) = (simulate(shape), Coca::new().rho(1.0));
        let views = Views::new(&tables).unwrap();
        let times = [coca.clone(), coca.sparsity(Sparsity::Share(0.5))]
            .map(|coca| seconds(time(|| coca.fit(&views).unwrap()).0));
        row(
            &shape.0.to_string(),
            [(2 * shape.1).to_string()].into_iter().chain(times),
        );
    }
}

pub fn agreement() {
    heading(
        "The agreement test, with 999 shuffles",
        &["data", "time", "one dense fit", "ratio"],
    );
    for (name, tables) in [("nutrimouse", nutrimouse()), ("wide", simulate(WIDE))] {
        let views = Views::new(&tables).unwrap();
        let (test, agreement) = time(|| AgreementTest::new(Coca::new()).run(&views).unwrap());
        assert!(agreement.p_value() <= 0.05);
        ratio(
            name,
            test,
            time(|| Coca::new().rho(1.0).fit(&views).unwrap()).0,
            "fits",
        );
    }
}
