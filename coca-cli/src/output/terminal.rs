//! Standard output and standard error.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};

use anyhow::Result;

/// Writes a line to standard error. If that is closed, there is nobody left to tell.
pub fn tell(kind: &str, message: impl Display) {
    let _ = writeln!(io::stderr(), "{kind}: {message}");
}

pub fn warn(warnings: impl IntoIterator<Item = impl Display>) {
    for warning in warnings {
        tell("warning", warning);
    }
}

pub fn print(text: impl Display) -> Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    writeln!(out, "{text}")?;
    Ok(out.flush()?)
}
