//! The report of `coca fit` and `coca cv`.

use anyhow::Result;
use coca::{Candidate, Model, Scalar, Stability, Tuning};

use super::page::Page;
use super::plot::{self, Colour, GREY, SYMBOLS};
use crate::input::Outcome;
use crate::output::{Fitted, summary};
use crate::wording::short;

/// Features shown for each view, components shown, and samples drawn.
const FEATURES: usize = 15;
const COMPONENTS: usize = 5;
const SAMPLES: usize = 3000;

/// `path` has the first component from PCA to the CCA end, or is empty if it could not be had.
pub fn fit<T: Scalar>(fitted: &Fitted<'_, T>, path: &[Model<T>]) -> Result<String> {
    let views: Vec<&str> = fitted.data.names.views.iter().map(|view| view.name.as_str()).collect();
    let mut page = Page::new(&format!("CoCA of {}", views.join(" and ")), &fitted.warnings());
    if !fitted.data.names.samples.is_empty() {
        scores(&mut page, fitted, path)?;
    }
    loadings(&mut page, fitted)?;
    fitted.tuning.map(|tuning| surface(&mut page, tuning)).transpose()?;
    trade_off(&mut page, fitted.model, path)?;
    fitted.trust.stability.as_ref().map(|stability| frequencies(&mut page, fitted, stability)).transpose()?;
    page.element("h2", "Summary");
    page.element("pre", &summary::fit(fitted));
    Ok(page.finish())
}

/// Each sample's colour and symbol. It also writes their key.
fn styles(page: &mut Page, outcome: &Outcome) -> Vec<(Colour, usize)> {
    let classes = outcome.classes();
    if let Some(values) = outcome.numbers().filter(|_| classes.names.len() > 7) {
        let (low, high) =
            values.iter().fold((f64::MAX, f64::MIN), |(low, high), &value| (low.min(value), high.max(value)));
        let ends = [low, high].map(|value| format!("{} = {}", outcome.name, short(value)));
        page.key([0.0, 1.0].into_iter().zip(&ends).map(|(share, name)| (plot::ramp(share), SYMBOLS[0], name.as_str())));
        return values
            .iter()
            .map(|value| (if value.is_nan() { GREY } else { plot::ramp((value - low) / (high - low)) }, 0))
            .collect();
    }
    let style = |class: usize| {
        (if classes.names[class].is_empty() { GREY } else { plot::colour(class) }, class % SYMBOLS.len())
    };
    let name = |class: usize| if classes.names[class].is_empty() { "unknown" } else { classes.names[class].as_str() };
    page.key((0..classes.names.len().min(21)).map(|class| (style(class).0, SYMBOLS[style(class).1], name(class))));
    classes.labels.iter().map(|&class| style(class)).collect()
}

fn scores<T: Scalar>(page: &mut Page, fitted: &Fitted<'_, T>, path: &[Model<T>]) -> Result<()> {
    let (names, outcome) = (&fitted.data.names, fitted.data.outcome.as_ref());
    let coloured = outcome.map(|outcome| format!(", coloured by {}", outcome.name)).unwrap_or_default();
    let step = names.samples.len().div_ceil(SAMPLES);
    let thinned = if step > 1 { format!(" One sample in {step} is drawn.") } else { String::new() };
    page.section(
        "The views' scores",
        &format!(
            "Each point is a sample on the first component{coloured}. PCA seeks only variance, and CCA only agreement. \
             The correlations r are on the training samples, so they flatter a large ρ.{thinned}"
        ),
    );
    let styles =
        outcome.map_or_else(|| vec![(plot::colour(0), 0); names.samples.len()], |outcome| styles(page, outcome));
    let own = format!("CoCA, ρ = {}", short(fitted.model.rho()));
    let panels = [("PCA", path.first()), (own.as_str(), Some(fitted.model)), ("CCA end", path.last())];
    for other in 1..names.views.len() {
        let panel = |(name, model): (&str, &Model<T>)| {
            let component = &model.components()[0];
            let length = summary::length(component);
            let point = |i: usize| {
                ((component.scores(0)[i].as_f64() / length, component.scores(other)[i].as_f64() / length), styles[i])
            };
            let title = format!("{name} (r = {:.2})", component.correlation_between(0, other));
            let [across, up] = [0, other].map(|view| format!("{} score", names.views[view].name));
            plot::scatter([&title, &across, &up], &(0..styles.len()).step_by(step).map(point).collect::<Vec<_>>())
        };
        page.figures(
            panels.iter().filter_map(|&(name, model)| Some((name, model?))).map(panel).collect::<Result<_>>()?,
        );
    }
    Ok(())
}

