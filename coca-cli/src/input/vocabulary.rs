//! The words that other tools write, and what they mean. The stages ask here, and spell out none themselves.

/// What a word can stand for.
#[derive(Clone, Copy)]
pub enum Meaning {
    /// A whole cell, in either case: the value is missing.
    Gap,
    /// A cell about a sample, in lower case and without brackets: a clinical table has no value there.
    Placeholder,
    /// Part of a name column's title, in lower case: the rows are samples.
    SampleWord,
    /// Part of a name column's title, in lower case: the rows are features.
    FeatureWord,
    /// The start of a line that is not part of the table.
    CommentMark,
    /// A title, in lower case and without punctuation: the column holds names.
    NameTitle,
    /// What may follow such a title, as in `SampleID` and `patient_no`. The first that fits is taken.
    NameSuffix,
    /// The last of a title's several words: the column holds names, whatever comes before.
    NameLastWord,
}

/// The words that have a meaning.
#[rustfmt::skip]
pub const fn words(meaning: Meaning) -> &'static [&'static str] {
    match meaning {
        Meaning::Gap => &[
            "", "NA", "NaN", // R and pandas
            "null",          // databases
            "#N/A", "N/A",   // spreadsheets
        ],
        Meaning::Placeholder => &[
            "not available", "not applicable", "not evaluated", "unknown", "discrepancy", "pending", // cBioPortal
            "--", "not reported", "not allowed to collect", "unspecified",                           // GDC
            "missing", "not collected", "not provided", "restricted access",                         // INSDC
            "not assessed", "not determined", "not done", "not known", "not recorded", "not specified", "not stated",
            "no data", "unavailable", "undetermined", "unk", "n.a.", "na", "n/a", "#null!",
            ".", "?", "-", "---", "-999", "-9999",                                                   // SAS, Weka, SPSS
        ],
        Meaning::SampleWord => &[
            "sample", "subject", "patient", "donor", "animal", "mouse", "specimen", "participant", "individual",
        ],
        Meaning::FeatureWord => &[
            "feature", "gene", "symbol", "ensembl", "entrez", "transcript", "probe", "id_ref", "mirna", "cpg",
            "protein", "uniprot", "peptide", "metabolite", "compound", "analyte", "taxon", "clade", "otu",
        ],
        Meaning::CommentMark => &["#"],
        Meaning::NameTitle => &[
            "", "unnamed0", "index", "row", // R's row names and pandas' index
            "id", "name",
            "sample", "subject", "patient", "case", "donor", "animal", "mouse", "specimen", "participant", "barcode",
            "feature", "probe", "gene",
        ],
        Meaning::NameSuffix => &["ids", "id", "names", "name", "number", "no", "nr", "s"],
        Meaning::NameLastWord => &["id"],
    }
}

/// The letters that must stand before a suffix. With fewer, a feature such as `IDS` or `NO` would pass for a title.
const SHORTEST_STEM: usize = 3;

#[inline]
pub fn is_gap(cell: &[u8]) -> bool {
    words(Meaning::Gap).iter().any(|gap| cell.eq_ignore_ascii_case(gap.as_bytes()))
}

/// Whether the cell is a placeholder, also as in `[Not Available]`, `'--` and `missing: control sample`.
pub fn is_placeholder(cell: &str) -> bool {
    let bare = cell.trim_matches(['[', ']', '<', '>', '(', ')', '\'']).to_lowercase().replace('_', " ");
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
    words(Meaning::CommentMark).iter().any(|mark| text.starts_with(mark.as_bytes()))
}

/// Whether a column with this title holds names.
pub fn is_name_title(title: &[u8]) -> bool {
    let title = String::from_utf8_lossy(title);
    let parts: Vec<String> = title.split(|c: char| !c.is_alphanumeric()).map(str::to_lowercase).collect();
    if let [_, .., last] = &parts[..]
        && words(Meaning::NameLastWord).contains(&last.as_str())
    {
        return true;
    }
    let joined = parts.concat();
    let mut stems = words(Meaning::NameSuffix).iter().filter_map(|suffix| joined.strip_suffix(suffix));
    let stem = stems.find(|stem| stem.len() >= SHORTEST_STEM);
    let is_known = |word: &str| words(Meaning::NameTitle).contains(&word);
    is_known(&joined) || stem.is_some_and(is_known)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn titles_of_names_are_told_from_features() {
        for title in ["", "Unnamed: 0", "SampleID", "patient_no", "Genes", "Entrez_Gene_Id"] {
            assert!(is_name_title(title.as_bytes()), "{title}");
        }
        for title in ["IDS", "NO", "lipid", "weight"] {
            assert!(!is_name_title(title.as_bytes()), "{title}");
        }
    }

    #[test]
    fn a_gap_is_a_whole_cell_in_either_case() {
        assert!(is_gap(b"nan") && is_gap(b""));
        assert!(!is_gap(b"NAT2"));
    }
}
