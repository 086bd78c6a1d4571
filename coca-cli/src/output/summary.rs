//! The summary for people.

use coca::{Candidate, Component, Scalar, Significance, Sparsity, Spread, Tuning, ViewNames};

use super::{Compared, Fitted};
use crate::wording::{counted, short};

/// How many features of each view are listed.
const TOP: usize = 8;

/// ‖v‖.
pub fn length<T: Scalar>(component: &Component<T>) -> f64 {
    component.v().iter().fold(0.0, |length, x| length.hypot(x.as_f64()))
}

/// A view's selected features with their share of the unit direction, the largest first.
pub fn ranked<T: Scalar>(component: &Component<T>, view: usize) -> Vec<(usize, f64)> {
    let length = length(component);
    let mut features: Vec<_> = component.loadings(view).iter().map(|x| x.as_f64() / length).enumerate().collect();
    features.retain(|&(_, loading)| loading != 0.0);
    features.sort_by(|a, b| b.1.abs().total_cmp(&a.1.abs()));
    features
}

pub fn fit<T: Scalar>(fitted: &Fitted<'_, T>) -> String {
    let (names, model) = (&fitted.data.names, fitted.model);
    let views: Vec<_> =
        names.views.iter().map(|v| format!("{} ({})", v.name, counted(v.features.len(), "feature"))).collect();
    let mut lines = vec![format!("CoCA of {}: {}", counted(model.samples(), "sample"), views.join(", "))];
    lines.extend(fitted.tuning.map(tuning));
    lines.extend(fitted.trust.significance.as_ref().map(|test| format!("\n{}", significance(test, &names.views))));
    for (k, component) in model.components().iter().enumerate() {
        let mut lambdas: Vec<_> = component.lambdas().iter().map(|&lambda| short(lambda)).collect();
        if lambdas.iter().all(|lambda| *lambda == lambdas[0]) {
            lambdas.truncate(1);
        }
        let (kind, level) = match &model.setting().sparsity {
            bound @ Sparsity::L1Bound(_) => sparsity(bound),
            _ => ("lambda", lambdas.join(", ")),
        };
        lines.push(format!("\nComponent {} (rho = {}, {kind} = {level})", k + 1, short(model.rho())));
        describe(fitted, k, &mut lines);
    }
    lines.join("\n")
}

fn significance(test: &Significance, views: &[ViewNames]) -> String {
    let tested = match views {
        [_, _, .., last] => format!("of {} with the other views", last.name),
        _ => "between the views".into(),
    };
    format!("Agreement {tested}: p = {} from {}", short(test.p_value), counted(test.shuffled.len(), "shuffle"))
}

fn describe<T: Scalar>(fitted: &Fitted<'_, T>, k: usize, lines: &mut Vec<String>) {
    let (names, component, stability) =
        (&fitted.data.names, &fitted.model.components()[k], fitted.trust.stability.as_ref());
    let percent = |share: T| format!("{:.1}%", 100.0 * share.as_f64());
    lines.push(format!("  Variance explained: {} of all the data", percent(component.variance_explained())));
    for (i, j) in (0..names.views.len()).flat_map(|j| (0..j).map(move |i| (i, j))) {
        let (first, second) = (&names.views[i].name, &names.views[j].name);
        let correlation = match [i, j].into_iter().find(|&view| component.selected(view).is_empty()) {
            Some(view) => format!("undefined, as no feature of {} is used", names.views[view].name),
            None => format!("{:.3} on these samples", component.correlation_between(i, j)),
        };
        lines.push(format!("  Correlation of the {first} and {second} scores: {correlation}"));
    }
    if let Some(cosines) = stability.map(|stability| stability.cosines(k)) {
        lines.push(format!(
            "  Mean cosine with its refits to {}: {:.2}",
            counted(cosines.len(), "resample"),
            Spread::of(cosines).mean
        ));
    }
    for (index, view) in names.views.iter().enumerate() {
        let features = ranked(component, index);
        let (used, all, share) = (features.len(), view.features.len(), percent(component.variance_explained_in(index)));
        lines.push(format!("\n  {}: {used} of {all} features used, {share} of its variance explained", view.name));
        let top = &features[..used.min(TOP)];
        let width = top.iter().map(|&(j, _)| view.features[j].chars().count()).max().unwrap_or(0).min(60);
        for &(j, loading) in top {
            let bar = "#".repeat((20.0 * (loading / top[0].1).abs()).round() as usize);
            let trust = stability.map(|stability| stability.features(k, index)[j]);
            let trust = trust.map(|f| {
                format!("  95% interval {:+.3} to {:+.3}, selected in {:.0}%", f.lower, f.upper, 100.0 * f.frequency)
            });
            let line = format!("    {:width$}  {loading:+.3}  {bar:20}{}", view.features[j], trust.unwrap_or_default());
            lines.push(line.trim_end().into());
        }
    }
}

