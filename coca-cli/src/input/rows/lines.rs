//! Lines that end in LF, CRLF or CR.

use std::io::{BufRead, BufReader, Read};

use anyhow::{Result, ensure};

use crate::input::limits;

/// Bytes read at a time: few calls to the system, and still within the processor's cache.
const BUFFER: usize = 1 << 16;

pub struct Lines {
    text: BufReader<Box<dyn Read + Send>>,
    /// The number of the last line, from 1.
    number: usize,
    /// Whether that line ended in CR, so that an LF may still belong to it.
    after_return: bool,
    blanks_in_a_row: usize,
}

impl Lines {
    pub fn new(text: Box<dyn Read + Send>) -> Self {
        Self {
            text: BufReader::with_capacity(BUFFER, text),
            number: 0,
            after_return: false,
            blanks_in_a_row: 0,
        }
    }

    /// Adds the next line, without its end, to `line`, and gives its number.
    pub fn append_to(&mut self, line: &mut Vec<u8>) -> Result<Option<usize>> {
        if self.after_return {
            self.skip_line_feed()?;
        }
        self.number += 1;
        let start = line.len();
        let end = self.read_to_line_end(line)?;
        self.after_return = end == Some(b'\r');
        match end {
            None if line.len() == start => return Ok(None),
            None => {}
            Some(byte) => {
                ensure!(
                    byte != 0,
                    "line {} has a zero byte, so this is not a table of text",
                    self.number
                );
                self.count_blanks(&line[start..])?;
            }
        }
        Ok(Some(self.number))
    }

    fn skip_line_feed(&mut self) -> Result<()> {
        if self.text.fill_buf()?.starts_with(b"\n") {
            self.text.consume(1);
        }
        Ok(())
    }

    /// Gives the byte that ended the line, unless the text ended first.
    fn read_to_line_end(&mut self, line: &mut Vec<u8>) -> Result<Option<u8>> {
        loop {
            let buffer = self.text.fill_buf()?;
            if buffer.is_empty() {
                return Ok(None);
            }
            let length = memchr::memchr3(b'\n', b'\r', 0, buffer).unwrap_or(buffer.len());
            let end = buffer.get(length).copied();
            ensure!(
                line.try_reserve(length).is_ok(),
                "line {} is too long for the available memory",
                self.number
            );
            line.extend_from_slice(&buffer[..length]);
            self.text.consume(length);
            ensure!(
                line.len() <= limits::LINE,
                "line {} is longer than the limit of {} MiB",
                self.number,
                limits::LINE >> 20
            );
            if end.is_some() {
                self.text.consume(1);
                return Ok(end);
            }
        }
    }

    fn count_blanks(&mut self, line: &[u8]) -> Result<()> {
        self.blanks_in_a_row = if is_blank(line) {
            self.blanks_in_a_row + 1
        } else {
            0
        };
        ensure!(
            self.blanks_in_a_row <= limits::BLANK_LINES,
            too_many_blanks()
        );
        Ok(())
    }
}

pub fn is_blank(line: &[u8]) -> bool {
    line.trim_ascii().is_empty()
}

pub fn too_many_blanks() -> String {
    format!(
        "there are more than the limit of {} blank lines in a row",
        limits::BLANK_LINES
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_kind_of_line_end_counts_once() {
        let mut lines = Lines::new(Box::new(&b"a\r\nb\r\rc\nd"[..]));
        let mut text = Vec::new();
        let numbers: Vec<usize> =
            std::iter::from_fn(|| lines.append_to(&mut text).unwrap()).collect();
        assert_eq!(numbers, [1, 2, 3, 4, 5]);
        assert_eq!(text, b"abcd");
    }
}
