//! The names in an option such as `--drop NAME,...`.

use std::collections::HashSet;

/// Names with commas between them. A name may have commas of its own, as `1,3-diaminopropane` does, so each value of
/// the option counts whole as well as in parts.
#[derive(Clone, Default)]
pub struct NameList {
    values: Vec<String>,
    names: HashSet<String>,
}

impl NameList {
    /// `values` has one item for each time that the option was given.
    pub fn new(values: &[String]) -> Self {
        let names = values
            .iter()
            .flat_map(|value| parts(value).chain([value.trim()]))
            .map(String::from)
            .collect();
        Self {
            values: values.to_vec(),
            names,
        }
    }

    pub fn has(&self, name: &str) -> bool {
        !self.names.is_empty() && self.names.contains(name)
    }

    /// In no particular order.
    pub fn iter(&self) -> impl Iterator<Item = &str> {
        self.names.iter().map(String::as_str)
    }

    /// The names that were not found, either alone or as part of a whole value.
    pub fn unmatched(&self, is_found: impl Fn(&str) -> bool) -> Vec<&str> {
        let lists = self.values.iter().filter(|value| !is_found(value.trim()));
        lists
            .flat_map(|value| parts(value))
            .filter(|name| !is_found(name))
            .collect()
    }
}

fn parts(value: &str) -> impl Iterator<Item = &str> {
    value
        .split(',')
        .map(str::trim)
        .filter(|name| !name.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_may_have_commas() {
        let list = NameList::new(&["1,3-diol".into(), "a, b".into()]);
        assert!(list.has("1,3-diol") && list.has("b"));
        assert_eq!(
            list.unmatched(|name| ["1,3-diol", "a"].contains(&name)),
            ["b"]
        );
    }
}
