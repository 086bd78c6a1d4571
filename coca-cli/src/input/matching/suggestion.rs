//! Finds the `--name-pattern` under which files that do not match would do so.
//!
//! Patterns are proposed from a few names, and then tried on all.

use std::collections::HashSet;

use anyhow::{Error, anyhow};
use coca::Scalar;
use regex::{Regex, escape};

use super::pattern::extract;
use super::rules::Rules;
use crate::input::axis::Axis;
use crate::input::names::{MOST, overlap};
use crate::input::table::Table;
use crate::wording::with_value;

/// The names of a list from which patterns are proposed. Several, as some may be annotation or lack a partner.
const PROBES: usize = 7;

/// The bytes of the longest name that is searched for another, which takes their square.
const LONGEST: usize = 256;

/// The patterns that are tried, each of which passes over all the names.
const MOST_TRIED: usize = 24;

/// How the error starts when the files share no sample.
const NONE_SHARED: &str = "no sample name is in every file";

/// The lists of a file that could name its samples.
type Lists<'l> = Vec<&'l [String]>;

/// Adds the advice to an error of matching, if a pattern would help. `sheets` has the lists of the other files.
pub fn add_to<T: Scalar>(
    error: Error,
    tables: &[Table<T>],
    sheets: &[Vec<Vec<String>>],
    rules: &Rules,
) -> Error {
    let mut files: Vec<Lists<'_>> = Vec::new();
    for table in tables {
        let axes = if table.oriented {
            vec![table.sample_axis()]
        } else {
            vec![Axis::Rows, Axis::Columns]
        };
        files.push(
            axes.into_iter()
                .filter_map(|axis| table.names(axis))
                .collect(),
        );
    }
    files.extend(
        sheets
            .iter()
            .map(|lists| lists.iter().map(Vec::as_slice).collect()),
    );
    files.retain(|lists| !lists.is_empty());
    let Some(pattern) = find(&files) else {
        return error;
    };
    let message = error.to_string();
    let fault = message.split(". Give ").next().unwrap_or(&message);
    if rules.pattern.is_some() {
        // The names have been cut already, so the pattern that was found is not one for the files.
        return anyhow!(
            "{fault}. --name-pattern cuts off too little; without it, the program suggests one that fits"
        );
    }
    // The examples are of rows, which are features if it is the columns that the pattern matches.
    let fault = if fault.starts_with(NONE_SHARED) {
        NONE_SHARED
    } else {
        fault
    };
    anyhow!(
        "{fault}. The names match once what surrounds them is cut off{}: give {}",
        example(&files, &pattern).unwrap_or_default(),
        with_value("--name-pattern", &pattern)
    )
}

