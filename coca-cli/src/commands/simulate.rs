//! `coca simulate`.

use anyhow::{Result, ensure};
use coca::LatentModel;
use coca_traits::internal::memory::{self, bytes_of};
use serde_json::json;

use super::simulate_cells;
use crate::args::{self, Preset};
use crate::output::{self, Folder};
use crate::usage::Usage;

/// The most entries that one table may have.
const LARGEST: usize = 1 << 29;

/// The latent factors. The model holds each one's values and loadings, and the noise of each feature.
const FACTORS: usize = 4;

pub fn run(args: &args::Simulate, json: bool) -> Result<()> {
    let (samples, features, nonzeros) = match args.preset {
        Preset::Illustrative => (200, 4, 2),
        Preset::PanelA => (200, 30, 2),
        Preset::PanelB => (50, 30, 6),
        Preset::Cells => return simulate_cells::run(args, json),
    };
    let (samples, features) = (
        args.samples.unwrap_or(samples),
        args.features.unwrap_or(features),
    );
    ensure!(
        samples.saturating_mul(features) <= LARGEST,
        Usage(format!("a table may have at most {LARGEST} entries"))
    );
    let mut folder = Folder::new(&args.out, &["a.csv", "b.csv", "outcomes.csv", "truth.csv"])?;
    memory::require(
        "the simulation",
        bytes_of::<f64>(samples + FACTORS + 1, 2 * features + FACTORS),
    )?;
    let model = LatentModel::sparse(features, args.nonzeros.unwrap_or(nonzeros))
        .map_err(|error| Usage(error.to_string()))?;
    let (tables, latent) = (
        model.sample::<f64>(samples, args.seed),
        model.latent(samples, args.seed),
    );

    let (views, sample) = (["a", "b"], |i: usize| format!("s{}", i + 1));
    let feature = |view: &str, j: usize| format!("{view}{}", j + 1);
    for (view, table) in views.iter().zip(&tables) {
        let header =
            std::iter::once("sample".into()).chain((0..features).map(|j| feature(view, j)));
        let rows = (0..samples).map(|i| {
            (
                vec![sample(i)],
                (0..features).map(|j| table[(i, j)]).collect(),
            )
        });
        folder.table(&format!("{view}.csv"), header, rows)?;
    }
    let outcomes = latent.column(0).iter().enumerate().map(|(i, &z)| {
        (
            vec![sample(i), if z > 0.0 { "high" } else { "low" }.into()],
            vec![z],
        )
    });
    folder.table(
        "outcomes.csv",
        ["sample", "class", "z"].map(String::from),
        outcomes,
    )?;
    let truth = model.beta().iter().enumerate().map(|(j, &beta)| {
        let view = views[j / features];
        (vec![view.into(), feature(view, j % features)], vec![beta])
    });
    folder.table(
        "truth.csv",
        ["view", "feature", "beta"].map(String::from),
        truth,
    )?;
    let files = folder.finish()?;
    if json {
        return output::print(
            json!({"samples": samples, "features": [features, features], "files": files}),
        );
    }
    output::print(format_args!(
        "Wrote {samples} samples of two views of {features} features to {}",
        files.join(", ")
    ))
}
