//! An AnnData data frame, such as `obs` or `var`.
//!
//! | anndata | the frame is | a column's categories are in |
//! |---|---|---|
//! | up to 0.6 | a list of records, whose first field is the index | `uns/COLUMN_categories` |
//! | 0.7 | a group of columns | its `__categories/COLUMN` |
//! | from 0.8 | a group of columns | the column, which is then a group |

use anyhow::{Context, Result, ensure};

use super::column::Column;
use crate::input::cell::printable;
use crate::input::hdf5::{Group, Node};

pub struct Frame {
    /// The group of the AnnData object.
    owner: Group,
    node: Node,
    index: String,
    /// Those of the other columns, as the file spells them.
    titles: Vec<String>,
}

impl Frame {
    /// The member at `path` of an AnnData object.
    pub fn open(owner: &Group, path: &str) -> Result<Self> {
        let node = owner.member(path)?;
        let (index, titles) = match &node {
            Node::Group(group) => (group.word("_index")?, group.words("column-order")?),
            Node::Array(records) => {
                let mut fields = records.fields().into_iter();
                (fields.next(), fields.collect())
            }
        };
        let index = index.with_context(|| {
            format!(
                "{} is damaged, or no data frame: it has no index",
                owner.path_of(path)
            )
        })?;
        Ok(Self {
            owner: owner.clone(),
            node,
            index,
            titles,
        })
    }

    /// The rows' names.
    pub fn index(&self) -> Result<Vec<String>> {
        self.open_column(&self.index)?.cells()
    }

    pub fn titles(&self) -> impl Iterator<Item = String> {
        self.titles.iter().map(|title| printable(title))
    }

    /// The column of that title, which must have so many `rows`.
    pub fn column(&self, title: &str, rows: usize) -> Result<Option<Column>> {
        let Some(name) = self.titles.iter().find(|own| printable(own) == title) else {
            return Ok(None);
        };
        let column = self.open_column(name)?;
        ensure!(
            column.len() == rows,
            "the column {title} has {} values for {rows} rows",
            column.len()
        );
        Ok(Some(column))
    }

    fn open_column(&self, name: &str) -> Result<Column> {
        let (column, home, categories) = match &self.node {
            Node::Group(group) => (
                Column::open(group, name)?,
                group,
                format!("__categories/{name}"),
            ),
            Node::Array(records) => (
                Column::plain(records.field(name)?),
                &self.owner,
                format!("uns/{name}_categories"),
            ),
        };
        if column.is_numeric() && home.has(&categories)? {
            column.coded(home.member(&categories)?)
        } else {
            Ok(column)
        }
    }
}
