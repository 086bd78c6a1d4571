//! An AnnData data frame, such as `obs` or `var`.
//!
//! | anndata | the frame is | a column's categories are in |
//! |---|---|---|
//! | up to 0.6 | a list of records, whose first field is the index | `uns/COLUMN_categories` |
//! | 0.7 | a group of columns | its `__categories/COLUMN` |
//! | from 0.8 | a group of columns | the column, which is then a group |
//! | from 0.14 | a group of `column_N`, whose titles are in its list `columns` | the same |

use anyhow::{Context, Result, bail, ensure};

use super::column::Column;
use super::mapping::unknown_version;
use crate::input::cell::printable;
use crate::input::hdf5::{Group, Node};

/// The title of each column, and the member or field that it is.
type Columns = Vec<(String, String)>;

pub struct Frame {
    /// The group of the AnnData object.
    owner: Group,
    node: Node,
    /// The member or field that is the index.
    index: String,
    /// Without the index.
    columns: Columns,
}

impl Frame {
    /// The member at `path` of an AnnData object.
    pub fn open(owner: &Group, path: &str) -> Result<Self> {
        let node = owner.member(path)?;
        let titled = |name: String| (printable(&name), name);
        let (index, columns) = match &node {
            Node::Group(group) => match (group.word("_index")?, group.word("encoding-version")?) {
                (None, Some(version)) if version == "0.3.0" => numbered_columns(group)?,
                (None, Some(version)) if version.as_str() > "0.3.0" => {
                    bail!(unknown_version(&group.path, &version))
                }
                (index, _) => {
                    let names = group.words("column-order")?;
                    (index, names.into_iter().map(titled).collect())
                }
            },
            Node::Array(records) => {
                let mut fields = records.fields().into_iter();
                (fields.next(), fields.map(titled).collect())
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
            columns,
        })
    }

    /// The rows' names.
    pub fn index(&self) -> Result<Vec<String>> {
        self.open_column(&self.index)?.cells()
    }

    pub fn rows(&self) -> Result<usize> {
        Ok(self.open_column(&self.index)?.len())
    }

    pub fn titles(&self) -> impl Iterator<Item = String> {
        self.columns.iter().map(|(title, _)| title.clone())
    }

    /// The column of that title, which must have so many `rows`.
    pub fn column(&self, title: &str, rows: usize) -> Result<Option<Column>> {
        let Some((_, name)) = self.columns.iter().find(|(own, _)| own == title) else {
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

/// The member that is the index, and the other columns.
fn numbered_columns(group: &Group) -> Result<(Option<String>, Columns)> {
    let &[index] = &group.integers("df:index")?[..] else {
        bail!("{} does not have one column as its index", group.path);
    };
    let titles = group.array("columns")?.text()?;
    let member = |place: i64| format!("column_{place}");
    let others = titles
        .into_iter()
        .zip(0..)
        .filter(|&(_, place)| place != index)
        .map(|(title, place)| (title, member(place)));
    Ok((Some(member(index)), others.collect()))
}
