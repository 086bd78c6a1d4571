//! The options that say how to read the files.

use std::fmt::{self, Display};
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::sync::Arc;

use clap::{ArgGroup, Args, ValueEnum};
use encoding_rs::Encoding;
use regex::Regex;

use super::name_list::NameList;
use super::per_view::PerView;
use crate::usage::Usage;

/// How to read and match the tables. Each option settles something that is otherwise worked out.
#[derive(Args)]
#[command(
    next_help_heading = "Reading (only when a message asks; repeat an option to give each view its own value)"
)]
pub struct Input {
    /// A view to take from an h5ad, h5mu or 10x file: X, a layer, an entry of obsm, a modality or a type of feature;
    /// once for each [default: X, or every modality]
    #[arg(long, value_name = "NAME", help_heading = None, allow_hyphen_values = true)]
    pub view: Vec<String>,
    /// Features are in rows: in every view, or in the views named after an equals sign
    #[arg(long, value_name = "VIEW,...", num_args = 0..=1, require_equals = true, value_delimiter = ',')]
    pub features_in_rows: Option<Vec<String>>,
    /// Samples are in rows in every view
    #[arg(long, conflicts_with = "features_in_rows")]
    pub samples_in_rows: bool,
    /// Keep the samples that some views lack
    #[arg(long)]
    pub union: bool,
    /// Match names that differ only by case, by leading zeros or by R's mangling
    #[arg(long)]
    pub loose_names: bool,
    /// A sample's name is this pattern's first group, wherever it matches; in every file
    #[arg(long, value_name = "REGEX", value_parser = name_pattern)]
    pub name_pattern: Option<Regex>,
    /// Whether the first column holds names; auto leaves a view to the program
    #[arg(long, value_enum, value_name = "ANSWER")]
    row_names: Vec<Answer>,
    /// Whether the first row of the table holds names; auto leaves a view to the program
    #[arg(long, value_enum, value_name = "ANSWER")]
    header: Vec<Answer>,
    /// Skip this many lines at the top
    #[arg(long, value_name = "N")]
    skip: Vec<usize>,
    /// The delimiter: one character, tab or space
    #[arg(long, value_name = "CHAR", value_parser = delimiter)]
    delimiter: Vec<u8>,
    /// The decimal mark of files that leave it in doubt; the other may then separate thousands
    #[arg(long, value_enum, value_name = "MARK")]
    decimal: Vec<Decimal>,
    /// The encoding of files that are not Unicode, such as windows-1251 or shift_jis
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    encoding: Vec<&'static Encoding>,
    /// The sheet to read from a workbook that has several
    #[arg(long, value_name = "NAME", allow_hyphen_values = true)]
    sheet: Vec<String>,
    /// Use only the columns whose title matches, beside the names; one file may be given for several views
    #[arg(long, value_name = "REGEX", value_parser = Regex::new)]
    columns: Vec<Regex>,
    /// The column that names the rows, if it is not the first
    #[arg(long, value_name = "NAME", allow_hyphen_values = true)]
    name_column: Vec<String>,
    /// The table has one value a row, in the columns of these titles; `no` for a wide table
    #[arg(long, value_name = "SAMPLE,FEATURE,VALUE[,VIEW]", value_parser = shape)]
    long: Vec<Shape>,
    /// Leave out the rows and columns of these names, in every view; VIEW:NAME is in one view only
    #[arg(long, value_name = "NAME,...")]
    drop: Vec<String>,
    /// The rows and columns of these names are data, whatever they look like
    #[arg(long, value_name = "NAME,...")]
    pub not_drop: Vec<String>,
    /// Further words or numbers that stand for a gap, in every file
    #[arg(long, value_name = "WORD,...", allow_hyphen_values = true)]
    na: Vec<String>,
    /// Words that do not stand for a gap, such as a class called null
    #[arg(long, value_name = "WORD,...")]
    not_na: Vec<String>,
    /// Take one rank of features that are nested, such as s for species; all keeps every rank
    #[arg(long, value_name = "[VIEW=]RANK")]
    pub rank: Vec<String>,
    /// Keep apart classes and levels that differ only in case, punctuation or Unicode form
    #[arg(long)]
    pub exact_levels: bool,
}

