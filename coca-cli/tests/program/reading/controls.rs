//! Controls, spike-ins, rows of labels and repeated rows are no data.

use super::*;

#[test]
fn spike_ins_are_left_out_by_name_and_genes_with_like_names_stay() {
    let genes = ["ERCC1", "ERCC6L", "NEGR1", "g4"];
    let all = [&genes[..], &["ERCC-00002", "SIRV101", "POS_A", "NEG_C(0)"]].concat();
    let view = wide(&all, 0);
    for (text, options) in [
        (turned(&view), ""),
        (view.clone(), ""),
        (view.clone(), "--stream"),
    ] {
        let folder = study(text, &wide(&genes, 0));
        let line = format!("{FIT} {options}");
        let warnings = assert_same_fit(&folder, &line, &format!("{CLEAN_FIT} {options}"));
        assert_says(
            &warnings,
            &["controls or spike-ins: ERCC-00002, SIRV101, POS_A, NEG_C(0)"],
        );
        let kept = result(&folder, &format!("{line} --not-drop ERCC-00002"));
        assert_eq!(kept["views"][0]["features"][4], "ERCC-00002");
    }
}

#[test]
fn a_column_of_classes_or_of_other_names_shows_the_controls() {
    let view = turned(&wide(&["g1", "g2", "g3", "g4", "c1", "c2"], 0));
    let with_column = |cells: [&str; 7]| {
        by_line(&view, |at, line| {
            line.replacen('\t', &format!("\t{}\t", cells[at]), 1)
        })
    };
    for cells in [
        [
            "CodeClass",
            "Endogenous1",
            "Endogenous1",
            "Housekeeping",
            "Endogenous1",
            "Positive",
            "SpikeIn",
        ],
        [
            "Symbol",
            "ACTB",
            "ERCC2",
            "TP53",
            "MYC",
            "ERCC-00003",
            "ERCC-00004",
        ],
        ["ControlType", "0", "0", "0", "0", "1", "-1"],
    ] {
        let folder = study(with_column(cells), &wide(&GENES, 0));
        assert_says(
            &assert_same_fit(&folder, FIT, CLEAN_FIT),
            &["spike-ins: c1, c2"],
        );
    }
    let modes = [
        "Mode", "Positive", "Negative", "Positive", "Negative", "Positive", "Negative",
    ];
    assert_same_fit(&study(with_column(modes), &view), FIT, CLEAN_FIT);
}

#[test]
fn a_view_of_only_controls_stays_and_a_model_that_has_one_still_scores() {
    let folder = study(
        wide(&["ERCC-00002", "ERCC-00003"], 0),
        &wide(&["x", "y"], 0),
    );
    assert_same_fit(&folder, FIT, CLEAN_FIT);

    folder.write("a.tsv", wide(&["g1", "ERCC-00003"], 0));
    let fit = result(&folder, &format!("{FIT} --not-drop ERCC-00003 --out o"));
    let scored = result(&folder, "transform o/model.json a.tsv b.tsv");
    assert_close(
        &scored["components"][0]["scores"],
        &fit["components"][0]["scores"],
        1e-9,
    );
}

/// A long table under `header`, with the lines that `lines` makes of each sample, feature and value.
fn long(header: &str, features: usize, lines: impl Fn(usize, usize, String) -> String) -> String {
    let mut text = format!("{header}\n");
    for sample in 0..SAMPLES {
        for feature in 0..features {
            text += &lines(sample, feature, format!("{}.5", count(sample, feature)));
        }
    }
    text
}

#[test]
fn a_long_tables_control_assays_are_left_out() {
    let assays = ["IL6", "TNF", "IL8", "CCL2", "Extension control 1"];
    let view = long(
        "SampleID\tOlinkID\tAssay\tNPX",
        5,
        |sample, feature, value| format!("s{sample}\tOID{feature}\t{}\t{value}\n", assays[feature]),
    );
    let folder = study(view, &wide(&GENES, 0));
    assert_advice_works(
        &folder,
        FIT,
        "--long SampleID,OlinkID,NPX --long no",
        CLEAN_FIT,
    );
}

#[test]
fn a_value_that_each_peptide_repeats_counts_once() {
    let view = long(
        "R.FileName\tPG.ProteinGroups\tPeptide\tPG.Quantity",
        4,
        |sample, feature, value| {
            let value = if (sample, feature) == (1, 1) {
                "NaN"
            } else {
                &value
            };
            ["AAK", "CCR"]
                .map(|peptide| format!("s{sample}\tP{feature}\t{peptide}{feature}\t{value}\n"))
                .concat()
        },
    );
    let folder = study(&view, &with_cell(&wide(&GENES, 0), 2, 2, "NA"));
    let options = "--long R.FileName,PG.ProteinGroups,PG.Quantity --long no";
    assert_advice_works(&folder, FIT, options, CLEAN_FIT);
    let line = format!("{FIT} {options}");
    assert_says(&folder.run(&line, 0).1, &["48 rows that only repeated"]);

    folder.write("a.tsv", with_cell(&view, 2, 3, "1.5"));
    folder.refuses(&line, 1, &["lines 2 and 3", "different values"]);
}

#[test]
fn rows_of_labels_under_the_header_are_named() {
    let clean = wide(&GENES, 0);
    let view = by_line(&clean, |at, line| {
        let (name, values) = line.split_once('\t').unwrap();
        match at {
            0 => format!(
                "Plate\tSample Type\tSample Identification\tTime\t{values}\n\
                 \t\t\tClass\tacids\tacids\tamines\tamines\n\
                 \t\t\tLOD (calc.) [uM]\t0.5\t0.1\t0.5\t2"
            ),
            _ => format!("7-1\tSample\t{name}\tnoon\t{values}"),
        }
    });
    let folder = study(&view, &clean);
    let named = format!("{FIT} --name-column 'Sample Identification' --name-column ''");
    for line in [FIT, &named] {
        assert_says(
            &assert_same_fit(&folder, line, CLEAN_FIT),
            &["Class", "LOD (calc.) [uM]"],
        );
    }

    folder.write("a.tsv", with_cell(&view, 3, 2, ""));
    let (succeeded, _, message) = shell(&folder, &format!("coca {named}"));
    assert!(
        !succeeded && message.contains("line 4") && !message.contains("--name-column"),
        "{message}"
    );
}
