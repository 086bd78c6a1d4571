//! Opens an xlsx workbook, and chooses its sheet.

use std::io::{self, Cursor, Read};

use anyhow::{Context, Result, bail, ensure};
use calamine::{Reader, Xlsx};

use super::sheet;
use crate::input::limits;
use crate::usage::Usage;
use crate::wording::some_of;

/// The sheet that was `asked` for, or the only one with cells, as tab-separated text.
pub fn to_text(source: impl Read, asked: Option<&str>) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    source.take(limits::WORKBOOK + 1).read_to_end(&mut bytes)?;
    check_size(&bytes)?;
    let mut workbook =
        Xlsx::new(Cursor::new(&bytes[..])).context("it is a zip file, but not a readable xlsx workbook")?;
    let mut names = workbook.sheet_names();
    // One --sheet serves all the files, so a workbook that leaves no choice ignores it.
    if let Some(asked) = asked
        && names.len() > 1
    {
        ensure!(
            names.iter().any(|name| name == asked),
            Usage(format!("it has no sheet {asked}, only {}", some_of(&names)))
        );
        return sheet::to_text(&mut workbook, asked);
    }
    names.retain(|name| sheet::has_cells(&mut workbook, name));
    match &names[..] {
        [] => bail!("the workbook is empty"),
        [only] => sheet::to_text(&mut workbook, only),
        _ => bail!(Usage(format!(
            "it has the sheets {}; choose with --sheet, given once or once for each file",
            some_of(&names)
        ))),
    }
}

/// Unpacks everything once without keeping it, because the sizes that a zip file declares may be false.
fn check_size(bytes: &[u8]) -> Result<()> {
    let limit = (bytes.len() as u64 * limits::EXPANSION).clamp(limits::FREE_EXPANSION, limits::WORKBOOK);
    let mut left = limit.saturating_sub(bytes.len() as u64);
    let too_large =
        || format!("the workbook unpacks to more than the limit of {} MiB for its size; save it as CSV", limit >> 20);
    ensure!(left > 0, too_large());
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).context("it is a damaged zip file")?;
    for index in 0..archive.len() {
        let mut entry = archive.by_index(index)?.take(left);
        left -= io::copy(&mut entry, &mut io::sink()).context("it is a damaged zip file")?;
        ensure!(left > 0, too_large());
    }
    Ok(())
}
