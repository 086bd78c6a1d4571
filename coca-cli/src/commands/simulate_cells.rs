//! `coca simulate --preset cells`.

use anyhow::{Result, ensure};
use coca::CountModel;
use serde_json::json;

use crate::args;
use crate::output::tenx::{self, Modality};
use crate::output::{self, Folder};
use crate::usage::Usage;

const CELLS: usize = 3000;
const FEATURES: usize = 2000;

const METADATA: &str = "cells.csv";

/// A cell's type is whichever of the strongest shared factors is highest in it.
const TYPES: [&str; 3] = ["A", "B", "C"];

pub fn run(args: &args::Simulate, json: bool) -> Result<()> {
    ensure!(
        args.nonzeros.is_none(),
        Usage("--nonzeros does not apply to --preset cells".into())
    );
    let cells = args.samples.unwrap_or(CELLS);
    let features = args.features.unwrap_or(FEATURES);
    let mut folder = Folder::new(&args.out, &[&tenx::FILES[..], &[METADATA]].concat())?;
    let model = CountModel::new(&[features, features]).map_err(|error| Usage(error.to_string()))?;
    let counts = model.sample::<f32>(cells, args.seed)?;
    let factors = model.latent(cells, args.seed)?;

    let numbered = |noun: &str, count: usize| {
        (1..=count)
            .map(|number| format!("{noun}{number}"))
            .collect::<Vec<_>>()
    };
    let barcodes = numbered("cell", cells);
    let modality = |((feature_type, noun), counts)| Modality {
        feature_type,
        features: numbered(noun, features),
        counts,
    };
    let kinds = [("Gene Expression", "gene"), ("Peaks", "peak")];
    let modalities: Vec<Modality> = kinds.into_iter().zip(counts).map(modality).collect();
    tenx::write(&mut folder, &barcodes, &modalities)?;

    let row = |cell: usize| {
        let own: Vec<f64> = (0..factors.columns()).map(|k| factors[(cell, k)]).collect();
        let highest = (0..TYPES.len())
            .max_by(|&a, &b| own[a].total_cmp(&own[b]))
            .unwrap_or(0);
        (vec![barcodes[cell].clone(), TYPES[highest].into()], own)
    };
    let header = ["barcode".into(), "cell_type".into()]
        .into_iter()
        .chain(numbered("z", factors.columns()));
    folder.table(METADATA, header, (0..cells).map(row))?;

    let files = folder.finish()?;
    if json {
        return output::print(
            json!({"samples": cells, "features": [features, features], "files": files}),
        );
    }
    output::print(format_args!(
        "Wrote {cells} cells with {features} genes and {features} peaks to {}",
        files.join(", ")
    ))
}
