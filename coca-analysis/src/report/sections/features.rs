//! The features: their loadings, the correlation circle and the heatmap.

use anyhow::Result;
use coca::Scalar;

use super::samples::Drawn;
use crate::analysis::Analysis;
use crate::figures::{self, Circle, Feature, Heatmap, Loading};
use crate::report::colouring::Colouring;
use crate::report::draw::chart::Titles;
use crate::report::draw::circle::{self, Spot};
use crate::report::draw::colour::{Marker, Ramp, Symbol};
use crate::report::draw::heatmap::{self, LIMIT, Margins};
use crate::report::draw::key::Entry;
use crate::report::draw::plot::{self, Bar, Shape};
use crate::report::page::Page;
use crate::source::Names;
use crate::text::counted;

/// The features listed for each view, and the components shown: what a reader takes in. `loadings.csv` has them all.
pub const LISTED: usize = 15;
pub const COMPONENTS: usize = 5;

/// The largest loadings of a component in a view, with their bootstrap intervals if there are any.
pub fn strongest<'f, T: Scalar>(
    analysis: &'f Analysis<'_, T>,
    k: usize,
    view: usize,
) -> Vec<Bar<'f>> {
    let bar = |Loading { feature, value }| {
        let resampled = analysis
            .stability
            .as_ref()
            .map(|stability| stability.features(k, view)[feature]);
        let interval = resampled.map(|own| [own.lower, own.upper]);
        Bar {
            name: &analysis.names.views[view].features[feature],
            value,
            interval,
        }
    };
    figures::ranked(&analysis.model.components()[k], view)
        .into_iter()
        .take(LISTED)
        .map(bar)
        .collect()
}

pub fn loadings<T: Scalar>(page: &mut Page, analysis: &Analysis<'_, T>) -> Result<()> {
    let intervals = if analysis.stability.is_some() {
        " Lines are 95% bootstrap intervals."
    } else {
        ""
    };
    page.section(
        "Top loadings",
        &format!("The features that weigh most in each view, with the whole component scaled to length 1.{intervals}"),
    );
    for k in 0..analysis.model.components().len().min(COMPONENTS) {
        let mut panels = Vec::new();
        for (view, names) in analysis.names.views.iter().enumerate() {
            let figure = &format!("{}, component {}", names.name, k + 1);
            let titles = Titles {
                figure,
                across: "loading",
                ..Titles::default()
            };
            panels.push(plot::bars(
                titles,
                &strongest(analysis, k, view),
                Shape::Bar,
                0.0,
            )?);
        }
        page.figures(panels);
    }
    Ok(())
}

/// The sections that need the features' values.
pub fn values<T: Scalar>(
    page: &mut Page,
    analysis: &Analysis<'_, T>,
    colouring: &Colouring<'_>,
) -> Result<()> {
    let Some(heatmap) = &analysis.figures.heatmap else {
        page.section(
            "Heatmap",
            "The features' values were not at hand, so there is no correlation circle or heatmap.",
        );
        return Ok(());
    };
    match &analysis.figures.circle {
        Some(circle) => correlation_circle(page, analysis.names, circle)?,
        None => page.section("Correlation circle", "It takes two components."),
    }
    clustered(page, analysis, heatmap, colouring)
}

fn name(names: &Names, feature: Feature) -> &str {
    &names.views[feature.view].features[feature.column]
}

/// Which features a figure shows, of those that are `selected`.
fn described(shown: usize, selected: usize) -> String {
    if shown == selected {
        return format!("The {} in use", counted(selected, "feature"));
    }
    format!("The {shown} strongest of the {selected} features in use, taken from each view in turn")
}

fn key_of_views(names: &Names) -> Vec<Entry> {
    let views = names
        .views
        .iter()
        .enumerate()
        .map(|(index, view)| Entry::Marker(Marker::of_view(index), view.name.clone()));
    [Entry::Heading("view:".into())]
        .into_iter()
        .chain(views)
        .collect()
}

fn correlation_circle(page: &mut Page, names: &Names, circle: &Circle) -> Result<()> {
    let Circle {
        chosen,
        correlations,
    } = circle;
    page.section(
        "Correlation circle",
        &format!(
            "{}, by their correlations with the first component and with what the second adds to it. Near the rim, \
             neighbours rise together and opposites move against each other. The strongest are named, where there is room.",
            described(chosen.features.len(), chosen.selected)
        ),
    );
    let spot = |(index, &feature): (usize, &Feature)| Spot {
        at: (correlations[0][index], correlations[1][index]),
        marker: Marker::of_view(feature.view),
        name: name(names, feature),
    };
    let spots: Vec<_> = chosen.features.iter().enumerate().map(spot).collect();
    let titles = Titles {
        figure: "Correlation circle",
        across: "correlation with component 1",
        up: "correlation with component 2",
        key: &key_of_views(names),
    };
    page.figures(vec![circle::circle(titles, &spots)?]);
    Ok(())
}

fn clustered<T: Scalar>(
    page: &mut Page,
    analysis: &Analysis<'_, T>,
    map: &Heatmap,
    colouring: &Colouring<'_>,
) -> Result<()> {
    let names = analysis.names;
    page.section(
        "Heatmap",
        &format!(
            "{}. Each is standardised, after any normalising and adjusting. Features and samples are clustered by \
             Ward's method on Euclidean distances.{}",
            described(map.features.len(), map.selected),
            Drawn::of(map.samples.clone(), analysis.model.samples()).remark
        ),
    );
    let colours = map
        .samples
        .iter()
        .map(|&sample| colouring.markers[sample].colour);
    let margins = Margins {
        features: map
            .features
            .iter()
            .map(|&feature| name(names, feature))
            .collect(),
        samples: map
            .samples
            .iter()
            .map(|&sample| names.samples[sample].as_str())
            .collect(),
        strip: colouring.name.map(|name| (name, colours.collect())),
    };

    let mut key = vec![
        Entry::Heading("standard deviations from the mean:".into()),
        Entry::Ramp(Ramp::SIGNED, [format!("≤ −{LIMIT}"), format!("≥ {LIMIT}")]),
    ];
    if map.values.data().iter().any(|value| value.is_nan()) {
        key.push(Entry::Marker(Marker::UNKNOWN, "gap".into()));
    }
    key.extend(key_of_views(names));
    key.extend(colouring.key.iter().cloned());
    // The strips show colours, and no symbols.
    for entry in &mut key {
        if let Entry::Marker(marker, _) = entry {
            marker.symbol = Symbol::Square;
        }
    }
    let titles = Titles {
        figure: "Clustered heatmap",
        across: &counted(map.samples.len(), "sample"),
        up: "",
        key: &key,
    };
    page.figures(vec![heatmap::heatmap(titles, map, &margins)?]);
    Ok(())
}
