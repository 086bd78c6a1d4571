//! Predictions for samples that the fit had not seen.

use anyhow::Result;

use super::samples::Drawn;
use crate::figures::{self, Confusion, Curve};
use crate::findings::{Accuracy, HeldOut};
use crate::report::colouring::marked_classes;
use crate::report::draw::chart::{Figure, Point, Titles};
use crate::report::draw::colour::{BLUE, GREY, Marker, Ramp, Symbol};
use crate::report::draw::grid::{Cell, Grid};
use crate::report::draw::key::Entry;
use crate::report::draw::plot;
use crate::report::page::Page;
use crate::source::Column;
use crate::text::counted;

/// The most classes in a confusion table whose counts fit their cells.
pub const MOST_CLASSES: usize = 30;

const HEADING: &str = "Held-out prediction";

/// The curve of a class or of a method.
pub struct Judged<'j> {
    pub name: &'j str,
    pub marker: Marker,
    pub curve: Curve,
}

pub fn section(
    page: &mut Page,
    outcome: &Column,
    held_out: &HeldOut,
    is_tuned: bool,
) -> Result<()> {
    let mut caption = format!(
        "Each sample's {}, predicted by a fit to the other folds.",
        outcome.name
    );
    let unpredicted = held_out.unpredicted;
    if unpredicted > 0 {
        caption += &format!(
            " No such fit could predict {}.",
            counted(unpredicted, "sample")
        );
    }
    if is_tuned {
        caption +=
            " The setting was chosen on these same samples, so new ones may do somewhat worse.";
    }
    match &held_out.accuracy {
        Accuracy::Numbers { .. } => numbers(page, caption, outcome, &held_out.pairs),
        Accuracy::Classes { confusion, .. } => {
            let counts = confusion.clone();
            classes(page, caption, outcome, held_out, &Confusion { counts })
        }
    }
}

fn numbers(page: &mut Page, caption: String, outcome: &Column, pairs: &[Point]) -> Result<()> {
    let mut pairs = pairs.to_vec();
    pairs.retain(|(truth, guess)| !truth.is_nan() && !guess.is_nan());
    let drawn = Drawn::new(pairs.len(), 1);
    page.section(
        HEADING,
        &(caption + " On the grey line, the prediction is right." + &drawn.remark),
    );
    let fit = figures::r_squared(&pairs)
        .map(|share| format!(" (R² = {share:.2})"))
        .unwrap_or_default();
    let titles = Titles {
        figure: &format!("Predicted against true{fit}"),
        across: &format!("true {}", outcome.name),
        up: &format!("predicted {}", outcome.name),
        key: &[],
    };
    let points: Vec<_> = drawn
        .samples
        .iter()
        .map(|&sample| (pairs[sample], Marker::disc(BLUE)))
        .collect();
    page.figures(vec![plot::agreement(titles, &points)?]);
    Ok(())
}

fn classes(
    page: &mut Page,
    mut caption: String,
    outcome: &Column,
    held_out: &HeldOut,
    table: &Confusion,
) -> Result<()> {
    let names = &held_out.classes;
    let shown = marked_classes(outcome);
    if names.len() > shown.len() {
        caption += &format!(
            " The {} commonest classes have a curve, each against the rest.",
            shown.len()
        );
    } else if names.len() > 2 {
        caption += " Each curve is of one class against the rest.";
    }
    let curves = shown.into_iter().filter_map(|(name, marker)| {
        let (_, curve) = held_out.curves.iter().find(|(class, _)| class == name)?;
        let curve = curve.clone();
        Some(Judged {
            name,
            marker,
            curve,
        })
    });
    let mut panels = vec![roc(curves.collect())?];
    if names.len() <= MOST_CLASSES {
        panels.push(confusion("Held-out classes", names, table)?);
    } else {
        caption += " There are too many classes for a confusion table.";
    }
    page.section(HEADING, &caption);
    page.figures(panels);
    Ok(())
}

pub fn roc(judged: Vec<Judged<'_>>) -> Result<Figure> {
    let titles = Titles {
        figure: "Held-out ROC",
        across: "false positive rate",
        up: "true positive rate",
        key: &[],
    };
    curves(titles, "AUROC", judged, [(0.0, 0.0), (1.0, 1.0)])
}

pub fn precision_recall(judged: Vec<Judged<'_>>) -> Result<Figure> {
    let titles = Titles {
        figure: "Held-out precision and recall",
        across: "recall",
        up: "precision",
        key: &[],
    };
    curves(titles, "AUPRC", judged, [(0.0, 0.0), (1.0, 0.0)])
}

/// The curves over a grey `guide`, with their `area` in the key.
fn curves(
    titles: Titles<'_>,
    area: &str,
    judged: Vec<Judged<'_>>,
    guide: [Point; 2],
) -> Result<Figure> {
    let mut key = vec![Entry::Heading(format!("{area}:"))];
    let mut lines = vec![(guide.to_vec(), GREY)];
    for Judged {
        name,
        marker,
        curve,
    } in judged
    {
        key.push(Entry::Marker(
            marker.with(Symbol::Line),
            format!("{name} ({:.2})", curve.area),
        ));
        lines.push((curve.points, marker.colour));
    }
    plot::lines(
        Titles {
            key: &key,
            ..titles
        },
        &lines,
        &[],
    )
}

pub fn confusion(title: &str, classes: &[String], confusion: &Confusion) -> Result<Figure> {
    let grid = Grid {
        columns: classes.to_vec(),
        rows: classes.to_vec(),
        ramp: Ramp::AMOUNT,
    };
    let titles = Titles {
        figure: &format!("{title} ({:.0}% right)", 100.0 * confusion.accuracy()),
        across: "predicted class",
        up: "true class",
        key: &[
            Entry::Heading("share of the true class:".into()),
            Entry::Ramp(grid.ramp, ["0%".into(), "100%".into()]),
        ],
    };
    grid.draw(titles, |truth, predicted| Cell {
        shade: confusion.share(truth, predicted),
        text: confusion.counts[truth][predicted].to_string(),
        is_outlined: false,
    })
}
