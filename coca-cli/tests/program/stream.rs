//! `--stream`.

use crate::support::*;

const FIT: &str = "fit a.csv b.csv --rho 0.001 --lambda 20";

/// More rows than one batch holds.
fn folder() -> Folder {
    let folder = Folder::new();
    folder.run("simulate --out . --preset illustrative --samples 25000", 0);
    folder
}

#[test]
fn a_streamed_fit_is_the_fit_and_can_score_samples() {
    let folder = folder();
    let expected = folder.json(FIT);
    // Numeric names, under a title that does not give them away.
    ["a.csv", "b.csv"].into_iter().for_each(|file| {
        folder.write(
            file,
            folder
                .read(file)
                .replace("sample", "tag")
                .replace("\ns", "\n"),
        )
    });
    assert_close(
        &folder.json(&format!("{FIT} --stream --out out"))["components"][0]["v"],
        &expected["components"][0]["v"],
        1e-9,
    );
    assert_close(
        &folder.json("transform out/model.json a.csv b.csv")["components"][0]["scores"],
        &expected["components"][0]["scores"],
        1e-9,
    );
    let [streamed, whole] = ["--stream", ""].map(|option| {
        folder.json(&format!("cv a.csv b.csv --rho 0.001 --lambda 20 {option}"))["cv"]["best"]["mean"].clone()
    });
    assert_close(&streamed, &whole, 0.01);
}

#[test]
fn files_that_do_not_run_in_step_are_refused() {
    let (folder, line) = (folder(), format!("{FIT} --stream"));
    let text = folder.read("b.csv");
    for (changed, words) in [
        (
            text.replace("s24000,", "other,"),
            [
                "sample 24000 is s24000 in a.csv and other in b.csv",
                "same order",
            ],
        ),
        (
            text[..text.find("s20001").unwrap()].into(),
            ["ends after 20000 samples", "b.csv"],
        ),
        (
            text.replacen(text.lines().nth(5).unwrap(), "s5,1,NA,1,1", 1),
            ["sample 5 lacks b2", "gaps"],
        ),
    ] {
        folder.write("b.csv", changed);
        folder.refuses(&line, 1, &words);
    }
    folder.refuses(&format!("{line} --bootstrap 9"), 2, &["--stream"]);
}
