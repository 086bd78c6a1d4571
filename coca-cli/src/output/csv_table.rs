//! CSV that a spreadsheet can open safely.

use std::io::{self, Write};

/// What makes a spreadsheet run a cell that starts with it.
const FORMULA_STARTS: [char; 7] = ['=', '+', '-', '@', '\t', '\r', '\n'];

/// Writes a table whose rows are some names and then some numbers.
pub fn write_table(
    out: &mut dyn Write,
    header: impl IntoIterator<Item = String>,
    rows: impl Iterator<Item = (Vec<String>, Vec<f64>)>,
) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(out);
    writer.write_record(header.into_iter().map(inert)).map_err(cause)?;
    for (names, numbers) in rows {
        let names = names.into_iter().map(inert);
        let numbers = numbers.iter().map(|number| format!("{number:?}"));
        writer.write_record(names.chain(numbers)).map_err(cause)?;
    }
    writer.flush()
}

/// `name` with an apostrophe in front if a spreadsheet would run it as a formula.
fn inert(name: String) -> String {
    if name.trim_start_matches(' ').starts_with(FORMULA_STARTS) { format!("'{name}") } else { name }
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
}
