//! Each form of a file gives the clean file's result, or a message that names the cause.

use std::io::Write;

use serde_json::Value;

use crate::support::*;

const CLEAN: &str = "sample,α1,größe,x3\ns1,1.5,-2.25,0.5\ns2,2.5,0.75,1500\ns3,0.25,3.5,4\ns4,4.75,1.125,-1\ns5,3.5,2,8\n";
const OTHER: &str = "sample,y1,y2\ns1,1,0.5\ns2,2.5,0.25\ns3,0,1.5\ns4,5,1\ns5,3,7\n";

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("b.csv", OTHER);
    folder
}

/// What matters of a fit to `contents`, and the warnings.
#[track_caller]
fn fit(contents: impl AsRef<[u8]>, options: &str) -> (Value, String) {
    let folder = folder();
    folder.write("a.txt", contents);
    let (stdout, stderr) = folder.run(&format!("fit a.txt b.csv --rho 1 --json {options}"), 0);
    let out: Value = serde_json::from_str(&stdout).unwrap();
    (
        serde_json::json!([
            out["samples"],
            out["views"],
            out["components"][0]["v"],
            out["components"][0]["scores"]
        ]),
        stderr,
    )
}

#[track_caller]
fn same(contents: impl AsRef<[u8]>, clean: &str, options: &str) -> String {
    let (found, warnings) = fit(contents, options);
    assert_eq!(found, fit(clean, "").0);
    warnings
}

#[track_caller]
fn refused(contents: impl AsRef<[u8]>, words: &[&str]) {
    let folder = folder();
    folder.write("a.txt", contents);
    folder.refuses("fit a.txt b.csv --rho 1", 1, words);
}

fn each_line(change: impl Fn(usize, &str) -> String) -> String {
    CLEAN
        .lines()
        .enumerate()
        .map(|(index, line)| change(index, line) + "\n")
        .collect()
}

pub fn gzip(chunks: impl IntoIterator<Item = impl AsRef<[u8]>>) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    chunks
        .into_iter()
        .for_each(|chunk| encoder.write_all(chunk.as_ref()).unwrap());
    encoder.finish().unwrap()
}

#[test]
fn delimiters_quotes_and_padding() {
    let r_table = each_line(|index, line| match line.split_once(',').unwrap() {
        (_, titles) if index == 0 => format!("\"{}\"", titles.replace(',', "\" \"")),
        (name, values) => format!("\"{name}\" {}", values.replace(',', " ")),
    });
    for text in [
        CLEAN.replace(',', "\t"),
        CLEAN.replace(',', ";"),
        CLEAN.replace(',', ";").replace('.', ","),
        CLEAN.replace(',', "\t").replace('.', ","),
        CLEAN.replace(',', "   "),
        CLEAN.replace(',', " , "),
        CLEAN.replace("sample,", "\"\","),
        CLEAN.replace("sample,", "").replace(',', "\t"),
        CLEAN
            .replace("1500", "\"1,500\"")
            .replace("-1\n", "\u{2212}1\n"),
        each_line(|_, line| format!("\"{}\"", line.replace(',', "\", \""))),
        each_line(|_, line| format!(",{line},,")),
        each_line(|index, line| format!("{line}{}", if index > 0 { "," } else { "" })),
        r_table,
    ] {
        assert_eq!(same(&text, CLEAN, ""), "", "{text}");
    }
}

#[test]
fn line_ends_blank_rows_comments_and_titles() {
    for text in [
        CLEAN.replace('\n', "\r\n"),
        CLEAN.replace('\n', "\r"),
        CLEAN.trim_end().into(),
        CLEAN.replace("\ns3", "\n\n,,,\n# a note\ns3"),
    ] {
        same(text, CLEAN, "");
    }
    same(format!("# made by \"a tool, v1\n\n{CLEAN}"), CLEAN, "");
    same(format!("#{CLEAN}"), CLEAN, "");
    same(
        CLEAN.replace("x3", "\"x\n3\""),
        &CLEAN.replace("x3", "x 3"),
        "",
    );
    for title in [
        "Liver study",
        "Liver study,,,\n,,,",
        "Liver study, March 2020",
    ] {
        assert_says(
            &same(format!("{title}\n{CLEAN}"), CLEAN, ""),
            &["above the header, on line 1"],
        );
    }
    refused(
        format!("one,two,three,four\n{CLEAN}"),
        &["line 2", "--skip"],
    );
    let folder = folder();
    folder.write("a.csv", format!("one,two,three,four\n{CLEAN}"));
    assert_eq!(
        folder.json("fit a.csv a.csv --rho 1 --skip 1")["samples"][0],
        "s1"
    );
}

