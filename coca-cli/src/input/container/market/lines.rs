//! The lines of a Matrix Market file that hold something.

use std::io::Read;

use anyhow::{Result, ensure};

/// The text that is read at a time. No line may be longer.
const PIECE: usize = 1 << 20;

/// Text in pieces of whole lines.
pub struct Pieces {
    reader: Box<dyn Read + Send>,
    /// The start of a line whose end is still to come.
    rest: Vec<u8>,
}

impl Pieces {
    pub fn new(reader: Box<dyn Read + Send>) -> Self {
        Self {
            reader,
            rest: Vec::new(),
        }
    }

    /// An empty piece is the end.
    pub fn next(&mut self) -> Result<Vec<u8>> {
        let mut piece = std::mem::take(&mut self.rest);
        piece.reserve(PIECE);
        let count = self
            .reader
            .by_ref()
            .take(PIECE as u64)
            .read_to_end(&mut piece)?;
        if count == PIECE {
            let end = memchr::memrchr2(b'\n', b'\r', &piece).map_or(0, |last| last + 1);
            ensure!(end > 0, "a line is longer than {} MiB", PIECE >> 20);
            self.rest = piece.split_off(end);
        }
        Ok(piece)
    }
}

/// Counts lines across pieces.
#[derive(Default)]
pub struct Counter {
    ended: usize,
    was_return: bool,
}

impl Counter {
    /// Takes the next line that is not blank from `text`, and gives its number.
    pub fn take<'t>(&mut self, text: &mut &'t [u8]) -> Option<(usize, &'t [u8])> {
        while !text.is_empty() {
            // Lines are too short for a vectorised search to pay.
            let length = text
                .iter()
                .position(|&byte| byte == b'\n' || byte == b'\r')
                .unwrap_or(text.len());
            let line = &text[..length];
            let end = text.get(length).copied();
            *text = text.get(length + 1..).unwrap_or_default();

            let completes_pair = self.was_return && length == 0 && end == Some(b'\n');
            self.was_return = end == Some(b'\r');
            self.ended += usize::from(!completes_pair);
            let line = line.trim_ascii();
            if !line.is_empty() {
                return Some((self.ended, line));
            }
        }
        None
    }
}

pub fn is_comment(line: &[u8]) -> bool {
    line.starts_with(b"%")
}

pub fn words(line: &[u8]) -> impl Iterator<Item = &[u8]> {
    line.split(u8::is_ascii_whitespace)
        .filter(|word| !word.is_empty())
}

/// A whole number, which R may write as `1e+05`.
#[inline]
pub fn whole(word: &[u8]) -> Option<usize> {
    /// No number of so few digits overflows.
    const SAFE_DIGITS: usize = 9;
    if word.len() <= SAFE_DIGITS && word.iter().all(u8::is_ascii_digit) {
        return Some(
            word.iter()
                .fold(0, |number, digit| 10 * number + usize::from(digit - b'0')),
        );
    }
    let number: f64 = fast_float2::parse(word).ok()?;
    (number >= 0.0 && number.fract() == 0.0).then_some(number as usize)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_are_numbered_under_any_line_end() {
        let mut counter = Counter::default();
        let mut numbers = Vec::new();
        for mut piece in [&b"a\r"[..], b"\n\r\nb\rc\n \nd"] {
            numbers
                .extend(std::iter::from_fn(|| counter.take(&mut piece)).map(|(number, _)| number));
        }
        assert_eq!(numbers, [1, 3, 4, 6]);
    }

    #[test]
    fn a_whole_number_may_have_an_exponent_but_no_fraction() {
        let words =
            ["12", "1e+05", "12345678901", "1.5", "-1", "x"].map(|word| whole(word.as_bytes()));
        assert_eq!(
            words,
            [
                Some(12),
                Some(100_000),
                Some(12_345_678_901),
                None,
                None,
                None
            ]
        );
    }
}
