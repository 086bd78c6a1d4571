//! The variance that the components explain, and what agreement costs of it.

use anyhow::Result;
use coca::{Model, Scalar};

use crate::analysis::Analysis;
use crate::report::draw::chart::Titles;
use crate::report::draw::colour::{BLUE, Marker, Ramp};
use crate::report::draw::grid::{Cell, Grid};
use crate::report::draw::key::Entry;
use crate::report::draw::plot;
use crate::report::page::Page;
use crate::text::short;

/// The most components whose figures fit across the page.
const COMPONENTS: usize = 15;

pub fn explained<T: Scalar>(page: &mut Page, analysis: &Analysis<'_, T>) -> Result<()> {
    let all = analysis.model.components();
    let components = &all[..all.len().min(COMPONENTS)];
    let cut = if all.len() > COMPONENTS {
        format!(" These are the first {COMPONENTS}.")
    } else {
        String::new()
    };
    page.section(
        "Variance explained",
        &format!(
            "The share of each view's variance that lies along its loadings. Components can overlap in a view, so these do \
             not add up. The last row does: it is the share of all the data along the whole component, beyond earlier \
             ones. It is small where a narrow view has most of the weight.{cut}"
        ),
    );
    let views = &analysis.names.views;
    let percent = |row: usize, k: usize| {
        let component = &components[k];
        let share = if row < views.len() {
            component.variance_explained_in(row)
        } else {
            component.variance_explained()
        };
        100.0 * share.as_f64()
    };
    let cells =
        (0..=views.len()).flat_map(|row| (0..components.len()).map(move |k| percent(row, k)));
    let most = cells.fold(1.0, f64::max).ceil();
    let grid = Grid {
        columns: (1..=components.len()).map(|k| k.to_string()).collect(),
        rows: views
            .iter()
            .map(|view| view.name.clone())
            .chain(["all views".into()])
            .collect(),
        ramp: Ramp::AMOUNT,
    };
    let key = &[Entry::Ramp(grid.ramp, ["0%".into(), format!("{most}%")])];
    let titles = Titles {
        figure: "Variance explained",
        across: "component",
        up: "view",
        key,
    };
    let cell = |row, k| Cell {
        shade: percent(row, k) / most,
        text: format!("{:.1}%", percent(row, k)),
        is_outlined: false,
    };
    page.figures(vec![grid.draw(titles, cell)?]);
    Ok(())
}

/// What the two ends of the path along ρ are called. With the outcome in the fit, they are not PCA and CCA.
pub fn ends<T: Scalar>(model: &Model<T>) -> [&'static str; 2] {
    if model.is_supervised() {
        ["Least ρ", "Greatest ρ"]
    } else {
        ["PCA", "CCA end"]
    }
}

pub fn trade_off<T: Scalar>(page: &mut Page, model: &Model<T>, path: &[Model<T>]) -> Result<()> {
    let (Some(first), Some(last)) = (path.first(), path.last()) else {
        return Ok(());
    };
    let point = |model: &Model<T>| {
        let component = &model.components()[0];
        Some((
            component.defined_correlation()?.as_f64(),
            100.0 * component.variance_explained().as_f64(),
        ))
    };
    let line: Vec<_> = path.iter().filter_map(point).collect();
    let mut caption = String::from(
        "As ρ grows, the first component gives up variance for agreement between the views.",
    );
    if line.len() < path.len() || point(model).is_none() {
        caption += " A fit that selects no feature of some view has an undefined correlation, and is not drawn.";
    }
    page.section("Variance against agreement", &caption);
    if line.is_empty() {
        return Ok(());
    }
    let [start, end] = ends(model);
    let own = format!("ρ = {}", short(model.rho()));
    let named = [(first, start), (last, end), (model, &own)]
        .into_iter()
        .zip((1..).map(Marker::of_class));
    let (marks, key): (Vec<_>, Vec<_>) = named
        .filter_map(|((model, name), marker)| {
            Some(((point(model)?, marker), Entry::Marker(marker, name.into())))
        })
        .unzip();
    let titles = Titles {
        figure: "Along ρ, on the training samples",
        across: "correlation between the views",
        up: "variance explained (%)",
        key: &key,
    };
    page.figures(vec![plot::lines(titles, &[(line, BLUE)], &marks)?]);
    Ok(())
}
