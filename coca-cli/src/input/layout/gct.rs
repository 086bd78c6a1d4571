//! GCT, which has a version, a line of sizes and a header. Version 1.3 also has rows of annotation.

use std::collections::VecDeque;

use anyhow::{Context, Result};

use super::frame::{Declared, Frame};
use crate::input::rows::{Row, Rows};

const VERSION_2: &[u8] = b"#1.2";
const VERSION_3: &[u8] = b"#1.3";

/// The rows of annotation that are read ahead. Real files have dozens, and a damaged one may declare any number.
const MOST_ANNOTATION_ROWS: usize = 10_000;

/// The rows of data that are read ahead after them, to show the decimal mark.
const ROWS_AHEAD: usize = 4;

pub fn is_gct(head: &VecDeque<Row>) -> bool {
    head.front()
        .is_some_and(|first| [VERSION_2, VERSION_3].contains(&first.cell(0)))
}

/// Takes the frame's rows off `head`, and leaves only data.
pub fn take_frame(rows: &mut Rows) -> Result<Frame> {
    let annotation_rows = rows
        .head
        .get(1)
        .and_then(|sizes| size(sizes, 3))
        .unwrap_or(0);
    // The version, the sizes and the header come first.
    rows.read_ahead(3 + annotation_rows.min(MOST_ANNOTATION_ROWS) + ROWS_AHEAD)?;
    parse(&mut rows.head)
        .context("it starts as a GCT file, but lacks a GCT file's sizes and header")
}

fn size(sizes: &Row, column: usize) -> Option<usize> {
    std::str::from_utf8(sizes.cell(column)).ok()?.parse().ok()
}

fn parse(head: &mut VecDeque<Row>) -> Option<Frame> {
    let version = head.pop_front()?;
    let sizes = head.pop_front()?;
    let header = head.pop_front()?;

    let size = |column| size(&sizes, column);
    let rows = size(0)?;
    let samples = size(1)?;
    // Version 1.2 always has one column, of descriptions.
    let is_version_2 = version.cell(0) == VERSION_2;
    let annotation_columns = if is_version_2 { 1 } else { size(2)? };
    let annotation_rows = if is_version_2 { 0 } else { size(3)? };

    let width = samples.checked_add(annotation_columns)?.checked_add(1)?;
    if width != header.used() || annotation_rows > head.len() {
        return None;
    }
    let declared = Declared {
        annotation_columns,
        annotation_rows: head.drain(..annotation_rows).collect(),
        rows,
    };
    Some(Frame {
        columns: 0..width,
        header: Some(header),
        lines_above: Vec::new(),
        declared: Some(declared),
        types: None,
    })
}
