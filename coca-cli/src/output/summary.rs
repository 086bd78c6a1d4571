//! The summary for people.

use coca::plan::Components;
use coca::{
    Candidate, Component, Model, Normalization, Scalar, Sparsity, Spread, Tuning, ViewNames,
};

use super::direction::{self, Entry};
use super::results::{Agreed, Compared, Fitted, Shortlisted};
use super::{agreement, prediction, reading};
use crate::explain;
use crate::wording::{counted, short};

/// The features listed for each view, so that a component of two views fits on one screen.
const TOP: usize = 8;

/// The characters of the largest loading's bar, and the most that names are padded to: with the loading, about a line.
const BAR: usize = 20;
const WIDEST_NAME: usize = 60;

pub fn fit<T: Scalar>(fitted: &Fitted<'_, T>) -> String {
    let model = fitted.model;
    let views = &fitted.data.names.views;
    let method = if model.is_supervised() {
        "Supervised CoCA"
    } else {
        "CoCA"
    };
    let mut lines = vec![format!(
        "{method} of {}: {}",
        counted(model.samples(), "sample"),
        sizes(views)
    )];
    lines.extend(reading::lines(fitted.data));
    for (view, names) in views.iter().enumerate() {
        if model.normalization(view) != Normalization::None {
            lines.push(format!(
                "  Normalised {} by {}",
                names.name,
                model.normalization(view)
            ));
        }
    }
    lines.extend(agreement::settled_lines(fitted.settled, fitted.data));
    lines.extend(fitted.tuning.map(tuning));
    if !fitted.short_list.is_empty() {
        lines.push("\nShort lists, on the same splits".into());
        lines.extend(fitted.short_list.iter().map(shortlisted));
    }
    lines.extend(held_out(fitted));
    lines.extend(
        fitted
            .trust
            .held_out
            .iter()
            .flat_map(|test| agreement::lines(test, fitted.data)),
    );
    for (k, component) in model.components().iter().enumerate() {
        lines.push(format!(
            "\nComponent {} (rho = {}, {})",
            k + 1,
            short(model.rho()),
            penalty(model, component)
        ));
        describe_component(fitted, k, &mut lines);
        for view in 0..views.len() {
            describe_view(fitted, k, view, &mut lines);
        }
    }
    lines.join("\n")
}

fn shortlisted(Shortlisted { fit, command }: &Shortlisted) -> String {
    let spread = fit.candidate.spread;
    let mut line = format!(
        "  {} features: {} +/- {}",
        fit.keep,
        short(spread.mean),
        short(spread.standard_error)
    );
    if let Some(retained) = fit.retained {
        line += &format!(", which retains {:.0}%", 100.0 * retained);
    }
    format!("{line}\n    {command}")
}

fn held_out<T: Scalar>(fitted: &Fitted<'_, T>) -> Option<String> {
    let measures = prediction::measures(&fitted.accuracy()?);
    let outcome = &fitted.data.outcome.as_ref()?.name;
    let kind = if fitted.held_out.as_ref()?.classes().is_empty() {
        "a number"
    } else {
        "classes"
    };
    let mut line = format!("\nHeld-out prediction of {outcome}, as {kind}: {measures}");
    if fitted.tuning.is_some() {
        line += "\n  The same samples chose the setting, so new ones may do worse";
    }
    Some(line)
}

/// The SDP's bound, or the component's λ: one for all views, or each view's if they differ.
fn penalty<T: Scalar>(model: &Model<T>, component: &Component<T>) -> String {
    if let Sparsity::L1Bound(k) = model.setting().sparsity {
        return format!("bound = {}", short(k));
    }
    let mut lambdas: Vec<String> = component
        .lambdas()
        .iter()
        .map(|&lambda| short(lambda))
        .collect();
    if lambdas.iter().all(|lambda| *lambda == lambdas[0]) {
        lambdas.truncate(1);
    }
    format!("lambda = {}", lambdas.join(", "))
}

