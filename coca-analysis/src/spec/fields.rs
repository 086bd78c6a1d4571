//! The names of the options, by which each front end's tests find one that it lacks.

use serde::de::value::Error;
use serde::de::{Deserialize, Deserializer, Error as _, Visitor};

use super::options::{Comparison, Search, Spec};

impl Spec {
    /// The name of every option. Those within `search` and `comparison` are written as `search.folds` is.
    pub fn fields() -> Vec<String> {
        let mut names = Vec::new();
        for &name in fields_of::<Self>() {
            let inner = match name {
                "search" => fields_of::<Search>(),
                "comparison" => fields_of::<Comparison>(),
                _ => &[],
            };
            if inner.is_empty() {
                names.push(name.to_owned());
            }
            names.extend(inner.iter().map(|inner| format!("{name}.{inner}")));
        }
        names
    }
}

/// A struct lists its fields when it asks a deserializer for them.
fn fields_of<'de, S: Deserialize<'de>>() -> &'static [&'static str] {
    let mut fields: &[&str] = &[];
    // The listener has no values to give, so this always fails.
    let _ = S::deserialize(Listener(&mut fields));
    fields
}

struct Listener<'a>(&'a mut &'static [&'static str]);

impl<'de> Deserializer<'de> for Listener<'_> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value, Error> {
        Err(Error::custom("there are no values"))
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        *self.0 = fields;
        self.deserialize_any(visitor)
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit
        unit_struct newtype_struct seq tuple tuple_struct map enum identifier ignored_any
    }
}