/// What the options say of one file's form.
#[derive(Clone, Default)]
pub struct Format {
    pub row_names: Option<Answer>,
    pub header: Option<Answer>,
    pub skip: usize,
    pub delimiter: Option<u8>,
    pub decimal: Option<Decimal>,
    pub encoding: Option<&'static Encoding>,
    pub sheet: Option<String>,
    pub columns: Option<Regex>,
    pub name_column: Option<String>,
    pub shape: Option<Shape>,
    pub drop: NameList,
    pub not_drop: NameList,
    pub na: NameList,
    pub not_na: NameList,
    pub per_view: PerView,
}

impl Format {
    /// With the names that `--drop` gives for this view alone.
    pub fn for_view(&self, view: &str) -> Self {
        Self {
            drop: self.drop.for_view(view),
            ..self.clone()
        }
    }
}

/// How a table holds its values.
#[derive(Clone)]
pub enum Shape {
    Wide,
    Long(Long),
}

/// The titles of the columns of a table that has one value a row.
#[derive(Clone)]
pub struct Long {
    pub sample: String,
    pub feature: String,
    pub value: String,
    pub view: Option<String>,
}

impl Input {
    /// The form of each of `views` views.
    pub fn view_formats(&self, views: usize) -> Result<Vec<Format>, Usage> {
        let current = Arc::new(self.current_values(views));
        let of_view = |view: usize| {
            Ok(Format {
                per_view: PerView {
                    view,
                    current: current.clone(),
                },
                row_names: nth("--row-names", &self.row_names, view, views..=views)?,
                header: nth("--header", &self.header, view, views..=views)?,
                skip: nth("--skip", &self.skip, view, views..=views)?.unwrap_or(0),
                delimiter: nth("--delimiter", &self.delimiter, view, views..=views)?,
                columns: nth("--columns", &self.columns, view, views..=views)?,
                name_column: nth("--name-column", &self.name_column, view, views..=views)?,
                shape: nth("--long", &self.long, view, views..=views)?,
                drop: NameList::new(&self.drop),
                not_drop: NameList::new(&self.not_drop),
                ..self.any_format(view, views)?
            })
        };
        (0..views).map(of_view).collect()
    }

    /// What each view has for the options that messages suggest for one view, or else the value that changes nothing.
    /// `--long` and `--columns` are suggested only where they were not given.
    fn current_values(&self, views: usize) -> Vec<(&'static str, Vec<String>)> {
        fn each(given: &[impl ToString], neutral: &str, views: usize) -> Vec<String> {
            let value = |view: usize| given.get(view).or(given.first());
            (0..views)
                .map(|view| value(view).map_or(neutral.into(), ToString::to_string))
                .collect()
        }
        vec![
            ("--row-names", each(&self.row_names, "auto", views)),
            ("--header", each(&self.header, "auto", views)),
            ("--skip", each(&self.skip, "0", views)),
            ("--name-column", each(&self.name_column, "", views)),
            ("--long", vec!["no".into(); views]),
            ("--columns", vec![".".into(); views]),
        ]
    }

    /// Whether `--features-in-rows` applies to the view of that name.
    pub fn has_features_in_rows(&self, view: &String) -> bool {
        self.features_in_rows
            .as_ref()
            .is_some_and(|views| views.is_empty() || views.contains(view))
    }

    /// The number of views in so many files, unless a long table has yet to show it.
    pub fn view_count(&self, files: usize) -> Option<usize> {
        let has_views = self
            .long
            .iter()
            .any(|shape| matches!(shape, Shape::Long(Long { view: Some(_), .. })));
        if has_views || files < 2 {
            None
        } else {
            Some(files)
        }
    }

    /// The form of the outcome file, which comes after the views. How they are laid out says nothing of it.
    pub fn outcome_format(&self, views: usize) -> Result<Format, Usage> {
        self.any_format(views, views)
    }

    /// The options that also reach the outcome file.
    fn any_format(&self, file: usize, views: usize) -> Result<Format, Usage> {
        Ok(Format {
            decimal: nth("--decimal", &self.decimal, file, views..=views + 1)?,
            encoding: nth("--encoding", &self.encoding, file, views..=views + 1)?,
            sheet: nth("--sheet", &self.sheet, file, views..=views + 1)?,
            na: NameList::new(&self.na),
            not_na: NameList::new(&self.not_na),
            ..Format::default()
        })
    }
}

/// A file's value of an option that was given once for all files, or once for each of `files` files.
fn nth<V: Clone>(
    option: &str,
    values: &[V],
    file: usize,
    files: RangeInclusive<usize>,
) -> Result<Option<V>, Usage> {
    match values.len() {
        0 | 1 => Ok(values.first().cloned()),
        count if files.contains(&count) => Ok(values.get(file).cloned()),
        _ => Err(Usage(format!(
            "give {option} once for all views, or once for each of the {} in order",
            files.start()
        ))),
    }
}

