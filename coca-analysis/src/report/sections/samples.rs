//! The samples' scores.

use anyhow::Result;
use coca::Scalar;

use crate::analysis::Analysis;
use crate::figures;
use crate::report::colouring::Colouring;
use crate::report::draw::chart::{Figure, HALF, THIRD, Titles};
use crate::report::draw::plot;
use crate::report::page::Page;
use crate::text::short;

/// The most points in a panel, and in all panels of a section. More would only blacken them and swell the file.
const IN_PANEL: usize = 3000;
const IN_SECTION: usize = 6000;

/// The components that are drawn against the first.
const LATER_COMPONENTS: usize = 2;

/// The samples that each of some panels shows.
pub struct Drawn {
    pub samples: Vec<usize>,
    /// A sentence for the caption, if they are not all.
    pub remark: String,
}

impl Drawn {
    pub fn new(count: usize, panels: usize) -> Self {
        Self::of(
            figures::thinned(count, IN_PANEL.min(IN_SECTION.div_ceil(panels))),
            count,
        )
    }

    pub fn of(samples: Vec<usize>, count: usize) -> Self {
        let mut remark = String::new();
        if samples.len() < count {
            remark = format!(
                " {} of the {count} samples are drawn, taken evenly through the data.",
                samples.len()
            );
        }
        Self { samples, remark }
    }

    fn panel(
        &self,
        titles: Titles<'_>,
        width: i32,
        [x, y]: [&[f64]; 2],
        colouring: &Colouring<'_>,
    ) -> Result<Figure> {
        let points: Vec<_> = self
            .samples
            .iter()
            .map(|&i| ((x[i], y[i]), colouring.markers[i]))
            .collect();
        plot::scatter(
            Titles {
                key: &colouring.key,
                ..titles
            },
            width,
            &points,
        )
    }
}

fn joint_scores<T: Scalar>(analysis: &Analysis<'_, T>, k: usize) -> Vec<f64> {
    let by_view: Vec<&[T]> = (0..analysis.names.views.len())
        .map(|view| analysis.scores(k, view))
        .collect();
    figures::scaled_scores(&analysis.model.components()[k], &by_view)
}

/// The first component against the next ones.
pub fn components<T: Scalar>(
    page: &mut Page,
    analysis: &Analysis<'_, T>,
    colouring: &Colouring<'_>,
) -> Result<()> {
    let model = &analysis.model;
    let later = (model.components().len() - 1).min(LATER_COMPONENTS);
    if later == 0 {
        return Ok(());
    }
    let drawn = Drawn::new(model.samples(), later);
    let flattered = if model.is_supervised() {
        " The fit has seen their outcome, so this flatters it."
    } else {
        ""
    };
    page.section(
        "Samples",
        &format!(
            "Each point is a training sample{}.{flattered} Its score is the sum of the views' scores, and the \
             percentages are the variance explained.{}",
            colouring.phrase(),
            drawn.remark
        ),
    );
    let axis = |k: usize| {
        format!(
            "component {} ({:.1}%)",
            k + 1,
            100.0 * model.components()[k].variance_explained().as_f64()
        )
    };
    let first = joint_scores(analysis, 0);
    let mut panels = Vec::new();
    for k in 1..=later {
        let figure = &format!("Samples on components 1 and {}", k + 1);
        let titles = Titles {
            figure,
            across: &axis(0),
            up: &axis(k),
            key: &[],
        };
        panels.push(drawn.panel(
            titles,
            HALF,
            [&first, &joint_scores(analysis, k)],
            colouring,
        )?);
    }
    page.figures(panels);
    Ok(())
}

/// The first view's scores against each other view's, for the fit and for both ends of the path along ρ.
pub fn views<T: Scalar>(
    page: &mut Page,
    analysis: &Analysis<'_, T>,
    colouring: &Colouring<'_>,
) -> Result<()> {
    let views = &analysis.names.views;
    let path = &analysis.figures.path;
    let own = format!("CoCA, ρ = {}", short(analysis.model.rho()));
    let [start, end] = super::variance::ends(&analysis.model);
    let models = [
        (start, path.first()),
        (own.as_str(), Some(&analysis.model)),
        (end, path.last()),
    ];
    let drawn = Drawn::new(analysis.model.samples(), models.len() * (views.len() - 1));
    let ends = if path.is_empty() || analysis.model.is_supervised() {
        ""
    } else {
        " PCA seeks only variance, and CCA only agreement."
    };
    page.section(
        "The views' scores",
        &format!(
            "Each point is a sample on the first component{}.{ends} \
             The correlations r are on the training samples, so they flatter a large ρ.{}",
            colouring.phrase(),
            drawn.remark
        ),
    );
    if analysis.model.components().len() == 1 {
        page.element(
            "p",
            "The fit has one component. With two or more, the samples are also drawn on the first two.",
        );
    }
    for other in 1..views.len() {
        let mut panels = Vec::new();
        for (name, model) in models {
            let Some(model) = model else { continue };
            let component = &model.components()[0];
            let axis = |view: usize| {
                let remark = if component.selected(view).is_empty() {
                    " (no feature selected)"
                } else {
                    ""
                };
                format!("{} score{remark}", views[view].name)
            };
            let figure = match component.defined_correlation_between(0, other) {
                Some(correlation) => format!("{name} (r = {correlation:.2})"),
                None => format!("{name} (r = undefined)"),
            };
            let titles = Titles {
                figure: &figure,
                across: &axis(0),
                up: &axis(other),
                key: &[],
            };
            let [x, y] = [0, other].map(|view| match analysis.streamed_scores {
                Some(_) => figures::scaled_scores(component, &[analysis.scores(0, view)]),
                None => figures::aligned_scores(component, view, &analysis.model.components()[0]),
            });
            panels.push(drawn.panel(titles, THIRD, [&x, &y], colouring)?);
        }
        page.figures(panels);
    }
    Ok(())
}
