//! The Python and R packages, against the same fits in Rust and against their own languages' peers.

use coca::{Coca, Matrix, Views};
use coca_benches::{TALL, WIDE, heading, row, simulate};
use faer::Mat;

use crate::cells::Source;
use crate::measure::{Problem, python, seconds, time, time_briefly};
use crate::peers::{excess, real};

/// The two sides take turns this often, so that a slow spell of the machine hits both.
const ROUNDS: usize = 5;

fn start_calls(title: &str) {
    heading(
        title,
        &["fit", "Rust", "the package", "ratio (target ≤ 1.1)"],
    );
}

/// `round` gives a time of each.
fn compare_calls(work: &str, mut round: impl FnMut() -> [f64; 2]) {
    let times: Vec<[f64; 2]> = (0..ROUNDS).map(|_| round()).collect();
    let [rust, package] =
        [0, 1].map(|side| times.iter().map(|both| both[side]).fold(f64::MAX, f64::min));
    row(
        work,
        [
            seconds(rust),
            seconds(package),
            format!("{:.2}", package / rust),
        ],
    );
}

fn lambda(tables: &[Mat<f64>; 2], share: f64) -> f64 {
    share
        * Coca::new()
            .lambda_max(&Views::new(tables).unwrap())
            .unwrap()
}

/// The dense and the sparse fit of the wide data, from each of some forms of input. Rust gets the same memory order.
fn wide(forms: &[(&str, &str)]) {
    let tables = simulate(WIDE);
    let problem = Problem::new(&tables);
    let transposed = tables
        .each_ref()
        .map(|table| Matrix::from_fn(table.ncols(), table.nrows(), |j, i| table[(i, j)]));
    let by_rows = Views::new(transposed.iter().map(|table| table.view().t())).unwrap();
    let by_columns = Views::new(&tables).unwrap();
    for (kind, lambda) in [("Dense", 0.0), ("Sparse", lambda(&tables, 0.5))] {
        for (peer, form) in forms {
            let views = if peer.ends_with("rows") {
                &by_rows
            } else {
                &by_columns
            };
            compare_calls(&format!("{kind}, wide, {form}"), || {
                let (rust, model) =
                    time(|| Coca::new().rho(1.0).lambda(lambda).fit(views).unwrap());
                let (package, v) = problem.peer(peer, &[1.0, lambda]);
                let component = &model.components()[0];
                assert!(
                    coca_traits::internal::vector::distance(&v, component.v())
                        < 1e-6 * component.d(),
                    "{peer} differs"
                );
                [rust, package]
            });
        }
    }
}

pub fn python_calls() {
    start_calls("Calls from Python");
    wide(&[
        ("pycoca", "by columns"),
        ("pycoca-rows", "by rows"),
        ("pycoca-frames", "data frames"),
    ]);
    for cells in [Source::Pbmc, Source::MEDIUM]
        .into_iter()
        .filter_map(Source::load)
    {
        let rho = cells.rho();
        compare_calls(&format!("Ten components, {}", cells.name), || {
            let (rust, model) = time_briefly(|| {
                Coca::new()
                    .rho(rho)
                    .components(10)
                    .fit(&cells.views())
                    .unwrap()
            });
            let (package, eigenvalues) = cells.peer("pycoca", 10, rho);
            assert!((eigenvalues[0] / model.components()[0].eigenvalue() - 1.0).abs() < 1e-9);
            [rust, package]
        });
    }
}

/// scikit-learn's CCA is not run on the wide data: its table of coefficients alone would take 29 GB.
pub fn python_peers() {
    heading(
        "From Python",
        &["work", "peer", "pycoca", "theirs", "ratio"],
    );
    let everywhere = [
        ("pca", "scikit-learn PCA", 0.0),
        ("ridge-cca", "cca-zoo ridge CCA", 1.0),
    ];
    for (name, shape, more) in [
        ("wide", WIDE, None),
        (
            "tall",
            TALL,
            Some(("cca", "scikit-learn CCA", f64::INFINITY)),
        ),
    ] {
        let problem = Problem::new(&simulate(shape));
        for (peer, label, rho) in everywhere.into_iter().chain(more) {
            let (ours, theirs) = (
                problem.peer("pycoca", &[rho, 0.0]).0,
                problem.peer(peer, &[rho]).0,
            );
            let cells = [
                label.into(),
                seconds(ours),
                seconds(theirs),
                format!("{:.1}", theirs / ours),
            ];
            row(&format!("ρ = {rho}, {name}"), cells);
        }
    }
}

pub fn dask() {
    const BLOCKS: usize = 4;
    heading(
        "Dask",
        &[
            "fit",
            "one worker",
            "two",
            "ratio",
            "that of threads in Rust",
            "passes",
            "a request",
            "a block's sums",
        ],
    );
    let cells = Source::LARGE.load().unwrap();
    let (folder, rho) = (cells.written(), cells.rho());
    for components in [1, 10] {
        let fit = || {
            Coca::new()
                .rho(rho)
                .components(components)
                .fit(&cells.views())
                .unwrap()
        };
        let [(one_thread, _), (two_threads, expected)] = [1, 2]
            .map(|threads| {
                rayon::ThreadPoolBuilder::new()
                    .num_threads(threads)
                    .build()
                    .unwrap()
            })
            .map(|pool| pool.install(|| time_briefly(fit)));
        let [one, two] = [1, 2].map(|workers| {
            let arguments = [
                components.to_string(),
                rho.to_string(),
                workers.to_string(),
                BLOCKS.to_string(),
            ];
            let found = folder.run(&python(), "cluster.py", arguments);
            assert!((found[1] / expected.components()[0].eigenvalue() - 1.0).abs() < 1e-6);
            found
        });
        let [request, sums] = [two[3], two[4]].map(|bytes| format!("{:.2} MB", bytes / 1e6));
        let [ratio, in_rust] =
            [one[0] / two[0], one_thread / two_threads].map(|ratio| format!("{ratio:.2}"));
        let label = format!("{}, K = {components}", cells.name);
        row(
            &label,
            [
                seconds(one[0]),
                seconds(two[0]),
                ratio,
                in_rust,
                two[2].to_string(),
                request,
                sums,
            ],
        );
    }
}

pub fn r_calls() {
    start_calls("Calls from R");
    wide(&[("cocar", "matrices with names")]);
}

pub fn r_peers() {
    heading(
        "In one R process",
        &[
            "sparse fit",
            "cocar",
            "glmnet, its defaults",
            "ratio",
            "their answer",
        ],
    );
    for (name, tables, share) in
        real()
            .map(|(name, tables)| (name, tables, 0.3))
            .chain([("wide", simulate(WIDE), 0.5)])
    {
        let (ours, found) =
            Problem::new(&tables).peer("cocar-pair", &[1.0, lambda(&tables, share)]);
        row(
            name,
            [
                seconds(ours),
                seconds(found[0]),
                format!("{:.0}", found[0] / ours),
                excess(found[2], found[1]),
            ],
        );
    }
}
