//! Unpacks and decodes a file, going by its first bytes and not by its name.

use std::io::{self, Cursor, Read, Seek, SeekFrom};

use anyhow::{Result, bail, ensure};
use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::workbook;
use crate::args::Format;
use crate::input::limits;

type Text = Box<dyn Read + Send>;

/// A reader that fails once it has given more than `limit` bytes.
struct Bounded<R> {
    inner: R,
    limit: u64,
    given: u64,
}

impl<R: Read> Read for Bounded<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.inner.read(buffer)?;
        self.given += count as u64;
        if self.given > self.limit {
            return Err(io::Error::other(format!(
                "it unpacks to more than the limit of {} MiB for a file of its size",
                self.limit >> 20
            )));
        }
        Ok(count)
    }
}

/// The first bytes, and a reader that still has them.
fn peek(mut source: Text) -> Result<(Vec<u8>, Text)> {
    let mut start = Vec::new();
    source.by_ref().take(64).read_to_end(&mut start)?;
    Ok((start.clone(), Box::new(Cursor::new(start).chain(source))))
}

/// The file's text, and its delimiter if the format has its own. The text is UTF-8, unless the file
/// is in a single-byte encoding that it does not declare.
pub fn open(mut file: impl Read + Seek + Send + 'static, format: &Format, bounded: bool) -> Result<(Text, Option<u8>)> {
    // A pipe has no size.
    let size = file.seek(SeekFrom::End(0)).and_then(|size| file.rewind().map(|()| size)).ok();
    let largest = if bounded { limits::FILE } else { u64::MAX };
    ensure!(
        size.unwrap_or(0) <= largest,
        "it is larger than the limit of {} GiB; tall files can be read with --stream",
        largest >> 30
    );
    let (mut start, mut source) = peek(Box::new(Bounded { inner: file, limit: largest, given: 0 }))?;
    if start.starts_with(&[0x1f, 0x8b]) {
        let limit =
            size.map_or(largest, |size| size.saturating_mul(limits::EXPANSION).clamp(limits::FREE_EXPANSION, largest));
        (start, source) =
            peek(Box::new(Bounded { inner: flate2::read::MultiGzDecoder::new(source), limit, given: 0 }))?;
    }
    let zeros = |parity: usize| start.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let encoding = match start[..] {
        [b'P', b'K', 3, 4, ..] => {
            return Ok((Box::new(Cursor::new(workbook::to_text(source, format.sheet.as_deref())?)), Some(b'\t')));
        }
        [0xd0, 0xcf, 0x11, 0xe0, ..] => bail!("it is an old or encrypted Excel workbook; save it as .xlsx or CSV"),
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => bail!("it is in UTF-32; save it as UTF-8"),
        // UTF-16 without a byte-order mark.
        _ if 4 * zeros(1) > start.len() && zeros(0) == 0 => Some(UTF_16LE),
        _ if 4 * zeros(0) > start.len() && zeros(1) == 0 => Some(UTF_16BE),
        _ => format.encoding,
    };
    let mut decoder = DecodeReaderBytesBuilder::new();
    Ok((
        Box::new(decoder.encoding(encoding).bom_override(true).utf8_passthru(true).strip_bom(true).build(source)),
        None,
    ))
}
