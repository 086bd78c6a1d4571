//! The supervised fit beside ridge logistic regression, on real data.

use std::io::Write;
use std::process::{Command, Stdio};

use coca::{Coca, Comparison, CrossValidation, Sparsity, Split, Views};
use coca_benches::{heading, row, shared, shared_labels};
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;

use crate::mean;

/// The data set, its views, its outcome, and the column of its subjects if they repeat.
const STUDIES: [(&str, [&str; 2], &str, Option<&str>); 4] = [
    ("rosmap", ["mrna", "methylation"], "label", None),
    ("crc", ["genera", "metabolites"], "group", None),
    ("ibd", ["species", "metabolites"], "diagnosis", None),
    ("infant", ["genera", "metabolites"], "diet", Some("subject")),
];

const SHORT_LIST: usize = 50;

pub fn against_ridge() {
    heading(
        "Mean test AUROC over ten splits",
        &[
            "data",
            "unsupervised",
            "supervised",
            "at most 50 features",
            "ridge",
            "supervised, outcome shuffled",
        ],
    );
    for (data, names, outcome, subject) in STUDIES {
        let Some(tables) = shared(data, names) else {
            continue;
        };
        let views = Views::new(&tables).unwrap();
        let labels = shared_labels(data, outcome).unwrap();
        let groups = subject.map(|title| shared_labels(data, title).unwrap());
        let comparison = |labels: &[usize]| match &groups {
            Some(groups) => Comparison::new(labels).groups(groups),
            None => Comparison::new(labels),
        };

        let supervised = CrossValidation::new(Coca::new().supervise(true));
        let components = *labels.iter().max().unwrap();
        let short = supervised
            .clone()
            .sparsities([Sparsity::Keep(SHORT_LIST / components)]);
        let methods = [CrossValidation::new(Coca::new()), supervised.clone(), short];
        let results = comparison(&labels).run(&views, &methods).unwrap();
        let mut cells: Vec<String> = results
            .iter()
            .map(|result| format!("{:.3}", mean(&result.auroc)))
            .collect();

        let splits = comparison(&labels).draw().unwrap();
        cells.push(
            ridge(data, names, &labels, groups.as_deref(), &splits)
                .map_or("not run".into(), |auroc| format!("{auroc:.3}")),
        );
        // A new shuffle for each split, since one shuffle is a data set with a luck of its own.
        let shuffled = |seed: u64| {
            let mut labels = labels.clone();
            labels.shuffle(&mut Xoshiro256PlusPlus::seed_from_u64(seed));
            comparison(&labels)
                .splits(1)
                .seed(seed)
                .run(&views, std::slice::from_ref(&supervised))
                .unwrap()[0]
                .auroc[0]
        };
        cells.push(format!(
            "{:.3}",
            mean(&(0..30).map(shuffled).collect::<Vec<_>>())
        ));
        row(data, cells);
    }
}

/// scikit-learn's mean test AUROC, if `COCA_PYTHON` names a Python that has it.
fn ridge(
    data: &str,
    views: [&str; 2],
    labels: &[usize],
    groups: Option<&[usize]>,
    splits: &[Split],
) -> Option<f64> {
    let folder = std::path::Path::new(&std::env::var_os("COCA_SHARED")?)
        .join("data")
        .join(data);
    let mut python = Command::new(std::env::var_os("COCA_PYTHON")?)
        .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/peers/ridge.py"))
        .args(views.map(|view| folder.join(format!("{view}.csv"))))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let singles: Vec<usize> = (0..labels.len()).collect();
    let tests: Vec<&[usize]> = splits.iter().map(Split::test).collect();
    writeln!(
        python.stdin.take().unwrap(),
        "[{labels:?}, {:?}, {tests:?}]",
        groups.unwrap_or(&singles)
    )
    .unwrap();
    Some(
        String::from_utf8(python.wait_with_output().unwrap().stdout)
            .unwrap()
            .trim()
            .parse()
            .unwrap(),
    )
}
