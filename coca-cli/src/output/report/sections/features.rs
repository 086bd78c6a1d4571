//! The features: their loadings, the correlation circle and the heatmap.

use anyhow::Result;
use coca::plan::figures::{self, Chosen, Feature, Heatmap};
use coca::{Scalar, Views};

use super::samples::Drawn;
use crate::input::Names;
use crate::output::direction;
use crate::output::report::colouring::Colouring;
use crate::output::report::draw::chart::Titles;
use crate::output::report::draw::circle::{self, Spot};
use crate::output::report::draw::colour::{Marker, Ramp, Symbol};
use crate::output::report::draw::heatmap::{self, LIMIT, Margins};
use crate::output::report::draw::key::Entry;
use crate::output::report::draw::plot::{self, Bar, Shape};
use crate::output::report::page::Page;
use crate::output::results::Fitted;
use crate::wording::counted;

/// The features listed for each view, and the components shown: what a reader takes in. `loadings.csv` has them all.
pub const LISTED: usize = 15;
pub const COMPONENTS: usize = 5;

/// The most features in the circle that leave room for names, and in a heatmap that fits a page.
const IN_CIRCLE: usize = 60;
const IN_HEATMAP: usize = 60;

/// The most samples that are each three pixels wide in the heatmap.
const HEATMAP_SAMPLES: usize = 250;

/// The largest loadings of a component in a view, with their bootstrap intervals if there are any.
pub fn strongest<'f, T: Scalar>(fitted: &'f Fitted<'_, T>, k: usize, view: usize) -> Vec<Bar<'f>> {
    let bar = |direction::Entry { feature, loading }| {
        let resampled = fitted
            .trust
            .stability
            .as_ref()
            .map(|stability| stability.features(k, view)[feature]);
        let interval = resampled.map(|own| [own.lower, own.upper]);
        Bar {
            name: &fitted.data.names.views[view].features[feature],
            value: loading,
            interval,
        }
    };
    direction::ranked(&fitted.model.components()[k], view)
        .into_iter()
        .take(LISTED)
        .map(bar)
        .collect()
}

pub fn loadings<T: Scalar>(page: &mut Page, fitted: &Fitted<'_, T>) -> Result<()> {
    let intervals = if fitted.trust.stability.is_some() {
        " Lines are 95% bootstrap intervals."
    } else {
        ""
    };
    page.section(
        "Top loadings",
        &format!("The features that weigh most in each view, with the whole component scaled to length 1.{intervals}"),
    );
    for k in 0..fitted.model.components().len().min(COMPONENTS) {
        let mut panels = Vec::new();
        for (view, names) in fitted.data.names.views.iter().enumerate() {
            let figure = &format!("{}, component {}", names.name, k + 1);
            let titles = Titles {
                figure,
                across: "loading",
                ..Titles::default()
            };
            panels.push(plot::bars(
                titles,
                &strongest(fitted, k, view),
                Shape::Bar,
                0.0,
            )?);
        }
        page.figures(panels);
    }
    Ok(())
}

/// The sections that need the features' values. The fit is worth saving even if there is no memory for those.
pub fn values<T: Scalar>(
    page: &mut Page,
    fitted: &Fitted<'_, T>,
    colouring: &Colouring<'_>,
) -> Result<()> {
    match fitted
        .data
        .views()
        .and_then(|views| fitted.model.prepare(&views))
    {
        Ok(views) => {
            correlation_circle(page, fitted, &views)?;
            clustered(page, fitted, &views, colouring)
        }
        Err(error) => {
            page.section(
                "Heatmap",
                &format!("The heatmap and the correlation circle could not be drawn: {error}."),
            );
            Ok(())
        }
    }
}

fn name(names: &Names, feature: Feature) -> &str {
    &names.views[feature.view].features[feature.column]
}

/// Which features a figure shows.
fn described(chosen: &Chosen) -> String {
    if chosen.features.len() == chosen.selected {
        return format!("The {} in use", counted(chosen.selected, "feature"));
    }
    format!(
        "The {} strongest of the {} features in use, taken from each view in turn",
        chosen.features.len(),
        chosen.selected
    )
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

fn correlation_circle<T: Scalar>(
    page: &mut Page,
    fitted: &Fitted<'_, T>,
    views: &Views<'_, T>,
) -> Result<()> {
    let Some(components) = fitted.model.components().first_chunk::<2>() else {
        page.section(
            "Correlation circle",
            "It takes two components: give --components 2.",
        );
        return Ok(());
    };
    let names = &fitted.data.names;
    let chosen = Chosen::new(components, views.count(), IN_CIRCLE);
    page.section(
        "Correlation circle",
        &format!(
            "{}, by their correlations with the first component and with what the second adds to it. Near the rim, \
             neighbours rise together and opposites move against each other. The strongest are named, where there is room.",
            described(&chosen)
        ),
    );
    let [x, y] = components
        .each_ref()
        .map(|component| figures::correlations(component, views, &chosen.features));
    let spot = |(index, &feature): (usize, &Feature)| Spot {
        at: (x[index], y[index]),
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
    fitted: &Fitted<'_, T>,
    views: &Views<'_, T>,
    colouring: &Colouring<'_>,
) -> Result<()> {
    let names = &fitted.data.names;
    let chosen = Chosen::new(fitted.model.components(), views.count(), IN_HEATMAP);
    let map = Heatmap::new(views, &chosen.features, HEATMAP_SAMPLES);
    page.section(
        "Heatmap",
        &format!(
            "{}. Each is standardised, after any normalising and adjusting. Features and samples are clustered by \
             Ward's method on Euclidean distances.{}",
            described(&chosen),
            Drawn::of(map.samples.clone(), views.samples()).remark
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
    page.figures(vec![heatmap::heatmap(titles, &map, &margins)?]);
    Ok(())
}
