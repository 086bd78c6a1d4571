//! One table for all rows, whichever of them are chosen.

use std::sync::Once;

use coca_benches::{heading, row};

use crate::measure::seconds;

/// Prints the cells after the label: ours, the yardstick, the ratio and the target.
pub fn line(label: &str, cells: [String; 4]) {
    static HEADING: Once = Once::new();
    HEADING.call_once(|| {
        heading(
            "Single-cell scale",
            &["work", "ours", "yardstick", "ratio", "target"],
        )
    });
    row(label, cells);
}

/// Prints our time in `unit`s, each of which takes the time `yardstick`, beside the most that it should be.
pub fn ratio(label: &str, ours: f64, yardstick: f64, unit: &str, most: Option<f64>) {
    let ratio = ours / yardstick;
    let digits = (1.0 - ratio.log10().floor()).max(1.0) as usize;
    line(
        label,
        [
            seconds(ours),
            seconds(yardstick),
            format!("{ratio:.digits$} {unit}"),
            target(ratio, most),
        ],
    );
}

pub fn target(ratio: f64, most: Option<f64>) -> String {
    match most {
        None => String::new(),
        Some(most) if ratio <= most => format!("≤ {most}"),
        Some(most) => format!("≤ {most}, **missed**"),
    }
}
