//! The report's section on the samples' scores.

use anyhow::Result;
use coca::{Model, Scalar, ViewNames};

use super::chart::{Titles, extremes};
use super::colour::{self, BLUE, GREY, Marker, PALETTE, Symbol};
use super::page::Page;
use super::plot;
use crate::input::{Classes, Outcome};
use crate::output::direction;
use crate::output::results::Fitted;
use crate::wording::short;

/// The most samples drawn in a panel. More would only blacken it and swell the file.
const SAMPLES: usize = 3000;

/// The classes in the key. After so many, the pairs of colour and symbol repeat.
const CLASSES: usize = PALETTE.len() * Symbol::ALL.len();

/// The first view's scores against each other view's, for the fit and for both ends of `path`.
pub fn section<T: Scalar>(page: &mut Page, fitted: &Fitted<'_, T>, path: &[Model<T>]) -> Result<()> {
    let names = &fitted.data.names;
    let outcome = fitted.data.outcome.as_ref();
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
    let markers = match outcome {
        Some(outcome) => markers(page, outcome),
        None => vec![Marker { colour: BLUE, symbol: Symbol::Disc }; names.samples.len()],
    };
    let drawn: Vec<(usize, Marker)> = markers.into_iter().enumerate().step_by(step).collect();

    let own = format!("CoCA, ρ = {}", short(fitted.model.rho()));
    let models = [("PCA", path.first()), (own.as_str(), Some(fitted.model)), ("CCA end", path.last())];
    for other in 1..names.views.len() {
        let mut panels = Vec::new();
        for (name, model) in models {
            if let Some(model) = model {
                panels.push(panel(name, model, &names.views, other, &drawn)?);
            }
        }
        page.figures(panels);
    }
    Ok(())
}

fn panel<T: Scalar>(
    name: &str,
    model: &Model<T>,
    views: &[ViewNames],
    other: usize,
    drawn: &[(usize, Marker)],
) -> Result<String> {
    let component = &model.components()[0];
    let length = direction::length(component);
    let score = |view: usize, sample: usize| component.scores(view)[sample].as_f64() / length;
    let points: Vec<_> =
        drawn.iter().map(|&(sample, marker)| ((score(0, sample), score(other, sample)), marker)).collect();
    let titles = Titles {
        figure: &format!("{name} (r = {:.2})", component.correlation_between(0, other)),
        across: &format!("{} score", views[0].name),
        up: &format!("{} score", views[other].name),
    };
    plot::scatter(titles, &points)
}

/// Each sample's marker. It also writes their key. Numbers are classes if the palette has a colour for each.
fn markers(page: &mut Page, outcome: &Outcome) -> Vec<Marker> {
    let classes = outcome.classes();
    match outcome.numbers() {
        Some(values) if classes.names.len() > PALETTE.len() => by_value(page, &outcome.name, &values),
        _ => by_class(page, &classes),
    }
}

fn by_value(page: &mut Page, outcome: &str, values: &[f64]) -> Vec<Marker> {
    let (low, high) = extremes(values.iter().copied());
    let name = |value: f64| format!("{outcome} = {}", short(value));
    page.ramp_key(Symbol::Disc.text(), &name(low), &name(high));
    let marker = |&value: &f64| {
        let colour = if value.is_nan() { GREY } else { colour::ramp((value - low) / (high - low)) };
        Marker { colour, symbol: Symbol::Disc }
    };
    values.iter().map(marker).collect()
}

fn by_class(page: &mut Page, classes: &Classes) -> Vec<Marker> {
    let is_unknown = |class: usize| classes.names[class].is_empty();
    let marker = |class: usize| {
        let colour = if is_unknown(class) { GREY } else { colour::nth(class) };
        Marker { colour, symbol: Symbol::nth(class) }
    };
    page.key((0..classes.names.len().min(CLASSES)).map(|class| {
        let Marker { colour, symbol } = marker(class);
        let name = if is_unknown(class) { "unknown" } else { classes.names[class].as_str() };
        (colour, symbol.text(), name)
    }));
    classes.labels.iter().map(|&class| marker(class)).collect()
}