#[test]
fn encodings_and_gzip() {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    let (marked, latin) = (format!("\u{feff}{CLEAN}"), CLEAN.replace('α', "€"));
    for bytes in [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        gzip([&marked]),
        [gzip([&CLEAN[..40]]), gzip([&CLEAN[40..]])].concat(),
    ] {
        same(bytes, CLEAN, "");
    }
    same(
        utf16(&CLEAN.replace('α', "a"), u16::to_le_bytes),
        &CLEAN.replace('α', "a"),
        "",
    );
    assert_says(
        &same(encoding_rs::WINDOWS_1252.encode(&latin).0, &latin, ""),
        &["Windows-1252", "--encoding"],
    );
    let cyrillic = CLEAN.replace("α1,größe", "я,ж");
    same(
        encoding_rs::WINDOWS_1251.encode(&cyrillic).0,
        &cyrillic,
        "--encoding windows-1251",
    );
    refused(&gzip([CLEAN])[..40], &["a.txt"]);
    refused([0xd0, 0xcf, 0x11, 0xe0, 0, 0], &["xlsx"]);
}

#[test]
fn every_spelling_of_a_gap() {
    for gap in ["", "NaN", "nan", "null", "#N/A", " na "] {
        assert_says(
            &same(CLEAN.replace("0.75", gap), &CLEAN.replace("0.75", "NA"), ""),
            &["filled 1 missing value"],
        );
    }
}

/// A workbook of named sheets, each holding its table from cell B2 on.
pub fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    let cell = |row: usize, (column, text): (usize, &str)| match (
        format!("{}{row}", (b'B' + column as u8) as char),
        text.parse::<f64>(),
    ) {
        (place, Ok(_)) => format!("<c r=\"{place}\"><v>{text}</v></c>"),
        (place, _) => format!("<c r=\"{place}\" t=\"inlineStr\"><is><t>{text}</t></is></c>"),
    };
    let row = |(line, row): (&str, usize)| {
        format!(
            "<row r=\"{row}\">{}</row>",
            line.split(',')
                .enumerate()
                .map(|c| cell(row, c))
                .collect::<String>()
        )
    };
    let relation = |id: &str, kind: &str, target: &str| {
        let kind =
            format!("http://schemas.openxmlformats.org/officeDocument/2006/relationships/{kind}");
        format!("<Relationship Id=\"{id}\" Type=\"{kind}\" Target=\"{target}\"/>")
    };
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    let mut add = |file: &str, root: &str, xml: String| {
        zip.start_file(file, zip::write::SimpleFileOptions::default())
            .unwrap();
        write!(zip, "<{root}>{xml}</{root}>").unwrap();
    };
    let (mut listed, mut relations) = (String::new(), String::new());
    for (name, table) in sheets {
        let rows: String = table.lines().zip(2..).map(row).collect();
        add(
            &format!("xl/worksheets/{name}.xml"),
            "worksheet",
            format!("<sheetData>{rows}</sheetData>"),
        );
        listed += &format!("<sheet name=\"{name}\" sheetId=\"1\" r:id=\"{name}\"/>");
        relations += &relation(name, "worksheet", &format!("worksheets/{name}.xml"));
    }
    add(
        "_rels/.rels",
        "Relationships",
        relation("book", "officeDocument", "xl/workbook.xml"),
    );
    add(
        "xl/workbook.xml",
        "workbook",
        format!("<sheets>{listed}</sheets>"),
    );
    add("xl/_rels/workbook.xml.rels", "Relationships", relations);
    zip.finish().unwrap().into_inner()
}

#[test]
fn workbooks() {
    same(workbook(&[("data", CLEAN)]), CLEAN, "");
    same(
        workbook(&[("raw", OTHER), ("clean", CLEAN)]),
        CLEAN,
        "--sheet clean",
    );
    refused(&workbook(&[("data", CLEAN)])[..200], &["damaged zip"]);
}

#[test]
fn one_workbook_can_hold_the_views_and_the_outcome() {
    let (folder, outcome) = (folder(), "sample,kind\ns1,p\ns2,q\ns3,p\ns4,q\ns5,NA\n");
    folder.write(
        "book.xlsx",
        workbook(&[("a", CLEAN), ("b", OTHER), ("kinds", outcome)]),
    );
    folder.write("a.csv", CLEAN);
    let line = "fit book.xlsx book.xlsx --rho 1";
    let found = folder.json(&format!(
        "{line} --outcome book.xlsx --sheet a --sheet b --sheet kinds"
    ));
    let expected = folder.json("fit a.csv b.csv --rho 1");
    assert_eq!(
        [&found["views"], &found["components"]],
        [&expected["views"], &expected["components"]]
    );
    folder.refuses(line, 2, &["a, b, kinds", "--sheet"]);
    folder.refuses(&format!("{line} --sheet c"), 2, &["no sheet c"]);
    assert_says(
        &folder.run(&format!("{line} --sheet a"), 0).1,
        &["hold the same numbers"],
    );
}

