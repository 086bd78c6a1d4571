//! A whole table of numbers, with its names.

use std::collections::HashSet;

use anyhow::{Result, ensure};
use coca::Scalar;

use super::reader::Reader;
use crate::args::{Format, NameList, PerView};
use crate::input::aside::{Aside, Reason};
use crate::input::axis::Axis;
use crate::input::layout::long_signs::{self, Key};
use crate::input::layout::{Extent, NameColumn, Source};
use crate::input::limits;
use crate::input::names::{Distinct, distinct};
use crate::input::numbers::Numbers;
use crate::input::room;

/// One view, the way round that its file has it.
pub struct Table<T> {
    /// The view's name.
    pub name: String,
    /// Each row's cell in the name column, and whether those are names.
    pub rows: Vec<String>,
    pub name_column: NameColumn,
    /// Whether the first column was ambiguous, and so names the rows if it turns out to be no sample.
    pub first_may_be_names: bool,
    /// The title of the name column; empty if it has none.
    pub name_title: String,
    /// The title of each column of numbers, and whether those come from a header.
    pub columns: Vec<String>,
    pub has_header: bool,
    pub numbers: Numbers<T>,
    /// Where the numbers are, if they were left in their file. Those here are then all zeros, and only have the shape.
    pub on_disk: Option<OnDisk>,
    /// Whether the axis of the samples is known, from the format or from an option. Until then it is a guess.
    pub oriented: bool,
    /// Whether its format says that every row is a sample and every column a feature, so that none is examined.
    pub is_declared: bool,
    /// The rows and columns that are not among the numbers.
    pub asides: Vec<Aside>,
    /// What was left out or assumed in reading the file.
    pub notes: Vec<String>,
    /// What `--drop` and `--not-drop` say.
    pub drop: NameList,
    pub not_drop: NameList,
    /// The features that the rows of a long table call controls.
    pub declared_controls: HashSet<String>,
    pub per_view: PerView,
}

/// Which of the open matrices a view is part of, and which of that one's views it is.
#[derive(Clone, Copy)]
pub struct OnDisk {
    pub part: usize,
    pub cut: usize,
}

impl<T: Scalar> Table<T> {
    /// A table that is known to have samples in rows.
    pub fn new(
        name: &str,
        samples: Vec<String>,
        features: Vec<String>,
        numbers: Numbers<T>,
    ) -> Self {
        Self {
            name: name.into(),
            rows: samples,
            name_column: NameColumn::Names,
            first_may_be_names: false,
            name_title: String::new(),
            columns: features,
            has_header: true,
            numbers,
            oriented: true,
            is_declared: false,
            on_disk: None,
            asides: Vec::new(),
            notes: Vec::new(),
            drop: NameList::default(),
            not_drop: NameList::default(),
            declared_controls: HashSet::new(),
            per_view: PerView::default(),
        }
    }

    pub fn read(name: &str, file: impl Source, format: &Format) -> Result<Self> {
        let mut reader = Reader::open(file, format, Extent::Whole)?;
        let mut rows = Vec::new();
        let mut values = Vec::new();
        while let Some(row) = reader.next(&mut values)? {
            rows.push(row);
            let width = reader.titles.len();
            if !room::reserve(&mut values, width, 0)
                || !room::reserve(&mut rows, 1, limits::BYTES_PER_ROW)
            {
                let so_far = rows.len();
                drop((rows, values));
                return Err(room::refusal::<T>(so_far + reader.count_rest()?, width));
            }
            ensure!(
                values.len() <= limits::ENTRIES,
                "it has more than the limit of {} entries; tall files can be read with --stream",
                limits::ENTRIES
            );
        }
        if format.shape.is_none() {
            check_wide(&reader, &rows)?;
        }
        let declared_axis = reader.declared_sample_axis();
        Ok(Self {
            name: name.into(),
            rows,
            name_column: reader.name_column(),
            first_may_be_names: reader.name_column() == NameColumn::Ambiguous,
            name_title: reader.name_title(),
            has_header: reader.has_header(),
            numbers: Numbers::new(
                values,
                reader.titles.len(),
                declared_axis.unwrap_or(Axis::Rows),
            ),
            oriented: declared_axis.is_some(),
            is_declared: false,
            on_disk: None,
            notes: reader.notes(),
            columns: reader.titles,
            asides: reader.asides,
            drop: format.drop.clone(),
            not_drop: format.not_drop.clone(),
            declared_controls: HashSet::new(),
            per_view: format.per_view.clone(),
        })
    }

    pub fn sample_axis(&self) -> Axis {
        self.numbers.sample_axis
    }

    /// The names along an axis, if the file has them.
    pub fn names(&self, axis: Axis) -> Option<&[String]> {
        match axis {
            Axis::Rows if self.name_column == NameColumn::Names => Some(&self.rows),
            Axis::Columns if self.has_header => Some(&self.columns),
            _ => None,
        }
    }

    pub fn samples(&self) -> Option<&[String]> {
        self.names(self.sample_axis())
    }

    /// The features' names. Those that the file does not name are called by their place in it.
    pub fn features(&self) -> Distinct {
        distinct(match self.sample_axis().other() {
            Axis::Columns => self.columns.clone(),
            Axis::Rows if self.name_column == NameColumn::Names => self.rows.clone(),
            Axis::Rows => (1..=self.rows.len())
                .map(|row| format!("row {row}"))
                .collect(),
        })
    }

