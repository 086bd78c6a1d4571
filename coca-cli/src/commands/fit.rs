//! `coca fit` and `coca cv`, which differ only in their options.

use std::path::Path;

use anyhow::{Result, anyhow, ensure};
use coca::Scalar;
use coca_analysis::spec::{Criterion, Formulation};
use coca_analysis::{Analysis, Data, Engine, Purpose, Spec};

use super::passes::Streamed;
use super::request::{Request, source};
use crate::dialect::failure;
use crate::input::{self, Dataset};
use crate::usage::Usage;
use crate::{args, output};

pub fn fit<T: Scalar>(request: &Request<'_>, args: &args::Fit, json: bool) -> Result<()> {
    let run = |engine| analyse::<T>(request, engine, args.out.as_deref(), json);
    let has_passes = args.formulation == Formulation::Coca && input::has_hdf5(&args.views);
    if args.stream {
        return run(if has_passes {
            Engine::Passes
        } else {
            Engine::Moments
        });
    }
    match run(Engine::Memory) {
        Err(error) if has_passes && input::is_short_of_memory(&error) => {
            if let Err(refusal) = request.check(Engine::Passes) {
                return Err(error.context(format!("the views do not fit in memory, and {refusal}")));
            }
            output::tell(
                "note",
                "the views do not fit in memory, so they are read in passes, as with --stream",
            );
            run(Engine::Passes)
        }
        result => result,
    }
}

pub fn cv<T: Scalar>(request: &Request<'_>, args: &args::Cv, json: bool) -> Result<()> {
    ensure!(
        args.outcome.outcome.is_some() || args.criterion != Some(Criterion::Outcome),
        Usage("--criterion outcome needs --outcome FILE".into())
    );
    let engine = if args.stream {
        Engine::Moments
    } else {
        Engine::Memory
    };
    analyse::<T>(request, engine, args.out.as_deref(), json)
}

/// Reads the files as the `engine` needs them, runs the analysis, and writes its result.
fn analyse<T: Scalar>(
    request: &Request<'_>,
    engine: Engine,
    out: Option<&Path>,
    json: bool,
) -> Result<()> {
    request.check(engine)?;
    let spec = &request.spec;
    let folder = out.map(output::fit_folder).transpose()?;
    let purpose = if folder.is_some() {
        Purpose::Report
    } else {
        Purpose::Summary
    };
    let finish = |dataset: &Dataset<T>, data: Data<'_, T>| {
        let source = source(dataset, data);
        let front_end = output::front_end(dataset, engine);
        let mut analysis =
            coca_analysis::run(spec, &source, purpose, front_end).map_err(failure)?;
        add_commands(&mut analysis, spec, dataset);
        // A stream would not help with writing, so that failure must not look like a lack of memory for the views.
        output::emit(&analysis, dataset, folder, json).map_err(|error| {
            if input::is_short_of_memory(&error) {
                anyhow!("{error:#}")
            } else {
                error
            }
        })
    };
    match engine {
        Engine::Memory => {
            let dataset =
                request.read(spec.would_use_outcome() && request.known.outcome.is_some())?;
            let criterion = spec.search.as_ref().and_then(|search| search.criterion);
            ensure!(
                dataset.outcome.is_some() || criterion != Some(Criterion::Outcome),
                Usage("--criterion outcome needs an outcome, but the outcome file has only the groups".into())
            );
            finish(&dataset, dataset.tables())
        }
        Engine::Moments => {
            let (dataset, moments) = request.read_moments()?;
            finish(&dataset, Data::Moments(&moments))
        }
        Engine::Passes => {
            let (dataset, blocks) = request.read_in_blocks()?;
            let names = &dataset.names;
            finish(
                &dataset,
                Data::Passes(&Streamed {
                    names,
                    blocks: &blocks,
                }),
            )
        }
    }
}

/// Gives each entry of the short list the command that fits it to the same data.
fn add_commands<T: Scalar>(analysis: &mut Analysis<'_, T>, spec: &Spec, dataset: &Dataset<T>) {
    let mut shared = String::new();
    if spec.components.is_some() {
        let count = analysis.findings.agreeing.unwrap_or(spec.component_count());
        shared += &format!(" --components {}", count.max(1));
    }
    if spec.outcome_type.is_none() && spec.outcome_type().is_some() {
        shared += " --outcome-type classes";
    }
    // `cv` leaves out samples that have no outcome, and features that copy it, but an unsupervised `fit` does not.
    // Reading leaves a note if it has done either.
    let judges_outcome = spec.would_use_outcome() && dataset.outcome.is_some();
    let reads_otherwise = judges_outcome && !spec.supervise && !dataset.notes.is_empty();
    let command = if reads_otherwise { "cv" } else { "fit" };
    for entry in &mut analysis.findings.short_list {
        let added = format!(
            "--rho {} --keep {}{shared}",
            entry.tried.setting.rho, entry.keep
        );
        entry.command = Some(args::rewritten(args::words(), command, &added));
    }
}
