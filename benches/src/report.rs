//! Markdown tables, in sections that the command line chooses from.

/// Starts a table.
pub fn heading(title: &str, columns: &[&str]) {
    println!("\n{title}\n\n| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}

/// Prints one row.
pub fn row(label: &str, cells: impl IntoIterator<Item = String>) {
    println!("| {label} | {} |", cells.into_iter().collect::<Vec<_>>().join(" | "));
}

/// Runs the sections that the arguments name, or all of them.
pub fn run_sections(sections: &[(&str, fn())]) {
    let wanted: Vec<String> = std::env::args().skip(1).collect();
    let names: Vec<&str> = sections.iter().map(|section| section.0).collect();
    if let Some(unknown) = wanted.iter().find(|name| !names.contains(&name.as_str())) {
        eprintln!("there is no section {unknown}; choose from {names:?}");
        std::process::exit(2);
    }
    for (name, section) in
        sections.iter().filter(|section| wanted.is_empty() || wanted.iter().any(|name| name == section.0))
    {
        let start = std::time::Instant::now();
        section();
        eprintln!("{name} took {:.0?}", start.elapsed());
    }
}
