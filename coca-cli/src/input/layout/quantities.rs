//! Notices a table with several columns for each sample, such as MaxQuant's intensities and counts of peptides.

use anyhow::{Result, bail};

use super::frame::Frame;
use super::roles::Roles;
use crate::args::PerView;
use crate::input::advice::Advice;
use crate::input::vocabulary::{Meaning, is_sample_title, means, words};
use crate::wording::for_shell;

/// Refuses to read one known quantity together with other columns, which would pass for samples.
pub fn check(frame: &Frame, roles: &Roles, per_view: &PerView) -> Result<()> {
    // Such exports always have annotation, and never samples in rows.
    if roles.aside.is_empty() || is_sample_title(frame.title(roles.naming.columns.start)) {
        return Ok(());
    }
    let may_be_sample = |&&column: &&usize| !means(Meaning::MayAnnotate, frame.title(column));
    let titles: Vec<String> = roles
        .values
        .iter()
        .filter(may_be_sample)
        .map(|&column| frame.name(column))
        .collect();
    for quantity in words(Meaning::Quantity) {
        let Some((before, after)) = quantity.split_once('*') else {
            continue;
        };
        let is_quantity = |title: &&String| title.starts_with(before) && title.ends_with(after);
        if titles.iter().filter(is_quantity).count() < 2 {
            continue;
        }
        let Some(other) = titles.iter().find(|title| !is_quantity(title)) else {
            return Ok(());
        };
        let value = if after.is_empty() {
            format!("^{}", regex::escape(before))
        } else {
            format!("{}$", regex::escape(after))
        };
        let names = for_shell(&format!(
            "^{}(.*){}$",
            regex::escape(before),
            regex::escape(after)
        ));
        let problem = format!(
            "it has the columns \"{quantity}\", whose samples --name-pattern {names} would name, among other numbers such as \"{other}\""
        );
        bail!(Advice::unless(problem, "--columns", value, ".", per_view));
    }
    Ok(())
}
