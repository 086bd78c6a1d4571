//! Decodes text to UTF-8.

use std::io::Read;

use anyhow::{Result, ensure};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

/// The byte-order marks of UTF-32.
const UTF_32: [&[u8]; 2] = [&[0xff, 0xfe, 0, 0], &[0, 0, 0xfe, 0xff]];

/// Decodes `text`, whose first bytes are `start`. What the file shows of itself overrules the `given` encoding, and
/// with neither the bytes pass as they are.
pub fn decode(
    start: &[u8],
    text: Box<dyn Read + Send>,
    given: Option<&'static Encoding>,
) -> Result<Box<dyn Read + Send>> {
    ensure!(
        !UTF_32.iter().any(|mark| start.starts_with(mark)),
        "it is in UTF-32; save it as UTF-8"
    );
    let mut decoder = DecodeReaderBytesBuilder::new();
    decoder
        .encoding(unmarked_utf16(start).or(given))
        .bom_override(true)
        .utf8_passthru(true)
        .strip_bom(true);
    Ok(Box::new(decoder.build(text)))
}

/// UTF-16 without a byte-order mark. Most characters of a table are ASCII, and those have a zero on the same side.
fn unmarked_utf16(start: &[u8]) -> Option<&'static Encoding> {
    let zeros_from = |first: usize| {
        start
            .iter()
            .skip(first)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
    };
    let half_the_characters = start.len() / 4;
    match (zeros_from(0), zeros_from(1)) {
        (0, odd) if odd > half_the_characters => Some(UTF_16LE),
        (even, 0) if even > half_the_characters => Some(UTF_16BE),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_side_of_the_zeros_gives_the_byte_order() {
        assert_eq!(unmarked_utf16(b"i\0d\0,\0"), Some(UTF_16LE));
        assert_eq!(unmarked_utf16(b"\0i\0d\0,"), Some(UTF_16BE));
        assert_eq!(unmarked_utf16(b"id,a\0bcd"), None);
    }
}
