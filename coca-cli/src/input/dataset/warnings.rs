//! Warnings about data that is valid, but may not be what was meant.

use coca::{Scalar, Table, ViewNames};
use coca_analysis::notice::Wording;
use coca_analysis::{Names, equal_views};

use crate::dialect::Flags;
use crate::input::names::Distinct;
use crate::wording::some_of;

pub fn repeated_features(view: &str, features: &Distinct) -> Option<String> {
    if features.repeated.is_empty() {
        return None;
    }
    let names = some_of(&features.repeated);
    Some(format!(
        "{view}: kept duplicate feature names apart by adding #2, #3 and so on: {names}"
    ))
}

/// Two views with the same numbers in a batch of a stream. An analysis looks for those itself in views that it is given.
pub fn twins<T: Scalar>(views: &[ViewNames], tables: &[impl Table<T>]) -> Option<String> {
    let notice = equal_views(tables)?;
    let names = Names::of_views(views.iter().map(|view| &view.name));
    Some(Wording::new(&names, &Flags).notice(&notice).message)
}
