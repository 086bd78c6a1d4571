//! Other tools' exports give the result of the same numbers in a plain table, or a message with the option to give.

mod summaries;

use serde_json::{Value, json};

use crate::support::*;

/// Some genes of nutrimouse, as a grid of cells with its header and names.
#[derive(Clone)]
struct Grid(Vec<Vec<String>>);

impl Grid {
    fn of(text: &str, features: usize) -> Self {
        Self(
            text.lines()
                .map(|line| {
                    line.split(',')
                        .take(1 + features)
                        .map(|cell| cell.replace('"', ""))
                        .collect()
                })
                .collect(),
        )
    }

    fn mice() -> Self {
        Self::of(&Folder::new().read("gene.csv"), 8)
    }

    /// With features in rows, under this title.
    fn genes(title: &str) -> Self {
        Self::mice().turned().with_cell(0, 0, title)
    }

    fn turned(&self) -> Self {
        Self(
            (0..self.0[0].len())
                .map(|column| self.0.iter().map(|row| row[column].clone()).collect())
                .collect(),
        )
    }

    fn with_cell(mut self, row: usize, column: usize, cell: &str) -> Self {
        self.0[row][column] = cell.into();
        self
    }

    /// A column at `place`, or at the end if that is beyond it. `cell` gets the row's number, from 1.
    fn with_column<C: ToString>(
        mut self,
        place: usize,
        title: &str,
        cell: impl Fn(usize) -> C,
    ) -> Self {
        for (index, row) in self.0.iter_mut().enumerate() {
            row.insert(
                place.min(row.len()),
                if index == 0 {
                    title.into()
                } else {
                    cell(index).to_string()
                },
            );
        }
        self
    }

    fn with_row<C: ToString>(self, place: usize, name: &str, cell: impl Fn(usize) -> C) -> Self {
        self.turned().with_column(place, name, cell).turned()
    }

    fn without_row(mut self, row: usize) -> Self {
        self.0.remove(row);
        self
    }

    /// The sum of a column's numbers.
    fn sum(&self, column: usize) -> f64 {
        self.0[1..]
            .iter()
            .map(|row| row[column].parse::<f64>().unwrap())
            .sum()
    }

    fn text(&self) -> String {
        self.0.iter().map(|row| row.join("\t") + "\n").collect()
    }

    /// One line for each value, with `line` given the sample, the feature and the value.
    fn long(&self, line: impl Fn(&str, &str, &str) -> String) -> String {
        let of_column = |column: usize| self.0[1..].iter().map(move |row| (row, column));
        let cells = (1..self.0[0].len()).flat_map(of_column);
        cells
            .map(|(row, column)| line(&row[0], &self.0[0][column], &row[column]) + "\n")
            .collect()
    }
}

const END: usize = usize::MAX;

fn folder_with(text: &str) -> Folder {
    let folder = Folder::new();
    folder.write("a.txt", text);
    folder
}

fn loadings(out: &Value) -> Value {
    json!([out["samples"], out["components"][0]["v"]])
}

#[track_caller]
fn fit(text: &str, options: &str) -> Value {
    folder_with(text).json(&format!("fit a.txt lipid.csv --rho 0.1 {options}"))
}

/// Checks that `text` gives the fit of `plain`, with warnings that say all of `words`.
#[track_caller]
fn is_read_as(text: &str, plain: &Grid, options: &str, words: &[&str]) -> Value {
    let found = fit(text, options);
    let expected = fit(
        &plain.text(),
        if options.contains("--stream") {
            "--stream"
        } else {
            ""
        },
    );
    assert_eq!(found["samples"], expected["samples"]);
    assert_close(
        &found["components"][0]["v"],
        &expected["components"][0]["v"],
        1e-9,
    );
    assert_says(&found["warnings"].to_string(), words);
    found
}

#[track_caller]
fn is_read(text: &str, options: &str, words: &[&str]) -> Value {
    is_read_as(text, &Grid::mice(), options, words)
}

#[track_caller]
fn is_refused(text: &str, options: &str, words: &[&str]) {
    folder_with(text).refuses(
        &format!("fit a.txt lipid.csv --rho 0.1 {options}"),
        1,
        words,
    );
}

#[track_caller]
fn feature_count(text: &str, options: &str) -> usize {
    fit(text, options)["views"][0]["features"]
        .as_array()
        .unwrap()
        .len()
}

fn code(row: usize) -> usize {
    7919 * row + 13
}

fn class(row: usize) -> &'static str {
    ["wt", "ko"][row % 2]
}

