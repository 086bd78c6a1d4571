//! What goes to and from a package.

use coca::Matrix;

use crate::stored::{Model, Number};

/// An argument or a result. Indices count from 0.
#[derive(Clone)]
#[allow(missing_docs)]
pub enum Value {
    None,
    Flag(bool),
    Count(usize),
    Number(f64),
    Text(String),
    Single(Matrix<f32>),
    Double(Matrix<f64>),
    Model(Model),
    List(Vec<Value>),
    Record(Record),
}

/// Values with names.
pub type Record = Vec<(String, Value)>;

/// The field with this name. One that is absent reads as [`Value::None`].
pub fn lookup<'a>(record: &'a Record, name: &str) -> &'a Value {
    let field = record.iter().find(|(own, _)| own == name);
    field.map_or(&Value::None, |(_, value)| value)
}

/// A [`Value::Record`], written as a struct is.
macro_rules! record {
    ($($name:ident: $value:expr),* $(,)?) => {
        $crate::value::Value::Record(vec![$((stringify!($name).into(), $value.into())),*])
    };
}

pub(crate) use record;

macro_rules! conversions {
    ($($type:ty: $variant:ident),*) => {$(
        impl From<$type> for Value {
            fn from(value: $type) -> Self {
                Self::$variant(value.into())
            }
        }
    )*};
}

conversions!(bool: Flag, usize: Count, f64: Number, String: Text, &str: Text, Model: Model);

impl<T: Number> From<Matrix<T>> for Value {
    fn from(matrix: Matrix<T>) -> Self {
        let (rows, columns) = (matrix.rows(), matrix.columns());
        let entry = |i, j| matrix[(i, j)].as_f64();
        if T::IS_SINGLE {
            Self::Single(Matrix::from_fn(rows, columns, |i, j| entry(i, j) as f32))
        } else {
            Self::Double(Matrix::from_fn(rows, columns, entry))
        }
    }
}

impl<V: Into<Value>> From<Option<V>> for Value {
    fn from(value: Option<V>) -> Self {
        value.map_or(Self::None, Into::into)
    }
}

impl<V: Into<Value>> From<Vec<V>> for Value {
    fn from(values: Vec<V>) -> Self {
        Self::list(values)
    }
}

impl<V: Into<Value> + Clone> From<&[V]> for Value {
    fn from(values: &[V]) -> Self {
        Self::list(values.iter().cloned())
    }
}

impl Value {
    /// A record, with one more field.
    pub(crate) fn with(mut self, name: &str, value: Self) -> Self {
        if let Self::Record(fields) = &mut self {
            fields.push((name.into(), value));
        }
        self
    }

    pub(crate) fn list(values: impl IntoIterator<Item = impl Into<Value>>) -> Self {
        Self::List(values.into_iter().map(Into::into).collect())
    }
}
