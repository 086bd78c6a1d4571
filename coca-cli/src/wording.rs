//! Lists, counts and values, as messages write them.

pub use coca_analysis::text::{counted, some_of};

/// The value of an option, in quotes if a shell would otherwise change it.
pub fn for_shell(value: &str) -> String {
    let is_safe = value
        .chars()
        .all(|character| character.is_alphanumeric() || "_-./,".contains(character));
    if is_safe && !value.is_empty() {
        value.into()
    } else {
        format!("'{}'", value.replace('\'', r"'\''"))
    }
}

/// An option with its value, as it must be typed. After a space, a value that starts with a hyphen would pass for an option.
pub fn with_value(option: &str, value: &str) -> String {
    let joint = if value.starts_with('-') { '=' } else { ' ' };
    format!("{option}{joint}{}", for_shell(value))
}

/// An option that takes a list, such as `--drop`, with these names. A comma within a name is escaped.
pub fn with_names<S: AsRef<str>>(option: &str, names: impl IntoIterator<Item = S>) -> String {
    let escaped: Vec<String> = names
        .into_iter()
        .map(|name| name.as_ref().replace(',', r"\,"))
        .collect();
    with_value(option, &escaped.join(","))
}
