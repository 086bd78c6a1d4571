//! An option that a message suggests can be pasted as it stands, mends its file, and harms no other.

use super::*;

/// Names as a shell, the parser of options and a list would each misread them, and how they must be written.
const AWKWARD: [(&str, &str); 4] = [
    ("-x", "=-x"),
    ("--x", "=--x"),
    ("it's so", r" 'it'\''s so'"),
    ("g1,g2", r" 'g1\,g2'"),
];

fn clean() -> String {
    wide(&GENES, 0)
}

/// The table with a last column, given each sample's number.
fn with_column(text: &str, title: &str, cell: impl Fn(usize) -> String) -> String {
    by_line(text, |at, line| match at {
        0 => format!("{line}\t{title}"),
        _ => format!("{line}\t{}", cell(at - 1)),
    })
}

fn without_row(text: &str, row: usize) -> String {
    let others = text.lines().enumerate().filter(|&(at, _)| at != row);
    others.map(|(_, line)| format!("{line}\n")).collect()
}

#[test]
fn na_takes_any_word_and_no_more() {
    let gap = with_cell(&clean(), 5, 2, "NA");
    for (word, written) in AWKWARD {
        let folder = study(with_cell(&clean(), 5, 2, word), &gap);
        assert_advice_works(&folder, FIT, &format!("--na{written}"), CLEAN_FIT);
    }
    // What follows the comma is a value elsewhere in the table.
    let with_five = |word| with_cell(&with_cell(&clean(), 5, 2, word), 6, 2, "5");
    assert_advice_works(
        &study(with_five("<0,5"), &with_five("NA")),
        FIT,
        r"--na '<0\,5'",
        CLEAN_FIT,
    );
    let dash = with_cell(&clean(), 5, 2, "\u{7f}").into_bytes();
    let windows: Vec<u8> = dash
        .iter()
        .map(|&byte| if byte == 0x7f { 0x96 } else { byte })
        .collect();
    assert_advice_works(&study(windows, &gap), FIT, "--na '–'", CLEAN_FIT);
}

#[test]
fn a_feature_with_a_stray_word_is_not_to_be_dropped() {
    for row in [1, 5, SAMPLES] {
        let view = with_cell(&clean(), row, 2, "low");
        for text in [turned(&view), view] {
            let (_, message) = study(text, "").run(FIT, 1);
            assert!(
                message.contains("--na low") && !message.contains("--drop"),
                "{message}"
            );
        }
    }
}

#[test]
fn drop_takes_any_name_and_no_more() {
    for (name, written) in AWKWARD {
        let option = format!("--drop{written}");
        let limits = with_column(&clean(), name, |sample| format!("<{sample}"));
        assert_advice_works(&study(limits, &clean()), FIT, &option, CLEAN_FIT);

        let sum = |sample| {
            (0..4)
                .map(|gene| count(sample, gene) as f64 + 0.5)
                .sum::<f64>()
                .to_string()
        };
        let total = with_column(&clean(), name, sum);
        assert_advice_works(&study(total, &clean()), FIT, &option, CLEAN_FIT);

        let mut outlier = with_cell(&clean(), 6, 0, name);
        for column in 1..=4 {
            outlier = with_cell(&outlier, 6, column, "99999.5");
        }
        let folder = study(outlier, &without_row(&clean(), 6));
        folder.write("b.tsv", with_cell(&folder.read("b.tsv"), 6, 0, name));
        let [line, expected] = [FIT, CLEAN_FIT].map(|line| line.replace("0.1", "0"));
        assert_advice_works(&folder, &line, &option, &expected);
    }
}

#[test]
fn a_stream_is_told_what_to_drop() {
    let six = wide(&["g1", "g2", "g3", "g4", "g5", "g6"], 0);
    let sum = |sample| {
        (0..6)
            .map(|gene| count(sample, gene) as f64 + 0.5)
            .sum::<f64>()
            .to_string()
    };
    for (name, written) in AWKWARD {
        let folder = study(with_column(&six, name, sum), &six);
        let [line, expected] = [FIT, CLEAN_FIT].map(|line| format!("{line} --stream"));
        assert_advice_works(&folder, &line, &format!("--drop{written}"), &expected);
    }
}

#[test]
fn drop_spares_a_real_feature_of_the_same_name() {
    let class = |sample: usize| (sample % 2).to_string();
    let line = format!("{FIT} --outcome y.tsv");
    for (title, option) in [("m1", "--drop 'a:m1'"), ("g1", "--drop 'g1#2'")] {
        let folder = study(with_column(&clean(), title, class), &clean());
        let samples = by_line(&clean(), |_, line| line.split('\t').next().unwrap().into());
        folder.write("y.tsv", with_column(&samples, "arm", class));
        assert_advice_works(&folder, &line, option, CLEAN_FIT);
    }
}

#[test]
fn drop_is_not_suggested_for_a_sample_without_a_name() {
    let mut outlier = clean();
    for column in 1..=4 {
        outlier = with_cell(&outlier, 6, column, "99999.5");
    }
    let nameless = by_line(&outlier, |_, line| line.split_once('\t').unwrap().1.into());
    let (_, warnings) = study(nameless, "").run("fit a.tsv b.tsv --rho 0", 0);
    assert!(
        warnings.contains("remove it from the files") && !warnings.contains("--drop"),
        "{warnings}"
    );
}