fn sizes(views: &[ViewNames]) -> String {
    let size = |view: &ViewNames| {
        format!(
            "{} ({})",
            view.name,
            counted(view.features.len(), "feature")
        )
    };
    views.iter().map(size).collect::<Vec<_>>().join(", ")
}

pub fn test<T: Scalar>(agreed: &Agreed<'_, T>) -> String {
    let names = &agreed.data.names;
    let mut lines = vec![format!(
        "Test of {}: {}",
        counted(names.samples.len(), "sample"),
        sizes(&names.views)
    )];
    lines.extend(reading::lines(agreed.data));
    lines.extend(agreement::lines(&agreed.test, agreed.data));
    if agreed.components == Components::Auto {
        lines.push(agreement::count(agreed.test.agreeing()));
    }
    lines.push(agreement::conclusion(&agreed.test));
    lines.join("\n")
}

fn percent<T: Scalar>(share: T) -> String {
    format!("{:.1}%", 100.0 * share.as_f64())
}

fn describe_component<T: Scalar>(fitted: &Fitted<'_, T>, k: usize, lines: &mut Vec<String>) {
    let views = &fitted.data.names.views;
    let component = &fitted.model.components()[k];
    if !component.status().converged() {
        lines.push(format!(
            "  Not converged: {}",
            explain::shortfall(component.status())
        ));
    }
    lines.push(format!(
        "  Variance explained: {} of all the data",
        percent(component.variance_explained())
    ));
    for j in 0..views.len() {
        for i in 0..j {
            let correlation = match [i, j]
                .into_iter()
                .find(|&view| component.selected(view).is_empty())
            {
                Some(view) => format!("undefined, as no feature of {} is used", views[view].name),
                None => format!(
                    "{:.3} on these samples",
                    component.correlation_between(i, j)
                ),
            };
            lines.push(format!(
                "  Correlation of the {} and {} scores: {correlation}",
                views[i].name, views[j].name
            ));
        }
    }
    if let Some(stability) = &fitted.trust.stability {
        let cosines = stability.cosines(k);
        let mut resamples = counted(cosines.len(), "resample");
        if let Some(column) = &fitted.data.group_column {
            resamples += &format!(" of whole groups by {column}");
        }
        lines.push(format!(
            "  Mean cosine with its refits to {resamples}: {:.2}",
            Spread::of(cosines).mean
        ));
    }
}

/// A view's share in component `k`, and its top features.
fn describe_view<T: Scalar>(
    fitted: &Fitted<'_, T>,
    k: usize,
    view: usize,
    lines: &mut Vec<String>,
) {
    let names = &fitted.data.names.views[view];
    let component = &fitted.model.components()[k];
    let used = direction::ranked(component, view);
    lines.push(format!(
        "\n  {}: {} of {} features used, {} of its variance explained",
        names.name,
        used.len(),
        names.features.len(),
        percent(component.variance_explained_in(view))
    ));

    let top = &used[..used.len().min(TOP)];
    let longest_name = top
        .iter()
        .map(|entry| names.features[entry.feature].chars().count())
        .max()
        .unwrap_or(0);
    let width = longest_name.min(WIDEST_NAME);
    for &Entry { feature, loading } in top {
        let bar = "#".repeat((BAR as f64 * (loading / top[0].loading).abs()).round() as usize);
        let mut line = format!(
            "    {:width$}  {loading:+.3}  {bar:BAR$}",
            names.features[feature]
        );
        if let Some(stability) = &fitted.trust.stability {
            let own = stability.features(k, view)[feature];
            let selected = 100.0 * own.frequency;
            line += &format!(
                "  95% interval {:+.3} to {:+.3}, selected in {selected:.0}%",
                own.lower, own.upper
            );
        }
        lines.push(line.trim_end().into());
    }
}

/// A level of sparsity, as the command line would give it.
pub struct Level {
    pub option: &'static str,
    pub value: String,
}

