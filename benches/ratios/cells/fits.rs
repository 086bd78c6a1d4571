//! Fits against SciPy's PCA, against other fits, and against other software. All times include the preprocessing.

use coca::{Coca, CrossValidation, Model, Views};
use coca_benches::added_bytes;

use super::data::{Cells, PEER_SECONDS, Source};
use super::table::{line, ratio, target};
use crate::measure::{seconds, time_briefly};

/// The time of a fit that converges, with the model.
fn time_fit(coca: &Coca, views: &Views<'_, f64>) -> (f64, Model<f64>) {
    let (time, model) = time_briefly(|| coca.fit(views).unwrap());
    assert!(model.converged(), "{:?}", model.warnings());
    (time, model)
}

/// The time of SciPy's PCA, which must find our σ₁².
fn time_pca(cells: &Cells, peer: &str, components: usize) -> f64 {
    let (time, variances) = cells.peer(peer, components, 0.0);
    assert!(time.is_finite(), "svds ran out of time or memory");
    let ours = cells.top_variance();
    assert!(
        (variances[0] / ours - 1.0).abs() < 1e-6,
        "svds found σ₁² = {}, and we {ours}",
        variances[0]
    );
    time
}

pub fn against_pca(source: Source, components: usize, most: f64) {
    let Some(cells) = source.load() else { return };
    let views = cells.views();
    let (ours, model) = time_fit(&Coca::new().rho(cells.rho()).components(components), &views);
    let residuals = coca::theorem_residuals(&model, &views).unwrap();
    let residual = residuals
        .iter()
        .map(|residuals| residuals.largest())
        .fold(0.0, f64::max);
    let label = format!("{}, K = {components}, residual {residual:.0e}", cells.name);
    ratio(
        &label,
        ours,
        time_pca(&cells, "svds", components),
        "PCA",
        Some(most),
    );
    ratio(
        "The same, with svds at tol = 1e-3",
        ours,
        time_pca(&cells, "svds-loose", components),
        "PCA",
        None,
    );
}

pub fn memory(source: Source) {
    let Some(cells) = source.load() else { return };
    let views = cells.views();
    let coca = Coca::new().rho(cells.rho()).components(10);
    let (_, added) = added_bytes(|| coca.fit(&views).unwrap());
    let share = added as f64 / cells.bytes() as f64;
    let [added, input] =
        [added, cells.bytes()].map(|bytes| format!("{:.0} MB", bytes as f64 / 1e6));
    let label = format!("Memory added, {}, K = 10", cells.name);
    line(
        &label,
        [
            added,
            input,
            format!("{share:.2} of the input"),
            target(share, Some(0.5)),
        ],
    );
}

/// ρσ₁² = 0, and nine values from 0.01 to 100 in equal ratios.
pub fn path(source: Source) {
    let Some(cells) = source.load() else { return };
    let views = cells.views();
    let top_variance = cells.top_variance();
    let relative_rhos =
        std::iter::once(0.0).chain((-4..=4).map(|k| 10f64.powf(f64::from(k) / 2.0)));
    let rhos: Vec<f64> = relative_rhos
        .map(|relative_rho| relative_rho / top_variance)
        .collect();
    let (ours, models) = time_briefly(|| Coca::new().rho_path(&views, &rhos).unwrap());
    assert!(models.iter().all(Model::converged));
    let (fit, _) = time_fit(&Coca::new().rho(cells.rho()), &views);
    ratio(
        &format!("Path of ten values of ρ, {}", cells.name),
        ours,
        fit,
        "fits",
        Some(3.0),
    );
}

pub fn keep(source: Source) {
    let Some(cells) = source.load() else { return };
    let views = cells.views();
    let coca = Coca::new().rho(cells.rho());
    let (fit, _) = time_fit(&coca, &views);
    let (ours, model) = time_fit(&coca.keep(200), &views);
    let kept = model.components()[0]
        .v()
        .iter()
        .filter(|&&v| v != 0.0)
        .count();
    ratio(
        &format!("{kept} features kept, {}", cells.name),
        ours,
        fit,
        "dense fits",
        Some(5.0),
    );
}

/// The search that `coca cv` runs when it is given no options.
pub fn cross_validation(source: Source) {
    let Some(cells) = source.load() else { return };
    let views = cells.views();
    let search = CrossValidation::new(Coca::new().allow_missing(true));
    let (ours, tuning) = time_briefly(|| search.run(&views).unwrap());
    assert_eq!(tuning.unconverged(), 0);
    let relative_rho = tuning.model().rho() * cells.top_variance();
    let label = format!(
        "Default cross-validation, {}, choosing ρσ₁² = {relative_rho:.1}",
        cells.name
    );
    ratio(
        &label,
        ours,
        time_pca(&cells, "svds", 10),
        "PCA of ten",
        Some(20.0),
    );
}

/// Ten components beside those of the peer that `cells.py` calls `peer`.
pub fn against_peer(source: Source, peer: &str) {
    let Some(cells) = source.load() else { return };
    let rho = cells.rho();
    let (ours, _) = time_fit(&Coca::new().rho(rho).components(10), &cells.views());
    let (theirs, _) = cells.peer(peer, 10, rho);
    let label = format!("{}, K = 10, against {peer}", cells.name);
    if theirs.is_finite() {
        return ratio(&label, ours, theirs, "of its time", None);
    }
    let failure = if theirs.is_nan() {
        "out of memory".into()
    } else {
        format!("over {PEER_SECONDS} s")
    };
    line(
        &label,
        [seconds(ours), failure, String::new(), String::new()],
    );
}

/// Ten components over a tenfold range of non-zeros. The yardstick is the smallest fit's time, grown in step with them.
pub fn growth() {
    let mut first_time_each = None;
    for samples in [10_000, 30_000, 100_000] {
        let Some(cells) = Source::Simulated(samples, [15_000, 5_000]).load() else {
            return;
        };
        let (ours, _) = time_fit(&Coca::new().rho(cells.rho()).components(10), &cells.views());
        let nonzeros = cells.nonzeros() as f64;
        let time_each = *first_time_each.get_or_insert(ours / nonzeros);
        let label = format!(
            "{}, K = 10, {:.0} million non-zeros",
            cells.name,
            nonzeros / 1e6
        );
        ratio(&label, ours, time_each * nonzeros, "of linear growth", None);
    }
}
