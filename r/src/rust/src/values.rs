//! R's objects as the tasks' values, and back.

use coca::{Matrix, Scalar};
use coca_bindings::{Record, Value};
use savvy::{
    ListSexp, NotAvailableValue, NullSexp, OwnedListSexp, OwnedRealSexp, OwnedStringSexp, Result,
    Sexp, TypedSexp, savvy_err,
};

use crate::model;

pub fn record(list: &ListSexp) -> Result<Record> {
    list.iter()
        .map(|(name, object)| Ok((name.into(), from_r(object)?)))
        .collect()
}

/// A vector of one is that value, and a list with names is a record.
pub fn from_r(object: Sexp) -> Result<Value> {
    let has_names = object.get_attrib("names")?.is_some();
    let values: Vec<Value> = match object.into_typed() {
        TypedSexp::Null(_) => return Ok(Value::None),
        TypedSexp::Raw(raw) => return model::from_r(&raw).map(Value::Model),
        TypedSexp::List(list) if has_names => return record(&list).map(Value::Record),
        TypedSexp::List(list) => {
            return list
                .values_iter()
                .map(from_r)
                .collect::<Result<_>>()
                .map(Value::List);
        }
        TypedSexp::Logical(flags) => flags.iter().map(Value::Flag).collect(),
        TypedSexp::Real(numbers) => numbers
            .iter()
            .map(|&number| Value::Number(number))
            .collect(),
        TypedSexp::Integer(numbers) => numbers
            .iter()
            .map(|&number| {
                Value::Number(if number.is_na() {
                    f64::NAN
                } else {
                    number.into()
                })
            })
            .collect(),
        TypedSexp::String(texts) => texts.iter().map(Value::from).collect(),
        _ => return Err(savvy_err!("an argument is neither a vector nor a list")),
    };
    Ok(<[Value; 1]>::try_from(values).map_or_else(Value::List, |[single]| single))
}

/// A list of numbers or of texts is a vector, and an empty one is `NULL`. The result is not protected.
pub fn to_r(value: Value) -> Result<Sexp> {
    match value {
        Value::None => Ok(NullSexp.into()),
        Value::Flag(flag) => flag.try_into(),
        Value::Count(count) => (count as f64).try_into(),
        Value::Number(number) => number.try_into(),
        Value::Text(text) => text.try_into(),
        Value::Single(entries) => matrix(&entries),
        Value::Double(entries) => matrix(&entries),
        Value::Model(model) => model::to_r(model),
        Value::List(values) => vector(values),
        Value::Record(fields) => {
            let mut list = OwnedListSexp::new(fields.len(), true)?;
            for (index, (name, field)) in fields.into_iter().enumerate() {
                list.set_name(index, &name)?;
                list.set_value(index, to_r(field)?)?;
            }
            list.into()
        }
    }
}

fn vector(values: Vec<Value>) -> Result<Sexp> {
    if values.is_empty() {
        return Ok(NullSexp.into());
    }
    if let Some(numbers) = values.iter().map(as_number).collect::<Option<Vec<f64>>>() {
        return numbers.try_into();
    }
    if let Some(texts) = values.iter().map(as_text).collect::<Option<Vec<&str>>>() {
        return OwnedStringSexp::try_from_slice(texts)?.into();
    }
    let mut list = OwnedListSexp::new(values.len(), false)?;
    values
        .into_iter()
        .enumerate()
        .try_for_each(|(index, value)| list.set_value(index, to_r(value)?))?;
    list.into()
}

fn as_number(value: &Value) -> Option<f64> {
    match *value {
        Value::Count(count) => Some(count as f64),
        Value::Number(number) => Some(number),
        _ => None,
    }
}

fn as_text(value: &Value) -> Option<&str> {
    if let Value::Text(text) = value {
        Some(text)
    } else {
        None
    }
}

fn matrix<T: Scalar>(entries: &Matrix<T>) -> Result<Sexp> {
    let mut matrix = OwnedRealSexp::new(entries.rows() * entries.columns())?;
    matrix
        .iter_mut()
        .zip(entries.data())
        .for_each(|(slot, entry)| *slot = entry.as_f64());
    matrix.set_dim(&[entries.rows(), entries.columns()])?;
    matrix.into()
}
