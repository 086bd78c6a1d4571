//! The names in an option such as `--drop NAME,...`.

use std::collections::HashSet;

/// Names with commas between them. A name may have commas of its own, as `1,3-diaminopropane` does, so each value of
/// the option counts whole as well as in parts. A comma after a backslash never separates.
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
            .flat_map(|value| parts(value).chain([value.trim().into()]))
            .collect();
        Self {
            values: values.to_vec(),
            names,
        }
    }

    /// The list as it applies to one view, in which `VIEW:NAME` also stands for `NAME`.
    pub fn for_view(&self, view: &str) -> Self {
        let prefix = format!("{view}:");
        let own = self.iter().filter_map(|name| name.strip_prefix(&prefix));
        let mut list = self.clone();
        list.names.extend(own.map(String::from));
        list
    }

    pub fn has(&self, name: &str) -> bool {
        !self.names.is_empty() && self.names.contains(name)
    }

    /// In no particular order.
    pub fn iter(&self) -> impl Iterator<Item = &str> {
        self.names.iter().map(String::as_str)
    }

    /// The names that were not found, either alone or as part of a whole value.
    pub fn unmatched(&self, is_found: impl Fn(&str) -> bool) -> Vec<String> {
        let lists = self.values.iter().filter(|value| !is_found(value.trim()));
        lists
            .flat_map(|value| parts(value))
            .filter(|name| !is_found(name))
            .collect()
    }
}

fn parts(value: &str) -> impl Iterator<Item = String> {
    let mut parts: Vec<String> = Vec::new();
    for piece in value.split(',') {
        match parts.last_mut().filter(|last| last.ends_with('\\')) {
            Some(last) => {
                last.pop();
                last.push(',');
                last.push_str(piece);
            }
            None => parts.push(piece.into()),
        }
    }
    parts
        .into_iter()
        .map(|name| name.trim().to_owned())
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

    #[test]
    fn an_escaped_comma_separates_nothing() {
        let list = NameList::new(&[r"<0\,5,x".into()]);
        assert!(list.has("<0,5") && list.has("x") && !list.has("5"));
    }
}
