//! Finds the delimiter.

use anyhow::Result;

use super::{Row, Splitter};
use crate::input::cell;
use crate::input::layout::commonest;

/// In order of preference, when several fit equally well.
const CANDIDATES: [u8; 5] = *b"\t;,| ";

/// The delimiter that cuts most lines into the same number of cells, and makes most of them numbers.
pub fn detect<'l>(lines: impl Iterator<Item = &'l [u8]> + Clone) -> Result<u8> {
    let (mut best, lines) =
        ((b'\t', -1.0), lines.filter(|line| !line.trim_ascii().is_empty() && !line.starts_with(b"#")));
    for delimiter in CANDIDATES {
        let (mut splitter, mut row, mut shapes) = (Splitter::new(delimiter), Row::default(), Vec::new());
        for line in lines.clone() {
            splitter.split(line, &mut row)?;
            let sampled = row.cells(1..row.len().min(50));
            let numbers = sampled.clone().filter(|cell| cell::is_numeric(cell) || cell::is_gap(cell)).count();
            shapes.push((row.len(), numbers as f64 / sampled.count().max(1) as f64));
        }
        let width = commonest(shapes.iter().map(|shape| shape.0));
        let full: Vec<f64> = shapes.iter().filter(|shape| shape.0 == width).map(|shape| shape.1).collect();
        let score = full.iter().sum::<f64>() / full.len() as f64;
        // Text has spaces of its own, so without numbers they count only if every line has as many.
        let plausible = delimiter != b' '
            || score > 0.0
            || full.len() == shapes.len()
            || lines.clone().all(|line| line.starts_with(b"\""));
        if width > 1 && plausible && score > best.1 + 0.01 {
            best = (delimiter, score);
        }
    }
    Ok(best.0)
}