/// What is known of the samples besides the views.
#[derive(Args, Clone, Default)]
#[command(group(ArgGroup::new("any_outcome").args(["outcome", "outcome_column"]).multiple(true)))]
pub struct Outcome {
    /// Table of outcomes, with samples in rows; a model learns to predict it, and it colours the report's points
    #[arg(long, value_name = "FILE")]
    pub outcome: Option<PathBuf>,
    /// Column of that table, if it has several; without --outcome, of the obs of an h5ad or h5mu VIEW
    #[arg(long, value_name = "NAME", allow_hyphen_values = true)]
    pub outcome_column: Option<String>,
    /// Table of samples in which to look for --adjust, --group-column [default: the table of outcomes, or a VIEW's obs]
    #[arg(long, value_name = "FILE")]
    pub metadata: Option<PathBuf>,
    /// Column of that table whose equal values, such as one patient's, stay together in folds, resamples and shuffles
    #[arg(long, value_name = "NAME")]
    pub group_column: Option<String>,
    /// Column of that table that colours the report's samples [default: the outcome]
    #[arg(long, value_name = "COLUMN", alias = "color")]
    pub colour: Option<String>,
    /// Columns of that table, such as age and batch, whose effects are regressed out of every feature
    #[arg(long, value_name = "COLUMN,...", value_delimiter = ',')]
    pub adjust: Vec<String>,
    /// Those among them whose numbers are labels, such as batches 1, 2 and 3
    #[arg(
        long,
        value_name = "COLUMN,...",
        value_delimiter = ',',
        requires = "adjust"
    )]
    pub categorical: Vec<String>,
}

impl Outcome {
    /// Has columns that are in no given file looked for in the views' own table, which `annotated` finds if there is one.
    /// `has_covariates` is whether a stored model needs some.
    pub fn look_in_views(
        &mut self,
        has_covariates: bool,
        annotated: impl Fn() -> Option<PathBuf>,
    ) -> Result<(), Usage> {
        if self.outcome.is_none() && self.outcome_column.is_some() {
            let refusal = || {
                Usage(
                    "--outcome-column needs --outcome FILE, unless a VIEW is an h5ad or h5mu file"
                        .into(),
                )
            };
            self.outcome = Some(annotated().ok_or_else(refusal)?);
        }
        let needs_columns = has_covariates || self.colour.is_some() || !self.columns().is_empty();
        if needs_columns && self.outcome.is_none() && self.metadata.is_none() {
            self.metadata = annotated();
        }
        Ok(())
    }

    /// The titles of the columns in which every sample needs a value, each once.
    pub fn columns(&self) -> Vec<String> {
        let mut titles = Vec::new();
        for title in self.group_column.iter().chain(&self.adjust) {
            if !titles.contains(title) {
                titles.push(title.clone());
            }
        }
        titles
    }
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Answer {
    Yes,
    No,
    // As if the option were not given for this view.
    #[value(hide = true)]
    Auto,
}

impl Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Yes => "yes",
            Self::No => "no",
            Self::Auto => "auto",
        })
    }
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

fn name_pattern(text: &str) -> Result<Regex, String> {
    let pattern = Regex::new(text).map_err(|error| error.to_string())?;
    // The whole match counts as a group.
    if pattern.captures_len() < 2 {
        return Err("it needs brackets around the name, as in aln/(.*)[.]bam".into());
    }
    Ok(pattern)
}

fn shape(text: &str) -> Result<Shape, &'static str> {
    let titles: Vec<&str> = text.split(',').map(str::trim).collect();
    let (sample, feature, value, view) = match titles[..] {
        ["no"] => return Ok(Shape::Wide),
        [sample, feature, value] => (sample, feature, value, None),
        [sample, feature, value, view] => (sample, feature, value, Some(view.into())),
        _ => {
            return Err(
                "expected the titles of three or four columns, with commas between them, or no",
            );
        }
    };
    if (1..titles.len()).any(|later| titles[..later].contains(&titles[later])) {
        return Err("the columns must be different ones");
    }
    Ok(Shape::Long(Long {
        sample: sample.into(),
        feature: feature.into(),
        value: value.into(),
        view,
    }))
}

fn encoding(text: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(text.as_bytes())
        .ok_or("expected the name of an encoding, such as windows-1252")
}
