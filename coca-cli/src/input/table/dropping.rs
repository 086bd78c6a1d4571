//! `--drop`, where a name alone does not say which row or column is meant.

use coca::Scalar;

use super::named::Table;
use crate::input::aside::Reason;
use crate::wording::with_names;

/// The option that leaves out the row or column `name` of one `view`. It has the view's name in front
/// where a feature of another view would otherwise go too.
pub fn drop_option<T: Scalar>(tables: &[Table<T>], view: usize, name: &str) -> String {
    let has_feature = |table: &Table<T>| table.features().names.iter().any(|own| own == name);
    let mut others = tables[..view].iter().chain(&tables[view + 1..]);
    if others.any(has_feature) {
        with_names("--drop", [format!("{}:{name}", tables[view].name)])
    } else {
        with_names("--drop", [name])
    }
}

/// Leaves out the features that `--drop` calls as messages do, though the file does not: `CD4#2`, `row 3` or `rna:CD4`.
pub fn leave_out_features<T: Scalar>(table: &mut Table<T>) {
    if table.drop.iter().next().is_none() {
        return;
    }
    let drop = table.drop.for_view(&table.name);
    let names = table.features().names;
    let is_asked =
        |&feature: &usize| drop.has(&names[feature]) && !table.not_drop.has(&names[feature]);
    let asked: Vec<usize> = (0..names.len()).filter(is_asked).collect();
    if asked.is_empty() || asked.len() == names.len() {
        return;
    }
    let known = table.asides.len();
    table.leave_out(table.sample_axis().other(), &asked, Reason::Asked);
    for (aside, &feature) in table.asides[known..].iter_mut().zip(&asked) {
        aside.name.clone_from(&names[feature]);
    }
}
