//! Markdown tables, in sections that the command line chooses from.

/// Starts a table.
pub fn heading(title: &str, columns: &[&str]) {
    println!(
        "\n{title}\n\n| {} |\n|{}",
        columns.join(" | "),
        "---|".repeat(columns.len())
    );
}

/// Prints one row.
pub fn row(label: &str, cells: impl IntoIterator<Item = String>) {
    println!(
        "| {label} | {} |",
        cells.into_iter().collect::<Vec<_>>().join(" | ")
    );
}

/// Whether `filter` is the `name` of a section, or some of its consecutive parts between slashes.
fn matches(name: &str, filter: &str) -> bool {
    format!("/{name}/").contains(&format!("/{filter}/"))
}

/// Runs the sections that match any of the arguments, or all of them.
pub fn run_sections(sections: &[(&str, fn())]) {
    let filters: Vec<String> = std::env::args().skip(1).collect();
    let names: Vec<&str> = sections.iter().map(|section| section.0).collect();
    if let Some(unknown) = filters
        .iter()
        .find(|filter| !names.iter().any(|name| matches(name, filter)))
    {
        eprintln!("there is no section {unknown}; choose from {names:?}");
        std::process::exit(2);
    }
    let is_wanted =
        |name: &str| filters.is_empty() || filters.iter().any(|filter| matches(name, filter));
    for (name, section) in sections.iter().filter(|section| is_wanted(section.0)) {
        let start = std::time::Instant::now();
        section();
        eprintln!("{name} took {:.0?}", start.elapsed());
    }
}
