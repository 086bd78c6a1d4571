//! The outcome file, whose cells may be any text.

use anyhow::{Context, Result, bail};

use crate::args::Format;
use crate::input::cell;
use crate::input::layout::{Body, Row, Source};
use crate::input::outcome::Outcome;
use crate::input::vocabulary::is_gap;
use crate::usage::Usage;
use crate::wording::some_of;

/// The columns of the file that were asked for.
pub struct OutcomeFile {
    pub samples: Option<Vec<String>>,
    pub outcome: Outcome,
    pub groups: Option<Outcome>,
}

impl OutcomeFile {
    /// `outcome` and `group` are the titles that the options give.
    pub fn read(file: impl Source, format: &Format, outcome: Option<&str>, group: Option<&str>) -> Result<Self> {
        let mut body = Body::of_text(file, format)?;
        let titles: Vec<String> =
            body.frame.columns.clone().map(|column| cell::text(body.frame.title(column))).collect();
        let chosen = Chosen::among(&titles, body.frame.has_name_title(), outcome, group)?;

        let start = body.frame.columns.start;
        let mut names = Vec::new();
        let mut outcomes = Vec::new();
        let mut groups = Vec::new();
        let mut row = Row::default();
        while body.next(&mut row)? {
            names.extend(chosen.names.map(|position| cell::text(row.cell(start + position))));
            outcomes.push(value(row.cell(start + chosen.outcome)));
            groups.extend(chosen.groups.map(|position| value(row.cell(start + position))));
        }
        let column = |position: usize, cells| Outcome::new(titles[position].clone(), cells, format.decimal);
        Ok(Self {
            samples: if chosen.names.is_some() { Some(names) } else { None },
            outcome: column(chosen.outcome, outcomes),
            groups: chosen.groups.map(|position| column(position, groups)),
        })
    }
}

/// Empty for a gap.
fn value(cell: &[u8]) -> String {
    if is_gap(cell) { String::new() } else { cell::text(cell) }
}

/// The columns to read, as positions among the titles.
#[derive(Debug, PartialEq)]
struct Chosen {
    names: Option<usize>,
    outcome: usize,
    groups: Option<usize>,
}

impl Chosen {
    fn among(titles: &[String], has_name_title: bool, outcome: Option<&str>, group: Option<&str>) -> Result<Self> {
        let is_asked = |title: &str| outcome == Some(title) || group == Some(title);
        let has_names = titles.len() > 1 && (has_name_title || !is_asked(&titles[0]));
        let offered = if has_names { &titles[1..] } else { titles };
        let find = |name: &str| {
            let position = titles.iter().position(|title| title == name);
            position.with_context(|| Usage(format!("there is no column {name}, only {}", some_of(offered))))
        };

        let unasked: Vec<&String> = offered.iter().filter(|title| !is_asked(title)).collect();
        let outcome = match (outcome, &unasked[..]) {
            (Some(name), _) => find(name)?,
            (None, [only]) => find(only)?,
            (None, _) => {
                bail!(Usage(format!("it has the columns {}; choose one with --outcome-column", some_of(unasked))))
            }
        };
        let names = if has_names { Some(0) } else { None };
        Ok(Self { names, outcome, groups: group.map(find).transpose()? })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_column_names_the_samples_unless_it_was_asked_for() {
        let titles = ["litter", "diet"].map(String::from);
        let chosen = |group| Chosen::among(&titles, false, None, group).unwrap();
        assert_eq!(chosen(None), Chosen { names: Some(0), outcome: 1, groups: None });
        assert_eq!(chosen(Some("litter")), Chosen { names: None, outcome: 1, groups: Some(0) });
    }
}