/// A level of sparsity, as the command line would give it.
pub fn sparsity(level: &Sparsity) -> (&'static str, String) {
    match level {
        Sparsity::Lambda(lambda) => ("lambda", short(*lambda)),
        Sparsity::Keep(total) => ("keep", total.to_string()),
        Sparsity::KeepPerView(each) => ("keep", each.iter().map(usize::to_string).collect::<Vec<_>>().join(",")),
        Sparsity::L1Bound(k) => ("bound", short(*k)),
        _ => ("lambda", "0".into()),
    }
}

fn tuning<T: Scalar>(tuning: &Tuning<T>) -> String {
    let line = |label: &str, candidate: &Candidate| {
        let ((kind, level), Spread { mean, standard_error, .. }) =
            (sparsity(&candidate.setting.sparsity), candidate.spread);
        let (rho, mark) =
            (short(candidate.setting.rho), if candidate == tuning.chosen() { "  <- fitted below" } else { "" });
        format!("  {label}: {} +/- {} at rho = {rho}, {kind} = {level}{mark}", short(mean), short(standard_error))
    };
    let (settings, splits) = (counted(tuning.candidates().len(), "setting"), tuning.best().values.len());
    let goal = if tuning.higher_is_better() { "higher" } else { "lower" };
    let heading = format!(
        "\nCross-validation of {settings} on {splits} splits, by held-out {} ({goal} is better)",
        tuning.criterion()
    );
    [heading, line("Best", tuning.best()), line("Sparsest within one standard error", tuning.one_standard_error())]
        .join("\n")
}

pub fn comparison<T: Scalar>(compared: &Compared<'_, T>) -> String {
    let (coca, classes) = (&compared.methods[0].1, &compared.classes.names);
    let (samples, splits) = (counted(compared.data.names.samples.len(), "sample"), counted(coca.auroc.len(), "split"));
    let judged = match &classes[..] {
        [other, positive] => format!("{positive} against {other}"),
        _ => format!("{} classes", classes.len()),
    };
    let row = |cells: [&str; 5]| {
        format!("{:12}{:16}{:16}{:20}{}", cells[0], cells[1], cells[2], cells[3], cells[4]).trim_end().to_string()
    };
    let mut lines = vec![format!(
        "Predicting {} ({judged}) in {samples}: mean (SD) on the test samples of {splits}\n",
        compared.outcome
    )];
    lines.push(row(["method", "AUROC", "AUPRC", "CoCA's AUROC lead", "CoCA's AUPRC lead"]));
    for (index, (name, own)) in compared.methods.iter().enumerate() {
        let deviation =
            |spread: Spread| if coca.auroc.len() > 1 { format!("{:.3}", spread.deviation) } else { "-".into() };
        let value = |values| format!("{:.3} ({})", Spread::of(values).mean, deviation(Spread::of(values)));
        let lead = |coca, own| match Spread::of_differences(coca, own) {
            lead if index > 0 => format!("{:+.3} ({})", lead.mean, deviation(lead)),
            _ => String::new(),
        };
        lines.push(row([
            name,
            &value(&own.auroc),
            &value(&own.auprc),
            &lead(&coca.auroc, &own.auroc),
            &lead(&coca.auprc, &own.auprc),
        ]));
    }
    lines.join("\n")
}
