//! The words for a test of agreement, and for the count of components.

use crate::analysis::Agreed;
use crate::findings::{Findings, Tested};
use crate::source::Names;
use crate::spec::LEVEL;
use crate::text::{counted, short};

impl Agreed<'_> {
    /// The p-values, and a sentence to quote.
    pub fn summary(&self) -> String {
        let samples = counted(self.names.samples.len(), "sample");
        let mut all = vec![format!("Test of {samples}: {}", self.names.sizes())];
        all.extend_from_slice(&self.findings.reading);
        all.extend(lines(&self.test, &self.findings, self.names));
        all.extend(self.findings.agreeing.map(count));
        all.push(conclusion(&self.test));
        all.join("\n")
    }
}

/// The summary's lines on a test.
pub fn lines(test: &Tested, findings: &Findings, names: &Names) -> Vec<String> {
    let tested = match (test.is_held_out, &names.views[..]) {
        (true, [_, _, .., last]) => format!("of {} with the other views", last.name),
        _ => "between the views".into(),
    };
    let how = match (test.is_held_out, &findings.groups) {
        (true, _) => ", by held-out covariance".into(),
        (_, Some(column)) => format!(" of whole groups by {column}"),
        (_, None) => String::new(),
    };
    let shuffles = counted(test.permutations(), "shuffle");
    let mut lines = vec![format!(
        "\nAgreement {tested}: p = {} from {shuffles}{how}",
        short(test.p_value())
    )];
    for (k, &p) in test.p_values.iter().enumerate().skip(1) {
        lines.push(format!(
            "  Component {}, beyond the earlier ones: p = {}",
            k + 1,
            short(p)
        ));
    }
    lines
}

/// How many components agree.
fn count(agreeing: usize) -> String {
    let subject = match agreeing {
        0 => "No component agrees".into(),
        1 => "1 component agrees".into(),
        _ => format!("{agreeing} components agree"),
    };
    format!("  {subject} beyond chance (p <= {LEVEL})")
}

/// The summary's lines on what was found before the fit.
pub fn before_fit(findings: &Findings, names: &Names) -> Vec<String> {
    let mut all: Vec<String> = findings
        .test
        .iter()
        .flat_map(|test| lines(test, findings, names))
        .collect();
    all.extend(findings.agreeing.map(count));
    all
}

/// A sentence to quote.
fn conclusion(test: &Tested) -> String {
    let finding = if test.agreeing() > 0 {
        "The views agree more than chance would have them"
    } else {
        "The test did not show that the views agree more than chance would have them"
    };
    let p = short(test.p_value());
    let mut text = format!(
        "\n{finding} (permutation test, {}, p = {p}).",
        counted(test.permutations(), "shuffle")
    );
    if test.p_value() == 1.0 / (1 + test.permutations()) as f64 {
        text +=
            "\nNo shuffle agreed as well as the data, so p is the least that this many can give.";
    }
    text
}
