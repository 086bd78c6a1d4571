//! A group that AnnData uses as a dictionary, such as `layers` and `obsm`.
//!
//! | `encoding-version` | an entry is |
//! |---|---|
//! | none, or 0.1.0 | the member that is called as its key |
//! | 0.2.0 | the member `item_N`, whose key is at place N of the list `keys` |

use anyhow::{Result, bail};

use crate::input::cell::printable;
use crate::input::hdf5::Group;

pub struct Entry {
    pub key: String,
    /// What the group calls it.
    pub member: String,
}

impl Entry {
    /// One whose member is called as its key.
    pub fn named(key: String) -> Self {
        Self {
            member: key.clone(),
            key,
        }
    }
}

pub fn entries(group: &Group) -> Result<Vec<Entry>> {
    let version = group.word("encoding-version")?;
    match version.as_deref() {
        Some("0.2.0") if group.has("keys")? => {
            let keys = group.array("keys")?.text()?;
            let entry = |(place, key)| Entry {
                key,
                member: format!("item_{place}"),
            };
            Ok(keys.into_iter().enumerate().map(entry).collect())
        }
        None | Some("0.1.0" | "0.2.0") => {
            Ok(group.members()?.into_iter().map(Entry::named).collect())
        }
        Some(unknown) => bail!(unknown_version(&group.path, unknown)),
    }
}

/// The refusal of the element at `path`, whose layout is newer than this program.
pub fn unknown_version(path: &str, version: &str) -> String {
    format!(
        "{path} has the encoding-version {}, which cannot be read; write the file in the format of anndata 0.12",
        printable(version)
    )
}
