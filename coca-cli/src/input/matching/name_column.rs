//! Decides whether a first column of numbers holds names, by looking for them in the other files.

use std::collections::HashSet;

use anyhow::{Result, bail};
use coca::Scalar;

use crate::args::PerView;
use crate::input::advice::Advice;
use crate::input::axis::Axis;
use crate::input::cell::is_integer;
use crate::input::names::{MOST, overlap};
use crate::input::table::{NameColumn, Table};

/// The tenths of a column of names that are distinct. Repeats among names are a fault to report, but a feature of
/// small counts is mostly repeats.
const DISTINCT_TENTHS: usize = 9;

/// Some cells of another file, and whether they are names.
#[derive(Clone, Copy)]
pub struct OtherCells<'w> {
    pub cells: &'w [String],
    pub holds: NameColumn,
}

/// Decides every ambiguous name column. `known_samples` are those of an outcome file.
pub fn resolve<T: Scalar>(tables: &mut [Table<T>], known_samples: Option<&[String]>) -> Result<()> {
    // All are judged before any is changed, so that the order of the files does not matter.
    let mut verdicts = Vec::new();
    let mut questions = Vec::new();
    for (index, table) in tables.iter().enumerate() {
        if table.name_column == NameColumn::Ambiguous {
            let other_cells = other_cells(tables, index, known_samples);
            match judge(
                &table.name,
                &table.columns[0],
                &table.rows,
                &other_cells,
                &table.per_view,
            ) {
                Ok(verdict) => verdicts.push((index, verdict)),
                Err(question) => questions.push(question),
            }
        }
    }
    if let Some(first) = questions.first() {
        bail!(first.among(&Vec::from_iter(&questions)));
    }
    for (index, verdict) in verdicts {
        tables[index].set_name_column(verdict);
    }
    Ok(())
}

/// Both axes of every table but the one `judged`, and the known samples.
fn other_cells<'w, T: Scalar>(
    tables: &'w [Table<T>],
    judged: usize,
    known: Option<&'w [String]>,
) -> Vec<OtherCells<'w>> {
    let names = |cells| OtherCells {
        cells,
        holds: NameColumn::Names,
    };
    let mut other_cells = Vec::from_iter(known.map(names));
    for (index, table) in tables.iter().enumerate() {
        if index != judged {
            other_cells.push(OtherCells {
                cells: &table.rows,
                holds: table.name_column,
            });
            other_cells.extend(table.names(Axis::Columns).map(names));
        }
    }
    other_cells
}

/// What the ambiguous column `title` of `view` holds. Where that stays unclear, the error asks.
pub fn judge(
    view: &str,
    title: &str,
    cells: &[String],
    other_cells: &[OtherCells<'_>],
    per_view: &PerView,
) -> Result<NameColumn, Advice> {
    let all_integers = cells.iter().all(|cell| is_integer(cell));
    let distinct = cells.iter().collect::<HashSet<_>>().len();
    if 10 * distinct < DISTINCT_TENTHS * cells.len() {
        return Ok(NameColumn::Values);
    }
    let is_found_among = |kind: NameColumn| {
        other_cells
            .iter()
            .any(|other| other.holds == kind && overlap(cells, other.cells) > MOST)
    };
    if is_found_among(NameColumn::Names) {
        return Ok(NameColumn::Names);
    }
    let is_shared = is_found_among(NameColumn::Ambiguous);
    if is_shared && all_integers {
        return Ok(NameColumn::Names);
    }
    if is_shared || (all_integers && distinct == cells.len()) {
        let problem = format!(
            "{view}: the first column, {title}, could hold the samples' names or be a feature"
        );
        return Err(Advice::yes_or_no(
            problem,
            "--row-names",
            "it holds names",
            per_view,
        ));
    }
    Ok(NameColumn::Values)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn distinct_integers_are_names_only_if_another_file_has_them() {
        let cells = ["7", "8", "9"].map(String::from);
        let beside = |holds| {
            judge(
                "a",
                "x",
                &cells,
                &[OtherCells {
                    cells: &cells,
                    holds,
                }],
                &PerView::default(),
            )
        };
        assert_eq!(beside(NameColumn::Ambiguous).unwrap(), NameColumn::Names);
        assert!(beside(NameColumn::Values).is_err());
    }

    #[test]
    fn small_counts_are_a_feature_wherever_else_they_occur() {
        let cells = ["0", "1", "1", "0"].map(String::from);
        let other = OtherCells {
            cells: &cells,
            holds: NameColumn::Names,
        };
        assert_eq!(
            judge("a", "x", &cells, &[other], &PerView::default()).unwrap(),
            NameColumn::Values
        );
    }
}
