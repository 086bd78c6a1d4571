//! Numbers with a decimal point or comma, and perhaps with marks between thousands.

use crate::args::Decimal;

/// The bytes of a number that is rewritten before it is parsed. An f64 needs 24, and the rest is room for marks.
const LONGEST: usize = 64;

/// The minus sign of typeset tables.
const MINUS: &[u8] = "\u{2212}".as_bytes();

/// The first byte in UTF-8 of the full-width characters that Chinese and Japanese keyboards type.
const FULL_WIDTH_START: u8 = 0xef;

/// How a file writes its numbers.
#[derive(Clone, Copy)]
pub struct Notation {
    decimal: Decimal,
    /// Whether the other mark may separate thousands.
    grouped: bool,
}

impl Notation {
    /// With no marks between thousands.
    pub fn plain(decimal: Decimal) -> Self {
        Self {
            decimal,
            grouped: false,
        }
    }

    /// The mark that is not the decimal one may separate thousands.
    pub fn grouped(decimal: Decimal) -> Self {
        Self {
            decimal,
            grouped: true,
        }
    }

    /// The cell's value, which is finite or infinite but not NaN.
    #[inline]
    pub fn parse(self, cell: &[u8]) -> Option<f64> {
        match self.decimal {
            Decimal::Point => parse_plain(cell).or_else(|| self.parse_marked(cell, b'.', b',')),
            Decimal::Comma => self.parse_marked(cell, b',', b'.'),
        }
    }

    /// The decimal mark, if the cell is a number once the other mark may separate thousands.
    pub fn with_thousands(self, cell: &[u8]) -> Option<Decimal> {
        Self::grouped(self.decimal)
            .parse(cell)
            .map(|_| self.decimal)
    }

    /// Rewrites the cell with a point and no other mark, and parses that.
    fn parse_marked(self, cell: &[u8], decimal: u8, thousands: u8) -> Option<f64> {
        if cell.contains(&FULL_WIDTH_START) {
            return self.parse(narrowed(cell)?.as_bytes());
        }
        let sign = if cell.starts_with(MINUS) { -1.0 } else { 1.0 };
        let digits = cell.strip_prefix(MINUS).unwrap_or(cell);
        let point = digits
            .iter()
            .position(|&byte| byte == decimal)
            .unwrap_or(digits.len());
        let (whole, fraction) = digits.split_at(point);
        if digits.len() > LONGEST || fraction.contains(&thousands) {
            return None;
        }
        if whole.contains(&thousands) && !(self.grouped && is_grouped(whole, thousands)) {
            return None;
        }
        let mut buffer = [0; LONGEST];
        let mut length = 0;
        for &byte in digits.iter().filter(|&&byte| byte != thousands) {
            buffer[length] = if byte == decimal { b'.' } else { byte };
            length += 1;
        }
        parse_plain(&buffer[..length]).map(|value| sign * value)
    }
}

/// The cell in ASCII, if it has nothing but that and its full-width forms.
fn narrowed(cell: &[u8]) -> Option<String> {
    const OFFSET: u32 = '０' as u32 - '0' as u32;
    let narrow = |character: char| match character {
        '！'..='～' => char::from_u32(character as u32 - OFFSET),
        _ => character.is_ascii().then_some(character),
    };
    std::str::from_utf8(cell)
        .ok()?
        .chars()
        .map(narrow)
        .collect()
}

#[inline]
fn parse_plain(cell: &[u8]) -> Option<f64> {
    fast_float2::parse(cell)
        .ok()
        .filter(|value: &f64| !value.is_nan())
}

/// Whether `number` is like 1,234,567, with `mark` for the comma.
pub fn is_grouped(number: &[u8], mark: u8) -> bool {
    let digits = number.strip_prefix(b"-").unwrap_or(number);
    let is_digits = |group: &[u8]| group.iter().all(u8::is_ascii_digit);
    let mut groups = digits.split(|&byte| byte == mark);
    let first = groups.next().unwrap_or_default();
    let starts_well = (1..=3).contains(&first.len()) && first[0] != b'0' && is_digits(first);
    starts_well
        && digits.contains(&mark)
        && groups.all(|group| group.len() == 3 && is_digits(group))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thousands_are_read_only_where_allowed_and_in_threes() {
        assert_eq!(
            Notation::grouped(Decimal::Comma).parse(b"-1.234,5"),
            Some(-1234.5)
        );
        assert_eq!(Notation::plain(Decimal::Comma).parse(b"1.234,5"), None);
        for cell in ["12,34.5", "0,123", "1.234,567"] {
            assert_eq!(
                Notation::grouped(Decimal::Point).parse(cell.as_bytes()),
                None,
                "{cell}"
            );
        }
    }

    #[test]
    fn a_typeset_minus_is_read_and_nan_is_no_number() {
        let notation = Notation::plain(Decimal::Point);
        assert_eq!(notation.parse("\u{2212}2.5".as_bytes()), Some(-2.5));
        assert_eq!(notation.parse(b"NaN"), None);
    }
}
