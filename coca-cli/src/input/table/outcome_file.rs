//! A table about the samples, such as the outcome file, whose cells may be any text.

use anyhow::{Result, bail};

use super::request::{Request, Wanted};
use crate::args::{Decimal, Format};
use crate::input::cell;
use crate::input::gaps::Gaps;
use crate::input::layout::{Body, Row, Source};
use crate::input::levels::find_title;
use crate::input::outcome::Outcome;
use crate::input::vocabulary::is_name_title;
use crate::usage::Usage;
use crate::wording::some_of;

/// The first columns, any of which may name the samples. A later one is kept only for its title, since the file may be
/// a whole view.
const FIRST_COLUMNS: usize = 64;

/// One column, or one row of a file that has the samples in columns.
struct Column {
    title: String,
    /// Empty if it can be of no use.
    cells: Vec<String>,
    is_categorical: bool,
}

impl Column {
    fn new(title: String, cells: Vec<String>) -> Self {
        Self {
            title,
            cells,
            is_categorical: false,
        }
    }
}

fn titles_of(columns: &[Column]) -> Vec<String> {
    columns.iter().map(|column| column.title.clone()).collect()
}

/// How well the `columns` have a title, in rising order: not at all, in another spelling, or exactly.
fn closeness(columns: &[Column], title: &str) -> Option<bool> {
    find_title(&titles_of(columns), title).map(|position| columns[position].title == title)
}

/// The file, before it is known which column names the samples.
pub struct OutcomeFile {
    request: Request,
    columns: Vec<Column>,
    has_name_title: bool,
    gaps: Gaps,
    decimal: Option<Decimal>,
}

/// What was wanted of a file.
pub struct Sheet {
    /// What messages call the file.
    pub file: &'static str,
    pub rows: usize,
    pub samples: Option<Vec<String>>,
    pub outcome: Option<Outcome>,
    pub columns: Vec<Outcome>,
    pub colour: Option<Outcome>,
}

impl OutcomeFile {
    pub fn read(file: impl Source, format: &Format, request: Request) -> Result<Self> {
        let mut body = Body::of_text(file, format)?;
        let span = body.frame.columns.clone();
        let titles: Vec<String> = span
            .clone()
            .map(|column| cell::text(body.frame.title(column)))
            .collect();
        let is_kept = |&at: &usize| {
            at < FIRST_COLUMNS
                || request.may_have(&titles[at])
                || is_name_title(titles[at].as_bytes())
        };
        let kept: Vec<usize> = (0..titles.len()).filter(is_kept).collect();

        let mut columns: Vec<Column> = titles
            .iter()
            .map(|title| Column::new(title.clone(), Vec::new()))
            .collect();
        let mut rows = vec![Column::new(titles[0].clone(), titles[1..].to_vec())];
        let mut row = Row::default();
        while body.next(&mut row)? {
            for &at in &kept {
                columns[at]
                    .cells
                    .push(cell::text(row.cell(span.start + at)));
            }
            let title = cell::text(row.cell(span.start));
            if rows.len() == 1 || request.may_have(&title) {
                rows.push(Column::new(
                    title,
                    row.cells(span.start + 1..span.end)
                        .map(cell::text)
                        .collect(),
                ));
            }
        }

        let wants_rows = match request.titles().next() {
            Some(title) => closeness(&rows, title) > closeness(&columns, title) && titles.len() > 1,
            None => body.rows_given() == 1 && titles.len() > 2,
        };
        let lines = if wants_rows { rows } else { columns };
        let has_name_title = wants_rows || body.frame.has_name_title();
        Self {
            request,
            columns: lines,
            has_name_title,
            gaps: Gaps::new(format),
            decimal: format.decimal,
        }
        .checked()
    }

    /// A container's table. Each of `others` has its title, its cells if they were read, and whether they are labels.
    pub fn of_columns(
        samples: Vec<String>,
        others: Vec<(String, Vec<String>, bool)>,
        format: &Format,
        request: Request,
    ) -> Result<Self> {
        let mut columns = vec![Column::new(String::new(), samples)];
        columns.extend(
            others
                .into_iter()
                .map(|(title, cells, is_categorical)| Column {
                    title,
                    cells,
                    is_categorical,
                }),
        );
        Self {
            request,
            columns,
            has_name_title: true,
            gaps: Gaps::new(format),
            decimal: None,
        }
        .checked()
    }

    /// Spells the titles as the request does, and refuses a file that lacks one of them.
    fn checked(mut self) -> Result<Self> {
        let titles = titles_of(&self.columns);
        for title in self.request.titles() {
            if let Some(position) = find_title(&titles, title)
                && !self.request.has(&titles[position])
            {
                self.columns[position].title.clone_from(title);
            }
        }
        for title in self.request.titles() {
            self.position(title)?;
        }
        Ok(self)
    }