#[test]
fn an_option_can_be_given_for_each_view() {
    same(format!("x,1,2,3\n{CLEAN}"), CLEAN, "--skip 1 --skip 0");
    same(
        CLEAN.replace(',', ":"),
        CLEAN,
        "--delimiter : --delimiter ,",
    );
    let unnamed = CLEAN.replace("α1,größe,x3", "column 2,column 3,column 4");
    same(
        CLEAN.split_once('\n').unwrap().1,
        &unnamed,
        "--header no --header yes",
    );
    folder().refuses(
        "fit b.csv b.csv --rho 1 --skip 0 --skip 0 --skip 0",
        2,
        &["--skip", "each of the 2"],
    );
}

#[test]
fn features_in_rows_and_gct() {
    let cells: Vec<Vec<&str>> = CLEAN
        .lines()
        .map(|line| line.split(',').collect())
        .collect();
    let turned = |after_name: &str| -> String {
        let line = |j: usize| {
            format!(
                "{}{after_name}\t{}\n",
                cells[0][j],
                cells[1..]
                    .iter()
                    .map(|row| row[j])
                    .collect::<Vec<_>>()
                    .join("\t")
            )
        };
        (0..4).map(line).collect()
    };
    assert_says(&same(turned(""), CLEAN, ""), &["features in rows"]);
    assert_eq!(same(turned(""), CLEAN, "--features-in-rows=a"), "");
    same(format!("#1.2\n3\t5\n{}", turned("\tsome text")), CLEAN, "");
    same(
        format!(
            "#1.3\n3\t5\t2\t1\n{}",
            turned("\tp\tq").replacen('\n', "\nkind\tna\tna\ta\tb\tc\td\te\n", 1)
        ),
        CLEAN,
        "",
    );
    refused(
        format!("#1.2\n4\t5\n{}", turned("\t")),
        &["declares 4 rows"],
    );
}

#[test]
fn ambiguous_files_name_the_option_that_settles_them() {
    let grouped = "sample\tx\ty\ns1\t1,234\t5\ns2\t2,500\t7\ns3\t12\t1\ns4\t3,100\t2\ns5\t8\t0\n";
    refused(grouped, &["line 2", "1,234", "--decimal"]);
    same(grouped, &grouped.replace(',', ""), "--decimal point");
    same(grouped, &grouped.replace(',', "."), "--decimal comma");
    refused(
        CLEAN.replace(',', "\t").replace("0.75", "0,75"),
        &["line 3, column 3", "--decimal"],
    );
    let headless = CLEAN.split_once('\n').unwrap().1;
    refused(headless, &["line 1", "--header"]);
    let folder = folder();
    folder.write("a.csv", headless);
    assert_eq!(
        folder.json("fit a.csv a.csv --rho 1 --header no")["views"][0]["features"][0],
        "column 2"
    );
}

#[test]
fn bad_cells_and_rows_give_file_line_and_column() {
    for ends in ["\n", "\r\n", "\r"] {
        refused(
            CLEAN.replace("3.5,4", "high,4").replace('\n', ends),
            &["a.txt", "line 4, column 3", "größe", "high"],
        );
    }
    refused(CLEAN.replace("1.5,", "low,"), &["line 2, column 2", "low"]);
    refused(
        CLEAN.replace("0.75", "inf"),
        &["line 3, column 3", "finite"],
    );
    refused(
        CLEAN.replace(",1500", ""),
        &["a.txt", "line 3, column 4", "3 cells"],
    );
    refused(
        CLEAN.replace("1500", "1500,7"),
        &["line 3, column 5", "5 cells"],
    );
    refused(CLEAN.replace("s3", "\"s3"), &["line 4", "quote"]);
    refused(CLEAN.replace("s3", ""), &["line 4", "no name"]);
    refused("", &["empty"]);
    refused("sample,x\n", &["no rows"]);
    refused(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0", &["not a table"]);
}

#[test]
fn input_past_a_limit_is_refused() {
    let repeated = |text: &str, megabytes: usize| {
        [
            gzip([CLEAN]),
            gzip([text.repeat((1 << 20) / text.len())]).repeat(megabytes),
        ]
        .concat()
    };
    refused(repeated("1", 65), &["line 7", "limit of 64 MiB"]);
    refused(repeated("\n", 2), &["blank lines"]);
    refused(
        repeated(&format!("#{}\n", "x".repeat(1 << 19)), 520),
        &["unpacks to more than the limit"],
    );
    let folder = folder();
    std::fs::File::create(folder.path("huge.csv"))
        .unwrap()
        .set_len(9 << 30)
        .unwrap();
    folder.refuses("fit huge.csv b.csv --rho 1", 1, &["limit of 8 GiB"]);
    let values = vec!["1"; 101].join(",");
    folder.refuses(
        &format!("cv gene.csv lipid.csv --rho {values} --lambda {values}"),
        2,
        &["grid", "10000"],
    );
}
