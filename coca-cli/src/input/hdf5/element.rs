//! The types of an array's elements, and their values.

use anyhow::{Result, bail, ensure};
use hdf5_pure::{Datatype, DatatypeByteOrder};

use super::heap;
use crate::input::cell;

#[derive(Clone)]
pub enum Element {
    Number(Number),
    /// Integers that stand for words, as 0 and 1 do for False and True.
    Named(Number, Vec<(Vec<u8>, String)>),
    /// Text that is padded to so many bytes.
    Padded(usize),
    /// Text in the file's heap.
    Referenced,
}

#[derive(Clone, Copy)]
pub struct Number {
    kind: Kind,
    size: usize,
    is_big_endian: bool,
    /// The integer that stands for a missing value.
    missing: Option<f64>,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Signed,
    Unsigned,
    Float,
}

impl Element {
    pub fn of(datatype: &Datatype) -> Result<Self> {
        Ok(match datatype {
            Datatype::String {
                size: size @ 1.., ..
            } => Self::Padded(*size as usize),
            Datatype::VariableLength {
                is_string: true, ..
            } => Self::Referenced,
            Datatype::Enumeration {
                base_type, members, ..
            } => {
                let mut number = Number::of(base_type)?;
                // R's truth values have a third, NA.
                if let Some(member) = members.iter().find(|member| member.name == "NA") {
                    number.missing = Some(number.value(&member.value));
                }
                let words = members
                    .iter()
                    .filter(|member| member.name != "NA")
                    .map(|member| (member.value.clone(), word(&member.name)));
                Self::Named(number, words.collect())
            }
            other => Self::Number(Number::of(other)?),
        })
    }

    /// rhdf5 writes R's truth values as signed bytes, with the least for NA.
    pub fn into_logical(self) -> Self {
        match self {
            Self::Number(number) => Self::Number(Number {
                missing: Some(i8::MIN.into()),
                ..number
            }),
            other => other,
        }
    }

    /// In bytes.
    pub fn size(&self) -> usize {
        match self {
            Self::Number(number) | Self::Named(number, _) => number.size,
            Self::Padded(size) => *size,
            Self::Referenced => heap::REFERENCE,
        }
    }

    pub fn number(&self) -> Option<Number> {
        match self {
            Self::Number(number) | Self::Named(number, _) => Some(*number),
            Self::Padded(_) | Self::Referenced => None,
        }
    }

    /// One element as a table's cell. Text in the heap is not among these bytes, and is left empty.
    pub fn text(&self, bytes: &[u8]) -> String {
        match self {
            Self::Number(number) => number.text(bytes),
            Self::Named(number, words) => match words.iter().find(|(value, _)| value == bytes) {
                Some((_, word)) => word.clone(),
                None => number.text(bytes),
            },
            Self::Padded(_) => cell::text(
                bytes
                    .split(|&byte| byte == 0)
                    .next()
                    .unwrap_or_default()
                    .trim_ascii_end(),
            ),
            Self::Referenced => String::new(),
        }
    }
}

/// Truth values are spelled as pandas shows them.
fn word(name: &str) -> String {
    match name {
        "TRUE" => "True".into(),
        "FALSE" => "False".into(),
        other => cell::printable(other),
    }
}

impl Number {
    fn of(datatype: &Datatype) -> Result<Self> {
        let (kind, size, order) = match datatype {
            Datatype::FixedPoint {
                size,
                byte_order,
                layout,
            } if layout.signed => (Kind::Signed, size, byte_order),
            Datatype::FixedPoint {
                size, byte_order, ..
            }
            | Datatype::BitField {
                size, byte_order, ..
            } => (Kind::Unsigned, size, byte_order),
            Datatype::FloatingPoint {
                size,
                byte_order,
                layout,
            } => {
                let is_ieee = matches!((size, layout.mantissa_size), (2, 10) | (4, 23) | (8, 52));
                ensure!(
                    is_ieee,
                    "its numbers are none of float16, float32 and float64"
                );
                (Kind::Float, size, byte_order)
            }
            Datatype::Compound { .. } => {
                bail!("it holds records or complex numbers, and not real ones")
            }
            _ => bail!("it holds neither numbers nor text"),
        };
        ensure!(
            matches!(size, 1 | 2 | 4 | 8),
            "its integers have {size} bytes"
        );
        ensure!(
            *order != DatatypeByteOrder::Vax,
            "its numbers are in the order of a VAX"
        );
        // R writes NA as the least integer, and says nothing of it. So do bit64, and NumPy for a missing time.
        let missing = match (kind, size) {
            (Kind::Signed, 4) => Some(i32::MIN.into()),
            (Kind::Signed, 8) => Some(i64::MIN as f64),
            _ => None,
        };
        Ok(Self {
            missing,
            kind,
            size: *size as usize,
            is_big_endian: *order == DatatypeByteOrder::BigEndian,
        })
    }

