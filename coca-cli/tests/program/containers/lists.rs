//! Matrix Market files with lists of names that are not 10x's.

use serde_json::json;

use super::cells::{CELLS, Counts, folder};
use super::formats::{assert_fits_as_text, assert_same_components, names};
use crate::forms::gzip;
use crate::support::*;

/// The genes with their cells in another order than `prot.csv` has, so that matching by position goes wrong.
fn shuffled() -> Counts {
    Counts::rna().of_cells((0..CELLS).map(|cell| cell * 7 % CELLS))
}

/// A line for each name, in which that takes the place of every `@`.
fn list(header: &str, line: &str, names: &[String]) -> String {
    let lines = names.iter().map(|name| line.replace('@', name) + "\n");
    header.to_owned() + &lines.collect::<String>()
}

#[track_caller]
fn assert_is_read_by_name(folder: &Folder, matrix: &str, options: &str) -> String {
    // The samples come in the order of the first view.
    let found = folder.json(&format!("fit prot.csv {matrix} --rho 0.01 {options}"));
    let expected = folder.json("fit prot.csv rna.csv --rho 0.01");
    assert_same_components(&found, &expected, &["v", "scores"]);
    assert_eq!(found["views"][1]["features"], json!(Counts::rna().features));
    found["warnings"].to_string()
}

#[test]
fn the_lists_of_other_pipelines_name_the_samples_and_the_features() {
    let rna = shuffled();
    let (by_cells, by_genes) = (rna.market(), rna.transposed().market());
    let (cells, genes) = (list("", "@", &rna.cells), list("", "@", &rna.features));
    let identifiers = list("", "id-@", &rna.features);
    let parse_cells = list("bc_wells,sample,gene_count\n", "@,all,7", &rna.cells);
    let parse_genes = list("gene_id,gene_name,genome\n", "id-@,@,hg38", &rna.features);
    let tenx_genes = list("", "id-@\t@\tGene Expression", &rna.features);
    let layouts: [&[(&str, &String)]; 6] = [
        // kb
        &[
            ("cells_x_genes.mature.mtx", &by_cells),
            ("cells_x_genes.barcodes.txt", &cells),
            ("cells_x_genes.genes.txt", &identifiers),
            ("cells_x_genes.genes.names.txt", &genes),
        ],
        // Parse
        &[
            ("count_matrix.mtx", &by_cells),
            ("cell_metadata.csv", &parse_cells),
            ("all_genes.csv", &parse_genes),
        ],
        // alevin-fry
        &[
            ("quants_mat.mtx", &by_cells),
            ("quants_mat_rows.txt", &cells),
            ("quants_mat_cols.txt", &genes),
        ],
        // STARsolo
        &[
            ("spliced.mtx", &by_genes),
            ("barcodes.tsv", &cells),
            ("features.tsv", &tenx_genes),
        ],
        // GEO, with another sample's list
        &[
            ("GSM2_counts.mtx.gz", &by_genes),
            ("GSM1_barcodes.txt.gz", &list("", "other-@", &rna.cells)),
            ("GSM2_barcodes.txt.gz", &cells),
            ("GSM2_genes.txt.gz", &genes),
        ],
        // Only one list is called as 10x's.
        &[
            ("matrix.mtx", &by_genes),
            ("cells.tsv", &cells),
            ("genes.tsv", &genes),
        ],
    ];
    for files in layouts {
        let folder = folder();
        std::fs::create_dir(folder.path("in")).unwrap();
        for (name, text) in files {
            let is_packed = name.ends_with(".gz");
            let bytes = if is_packed {
                gzip([text.as_bytes()])
            } else {
                text.as_bytes().to_vec()
            };
            folder.write(&format!("in/{name}"), bytes);
        }
        assert_is_read_by_name(&folder, &format!("in/{}", files[0].0), "");
        assert_is_read_by_name(&folder, "in", "");
    }
}

#[test]
fn lists_of_rows_and_columns_leave_the_axis_to_barcodes_or_an_option() {
    let (folder, rna) = (folder(), shuffled());
    folder.write("a.mtx", rna.transposed().market());
    folder.write("a.mtx.rownames", list("", "@", &rna.features));
    folder.write("a.mtx.colnames", list("", "@", &rna.cells));
    assert_is_read_by_name(&folder, "a.mtx", "--features-in-rows=a");

    let barcodes = list("", "ACGTTGCA-@", &rna.cells);
    folder.write("a.mtx.colnames", barcodes);
    assert_is_read_by_name(&folder, "a.mtx", "--name-pattern (cell.*)");
}

#[test]
fn a_square_matrix_says_what_it_assumed() {
    let (folder, rna) = (folder(), Counts::rna().of_cells((0..12).rev()));
    folder.write("rna.csv", rna.csv());
    folder.write("a.barcodes.txt", list("", "@", &rna.cells));
    folder.write("a.genes.txt", list("", "@", &rna.features));
    folder.write("a.mtx", rna.market());
    let warnings = assert_is_read_by_name(&folder, "a.mtx", "");
    assert_says(&warnings, &["its rows were taken as the samples"]);
    folder.write("a.mtx", rna.transposed().market());
    let warnings = assert_is_read_by_name(&folder, "a.mtx", "--features-in-rows=a");
    assert!(!warnings.contains("its rows were taken"));
}

#[test]
fn a_list_that_may_not_be_the_matrixs_is_named_and_never_used() {
    let (folder, rna) = (folder(), shuffled());
    folder.write("a.mtx", Counts::rna().market());
    folder.write("cells.csv", list("sample,age\n", "@,1", &rna.cells));
    folder.write("genes.csv", "gene\ng1\n");
    let fit = assert_fits_as_text(&folder, "a.mtx prot.csv", "");
    assert_says(
        &fit["warnings"].to_string(),
        &["took no names from cells.csv", "genes.csv has 1 name,"],
    );

    folder.write("a.barcodes.txt", list("cell60\n", "@", &rna.cells));
    folder.refuses(
        "fit a.mtx prot.csv --rho 1",
        1,
        &["a.barcodes.txt has 61 names, but the matrix is 60 × 12"],
    );
}

#[test]
fn another_view_that_is_called_as_a_list_does_not_turn_the_matrix() {
    let folder = folder();
    folder.write("a.mtx", Counts::rna().market());
    folder.write("features.csv", Counts::prot().csv());
    assert_fits_as_text(&folder, "a.mtx features.csv", "");
}

#[test]
fn a_model_that_was_fitted_without_the_lists_still_scores_the_matrix() {
    let (folder, rna, prot) = (folder(), Counts::rna(), Counts::prot());
    folder.write("a.mtx", rna.beside(&prot).market());
    let fit = folder.json("fit a.mtx prot.csv --rho 0.01 --out out");
    folder.write("a.barcodes.txt", list("", "@", &rna.cells));
    for last_type in ["Gene Expression", "Antibody Capture"] {
        let genes = list("", "@\t@\tGene Expression", &rna.features);
        folder.write(
            "a.features.txt",
            list(&genes, &format!("@\t@\t{last_type}"), &prot.features),
        );
        let scored = folder.json("transform out/model.json a.mtx prot.csv");
        assert_same_components(&scored, &fit, &["scores"]);
    }
    let by_type = assert_fits_as_text(&folder, "a.mtx", "");
    assert_eq!(names(&by_type), ["Gene Expression", "Antibody Capture"]);
}
