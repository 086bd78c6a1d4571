//! Stores a number that may be infinite. JSON has no infinity, so text formats get the string `"inf"`.

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serializer};

#[derive(Deserialize)]
#[serde(untagged, expecting = "expected a number or \"inf\"")]
enum Written {
    Number(f64),
    Word(String),
}

pub fn serialize<S: Serializer>(&value: &f64, serializer: S) -> Result<S::Ok, S::Error> {
    if value == f64::INFINITY && serializer.is_human_readable() {
        serializer.serialize_str("inf")
    } else {
        serializer.serialize_f64(value)
    }
}

pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<f64, D::Error> {
    if !deserializer.is_human_readable() {
        return f64::deserialize(deserializer);
    }
    match Written::deserialize(deserializer)? {
        Written::Number(value) => Ok(value),
        Written::Word(word) if word == "inf" => Ok(f64::INFINITY),
        Written::Word(word) => Err(D::Error::custom(format_args!(
            "expected a number or \"inf\", found {word:?}"
        ))),
    }
}
