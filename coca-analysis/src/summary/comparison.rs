//! The summary of a comparison of methods.

use coca::Spread;

use super::agreement;
use crate::analysis::Compared;
use crate::text::counted;

impl Compared<'_> {
    /// A table of the methods.
    pub fn summary(&self) -> String {
        let coca = self.coca();
        let samples = counted(self.samples, "sample");
        let splits = coca.auroc.len();
        let judged = match &self.classes[..] {
            [other, positive] => format!("{positive} against {other}"),
            classes => format!("{} classes", classes.len()),
        };
        let heading = format!(
            "Predicting {} ({judged}) in {samples}: mean (SD) on the test samples of {}",
            self.outcome,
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
        lines.extend_from_slice(&self.findings.reading);
        lines.extend(agreement::before_fit(&self.findings, self.names));
        lines.push(String::new());
        lines.push(row(&[
            "method",
            "AUROC",
            "AUPRC",
            "CoCA's AUROC lead",
            "CoCA's AUPRC lead",
        ]));
        for (index, (name, own)) in self.methods.iter().enumerate() {
            let mut cells = vec![
                name.to_string(),
                value(Spread::of(&own.auroc)),
                value(Spread::of(&own.auprc)),
            ];
            if index > 0 {
                cells.push(lead(Spread::of_differences(&coca.auroc, &own.auroc)));
                cells.push(lead(Spread::of_differences(&coca.auprc, &own.auprc)));
            }
            lines.push(row(&cells));
        }
        lines.join("\n")
    }
}

fn row(cells: &[impl AsRef<str>]) -> String {
    /// Each column's longest cell, and a margin.
    const WIDTHS: [usize; 5] = [24, 16, 16, 20, 20];
    let row: String = cells
        .iter()
        .zip(WIDTHS)
        .map(|(cell, width)| format!("{:width$}", cell.as_ref()))
        .collect();
    row.trim_end().into()
}