    pub fn name(&self) -> &'static str {
        self.request.file
    }

    pub fn title(&self, position: usize) -> &str {
        &self.columns[position].title
    }

    /// The column that names the samples unless another proves to: the first, if it has no other use.
    pub fn usual_names(&self) -> Option<usize> {
        let has_names =
            self.columns.len() > 1 && (self.has_name_title || !self.request.has(self.title(0)));
        if has_names { Some(0) } else { None }
    }

    /// The columns that could name the samples, and their positions.
    pub fn possible_names(&self) -> impl Iterator<Item = (usize, &[String])> {
        let is_possible = |&(position, column): &(usize, &Column)| {
            let is_free = Some(position) == self.usual_names() || !self.request.has(&column.title);
            self.columns.len() > 1 && is_free && !column.cells.is_empty()
        };
        self.columns
            .iter()
            .enumerate()
            .filter(is_possible)
            .map(|(position, column)| (position, &column.cells[..]))
    }

    /// What was wanted, with the samples named by the column at `names`.
    pub fn into_sheet(self, names: Option<usize>) -> Result<Sheet> {
        let outcome = match &self.request.outcome {
            Wanted::Nothing => None,
            Wanted::Titled(title) => Some(self.position(title)?),
            Wanted::Remaining => self.remaining(names)?,
        };
        let values = |position: usize| {
            let Column {
                title,
                cells,
                is_categorical,
            } = &self.columns[position];
            let mut values = Outcome::new(title.clone(), cells.clone(), self.decimal);
            values.is_categorical = *is_categorical;
            values.with_gaps(&self.gaps)
        };
        let columns = self
            .request
            .columns
            .iter()
            .map(|title| self.position(title).map(values));
        Ok(Sheet {
            file: self.name(),
            rows: self.columns[0].cells.len(),
            samples: names.map(|position| self.columns[position].cells.clone()),
            outcome: outcome.map(values),
            columns: columns.collect::<Result<_>>()?,
            colour: self
                .request
                .colour
                .as_ref()
                .map(|title| self.position(title).map(values))
                .transpose()?,
        })
    }

    fn position(&self, title: &str) -> Result<usize> {
        if let Some(position) = self.columns.iter().position(|column| column.title == title) {
            return Ok(position);
        }
        let offered = self
            .columns
            .iter()
            .skip(self.usual_names().map_or(0, |first| first + 1));
        bail!(Usage(format!(
            "there is no column {title}, only {}",
            some_of(offered.map(|column| &column.title))
        )))
    }

    /// The only column that has no other use. A file that is given for its groups may have none.
    fn remaining(&self, names: Option<usize>) -> Result<Option<usize>> {
        let is_free =
            |&position: &usize| Some(position) != names && !self.request.has(self.title(position));
        let mut free: Vec<usize> = (0..self.columns.len()).filter(is_free).collect();
        if free.len() > 1 && names != Some(0) && self.has_name_title {
            // The first column names something else, such as the patient.
            free.retain(|&position| position != 0);
        }
        match free[..] {
            [] => {
                let colour = self
                    .request
                    .colour
                    .as_ref()
                    .filter(|title| !self.request.columns.contains(title));
                colour.map(|title| self.position(title)).transpose()
            }
            [only] if !self.columns[only].cells.is_empty() => Ok(Some(only)),
            _ => {
                let titles = some_of(free.iter().map(|&position| self.title(position)));
                bail!(Usage(format!(
                    "{} has the columns {titles}; choose one with --outcome-column",
                    self.name()
                )))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sheet(text: &str, outcome: Wanted, columns: &[&str]) -> Sheet {
        let columns = columns.iter().map(|&title| title.into()).collect();
        let request = Request {
            file: "y",
            outcome,
            columns,
            colour: None,
        };
        let file = OutcomeFile::read(
            std::io::Cursor::new(text.to_owned()),
            &Format::default(),
            request,
        )
        .unwrap();
        let names = file.usual_names();
        file.into_sheet(names).unwrap()
    }

    #[test]
    fn the_first_column_names_the_samples_unless_it_was_asked_for() {
        let text = "litter,diet\na,fish\nb,sun\n";
        assert_eq!(
            sheet(text, Wanted::Remaining, &[]).samples.unwrap(),
            ["a", "b"]
        );
        let grouped = sheet(text, Wanted::Remaining, &["litter"]);
        assert!(grouped.samples.is_none());
        assert_eq!(grouped.outcome.unwrap().name, "diet");
    }

    #[test]
    fn the_outcome_may_be_a_row() {
        let sheet = sheet(
            "id,s1,s2\nx,1,2\nLabel,p,q\n",
            Wanted::Titled("Label".into()),
            &[],
        );
        assert_eq!(sheet.samples.unwrap(), ["s1", "s2"]);
        assert_eq!(sheet.outcome.unwrap().cells, ["p", "q"]);
    }
}
