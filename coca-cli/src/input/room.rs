//! Asks for memory as a file is read, so that one too large is refused and the program is not killed.

use anyhow::{Result, ensure};
use coca_traits::internal::memory;

use super::limits;

/// The text that is read between two looks at the memory, so that they cost under a hundredth of the time.
const TEXT_BETWEEN_LOOKS: u64 = 4 << 20;

/// What the names in that much text may take, besides the headroom that every request leaves.
const RESERVE: f64 = 2.0 * TEXT_BETWEEN_LOOKS as f64;

/// A line this short takes too little to ask for.
const SHORT_LINE: usize = 1 << 18;

/// Watches the many small allocations, such as names, of which none is worth asking for.
#[derive(Default)]
pub struct Gauge {
    last_look: u64,
}

impl Gauge {
    /// `read` is the text so far, in bytes.
    pub fn check(&mut self, read: u64) -> Result<()> {
        if read - self.last_look >= TEXT_BETWEEN_LOOKS {
            self.last_look = read;
            ensure!(
                memory::fits(RESERVE),
                "the available memory ran out after {} MB of its text",
                read / 1_000_000
            );
        }
        Ok(())
    }
}

/// Makes room for `more` items, each of which brings `own_bytes` elsewhere, and returns whether it could.
///
/// A large list grows by an eighth, where `Vec` would double it and so fail at half of the memory.
pub fn reserve<V>(list: &mut Vec<V>, more: usize, own_bytes: u64) -> bool {
    if list.capacity() - list.len() >= more {
        return true;
    }
    let is_small = size_of_val(&list[..]) < TEXT_BETWEEN_LOOKS as usize;
    let growth = if is_small { list.len() } else { list.len() / 8 }.max(more);
    let bytes = growth as f64 * (size_of::<V>() as u64 + own_bytes) as f64;
    // With more to spare than a gauge asks for, so that the caller, who can name the amount, is refused first.
    let spare = if is_small { 0.0 } else { 2.0 * RESERVE };
    memory::fits(bytes + spare) && list.try_reserve_exact(growth).is_ok()
}

/// Refuses a line whose cells could not be held.
pub fn check_line(text: &[u8], delimiter: u8) -> Result<()> {
    if text.len() > SHORT_LINE {
        let cells = memchr::memchr_iter(delimiter, text)
            .count()
            .min(limits::CELLS) as u64;
        memory::require(
            "a line of it",
            (2 * text.len() as u64 + cells * limits::BYTES_PER_COLUMN) as f64,
        )?;
    }
    Ok(())
}

/// The refusal of a table that did not fit.
pub fn refusal<T>(rows: usize, columns: usize) -> anyhow::Error {
    let bytes = memory::bytes_of::<T>(rows, columns) + rows as f64 * limits::BYTES_PER_ROW as f64;
    let error = coca::Error::out_of_memory("the table", bytes);
    let narrower = if size_of::<T>() > size_of::<f32>() {
        "--precision f32 halves that, and "
    } else {
        ""
    };
    anyhow::anyhow!(
        "{error}, for its {rows} rows of {columns}; {narrower}tall files can be read with --stream"
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_large_list_grows_by_an_eighth_and_a_refused_one_is_kept() {
        let mut list = vec![0u8; 8 << 20];
        assert!(reserve(&mut list, 1, 0));
        assert_eq!(list.capacity(), 9 << 20);
        assert!(!reserve(&mut list, usize::MAX / 4, 0));
        assert_eq!(list.len(), 8 << 20);
    }
}