#[test]
fn an_option_for_one_file_leaves_the_others_as_they_are() {
    let body = without_row(&clean(), 0);
    let numbered = by_line(&clean(), |at, line| match at {
        0 => line.replace("sample", "tag"),
        _ => format!("9{}", &line[1..]),
    });
    for (view, options) in [
        (body.clone(), "--header no --header auto"),
        (
            format!("probe set\t1\t2\t3\t4\n{body}"),
            "--header yes --header auto",
        ),
        (
            format!("one\ttwo\tthree\tfour\tfive\n{}", clean()),
            "--skip 1 --skip 0",
        ),
    ] {
        assert_advice_works(&study(view, &clean()), FIT, options, CLEAN_FIT);
    }

    // The second view has no names, and its first feature must stay one.
    let folder = study(numbered, &clean());
    let nameless = by_line(&folder.read("b.tsv"), |_, line| {
        line.split_once('\t').unwrap().1.into()
    });
    folder.write("b.tsv", nameless);
    assert_advice_works(&folder, FIT, "--row-names yes --row-names auto", CLEAN_FIT);
}

#[test]
fn files_with_the_same_fault_are_mended_at_once_and_earlier_options_are_kept() {
    let folder = study(without_row(&clean(), 0), &clean());
    folder.write("c.tsv", without_row(&folder.read("b.tsv"), 0));
    let both = "fit a.tsv c.tsv b.tsv --rho 0.1";
    let options = "--header no --header no --header auto";
    assert_advice_works(
        &folder,
        both,
        options,
        "fit clean.tsv b.tsv b.tsv --rho 0.1",
    );

    let given = "fit a.tsv c.tsv b.tsv --rho 0.1 --header no --header auto --header yes";
    folder.refuses(given, 1, &["--header no --header no --header yes"]);
}

#[test]
fn a_name_column_of_one_view_is_spelled_out_for_the_others() {
    let view = by_line(&clean(), |at, line| {
        format!("x{at}\t{}", line.replace("sample", "-tube"))
    });
    let folder = study(view, &clean());
    let (_, _, message) = shell(&folder, &format!("coca {FIT} --name-column -tube"));
    let options = "--name-column=-tube --name-column ''";
    assert_says(&message, &[options]);
    assert_same_fit(&folder, &format!("{FIT} {options}"), CLEAN_FIT);
}

#[test]
fn long_takes_any_titles_and_the_columns_that_fit_each_other() {
    for (header, options) in [
        (
            "-who\twhat\tlevel, mg",
            "--long='-who,what,level  mg' --long no",
        ),
        (
            "Run\tProtein\tPeptide\tIntensity",
            "--long Run,Peptide,Intensity --long no",
        ),
    ] {
        let protein = if header.contains("Protein") {
            "P1\t"
        } else {
            ""
        };
        let mut view = format!("{header}\n");
        for sample in 0..SAMPLES {
            for gene in 0..4 {
                view += &format!("s{sample}\t{protein}g{gene}\t{}.5\n", count(sample, gene));
            }
        }
        assert_advice_works(&study(view, &clean()), FIT, options, CLEAN_FIT);
    }
}

#[test]
fn the_options_of_matching_work() {
    let renamed = |name: fn(&str) -> String| {
        by_line(&clean(), |at, line| {
            let (own, values) = line.split_once('\t').unwrap();
            if at == 0 {
                line.into()
            } else {
                format!("{}\t{values}", name(own))
            }
        })
    };
    for (view, options) in [
        (renamed(str::to_uppercase), "--loose-names"),
        (
            renamed(|name| format!("-run/{name}.bam")),
            r"--name-pattern '^-run/(.*)\.bam$'",
        ),
    ] {
        assert_advice_works(&study(view, &clean()), FIT, options, CLEAN_FIT);
    }
    let blank = by_line(&clean(), |at, line| {
        if at == SAMPLES {
            "s11\t\t\t\t".into()
        } else {
            line.into()
        }
    });
    assert_advice_works(
        &study(without_row(&clean(), SAMPLES), &blank),
        FIT,
        "--union",
        CLEAN_FIT,
    );
}

#[test]
fn the_options_about_the_samples_take_a_name_with_a_dash() {
    let folder = study(clean(), &clean());
    let sheet = by_line(&clean(), |at, line| {
        let name = line.split('\t').next().unwrap();
        match at {
            0 => format!("{name}\t-batch\tarm"),
            3 => format!("{name}\t0\t--"),
            _ => format!("{name}\t{}\t{}", at % 3, ["p", "q"][at % 2]),
        }
    });
    folder.write("y.tsv", &sheet);
    folder.write("z.tsv", sheet.replace("--", "r"));
    let adjusted = format!("{FIT} --metadata y.tsv --adjust=-batch");
    assert_advice_works(
        &folder,
        &adjusted,
        "--categorical=-batch",
        &format!("{adjusted} --categorical=-batch"),
    );
    let by_arm = |file| format!("{FIT} --metadata {file} --adjust arm");
    assert_advice_works(&folder, &by_arm("y.tsv"), "--not-na=--", &by_arm("z.tsv"));
    folder.refuses(
        &format!("{FIT} --outcome y.tsv"),
        2,
        &["-batch", "--outcome-column"],
    );
    folder.run(&format!("{FIT} --outcome y.tsv --outcome-column -batch"), 0);
}

#[test]
fn decimal_is_suggested_only_where_it_helps() {
    let mixed = with_cell(&clean(), 2, 1, "1,5");
    let (_, message) = study(&mixed, "").run(&format!("{FIT} --decimal point"), 1);
    assert!(
        message.contains("same mark") && !message.contains("give --decimal"),
        "{message}"
    );

    let thousands = |text| with_cell(&clean().replace(".5", ""), 2, 1, text);
    assert_advice_works(
        &study(thousands("1,234"), &thousands("1234")),
        FIT,
        "--decimal point",
        CLEAN_FIT,
    );
}
