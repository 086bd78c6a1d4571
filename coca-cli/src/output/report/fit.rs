//! The report of `coca fit` and `coca cv`.

use anyhow::Result;
use coca::{Candidate, Model, Scalar, Stability, Tuning};

use super::chart::Titles;
use super::page::Page;
use super::plot::{self, Bar};
use super::scores;
use crate::output::direction::{self, Entry};
use crate::output::results::Fitted;
use crate::output::summary::{self, Level};
use crate::wording::short;

/// The features shown for each view, and the components shown: what a reader takes in. `loadings.csv` has them all.
const FEATURES: usize = 15;
const COMPONENTS: usize = 5;

/// `path` has the first component from PCA to the CCA end, or is empty if it could not be had.
pub fn fit<T: Scalar>(fitted: &Fitted<'_, T>, path: &[Model<T>]) -> Result<String> {
    let views: Vec<&str> = fitted.data.names.views.iter().map(|view| view.name.as_str()).collect();
    let mut page = Page::new(&format!("CoCA of {}", views.join(" and ")), &fitted.warnings());
    if !fitted.data.names.samples.is_empty() {
        scores::section(&mut page, fitted, path)?;
    }
    loadings(&mut page, fitted)?;
    if let Some(tuning) = fitted.tuning {
        surface(&mut page, tuning)?;
    }
    trade_off(&mut page, fitted.model, path)?;
    if let Some(stability) = &fitted.trust.stability {
        frequencies(&mut page, fitted, stability)?;
    }
    page.element("h2", "Summary");
    page.element("pre", &summary::fit(fitted));
    Ok(page.finish())
}

fn loadings<T: Scalar>(page: &mut Page, fitted: &Fitted<'_, T>) -> Result<()> {
    let stability = fitted.trust.stability.as_ref();
    let intervals = if stability.is_some() { " Lines are 95% bootstrap intervals." } else { "" };
    page.section(
        "Top loadings",
        &format!("The features that weigh most in each view, with the whole component scaled to length 1.{intervals}"),
    );
    for (k, component) in fitted.model.components().iter().enumerate().take(COMPONENTS) {
        let mut figures = Vec::new();
        for (view, names) in fitted.data.names.views.iter().enumerate() {
            let bar = |Entry { feature, loading }| {
                let resampled = stability.map(|stability| stability.features(k, view)[feature]);
                let interval = resampled.map(|own| [own.lower, own.upper]);
                Bar { name: &names.features[feature], value: loading, interval }
            };
            let bars: Vec<_> = direction::ranked(component, view).into_iter().take(FEATURES).map(bar).collect();
            figures.push(plot::bars(&format!("{}, component {}", names.name, k + 1), "loading", &bars)?);
        }
        page.figures(figures);
    }
    Ok(())
}

/// The criterion over the grid of ρ and sparsity.
fn surface<T: Scalar>(page: &mut Page, tuning: &Tuning<T>) -> Result<()> {
    page.section(
        "Cross-validation",
        &format!(
            "The mean held-out {}. \"1 SE\" is the sparsest setting within one standard error of the best.",
            tuning.criterion()
        ),
    );
    let candidates = tuning.candidates();
    let means = || candidates.iter().map(|candidate| candidate.spread.mean);
    let best = tuning.best().spread.mean;
    let worst = means().max_by(|a, b| (a - best).abs().total_cmp(&(b - best).abs())).unwrap_or(best);
    page.ramp_key("■", &format!("worst, {}", short(worst)), &format!("best, {}", short(best)));
    let shade = |mean: f64| if best == worst { 1.0 } else { (mean - worst) / (best - worst) };
    let shades: Vec<f64> = means().map(shade).collect();

    let mark = |choice: &Candidate, label| {
        let cell = candidates.iter().position(|candidate| candidate == choice).unwrap_or(0);
        (cell, if choice == tuning.chosen() { "chosen" } else { label })
    };
    let marks = [mark(tuning.best(), "best"), mark(tuning.one_standard_error(), "1 SE")];

    let levels: Vec<Level> = tuning.sparsities().iter().map(Level::of).collect();
    let titles = Titles { figure: tuning.criterion(), across: "ρ", up: levels[levels.len() - 1].option };
    let rows: Vec<String> = levels.into_iter().map(|level| level.value).collect();
    let columns: Vec<String> = tuning.rhos().iter().map(|&rho| short(rho)).collect();
    page.figures(vec![plot::heat(titles, &columns, &rows, &shades, &marks)?]);
    Ok(())
}

fn trade_off<T: Scalar>(page: &mut Page, model: &Model<T>, path: &[Model<T>]) -> Result<()> {
    let Some(first) = path.first() else { return Ok(()) };
    let last = &path[path.len() - 1];
    page.section(
        "Variance against agreement",
        "As ρ grows, the first component gives up variance for agreement between the views.",
    );
    let point = |model: &Model<T>| {
        let component = &model.components()[0];
        (component.correlation().as_f64(), 100.0 * component.variance_explained().as_f64())
    };
    let marks = [
        (point(first), "PCA".into()),
        (point(model), format!("ρ = {}", short(model.rho()))),
        (point(last), "CCA end".into()),
    ];
    let titles = Titles {
        figure: "Along ρ, on the training samples",
        across: "correlation between the views",
        up: "variance explained (%)",
    };
    page.figures(vec![plot::lines(titles, &[path.iter().map(point).collect()], &marks)?]);
    Ok(())
}

fn frequencies<T: Scalar>(page: &mut Page, fitted: &Fitted<'_, T>, stability: &Stability<T>) -> Result<()> {
    page.section(
        "Stability",
        "The features that the first component selects most often in bootstrap resamples. A dense fit selects all.",
    );
    let mut figures = Vec::new();
    for (view, names) in fitted.data.names.views.iter().enumerate() {
        let resampled = stability.features(0, view);
        let loadings = fitted.model.components()[0].loadings(view);
        let frequency = |j: usize| resampled[j].frequency;
        let weight = |j: usize| loadings[j].as_f64().abs();
        let mut order: Vec<usize> = (0..resampled.len()).collect();
        order.sort_by(|&a, &b| frequency(b).total_cmp(&frequency(a)).then(weight(b).total_cmp(&weight(a))));

        let bar = |j: usize| Bar { name: &names.features[j], value: 100.0 * frequency(j), interval: None };
        let bars: Vec<_> = order.into_iter().take(FEATURES).map(bar).collect();
        figures.push(plot::bars(&names.name, "selected (%)", &bars)?);
    }
    page.figures(figures);
    Ok(())
}
