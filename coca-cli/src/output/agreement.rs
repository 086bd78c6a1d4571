//! The words for a test of agreement, and for the count of components.

use coca::CountLimit;
use coca::plan::{LEAST_SHUFFLES, LEVEL, Settled, Statistic, Tested};

use crate::explain;
use crate::input::Dataset;
use crate::wording::{counted, short};

/// The summary's lines on a test.
pub fn lines<T>(test: &Tested, data: &Dataset<T>) -> Vec<String> {
    let tested = match (test.statistic, &data.names.views[..]) {
        (Statistic::HeldOut, [_, _, .., last]) => format!("of {} with the other views", last.name),
        _ => "between the views".into(),
    };
    let how = match (test.statistic, &data.group_column) {
        (Statistic::HeldOut, _) => ", by held-out covariance".into(),
        (_, Some(column)) => format!(" of whole groups by {column}"),
        (_, None) => String::new(),
    };
    let shuffles = counted(test.shuffles(), "shuffle");
    let mut lines = vec![format!(
        "\nAgreement {tested}: p = {} from {shuffles}{how}",
        short(test.first.p_value)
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
pub fn count(agreeing: usize) -> String {
    let subject = match agreeing {
        0 => "No component agrees".into(),
        1 => "1 component agrees".into(),
        _ => format!("{agreeing} components agree"),
    };
    format!("  {subject} beyond chance (p <= {LEVEL})")
}

/// The summary's lines on what was found before the fit.
pub fn settled_lines<T>(settled: &Settled, data: &Dataset<T>) -> Vec<String> {
    let mut all: Vec<String> = settled
        .test
        .iter()
        .flat_map(|test| lines(test, data))
        .collect();
    all.extend(settled.agreeing.map(count));
    all
}

/// A sentence to quote.
pub fn conclusion(test: &Tested) -> String {
    let finding = if test.agreeing() > 0 {
        "The views agree more than chance would have them"
    } else {
        "The test did not show that the views agree more than chance would have them"
    };
    let p = short(test.first.p_value);
    let mut text = format!(
        "\n{finding} (permutation test, {}, p = {p}).",
        counted(test.shuffles(), "shuffle")
    );
    if test.first.p_value == 1.0 / (1 + test.shuffles()) as f64 {
        text +=
            "\nNo shuffle agreed as well as the data, so p is the least that this many can give.";
    }
    text
}

pub fn warnings<T>(test: &Tested, data: &Dataset<T>) -> Vec<String> {
    let mut warnings: Vec<String> = test
        .first
        .warnings
        .iter()
        .map(|own| explain::warning(own, &data.names))
        .collect();
    if test.shuffles() < LEAST_SHUFFLES {
        warnings.push(format!(
            "with {}, p cannot reach {LEVEL} whatever the data; that takes --permutations {LEAST_SHUFFLES}, and full power takes 99 or more",
            counted(test.shuffles(), "shuffle")
        ));
    }
    if let Some(different) = test.few_arrangements {
        let cause = match &data.group_column {
            Some(column) => {
                format!(
                    "a group by {column} changes places only with one of its size and with similar gaps"
                )
            }
            None => "few samples have similar gaps, or there are few in all".into(),
        };
        warnings.push(format!(
            "the samples allow only {}, as {cause}; so p cannot be much below {}, and a large p says little",
            counted(different, "different arrangement"),
            short(1.0 / different as f64)
        ));
    }
    match test.limit {
        Some(CountLimit::Cap { components }) => warnings.push(format!(
            "counting stopped at its cap of {components} components, so more may agree; choose a number with --components"
        )),
        Some(CountLimit::TooFewSamples { components }) => warnings.push(format!(
            "there are too few samples or groups to test beyond component {components}"
        )),
        _ => {}
    }
    warnings
        .iter()
        .map(|warning| format!("permutation test: {warning}"))
        .collect()
}

/// Those of the test, and why the fit does not have as many components as agree.
pub fn settled_warnings<T>(settled: &Settled, data: &Dataset<T>) -> Vec<String> {
    let mut all: Vec<String> = settled
        .test
        .iter()
        .flat_map(|test| warnings(test, data))
        .collect();
    match settled.agreeing {
        Some(0) => all
            .push("no component agrees beyond chance; one was fitted, and it may be noise".into()),
        Some(agreeing) if agreeing > settled.fit.components => {
            all.push(format!(
                "{agreeing} components agree beyond chance, but this formulation gives only one"
            ));
        }
        _ => {}
    }
    all
}
