//! The data that a command works on.

use std::path::PathBuf;
use std::time::Instant;

use anyhow::{Result, bail, ensure};
use coca::plan::{Covariate, FitPlan, OutcomeType, Raw};
use coca::{Moments, Scalar, Views};

use super::passes;
use crate::input::{self, Blocks, Dataset, Needs, Outcome};
use crate::usage::Usage;
use crate::wording::{some_of, with_value};
use crate::{args, explain, output};

/// Reads the files, and says at once what was assumed or left out. If the outcome `is_used`, samples need one, and it is
/// looked for among the features.
pub fn read<T: Scalar>(
    views: &[PathBuf],
    input: &args::Input,
    known: &args::Outcome,
    fit: &FitPlan,
    is_used: bool,
) -> Result<Dataset<T>> {
    if let Some(stray) = known
        .categorical
        .iter()
        .find(|title| !known.adjust.contains(title))
    {
        bail!(Usage(format!(
            "--categorical names {stray}, which is not among the columns of --adjust"
        )));
    }
    let mut data = Dataset::read(
        views,
        input,
        known,
        Needs {
            outcome: is_used,
            columns: &known.columns(),
        },
    )?;
    let adjusted = adjust(&mut data, known);
    output::warn(&data.notes);
    adjusted?;
    fit.check_views(data.names.views.len())
        .map_err(explain::option)?;
    let views = data.views().map_err(|error| explain::error(error, &data))?;
    for (view, raw) in fit.raw_views(&views) {
        output::tell("hint", raw_hint(&data.names.views[view].name, raw));
    }
    drop(views);
    Ok(data)
}

fn raw_hint(view: &str, raw: Raw) -> String {
    let (looks, remedy) = match raw {
        Raw::Counts => (
            "counts",
            "log-cpm, or log-cp10k for single cells, or clr for a microbiome",
        ),
        Raw::Abundances => (
            "abundances",
            "clr for shares of a whole, or log1p for intensities",
        ),
    };
    format!(
        "{view} looks like raw {looks}; consider --normalize {remedy} (give it once for each view, with none to leave one as it is)"
    )
}

/// Gives the data the covariates of `--adjust`.
fn adjust<T>(data: &mut Dataset<T>, known: &args::Outcome) -> Result<()> {
    for column in data
        .columns
        .iter()
        .filter(|column| known.adjust.contains(&column.name))
    {
        let name = &column.name;
        let option = with_value("--categorical", name);
        ensure!(
            data.outcome
                .as_ref()
                .is_none_or(|outcome| outcome.name != *name),
            Usage(format!(
                "--adjust names the outcome {name}, which would leave nothing of it in the data"
            ))
        );
        let is_categorical = known.categorical.contains(name);
        if !is_categorical && let Some(text) = column.stray_text() {
            bail!(
                "the covariate {name} has numbers, but also {}; write NA for a gap, or give {option}",
                some_of(text)
            );
        }
        let covariate = Covariate::new(column.plain(), is_categorical);
        if covariate.may_be_codes() {
            data.notes.push(format!(
                "the covariate {name} was read as a number, with one slope; if its values are labels, give {option}"
            ));
        }
        if covariate.levels().is_some() {
            data.notes.extend(input::lone_levels(column));
        }
        data.covariates.push(covariate);
    }
    if !known.adjust.is_empty() && known.outcome.is_some() && data.outcome.is_none() {
        let columns = some_of(&known.adjust);
        data.notes.push(format!(
            "--adjust takes {columns} of the outcome file as covariates, so there is no outcome"
        ));
    }
    Ok(())
}

/// `--outcome-type numeric` overrules a file that calls the outcome's numbers categories.
pub fn heed_outcome_type<T>(data: &mut Dataset<T>, kind: Option<OutcomeType>) {
    if let (Some(outcome), Some(OutcomeType::Numeric)) = (&mut data.outcome, kind) {
        outcome.is_categorical = false;
    }
}

/// The `views` of the data with its outcome, if a model can learn that.
pub fn with_outcome<'a, T: Scalar>(
    views: &Views<'a, T>,
    data: &Dataset<T>,
    fit: &FitPlan,
    kind: Option<OutcomeType>,
) -> Result<Views<'a, T>> {
    let column = data.outcome.as_ref().map(Outcome::plain);
    let views = fit
        .attach(views, column.as_ref(), kind)
        .map_err(|error| explain::error(error, data))?;
    if let Some(column) = column
        && views.outcome().is_none()
    {
        let reason = "is neither numbers that vary nor classes of several samples";
        output::tell(
            "hint",
            format_args!(
                "the outcome {} {reason}, so the model will not predict it",
                column.name
            ),
        );
    }
    Ok(views)
}

fn check_unadjusted(known: &args::Outcome) -> Result<()> {
    ensure!(
        known.adjust.is_empty(),
        Usage("--adjust needs each sample's entries, which --stream does not keep".into())
    );
    Ok(())
}

/// Refuses what needs the samples, of which a stream into moments keeps none.
pub fn check_streamed(fit: &FitPlan, known: &args::Outcome) -> Result<()> {
    check_unadjusted(known)?;
    ensure!(
        known.metadata.is_none() && known.colour.is_none(),
        Usage(
            "--metadata and --colour need the samples, which --stream keeps only of an HDF5 file"
                .into()
        )
    );
    ensure!(
        !fit.normalizes(),
        Usage("--normalize needs each sample's entries, which --stream does not keep".into())
    );
    Ok(())
}

/// As [`read`], for `--stream`: the names, and the moments of each fold.
pub fn stream<T: Scalar>(
    views: &[PathBuf],
    input: &args::Input,
    folds: usize,
    seed: u64,
    screen: Option<usize>,
) -> Result<(Dataset<T>, Vec<Moments>)> {
    ensure!(
        folds <= 100,
        Usage("--stream takes at most 100 folds".into())
    );
    if !input::has_container(views) {
        return input::stream::read(views, input, folds, seed, screen)
            .inspect(|(data, _)| output::warn(&data.notes));
    }
    let start = Instant::now();
    let (read, blocks) =
        read_in_blocks::<f64>(views, input, &args::Outcome::default(), &FitPlan::default())?;
    let moments = passes::moments::<T>(&read.names, &blocks, folds, seed, screen)?;
    let mut data = Dataset::without_samples(read.names.views, read.notes);
    data.seconds = start.elapsed().as_secs_f64();
    Ok((data, moments))
}

/// As [`read`], for passes over containers, whose numbers stay in their files.
pub fn read_in_blocks<T: Scalar>(
    views: &[PathBuf],
    input: &args::Input,
    known: &args::Outcome,
    fit: &FitPlan,
) -> Result<(Dataset<T>, Blocks<T>)> {
    check_unadjusted(known)?;
    let (data, blocks) = Dataset::read_in_blocks(views, input, known)?;
    output::warn(&data.notes);
    fit.check_views(data.names.views.len())
        .map_err(explain::option)?;
    Ok((data, blocks))
}
