//! Opens an xlsx workbook, and chooses its sheet.

use std::io::{self, Cursor, Read, Write};

use anyhow::{Context, Result, bail, ensure};
use calamine::{Reader, Xlsx};
use coca_traits::internal::memory;

use super::sheet;
use crate::args::Format;
use crate::input::limits;
use crate::usage::Usage;
use crate::wording::some_of;

/// The texts that cells share are held whole, at up to this many times their XML: 24 bytes for `<si/>`.
const MOST_FOR_SHARED_TEXT: u64 = 5;

/// Bytes of XML between two tags. Excel allows a cell 32,767 characters, each of which takes at most 10.
const LONGEST_TEXT: usize = 1 << 20;

/// The sheet that was asked for, or the only one with cells, as tab-separated text.
pub fn to_text(source: impl Read, format: &Format) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    source.take(limits::WORKBOOK + 1).read_to_end(&mut bytes)?;
    check_size(&bytes)?;
    let limit = limit_for(&bytes);
    let mut workbook = Xlsx::new(Cursor::new(&bytes[..]))
        .context("it is a zip file, but not a readable xlsx workbook")?;
    let mut names = workbook.sheet_names();
    // One --sheet serves all the files, so a workbook that leaves no choice ignores it.
    if let Some(asked) = format.sheet.as_deref()
        && names.len() > 1
    {
        ensure!(
            names.iter().any(|name| name == asked),
            Usage(format!("it has no sheet {asked}, only {}", some_of(&names)))
        );
        return sheet::to_text(&mut workbook, asked, format.decimal, limit);
    }
    names.retain(|name| sheet::has_cells(&mut workbook, name));
    match &names[..] {
        [] => bail!("the workbook is empty"),
        [only] => sheet::to_text(&mut workbook, only, format.decimal, limit),
        _ => bail!(Usage(format!(
            "it has the sheets {}; choose with --sheet, given once or once for each file",
            some_of(&names)
        ))),
    }
}

/// The bytes that a workbook may unpack to.
fn limit_for(bytes: &[u8]) -> u64 {
    limits::unpacked(bytes.len() as u64).min(limits::WORKBOOK)
}

/// Unpacks everything once without keeping it, because the sizes that a zip file declares may be false.
fn check_size(bytes: &[u8]) -> Result<()> {
    let limit = limit_for(bytes);
    let mut left = limit.saturating_sub(bytes.len() as u64);
    let too_large = || {
        format!(
            "the workbook unpacks to more than the limit of {} MiB for its size; save it as CSV",
            limit >> 20
        )
    };
    ensure!(left > 0, too_large());
    let mut archive =
        zip::ZipArchive::new(Cursor::new(bytes)).context("it is a damaged zip file")?;
    let mut largest_held = 0;
    for index in 0..archive.len() {
        let mut entry = archive.by_index(index)?.take(left);
        let mut texts = Texts::default();
        let size = io::copy(&mut entry, &mut texts).context("it is a damaged zip file")?;
        left -= size;
        ensure!(left > 0, too_large());
        let name = entry.get_ref().name_raw().to_ascii_lowercase();
        let is_sheet = name.starts_with(b"xl/worksheets/");
        let is_shared_text = name.ends_with(b"sharedstrings.xml");
        if is_sheet || is_shared_text {
            ensure!(
                texts.longest <= LONGEST_TEXT,
                "a cell is longer than the limit of {} MiB",
                LONGEST_TEXT >> 20
            );
        }
        if is_shared_text || name.ends_with(b"styles.xml") {
            largest_held = largest_held.max(size);
        }
    }
    ensure!(
        largest_held * MOST_FOR_SHARED_TEXT <= limits::unpacked(bytes.len() as u64),
        too_large()
    );
    memory::require("the workbook's text", 2.0 * largest_held as f64)?;
    Ok(())
}

/// Takes XML, and keeps only the length of its longest stretch without a new tag.
#[derive(Default)]
struct Texts {
    current: usize,
    longest: usize,
}

impl Write for Texts {
    /// A stretch inside one `part` is too short to matter.
    fn write(&mut self, part: &[u8]) -> io::Result<usize> {
        self.current += memchr::memchr(b'<', part).unwrap_or(part.len());
        self.longest = self.longest.max(self.current);
        if let Some(last_tag) = memchr::memrchr(b'<', part) {
            self.current = part.len() - last_tag;
        }
        Ok(part.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
