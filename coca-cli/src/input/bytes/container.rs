//! Unpacks a file, going by its first bytes and not by its name.

use std::io::{self, Cursor, Read, Seek, SeekFrom};

use anyhow::{Result, bail, ensure};

use super::bounded::Bounded;
use super::{encoding, gzip, workbook};
use crate::args::Format;
use crate::input::{foreign, limits};

const ZIP: &[u8] = b"PK\x03\x04";
/// Microsoft's compound file, which holds .xls and encrypted .xlsx.
const COMPOUND_FILE: &[u8] = &[0xd0, 0xcf, 0x11, 0xe0];

/// The starts of an HDF5 file, and of the block that mudata puts before one.
const HDF5: [&[u8]; 2] = [b"\x89HDF\r\n\x1a\n", b"MuData (format-version"];

/// The bytes looked at first: any signature, and enough characters to show the zeros of UTF-16.
const PEEKED: u64 = 64;

/// A file, a pipe, or bytes in memory.
pub trait Source: Read + Seek + Send + 'static {}

impl<S: Read + Seek + Send + 'static> Source for S {}

/// How much of a file is held in memory at once.
#[derive(Clone, Copy)]
pub enum Extent {
    Whole,
    /// A batch of rows, so its size needs no limit.
    Batch,
}

/// What a file holds.
pub struct Text {
    /// UTF-8, unless the file is in a single-byte encoding that it does not declare.
    pub reader: Box<dyn Read + Send>,
    /// The delimiter, if the container has its own.
    pub delimiter: Option<u8>,
}

impl Text {
    pub fn open(mut file: impl Source, format: &Format, extent: Extent) -> Result<Self> {
        // A pipe has no size.
        let size = size_of(&mut file).ok();
        let largest = match extent {
            Extent::Whole => limits::FILE,
            Extent::Batch => u64::MAX,
        };
        ensure!(
            size.unwrap_or(0) <= largest,
            "it is larger than the limit of {} GiB; tall files can be read with --stream",
            largest >> 30
        );

        let content = Peeked::new(Bounded::new(unpacked(file, size)?, largest))?;
        if content.start.starts_with(ZIP) {
            let text = workbook::to_text(content.whole, format)?;
            return Ok(Self {
                reader: Box::new(Cursor::new(text)),
                delimiter: Some(b'\t'),
            });
        }
        if content.start.starts_with(COMPOUND_FILE) {
            bail!("it is an old or encrypted Excel workbook; save it as .xlsx or CSV");
        }
        if HDF5
            .iter()
            .any(|signature| content.start.starts_with(signature))
        {
            bail!(
                "it is an HDF5 file that is gzipped, piped or cut short; give the whole, unpacked file"
            );
        }
        foreign::check_start(&content.start)?;
        let reader = encoding::decode(&content.start, content.whole, format.encoding)?;
        Ok(Self {
            reader,
            delimiter: None,
        })
    }
}

/// The first characters of a file, if it is text, once it is unpacked and decoded.
pub fn start_of_text(file: impl Source) -> io::Result<Vec<u8>> {
    let content = Peeked::new(unpacked(file, None)?)?;
    first_bytes(encoding::decode(&content.start, content.whole, None).map_err(io::Error::other)?)
}

/// The file's bytes, or what they unpack to if it is a gzip file.
fn unpacked(mut file: impl Source, size: Option<u64>) -> io::Result<Box<dyn Read + Send>> {
    let Some(size) = size else {
        let pipe = Peeked::new(file)?;
        let is_gzip = pipe.start.starts_with(gzip::SIGNATURE);
        return Ok(if is_gzip {
            Box::new(gzip::Members::new(pipe.whole))
        } else {
            pipe.whole
        });
    };
    let is_gzip = first_bytes(&mut file)?.starts_with(gzip::SIGNATURE);
    file.rewind()?;
    Ok(if is_gzip {
        Box::new(gzip::Watched::new(file, size))
    } else {
        Box::new(file)
    })
}

fn first_bytes(reader: impl Read) -> io::Result<Vec<u8>> {
    let mut start = Vec::new();
    reader.take(PEEKED).read_to_end(&mut start)?;
    Ok(start)
}

fn size_of(file: &mut impl Seek) -> io::Result<u64> {
    let size = file.seek(SeekFrom::End(0))?;
    file.rewind()?;
    Ok(size)
}

/// The first bytes, and a reader that still has them.
struct Peeked {
    start: Vec<u8>,
    whole: Box<dyn Read + Send>,
}

impl Peeked {
    fn new(mut reader: impl Read + Send + 'static) -> io::Result<Self> {
        let start = first_bytes(&mut reader)?;
        let whole = Box::new(Cursor::new(start.clone()).chain(reader));
        Ok(Self { start, whole })
    }
}
