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
    /// A whole cell, in either case: the value is probably missing, but only `--na` can say so.
    LikelyGap,
    /// The start of a line, in either case, that describes the study or its samples.
    MetadataMark,
    /// A whole name, in this case: it counts what was assigned to no feature.
    Counter,
    /// The titles of one quantity's columns, with `*` for the sample. The likeliest to be wanted comes first.
    Quantity,

    // The rest are titles, in lower case and without punctuation.
    /// The column only numbers the rows.
    IndexTitle,
    /// No sample or feature is called so: it describes the features.
    Annotation,
    /// The same, as the start of a title.
    AnnotationStart,
    /// No sample is called so, but a feature could be.
    MayAnnotate,
    Chromosome,
    /// A place on a chromosome, if there is a column of those.
    Position,
    /// Classes or batches, even if they are coded as numbers.
    Label,
    /// No sample is called so: it sums up the others.
    Summary,
    /// It could sum up the others, or be a gene or a dog.
    MaySummarise,
    /// The columns of a long table, the likeliest first.
    LongSample,
    LongFeature,
    LongValue,
    LongView,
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
            "idref", "hybridizationref", "compositeelementref", // GEO and Firehose
        ],
        Meaning::NameSuffix => &["ids", "id", "names", "name", "number", "no", "nr", "s"],
        Meaning::NameLastWord => &["id"],
        Meaning::LikelyGap => &[
            "-", "--", ".", "?", "*", "none", "missing", "filtered", "n.a.", "n.d.", "nd", "n/d", "n/f", "nq",
            "lod", "<lod", "< lod", "<loq", "<lloq", ">uloq", "blq", "bloq", "bdl", "undetermined", "not detected",
            "#div/0!", "#value!", "#num!", "#ref!",
        ],
        Meaning::MetadataMark => &[
            "!series_", "!sample_", "!platform_", "!dataset_", "!subset_", "!database_", // GEO
            "^series ", "^sample ", "^platform ", "^dataset ", "^subset ", "^database ",
        ],
        Meaning::Counter => &[
            "__no_feature", "__ambiguous", "__too_low_aQual", "__not_aligned", "__alignment_not_unique", // HTSeq
            "no_feature", "ambiguous", "too_low_aQual", "not_aligned", "alignment_not_unique",
            "X__no_feature", "X__ambiguous", "X__too_low_aQual", "X__not_aligned", "X__alignment_not_unique",
            "N_unmapped", "N_multimapping", "N_noFeature", "N_ambiguous",   // STAR
            "UNMAPPED", "UNINTEGRATED", "UNGROUPED", "READS_UNMAPPED",      // HUMAnN
        ],
        Meaning::Quantity => &[
            "* MaxLFQ Intensity",                                                       // FragPipe
            "LFQ intensity *", "Reporter intensity corrected *", "Intensity *", "iBAQ *", // MaxQuant
            "LFQ.intensity.*",
            "* Intensity",
            "Abundances (Normalized): *", "Abundance: *",                               // Proteome Discoverer
            "*.PG.Quantity",                                                            // Spectronaut
            "* Peak area", "* Peak height", "*:area",                                   // MZmine
        ],
        Meaning::IndexTitle => &["", "unnamed0", "index", "row", "x", "no", "nr"],
        Meaning::Annotation => &[
            "entrez", "entrezid", "entrezgene", "entrezgeneid", "geneid", "taxid", "ncbitaxid", "cladetaxid",
            "genelength", "transcriptlength", "effectivelength", "efflength", "exonlength",
            "chromstart", "chromend", "startposition", "endposition", "genomiccoordinate", "mapinfo", "positiontotss",
            "distancetotss", "strand", "numotus", "numasvs", "taxlevel",
            "nsequences", "nproteotypicsequences", "molweightkda", "mwkda", "sequencecoverage", "sequencelength",
            "reverse", "potentialcontaminant", "onlyidentifiedbysite",
            "rowmz", "rowretentiontime", "mzmed", "mzmin", "mzmax", "rtmed", "rtmin", "rtmax", "npeaks", "pcgroup",
            "averagemz", "averagertmin", "referencemz", "referencert", "retentiontimemin", "neutralmassda",
        ],
        Meaning::AnnotationStart => &["diagnostics_"], // PyRadiomics
        Meaning::MayAnnotate => &[
            "mz", "rt", "rts", "rtsec", "ri", "retentiontime", "retentionindex", "rettime", "mass", "exactmass",
            "monoisotopicmass", "neutralmass", "molecularweight", "mw", "calcmw", "charge", "ccs", "fill",
            "snaverage", "totalscore", "rtsimilarity", "dotproduct", "reversedotproduct", "fragmentpresence",
            "gc", "gccontent", "size", "score", "peakscore", "tss", "cytoband", "locus",
            "peptides", "uniquepeptides", "razoruniquepeptides", "psms", "coverage", "qvalue", "pvalue", "padj", "fdr",
            "logfc", "log2fc", "log2foldchange", "basemean", "confidence",
        ],
        Meaning::Chromosome => &["chr", "chrom", "chromosome", "chromosomename", "seqnames", "seqname", "contig"],
        Meaning::Position => &[
            "start", "end", "stop", "chromstart", "chromend", "pos", "position", "coordinate", "bp", "length", "width",
            "genestart", "geneend", "txstart", "txend", "summit",
        ],
        Meaning::Label => &["label", "labels", "class", "group", "batch", "condition", "phenotype"],
        Meaning::Summary => &[
            "total", "totals", "grandtotal", "subtotal", "sum", "sums", "rowsum", "rowsums", "colsum", "colsums",
            "rowtotal", "columntotal", "totalcounts", "totalreads", "librarysize",
            "mean", "means", "rowmean", "rowmeans", "colmean", "colmeans", "average", "avg", "median",
            "stdev", "stddev", "standarddeviation", "variance", "minimum", "maximum",
            "summe", "gesamt", "mittelwert", "somme", "moyenne", "suma", "promedio", "totale", "totaal",
        ],
        Meaning::MaySummarise => &[
            "min", "max", "sd", "std", "se", "sem", "cv", "rsd", "var", "range", "iqr", "n", "count", "all", "overall",
        ],
        Meaning::LongSample => &[
            "sampleid", "sample", "samplename", "rfilename", "run", "filename", "replicate", "subject", "subjectid",
            "patient", "patientid", "usubjid", "id",
        ],
        Meaning::LongFeature => &[
            "feature", "featureid", "olinkid", "assay", "pgproteingroups", "proteingroup", "variable", "analyte",
            "gene", "geneid", "protein", "metabolite", "compound", "otu", "taxon", "marker", "paramcd",
        ],
        Meaning::LongValue => &[
            "value", "npx", "pgquantity", "pgmaxlfq", "abundance", "intensity", "expression", "concentration",
            "count", "counts", "aval",
        ],
        Meaning::LongView => &["view", "modality", "omic", "omics"],
    }
}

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

