//! The test of agreement, and the bootstrap.

use anyhow::Result;
use coca::{Scalar, Spread, Stability};

use super::features::{self, COMPONENTS, LISTED};
use crate::analysis::Analysis;
use crate::figures::{self, Histogram};
use crate::findings::Tested;
use crate::report::draw::chart::{Figure, Titles};
use crate::report::draw::colour::{BLUE, GREY, Marker, Symbol, VERMILION};
use crate::report::draw::key::Entry;
use crate::report::draw::plot::{self, Bar, Shape};
use crate::report::page::Page;
use crate::spec::LEVEL;
use crate::text::{counted, short};

/// The key of a histogram: its bars, and its line.
fn key(bars: String, line: String) -> [Entry; 2] {
    [
        Entry::Marker(
            Marker {
                colour: BLUE,
                symbol: Symbol::Square,
            },
            bars,
        ),
        Entry::Marker(
            Marker {
                colour: VERMILION,
                symbol: Symbol::Line,
            },
            line,
        ),
    ]
}

pub fn test(page: &mut Page, test: &Tested) -> Result<()> {
    page.section(
        "Test of agreement",
        "How well the views agree, beside how well they do once their samples are shuffled. \
         p is the share of all these, the data among them, that agree at least as well as the data.",
    );
    let titles = Titles {
        figure: &format!("Agreement, p = {}", short(test.p_value())),
        across: if test.is_held_out {
            "held-out covariance"
        } else {
            "largest standardised statistic"
        },
        up: "shuffles",
        key: &key(
            counted(test.permutations(), "shuffle"),
            format!("observed, {}", short(test.observed)),
        ),
    };
    let mut panels = vec![plot::histogram(
        titles,
        &Histogram::new(&test.shuffled, test.observed),
        test.observed,
    )?];
    if test.p_values.len() > 1 {
        panels.push(p_values(&test.p_values)?);
    }
    page.figures(panels);
    Ok(())
}

fn p_values(p_values: &[f64]) -> Result<Figure> {
    let names: Vec<_> = p_values
        .iter()
        .zip(1..)
        .map(|(&p, k)| format!("component {k}, p = {}", short(p)))
        .collect();
    let bars: Vec<_> = names
        .iter()
        .zip(p_values)
        .map(|(name, p)| Bar {
            name,
            value: -p.log10(),
            interval: None,
        })
        .collect();
    let key = &[Entry::Marker(
        Marker {
            colour: GREY,
            symbol: Symbol::Line,
        },
        format!("p = {LEVEL}"),
    )];
    let titles = Titles {
        figure: "Each component, beyond the earlier ones",
        across: "−log₁₀ p",
        up: "",
        key,
    };
    plot::bars(titles, &bars, Shape::Bar, -LEVEL.log10())
}

pub fn stability<T: Scalar>(
    page: &mut Page,
    analysis: &Analysis<'_, T>,
    stability: &Stability<T>,
) -> Result<()> {
    page.section(
        "Stability",
        "The cosine between a component's loadings and those of each bootstrap resample. At 1 they are the same.",
    );
    let components = 0..analysis.model.components().len().min(COMPONENTS);
    page.figures(
        components
            .map(|k| cosines(stability.cosines(k), k))
            .collect::<Result<_>>()?,
    );

    let mut panels = Vec::new();
    for (view, names) in analysis.names.views.iter().enumerate() {
        let name = &names.name;
        if figures::is_nearly_dense(stability, view, LISTED) {
            let clear = figures::clear_of_zero(stability, view);
            let selected = analysis.model.components()[0].selected(view).len();
            page.element(
                "p",
                &format!(
                    "{name}: the leading features are nearly always selected, so the figure has the 95% intervals of \
                     their loadings. Of {}, {clear} keep their sign throughout the interval.",
                    counted(selected, "loading")
                ),
            );
            let figure = &format!("{name}, intervals on component 1");
            let titles = Titles {
                figure,
                across: "loading, with 95% interval",
                ..Titles::default()
            };
            panels.push(plot::bars(
                titles,
                &features::strongest(analysis, 0, view),
                Shape::Dot,
                0.0,
            )?);
        } else {
            page.element(
                "p",
                &format!(
                    "{name}: the features that the first component selects in most resamples."
                ),
            );
            let resampled = stability.features(0, view);
            let bar = |j: usize| Bar {
                name: &names.features[j],
                value: 100.0 * resampled[j].frequency,
                interval: None,
            };
            let bars: Vec<_> = figures::most_selected(stability, view)
                .into_iter()
                .take(LISTED)
                .map(bar)
                .collect();
            let figure = &format!("{name}, selection on component 1");
            panels.push(plot::bars(
                Titles {
                    figure,
                    across: "selected (%)",
                    ..Titles::default()
                },
                &bars,
                Shape::Bar,
                100.0,
            )?);
        }
    }
    page.figures(panels);
    Ok(())
}

fn cosines(cosines: &[f64], component: usize) -> Result<Figure> {
    let mean = Spread::of(cosines).mean;
    let titles = Titles {
        figure: &format!("Resamples of component {}", component + 1),
        across: "cosine with the fit",
        up: "resamples",
        key: &key(
            counted(cosines.len(), "resample"),
            format!("mean, {mean:.3}"),
        ),
    };
    plot::histogram(titles, &Histogram::new(cosines, 1.0), mean)
}
