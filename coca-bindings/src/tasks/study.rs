//! The training data of a task, with its options.

use coca::plan::FitPlan;
use coca::{Error, Model, Result, Views};

use crate::known::{Known, require_complete};
use crate::notes::note;
use crate::options::Options;
use crate::record::Fields;
use crate::stored::Number;
use crate::threads::Line;
use crate::value::Value;

pub struct Study<'a, T> {
    pub options: Options<'a>,
    pub plan: FitPlan,
    pub known: Known,
    /// Adjusted for the covariates, but without the outcome.
    pub views: Views<'a, T>,
    pub line: &'a Line,
}

impl<'a, T: Number> Study<'a, T> {
    pub fn new(arguments: Fields<'a>, views: Views<'a, T>, line: &'a Line) -> Result<Self> {
        let options = Options(arguments.get("options")?);
        let plan = options.fit(views.count(), line)?;
        let known = Known::of(arguments)?;
        Ok(Self {
            options,
            plan,
            views: known.adjusted(views)?,
            known,
            line,
        })
    }

    pub fn groups(&self) -> Option<&[usize]> {
        self.known.groups.as_deref()
    }

    /// The views with their outcome, if there is one that a model can learn.
    pub fn with_outcome(&self) -> Result<Views<'a, T>> {
        let outcome = self.known.outcome.as_ref();
        if self.plan.supervise {
            require_complete(
                outcome.ok_or_else(|| Error::custom("a supervised fit needs an outcome"))?,
            )?;
        }
        self.plan.attach(
            &self.views,
            outcome,
            self.options.outcome_type(self.views.count())?,
        )
    }

    /// Warnings about the input, whatever the fit.
    pub fn doubts(&self) -> Vec<Value> {
        let codes = self.known.covariates.iter().filter(|covariate| covariate.may_be_codes()).map(|covariate| {
            let name = covariate.name();
            note(format!(
                "the covariate {name} was read as a number, with one slope; if it has labels, give it as text"
            ))
        });
        codes.collect()
    }

    /// The plan that fits `model` again, if the views can be its training data.
    pub fn plan_of(&self, model: &Model<T>) -> Result<FitPlan> {
        Error::check_count("training samples", model.samples(), self.views.samples())?;
        let is_given = |name: &&str| {
            self.known
                .covariates
                .iter()
                .any(|covariate| covariate.name() == *name)
        };
        if let Some(name) = model.covariates().into_iter().find(|name| !is_given(name)) {
            return Err(Error::custom(format!(
                "the model is adjusted for {name}, which the covariates must have"
            )));
        }
        Ok(FitPlan {
            components: model.components().len(),
            default_components: false,
            ..self.plan.clone()
        })
    }
}
