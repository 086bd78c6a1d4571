//! CSV that a spreadsheet can open safely.

use std::io::{self, Write};

/// What makes a spreadsheet run a cell that starts with it.
const FORMULA_STARTS: [char; 7] = ['=', '+', '-', '@', '\t', '\r', '\n'];

/// Where a spreadsheet may start a cell, by its locale and settings. It heeds quotes only at the start of a cell, so
/// one that splits on semicolons ignores those after a comma.
const DELIMITERS: [char; 4] = [',', ';', '\t', '|'];

/// Writes a table whose rows are some names and then some numbers.
pub fn write_table(
    out: &mut dyn Write,
    header: impl IntoIterator<Item = String>,
    rows: impl Iterator<Item = (Vec<String>, Vec<f64>)>,
) -> io::Result<()> {
    let mut writer = csv::WriterBuilder::new()
        .quote_style(csv::QuoteStyle::Never)
        .from_writer(out);
    writer
        .write_record(header.into_iter().map(cell))
        .map_err(cause)?;
    for (names, numbers) in rows {
        let names = names.into_iter().map(cell);
        let numbers = numbers.iter().map(|number| format!("{number:?}"));
        writer.write_record(names.chain(numbers)).map_err(cause)?;
    }
    writer.flush()
}

/// `name` as a cell: inert, and in quotes if it has a delimiter, a quote or a line end.
fn cell(name: String) -> String {
    let name = inert(&name);
    if name.contains(DELIMITERS) || name.contains(['"', '\r', '\n']) {
        return format!("\"{}\"", name.replace('"', "\"\""));
    }
    name
}

/// `name` with an apostrophe wherever a spreadsheet could start a cell and run it as a formula.
fn inert(name: &str) -> String {
    let mut inert = String::with_capacity(name.len());
    // A spreadsheet that splits on commas sees the quotes.
    let starts_cell = |character: char| DELIMITERS.contains(&character) && character != ',';
    for part in name.split_inclusive(starts_cell) {
        if part
            .trim_start_matches([' ', '"'])
            .starts_with(FORMULA_STARTS)
        {
            inert.push('\'');
        }
        inert.push_str(part);
    }
    inert
}

/// The system's own error, so that a closed pipe is still known as one.
fn cause(error: csv::Error) -> io::Error {
    match error.into_kind() {
        csv::ErrorKind::Io(error) => error,
        other => io::Error::other(format!("{other:?}")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_made_inert_and_a_negative_number_is_not() {
        let mut out = Vec::new();
        let rows = [(vec![" =1+1".into()], vec![-1.0])];
        write_table(&mut out, ["id", "-x"].map(String::from), rows.into_iter()).unwrap();
        assert_eq!(out, b"id,'-x\n' =1+1,-1.0\n");
    }

    #[test]
    fn a_name_stays_text_on_whatever_a_spreadsheet_splits() {
        let names = ["a;=1+1", "a\t @b", "a;\"=1", "a;b", "a,-b", "IL-6"];
        let cells = [
            r#""a;'=1+1""#,
            "\"a\t' @b\"",
            r#""a;'""=1""#,
            r#""a;b""#,
            r#""a,-b""#,
            "IL-6",
        ];
        assert_eq!(names.map(|name| cell(name.into())), cells);
    }
}
