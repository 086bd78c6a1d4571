//! Lines that end in LF, CRLF or CR.

use std::io::{BufRead, BufReader, Read};

use anyhow::{Result, ensure};

use crate::input::limits;

pub struct Lines {
    text: BufReader<Box<dyn Read + Send>>,
    /// The number of the last line, from 1.
    pub number: usize,
    after_return: bool,
    blank: usize,
}

impl Lines {
    pub fn new(text: Box<dyn Read + Send>) -> Self {
        Self { text: BufReader::with_capacity(1 << 16, text), number: 0, after_return: false, blank: 0 }
    }

    /// Adds the next line, without its end, to `line`, and returns whether there was one.
    pub fn next(&mut self, line: &mut Vec<u8>) -> Result<bool> {
        if std::mem::take(&mut self.after_return) && self.text.fill_buf()?.starts_with(b"\n") {
            self.text.consume(1);
        }
        let before = line.len();
        self.number += 1;
        loop {
            let buffer = self.text.fill_buf()?;
            if buffer.is_empty() {
                return Ok(line.len() > before);
            }
            let end = memchr::memchr3(b'\n', b'\r', 0, buffer);
            line.extend_from_slice(&buffer[..end.unwrap_or(buffer.len())]);
            ensure!(
                line.len() <= limits::LINE,
                "line {} is longer than the limit of {} MiB",
                self.number,
                limits::LINE >> 20
            );
            let (used, mark) = end.map_or((buffer.len(), None), |end| (end + 1, Some(buffer[end])));
            self.text.consume(used);
            if let Some(mark) = mark {
                ensure!(mark != 0, "line {} has a zero byte, so this is not a table of text", self.number);
                self.after_return = mark == b'\r';
                self.blank = if line[before..].trim_ascii().is_empty() { self.blank + 1 } else { 0 };
                ensure!(
                    self.blank <= limits::BLANK_LINES,
                    "there are more than the limit of {} blank lines in a row",
                    limits::BLANK_LINES
                );
                return Ok(true);
            }
        }
    }
}