fn loadings<T: Scalar>(page: &mut Page, fitted: &Fitted<'_, T>) -> Result<()> {
    let stability = fitted.trust.stability.as_ref();
    let intervals = if stability.is_some() { " Lines are 95% bootstrap intervals." } else { "" };
    page.section(
        "Top loadings",
        &format!("The features that weigh most in each view, with the whole component scaled to length 1.{intervals}"),
    );
    for (k, component) in fitted.model.components().iter().enumerate().take(COMPONENTS) {
        let figure = |(view, names): (usize, &coca::ViewNames)| {
            let interval = |j: usize| {
                stability.map(|stability| stability.features(k, view)[j]).map(|feature| (feature.lower, feature.upper))
            };
            let top = summary::ranked(component, view).into_iter().take(FEATURES);
            let bars: Vec<_> = top.map(|(j, loading)| (names.features[j].as_str(), loading, interval(j))).collect();
            plot::bars([&format!("{}, component {}", names.name, k + 1), "loading", ""], &bars)
        };
        page.figures(fitted.data.names.views.iter().enumerate().map(figure).collect::<Result<_>>()?);
    }
    Ok(())
}

fn surface<T: Scalar>(page: &mut Page, tuning: &Tuning<T>) -> Result<()> {
    let (candidates, best) = (tuning.candidates(), tuning.best().spread.mean);
    let worst = candidates
        .iter()
        .map(|c| c.spread.mean)
        .max_by(|a, b| (a - best).abs().total_cmp(&(b - best).abs()))
        .unwrap_or(best);
    page.section(
        "Cross-validation",
        &format!(
            "The mean held-out {}. \"1 SE\" is the sparsest setting within one standard error of the best.",
            tuning.criterion()
        ),
    );
    let ends = [format!("worst, {}", short(worst)), format!("best, {}", short(best))];
    page.key([0.0, 1.0].into_iter().zip(&ends).map(|(share, name)| (plot::ramp(share), "■", name.as_str())));
    let shades: Vec<f64> =
        candidates.iter().map(|c| if best == worst { 1.0 } else { (c.spread.mean - worst) / (best - worst) }).collect();
    let place = |choice: &Candidate| candidates.iter().position(|candidate| candidate == choice).unwrap_or(0);
    let mark = |choice: &Candidate, label| (place(choice), if choice == tuning.chosen() { "chosen" } else { label });
    let marks = [mark(tuning.best(), "best"), mark(tuning.one_standard_error(), "1 SE")];
    let (kinds, rows): (Vec<_>, Vec<_>) = tuning.sparsities().iter().map(summary::sparsity).unzip();
    let columns: Vec<String> = tuning.rhos().iter().map(|&rho| short(rho)).collect();
    page.figures(vec![plot::heat(
        [tuning.criterion(), "ρ", kinds[kinds.len() - 1]],
        &columns,
        &rows,
        &shades,
        &marks,
    )?]);
    Ok(())
}

fn trade_off<T: Scalar>(page: &mut Page, model: &Model<T>, path: &[Model<T>]) -> Result<()> {
    let (Some(first), Some(last)) = (path.first(), path.last()) else { return Ok(()) };
    page.section(
        "Variance against agreement",
        "As ρ grows, the first component gives up variance for agreement between the views.",
    );
    let point = |model: &Model<T>| {
        (model.components()[0].correlation().as_f64(), 100.0 * model.components()[0].variance_explained().as_f64())
    };
    let marks = [
        (point(first), "PCA".into()),
        (point(model), format!("ρ = {}", short(model.rho()))),
        (point(last), "CCA end".into()),
    ];
    let titles = ["Along ρ, on the training samples", "correlation between the views", "variance explained (%)"];
    page.figures(vec![plot::lines(titles, &[path.iter().map(point).collect()], &marks)?]);
    Ok(())
}

fn frequencies<T: Scalar>(page: &mut Page, fitted: &Fitted<'_, T>, stability: &Stability<T>) -> Result<()> {
    page.section(
        "Stability",
        "The features that the first component selects most often in bootstrap resamples. A dense fit selects all.",
    );
    let figure = |(view, names): (usize, &coca::ViewNames)| {
        let (features, loadings) = (stability.features(0, view), fitted.model.components()[0].loadings(view));
        let mut order: Vec<usize> = (0..features.len()).collect();
        order.sort_by(|&a, &b| {
            features[b]
                .frequency
                .total_cmp(&features[a].frequency)
                .then(loadings[b].as_f64().abs().total_cmp(&loadings[a].as_f64().abs()))
        });
        let bars: Vec<_> = order
            .iter()
            .take(FEATURES)
            .map(|&j| (names.features[j].as_str(), 100.0 * features[j].frequency, None))
            .collect();
        plot::bars([&names.name, "selected (%)", ""], &bars)
    };
    page.figures(fitted.data.names.views.iter().enumerate().map(figure).collect::<Result<_>>()?);
    Ok(())
}