    /// The rows or columns that were set aside and have a cell for each feature.
    pub fn feature_annotation(&self) -> Vec<&Aside> {
        let describes_features =
            |aside: &&Aside| aside.axis == self.sample_axis() && !aside.cells.is_empty();
        self.asides.iter().filter(describes_features).collect()
    }

    /// Decides what an ambiguous name column holds.
    pub fn set_name_column(&mut self, name_column: NameColumn) {
        if self.name_column == NameColumn::Ambiguous && name_column == NameColumn::Names {
            self.keep(Axis::Columns, (1..self.columns.len()).collect());
        }
        self.name_column = name_column;
    }

    /// Keeps the rows or columns at `positions`, which must not repeat. Names and text stay in step with the numbers.
    pub fn keep(&mut self, axis: Axis, positions: Vec<usize>) {
        match axis {
            Axis::Rows => select(&mut self.rows, &positions),
            Axis::Columns => select(&mut self.columns, &positions),
        }
        for aside in &mut self.asides {
            if aside.axis != axis && !aside.cells.is_empty() {
                select(&mut aside.cells, &positions);
            }
        }
        self.numbers.keep(axis, positions);
    }

    /// Takes the rows or columns at `positions` from among the numbers, and gives their names.
    pub fn leave_out(&mut self, axis: Axis, positions: &[usize], reason: Reason) -> Vec<String> {
        let all = if axis == Axis::Rows {
            &self.rows
        } else {
            &self.columns
        };
        let names: Vec<String> = positions
            .iter()
            .map(|&position| all[position].clone())
            .collect();
        let mut stays = vec![true; all.len()];
        for &position in positions {
            stays[position] = false;
        }
        self.keep(
            axis,
            (0..stays.len())
                .filter(|&position| stays[position])
                .collect(),
        );
        self.asides.extend(names.iter().map(|name| Aside {
            axis,
            name: name.clone(),
            reason,
            cells: Vec::new(),
        }));
        names
    }

    /// Whether the names, and the text that was set aside, are in step with the numbers.
    pub fn is_consistent(&self) -> bool {
        let count = |axis| self.numbers.count(axis);
        let is_in_step = |aside: &Aside| {
            aside.cells.is_empty() || aside.cells.len() == count(aside.axis.other())
        };
        self.rows.len() == count(Axis::Rows)
            && self.columns.len() == count(Axis::Columns)
            && self.asides.iter().all(is_in_step)
    }
}

/// Refuses a table that is long, which its first rows do not show if they are all of one sample or feature.
fn check_wide(reader: &Reader, rows: &[String]) -> Result<()> {
    fn key(title: String, cells: &[String]) -> Key<'_> {
        Key {
            title,
            cells: cells.iter().map(String::as_bytes).collect(),
        }
    }
    let columns = reader
        .asides
        .iter()
        .filter(|aside| aside.axis == Axis::Columns);
    let mut keys: Vec<Key<'_>> = columns
        .map(|aside| key(aside.name.clone(), &aside.cells))
        .collect();
    if keys.is_empty() || reader.declared_sample_axis().is_some() {
        return Ok(());
    }
    keys.insert(0, key(reader.name_column_name(), rows));
    let numbers: Vec<Key<'_>> = reader
        .titles
        .iter()
        .map(|title| key(title.clone(), &[]))
        .collect();
    long_signs::check(&keys, &numbers, &reader.per_view)
}

fn select(cells: &mut Vec<String>, positions: &[usize]) {
    *cells = positions
        .iter()
        .map(|&position| std::mem::take(&mut cells[position]))
        .collect();
}

#[cfg(test)]
impl Table<f64> {
    /// The table in `text`, read with no options.
    pub fn of(name: &str, text: &str) -> Self {
        Self::read(
            name,
            std::io::Cursor::new(text.to_owned()),
            &Format::default(),
        )
        .unwrap()
    }
}

#[cfg(test)]
mod tests {
    use coca::Table as _;

    use super::*;

    #[test]
    fn annotation_is_set_aside_and_stays_in_step() {
        let gct = "#1.3\n2\t2\t1\t1\nid\tsymbol\ts1\ts2\nsex\tna\tF\tM\ng1\tA\t1\t2\ng2\tB\t3\t4\n";
        let mut table = Table::of("a", gct);
        table.keep(Axis::Rows, vec![1]);
        table.keep(Axis::Columns, vec![1, 0]);
        assert!(table.is_consistent());
        assert_eq!(table.samples().unwrap(), ["s2", "s1"]);
        assert_eq!(table.numbers.column_slice(0).unwrap(), [4.0, 3.0]);
        assert_eq!(table.asides[0].cells, ["B"]);
        assert_eq!(table.asides[1].cells, ["M", "F"]);
    }

    #[test]
    fn an_ambiguous_column_that_holds_names_leaves_the_numbers() {
        let mut table = Table::of("a", "code,x\n101,0.5\n102,1.5\n");
        assert_eq!(table.name_column, NameColumn::Ambiguous);
        table.set_name_column(NameColumn::Names);
        assert_eq!(table.samples().unwrap(), ["101", "102"]);
        assert_eq!(table.features().names, ["x"]);
    }
}
