//! What a text would take in memory as a table, which can be thirty times its length.

use crate::input::limits;

/// How many times its size a sparse table of counts unpacks to, with only one entry in some hundreds not zero.
const SPARSE_EXPANSION: u64 = 200;

/// A table that packs better still is sparse if it has this many cells for each digit that is not zero.
const CELLS_PER_DIGIT: u64 = 10;

/// Any odd number mixes a line's bytes well enough to tell it from the line before.
const MIXER: u64 = 31;

#[derive(Default)]
pub struct Weight {
    bytes: u64,
    /// Those that are not empty.
    lines: u64,
    /// Counted by anything that could be a delimiter.
    cells: u64,
    most_cells_in_a_line: u64,
    cells_in_this_line: u64,
    is_inside_line: bool,
    /// Those from 1 to 9, beyond the first line and the first column.
    digits: u64,
    /// Those that are the line before once more, going by a hash.
    repeated_lines: u64,
    hash_of_this_line: u64,
    hash_of_last_line: u64,
}

impl Weight {
    pub fn add(&mut self, text: &[u8]) {
        self.bytes += text.len() as u64;
        for &byte in text {
            let ends_line = matches!(byte, b'\n' | b'\r');
            if ends_line && self.is_inside_line {
                self.end_line();
            } else if matches!(byte, b',' | b';' | b'\t' | b'|' | b' ') {
                self.cells += 1;
                self.cells_in_this_line += 1;
                self.most_cells_in_a_line = self.most_cells_in_a_line.max(self.cells_in_this_line);
            } else if matches!(byte, b'1'..=b'9') && self.lines > 0 && self.cells_in_this_line > 0 {
                self.digits += 1;
            }
            self.hash_of_this_line = self
                .hash_of_this_line
                .wrapping_mul(MIXER)
                .wrapping_add(u64::from(byte));
            self.is_inside_line = !ends_line;
        }
    }

    fn end_line(&mut self) {
        self.lines += 1;
        self.cells_in_this_line = 0;
        self.repeated_lines += u64::from(self.hash_of_this_line == self.hash_of_last_line);
        self.hash_of_last_line = std::mem::take(&mut self.hash_of_this_line);
    }

    /// Whether it is mostly zeros, but has lines that differ and enough entries for each row or each column to have one.
    fn is_sparse_table(&self) -> bool {
        let has_entries = self.digits >= self.lines.min(self.most_cells_in_a_line).max(1);
        has_entries
            && self.digits * CELLS_PER_DIGIT <= self.cells
            && 2 * self.repeated_lines < self.lines
    }

    /// Whether it passes the limit for a packed file of `size` bytes. A sparse table of counts packs very well, so only
    /// its names are held against it. The numbers of any other count once the text itself is out of proportion.
    pub fn is_too_much_for(&self, size: u64) -> bool {
        let names = self.lines * limits::BYTES_PER_ROW
            + self.most_cells_in_a_line * limits::BYTES_PER_COLUMN;
        if self.is_sparse_table() {
            return names > limits::unpacked(size);
        }
        let is_in_proportion = self.bytes <= size.saturating_mul(SPARSE_EXPANSION);
        let numbers = if is_in_proportion {
            0
        } else {
            self.cells * size_of::<f64>() as u64
        };
        self.bytes + names + numbers > limits::unpacked(size)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_and_cells_are_counted_across_parts() {
        let mut weight = Weight::default();
        weight.add(b"a,b\r\n\n1,2");
        weight.add(b",3\n");
        assert_eq!(
            [
                weight.bytes,
                weight.lines,
                weight.cells,
                weight.most_cells_in_a_line
            ],
            [12, 2, 3, 2]
        );
    }

    #[test]
    fn sparse_counts_may_pack_however_well_but_filler_may_not() {
        let is_too_much = |line: fn(usize) -> String| {
            let mut weight = Weight::default();
            (0..3000).for_each(|row| weight.add(line(row).as_bytes()));
            weight.is_too_much_for(100 << 10)
        };
        assert!(!is_too_much(|row| format!(
            "s{row}{},17\n",
            ",0".repeat(10_000)
        )));
        assert!(is_too_much(|_| format!("s{},17\n", ",0".repeat(10_000))));
        assert!(is_too_much(|row| format!(
            "s{row}{}\n",
            ",0".repeat(10_000)
        )));
        assert!(is_too_much(|row| format!(
            "s{row}{}\n",
            ",1".repeat(10_000)
        )));
    }

    #[test]
    fn a_sparse_table_in_proportion_may_take_more_than_the_limit() {
        let counts = Weight {
            bytes: 200 << 20,
            cells: 100 << 20,
            ..Weight::default()
        };
        assert!(!counts.is_too_much_for(1100 << 10));
        assert!(counts.is_too_much_for(200 << 10));
    }
}
