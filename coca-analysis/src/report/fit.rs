//! The report of a fit.

use anyhow::Result;
use coca::Scalar;

use super::colouring::Colouring;
use super::page::Page;
use super::sections::{features, held_out, samples, trust, tuning, variance};
use crate::analysis::Analysis;

impl<T: Scalar> Analysis<'_, T> {
    /// One HTML file that needs no network. It ends with the `command` that made it.
    pub fn report(&self, command: &str) -> Result<String> {
        let Self {
            findings, model, ..
        } = self;
        let views: Vec<&str> = self.names.views.iter().map(|view| &view.name[..]).collect();
        let title = match views.split_last() {
            Some((last, others)) => format!("CoCA of {} and {last}", others.join(", ")),
            None => "CoCA".into(),
        };
        let mut page = Page::new(&title, findings);
        let colouring = Colouring::of(findings, model.samples());
        if self.scores(0, 0).is_empty() {
            page.section(
                "Samples",
                "A stream keeps no samples, so there are no scores, correlation circle or heatmap.",
            );
        } else {
            samples::components(&mut page, self, &colouring)?;
            samples::views(&mut page, self, &colouring)?;
        }
        variance::explained(&mut page, self)?;
        features::loadings(&mut page, self)?;
        if !self.scores(0, 0).is_empty() {
            features::values(&mut page, self, &colouring)?;
        }
        if let Some(test) = findings.main_test() {
            trust::test(&mut page, test)?;
        }
        if let (Some(found), Some(outcome)) = (&findings.held_out, &findings.outcome) {
            held_out::section(&mut page, outcome, found, findings.surface.is_some())?;
        }
        if let Some(surface) = &findings.surface {
            tuning::surface(&mut page, surface)?;
        }
        variance::trade_off(&mut page, model, &self.figures.path)?;
        if let Some(stability) = &self.stability {
            trust::stability(&mut page, self, stability)?;
        }
        page.heading("Summary");
        page.element("pre", &self.summary());
        Ok(page.finish(command))
    }
}