/// What the pattern makes of one name, as a clause.
fn example(files: &[Lists<'_>], pattern: &str) -> Option<String> {
    let pattern = Regex::new(pattern).ok()?;
    let is_cut = |name: &&String| extract(&pattern, name) != name.as_str();
    let is_shared = |name: &&String| {
        let has_it = |names: &&[String]| {
            names
                .iter()
                .any(|own| extract(&pattern, own) == extract(&pattern, name))
        };
        files.iter().all(|lists| lists.iter().any(has_it))
    };
    let mut cut = files
        .iter()
        .flatten()
        .flat_map(|names| names.iter().filter(is_cut).take(PROBES));
    let name = cut.find(is_shared)?;
    Some(format!(", so that {name} is {}", extract(&pattern, name)))
}

/// The pattern under which the tables' columns would match.
pub fn for_columns<T: Scalar>(tables: &[Table<T>]) -> Option<String> {
    let headers: Option<Vec<Lists<'_>>> = tables
        .iter()
        .map(|table| Some(vec![table.names(Axis::Columns)?]))
        .collect();
    find(&headers?)
}

/// The pattern that makes the files agree best, if they do not as they are.
fn find(files: &[Lists<'_>]) -> Option<String> {
    let (first, others) = files.split_first()?;
    let is_everywhere = |names: &&[String]| {
        others
            .iter()
            .all(|lists| lists.iter().any(|own| overlap(names, own) >= MOST))
    };
    if first.iter().any(is_everywhere) {
        return None;
    }
    let pairs = || {
        first
            .iter()
            .flat_map(|&one| others.iter().flatten().map(move |&other| (one, other)))
    };
    let mut proposals = Vec::new();
    for (one, other) in pairs() {
        proposals.extend(around_names(one, other));
        proposals.extend(around_names(other, one));
    }
    for (one, other) in pairs() {
        proposals.extend(shared_start(one, other));
        proposals.extend(without_affixes(one, other));
    }
    let mut seen = HashSet::new();
    proposals.retain(|pattern| seen.insert(pattern.clone()));

    let mut best = None;
    let mut best_share = 0.0;
    for pattern in proposals.into_iter().take(MOST_TRIED) {
        let share = Regex::new(&pattern).map_or(0.0, |pattern| agreement(first, others, &pattern));
        if share >= MOST && share > best_share {
            best = Some(pattern);
            best_share = share;
        }
    }
    best
}

/// The share of names that the first file has in common with the file that agrees least, each by its best list.
fn agreement(first: &Lists<'_>, others: &[Lists<'_>], pattern: &Regex) -> f64 {
    let share = |one: &[String], other: &[String]| {
        let names: HashSet<&str> = one.iter().map(|name| extract(pattern, name)).collect();
        let other_names: HashSet<&str> = other.iter().map(|name| extract(pattern, name)).collect();
        // Names that collide count once, which tells against the pattern.
        names.intersection(&other_names).count() as f64 / one.len().min(other.len()).max(2) as f64
    };
    let with_file = |one: &[String], lists: &Lists<'_>| {
        lists
            .iter()
            .map(|other| share(one, other))
            .fold(0.0, f64::max)
    };
    let with_all = |one: &&[String]| {
        others
            .iter()
            .map(|lists| with_file(one, lists))
            .fold(1.0, f64::min)
    };
    first.iter().map(with_all).fold(0.0, f64::max)
}

/// A few names from all along the list, the last first, since annotation tends to lead.
fn probes(names: &[String]) -> impl Iterator<Item = &str> {
    let spread = names
        .iter()
        .rev()
        .step_by(names.len().div_ceil(PROBES).max(1));
    spread
        .map(String::as_str)
        .filter(|name| name.len() <= LONGEST)
}

fn is_separator(character: char) -> bool {
    !character.is_alphanumeric()
}

/// Patterns for `long` names that have `short` ones inside them.
fn around_names(long: &[String], short: &[String]) -> Vec<String> {
    let short: HashSet<&str> = short.iter().map(String::as_str).collect();
    let mut patterns = Vec::new();
    for Parts {
        prefix,
        name,
        suffix,
    } in probes(long).filter_map(|name| split(name, &short))
    {
        let before = escape_text(prefix);
        let after = escape_text(suffix);
        patterns.push(format!("^{before}(.*){after}$"));
        if prefix.is_empty() {
            patterns.push(format!("^(.{{{}}})", name.chars().count()));
        }
        // The folders may differ from sample to sample, and so may what follows the name, as in x_S1_L001.bam.
        let mut start = format!("^{before}");
        if let Some((_, in_file_name)) = prefix.rsplit_once(['/', '\\']) {
            start = format!(r"^.*[/\\]{}", escape_text(in_file_name));
            patterns.push(format!("{start}(.*){after}$"));
        }
        if let Some(next) = suffix.chars().next() {
            let next = escape(&next.to_string());
            let inside = name.matches(next.trim_start_matches('\\')).count();
            let earlier_parts = format!("[^{next}]*{next}").repeat(inside);
            patterns.push(format!("{start}({earlier_parts}[^{next}]*){next}"));
        }
        if let Some(last) = prefix.chars().next_back() {
            patterns.push(format!("^.*{}(.*){after}$", escape_text(&last.to_string())));
        }
    }
    patterns
}

/// A long name, cut around a short one.
struct Parts<'n> {
    prefix: &'n str,
    name: &'n str,
    suffix: &'n str,
}

/// Cuts `long` around the longest of the `short` names in it. A number must stand apart, as digits are in most names.
fn split<'n>(long: &'n str, short: &HashSet<&str>) -> Option<Parts<'n>> {
    let cuts: Vec<usize> = (0..=long.len())
        .filter(|&cut| long.is_char_boundary(cut))
        .collect();
    let spans = cuts.iter().flat_map(|&start| {
        cuts.iter()
            .filter(move |&&end| end > start)
            .map(move |&end| (start, end))
    });
    let cut = |(start, end)| Parts {
        prefix: &long[..start],
        name: &long[start..end],
        suffix: &long[end..],
    };
    let is_name = |parts: &Parts<'_>| {
        let splits_number =
            parts.prefix.ends_with(char::is_numeric) || parts.suffix.starts_with(char::is_numeric);
        let is_apart = !splits_number || parts.name.contains(char::is_alphabetic);
        parts.name.len() < long.len() && is_apart && short.contains(parts.name)
    };
    spans
        .map(cut)
        .filter(is_name)
        .max_by_key(|parts| parts.name.len())
}

