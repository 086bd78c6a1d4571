//! The words that other tools write, and what they mean. The stages ask here, and spell out none themselves.

mod words;

use std::sync::LazyLock;

use regex::Regex;

pub use self::words::{Meaning, words};

/// The letters that must stand before a suffix. With fewer, a feature such as `IDS` or `NO` would pass for a title.
const SHORTEST_STEM: usize = 3;

/// No known title has more letters.
const LONGEST_TITLE: usize = 24;

#[inline]
pub fn is_gap(cell: &[u8]) -> bool {
    spells(Meaning::Gap, cell)
}

/// Whether the cell is a placeholder, also as in `[Not Available]`, `'--` and `missing: control sample`.
pub fn is_placeholder(cell: &str) -> bool {
    let bare = cell
        .trim_matches(['[', ']', '<', '>', '(', ')', '\''])
        .to_lowercase()
        .replace('_', " ");
    let before_reason = bare.split(':').next().unwrap_or_default();
    words(Meaning::Placeholder).contains(&before_reason)
}

/// Whether a word of this meaning is part of the title.
pub fn mentions(title: &str, meaning: Meaning) -> bool {
    let title = title.to_lowercase();
    words(meaning).iter().any(|word| title.contains(word))
}

/// Whether a line that starts with `text` is a comment.
pub fn starts_comment(text: &[u8]) -> bool {
    words(Meaning::CommentMark)
        .iter()
        .any(|mark| text.starts_with(mark.as_bytes()))
}

/// Whether the line opens or closes a block of Markdown, as around a table that was pasted from a web page.
pub fn is_fence(line: &[u8]) -> bool {
    let language = line.trim_ascii_end().strip_prefix(b"```");
    language.is_some_and(|language| language.iter().all(u8::is_ascii_alphabetic))
}

/// Whether the line is one of those that describe the study.
pub fn starts_metadata(line: &[u8]) -> bool {
    let line = line.strip_prefix(b"\"").unwrap_or(line);
    let starts_with = |mark: &&str| {
        line.get(..mark.len())
            .is_some_and(|start| start.eq_ignore_ascii_case(mark.as_bytes()))
    };
    line.first().is_some_and(u8::is_ascii_punctuation)
        && words(Meaning::MetadataMark).iter().any(starts_with)
}

/// Whether the whole cell, in either case, is one of the words.
pub fn spells(meaning: Meaning, cell: &[u8]) -> bool {
    words(meaning)
        .iter()
        .any(|word| cell.eq_ignore_ascii_case(word.as_bytes()))
}

/// Most names end in a digit, and of the known ones only pandas' `Unnamed: 0` does. This test saves the search.
#[inline]
fn is_numbered(name: &[u8]) -> bool {
    name.last().is_some_and(u8::is_ascii_digit)
}

pub fn is_counter(name: &[u8]) -> bool {
    // HUMAnN also gives each counter by species, after a bar.
    let name = name.split(|&byte| byte == b'|').next().unwrap_or_default();
    !is_numbered(name)
        && words(Meaning::Counter)
            .iter()
            .any(|word| name == word.as_bytes())
}

/// Whether a feature of this name is a control or a spike-in, as ERCC-00002 is and the gene ERCC2 is not.
pub fn is_control(name: &str) -> bool {
    static PATTERN: LazyLock<Regex> = LazyLock::new(|| whole_name(Meaning::Control));
    PATTERN.is_match(name)
}

/// Whether it is a control, provided that it stands with one.
pub fn may_be_control(name: &str) -> bool {
    static PATTERN: LazyLock<Regex> = LazyLock::new(|| whole_name(Meaning::MayBeControl));
    PATTERN.is_match(name)
}

fn whole_name(meaning: Meaning) -> Regex {
    // Digits of other scripts would only make the pattern slow to build.
    let patterns = words(meaning).join("|").replace(r"\d", "[0-9]");
    Regex::new(&format!("^(?:{patterns})$")).expect("the patterns are valid")
}

/// Whether the title, in lower case and without punctuation, is one of the words.
pub fn means(meaning: Meaning, title: &[u8]) -> bool {
    rank(meaning, title).is_some()
}

/// The title's place among the words. This is asked of every name in a file, so it allocates nothing.
pub fn rank(meaning: Meaning, title: &[u8]) -> Option<usize> {
    if is_numbered(title) && !matches!(meaning, Meaning::IndexTitle) {
        return None;
    }
    let mut bare = [0; LONGEST_TITLE];
    let mut length = 0;
    for byte in title
        .iter()
        .filter(|byte| byte.is_ascii_alphanumeric() || !byte.is_ascii())
    {
        *bare.get_mut(length)? = byte.to_ascii_lowercase();
        length += 1;
    }
    words(meaning)
        .iter()
        .position(|word| word.as_bytes() == &bare[..length])
}

