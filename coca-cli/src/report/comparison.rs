//! The report of `coca compare`.

use anyhow::Result;
use coca::{Performance, Scalar, metrics};

use super::page::Page;
use super::plot::{self, Point};
use crate::output::{Compared, summary};

pub fn comparison<T: Scalar>(compared: &Compared<'_, T>) -> Result<String> {
    let mut page = Page::new(&format!("Predicting {} from the views' scores", compared.outcome), &compared.warnings());
    page.element("pre", &summary::comparison(compared));
    let judged = match &compared.classes.names[..] {
        [_, positive] => format!("The positive class is {positive}."),
        _ => "Each class is judged against the rest, and all those decisions are pooled.".into(),
    };
    page.section("ROC and precision-recall curves", &format!("The test predictions of all splits together. {judged}"));
    page.key(compared.methods.iter().enumerate().map(|(index, method)| (plot::colour(index), "━", method.0)));
    let curves = |curve: fn(&[f64], &[bool]) -> Option<Vec<Point>>| -> Vec<_> {
        compared
            .methods
            .iter()
            .map(|method| pooled(&method.1))
            .filter_map(|(scores, positive)| curve(&scores, &positive))
            .collect()
    };
    page.figures(vec![
        plot::lines(["ROC", "false positive rate", "true positive rate"], &curves(metrics::roc_curve), &[])?,
        plot::lines(["Precision and recall", "recall", "precision"], &curves(metrics::precision_recall_curve), &[])?,
    ]);
    Ok(page.finish())
}

/// Every test sample's log-odds of every judged class, and whether it has that class.
fn pooled(performance: &Performance) -> (Vec<f64>, Vec<bool>) {
    let decisions = performance.predictions.iter().flat_map(|(odds, classes)| {
        let judged = usize::from(odds.columns() == 2)..odds.columns();
        judged.flat_map(move |class| {
            odds.column(class).iter().zip(classes).map(move |(&odds, &own)| (odds, own == class))
        })
    });
    decisions.unzip()
}