/// The pattern for names that start alike and end differently, as TCGA's barcodes of two assays do.
fn shared_start(one: &[String], other: &[String]) -> Option<String> {
    let shared = |name: &str| {
        let with = |partner: &String| {
            name.chars()
                .zip(partner.chars())
                .take_while(|(a, b)| a == b)
                .count()
        };
        let length = other.iter().map(with).max().unwrap_or(0);
        // Back to the end of a whole part.
        let ends = name
            .chars()
            .enumerate()
            .take(length + 1)
            .filter(|&(_, character)| is_separator(character));
        ends.map(|(position, _)| position).last()
    };
    let length = probes(one).filter_map(shared).max()?;
    Some(format!("^(.{{{length}}})"))
}

/// The pattern for two lists that each have their own prefix or suffix.
fn without_affixes(one: &[String], other: &[String]) -> Option<String> {
    let (prefix, suffix) = affixes(one)?;
    let (other_prefix, other_suffix) = affixes(other)?;
    let either = |a: &str, b: &str| {
        let (longer, shorter) = if a.len() >= b.len() { (a, b) } else { (b, a) };
        if a == b {
            escape_text(a)
        } else {
            format!("(?:{}|{})", escape_text(longer), escape_text(shorter))
        }
    };
    Some(format!(
        "^{}(.*?){}$",
        either(prefix, other_prefix),
        either(suffix, other_suffix)
    ))
}

/// What the later half of the names start and end with, in whole parts.
fn affixes(names: &[String]) -> Option<(&str, &str)> {
    let later = &names[names.len() / 2..];
    let first = later.first().filter(|name| name.len() <= LONGEST)?;
    let separators = || first.match_indices(is_separator);
    let mut prefixes = separators()
        .rev()
        .map(|(at, separator)| &first[..at + separator.len()]);
    let prefix = prefixes.find(|prefix| later.iter().all(|name| name.starts_with(prefix)));
    let mut suffixes = separators().map(|(at, _)| &first[at..]);
    let suffix = suffixes.find(|suffix| later.iter().all(|name| name.ends_with(suffix)));
    Some((prefix.unwrap_or(""), suffix.unwrap_or("")))
}

/// A hyphen needs no escape outside brackets, and reads better without.
fn escape_text(text: &str) -> String {
    escape(text).replace(r"\-", "-")
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The pattern for two files of five samples. In a form, # is the sample's number and @ a number of no meaning.
    fn suggested(one: &str, other: &str) -> Option<String> {
        let name = |form: &str, i: usize| {
            form.replace('#', &i.to_string())
                .replace('@', &(7 * i).to_string())
        };
        let list = |form: &str| (1..=5).map(|i| name(form, i)).collect::<Vec<_>>();
        find(&[vec![&list(one)], vec![&list(other)]])
    }

    #[test]
    fn the_simplest_pattern_that_works_is_found() {
        for (one, other, pattern) in [
            ("aln/s#.bam", "s#", r"^aln/(.*)\.bam$"),
            ("s#", "LFQ intensity s#", "^LFQ intensity (.*)$"),
            ("run@/s#.bam", "s#", r"^.*[/\\](.*)\.bam$"),
            ("TCGA-A#-01A-@R", "TCGA-A#-01", "^(.{10})"),
            ("TCGA-A#-01A-@R", "TCGA-A#-01A-@D", "^(.{11})"),
            ("s#.bam", "iBAQ s#", r"^(?:iBAQ |)(.*?)(?:\.bam|)$"),
        ] {
            assert_eq!(suggested(one, other).as_deref(), Some(pattern), "{one}");
        }
    }

    #[test]
    fn there_is_none_for_names_that_match_or_never_would() {
        assert_eq!(suggested("s#", "S#"), None);
        assert_eq!(suggested("TCGA-A#", "TCGA-B@"), None);
    }
}
