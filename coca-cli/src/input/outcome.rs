//! A column of an outcome file.

use std::collections::HashMap;
use std::path::Path;

use anyhow::{Context, Result, bail};

use crate::explain::{Usage, some_of};

/// One value for each sample, as text.
pub struct Outcome {
    pub name: String,
    pub cells: Vec<String>,
}

/// An outcome read as classes.
pub struct Classes {
    /// With two classes the rarer comes last, where the library looks for the positive one.
    pub names: Vec<String>,
    pub labels: Vec<usize>,
}

impl Outcome {
    pub fn read(path: &Path, column: Option<&str>, samples: &[String]) -> Result<Self> {
        let mut reader = csv::Reader::from_path(path).with_context(|| path.display().to_string())?;
        let header: Vec<String> = reader.headers()?.iter().skip(1).map(String::from).collect();
        let index = match column {
            None if header.len() == 1 => Some(0),
            _ => header.iter().position(|name| Some(name.as_str()) == column),
        };
        let Some(index) = index else {
            bail!(Usage(format!("choose one of {} with --outcome-column", some_of(&header))))
        };
        let cells: HashMap<_, _> = reader
            .records()
            .map(|r| r.map(|r| (r[0].to_string(), r[index + 1].to_string())))
            .collect::<Result<_, _>>()?;
        let cell =
            |sample| cells.get(sample).cloned().with_context(|| format!("{} has no sample {sample}", path.display()));
        Ok(Self { name: header[index].clone(), cells: samples.iter().map(cell).collect::<Result<_>>()? })
    }

    /// The values, if all are numbers.
    pub fn numbers(&self) -> Option<Vec<f64>> {
        self.cells.iter().map(|cell| cell.parse().ok().filter(|x: &f64| x.is_finite())).collect()
    }

    pub fn classes(&self) -> Classes {
        let mut names = self.cells.clone();
        names.sort();
        names.dedup();
        if names.len() == 2 && 2 * self.cells.iter().filter(|&cell| *cell == names[0]).count() < self.cells.len() {
            names.reverse();
        }
        let index: HashMap<&String, usize> = names.iter().zip(0..).collect();
        Classes { labels: self.cells.iter().map(|cell| index[cell]).collect(), names: names.clone() }
    }
}
