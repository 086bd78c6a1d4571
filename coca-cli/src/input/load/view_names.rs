//! What the views are called.

use std::path::{Path, PathBuf};

use crate::args::{Format, Shape};
use crate::input::cell::printable;
use crate::input::names::distinct;

/// Each file's stem. A file that is given twice is called by its sheet, or by the columns that are taken from it.
/// Equal stems get their folder's name in front and, if that is not enough, a number.
pub fn view_names(paths: &[PathBuf], formats: &[Format]) -> Vec<String> {
    distinct(
        (0..paths.len())
            .map(|view| view_name(view, paths, formats))
            .collect(),
    )
    .names
}

fn view_name(view: usize, paths: &[PathBuf], formats: &[Format]) -> String {
    let path = &paths[view];
    let format = &formats[view];
    let twins: Vec<&Format> = (0..paths.len())
        .filter(|&other| other != view && paths[other] == *path)
        .map(|other| &formats[other])
        .collect();
    let name = match &format.sheet {
        Some(sheet) if !twins.is_empty() => printable(sheet),
        _ => file_name(path, paths),
    };
    let shares_table = twins.iter().any(|other| other.sheet == format.sheet);
    match part_name(format) {
        Some(part) if shares_table && !part.is_empty() => format!("{name}_{part}"),
        _ => name,
    }
}

fn file_name(path: &Path, all: &[PathBuf]) -> String {
    let name = stem(path);
    let clashes = all
        .iter()
        .any(|other| other.parent() != path.parent() && stem(other) == name);
    match path.parent().and_then(Path::file_name) {
        Some(folder) if clashes => format!("{}/{name}", folder.to_string_lossy()),
        _ => name,
    }
}

/// `gene` for `gene.csv` and for `gene.csv.gz`.
pub fn stem(path: &Path) -> String {
    let is_gzip = path
        .extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("gz"));
    let unpacked = if is_gzip {
        path.with_extension("")
    } else {
        path.into()
    };
    printable(&unpacked.file_stem().unwrap_or_default().to_string_lossy())
}

/// What tells apart the views that are taken from one table.
pub fn part_name(format: &Format) -> Option<String> {
    match (&format.columns, &format.shape) {
        (Some(pattern), _) => Some(words_of(pattern.as_str())),
        (None, Some(Shape::Long(long))) => Some(printable(&long.value)),
        _ => None,
    }
}

/// The first words that a pattern spells out: `LFQ_intensity` for `^LFQ intensity \d+`.
fn words_of(pattern: &str) -> String {
    /// Enough to tell patterns apart, where one may list a hundred columns.
    const MOST_WORDS: usize = 3;
    let syntax =
        regex::Regex::new(r"\\.|\[[^\]]*\]|\{[^}]*\}|\(\?[a-z]*").expect("the pattern is valid");
    let spelled = syntax.replace_all(pattern, " ");
    let words = spelled
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty());
    words.take(MOST_WORDS).collect::<Vec<_>>().join("_")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equal_stems_get_their_folder_and_then_a_number() {
        let paths = ["rna/x.csv.gz", "atac/x.csv", "y.csv", "y.tsv"].map(PathBuf::from);
        let formats: [Format; 4] = Default::default();
        assert_eq!(
            view_names(&paths, &formats),
            ["rna/x", "atac/x", "y", "y#2"]
        );
    }

    #[test]
    fn a_pattern_is_named_by_its_words() {
        assert_eq!(
            [r"^LFQ intensity \d+", "(?i)^g[0-9]{2}$"].map(words_of),
            ["LFQ_intensity", "g"]
        );
    }
}
