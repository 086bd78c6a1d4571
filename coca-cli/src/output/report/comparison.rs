//! The report of `coca compare`.

use anyhow::Result;
use coca::{Performance, Scalar, metrics};

use super::chart::{Point, Titles};
use super::page::Page;
use super::{colour, plot};
use crate::output::results::Compared;
use crate::output::summary;

pub fn comparison<T: Scalar>(compared: &Compared<'_, T>) -> Result<String> {
    let mut page = Page::new(&format!("Predicting {} from the views' scores", compared.outcome), &compared.warnings());
    page.element("pre", &summary::comparison(compared));
    let judged = match &compared.classes.names[..] {
        [_, positive] => format!("The positive class is {positive}."),
        _ => "Each class is judged against the rest, and all those decisions are pooled.".into(),
    };
    page.section("ROC and precision-recall curves", &format!("The test predictions of all splits together. {judged}"));
    page.key(compared.methods.iter().enumerate().map(|(index, &(name, _))| (colour::nth(index), "━", name)));

    let methods: Vec<Decisions> = compared.methods.iter().map(|(_, performance)| pooled(performance)).collect();
    let curves = |curve: fn(&[f64], &[bool]) -> Option<Vec<Point>>| -> Vec<_> {
        methods.iter().filter_map(|decisions| curve(&decisions.log_odds, &decisions.is_positive)).collect()
    };
    let roc = Titles { figure: "ROC", across: "false positive rate", up: "true positive rate" };
    let precision = Titles { figure: "Precision and recall", across: "recall", up: "precision" };
    page.figures(vec![
        plot::lines(roc, &curves(metrics::roc_curve), &[])?,
        plot::lines(precision, &curves(metrics::precision_recall_curve), &[])?,
    ]);
    Ok(page.finish())
}

/// Every test sample's log-odds of every judged class, and whether it has that class.
#[derive(Default)]
struct Decisions {
    log_odds: Vec<f64>,
    is_positive: Vec<bool>,
}

fn pooled(performance: &Performance) -> Decisions {
    let mut decisions = Decisions::default();
    for (log_odds, classes) in &performance.predictions {
        // Of two classes, only the positive one is judged.
        let first_judged = if log_odds.columns() == 2 { 1 } else { 0 };
        for class in first_judged..log_odds.columns() {
            decisions.log_odds.extend(log_odds.column(class));
            decisions.is_positive.extend(classes.iter().map(|&own| own == class));
        }
    }
    decisions
}
