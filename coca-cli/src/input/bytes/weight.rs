//! What a text would take in memory as a table, which can be thirty times its length.

use crate::input::limits;

/// How many times its size a sparse table of counts unpacks to, with only one entry in some hundreds not zero.
const SPARSE_EXPANSION: u64 = 200;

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
}

impl Weight {
    pub fn add(&mut self, text: &[u8]) {
        self.bytes += text.len() as u64;
        for &byte in text {
            let ends_line = matches!(byte, b'\n' | b'\r');
            if ends_line && self.is_inside_line {
                self.lines += 1;
                self.cells_in_this_line = 0;
            } else if matches!(byte, b',' | b';' | b'\t' | b'|' | b' ') {
                self.cells += 1;
                self.cells_in_this_line += 1;
                self.most_cells_in_a_line = self.most_cells_in_a_line.max(self.cells_in_this_line);
            }
            self.is_inside_line = !ends_line;
        }
    }

    /// Whether it passes the limit for a packed file of `size` bytes. A sparse table of counts packs very well, so the
    /// numbers are held against it only once the text itself is out of proportion.
    pub fn is_too_much_for(&self, size: u64) -> bool {
        let names = self.lines * limits::BYTES_PER_ROW + self.most_cells_in_a_line * limits::BYTES_PER_COLUMN;
        let is_in_proportion = self.bytes <= size.saturating_mul(SPARSE_EXPANSION);
        let numbers = if is_in_proportion { 0 } else { self.cells * size_of::<f64>() as u64 };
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
        assert_eq!([weight.bytes, weight.lines, weight.cells, weight.most_cells_in_a_line], [12, 2, 3, 2]);
    }

    #[test]
    fn a_sparse_table_in_proportion_may_take_more_than_the_limit() {
        let counts = Weight { bytes: 200 << 20, cells: 100 << 20, ..Weight::default() };
        assert!(!counts.is_too_much_for(1100 << 10));
        assert!(counts.is_too_much_for(200 << 10));
    }
}