#[test]
fn columns_of_text_and_annotation_are_left_out_and_named() {
    let portal = Grid::genes("Hugo_Symbol").with_column(1, "Entrez_Gene_Id", code);
    is_read(&portal.text(), "", &["Entrez_Gene_Id"]);
    assert_eq!(
        is_read(&portal.with_cell(1, 0, "").text(), "", &[])["views"][0]["features"][0],
        "7932"
    );

    let salmon = Grid::genes("gene_id").with_column(1, "gene_name", |row| format!("G{row}"));
    is_read(&salmon.text(), "", &["gene_name"]);
    let kallisto = Grid::genes("target_id")
        .with_column(1, "length", code)
        .with_column(2, "eff_length", code);
    is_read(&kallisto.text(), "", &["length", "eff_length"]);
    let biom = Grid::genes("#OTU ID").with_column(END, "taxonomy", |row| {
        format!("k__Bacteria; p__{row}; c__; o__")
    });
    is_read(
        &format!("# Constructed from biom file\n{}", biom.text()),
        "",
        &["taxonomy"],
    );
    let xcms = Grid::genes("name")
        .with_column(1, "mz", code)
        .with_column(2, "mzmin", code)
        .with_column(3, "rt", code);
    is_read(&xcms.text(), "", &["mzmin", "mz, rt"]);

    let counts = Grid::genes("Geneid")
        .with_column(1, "Chr", |_| "1;1;1")
        .with_column(2, "Start", |row| format!("{row};50;90"))
        .with_column(3, "End", |row| format!("1{row};70;99"))
        .with_column(4, "Strand", |_| "-;-;-")
        .with_column(5, "Length", code);
    let counts = format!(
        "# Program:featureCounts\n{}",
        counts.text().replace("\tm", "\taln/m")
    );
    is_refused(
        &counts,
        "",
        &["every file. The names", "aln/m01 is m01", "--name-pattern"],
    );
    is_refused(&counts, "--name-pattern a(.*)", &["cuts off too little"]);
    is_read(
        &counts,
        "--name-pattern aln/(.*)",
        &["Chr, Start, End, Strand, Length"],
    );

    let ranges = Grid::genes("peak")
        .with_column(1, "width", code)
        .with_column(2, "strand", |_| "*");
    is_read(&ranges.text(), "", &["width", "strand"]);
    let lengths = Grid::mice().with_row(END, "Length", code).text();
    is_read(&lengths, "", &["annotation: Length"]);
    folder_with(&lengths).refuses("fit a.txt a.txt --rho 1 --stream", 1, &["--drop Length"]);

    let radiomics = Grid::mice()
        .with_column(1, "diagnostics_Mask_VoxelNum", code)
        .with_column(END, "site", class);
    for options in ["", "--stream"] {
        is_read(&radiomics.text(), options, &["VoxelNum", "site"]);
    }
}

#[test]
fn names_are_found_in_other_columns() {
    let bed = Grid::genes("peak")
        .with_column(0, "#chr", |_| "chr1")
        .with_column(1, "start", code)
        .with_column(2, "end", code);
    assert_eq!(
        is_read(&bed.text(), "", &["peak"])["views"][0]["features"][0],
        "chr1:7932-7932"
    );
    let mothur = Grid::mice()
        .with_cell(0, 0, "Group")
        .with_column(0, "label", |_| 0.03)
        .with_column(2, "numOtus", |_| 8);
    is_read(
        &mothur.text(),
        "",
        &["names from the column Group", "numOtus", "label"],
    );

    let entrez = Grid::genes("Symbol").with_column(0, "EntrezID", code);
    assert_eq!(
        is_read(&entrez.text(), "", &["Symbol"])["views"][0]["features"][0],
        "7932"
    );

    let coded = Grid::mice()
        .with_column(0, "tube", |row| format!("t{row}"))
        .text();
    is_read(&coded, "--name-column sample", &["tube"]);
    folder_with(&coded).refuses(
        "fit a.txt lipid.csv --rho 1 --name-column mouse",
        2,
        &["mouse", "tube, sample"],
    );
}

