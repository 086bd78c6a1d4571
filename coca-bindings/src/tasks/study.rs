//! The training data of a task, with its options.

use coca::plan::FitPlan;
use coca::{Error, Model, Result, Views};

use crate::known::{Known, require_complete};
use crate::options::Options;
use crate::record::Fields;
use crate::stored::Number;
use crate::threads::Line;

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
        Ok(Self { options, plan, views: known.adjusted(views)?, known, line })
    }

    pub fn groups(&self) -> Option<&[usize]> {
        self.known.groups.as_deref()
    }

    /// The views with their outcome, if there is one that a model can learn.
    pub fn with_outcome(&self) -> Result<Views<'a, T>> {
        let outcome = self.known.outcome.as_ref();
        outcome.filter(|_| self.plan.supervise).map_or(Ok(()), require_complete)?;
        self.plan.attach(&self.views, outcome, self.options.outcome_type(self.views.count())?)
    }

    /// The plan that fits `model` again, if the views can be its training data.
    pub fn plan_of(&self, model: &Model<T>) -> Result<FitPlan> {
        Error::check_count("training samples", model.samples(), self.views.samples())?;
        Ok(FitPlan { components: model.components().len(), default_components: false, ..self.plan.clone() })
    }
}
