//! What one cell holds, before its file's notation is known.

use super::notation::Notation;
use crate::args::Decimal;

/// Whether the cell is a number under either decimal mark.
pub fn is_numeric(cell: &[u8]) -> bool {
    [Decimal::Point, Decimal::Comma]
        .into_iter()
        .any(|decimal| Notation::grouped(decimal).parse(cell).is_some())
}

/// Whether the cell is a measurement with something around it, as `<0.5`, `12%` and `3.1 mg` are.
pub fn is_qualified_number(cell: &[u8]) -> bool {
    let cell = String::from_utf8_lossy(cell);
    let bare = cell.trim_start_matches(['<', '>', '=', '≤', '≥', '~', '$', '€', '£', ' ']);
    let number = bare
        .split([' ', '\u{a0}', '\'', '%', '*', '±'])
        .next()
        .unwrap_or_default();
    number.len() < cell.len() && is_numeric(number.as_bytes())
}

pub fn is_integer(cell: &str) -> bool {
    !cell.is_empty() && cell.bytes().all(|byte| byte.is_ascii_digit())
}

/// The cell as UTF-8 or, failing that, as Windows-1252.
pub fn text(cell: &[u8]) -> String {
    Decoder::default().text(cell)
}

/// Control characters become spaces, so that a name cannot command a terminal.
pub fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}

/// Does what [`text`] does, and remembers whether it had to guess the encoding.
#[derive(Default)]
pub struct Decoder {
    pub guessed: bool,
}

impl Decoder {
    /// The warning about a guess.
    pub fn note(&self) -> Option<String> {
        if !self.guessed {
            return None;
        }
        Some("it is not UTF-8, so it was read as Windows-1252; --encoding names another".into())
    }

    pub fn text(&mut self, cell: &[u8]) -> String {
        if let Ok(text) = std::str::from_utf8(cell) {
            return printable(text);
        }
        self.guessed = true;
        printable(
            &encoding_rs::WINDOWS_1252
                .decode_without_bom_handling(cell)
                .0,
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_text_that_is_not_utf8_is_a_guess() {
        let mut decoder = Decoder::default();
        assert_eq!(decoder.text("µ\x1bg".as_bytes()), "µ g");
        assert!(!decoder.guessed);
        assert_eq!(decoder.text(b"\xb5g"), "µg");
        assert!(decoder.guessed);
    }
}