impl Level {
    pub fn of(sparsity: &Sparsity) -> Self {
        let level = |option, value| Self { option, value };
        match sparsity {
            Sparsity::Lambda(lambda) => level("lambda", short(*lambda)),
            Sparsity::Keep(total) => level("keep", total.to_string()),
            Sparsity::KeepPerView(each) => level(
                "keep",
                each.iter()
                    .map(usize::to_string)
                    .collect::<Vec<_>>()
                    .join(","),
            ),
            Sparsity::L1Bound(k) => level("bound", short(*k)),
            _ => level("lambda", "0".into()),
        }
    }
}

fn tuning<T: Scalar>(tuning: &Tuning<T>) -> String {
    let line = |label: &str, candidate: &Candidate| {
        let mean = short(candidate.spread.mean);
        let error = short(candidate.spread.standard_error);
        let rho = short(candidate.setting.rho);
        let Level { option, value } = Level::of(&candidate.setting.sparsity);
        let mark = if candidate == tuning.chosen() {
            "  <- fitted below"
        } else {
            ""
        };
        format!("  {label}: {mean} +/- {error} at rho = {rho}, {option} = {value}{mark}")
    };
    let settings = counted(tuning.candidates().len(), "setting");
    let splits = tuning.best().values.len();
    let goal = if tuning.higher_is_better() {
        "higher"
    } else {
        "lower"
    };
    let heading = format!(
        "\nCross-validation of {settings} on {splits} splits, by held-out {} ({goal} is better)",
        tuning.criterion()
    );
    [
        heading,
        line("Best", tuning.best()),
        line(
            "Sparsest within one standard error",
            tuning.one_standard_error(),
        ),
    ]
    .join("\n")
}

pub fn comparison<T: Scalar>(compared: &Compared<'_, T>) -> String {
    let coca = compared.coca();
    let samples = counted(compared.data.names.samples.len(), "sample");
    let splits = coca.auroc.len();
    let judged = match &compared.classes.names[..] {
        [other, positive] => format!("{positive} against {other}"),
        classes => format!("{} classes", classes.len()),
    };
    let heading = format!(
        "Predicting {} ({judged}) in {samples}: mean (SD) on the test samples of {}",
        compared.outcome,
        counted(splits, "split")
    );

    let deviation = |spread: Spread| {
        if splits > 1 {
            format!("{:.3}", spread.deviation)
        } else {
            "-".into()
        }
    };
    let value = |spread: Spread| format!("{:.3} ({})", spread.mean, deviation(spread));
    let lead = |spread: Spread| format!("{:+.3} ({})", spread.mean, deviation(spread));
    let mut lines = vec![heading];
    lines.extend(reading::lines(compared.data));
    lines.extend(agreement::settled_lines(compared.settled, compared.data));
    lines.push(String::new());
    lines.push(comparison_row(&[
        "method",
        "AUROC",
        "AUPRC",
        "CoCA's AUROC lead",
        "CoCA's AUPRC lead",
    ]));
    for (index, (name, own)) in compared.methods.iter().enumerate() {
        let mut cells = vec![
            name.to_string(),
            value(Spread::of(&own.auroc)),
            value(Spread::of(&own.auprc)),
        ];
        if index > 0 {
            cells.push(lead(Spread::of_differences(&coca.auroc, &own.auroc)));
            cells.push(lead(Spread::of_differences(&coca.auprc, &own.auprc)));
        }
        lines.push(comparison_row(&cells));
    }
    lines.join("\n")
}

fn comparison_row(cells: &[impl AsRef<str>]) -> String {
    /// Each column's longest cell, and a margin.
    const WIDTHS: [usize; 5] = [24, 16, 16, 20, 20];
    let row: String = cells
        .iter()
        .zip(WIDTHS)
        .map(|(cell, width)| format!("{:width$}", cell.as_ref()))
        .collect();
    row.trim_end().into()
}