#[test]
fn rows_of_labels_and_counters_are_left_out_and_named() {
    is_read(
        &Grid::genes("Sample").with_row(1, "Label", class).text(),
        "",
        &["Label"],
    );
    is_read(
        &Grid::genes("Sample")
            .with_row(1, "Class", |column| column % 2)
            .text(),
        "",
        &["Class"],
    );
    is_read(
        &Grid::mice().with_column(1, "Class", |row| row % 2).text(),
        "",
        &["Class"],
    );
    let firehose = Grid::genes("Hybridization REF").with_row(1, "gene_id", |_| "normalized_count");
    is_read(&firehose.text(), "", &["gene_id"]);
    let counters =
        Grid::genes("")
            .with_row(1, "N_unmapped", code)
            .with_row(END, "__no_feature", code);
    is_read(&counters.text(), "", &["N_unmapped, __no_feature"]);
    is_read(
        &counters.turned().text(),
        "--stream",
        &["N_unmapped, __no_feature"],
    );
    assert_eq!(feature_count(&counters.text(), "--not-drop N_unmapped"), 9);
}

#[test]
fn what_an_instrument_notes_of_each_sample_is_left_out_either_way_round() {
    let plate = Grid::mice()
        .with_column(1, "SlideId", code)
        .with_column(2, "Injection order", |row| row)
        .with_column(3, "NormScale_20", |row| format!("1.{row}"))
        .with_column(4, "Material", |_| "plasma")
        .with_row(END, "LOD", |column| if column > 4 { "-3" } else { "" })
        .with_row(END, "Missing Data freq.", |column| {
            if column > 4 { "0%" } else { "" }
        });
    for text in [plate.text(), plate.turned().text()] {
        is_read(
            &text,
            "",
            &[
                "SlideId",
                "Injection order",
                "NormScale_20",
                "Material",
                "LOD, Missing Data freq.",
            ],
        );
    }
    let pathways = Grid::genes("id")
        .with_row(1, "UNCLASSIFIED", code)
        .with_row(2, "UNINTEGRATED|g__A.s__B1", code);
    is_read(&pathways.text(), "", &["2 rows of counters"]);
}

#[test]
fn a_commented_row_is_left_out_unless_all_names_start_so() {
    let commented = Grid::mice().with_cell(3, 0, "#m03").text();
    is_read_as(
        &commented,
        &Grid::mice().without_row(3),
        "",
        &["commented out: #m03"],
    );
    let folder = folder_with(&Grid::mice().text().replace("\nm", "\n#"));
    assert_eq!(
        folder.json("fit a.txt a.txt --rho 1")["samples"]
            .as_array()
            .unwrap()
            .len(),
        40
    );
}

#[test]
fn totals_and_means_are_told_by_their_numbers() {
    let mice = Grid::mice();
    let genes = mice.turned();
    let with_sum = mice.clone().with_row(END, "Insgesamt", |column| {
        format!("{:.1}", mice.sum(column))
    });
    let with_mean = mice.clone().with_row(1, "cohort", |column| {
        format!("{:.3}", mice.sum(column) / 40.0)
    });
    let with_block = mice
        .clone()
        .with_row(END, "Mean", |column| mice.sum(column) / 40.0)
        .with_row(END, "Max", code);
    let with_column = mice
        .clone()
        .with_column(END, "everything", |row| genes.sum(row));
    for (grid, name) in [
        (with_sum, "Insgesamt"),
        (with_mean, "cohort"),
        (with_block, "Max"),
        (with_column, "everything"),
    ] {
        for text in [grid.text(), grid.turned().text()] {
            is_read(&text, "", &["summing up the others", name]);
        }
        is_read(&grid.text(), &format!("--stream --drop {name}"), &[]);
        let folder = folder_with(&grid.text());
        folder.refuses(
            "fit a.txt a.txt --rho 1 --stream",
            1,
            &[&format!("--drop {name}")],
        );
    }

    let stale = mice.clone().with_row(END, "Total", code).text();
    for options in ["", "--stream"] {
        is_read(&stale, options, &["Total"]);
    }
    assert_eq!(
        folder_with(&stale).json("fit a.txt a.txt --rho 1 --not-drop Total")["samples"][40],
        "Total"
    );
}

#[test]
fn features_that_only_look_like_annotation_stay() {
    for name in ["MAX", "SET", "END", "Length", "Total", "mass"] {
        let grid = Grid::mice()
            .with_cell(0, 1, name)
            .with_cell(0, 8, &name.to_lowercase());
        assert_eq!(feature_count(&grid.text(), ""), 8, "{name}");
        assert_eq!(feature_count(&grid.turned().text(), ""), 8, "{name}");
    }
    let parts = Grid::of(&Grid::mice().text().replace('\t', ","), 3);
    let turned = parts.turned();
    let lipids = fit(
        &parts.with_column(END, "TC", |row| turned.sum(row)).text(),
        "",
    );
    assert_eq!(lipids["views"][0]["features"][3], "TC");
    assert_says(&lipids["warnings"].to_string(), &["--drop TC"]);
}

