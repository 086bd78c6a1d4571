//! A list of the names of a Matrix Market file's samples or features, with one on each line.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use coca_traits::internal::memory;

use super::feature_types::GENES;
use super::paths::file_name;
use crate::args::Format;
use crate::input::bytes::{Extent, Text};
use crate::input::{cell, limits};

/// The titles of a column of names, in lower case and without punctuation, the likeliest to be wanted first.
#[rustfmt::skip]
const SAMPLE_TITLES: &[&str] = &[
    "bcwells", "cellkey", "cellid", "cellname", "cell", "sampleid", "cellbarcode", "barcode", "barcodes", "cells",
    "sample", "samplename",
];
#[rustfmt::skip]
const FEATURE_TITLES: &[&str] = &[
    "genename", "genesymbol", "symbol", "geneshortname", "featurename", "gene", "genes", "feature", "features",
    "peak", "peaks", "geneid", "featureid", "featurekey",
];

/// What R and pandas call an index, or a column that has no title.
const PLAIN_TITLES: &[&str] = &["", "x", "v1", "index", "id", "name", "names"];

const TYPE_TITLES: &[&str] = &["featuretype", "featuretypes"];

/// The cells of a line that are looked at. Names stand further left.
const MOST_CELLS: usize = 8;

pub struct NameList {
    /// Empty if it has no header.
    titles: Vec<String>,
    /// The cells of each line, of which there is at least one.
    lines: Vec<Vec<String>>,
}

impl NameList {
    pub fn read(path: &Path) -> Result<Self> {
        let is_csv = file_name(path).to_lowercase().contains(".csv");
        let delimiter = if is_csv { b',' } else { b'\t' };
        let mut lines = read_lines(path, delimiter, MOST_CELLS, <[String]>::to_vec)?;
        let titles = if has_header(&lines) {
            lines.remove(0).iter().map(|title| plain(title)).collect()
        } else {
            Vec::new()
        };
        let mut list = Self { titles, lines };
        // R leaves out the title of its row names.
        if (list.lines.first()).is_some_and(|line| line.len() == list.titles.len() + 1)
            && !list.titles.is_empty()
        {
            list.titles.insert(0, String::new());
        }
        Ok(list)
    }

    pub fn len(&self) -> usize {
        self.lines.len()
    }

    /// An index that pandas or R wrote names the samples, and else the column with the likeliest title.
    pub fn samples(&self) -> Vec<String> {
        let first = self.first_of_names();
        let is_index = self.titles.get(first).is_some_and(String::is_empty);
        let titled = self.titled(SAMPLE_TITLES).filter(|_| !is_index);
        self.column(titled.unwrap_or(first))
    }

    /// As in 10x's lists, a feature goes by its symbol if it has one.
    pub fn features(&self) -> Vec<String> {
        let first = self.first_of_names();
        let chosen = if self.titles.is_empty() {
            let is_symbol = |name: &String| name.parse::<f64>().is_err();
            Some(1).filter(|&second| self.column(second).iter().any(is_symbol))
        } else {
            self.titled(FEATURE_TITLES)
        };
        let names = self.column(chosen.unwrap_or(first));
        let or_identifier = |(name, identifier): (String, String)| {
            if name.is_empty() { identifier } else { name }
        };
        names
            .into_iter()
            .zip(self.column(first))
            .map(or_identifier)
            .collect()
    }

    /// Each feature's type, if a column has 10x's words for those. Otherwise nothing.
    pub fn feature_types(&self) -> Vec<String> {
        let types = self.column(self.titled(TYPE_TITLES).unwrap_or(2));
        if types.iter().any(|kind| kind == GENES) {
            types
        } else {
            Vec::new()
        }
    }

    /// The first column, unless that only numbers the lines.
    fn first_of_names(&self) -> usize {
        let counts_from = |start: usize| {
            let mut numbered = self.lines.iter().zip(start..);
            numbered.all(|(line, number)| line.len() > 1 && line[0].parse() == Ok(number))
        };
        usize::from(counts_from(0) || counts_from(1))
    }

    fn titled(&self, titles: &[&str]) -> Option<usize> {
        titles
            .iter()
            .find_map(|title| self.titles.iter().position(|own| own == title))
    }

