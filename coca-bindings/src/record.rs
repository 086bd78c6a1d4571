//! Reads the arguments of a task.

use std::str::FromStr;

use coca::{Error, Result};

use crate::stored::Model;
use crate::value::{Record, Value};

/// Up to here, every whole number is an `f64`.
const MOST_EXACT: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;

/// The fields of a record. One that is absent reads as [`Value::None`].
#[derive(Clone, Copy)]
pub struct Fields<'a>(&'a [(String, Value)]);

impl<'a> Fields<'a> {
    /// Those of `record`.
    pub fn of(record: &'a Record) -> Self {
        Self(record)
    }

    pub(crate) fn get<R: Read<'a>>(self, name: &str) -> Result<R> {
        let value = self
            .0
            .iter()
            .find(|(own, _)| own == name)
            .map_or(&Value::None, |(_, value)| value);
        R::read(value).ok_or_else(|| Error::custom(format!("{name} must be {}", R::KIND)))
    }

    /// A choice by its name, if it is given.
    pub(crate) fn choice<C: FromStr<Err = Error>>(self, name: &str) -> Result<Option<C>> {
        self.get::<Option<&str>>(name)?.map(str::parse).transpose()
    }
}

pub(crate) trait Read<'a>: Sized {
    /// What a value must be, for the message.
    const KIND: &'static str;

    fn read(value: &'a Value) -> Option<Self>;
}

macro_rules! readers {
    ($($type:ty, $kind:literal { $($pattern:pat $(if $guard:expr)? => $result:expr),* })*) => {$(
        impl<'a> Read<'a> for $type {
            const KIND: &'static str = $kind;

            fn read(value: &'a Value) -> Option<Self> {
                match value {
                    $($pattern $(if $guard)? => Some($result),)*
                    _ => None,
                }
            }
        }
    )*};
}

readers! {
    bool, "true or false" { Value::Flag(flag) => *flag }
    f64, "a number" { Value::Number(number) => *number, Value::Count(count) => *count as f64 }
    usize, "a whole number that is not negative" {
        Value::Count(count) => *count,
        Value::Number(number) if number.fract() == 0.0 && (0.0..=MOST_EXACT).contains(number) => *number as usize
    }
    &'a str, "text" { Value::Text(text) => text.as_str() }
    &'a Model, "a fitted model" { Value::Model(model) => model }
    Fields<'a>, "a record" { Value::Record(record) => Fields::of(record) }
}

impl<'a, R: Read<'a>> Read<'a> for Option<R> {
    const KIND: &'static str = R::KIND;

    fn read(value: &'a Value) -> Option<Self> {
        if matches!(value, Value::None) {
            Some(None)
        } else {
            R::read(value).map(Some)
        }
    }
}

/// R does not tell one value from a list of one.
impl<'a, R: Read<'a>> Read<'a> for Vec<R> {
    const KIND: &'static str = R::KIND;

    fn read(value: &'a Value) -> Option<Self> {
        match value {
            Value::None => Some(Vec::new()),
            Value::List(values) => values.iter().map(R::read).collect(),
            single => R::read(single).map(|one| vec![one]),
        }
    }
}
