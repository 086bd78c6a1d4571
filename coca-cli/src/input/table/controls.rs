//! Finds the controls and spike-ins among the features. They measure the assay, and not the sample.

use std::collections::HashSet;

use crate::input::aside::Aside;
use crate::input::vocabulary::{Meaning, is_control, may_be_control, means};

/// The positions of the controls among the features of these `names`. `annotation` has a cell for each feature, and
/// `declared` names those that are known to be controls.
pub fn find(names: &[String], annotation: &[&Aside], declared: &HashSet<String>) -> Vec<usize> {
    let mut marked = by_name(names);
    for (is_marked, name) in marked.iter_mut().zip(names) {
        *is_marked |= declared.contains(name);
    }
    for line in annotation {
        for (is_marked, is_shown) in marked.iter_mut().zip(by_annotation(line)) {
            *is_marked |= is_shown;
        }
    }
    positions(&marked)
}

/// A view of nothing but controls was chosen for them, so they stay.
fn positions(marked: &[bool]) -> Vec<usize> {
    if !marked.contains(&false) {
        return Vec::new();
    }
    (0..marked.len()).filter(|&at| marked[at]).collect()
}

fn by_name(names: &[String]) -> Vec<bool> {
    if !names.iter().any(|name| is_control(name)) {
        return vec![false; names.len()];
    }
    names
        .iter()
        .map(|name| is_control(name) || may_be_control(name))
        .collect()
}

/// What a row or column of annotation says of each feature. It may hold their classes, or other names for them.
fn by_annotation(annotation: &Aside) -> Vec<bool> {
    let cells = annotation.cells.iter();
    if means(Meaning::ControlFlag, annotation.name.as_bytes()) {
        return cells.map(|cell| cell == "1" || cell == "-1").collect();
    }
    // Positive and negative are also the modes of a mass spectrometer, so the real features must be marked too.
    let is_measured = |cell: &String| {
        let class = cell.trim_end_matches(char::is_numeric);
        means(Meaning::MeasuredClass, class.as_bytes())
    };
    if cells.clone().any(is_measured) {
        return cells
            .map(|cell| means(Meaning::ControlClass, cell.as_bytes()))
            .collect();
    }
    cells.map(|cell| is_control(cell)).collect()
}
