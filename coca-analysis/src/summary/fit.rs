//! The summary of a fit.

use coca::{Component, Model, Normalization, Scalar, Sparsity, Spread};

use super::{agreement, tuning};
use crate::analysis::Analysis;
use crate::figures::{self, Loading};
use crate::findings::{Accuracy, Findings};
use crate::notice::shortfall;
use crate::text::{counted, short};

/// The features listed for each view, so that a component of two views fits on one screen.
const TOP: usize = 8;

/// The characters of the largest loading's bar, and the most that names are padded to: with the loading, about a line.
const BAR: usize = 20;
const WIDEST_NAME: usize = 60;

impl<T: Scalar> Analysis<'_, T> {
    /// What was analysis, what the other steps found, and each component's leading features.
    pub fn summary(&self) -> String {
        let Self {
            model,
            names,
            findings,
            ..
        } = self;
        let method = if model.is_supervised() {
            "Supervised CoCA"
        } else {
            "CoCA"
        };
        let samples = counted(model.samples(), "sample");
        let mut lines = vec![format!("{method} of {samples}: {}", names.sizes())];
        lines.extend_from_slice(&findings.reading);
        for (view, own) in names.views.iter().enumerate() {
            let how = model.normalization(view);
            if how != Normalization::None {
                lines.push(format!("  Normalised {} by {how}", own.name));
            }
        }
        lines.extend(agreement::before_fit(findings, names));
        lines.extend(findings.surface.as_ref().map(tuning::choices));
        if !findings.short_list.is_empty() {
            lines.push("\nShort lists, on the same splits".into());
            lines.extend(findings.short_list.iter().map(tuning::short_fit));
        }
        lines.extend(held_out(findings));
        if let Some(test) = &findings.held_out_test {
            lines.extend(agreement::lines(test, findings, names));
        }
        for (k, component) in model.components().iter().enumerate() {
            lines.push(format!(
                "\nComponent {} (rho = {}, {})",
                k + 1,
                short(model.rho()),
                penalty(model, component)
            ));
            describe_component(self, k, &mut lines);
            for view in 0..names.views.len() {
                describe_view(self, k, view, &mut lines);
            }
        }
        lines.join("\n")
    }
}

fn held_out(findings: &Findings) -> Option<String> {
    let held_out = findings.held_out.as_ref()?;
    let outcome = &findings.outcome.as_ref()?.name;
    let kind = if held_out.classes.is_empty() {
        "a number"
    } else {
        "classes"
    };
    let measures = measures(&held_out.accuracy);
    let mut line = format!("\nHeld-out prediction of {outcome}, as {kind}: {measures}");
    if findings.surface.is_some() {
        line += "\n  The same samples chose the setting, so new ones may do worse";
    }
    Some(line)
}

/// The measures of a prediction, on one line.
pub fn measures(accuracy: &Accuracy) -> String {
    let defined =
        |value: &Option<f64>| value.map_or("undefined".into(), |value| format!("{value:.3}"));
    match accuracy {
        Accuracy::Classes {
            samples,
            correct,
            auroc,
            ..
        } => {
            format!(
                "AUROC {}, {:.0}% of {} right",
                defined(auroc),
                100.0 * correct,
                counted(*samples, "sample")
            )
        }
        Accuracy::Numbers {
            samples,
            root_mean_squared_error: error,
            r_squared,
        } => format!(
            "R squared {}, root mean squared error {} in {}",
            defined(r_squared),
            short(*error),
            counted(*samples, "sample")
        ),
    }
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

fn percent<T: Scalar>(share: T) -> String {
    format!("{:.1}%", 100.0 * share.as_f64())
}

fn describe_component<T: Scalar>(analysis: &Analysis<'_, T>, k: usize, lines: &mut Vec<String>) {
    let views = &analysis.names.views;
    let component = &analysis.model.components()[k];
    if !component.status().converged() {
        lines.push(format!(
            "  Not converged: {}",
            shortfall(component.status())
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
    if let Some(stability) = &analysis.stability {
        let cosines = stability.cosines(k);
        let mut resamples = counted(cosines.len(), "resample");
        if let Some(column) = &analysis.findings.groups {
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
    analysis: &Analysis<'_, T>,
    k: usize,
    view: usize,
    lines: &mut Vec<String>,
) {
    let names = &analysis.names.views[view];
    let component = &analysis.model.components()[k];
    let used = figures::ranked(component, view);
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
    for &Loading {
        feature,
        value: loading,
    } in top
    {
        let bar = "#".repeat((BAR as f64 * (loading / top[0].value).abs()).round() as usize);
        let mut line = format!(
            "    {:width$}  {loading:+.3}  {bar:BAR$}",
            names.features[feature]
        );
        if let Some(stability) = &analysis.stability {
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