#[test]
fn stray_words_stop_with_the_option_that_makes_them_gaps() {
    let with = |word: &str| Grid::mice().with_cell(1, 2, word).with_cell(5, 2, word);
    is_refused(
        &with("Filtered").text(),
        "",
        &["line 2, column 3", "--na Filtered"],
    );
    is_read_as(
        &with("Filtered").text(),
        &with("NA"),
        "--na low,filtered",
        &[],
    );
    is_read_as(&with("-999.0").text(), &with("NA"), "--na -999", &[]);
    is_refused(
        &with("NA").text(),
        "--not-na NA",
        &["\"NA\" is not a number"],
    );
    is_refused(
        &Grid::mice()
            .with_column(END, "IL6", |row| format!("<{row}"))
            .text(),
        "",
        &["--na '<1'", "--drop IL6"],
    );
    is_refused(
        &Grid::genes("id").with_row(4, "P1", |_| "absent").text(),
        "",
        &["--na absent", "--drop P1"],
    );
}

#[test]
fn metadata_above_and_below_the_header_is_passed_over() {
    let about = "!Sample_characteristics_ch1\t\"age: 3\"\t\"age: 4\"\n".repeat(300);
    let table = Grid::genes("\"ID_REF\"").text();
    let geo = format!(
        "!Series_title\t\"a \"study\n\n{about}!series_matrix_table_begin\n{table}!series_matrix_table_end\n"
    );
    is_read(&geo, "", &["302 lines of GEO's metadata"]);

    let dial = Grid::genes("Alignment ID")
        .with_column(1, "Average Mz", code)
        .with_column(2, "Spectrum", class);
    let banner =
        |title: &str, cell: &str| format!("\t\t{title}{}\n", format!("\t{cell}").repeat(40));
    is_read(
        &format!(
            "{}{}{}",
            banner("Class", "wt"),
            banner("Batch ID", "1"),
            dial.text()
        ),
        "",
        &["line 1, 2"],
    );

    let mut perseus = Grid::genes("Protein IDs")
        .with_column(END, "Score", code)
        .turned();
    perseus.0.rotate_left(1);
    let types = |column: usize| ["E", "N", "T"][column.saturating_sub(39)];
    let perseus =
        perseus
            .turned()
            .with_row(1, "#!{Type}E", types)
            .with_row(2, "#!{C:Group}1", |column| column % 2);
    is_read(&perseus.text(), "", &["Protein IDs"]);
}

#[test]
fn gct_is_read_by_the_sizes_that_it_states() {
    for (columns, rows) in [(2, 200), (50, 2)] {
        let positions = vec!["1000"; 90].join(";");
        let mut grid = Grid::genes("id");
        for _ in 0..columns {
            grid = grid.with_column(1, "about", |_| positions.clone());
        }
        grid.0
            .splice(1..1, vec![vec!["yes".into(); 41 + columns]; rows]);
        is_read(
            &format!("#1.3\n8\t40\t{columns}\t{rows}\n{}", grid.text()),
            "",
            &[],
        );
    }
}

#[test]
fn a_number_in_a_class_does_not_make_the_space_a_delimiter() {
    let folder = Folder::new();
    let groups: String = (1..=40)
        .map(|mouse| format!("m{mouse:02},Group {}\n", mouse % 2))
        .collect();
    folder.write("y.csv", format!("sample,group\n{groups}"));
    let out = folder.json("compare gene.csv lipid.csv --outcome y.csv --splits 2");
    assert_eq!(out["classes"], json!(["Group 0", "Group 1"]));
}

