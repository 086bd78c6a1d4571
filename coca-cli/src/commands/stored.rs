//! A stored model, and its scores of new samples.

use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use coca::{Error, Model, Scalar, Scores};
use coca_analysis::notice::{Notice, Wording};
use coca_analysis::{Message, Names};
use coca_traits::internal::memory;

use crate::args;
use crate::dialect::Flags;
use crate::input::{self, Holding, NewSamples, limits};
use crate::usage::Usage;
use crate::wording::{counted, some_of};

/// A model, in the precision that it was fitted in.
pub enum Stored {
    Single(Model<f32>),
    Double(Model<f64>),
}

impl Stored {
    pub fn open(path: &Path) -> Result<Self> {
        Self::parse(path).with_context(|| path.display().to_string())
    }

    fn parse(path: &Path) -> Result<Self> {
        let file = std::fs::File::open(path)?;
        let bytes = file.metadata()?.len();
        ensure!(
            bytes <= limits::MODEL,
            "it is larger than the limit of {} GiB for a model",
            limits::MODEL >> 30
        );
        // The text, and the numbers as they are parsed.
        memory::require("the model", 2.0 * bytes as f64)?;
        let mut text = String::new();
        file.take(limits::MODEL)
            .read_to_string(&mut text)
            .context("it is not a model file")?;
        ensure!(
            text.contains('{'),
            "it is not a model file; give the model.json of a fit before the views"
        );
        Ok(match Model::from_json(&text) {
            Err(Error::WrongPrecision { .. }) => Self::Single(Model::from_json(&text)?),
            model => Self::Double(model?),
        })
    }
}

/// New samples, with the names of all the model's views, and their scores.
pub struct Scoring<T> {
    pub new: NewSamples<T>,
    pub names: Names,
    /// One for each block, of which there is one if the samples are held whole.
    pub scores: Vec<Scores<T>>,
    /// Those of reading, and then those of scoring.
    pub notices: Vec<Message>,
}

/// `known` names the files about the samples.
pub fn score<T: Scalar>(
    model: &Model<T>,
    args: &args::Transform,
    known: &args::Outcome,
    holding: Holding,
) -> Result<Scoring<T>> {
    let views = model
        .names()
        .context("the model has no names to match views and features by; give it some with Model::with_names")?;
    let needed = model.covariates();
    let mut known = known.clone();
    known.look_in_views(!needed.is_empty(), || input::annotated(&args.views))?;
    ensure!(
        needed.is_empty() || known.metadata.is_some() || known.outcome.is_some(),
        Usage(format!(
            "the model adjusts for {}; give the new samples' values with --metadata FILE",
            some_of(needed)
        ))
    );
    let mut new = NewSamples::read(args, &known, model, views, holding)?;
    let names = Names {
        samples: new.samples.clone(),
        views: views.to_vec(),
    };

    let mut scores = Vec::new();
    let mut notices = Vec::new();
    let mut gaps = 0;
    let wording = Wording::new(&names, &Flags);
    for (block, samples) in new.blocks.ranges.iter().enumerate() {
        let tables: Vec<_> = new
            .views
            .iter()
            .copied()
            .zip(new.blocks.read(block)?)
            .collect();
        gaps += tables.iter().map(|(_, table)| table.gaps()).sum::<usize>();
        let rows: Vec<Option<usize>> = samples.clone().map(Some).collect();
        let covariates = new
            .covariates
            .iter()
            .map(|column| column.select(&rows).plain());
        let (own, own_notices) =
            coca_analysis::score(model, &tables, covariates.collect(), samples.start)
                .map_err(|error| wording.starting_at(samples.start).refusal(error))
                .context("the samples cannot be scored")?;
        scores.push(own);
        notices.extend(own_notices);
    }
    if gaps > 0 {
        new.notes.push(format!(
            "filled {} from the model",
            counted(gaps, "missing value")
        ));
    }
    let of_reading = new.notes.iter().map(|note| Message::warning("input", note));
    let of_scoring = Notice::merged(notices)
        .into_iter()
        .map(|notice| wording.notice(&notice));
    let notices = of_reading.chain(of_scoring).collect();
    Ok(Scoring {
        new,
        names,
        scores,
        notices,
    })
}
