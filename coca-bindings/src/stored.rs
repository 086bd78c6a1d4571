//! A model of either precision.

use std::sync::Arc;

use coca::{Error, Result, Scalar};

/// A model, in the precision that it was fitted in.
#[derive(Clone)]
#[allow(missing_docs)]
pub enum Model {
    Single(Arc<coca::Model<f32>>),
    Double(Arc<coca::Model<f64>>),
}

impl Model {
    /// Reads a model file.
    pub fn from_json(json: &str) -> Result<Self> {
        match coca::Model::<f64>::from_json(json) {
            Err(Error::WrongPrecision { .. }) => coca::Model::from_json(json).map(f32::store),
            model => model.map(f64::store),
        }
    }

    /// The model file.
    pub fn to_json(&self) -> String {
        match self {
            Self::Single(model) => model.to_json(),
            Self::Double(model) => model.to_json(),
        }
    }
}

/// `f32` or `f64`.
pub trait Number: Scalar {
    /// Whether it is `f32`.
    const IS_SINGLE: bool;

    /// Hides the model's precision.
    fn store(model: coca::Model<Self>) -> Model;

    /// The model, if it has this precision.
    fn stored(model: &Model) -> Result<&coca::Model<Self>>;
}

macro_rules! numbers {
    ($($scalar:ty: $variant:ident),*) => {$(
        impl Number for $scalar {
            const IS_SINGLE: bool = size_of::<Self>() == size_of::<f32>();

            fn store(model: coca::Model<Self>) -> Model {
                Model::$variant(Arc::new(model))
            }

            fn stored(model: &Model) -> Result<&coca::Model<Self>> {
                match model {
                    Model::$variant(own) => Ok(own),
                    _ => Err(Error::custom("the views must have the model's precision")),
                }
            }
        }
    )*};
}

numbers!(f32: Single, f64: Double);