/// Whether the line is one of those that describe the study.
pub fn starts_metadata(line: &[u8]) -> bool {
    let line = line.strip_prefix(b"\"").unwrap_or(line);
    let starts_with =
        |mark: &&str| line.get(..mark.len()).is_some_and(|start| start.eq_ignore_ascii_case(mark.as_bytes()));
    line.first().is_some_and(u8::is_ascii_punctuation) && words(Meaning::MetadataMark).iter().any(starts_with)
}

/// Whether the whole cell, in either case, is one of the words.
pub fn spells(meaning: Meaning, cell: &[u8]) -> bool {
    words(meaning).iter().any(|word| cell.eq_ignore_ascii_case(word.as_bytes()))
}

/// Most names end in a digit, and of the known ones only pandas' `Unnamed: 0` does. This test saves the search.
#[inline]
fn is_numbered(name: &[u8]) -> bool {
    name.last().is_some_and(u8::is_ascii_digit)
}

pub fn is_counter(name: &[u8]) -> bool {
    !is_numbered(name) && words(Meaning::Counter).iter().any(|word| name == word.as_bytes())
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
    for byte in title.iter().filter(|byte| byte.is_ascii_alphanumeric() || !byte.is_ascii()) {
        *bare.get_mut(length)? = byte.to_ascii_lowercase();
        length += 1;
    }
    words(meaning).iter().position(|word| word.as_bytes() == &bare[..length])
}

pub fn is_annotation_title(title: &[u8]) -> bool {
    means(Meaning::Annotation, title)
        || words(Meaning::AnnotationStart).iter().any(|start| title.starts_with(start.as_bytes()))
}

/// Whether the name is that of annotation, provided that it stands among the samples.
pub fn may_annotate(name: &[u8]) -> bool {
    means(Meaning::MayAnnotate, name) || means(Meaning::Position, name)
}

/// Whether the title has several words, of which the last says that it holds codes.
pub fn is_identifier_title(title: &[u8]) -> bool {
    let last = title.rsplit(|byte| b" _.".contains(byte)).next().unwrap_or_default();
    last.len() < title.len() && spells(Meaning::NameLastWord, last)
}

pub fn is_sample_title(title: &[u8]) -> bool {
    mentions(&String::from_utf8_lossy(title), Meaning::SampleWord)
}

/// Whether the name, or one of its words, could stand for a summary, as in `Mean (all)`.
pub fn may_be_summary(name: &[u8]) -> bool {
    let has_word = name.split(|byte| !byte.is_ascii_alphanumeric()).any(|word| means(Meaning::Summary, word));
    has_word || means(Meaning::Summary, name) || means(Meaning::MaySummarise, name)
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
