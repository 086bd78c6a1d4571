//! The banner of a Matrix Market file, and its line of sizes.

use anyhow::{Context, Result, bail, ensure};

use super::lines::{self, Counter, Pieces};
use crate::input::cell;

const BANNER: &[u8] = b"%%MatrixMarket";

#[derive(Clone, Copy, PartialEq)]
pub struct Header {
    pub rows: usize,
    pub columns: usize,
    /// The lines of entries that are to follow.
    pub entries: usize,
    pub form: Form,
    /// The factor by which an entry is repeated across the diagonal, if it is.
    pub mirror: Option<f64>,
}

/// What a line of an entry has.
#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    /// A row, a column and a value.
    Coordinate,
    /// A row and a column, at which the value is 1.
    Pattern,
    /// A value. They run down each column in turn.
    Array,
}

pub fn has_banner(start: &[u8]) -> bool {
    start
        .trim_ascii_start()
        .get(..BANNER.len())
        .is_some_and(|word| word.eq_ignore_ascii_case(BANNER))
}

impl Header {
    /// Also gives the rest of the piece in which the header ends.
    pub fn read(pieces: &mut Pieces, counter: &mut Counter) -> Result<(Self, Vec<u8>)> {
        let mut banner = None;
        loop {
            let piece = pieces.next()?;
            ensure!(!piece.is_empty(), "it ends before its line of sizes");
            let mut text = &piece[..];
            while let Some((number, line)) = counter.take(&mut text) {
                match banner {
                    None => banner = Some(parse_banner(line)?),
                    Some(_) if lines::is_comment(line) => {}
                    Some((form, mirror)) => {
                        let header = Self::with_sizes(line, form, mirror)
                            .with_context(|| format!("line {number}"))?;
                        return Ok((header, text.to_vec()));
                    }
                }
            }
        }
    }

    fn with_sizes(line: &[u8], form: Form, mirror: Option<f64>) -> Result<Self> {
        let sizes: Option<Vec<usize>> = lines::words(line).map(lines::whole).collect();
        let (rows, columns, entries) = match (form, sizes.as_deref()) {
            (Form::Array, Some(&[rows, columns])) => {
                (rows, columns, entries_of_array(rows, columns, mirror))
            }
            (Form::Array, _) => bail!("expected the numbers of rows and of columns"),
            (_, Some(&[rows, columns, entries])) => (rows, columns, entries),
            _ => bail!("expected the numbers of rows, of columns and of entries"),
        };
        ensure!(
            mirror.is_none() || rows == columns,
            "it is said to be symmetric, but is {rows} × {columns}"
        );
        Ok(Self {
            rows,
            columns,
            entries,
            form,
            mirror,
        })
    }

    /// The first row that an array lists of a column: a symmetric one has only what is not above the diagonal.
    pub fn first_row(&self, column: usize) -> usize {
        self.mirror
            .map_or(0, |factor| column + usize::from(factor < 0.0))
    }
}

fn entries_of_array(rows: usize, columns: usize, mirror: Option<f64>) -> usize {
    let all = rows.saturating_mul(columns);
    match mirror {
        None => all,
        Some(factor) if factor > 0.0 => all.saturating_add(rows) / 2,
        Some(_) => all.saturating_sub(rows) / 2,
    }
}

fn parse_banner(line: &[u8]) -> Result<(Form, Option<f64>)> {
    ensure!(has_banner(line), "it does not start with %%MatrixMarket");
    let banner = cell::text(line).to_lowercase();
    let words: Vec<&str> = banner.split_whitespace().skip(1).collect();
    let ["matrix", format, field, symmetry] = words[..] else {
        bail!("its first line should be like %%MatrixMarket matrix coordinate integer general");
    };
    let form = match (format, field) {
        (_, "complex") => bail!("it holds complex numbers, and not real ones"),
        ("coordinate", "pattern") => Form::Pattern,
        ("coordinate", "real" | "double" | "integer" | "unsigned-integer") => Form::Coordinate,
        ("array", "real" | "double" | "integer" | "unsigned-integer") => Form::Array,
        _ => bail!("its first line has {format} {field}, which is no kind of Matrix Market file"),
    };
    match symmetry {
        "general" => Ok((form, None)),
        "symmetric" | "hermitian" => Ok((form, Some(1.0))),
        "skew-symmetric" => Ok((form, Some(-1.0))),
        other => bail!("its first line has {other}, which is no kind of symmetry"),
    }
}
