//! The options that say how to read the files.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use encoding_rs::Encoding;

/// How to read and match the tables. Each option settles something that is otherwise worked out.
#[derive(Args)]
#[command(next_help_heading = "Reading (only needed when a message asks)")]
pub struct Input {
    /// Features are in rows: in every view, or in the views named after an equals sign
    #[arg(long, value_name = "VIEW,...", num_args = 0..=1, require_equals = true, value_delimiter = ',')]
    pub features_in_rows: Option<Vec<String>>,
    /// Samples are in rows in every view
    #[arg(long, conflicts_with = "features_in_rows")]
    pub samples_in_rows: bool,
    /// Match names that differ only by case or by R's mangling
    #[arg(long)]
    pub loose_names: bool,
    #[command(flatten)]
    pub format: Format,
}

/// The form of one file.
#[derive(Args, Clone, Default)]
pub struct Format {
    /// Whether the first column holds names
    #[arg(long, value_enum, value_name = "ANSWER")]
    pub row_names: Option<Answer>,
    /// Whether the first row of the table holds names
    #[arg(long, value_enum, value_name = "ANSWER")]
    pub header: Option<Answer>,
    /// Skip this many lines at the top of each view
    #[arg(long, value_name = "N", default_value_t = 0, hide_default_value = true)]
    pub skip: usize,
    /// The views' delimiter: one character, tab or space
    #[arg(long, value_name = "CHAR", value_parser = delimiter)]
    pub delimiter: Option<u8>,
    /// The decimal mark of files that leave it in doubt; the other may then separate thousands
    #[arg(long, value_enum, value_name = "MARK")]
    pub decimal: Option<Decimal>,
    /// The encoding of files that are not Unicode, such as windows-1251 or shift_jis
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    pub encoding: Option<&'static Encoding>,
    /// The sheet to read from a workbook that has several
    #[arg(long, value_name = "NAME")]
    pub sheet: Option<String>,
}

/// What is known of the samples besides the views.
#[derive(Args)]
pub struct Outcome {
    /// Table of outcomes, with samples in rows; it also colours the report's points
    #[arg(long, value_name = "FILE")]
    pub outcome: Option<PathBuf>,
    /// Column of that table, if it has several
    #[arg(long, value_name = "NAME", requires = "outcome")]
    pub outcome_column: Option<String>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Answer {
    Yes,
    No,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Decimal {
    Point,
    Comma,
}

fn delimiter(text: &str) -> Result<u8, &'static str> {
    match text.as_bytes() {
        b"tab" | br"\t" => Ok(b'\t'),
        b"space" => Ok(b' '),
        &[byte] if !b"\"\r\n".contains(&byte) => Ok(byte),
        _ => Err("expected one character, tab or space"),
    }
}

fn encoding(text: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(text.as_bytes()).ok_or("expected the name of an encoding, such as windows-1252")
}
