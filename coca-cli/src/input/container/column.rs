//! One column of an AnnData data frame, in any of its encodings.

use anyhow::{Context, Result, bail, ensure};

use crate::input::cell::printable;
use crate::input::hdf5::{Array, Group, Node};

pub struct Column {
    values: Array,
    /// True where a value is missing.
    mask: Option<Array>,
    /// If there are categories, the values are places among them, and −1 is missing.
    categories: Option<Box<Column>>,
}

impl Column {
    pub fn plain(values: Array) -> Self {
        Self {
            values,
            mask: None,
            categories: None,
        }
    }

    /// The member `name` of `group`, as anndata has written it since version 0.8.
    pub fn open(group: &Group, name: &str) -> Result<Self> {
        match group.member(name)? {
            Node::Group(own) if own.has("codes")? => {
                Self::plain(own.array("codes")?).coded(own.member("categories")?)
            }
            node => Self::uncoded(node),
        }
    }

    /// Takes the values as places among the `categories`.
    pub fn coded(self, categories: Node) -> Result<Self> {
        Ok(Self {
            categories: Some(Box::new(Self::uncoded(categories)?)),
            ..self
        })
    }

    fn uncoded(node: Node) -> Result<Self> {
        let group = match node {
            Node::Array(values) => return Ok(Self::plain(values)),
            Node::Group(group) => group,
        };
        if !group.has("values")? {
            let encoding = printable(&group.word("encoding-type")?.unwrap_or("group".into()));
            bail!(
                "{} is stored as {encoding}, which is not a column",
                group.path
            );
        }
        let values = group.array("values")?;
        let mask = group.array("mask")?;
        ensure!(
            mask.shape == values.shape,
            "{}: its mask and its values differ in length",
            group.path
        );
        Ok(Self {
            values,
            mask: Some(mask),
            categories: None,
        })
    }

    pub fn len(&self) -> usize {
        self.values.rows()
    }

    /// Whether its values are labels, even if they look like numbers.
    pub fn is_categorical(&self) -> bool {
        self.categories.is_some()
    }

    pub fn is_numeric(&self) -> bool {
        !self.is_categorical() && self.values.is_numeric() && self.values.shape.len() == 1
    }

    /// With NaN where a value is missing.
    pub fn numbers(&self) -> Result<Vec<f64>> {
        self.masked(
            self.values.numbers(0..self.len(), |number| number)?,
            f64::NAN,
        )
    }

    /// With an empty cell where a value is missing.
    pub fn cells(&self) -> Result<Vec<String>> {
        let Some(categories) = &self.categories else {
            return self.masked(self.values.text()?, String::new());
        };
        let path = &self.values.path;
        ensure!(
            self.values.shape.len() == 1,
            "{path} is a matrix, and not a list"
        );
        let categories = categories.cells()?;
        let codes = self.numbers()?;
        let longest = categories.iter().map(String::len).max().unwrap_or(0);
        coca_traits::internal::memory::require(
            "a column of it",
            codes.len() as f64 * (longest + 2 * size_of::<String>()) as f64,
        )?;
        let cell = |code: f64| {
            if code < 0.0 || code.is_nan() {
                return Ok(String::new());
            }
            let category = categories.get(code as usize).cloned();
            category.with_context(|| {
                format!(
                    "{path} has the code {code}, but only {} categories",
                    categories.len()
                )
            })
        };
        codes.into_iter().map(cell).collect()
    }

    fn masked<V: Clone>(&self, mut values: Vec<V>, missing: V) -> Result<Vec<V>> {
        let Some(mask) = &self.mask else {
            return Ok(values);
        };
        for (value, is_missing) in values
            .iter_mut()
            .zip(mask.numbers(0..self.len(), |flag| flag != 0.0)?)
        {
            if is_missing {
                value.clone_from(&missing);
            }
        }
        Ok(values)
    }
}
