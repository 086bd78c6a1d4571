//! CoCA beside other software, on the same data and threads.

use coca::lasso::Newton;
use coca::{Coca, CrossValidation, Split, Splits, Views};
use coca_benches::{Step, TALL, WIDE, heading, nutrimouse, row, shared, simulate};
use faer::Mat;

use crate::gram::{RHOS, SHARES};
use crate::measure::{Problem, seconds, time};

fn start(title: &str) {
    heading(
        title,
        &["work", "peer", "ours", "theirs", "ratio", "their answer"],
    );
}

fn compare(work: &str, peer: &str, ours: f64, theirs: f64, answer: String) {
    let ratio = theirs / ours;
    row(
        work,
        [
            peer.into(),
            seconds(ours),
            seconds(theirs),
            format!("{ratio:.*}", usize::from(ratio < 10.0)),
            answer,
        ],
    );
}

pub fn real() -> impl Iterator<Item = (&'static str, [Mat<f64>; 2])> {
    [("liver", ["gene", "clinic"]), ("tcga", ["mrna", "protein"])]
        .into_iter()
        .filter_map(|(name, views)| Some((name, shared(name, views)?)))
}

pub fn dense() {
    start("Dense peers");
    for (name, shape) in [("wide", WIDE), ("tall", TALL)] {
        let tables = simulate(shape);
        let (views, problem) = (Views::new(&tables).unwrap(), Problem::new(&tables));
        for (peer, label, rho) in [
            ("pca", "scikit-learn PCA", 0.0),
            ("ridge-cca", "cca-zoo ridge CCA", 1.0),
        ] {
            let ((ours, model), (theirs, v)) = (
                time(|| Coca::new().rho(rho).fit(&views).unwrap()),
                problem.peer(peer, &[rho]),
            );
            let (direction, length) = (
                model.components()[0].direction(),
                v.iter().map(|v| v * v).sum::<f64>().sqrt(),
            );
            let distance = |sign: f64| {
                direction
                    .iter()
                    .zip(&v)
                    .map(|(a, b)| (a - sign * b / length).powi(2))
                    .sum::<f64>()
                    .sqrt()
            };
            // Ours is checked against the theorem, so that the distance is the peer's error.
            assert!(coca::theorem_residuals(&model, &views).unwrap()[0].largest() < 1e-7);
            let error = distance(1.0).min(distance(-1.0));
            assert!(error < 1e-4, "{label} found another direction");
            compare(
                &format!("Dense fit at ρ = {rho}, {name}"),
                label,
                ours,
                theirs,
                format!("direction off by {error:.0e}"),
            );
        }
    }
}

pub fn lasso() {
    start("Lasso peers");
    for (name, tables) in real() {
        let (step, files) = (Step::first(&tables, 1.0, 0.3), Problem::new(&tables));
        let problem = step.problem();
        let (ours, iterate) = time(|| {
            let mut iterate = problem.zero();
            assert!(
                problem
                    .solve(&Newton::new(), &mut iterate, &mut Default::default())
                    .unwrap()
                    .converged()
            );
            iterate
        });
        let penalty = problem.dual(&iterate.v).iter().map(|z| z * z).sum::<f64>() / step.rho;
        let optimum = penalty
            + iterate
                .v
                .iter()
                .zip(&step.c)
                .map(|(v, c)| v * (v - 2.0 * c) + step.lambda * v.abs())
                .sum::<f64>();
        files.write("c", &step.c);
        for peer in ["celer", "skglm"] {
            let (theirs, answer) = files.peer(peer, &[step.rho, step.lambda, optimum]);
            compare(
                &format!("One cold Lasso step, {name}"),
                peer,
                ours,
                theirs,
                excess(answer[0], optimum),
            );
        }
    }
}

/// Checks that our objective is as low as theirs, and says by how much theirs is higher.
pub fn excess(theirs: f64, ours: f64) -> String {
    let excess = (theirs - ours) / ours.abs();
    assert!(
        excess > -1e-12,
        "the peer found a lower objective: {theirs} against {ours}"
    );
    format!("objective higher by {excess:.0e}")
}

pub fn glmnet() {
    start("Algorithm 1 on glmnet");
    for (name, tables) in real() {
        let views = Views::new(&tables).unwrap();
        let lambda = 0.3 * Coca::new().lambda_max(&views).unwrap();
        let (ours, model) = time(|| Coca::new().rho(1.0).lambda(lambda).fit(&views).unwrap());
        let total = ((views.samples() - 1) * views.features().iter().sum::<usize>()) as f64;
        let (problem, optimum) = (
            Problem::new(&tables),
            model.components()[0].objective() - total,
        );
        for (peer, label) in [
            ("glmnet-to", "glmnet, to 1e-7"),
            ("glmnet-fit", "glmnet, its defaults"),
        ] {
            let (theirs, answer) = problem.peer(peer, &[1.0, lambda, optimum]);
            compare(
                &format!("Sparse fit, {name}"),
                label,
                ours,
                theirs,
                excess(answer[0], optimum),
            );
        }
    }
    let tables = nutrimouse();
    let views = Views::new(&tables).unwrap();
    let lambdas = SHARES.map(|share| share * Coca::new().lambda_max(&views).unwrap());
    let fold = |fold| (0..views.samples()).partition(|row| row % 5 != fold);
    let splits = Splits::custom(
        (0..5)
            .map(fold)
            .map(|(train, test)| Split::new(train, test)),
    );
    let (ours, tuning) = time(|| {
        CrossValidation::new(Coca::new())
            .splits(splits.clone())
            .rhos(RHOS)
            .lambdas(lambdas)
            .run(&views)
            .unwrap()
    });
    let (theirs, means) = Problem::new(&tables).peer("glmnet-cv", &[&RHOS[..], &lambdas].concat());
    let best = (0..means.len())
        .max_by(|&a, &b| means[a].total_cmp(&means[b]))
        .unwrap();
    assert_eq!(
        &tuning.candidates()[best],
        tuning.best(),
        "the peer chose another setting"
    );
    let answer = format!(
        "same choice, criterion off by {:.0e}",
        (means[best] / tuning.best().spread.mean - 1.0).abs()
    );
    compare(
        "5 ρ × 10 λ × 5 folds, nutrimouse",
        "glmnet, its defaults",
        ours,
        theirs,
        answer,
    );
}
