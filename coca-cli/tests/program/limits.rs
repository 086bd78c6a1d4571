//! Work that cannot be done is refused early and leaves nothing behind, and packed files and names do no harm.

use crate::forms::{gzip, workbook};
use crate::support::*;

const A: &str =
    "sample,100.25,103.125\ns1,1.125,26.45\ns2,2.5,0.75\ns3,0.25,3.5\ns4,4.75,1.125\ns5,3.5,2\n";
const B: &str = "sample,y1,y2\ns1,1,0.5\ns2,2.5,0.25\ns3,0,1.5\ns4,5,1\ns5,3,7\n";

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("a.csv", A);
    folder.write("b.csv", B);
    folder
}

fn listing(folder: &Folder) -> Vec<std::ffi::OsString> {
    let mut names: Vec<_> = std::fs::read_dir(folder.path("."))
        .unwrap()
        .map(|entry| entry.unwrap().file_name())
        .collect();
    names.sort();
    names
}

#[test]
fn what_is_impossible_is_refused_before_any_file_is_read() {
    let folder = folder();
    std::fs::create_dir_all(folder.path("taken/report.html")).unwrap();
    let before = listing(&folder);
    let many = vec!["1"; 101].join(",");
    let (fit, cv, compare) = (
        "fit no.csv b.csv --rho 1",
        "cv no.csv b.csv",
        "compare no.csv b.csv --outcome no.csv",
    );
    for command in [fit, cv, compare, "transform no.json no.csv", "simulate"] {
        folder.refuses(
            &format!("{command} --out a.csv/out"),
            1,
            &["a.csv is not a folder"],
        );
    }
    for (line, words) in [
        (format!("{fit} --bootstrap 100001"), "100000"),
        (format!("{cv} --permutations 1000001"), "1000000"),
        (format!("{cv} --repeats 200001"), "200000"),
        (format!("{cv} --rho {many} --lambda {many}"), "10000"),
        (format!("{compare} --splits 100001"), "100000"),
        (format!("{compare} --test-share 1"), "between 0 and 1"),
    ] {
        folder.refuses(&format!("{line} --out new/out"), 2, &[words]);
    }
    folder.refuses(
        &format!("{fit} --out taken"),
        1,
        &["report.html: it is a folder"],
    );
    folder.refuses(
        "fit a.csv b.csv --rho 1 --lambda 99 --out new/out",
        1,
        &["lambda_max"],
    );
    assert_eq!(listing(&folder), before);
}

#[test]
fn padding_after_gzip_data_is_passed_over_and_other_data_is_not() {
    let folder = folder();
    let expected = folder.json("fit a.csv b.csv --rho 1");
    folder.write(
        "a.csv.gz",
        [gzip([&A[..30]]), gzip([&A[30..]]), vec![0; 100_000]].concat(),
    );
    assert_eq!(
        folder.json("fit a.csv.gz b.csv --rho 1")["components"],
        expected["components"]
    );
    folder.write("a.csv.gz", [gzip([A]), b"s6,1,2\n".to_vec()].concat());
    folder.refuses("fit a.csv.gz b.csv --rho 1", 1, &["other data follows"]);
}

#[test]
fn a_file_that_packs_unusually_well_is_read_on_from_where_it_was_weighed() {
    let folder = folder();
    let comments = format!("#{}\n", "x".repeat(1000)).repeat(3000);
    folder.write("a.csv.gz", gzip([&comments, A]));
    let packed = folder.json("fit a.csv.gz b.csv --rho 1 --skip 3000 --skip 0");
    assert_eq!(
        packed["components"],
        folder.json("fit a.csv b.csv --rho 1")["components"]
    );
}

#[test]
fn a_line_of_too_many_cells_is_named_by_its_number() {
    let folder = folder();
    folder.write("a.csv", format!("sample,x\n{}\n", ",".repeat(10_000_001)));
    folder.refuses(
        "fit a.csv b.csv --rho 1",
        1,
        &["line 2 has more than the limit"],
    );
}

#[test]
fn an_endless_cell_of_a_workbook_is_refused() {
    let folder = folder();
    folder.write(
        "a.xlsx",
        workbook(&[("data", &A.replace("s1", &"x".repeat(2 << 20)))]),
    );
    folder.refuses(
        "fit a.xlsx b.csv --rho 1",
        1,
        &["a cell is longer than the limit"],
    );
}

#[test]
fn a_name_with_a_delimiter_stays_text_and_reads_back() {
    let folder = folder();
    folder.write("a.csv", A.replace("100.25", "a;=1+1").replace("s2", "s;2"));
    folder.write("b.csv", B.replace("s2", "s;2"));
    let fit = folder.json("fit a.csv b.csv --rho 1 --out out");
    assert_says(&folder.read("out/loadings.csv"), &["\na,\"a;'=1+1\","]);
    assert_eq!(
        folder.json("fit out/scores.csv b.csv --rho 1")["samples"],
        fit["samples"]
    );
}

#[test]
fn numbers_that_are_names_in_a_workbook_keep_their_spelling_and_former_models_match() {
    let folder = folder();
    folder.write("a.xlsx", workbook(&[("data", A)]));
    let expected = folder.json("fit a.csv b.csv --rho 1");
    let found = folder.json("fit a.xlsx b.csv --rho 1 --out out");
    assert_eq!(
        [&found["views"], &found["components"]],
        [&expected["views"], &expected["components"]]
    );

    let model = folder.read("out/model.json");
    folder.write(
        "former.json",
        model
            .replace("\"100.25\"", "\"1.0025e2\"")
            .replace("\"103.125\"", "\"1.03125e2\""),
    );
    let scores = &folder.json("transform former.json a.xlsx")["components"][0]["scores"][0];
    assert_eq!(scores, &expected["components"][0]["scores"][0]);
}

