//! The error that an option given once for each view would mend.

use std::fmt::{self, Display};

use crate::wording::for_shell;

/// One file's fault and remedy. Whoever has read all the files can then spell out the option for each.
#[derive(Clone, Debug)]
pub struct Advice {
    pub problem: String,
    pub option: &'static str,
    /// The option's value for this file.
    pub value: String,
    /// Its value for a file that is to be read as it is.
    pub neutral: &'static str,
}

impl Advice {
    /// The message, given the option's value for each view.
    pub fn for_views(&self, values: &[&str]) -> String {
        let Self {
            problem,
            option,
            neutral,
            ..
        } = self;
        let all_alike = values.iter().all(|value| *value == values[0]);
        let values = if all_alike { &values[..1] } else { values };
        let options: Vec<String> = values
            .iter()
            .map(|value| format!("{option} {}", for_shell(value)))
            .collect();
        format!(
            "{problem}; give {} (with {option} {neutral} a file is read as it is)",
            options.join(" ")
        )
    }
}

impl Display for Advice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.for_views(&[&self.value]))
    }
}

impl std::error::Error for Advice {}
