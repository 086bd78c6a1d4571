//! The error that an option given once for each view would mend.

use std::fmt::{self, Display};

use crate::args::PerView;

/// One file's fault and remedy. Whoever has read all the files can then spell out the option for each.
#[derive(Clone, Debug)]
pub struct Advice {
    pub problem: String,
    pub option: &'static str,
    /// The option's possible values for this file, each with the words that follow it.
    pub choices: Vec<(String, String)>,
    pub per_view: PerView,
}

impl Advice {
    /// For a question that `option` answers. `yes` says when the answer is yes.
    pub fn yes_or_no(problem: String, option: &'static str, yes: &str, per_view: &PerView) -> Self {
        Self {
            problem,
            option,
            choices: vec![
                ("yes".into(), format!(" if {yes}")),
                ("no".into(), " if not".into()),
            ],
            per_view: per_view.clone(),
        }
    }

    /// For an option that takes `value`, and `neutral` if the file is right as it is.
    pub fn unless(
        problem: String,
        option: &'static str,
        value: String,
        neutral: &str,
        per_view: &PerView,
    ) -> Self {
        let otherwise = format!(" (with {option} {neutral} a file is read as it is)");
        Self {
            problem,
            option,
            choices: vec![(value, otherwise)],
            per_view: per_view.clone(),
        }
    }

    /// The message, with options that also mend those of `all` that have the same fault. This is one of them.
    pub fn among(&self, all: &[&Self]) -> String {
        let mut choices = Vec::new();
        for (choice, (_, words)) in self.choices.iter().enumerate() {
            let changes: Vec<(usize, &str)> = all
                .iter()
                .filter(|other| other.option == self.option)
                .map(|other| (other.per_view.view, other.choices[choice].0.as_str()))
                .collect();
            choices.push(self.per_view.changed(self.option, &changes) + words);
        }
        format!("{}; give {}", self.problem, choices.join(", or "))
    }
}

impl Display for Advice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.among(&[self]))
    }
}

impl std::error::Error for Advice {}
