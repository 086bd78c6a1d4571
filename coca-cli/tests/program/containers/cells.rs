//! Small counts of genes and proteins in the same cells, and their form as text.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::support::Folder;

pub const CELLS: usize = 60;
pub const TYPES: [&str; 3] = ["B", "NK", "T"];

#[derive(Clone)]
pub struct Counts {
    pub cells: Vec<String>,
    pub features: Vec<String>,
    /// One for each cell.
    pub rows: Vec<Vec<f64>>,
}

impl Counts {
    /// Each type of cell has features that it counts more of, and every cell has the first.
    pub fn draw(prefix: &str, features: usize, cells: usize) -> Self {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(features as u64);
        let mut count = |cell: usize, feature: usize| {
            let is_counted =
                feature == 0 || random.random_bool(if cell % 3 == feature % 3 { 0.8 } else { 0.2 });
            if is_counted {
                f64::from(random.random_range(1..9))
            } else {
                0.0
            }
        };
        Self {
            cells: (0..cells).map(|cell| format!("cell{cell}")).collect(),
            features: (0..features)
                .map(|feature| format!("{prefix}{feature}"))
                .collect(),
            rows: (0..cells)
                .map(|cell| (0..features).map(|feature| count(cell, feature)).collect())
                .collect(),
        }
    }

    pub fn rna() -> Self {
        Self::draw("g", 12, CELLS)
    }

    pub fn prot() -> Self {
        Self::draw("p", 5, CELLS)
    }

    pub fn of_cells(&self, cells: impl Iterator<Item = usize>) -> Self {
        let (cells, rows) = cells
            .map(|cell| (self.cells[cell].clone(), self.rows[cell].clone()))
            .unzip();
        Self {
            cells,
            rows,
            features: self.features.clone(),
        }
    }

    pub fn transposed(&self) -> Self {
        let rows = (0..self.features.len())
            .map(|j| self.rows.iter().map(|row| row[j]).collect())
            .collect();
        Self {
            cells: self.features.clone(),
            features: self.cells.clone(),
            rows,
        }
    }

    pub fn beside(&self, other: &Self) -> Self {
        let rows = self
            .rows
            .iter()
            .zip(&other.rows)
            .map(|(left, right)| [&left[..], right].concat())
            .collect();
        Self {
            cells: self.cells.clone(),
            features: [&self.features[..], &other.features].concat(),
            rows,
        }
    }

    /// Each row's entries descend, as Cell Ranger's do.
    pub fn entries(&self) -> Vec<(usize, usize, f64)> {
        let places =
            (0..self.cells.len()).flat_map(|i| (0..self.features.len()).rev().map(move |j| (i, j)));
        places
            .map(|(i, j)| (i, j, self.rows[i][j]))
            .filter(|&(.., value)| value != 0.0)
            .collect()
    }

    pub fn csv(&self) -> String {
        let line = |(cell, row): (&String, &Vec<f64>)| {
            format!(
                "{cell},{}\n",
                row.iter().map(f64::to_string).collect::<Vec<_>>().join(",")
            )
        };
        format!(
            "cell,{}\n{}",
            self.features.join(","),
            self.cells
                .iter()
                .zip(&self.rows)
                .map(line)
                .collect::<String>()
        )
    }

    pub fn market(&self) -> String {
        let lines: Vec<String> = self
            .entries()
            .iter()
            .map(|(i, j, value)| format!("{} {} {value}\n", i + 1, j + 1))
            .collect();
        let sizes = format!(
            "{} {} {}",
            self.cells.len(),
            self.features.len(),
            lines.len()
        );
        format!(
            "%%MatrixMarket matrix coordinate real general\n{sizes}\n{}",
            lines.concat()
        )
    }
}

/// A folder with the counts as `rna.csv` and `prot.csv`, and what a written `obs` has as `obs.csv`.
pub fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("rna.csv", Counts::rna().csv());
    folder.write("prot.csv", Counts::prot().csv());
    let line = |cell: usize| {
        format!(
            "cell{cell},{},{},{}\n",
            TYPES[cell % 3],
            cell % 4,
            depth(cell)
        )
    };
    folder.write(
        "obs.csv",
        format!(
            "cell,type,batch,depth\n{}",
            (0..CELLS).map(line).collect::<String>()
        ),
    );
    folder
}

pub fn depth(cell: usize) -> f64 {
    (cell * cell % 17) as f64 / 4.0
}