#[test]
fn text_with_a_comma_among_a_workbooks_numbers_needs_an_answer() {
    let folder = folder();
    // The helper splits cells at commas, so this one is spelt as XML may spell it.
    folder.write(
        "a.xlsx",
        workbook(&[("data", &A.replace("26.45", "26&#44;450"))]),
    );
    folder.refuses(
        "fit a.xlsx b.csv --rho 1",
        1,
        &["line 3, column 4", "26,450", "--decimal comma"],
    );
    for (mark, value) in [("comma", "26.45"), ("point", "26450")] {
        folder.write("a.csv", A.replace("26.45", value));
        let found = folder.json(&format!("fit a.xlsx b.csv --rho 1 --decimal {mark}"));
        assert_eq!(
            found["components"],
            folder.json("fit a.csv b.csv --rho 1")["components"]
        );
    }
}

#[cfg(target_os = "linux")]
pub mod linux {
    use std::process::{Command, Stdio};

    use super::*;

    /// The status and standard error of a run with so many MB of address space.
    pub fn capped(folder: &Folder, megabytes: usize, line: &str) -> (Option<i32>, String) {
        let script = format!("ulimit -v {} && exec \"$0\" {line}", megabytes * 1000);
        let mut shell = Command::new("sh");
        let output = shell
            .args(["-c", &script, env!("CARGO_BIN_EXE_coca")])
            .current_dir(folder.path("."))
            .output()
            .unwrap();
        (
            output.status.code(),
            String::from_utf8(output.stderr).unwrap(),
        )
    }

    #[track_caller]
    fn refused(folder: &Folder, megabytes: usize, line: &str, words: &[&str]) {
        let (status, stderr) = capped(folder, megabytes, line);
        assert_eq!(status, Some(1), "coca {line}\n{stderr}");
        assert_says(&stderr, words);
    }

    #[test]
    fn work_beyond_the_memory_is_refused_with_its_amount_and_the_rest_is_done() {
        let folder = Folder::new();
        folder.run("simulate --out . --samples 20 --features 10000", 0);
        let fit = "fit a.csv b.csv --rho 0.1";
        // Half a square of order 20,000 for the moments, and a whole one for their factor.
        refused(
            &folder,
            2000,
            &format!("{fit} --stream"),
            &["4.8 GB", "--screen"],
        );
        refused(&folder, 2000, "cv a.csv b.csv --stream", &["12.9 GB"]);
        refused(
            &folder,
            2000,
            &format!("{fit} --bootstrap 100000"),
            &["resample", "16.0 GB"],
        );
        refused(
            &folder,
            2000,
            "simulate --out big --samples 500000 --features 1000",
            &["8.0 GB"],
        );
        let values: Vec<String> = (1..=10_000).map(|rho| rho.to_string()).collect();
        refused(
            &folder,
            500,
            &format!("cv a.csv b.csv --lambda 0 --rho {}", values.join(",")),
            &["1.6 GB"],
        );
        assert_eq!(
            capped(&folder, 200, &format!("{fit} --threads 1000")).0,
            Some(0)
        );
    }

    #[test]
    fn a_table_beyond_the_memory_is_refused_with_its_size() {
        let folder = folder();
        let header: String = (0..1000).map(|j| format!(",x{j}")).collect();
        let rows: String = (0..20_000)
            .map(|i| format!("s{i}{}\n", ",1".repeat(1000)))
            .collect();
        folder.write("a.csv", format!("sample{header}\n{rows}"));
        refused(
            &folder,
            150,
            "fit a.csv b.csv --rho 1",
            &["161 MB", "20000 rows", "--stream"],
        );
    }

    #[test]
    fn a_small_gzip_file_of_endless_text_is_refused_in_little_memory() {
        let folder = folder();
        let empty_cells = format!("s{}\n", ",".repeat(999));
        let titles: String = (0..999).map(|j| format!(",x{j}")).collect();
        for (header, endless) in [
            ("x\n", "1\n"),
            ("", ","),
            ("", "name,"),
            (&format!("id{titles}\n"), &empty_cells),
        ] {
            let megabyte = gzip([endless.repeat((1 << 20) / endless.len())]);
            folder.write("a.gz", [gzip([header]), megabyte.repeat(200)].concat());
            refused(
                &folder,
                150,
                "fit a.gz b.csv --rho 1",
                &["unpacks to more than the limit"],
            );
        }
    }

    #[test]
    fn a_run_that_is_killed_as_it_writes_leaves_nothing() {
        let folder = Folder::new();
        let before = listing(&folder);
        let mut child = folder
            .command("simulate --out out --samples 100000")
            .stdout(Stdio::null())
            .spawn()
            .unwrap();
        let is_writing = |process: u32| {
            let counts = std::fs::read_to_string(format!("/proc/{process}/io")).unwrap();
            !counts.contains("wchar: 0\n")
        };
        while !is_writing(child.id()) {
            assert!(child.try_wait().unwrap().is_none());
            std::thread::sleep(std::time::Duration::from_millis(1));
        }
        child.kill().unwrap();
        assert!(!child.wait().unwrap().success());
        assert_eq!(listing(&folder), before);
    }
}
