//! Every `coca` command in the README and the manual runs.

use std::path::Path;

use crate::support::*;

#[test]
fn the_commands_run_and_print_what_the_page_shows() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let pages = std::fs::read_dir(root.join("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .chain([root.join("README.md")]);
    let mut commands = 0;
    for page in pages.filter(|page| page.extension().is_some_and(|extension| extension == "md")) {
        let text = std::fs::read_to_string(page)
            .unwrap()
            .replace("\\\n", "")
            .replace("data/nutrimouse/", "");
        let blocks = |language: &'static str| {
            text.split("```")
                .filter_map(move |block| block.strip_prefix(language))
                .flat_map(str::lines)
        };
        let (folder, mut printed) = (Folder::new(), String::new());
        for line in blocks("sh\n").filter_map(|line| {
            line.strip_prefix("coca ")
                .or(line.strip_prefix("cargo run --release --bin coca -- "))
        }) {
            printed += &folder.run(line, 0).0;
            commands += 1;
        }
        assert_says(&printed, &blocks("text\n").collect::<Vec<_>>());
    }
    assert!(commands > 10);
}
