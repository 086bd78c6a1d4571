//! A package's options, as the library's plans.

use coca::plan::{
    Components, FitPlan, Keep, OutcomeType, Selection, Statistic, TestPlan, TuningPlan,
};
use coca::{Result, Setting};

use crate::record::Fields;
use crate::threads::Line;

/// What to fit. The names are those of the plans' fields. A `search` is given only if ρ and the sparsity are to be tuned.
#[derive(Clone, Copy)]
pub struct Options<'a>(pub Fields<'a>);

impl Options<'_> {
    /// The plan for so many `views`, which stops when the `line` is cancelled.
    pub fn fit(self, views: usize, line: &Line) -> Result<FitPlan> {
        let Self(fields) = self;
        let default = FitPlan::default();
        let plan = FitPlan {
            formulation: fields.choice("formulation")?.unwrap_or(default.formulation),
            default_components: fields.choice::<Components>("components")?.is_none(),
            supervise: fields.get("supervise")?,
            normalize: fields
                .get::<Vec<&str>>("normalize")?
                .into_iter()
                .map(str::parse)
                .collect::<Result<_>>()?,
            center: fields.get("center")?,
            scale: fields.get("scale")?,
            balance: fields.get("balance")?,
            screen: fields.get("screen")?,
            route: fields.choice("route")?.unwrap_or(default.route),
            solver: fields.choice("solver")?.unwrap_or(default.solver),
            max_iterations: fields.get("max_iterations")?,
            tolerance: fields.get("tolerance")?,
            backend: fields.choice("backend")?,
            ..default
        };
        plan.check()?;
        plan.check_views(views)?;
        Ok(plan.watched(line.silent()))
    }

    /// The number of components, and how they are counted if that is `auto`.
    pub fn test(self) -> Result<TestPlan> {
        let components = self.0.choice("components")?.unwrap_or(Components::Given(1));
        Ok(TestPlan {
            components,
            permutations: None,
            statistic: Statistic::Agreement,
            seed: self.seed()?,
        })
    }

    /// The setting of a single fit to so many `views`.
    pub fn setting(self, views: usize) -> Result<Setting> {
        self.selection()?.setting(
            self.0
                .get::<Vec<f64>>("rhos")?
                .first()
                .copied()
                .unwrap_or_default(),
            views,
        )
    }

    /// The tuning of so many `views`, if there is to be one.
    pub fn tuning(self, views: usize) -> Result<Option<TuningPlan>> {
        let Some(search) = self.0.get::<Option<Fields>>("search")? else {
            return Ok(None);
        };
        let plan = TuningPlan {
            rhos: self.0.get("rhos")?,
            selection: self.selection()?,
            criterion: search.choice("criterion")?,
            outcome_type: self.0.choice("outcome_type")?,
            metric: search.choice("metric")?,
            folds: search.get("folds")?,
            repeats: search.get("repeats")?,
            one_standard_error: search.get("one_standard_error")?,
            seed: self.seed()?,
        };
        plan.check(views)?;
        Ok(Some(plan))
    }

    pub(crate) fn outcome_type(self, views: usize) -> Result<Option<OutcomeType>> {
        self.tuning(views)?.map_or_else(
            || self.0.choice("outcome_type"),
            |tuning| Ok(tuning.outcome_type()),
        )
    }

    pub(crate) fn seed(self) -> Result<u64> {
        Ok(self.0.get::<usize>("seed")? as u64)
    }

    fn selection(self) -> Result<Selection> {
        Ok(Selection {
            lambdas: self.0.get("lambdas")?,
            keep: self
                .0
                .get::<Vec<usize>>("keep")?
                .into_iter()
                .map(|count| Keep { view: None, count })
                .collect(),
            try_keep: self.0.get("try_keep")?,
            bounds: self.0.get("bounds")?,
        })
    }
}
