//! The one table of the formats that are not read: how each is recognised, and how it is converted.

/// A format that is not read.
pub struct Foreign {
    /// What follows "it is".
    pub name: &'static str,
    /// Any one of these shows the format.
    pub signs: &'static [Sign],
    pub conversion: Conversion,
}

/// What shows a format.
pub enum Sign {
    /// The first bytes of the file, once any gzip is unpacked.
    Start(&'static [u8]),
    /// Bytes at an offset from the start.
    At(usize, &'static [u8]),
    /// The first bytes, and some that follow soon.
    StartThen(&'static [u8], &'static [u8]),
    /// The end of the name of a file in a zip archive.
    InZip(&'static str),
    /// Files that a folder has, all of them.
    InFolder(&'static [&'static str]),
    /// Groups or arrays that an HDF5 file has, all of them.
    InHdf5(&'static [&'static str]),
}

/// How to get a file that is read.
pub enum Conversion {
    /// A Python script from `sys.argv[1]` to `sys.argv[2]`, and the extension of what it writes.
    Python(&'static str, &'static str),
    /// An R script that puts the table from the file `path` into `x`. It is written as CSV.
    R(&'static str),
    /// A command that unpacks a file to standard output.
    Unpack(&'static str),
    /// A command with `IN` and `OUT` for the files, and the extension of what it writes.
    Shell(&'static str, &'static str),
    /// What to do, where no single command does it.
    Words(&'static str),
}

use Conversion::{Python, R, Shell, Unpack, Words};
use Sign::{At, InFolder, InHdf5, InZip, Start, StartThen};

/// Writes the data frame that `$read` gives. An index that only counts the rows is left out.
macro_rules! pandas {
    ($imports:literal, $read:literal) => {
        Python(
            concat!(
                "import sys, ",
                $imports,
                "; t = ",
                $read,
                "; t.to_csv(sys.argv[2], index=not isinstance(t.index, pandas.RangeIndex))"
            ),
            "csv",
        )
    };
}

/// The first that fits is taken, so a special case stands before its general one.
#[rustfmt::skip]
pub const FORMATS: &[Foreign] = &[
    // Data frames and arrays.
    Foreign {
        name: "a Parquet file",
        // PAR1 alone is also a gene.
        signs: &[Start(b"PAR1\x15")],
        conversion: pandas!("pandas", "pandas.read_parquet(sys.argv[1])"),
    },
    Foreign {
        name: "an Arrow (Feather) file",
        signs: &[Start(b"ARROW1\0\0"), Start(b"FEA1\0\0\0\0")],
        conversion: pandas!("pandas", "pandas.read_feather(sys.argv[1])"),
    },
    Foreign {
        name: "an Arrow stream",
        signs: &[StartThen(b"\xff\xff\xff\xff", b"\0\0\x10\0\0\0")],
        conversion: pandas!("pandas, pyarrow", "pyarrow.ipc.open_stream(sys.argv[1]).read_pandas()"),
    },
    Foreign {
        name: "a NumPy array (npy)",
        signs: &[Start(b"\x93NUMPY")],
        conversion: pandas!("numpy, pandas", r#"pandas.DataFrame(numpy.load(sys.argv[1])).add_prefix("x")"#),
    },
    Foreign {
        name: "a sparse matrix of SciPy's (npz)",
        signs: &[InZip("format.npy")],
        conversion: Python(
            "import sys, scipy.io, scipy.sparse; scipy.io.mmwrite(sys.argv[2], scipy.sparse.load_npz(sys.argv[1]))",
            "mtx",
        ),
    },
    Foreign {
        name: "an archive of NumPy arrays (npz)",
        signs: &[InZip(".npy")],
        conversion: pandas!(
            "numpy, pandas",
            r#"pandas.DataFrame(next(a for a in numpy.load(sys.argv[1]).values() if a.ndim == 2)).add_prefix("x")"#
        ),
    },
    Foreign {
        name: "a Python pickle",
        signs: &[Start(b"\x80\x02c"), Start(b"\x80\x03c"), Start(b"\x80\x04\x95"), Start(b"\x80\x05\x95")],
        // Loading a pickle runs code from it, so no command is offered to paste.
        conversion: Words("if you trust it, load it with pandas.read_pickle and write the table with to_csv"),
    },
    Foreign {
        name: "an RDS file of R's",
        signs: &[Start(b"X\n\0\0\0\x02"), Start(b"X\n\0\0\0\x03")],
        conversion: R("x <- readRDS(path)"),
    },
    Foreign {
        name: "an RData file of R's",
        signs: &[Start(b"RDX2\nX\n"), Start(b"RDX3\nX\n")],
        conversion: R("x <- Find(function(x) length(dim(x)) == 2, mget(load(path), inherits = TRUE))"),
    },
    Foreign {
        name: "an SPSS file",
        signs: &[Start(b"$FL2@(#)"), Start(b"$FL3@(#)")],
        conversion: pandas!("pandas", "pandas.read_spss(sys.argv[1])"),
    },
    Foreign {
        name: "a Stata file",
        signs: &[Start(b"<stata_dta>"), Start(b"\x72\x02\x01\0"), Start(b"\x73\x02\x01\0")],
        conversion: pandas!("pandas", "pandas.read_stata(sys.argv[1])"),
    },
    Foreign {
        name: "a SAS file",
        signs: &[Start(b"HEADER RECORD*******LIB"), At(12, b"\xc2\xea\x81\x60\xb3\x14\x11\xcf")],
        conversion: Words("export the table from SAS as CSV"),
    },
    Foreign {
        name: "a MATLAB file",
        signs: &[Start(b"MATLAB 5.0 MAT-file"), Start(b"MATLAB 7.3 MAT-file")],
        conversion: Words("export the table from MATLAB as CSV"),
    },
    Foreign {
        name: "an SQLite database",
        signs: &[Start(b"SQLite format 3\0")],
        conversion: Words("export the table as CSV, with its header"),
    },
    Foreign {
        name: "an OpenDocument or binary Excel workbook",
        signs: &[InZip("META-INF/manifest.xml"), InZip("xl/workbook.bin")],
        conversion: Words("save it as .xlsx or CSV"),
    },

    // Single cells.
    Foreign {
        name: "a loom file",
        signs: &[InHdf5(&["matrix", "row_attrs", "col_attrs"])],
        conversion: Python(
            concat!(
                "import sys, anndata, h5py, scipy.sparse; f = h5py.File(sys.argv[1]); ",
                "names = lambda g, *keys: next(f[g][k].asstr()[:] for k in keys if k in f[g]); ",
                r#"a = anndata.AnnData(scipy.sparse.csr_matrix(f["matrix"][:].T)); "#,
                r#"a.obs_names = names("col_attrs", "CellID", "obs_names", "cell_names"); "#,
                r#"a.var_names = names("row_attrs", "Gene", "var_names", "gene_names"); "#,
                "a.write_h5ad(sys.argv[2])"
            ),
            "h5ad",
        ),
    },
    Foreign {
        name: "a Zarr store of MuData",
        signs: &[InFolder(&[".zgroup", "mod"]), InFolder(&["zarr.json", "mod"])],
        conversion: Python("import sys, mudata; mudata.read_zarr(sys.argv[1]).write(sys.argv[2])", "h5mu"),
    },
    Foreign {
        name: "a Zarr store of AnnData",
        signs: &[InFolder(&[".zgroup", "obs"]), InFolder(&["zarr.json", "obs"])],
        conversion: Python("import sys, anndata; anndata.read_zarr(sys.argv[1]).write_h5ad(sys.argv[2])", "h5ad"),
    },
    Foreign {
        name: "a Zarr store",
        signs: &[
            InFolder(&[".zgroup"]), InFolder(&[".zarray"]), InFolder(&["zarr.json"]),
            InZip(".zgroup"), InZip(".zarray"), InZip("zarr.json"),
        ],
        conversion: Words("open it in Python, and write its matrix as h5ad or CSV"),
    },
    Foreign {
        name: "an h5Seurat file",
        signs: &[InHdf5(&["assays", "cell.names"])],
        conversion: Words("open it in R, and write it as h5ad or as a 10x folder"),
    },
    Foreign {
        name: "an FCS file of cytometry",
        signs: &[Start(b"FCS2.0    "), Start(b"FCS3.0    "), Start(b"FCS3.1    "), Start(b"FCS3.2    ")],
        conversion: pandas!(
            "flowio, pandas; f = flowio.FlowData(sys.argv[1])",
            "pandas.DataFrame(f.as_array(), columns=f.pnn_labels)"
        ),
    },

    // Microbiomes. `biom convert` refuses a file that lacks a field which says nothing of the counts.
    Foreign {
        name: "a BIOM table in HDF5",
        signs: &[InHdf5(&["observation/ids", "sample/ids"])],
        conversion: Python(
            concat!(
                "import sys, h5py, pandas, scipy.sparse; f = h5py.File(sys.argv[1]); ",
                r#"rows, columns = (f[k + "/ids"].asstr()[:] for k in ("sample", "observation")); "#,
                r#"m = tuple(f["sample/matrix/" + k][:] for k in ("data", "indices", "indptr")); "#,
                "m = scipy.sparse.csr_matrix(m, shape=(len(rows), len(columns))); ",
                r#"pandas.DataFrame(m.toarray(), rows, columns).to_csv(sys.argv[2], index_label="sample")"#
            ),
            "csv",
        ),
    },
    Foreign {
        name: "a BIOM table in JSON",
        signs: &[
            StartThen(b"{", b"Biological Observation Matrix"), StartThen(b"{", b"biom-format.org"),
            StartThen(b"{", b"\"matrix_type\""),
        ],
        conversion: Python(
            concat!(
                r#"import sys, json, numpy, pandas, scipy.sparse; b = json.load(open(sys.argv[1], "rb")); "#,
                r#"m = numpy.array(b["data"]); "#,
                r#"m = m if b["matrix_type"] == "dense" else "#,
                r#"scipy.sparse.coo_matrix((m[:, 2], tuple(m[:, :2].T.astype(int))), shape=b["shape"]).toarray(); "#,
                r#"ids = lambda k: [x["id"] for x in b[k]]; "#,
                r#"pandas.DataFrame(m.T, ids("columns"), ids("rows")).to_csv(sys.argv[2], index_label="sample")"#
            ),
            "csv",
        ),
    },
    Foreign {
        name: "a QIIME 2 artifact with a BIOM table",
        signs: &[InZip("/data/feature-table.biom")],
        conversion: Shell("unzip -p IN '*/data/feature-table.biom' > OUT", "biom"),
    },

    // Instruments.
    Foreign {
        name: "a SomaScan ADAT file",
        signs: &[StartThen(b"!Checksum", b"^HEADER"), StartThen(b"^HEADER", b"\n!")],
        conversion: Python(
            concat!(
                "import sys, somadata; t = somadata.read_adat(sys.argv[1]); ",
                r#"t = t[t.index.get_level_values("SampleType") == "Sample"]; "#,
                r#"t.index = t.index.get_level_values("SampleId"); t.columns = t.columns.get_level_values("SeqId"); "#,
                "t.to_csv(sys.argv[2])"
            ),
            "csv",
        ),
    },
    Foreign {
        name: "an mzML or mzXML file of raw spectra",
        signs: &[StartThen(b"<", b"<mzML"), StartThen(b"<", b"<mzXML")],
        conversion: Words("give the table of aligned peaks that XCMS, MZmine or MS-DIAL makes from all the samples' files"),
    },
    Foreign {
        name: "a NanoString RCC file of one sample",
        signs: &[StartThen(b"<Header>", b"<Sample_Attributes>")],
        conversion: Words("export all the samples' counts from nSolver as one CSV file"),
    },
    Foreign {
        name: "a VCF file of variants",
        signs: &[Start(b"##fileformat=VCF"), Start(b"BCF\x02")],
        conversion: Words("export the genotypes as a table of allele counts"),
    },
    Foreign {
        name: "a file of aligned reads",
        signs: &[Start(b"BAM\x01"), Start(b"CRAM\x03"), Start(b"@HD\tVN:")],
        conversion: Words("give the table of counts that a tool such as featureCounts makes from all the samples' files"),
    },

    // Archives and documents.
    Foreign { name: "compressed with xz", signs: &[Start(b"\xfd7zXZ\0")], conversion: Unpack("xz -dc") },
    Foreign { name: "compressed with bzip2", signs: &[StartThen(b"BZh", b"1AY&SY")], conversion: Unpack("bzip2 -dc") },
    Foreign { name: "compressed with Zstandard", signs: &[Start(b"\x28\xb5\x2f\xfd")], conversion: Unpack("zstd -dc") },
    Foreign {
        name: "a tar or 7z archive",
        signs: &[At(257, b"ustar\0"), At(257, b"ustar  \0"), Start(b"7z\xbc\xaf\x27\x1c")],
        conversion: Words("unpack it, and give the table or the folder in it"),
    },
    Foreign {
        name: "a JSON file",
        signs: &[
            Start(b"{\""), StartThen(b"{\n", b"\":"), StartThen(b"{\r\n", b"\":"),
            Start(b"[{\""), StartThen(b"[\n", b"\":"), StartThen(b"[\r\n", b"\":"),
        ],
        conversion: Words("write its table as CSV"),
    },
    Foreign {
        name: "an XML, HTML or PDF document",
        signs: &[Start(b"<?xml "), Start(b"<!DOCTYPE "), Start(b"<!doctype "), Start(b"<html"), Start(b"%PDF-")],
        conversion: Words("save its table as CSV; if it should be a table already, its download may have failed"),
    },
];
