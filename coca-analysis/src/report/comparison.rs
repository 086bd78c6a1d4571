//! The report of a comparison.

use anyhow::Result;
use coca::Performance;

use super::draw::colour::Marker;
use super::page::Page;
use super::sections::held_out::{self, Judged};
use crate::analysis::Compared;
use crate::figures::{Confusion, Curve};

impl Compared<'_> {
    /// One HTML file that needs no network. It ends with the `command` that made it.
    pub fn report(&self, command: &str) -> Result<String> {
        let mut page = Page::new(
            &format!("Predicting {} from the views' scores", self.outcome),
            &self.findings,
        );
        page.heading("Summary");
        page.element("pre", &self.summary());
        let classes = &self.classes;
        let judged = match &classes[..] {
            [_, positive] => format!("The positive class is {positive}."),
            _ => "They are also means over the classes, each against each other class in the ROC, and against the rest in precision and recall.".into(),
        };
        page.section(
            "ROC and precision-recall curves",
            &format!(
                "The curves are means over the splits. {judged} Their areas are the summary's means."
            ),
        );
        let curves = |curve: fn(&Performance) -> Option<Curve>| -> Vec<Judged<'_>> {
            let methods = self.methods.iter().enumerate();
            let judged = methods.filter_map(|(index, (name, performance))| {
                Some(Judged {
                    name,
                    marker: Marker::of_class(index),
                    curve: curve(performance)?,
                })
            });
            judged.collect()
        };
        page.figures(vec![
            held_out::roc(curves(Curve::mean_roc))?,
            held_out::precision_recall(curves(Curve::mean_precision_recall))?,
        ]);

        if classes.len() <= held_out::MOST_CLASSES {
            page.section(
            "Confusion tables",
            "The test samples of all splits together, so a sample may count more than once. Each is given its likeliest class.",
        );
            let mut tables = Vec::new();
            for (name, performance) in &self.methods {
                tables.push(held_out::confusion(
                    name,
                    classes,
                    &Confusion::pooled(performance, classes.len()),
                )?);
            }
            page.figures(tables);
        }
        Ok(page.finish(command))
    }
}
