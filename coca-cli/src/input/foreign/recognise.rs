//! Tells from a file's content which of the formats that are not read it has.

use std::path::Path;

use memchr::memmem;

use super::formats::{FORMATS, Foreign, Sign};

/// What was seen of a file.
pub enum Content<'c> {
    /// Its first bytes.
    Start(&'c [u8]),
    /// The names of the files in a zip archive.
    Zip(&'c [String]),
    Folder(&'c Path),
    /// Whether an HDF5 file has a member.
    Hdf5(&'c dyn Fn(&str) -> bool),
}

pub fn recognise(content: &Content<'_>) -> Option<&'static Foreign> {
    FORMATS
        .iter()
        .find(|format| format.signs.iter().any(|sign| shows(content, sign)))
}

fn shows(content: &Content<'_>, sign: &Sign) -> bool {
    match (content, sign) {
        (Content::Start(bytes), Sign::Start(start)) => without_mark(bytes).starts_with(start),
        (Content::Start(bytes), Sign::At(offset, word)) => bytes
            .get(*offset..)
            .is_some_and(|rest| rest.starts_with(word)),
        (Content::Start(bytes), Sign::StartThen(start, later)) => {
            without_mark(bytes).starts_with(start) && memmem::find(bytes, later).is_some()
        }
        (Content::Zip(names), Sign::InZip(end)) => names.iter().any(|name| name.ends_with(end)),
        (Content::Folder(folder), Sign::InFolder(names)) => {
            names.iter().all(|name| folder.join(name).exists())
        }
        (Content::Hdf5(has), Sign::InHdf5(members)) => members.iter().all(|member| has(member)),
        _ => false,
    }
}

/// Without UTF-8's byte-order mark.
fn without_mark(bytes: &[u8]) -> &[u8] {
    bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes)
}
