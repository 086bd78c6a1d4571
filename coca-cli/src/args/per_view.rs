//! The options that are given once for each view, as a message suggests them.

use std::sync::Arc;

use crate::wording::with_value;

/// A view's place among the views, and what each of them has for such options. An option that is given once reaches
/// every file, so one that is to mend a single file must be spelled out for all.
#[derive(Clone, Debug, Default)]
pub struct PerView {
    pub view: usize,
    /// Each option, with its value for each view.
    pub(super) current: Arc<Vec<(&'static str, Vec<String>)>>,
}

impl PerView {
    /// The option with `value` for this view, and the other views as they are.
    pub fn option(&self, option: &str, value: &str) -> String {
        self.changed(option, &[(self.view, value)])
    }

    /// The option with new values for some of the views.
    pub fn changed(&self, option: &str, changes: &[(usize, &str)]) -> String {
        let current = self.current.iter().find(|(own, _)| *own == option);
        let mut values: Vec<&str> = match current {
            Some((_, values)) => values.iter().map(String::as_str).collect(),
            None => vec![""],
        };
        for &(view, value) in changes {
            values[view] = value;
        }
        if values.iter().all(|value| *value == values[0]) {
            values.truncate(1);
        }
        let options: Vec<String> = values
            .iter()
            .map(|value| with_value(option, value))
            .collect();
        options.join(" ")
    }
}
