//! From the files that a command names to the source of an analysis.

use std::path::PathBuf;
use std::time::Instant;

use anyhow::{Result, bail, ensure};
use coca::{Moments, Scalar};
use coca_analysis::source::{Covariate, Reading};
use coca_analysis::spec::OutcomeType;
use coca_analysis::{Data, Dialect, Engine, Need, Outline, Source, Spec};

use super::passes;
use crate::dialect::{Flags, failure};
use crate::input::{self, Blocks, Dataset, Needs};
use crate::usage::Usage;
use crate::wording::some_of;
use crate::{args, output};

/// The options of an analysis, and where its data is.
pub struct Request<'a> {
    pub spec: Spec,
    pub views: &'a [PathBuf],
    pub input: &'a args::Input,
    pub known: &'a args::Outcome,
}

impl Request<'_> {
    /// Refuses what an `engine` could not do with any data, before a file is read.
    pub fn check(&self, engine: Engine) -> Result<()> {
        let outline = Outline {
            engine,
            views: input::view_count(self.views, self.input),
            needs: Need::those([
                (Need::Outcome, self.known.outcome.is_some()),
                (Need::Covariates, !self.known.adjust.is_empty()),
                (Need::Groups, self.known.group_column.is_some()),
                (Need::Colour, self.known.colour.is_some()),
                (Need::Union, self.input.union),
            ]),
        };
        coca_analysis::check(&self.spec, &outline, &Flags).map_err(failure)
    }

    /// Reads the files, and says at once what was assumed or left out. If the analysis `uses_outcome`, samples need
    /// one, and it is looked for among the features.
    pub fn read<T: Scalar>(&self, uses_outcome: bool) -> Result<Dataset<T>> {
        let known = self.known;
        let mut categorical = known.categorical.iter();
        if let Some(stray) = categorical.find(|title| !known.adjust.contains(title)) {
            bail!(Usage(format!(
                "--categorical names {stray}, which is not among the columns of --adjust"
            )));
        }
        let needs = Needs {
            outcome: uses_outcome,
            columns: &known.columns(),
        };
        let mut data = Dataset::read(self.views, self.input, known, needs)?;
        let adjusted = adjust(&mut data, known);
        output::warn(&data.notes);
        adjusted?;
        // The option overrules a file that calls the outcome's numbers categories.
        if let (Some(outcome), Some(OutcomeType::Numeric)) =
            (&mut data.outcome, self.spec.outcome_type)
        {
            outcome.is_categorical = false;
        }
        Ok(data)
    }

    /// As [`read`](Self::read), for containers whose numbers stay in their files.
    pub fn read_in_blocks<T: Scalar>(&self) -> Result<(Dataset<T>, Blocks<T>)> {
        let (data, blocks) = Dataset::read_in_blocks(self.views, self.input, self.known)?;
        output::warn(&data.notes);
        Ok((data, blocks))
    }

    /// Reads the files once, into the moments of each fold of the search, or else of all samples.
    pub fn read_moments<T: Scalar>(&self) -> Result<(Dataset<T>, Vec<Moments>)> {
        ensure!(
            self.spec.folds() <= 100,
            Usage("--stream takes at most 100 folds".into())
        );
        if !input::has_container(self.views) {
            let (mut data, moments) = input::stream::read(self.views, self.input, &self.spec)?;
            if self.known.metadata.is_some() {
                data.notes.push(input::UNREAD_METADATA.into());
            }
            output::warn(&data.notes);
            return Ok((data, moments));
        }
        let start = Instant::now();
        let (read, blocks) = self.read_in_blocks::<f64>()?;
        let moments = passes::moments::<T>(&read.names, &blocks, &self.spec)?;
        let mut data = Dataset::without_samples(read.names.views, read.notes);
        data.seconds = start.elapsed().as_secs_f64();
        Ok((data, moments))
    }
}

/// What was read, as an analysis takes it. `data` has its numbers.
pub fn source<'a, T: Scalar>(dataset: &'a Dataset<T>, data: Data<'a, T>) -> Source<'a, T> {
    Source {
        names: &dataset.names,
        data,
        metadata: dataset.metadata(),
        reading: Reading {
            lines: output::reading::lines(dataset),
            warnings: dataset.notes.clone(),
            is_screened: true,
        },
    }
}

/// Gives the data the covariates of `--adjust`.
fn adjust<T>(data: &mut Dataset<T>, known: &args::Outcome) -> Result<()> {
    for column in data
        .columns
        .iter()
        .filter(|column| known.adjust.contains(&column.name))
    {
        let name = &column.name;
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
                "the covariate {name} has numbers, but also {}; write NA for a gap, or {}",
                some_of(text),
                Flags.as_levels(name)
            );
        }
        let covariate = Covariate::new(column.plain(), is_categorical);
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
