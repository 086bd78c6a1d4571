//! A Matrix Market file, from its header to its rows.

use std::fs::File;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use coca::Scalar;

use super::entries::Entries;
use super::header::Header;
use super::lines::{Counter, Pieces};
use crate::args::Format;
use crate::input::axis::Axis;
use crate::input::bytes::{Extent, Text};
use crate::input::container::sparse_rows::SparseRows;
use crate::input::limits;

#[derive(Clone)]
pub struct Market {
    pub path: PathBuf,
    size: u64,
    header: Header,
    /// The format does not say which axis has the samples.
    pub sample_axis: Axis,
}

impl Market {
    /// Reads only the header.
    pub fn open(path: &Path, sample_axis: Axis) -> Result<Self> {
        let (header, _) = Header::read(&mut pieces(path)?, &mut Counter::default())?;
        let size = path.metadata()?.len();
        let Header { rows, columns, .. } = header;
        // An empty row or column takes no room in the file, but does in memory.
        let most =
            limits::LENGTH.min((limits::unpacked(size) / limits::BYTES_PER_ROW) as usize / 2);
        ensure!(
            rows.max(columns) <= most,
            "it is said to be {rows} × {columns}, beyond the limit of {most} rows or columns for a file of its size"
        );
        Ok(Self {
            path: path.into(),
            size,
            header,
            sample_axis,
        })
    }

    /// The numbers of samples and of features.
    pub fn shape(&self) -> (usize, usize) {
        let Header { rows, columns, .. } = self.header;
        if self.sample_axis == Axis::Rows {
            (rows, columns)
        } else {
            (columns, rows)
        }
    }

    /// The entries that it states, unless it is too small for those: even gzipped, each takes about a byte.
    pub fn most_entries(&self) -> usize {
        self.header.entries.min(self.size as usize)
    }

    /// With samples in rows.
    pub fn read<T: Scalar>(&self) -> Result<SparseRows<T>> {
        let Entries {
            rows,
            columns,
            mut values,
            ..
        } = self.entries()?;
        let (samples, mut indices) = if self.sample_axis == Axis::Rows {
            (rows, columns)
        } else {
            (columns, rows)
        };
        let (height, width) = self.shape();
        if !samples.is_sorted() {
            return SparseRows::sorted_into(
                &samples,
                (height, width),
                indices.into_iter().zip(values),
            );
        }
        indices.shrink_to_fit();
        values.shrink_to_fit();
        Ok(SparseRows {
            width,
            offsets: SparseRows::<T>::offsets_of(&samples, height),
            indices,
            values,
        })
    }

    fn entries<T: Scalar>(&self) -> Result<Entries<T>> {
        let mut pieces = pieces(&self.path)?;
        let mut counter = Counter::default();
        let (header, mut piece) = Header::read(&mut pieces, &mut counter)?;
        ensure!(header == self.header, "it changed while it was read");
        let mut entries = Entries::new(header);
        loop {
            // One thread unpacks the next piece while another parses this one.
            let (added, next) = rayon::join(|| entries.add(&piece, &mut counter), || pieces.next());
            added?;
            piece = next?;
            if piece.is_empty() {
                entries.check_end()?;
                return Ok(entries);
            }
        }
    }
}

/// Only the entries are kept, so the text needs no limit of its own.
fn pieces(path: &Path) -> Result<Pieces> {
    Ok(Pieces::new(
        Text::open(File::open(path)?, &Format::default(), Extent::Batch)?.reader,
    ))
}

#[cfg(test)]
mod tests {
    use coca::Table;

    use super::*;

    /// The matrix, one row after another.
    fn read(text: &str) -> Result<Vec<f64>> {
        let file = tempfile::NamedTempFile::new()?;
        std::fs::write(
            file.path(),
            format!("%%MatrixMarket matrix {}", text.replace('|', "\n")),
        )?;
        let matrix = Market::open(file.path(), Axis::Rows)?
            .read::<f64>()?
            .into_matrix()?;
        let (rows, columns) = matrix.shape();
        Ok((0..rows * columns)
            .map(|place| matrix.entry(place / columns, place % columns))
            .collect())
    }

    #[test]
    fn every_form_and_symmetry_is_read() {
        for (text, expected) in [
            (
                "coordinate real general|% note||2 2 3|2 1 1.5|1 2 2|2 1 1",
                [0.0, 2.0, 2.5, 0.0],
            ),
            (
                "coordinate pattern symmetric|2 2 2|2 1|2 2|",
                [0.0, 1.0, 1.0, 1.0],
            ),
            (
                "coordinate integer skew-symmetric|2 2 1|2 1 3|",
                [0.0, -3.0, 3.0, 0.0],
            ),
            ("array real general|2 2|1|2|3|4|", [1.0, 3.0, 2.0, 4.0]),
            ("array real symmetric|2 2|1|2|3|", [1.0, 2.0, 2.0, 3.0]),
            ("array real skew-symmetric|2 2|5|", [0.0, -5.0, 5.0, 0.0]),
        ] {
            assert_eq!(read(text).unwrap(), expected, "{text}");
        }
    }

    #[test]
    fn a_fault_is_named_with_its_line() {
        for (text, cause) in [
            ("2 2 2|1 1 1|", "it has 1 of the 2 entries"),
            (
                "2 2 999999999999|1 1 1|",
                "it has 1 of the 999999999999 entries",
            ),
            (
                "2 2 1|1 1 1|2 2 1|",
                "line 4: there are more than the 1 entries",
            ),
            (
                "2 2 1|0 1 1|",
                "line 3: its row is 0, but the rows are numbered from 1 to 2",
            ),
            ("2 2 1|1 3 1|", "line 3: its column is 3"),
            ("2 2 1|1 1 1,5|", "line 3: its value 1,5 is not a number"),
            ("2 2 1|1 1|", "line 3: it lacks its value"),
            (
                "2 2|1 1 1|",
                "line 2: expected the numbers of rows, of columns and of entries",
            ),
            ("4000000000 2 1|1 1 1|", "for a file of its size"),
        ] {
            let error = format!(
                "{:#}",
                read(&format!("coordinate real general|{text}")).unwrap_err()
            );
            assert!(error.contains(cause), "{error}");
        }
    }
}