#[test]
fn long_tables_are_read_with_the_option_that_is_suggested() {
    let olink = Grid::mice()
        .long(|sample, assay, npx| format!("{sample},OID{assay},{assay},PASS,0.5,{npx}"));
    let olink = format!("SampleID,OlinkID,Assay,QC_Warning,LOD,NPX\n{olink}");
    is_refused(&olink, "", &["--long SampleID,OlinkID,NPX --long no"]);
    is_read(&olink, "--long SampleID,OlinkID,NPX --long no", &[]);
    is_refused(&olink, "--stream", &["--long SampleID,OlinkID,NPX"]);

    let plain = format!(
        "Tier,Stoff,Wert\n{}",
        Grid::mice().long(|sample, name, value| format!("{sample},{name},{value}"))
    );
    let options = "--long Tier,Stoff,Wert --long no";
    is_refused(&plain, "", &[options]);
    is_refused(
        &plain.replacen("Tier,Stoff", "Gene name,Tier", 1),
        "",
        &["--long 'Tier,Gene name,Wert'"],
    );
    is_refused(
        &format!("{plain}m02,X36b4,1\n"),
        options,
        &["lines 3 and 322", "m02", "X36b4"],
    );
    is_read_as(
        &plain.replace("m01,X36b4,-0.42\n", "m01,X36b4,\n"),
        &Grid::mice().with_cell(1, 1, ""),
        options,
        &[],
    );
    is_read_as(
        &plain.replace("m01,ACAT1,-0.65\n", ""),
        &Grid::mice().with_cell(1, 2, ""),
        options,
        &[],
    );
    folder_with(&plain).refuses(
        &format!("fit a.txt lipid.csv --rho 1 --stream {options}"),
        2,
        &["--stream", "--long"],
    );
}

#[test]
fn one_long_table_can_hold_all_the_views() {
    let folder = Folder::new();
    let of_view = |view: &str, features| {
        Grid::of(&folder.read(&format!("{view}.csv")), features)
            .long(|s, f, value| format!("{s},{f},{view},{value}"))
    };
    folder.write(
        "all.csv",
        format!(
            "sample,feature,view,value\n{}{}",
            of_view("gene", 120),
            of_view("lipid", 21)
        ),
    );
    let long = "all.csv --long sample,feature,value,view";
    folder.refuses(
        "fit all.csv --rho 1",
        1,
        &["--long sample,feature,value,view"],
    );
    folder.refuses("fit gene.csv --rho 1", 2, &["only one view"]);
    for command in [
        "fit --rho 0.1 --keep 5,3 --out o",
        "cv --rho 0.1,1 --lambda 0",
    ] {
        let found = folder.json(&format!("{command} {long}"));
        let expected = folder.json(&format!("{command} gene.csv lipid.csv"));
        assert_eq!(found["views"], expected["views"]);
        assert_eq!(loadings(&found), loadings(&expected));
    }
    let scores =
        |views: &str| folder.json(&format!("transform o/model.json {views}"))["components"].clone();
    assert_eq!(scores(long), scores("gene.csv lipid.csv"));
}

#[test]
fn columns_choose_views_and_quantities() {
    let folder = folder_with(&Grid::mice().with_column(1, "diet", class).text());
    for options in ["", "--stream"] {
        let out = folder.json(&format!(
            "fit a.txt a.txt --rho 1 --columns ^ACAT\\d --columns ^ACC {options}"
        ));
        assert_eq!(
            [&out["views"][0]["name"], &out["views"][1]["name"]],
            ["a_ACAT", "a_ACC"]
        );
        assert_eq!(out["views"][1]["features"], json!(["ACC1", "ACC2"]));
    }
    folder.refuses(
        "fit a.txt a.txt --rho 1 --columns ^ACAT --columns ^Z",
        2,
        &["--columns ^Z matches no column"],
    );

    let mut groups = Grid::genes("Protein IDs");
    groups.0[0][1..]
        .iter_mut()
        .for_each(|title| *title = format!("LFQ intensity {title}"));
    let groups = groups
        .with_column(1, "Gene names", class)
        .with_column(2, "Peptides m01", code);
    is_read(
        &groups.text(),
        "--columns ^LFQ --columns . --name-pattern ^LFQ.intensity.(.*)$",
        &[],
    );
    is_refused(
        &groups.text(),
        "",
        &[
            "--columns '^LFQ intensity ' --columns .",
            "--name-pattern '^LFQ intensity (.*)$'",
        ],
    );
}

#[test]
fn drop_leaves_out_rows_and_columns_and_reports_what_it_did_not_find() {
    let smaller = Grid::mice().without_row(2).turned().without_row(1).turned();
    let found = is_read_as(
        &Grid::mice().text(),
        &smaller,
        "--drop m02,X36b4,m99",
        &["no row or column called m99"],
    );
    assert!(!found["warnings"].to_string().contains("m02"));
    let streamed = fit(&Grid::mice().text(), "--drop m02,X36b4,m99 --stream");
    assert_close(
        &streamed["components"][0]["v"],
        &found["components"][0]["v"],
        1e-9,
    );
    assert_says(&streamed["warnings"].to_string(), &["called m99"]);
}
