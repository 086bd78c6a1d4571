//! The one table of other tools' words.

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
    /// A pattern for a feature's whole name: it is a control or a spike-in.
    Control,
    /// The same, provided that the table has one that surely is.
    MayBeControl,

    // The rest are titles, in lower case and without punctuation.
    /// The column only numbers the rows.
    IndexTitle,
    /// No sample or feature is called so: it describes the features.
    Annotation,
    /// The same, as the start of a title.
    AnnotationStart,
    /// No sample is called so, but a feature could be.
    MayAnnotate,
    /// A limit or a check of each assay, which stands among the samples.
    AssayLimit,
    /// A title of annotation or of a summary that is also a plain word or initials, and so could name a sample.
    Everyday,
    Chromosome,
    /// A place on a chromosome, if there is a column of those.
    Position,
    /// Classes or batches, even if they are coded as numbers.
    Label,
    /// No sample is called so: it sums up the others.
    Summary,
    /// It could sum up the others, or be a gene or a dog.
    MaySummarise,
    /// A cell in a column of the features' classes: a real feature, or a control.
    MeasuredClass,
    ControlClass,
    /// The column is 1 or -1 for a control, and else 0.
    ControlFlag,
    /// The column has each feature's rank in a hierarchy.
    RankTitle,
    /// A rank of taxa that goes by its first letter.
    Rank,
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
            "UNCLASSIFIED",                                                 // MetaPhlAn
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
        Meaning::Control => &[
            r"(?i:(g?spike[-_.]?in[-_.])?ERCC)[-_.]?\d{5}", r"SIRV\d+", r"(?i:g?spike[-_. ]?in)([-_. \d].*)?",
            r"(?i:phiX)(174)?", r"UniSp\d",                                   // sequencing and qPCR
            r"(POS|NEG)_[A-H] ?[(.][\d.]+[).]", r"(POS|NEG)_[C-H]",           // nCounter
            r"LIG_(POS|NEG)_[A-C].*",
            r"NegProbe([-_.].*)?", r"NegPrb\d+", r"SystemControl\d+", r"FalseCode\d+", // GeoMx and CosMx
            r"(NegControl(Probe|Codeword)|(Unassigned|Deprecated)Codeword)_.+", r"BLANK_\d{4}", // Xenium
            r"AFFX[-_.].+",                                                   // Affymetrix
            r"DarkCorner\d*", r"GE_BrightCorner", r"\([-+]\)(E1A_r60_.+|3xSLv1)", // Agilent
            r"(Incubation|Amplification|Extension|Detection) control( \d)?",  // Olink
            r"(Inc|Amp|Ext|Det) Ctrl( \d)?",
        ],
        Meaning::MayBeControl => &[r"(POS|NEG)_[AB]", r"Negative\d+"],
        Meaning::MeasuredClass => &["endogenous", "assay", "regular", "geneexpression"],
        Meaning::ControlClass => &[
            "positive", "negative", "spikein", "ligation", "binding", "purification", "control",
            "positivecontrol", "negativecontrol", "extctrl", "incctrl", "ampctrl", "detctrl",
            "negativecontrolprobe", "negativecontrolcodeword", "blankcodeword", "unassignedcodeword",
        ],
        Meaning::ControlFlag => &["controltype"],
        Meaning::RankTitle => &[
            "rank", "taxrank", "taxonrank", "taxonomyrank", "taxonomicrank", "rankcode", "lvltype", "taxonomylvl",
            "taxlevel", "taxonomylevel", "taxonomiclevel",
        ],
        Meaning::Rank => &["domain", "kingdom", "phylum", "class", "order", "family", "genus", "species"],
        Meaning::IndexTitle => &["", "unnamed0", "index", "row", "x", "no", "nr"],
        Meaning::Annotation => &[
            "entrez", "entrezid", "entrezgene", "entrezgeneid", "geneid", "taxid", "ncbitaxid", "cladetaxid",
            "genelength", "transcriptlength", "effectivelength", "efflength", "exonlength",
            "chromstart", "chromend", "startposition", "endposition", "genomiccoordinate", "mapinfo", "positiontotss",
            "distancetotss", "strand", "numotus", "numasvs", "taxlevel", "controltype",
            "nsequences", "nproteotypicsequences", "molweightkda", "mwkda", "sequencecoverage", "sequencelength",
            "reverse", "potentialcontaminant", "onlyidentifiedbysite",
            "rowmz", "rowretentiontime", "mzmed", "mzmin", "mzmax", "rtmed", "rtmin", "rtmax", "npeaks", "pcgroup",
            "averagemz", "averagertmin", "referencemz", "referencert", "retentiontimemin", "neutralmassda",
            "subarray", "hybcontrolnormscale", "extidentifier",                      // SomaScan
            "platebarcode", "samplebarcode", "wellposition", "runnumber", "injectionnumber", // Biocrates
            "injectionorder", "runorder", "acquisitionorder", "analyticalorder", "platenumber", "samplevolume",
        ],
        Meaning::AnnotationStart => &[
            "diagnostics_",                    // PyRadiomics
            "NormScale_", "ANMLFractionUsed_", // SomaScan
            "Unnamed: 0",                      // pandas' index, written twice
        ],
        Meaning::AssayLimit => &["lod", "maxlod", "platelod", "loq", "lloq", "uloq", "missingdatafreq"],
        Meaning::Everyday => &[
            "total", "sum", "mean", "median", "average", "suma", "start", "end", "stop", "position", "length",
            "width", "size", "score", "mass", "charge", "fill", "rt", "ri", "mw",
        ],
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
            "gesamtergebnis", "durchschnitt", "standardabweichung", "varianz",
            "totalgénéral", "médiane", "écarttype", "Écarttype", "totalgeneral", "mediana", "gemiddelde",
        ],
        Meaning::MaySummarise => &[
            "min", "max", "sd", "std", "se", "sem", "cv", "rsd", "var", "range", "iqr", "n", "count", "all", "overall",
            "anzahl", "stabw",
        ],
        Meaning::LongSample => &[
            "sampleid", "sample", "samplename", "rfilename", "run", "filename", "replicate", "subject", "subjectid",
            "patient", "patientid", "usubjid", "id",
        ],
        Meaning::LongFeature => &[
            "feature", "featureid", "olinkid", "assay", "pgproteingroups", "proteingroup", "variable", "analyte",
            "gene", "geneid", "protein", "metabolite", "compound", "otu", "taxon", "marker", "paramcd",
            "egprecursorid", "precursorid", "pepstrippedsequence", "peptidesequence", "peptide",
        ],
        Meaning::LongValue => &[
            "value", "npx", "pgquantity", "pgmaxlfq", "abundance", "intensity", "expression", "concentration",
            "count", "counts", "aval", "pepquantity", "precursorquantity",
        ],
        Meaning::LongView => &["view", "modality", "omic", "omics"],
    }
}
