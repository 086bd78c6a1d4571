//! One CSV file.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use coca::Scalar;

pub struct Table<T> {
    pub name: String,
    pub samples: Option<Vec<String>>,
    pub features: Vec<String>,
    pub rows: usize,
    pub values: Vec<T>,
}

impl<T: Scalar> Table<T> {
    pub fn read(path: &Path) -> Result<Self> {
        Self::parse(path).with_context(|| path.display().to_string())
    }

    fn parse(path: &Path) -> Result<Self> {
        let mut reader = csv::ReaderBuilder::new().trim(csv::Trim::All).from_path(path)?;
        let header = reader.headers()?.clone();
        let records: Vec<_> = reader.records().collect::<Result<_, _>>()?;
        ensure!(!records.is_empty(), "there are no samples");
        let named = ["", "sample", "id"].contains(&&*header[0].to_lowercase()) || records[0][0].parse::<f64>().is_err();
        let mut values = Vec::new();
        for record in &records {
            let line = record.position().map_or(0, csv::Position::line);
            for (column, cell) in record.iter().enumerate().skip(named.into()) {
                let cell = if ["", "NA"].contains(&cell) { "NaN" } else { cell };
                let value = cell
                    .parse()
                    .ok()
                    .with_context(|| format!("line {line}, column {}: {cell:?} is not a number", column + 1));
                values.push(T::of(value?));
            }
        }
        Ok(Self {
            name: path.file_stem().unwrap_or_default().to_string_lossy().into(),
            samples: named.then(|| records.iter().map(|record| record[0].into()).collect()),
            features: header.iter().skip(named.into()).map(String::from).collect(),
            rows: records.len(),
            values,
        })
    }
}
