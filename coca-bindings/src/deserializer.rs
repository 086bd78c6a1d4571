//! Reads an argument as any serde type.
//!
//! R tells neither one value from a list of one nor a whole number from any other, so neither does this. A field that
//! is `None` counts as absent, and takes its default.

use serde::de::value::{Error, MapDeserializer, SeqDeserializer};
use serde::de::{DeserializeOwned, Deserializer, Error as _, IntoDeserializer, Visitor};

use crate::value::{Record, Value, lookup};

/// Up to here, every whole number is an `f64`.
const MOST_EXACT: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;

/// The field of a record with this name.
pub fn field<D: DeserializeOwned>(record: &Record, name: &str) -> coca::Result<D> {
    D::deserialize(lookup(record, name)).map_err(coca::Error::custom)
}

impl<'de> Deserializer<'de> for &'de Value {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match self {
            Value::None => visitor.visit_none(),
            Value::Flag(flag) => visitor.visit_bool(*flag),
            Value::Count(count) => visitor.visit_u64(*count as u64),
            Value::Number(number) if is_count(*number) => visitor.visit_u64(*number as u64),
            Value::Number(number) => visitor.visit_f64(*number),
            Value::Text(text) => visitor.visit_str(text),
            Value::List(values) => visitor.visit_seq(SeqDeserializer::new(values.iter())),
            Value::Record(fields) => {
                let given = fields.iter().filter(|(_, own)| !matches!(own, Value::None));
                let given = given.map(|(name, value)| (name.as_str(), value));
                visitor.visit_map(MapDeserializer::new(given))
            }
            Value::Single(_) | Value::Double(_) | Value::Model(_) => {
                Err(Error::custom("a matrix or a model is no option"))
            }
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match self {
            Value::None => visitor.visit_none(),
            _ => visitor.visit_some(self),
        }
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        let values = match self {
            Value::None => &[],
            Value::List(values) => &values[..],
            single => std::slice::from_ref(single),
        };
        visitor.visit_seq(SeqDeserializer::new(values.iter()))
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf unit unit_struct
        newtype_struct tuple tuple_struct map struct enum identifier ignored_any
    }
}

fn is_count(number: f64) -> bool {
    number.fract() == 0.0 && (0.0..=MOST_EXACT).contains(&number)
}

impl<'de> IntoDeserializer<'de> for &'de Value {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}