pub fn is_annotation_title(title: &[u8]) -> bool {
    means(Meaning::Annotation, title)
        || means(Meaning::AssayLimit, title)
        || words(Meaning::AnnotationStart)
            .iter()
            .any(|start| title.starts_with(start.as_bytes()))
}

/// Whether the name is that of annotation, provided that it stands among the samples.
pub fn may_annotate(name: &[u8]) -> bool {
    means(Meaning::MayAnnotate, name) || means(Meaning::Position, name)
}

/// Whether the title has several words, of which the last says that it holds codes, as in `COMP ID` and `SlideId`.
pub fn is_identifier_title(title: &[u8]) -> bool {
    let last = title
        .rsplit(|byte| b" _.".contains(byte))
        .next()
        .unwrap_or_default();
    let last_capital = title
        .windows(2)
        .rposition(|pair| pair[0].is_ascii_lowercase() && pair[1].is_ascii_uppercase());
    let ends_in_camel_case =
        last_capital.is_some_and(|before| spells(Meaning::NameLastWord, &title[before + 1..]));
    ends_in_camel_case || (last.len() < title.len() && spells(Meaning::NameLastWord, last))
}

pub fn is_sample_title(title: &[u8]) -> bool {
    mentions(&String::from_utf8_lossy(title), Meaning::SampleWord)
}

/// Whether the name, or one of its words, could stand for a summary, as in `Mean (all)`.
pub fn may_be_summary(name: &[u8]) -> bool {
    let has_word = name
        .split(|byte| !byte.is_ascii_alphanumeric())
        .any(|word| means(Meaning::Summary, word));
    has_word || means(Meaning::Summary, name) || may_join_summaries(name)
}

/// Whether the name is that of a summary, provided that it stands with one: `Max`, or a percentile such as `25%`.
pub fn may_join_summaries(name: &[u8]) -> bool {
    let is_percentile = name
        .strip_suffix(b"%")
        .is_some_and(|number| number.iter().all(u8::is_ascii_digit));
    is_percentile || means(Meaning::MaySummarise, name)
}

/// Whether the two names are those of the least and the greatest value.
pub fn are_extremes(first: &str, second: &str) -> bool {
    let are = |least: &str, greatest: &str| {
        least.eq_ignore_ascii_case("min") && greatest.eq_ignore_ascii_case("max")
    };
    are(first, second) || are(second, first)
}

/// Whether a column with this title holds names.
pub fn is_name_title(title: &[u8]) -> bool {
    let title = String::from_utf8_lossy(title);
    let parts: Vec<String> = title
        .split(|c: char| !c.is_alphanumeric())
        .map(str::to_lowercase)
        .collect();
    if let [_, .., last] = &parts[..]
        && words(Meaning::NameLastWord).contains(&last.as_str())
    {
        return true;
    }
    let joined = parts.concat();
    let mut stems = words(Meaning::NameSuffix)
        .iter()
        .filter_map(|suffix| joined.strip_suffix(suffix));
    let stem = stems.find(|stem| stem.len() >= SHORTEST_STEM);
    let is_known = |word: &str| words(Meaning::NameTitle).contains(&word);
    is_known(&joined) || stem.is_some_and(is_known)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn titles_of_names_are_told_from_features() {
        for title in [
            "",
            "Unnamed: 0",
            "SampleID",
            "patient_no",
            "Genes",
            "Entrez_Gene_Id",
        ] {
            assert!(is_name_title(title.as_bytes()), "{title}");
        }
        for title in ["IDS", "NO", "lipid", "weight"] {
            assert!(!is_name_title(title.as_bytes()), "{title}");
        }
    }

    #[test]
    fn an_identifier_is_a_word_of_its_own() {
        assert!(
            ["COMP ID", "SlideId", "PatientID"]
                .iter()
                .all(|title| is_identifier_title(title.as_bytes()))
        );
        assert!(
            !["ID", "BID", "Lipid", "FattyAcid"]
                .iter()
                .any(|title| is_identifier_title(title.as_bytes()))
        );
    }

    #[test]
    fn controls_are_told_from_genes_with_like_names() {
        for name in [
            "ERCC-00002",
            "ERCC.00130",
            "POS_F(0.125)",
            "NEG_A.0.",
            "SIRV101",
            "AFFX-BioB-5_at",
        ] {
            assert!(is_control(name), "{name}");
        }
        for name in [
            "ERCC1",
            "ERCC6L2",
            "NEGR1",
            "POSTN",
            "POS_A",
            "NEG_123",
            "Spike",
            "Negative1",
        ] {
            assert!(!is_control(name), "{name}");
        }
    }

    #[test]
    fn a_gap_is_a_whole_cell_in_either_case() {
        assert!(is_gap(b"nan") && is_gap(b""));
        assert!(!is_gap(b"NAT2"));
    }
}
