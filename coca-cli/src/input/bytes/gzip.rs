//! Unpacks gzip files, and refuses one that is out of all proportion before its text is kept.

use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom};

use flate2::bufread::GzDecoder;

use super::weight::Weight;
use crate::input::limits;

pub const SIGNATURE: &[u8] = &[0x1f, 0x8b];

/// Tables of measurements unpack to 2 to 10 times their size. Beyond this many times, a file is weighed.
const USUAL_EXPANSION: u64 = 20;

/// So little text is harmless, whatever it holds.
const HARMLESS: u64 = 1 << 20;

/// Bytes unpacked at a time.
const BUFFER: usize = 1 << 16;

/// The members of a gzip file, one after another, without the padding that tapes and transfers add.
pub struct Members<R> {
    /// `None` only while one member gives way to the next.
    member: Option<GzDecoder<BufReader<R>>>,
}

impl<R: Read> Members<R> {
    pub fn new(file: R) -> Self {
        Self {
            member: Some(GzDecoder::new(BufReader::with_capacity(BUFFER, file))),
        }
    }
}

impl<R: Read> Read for Members<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.member {
            let count = member.read(buffer)?;
            if count > 0 || buffer.is_empty() {
                return Ok(count);
            }
            match skip_padding(member.get_mut())? {
                None => break,
                Some(byte) if byte == SIGNATURE[0] => {}
                Some(_) => {
                    return Err(io::Error::other(
                        "other data follows its compressed data; pack it again",
                    ));
                }
            }
            self.member = self
                .member
                .take()
                .map(|member| GzDecoder::new(member.into_inner()));
        }
        Ok(0)
    }
}

/// Passes over zeros and white space, and gives the byte after them.
fn skip_padding(file: &mut impl BufRead) -> io::Result<Option<u8>> {
    loop {
        let buffer = file.fill_buf()?;
        let padding = buffer
            .iter()
            .take_while(|&&byte| byte == 0 || byte.is_ascii_whitespace())
            .count();
        let next = buffer.get(padding).copied();
        file.consume(padding);
        if next.is_some() || padding == 0 {
            return Ok(next);
        }
    }
}

/// The text of a gzip file of known size. Once there is unusually much, the whole is unpacked without being kept, to
/// see whether it is within the limit. So a usual file is unpacked once, and a refused one takes little memory.
pub struct Watched<R> {
    text: Members<R>,
    size: u64,
    given: u64,
    is_weighed: bool,
}

impl<R: Read + Seek> Watched<R> {
    pub fn new(file: R, size: u64) -> Self {
        Self {
            text: Members::new(file),
            size,
            given: 0,
            is_weighed: false,
        }
    }

    fn weigh_if_unusual(&mut self) -> io::Result<()> {
        let Some(member) = &mut self.text.member else {
            return Ok(());
        };
        let file = member.get_mut().get_mut();
        let position = file.stream_position()?;
        if self.given > position.saturating_mul(USUAL_EXPANSION).max(HARMLESS) {
            file.rewind()?;
            check_weight(Members::new(&mut *file), self.size)?;
            file.seek(SeekFrom::Start(position))?;
            self.is_weighed = true;
        }
        Ok(())
    }
}

impl<R: Read + Seek> Read for Watched<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if !self.is_weighed {
            self.weigh_if_unusual()?;
        }
        let count = self.text.read(buffer)?;
        self.given += count as u64;
        Ok(count)
    }
}

fn check_weight(mut text: impl Read, size: u64) -> io::Result<()> {
    let mut weight = Weight::default();
    let mut buffer = vec![0; BUFFER];
    while !weight.is_too_much_for(size) {
        let count = text.read(&mut buffer)?;
        if count == 0 {
            return Ok(());
        }
        weight.add(&buffer[..count]);
    }
    Err(io::Error::other(format!(
        "it unpacks to more than the limit of {} MiB of memory for a file of its size; if it is sound, unpack it first",
        limits::unpacked(size) >> 20
    )))
}
