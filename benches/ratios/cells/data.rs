//! Sparse views, real and simulated, and their way to the peers and back.

use std::path::Path;

use coca::{Coca, CountModel, SparseMatrix, SparseRef, Views};

use crate::measure::{Scratch, python};

/// ρσ₁² in our fits.
pub const RELATIVE_RHO: f64 = 10.0;

/// A peer that takes longer is stopped.
pub const PEER_SECONDS: f64 = 120.0;

/// Where two sparse views come from.
#[derive(Clone, Copy)]
pub enum Source {
    /// ln(1 + count) of genes and proteins.
    Pbmc,
    /// Genes and open chromatin, normalised by their authors.
    A549,
    /// ln(1 + count) from `CountModel`: so many cells, and so many features in each view.
    Simulated(usize, [usize; 2]),
}

impl Source {
    pub const MEDIUM: Self = Self::Simulated(30_000, [15_000, 5_000]);
    pub const LARGE: Self = Self::Simulated(100_000, [20_000, 200]);

    /// The data, unless it is real and absent.
    pub fn load(self) -> Option<Cells> {
        match self {
            Self::Pbmc => Cells::shared("pbmc", "log1p"),
            Self::A549 => Cells::shared("a549", "stored"),
            Self::Simulated(cells, [first, second]) => {
                let tables = CountModel::new(&[first, second])
                    .unwrap()
                    .log1p(true)
                    .sample(cells, 1)
                    .unwrap();
                let name = format!("{cells} × ({first} + {second})");
                Some(Cells {
                    name,
                    tables: tables.into_iter().map(Csr::from).collect(),
                })
            }
        }
    }
}

pub struct Cells {
    pub name: String,
    pub tables: Vec<Csr>,
}

impl Cells {
    fn shared(name: &str, form: &str) -> Option<Self> {
        let file = format!("data/cells/{name}.h5mu");
        let path = std::env::var_os("COCA_SHARED").map(|folder| Path::new(&folder).join(&file));
        let Some(path) = path.filter(|path| path.exists()) else {
            eprintln!("skipped {name}: COCA_SHARED does not name a folder with {file}");
            return None;
        };
        let folder = Scratch::new();
        folder.run(
            &python(),
            "cells.py",
            ["export", path.to_str().unwrap(), form],
        );
        Some(Self {
            name: name.into(),
            tables: (0..2).map(|view| Csr::read(&folder, view)).collect(),
        })
    }

    pub fn views(&self) -> Views<'_, f64> {
        Views::new(self.tables.iter().map(Csr::view)).unwrap()
    }

    pub fn nonzeros(&self) -> usize {
        self.tables.iter().map(|table| table.values.len()).sum()
    }

    pub fn bytes(&self) -> usize {
        let bytes = |x: &Csr| {
            size_of_val(&x.offsets[..]) + size_of_val(&x.indices[..]) + size_of_val(&x.values[..])
        };
        self.tables.iter().map(bytes).sum()
    }

    /// σ₁².
    pub fn top_variance(&self) -> f64 {
        Coca::new().fit(&self.views()).unwrap().components()[0].eigenvalue()
    }

    /// The ρ of our fits.
    pub fn rho(&self) -> f64 {
        RELATIVE_RHO / self.top_variance()
    }

    pub fn written(&self) -> Scratch {
        let folder = Scratch::new();
        self.tables
            .iter()
            .enumerate()
            .for_each(|(view, table)| table.write(&folder, view));
        folder
    }

    /// The time and the answer of a peer in `cells.py`. The time is infinite if it ran out of time, and NaN if of memory.
    pub fn peer(&self, name: &str, components: usize, rho: f64) -> (f64, Vec<f64>) {
        let arguments = [
            name.into(),
            components.to_string(),
            rho.to_string(),
            PEER_SECONDS.to_string(),
        ];
        let mut numbers = self.written().run(&python(), "cells.py", arguments);
        (numbers.remove(0), numbers)
    }
}

/// The arrays of a matrix that is compressed by rows, as a caller would hold them.
pub struct Csr {
    columns: usize,
    offsets: Vec<u64>,
    pub indices: Vec<u32>,
    pub values: Vec<f64>,
}

impl Csr {
    fn rows(&self) -> usize {
        self.offsets.len() - 1
    }

    fn view(&self) -> SparseRef<'_, f64> {
        SparseRef::by_rows(
            self.rows(),
            self.columns,
            &self.offsets,
            &self.indices,
            &self.values,
        )
        .unwrap()
    }

    fn read(folder: &Scratch, view: usize) -> Self {
        Self {
            columns: folder.read(&format!("{view}.shape"), u64::from_ne_bytes)[1] as usize,
            offsets: folder.read(&format!("{view}.offsets"), u64::from_ne_bytes),
            indices: folder.read(&format!("{view}.indices"), u32::from_ne_bytes),
            values: folder.read(&format!("{view}.values"), f64::from_ne_bytes),
        }
    }

    fn write(&self, folder: &Scratch, view: usize) {
        folder.write(
            &format!("{view}.shape"),
            [self.rows(), self.columns].map(|size| (size as u64).to_ne_bytes()),
        );
        folder.write(
            &format!("{view}.offsets"),
            self.offsets.iter().map(|offset| offset.to_ne_bytes()),
        );
        folder.write(
            &format!("{view}.indices"),
            self.indices.iter().map(|index| index.to_ne_bytes()),
        );
        folder.write(
            &format!("{view}.values"),
            self.values.iter().map(|value| value.to_ne_bytes()),
        );
    }
}

/// From a matrix that is compressed by rows.
impl From<SparseMatrix<f64>> for Csr {
    fn from(matrix: SparseMatrix<f64>) -> Self {
        let matrix = matrix.view();
        let mut offsets = vec![0; matrix.rows() + 1];
        matrix
            .entries()
            .for_each(|(row, _, _)| offsets[row + 1] += 1);
        (0..matrix.rows()).for_each(|row| offsets[row + 1] += offsets[row]);
        Self {
            columns: matrix.columns(),
            offsets,
            indices: matrix
                .entries()
                .map(|(_, column, _)| column as u32)
                .collect(),
            values: matrix.entries().map(|(_, _, value)| value).collect(),
        }
    }
}
