//! The files in a folder, and which of them name the rows and columns of a Matrix Market file.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};

use anyhow::Result;

use crate::input::cell;

/// What a list names.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Samples,
    Features,
    Rows,
    Columns,
}

/// The words by which a file's name gives it a role, the likeliest to be a plain list first.
#[rustfmt::skip]
const ROLES: [(Role, &[&str]); 4] = [
    (Role::Samples, &["barcodes", "barcode", "cellnames", "cells", "cell", "obs", "samples"]),
    (Role::Features, &["features", "feature", "genenames", "genes", "gene", "peaks", "var"]),
    (Role::Rows, &["rownames", "rows", "row"]),
    (Role::Columns, &["colnames", "cols", "col", "columns"]),
];

/// Words of a list's name that do not tie it to one matrix.
#[rustfmt::skip]
const NEUTRAL: &[&str] = &[
    "all", "names", "name", "ids", "id", "list", "metadata", "meta", "info", "annotation", "annotations",
];

const TEXT_ENDINGS: &[&str] = &["txt", "tsv", "csv"];

/// A file that may be a list of a matrix.
pub struct Candidate {
    pub path: PathBuf,
    pub role: Role,
    /// How many words of its name are the matrix's. With none, it could be any matrix's, or a table of another kind.
    pub shared_words: usize,
    /// Whether it has the first word of its role, as `barcodes.txt` does. A `cells.csv` is more often a table.
    pub is_plain_list: bool,
    /// The place of its word among those of its role.
    rank: usize,
}

/// The files beside `matrix` whose names have a word for a role, and otherwise only words of the matrix's name.
/// The likeliest come first.
pub fn candidates(matrix: &Path) -> Vec<Candidate> {
    let folder = matrix.parent().filter(|folder| *folder != Path::new(""));
    // A matrix can be read in a folder that cannot be listed.
    let paths = entries(folder.unwrap_or(Path::new("."))).unwrap_or_default();
    let of_matrix = words(matrix);
    let mut candidates: Vec<Candidate> = paths
        .into_iter()
        .filter_map(|path| candidate(path, &of_matrix))
        .filter(|candidate| candidate.path.is_file())
        .collect();
    // kb writes the symbols to genes.names.txt, beside the identifiers in genes.txt.
    let lacks_symbols = |own: &Candidate| !file_name(&own.path).contains("names");
    candidates.sort_by_key(|own| (Reverse(own.shared_words), own.rank, lacks_symbols(own)));
    candidates
}

fn candidate(path: PathBuf, of_matrix: &[String]) -> Option<Candidate> {
    let mut own = words(&path);
    let has_text_ending = own
        .pop_if(|last| TEXT_ENDINGS.contains(&last.as_str()))
        .is_some();
    let (place, (role, rank)) = own
        .iter()
        .enumerate()
        .rev()
        .find_map(|(place, word)| Some((place, role_of(word)?)))?;
    // Only a name such as counts.mtx.rownames does without an ending.
    if !has_text_ending && own[..place] != *of_matrix {
        return None;
    }
    own.remove(place);
    let is_neutral = |word: &String| {
        NEUTRAL.contains(&word.as_str()) || role_of(word).is_some_and(|(other, _)| other == role)
    };
    own.retain(|word| of_matrix.contains(word) || !is_neutral(word));
    let is_of_matrix = own.iter().all(|word| of_matrix.contains(word));
    is_of_matrix.then_some(Candidate {
        path,
        role,
        shared_words: own.len(),
        is_plain_list: rank == 0,
        rank,
    })
}

fn role_of(word: &str) -> Option<(Role, usize)> {
    ROLES
        .iter()
        .find_map(|(role, words)| Some((*role, words.iter().position(|own| *own == word)?)))
}

/// The words of a file's name, in lower case and without a last `gz`.
fn words(path: &Path) -> Vec<String> {
    let name = file_name(path).to_lowercase();
    name.trim_end_matches(".gz")
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .map(String::from)
        .collect()
}

pub fn is_matrix(path: &Path) -> bool {
    words(path).last().is_some_and(|ending| ending == "mtx") && path.is_file()
}

pub fn file_name(path: &Path) -> String {
    cell::printable(&path.file_name().unwrap_or_default().to_string_lossy())
}

/// Without hidden files, such as those that macOS puts beside each file of an archive.
pub fn entries(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut paths = std::fs::read_dir(folder)?
        .map(|entry| Ok(entry?.path()))
        .collect::<Result<Vec<_>>>()?;
    paths.retain(|path| !file_name(path).starts_with('.'));
    paths.sort();
    Ok(paths)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_list_has_no_word_that_its_matrix_lacks() {
        let role = |list: &str, matrix: &str| {
            candidate(list.into(), &words(Path::new(matrix))).map(|found| found.role)
        };
        let samples = Some(Role::Samples);
        assert_eq!(
            role("cells_x_genes.barcodes.txt", "cells_x_genes.mature.mtx"),
            samples
        );
        assert_eq!(
            role("GSM1_cell_barcodes_a.txt.gz", "GSM1_counts_a.mtx.gz"),
            samples
        );
        assert_eq!(role("a.mtx_cols", "a.mtx"), Some(Role::Columns));
        for other in [
            "GSM2_barcodes.tsv",
            "unspliced.genes.txt",
            "genes.png",
            "genes",
        ] {
            assert_eq!(role(other, "GSM1_spliced.mtx"), None, "{other}");
        }
    }
}