    fn column(&self, place: usize) -> Vec<String> {
        let cell = |line: &Vec<String>| line.get(place).cloned().unwrap_or_default();
        self.lines.iter().map(cell).collect()
    }
}

/// Only a title makes a header. Going by the number of lines would shift the names of a list that has one too many.
fn has_header(lines: &[Vec<String>]) -> bool {
    let first = &lines[0];
    let is_title = |title: &String| {
        let title = plain(title);
        SAMPLE_TITLES.contains(&title.as_str()) || FEATURE_TITLES.contains(&title.as_str())
    };
    // pandas calls a column without a title 0.
    let is_zero = first == &["0"] && lines.get(1).is_some_and(|next| !cell::is_integer(&next[0]));
    is_zero || PLAIN_TITLES.contains(&plain(&first[0]).as_str()) || first.iter().any(is_title)
}

fn plain(title: &str) -> String {
    title
        .to_lowercase()
        .replace(|c: char| !c.is_alphanumeric(), "")
}

/// An item for each line that is not blank, made from its first `most_cells` cells, of which there is at least one.
pub fn read_lines<I>(
    path: &Path,
    delimiter: u8,
    most_cells: usize,
    item: impl Fn(&[String]) -> I,
) -> Result<Vec<I>> {
    let read = || {
        let mut reader = Text::open(File::open(path)?, &Format::default(), Extent::Whole)?.reader;
        let mut text = Vec::new();
        reader.read_to_end(&mut text)?;
        let lines = || {
            text.split(|byte| b"\r\n".contains(byte))
                .map(<[u8]>::trim_ascii_end)
                .filter(|line| !line.is_empty())
        };
        let kept_cells: usize = lines()
            .map(|line| cells(line, delimiter).take(most_cells).count() + 1)
            .sum();
        memory::require(
            "the list",
            (text.len() as u64 + kept_cells as u64 * limits::BYTES_PER_ROW) as f64,
        )?;
        let items: Vec<I> = lines()
            .map(|line| cells(line, delimiter).take(most_cells).map(unquoted))
            .map(|cells| item(&cells.collect::<Vec<_>>()))
            .collect();
        ensure!(!items.is_empty(), "it is empty");
        Ok(items)
    };
    read().with_context(|| file_name(path))
}

/// A comma between quotes is part of a name. A tab never is.
fn cells(line: &[u8], delimiter: u8) -> impl Iterator<Item = &[u8]> {
    let mut is_quoted = false;
    line.split(move |&byte| {
        is_quoted ^= byte == b'"' && delimiter == b',';
        byte == delimiter && !is_quoted
    })
}

/// R quotes what it writes.
fn unquoted(cell: &[u8]) -> String {
    let cell = cell.trim_ascii();
    cell::text(
        cell.strip_prefix(b"\"")
            .and_then(|rest| rest.strip_suffix(b"\""))
            .unwrap_or(cell),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    fn list(text: &str) -> NameList {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("list.csv");
        std::fs::write(&path, text.replace('|', "\n")).unwrap();
        NameList::read(&path).unwrap()
    }

    #[test]
    fn the_samples_are_found_as_r_and_pandas_write_them() {
        for text in [
            "a|b",
            "0|a|b",
            ",0|0,a|1,b",
            r#""","x"|"1","a"|"2","b""#,
            "x|1,a|2,b",
            ",sample|a,s1|b,s1",
            "sample,bc_wells|s1,a|s1,b",
        ] {
            assert_eq!(list(text).samples(), ["a", "b"], "{text}");
        }
        assert_eq!(list("0|1").samples(), ["0", "1"]);
    }

    #[test]
    fn a_feature_goes_by_its_symbol_or_else_its_identifier() {
        for text in [
            "\"1,2-diol\"|E2",
            "E1,\"1,2-diol\"|E2,",
            "\"1,2-diol\",5|E2,7",
            "gene_id,genome,gene_name|E1,hg38,\"1,2-diol\"|E2,hg38,",
        ] {
            assert_eq!(list(text).features(), ["1,2-diol", "E2"], "{text}");
        }
    }
}