    /// Fills `out` from as many numbers in `bytes`. A missing one is NaN.
    pub fn decode<V>(self, bytes: &[u8], out: &mut [V], convert: impl Fn(f64) -> V) {
        match self.missing {
            Some(missing) => self.decode_as_stored(bytes, out, |number| {
                convert(if number == missing { f64::NAN } else { number })
            }),
            None => self.decode_as_stored(bytes, out, convert),
        }
    }

    fn value(self, bytes: &[u8]) -> f64 {
        let mut value = [0.0];
        self.decode(bytes, &mut value, |value| value);
        value[0]
    }

    fn decode_as_stored<V>(self, bytes: &[u8], out: &mut [V], convert: impl Fn(f64) -> V) {
        macro_rules! decode {
            ($stored:ty, $widen:expr) => {{
                let pairs = out.iter_mut().zip(bytes.as_chunks().0);
                if self.is_big_endian {
                    pairs.for_each(|(value, bytes)| {
                        *value = convert($widen(<$stored>::from_be_bytes(*bytes)))
                    });
                } else {
                    pairs.for_each(|(value, bytes)| {
                        *value = convert($widen(<$stored>::from_le_bytes(*bytes)))
                    });
                }
            }};
        }
        match (self.kind, self.size) {
            (Kind::Float, 2) => decode!(u16, half),
            (Kind::Float, 4) => decode!(f32, f64::from),
            (Kind::Float, _) => decode!(f64, f64::from),
            (Kind::Signed, 1) => decode!(i8, f64::from),
            (Kind::Signed, 2) => decode!(i16, f64::from),
            (Kind::Signed, 4) => decode!(i32, f64::from),
            (Kind::Signed, _) => decode!(i64, |whole| whole as f64),
            (Kind::Unsigned, 1) => decode!(u8, f64::from),
            (Kind::Unsigned, 2) => decode!(u16, f64::from),
            (Kind::Unsigned, 4) => decode!(u32, f64::from),
            (Kind::Unsigned, _) => decode!(u64, |whole| whole as f64),
        }
    }

    /// The shortest text that gives the number back. NaN is an empty cell.
    fn text(self, bytes: &[u8]) -> String {
        let value = self.value(bytes);
        if value.is_nan() {
            return String::new();
        }
        // A long identifier has more digits than an f64 holds.
        if let (Kind::Signed | Kind::Unsigned, Ok(bytes)) = (self.kind, <[u8; 8]>::try_from(bytes))
        {
            let bits = if self.is_big_endian {
                u64::from_be_bytes(bytes)
            } else {
                u64::from_le_bytes(bytes)
            };
            return if self.kind == Kind::Signed {
                bits.cast_signed().to_string()
            } else {
                bits.to_string()
            };
        }
        if self.kind == Kind::Float && self.size < 8 {
            (value as f32).to_string()
        } else {
            value.to_string()
        }
    }
}

/// IEEE 754's binary16: a sign, 5 bits of exponent with a bias of 15, and 10 of fraction.
fn half(bits: u16) -> f64 {
    let exponent = i32::from(bits >> 10 & 0x1f);
    let fraction = f64::from(bits & 0x3ff) / 1024.0;
    let magnitude = match exponent {
        0 => fraction * 2f64.powi(-14),
        31 if fraction == 0.0 => f64::INFINITY,
        31 => f64::NAN,
        _ => (1.0 + fraction) * 2f64.powi(exponent - 15),
    };
    if bits >> 15 == 1 {
        -magnitude
    } else {
        magnitude
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn half_precision_has_its_extremes() {
        let expected = [1.0, -2.0, 65504.0, 2f64.powi(-24), f64::INFINITY];
        assert_eq!([0x3c00, 0xc000, 0x7bff, 0x0001, 0x7c00].map(half), expected);
        assert!(half(0x7e00).is_nan());
    }

    #[test]
    fn a_number_is_written_in_its_own_precision_and_order() {
        let text = |kind, bytes: &[u8]| {
            Number {
                kind,
                size: bytes.len(),
                is_big_endian: true,
                missing: None,
            }
            .text(bytes)
        };
        assert_eq!(text(Kind::Float, &0.1_f32.to_be_bytes()), "0.1");
        assert_eq!(text(Kind::Float, &f64::NAN.to_be_bytes()), "");
        assert_eq!(text(Kind::Signed, &(-2_i16).to_be_bytes()), "-2");
        assert_eq!(
            text(Kind::Unsigned, &u64::MAX.to_be_bytes()),
            u64::MAX.to_string()
        );
    }
}
