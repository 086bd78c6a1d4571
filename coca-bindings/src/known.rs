//! What is known of the samples besides their views.

use coca::plan::{Column, Covariate};
use coca::{Error, Result, Scalar, Views};

use crate::record::Fields;

/// A record with a `name`, each sample's text in `cells`, and perhaps its `numbers`. An empty cell is a gap.
pub fn column(fields: Fields<'_>) -> Result<Column> {
    let column = Column::from_cells(
        fields.get("name")?,
        &fields.get::<Vec<&str>>("cells")?,
        fields.get("numbers")?,
    );
    if column
        .numbers
        .iter()
        .flatten()
        .any(|number| number.is_infinite())
    {
        return Err(Error::custom(format!(
            "{} has an infinite value",
            column.name
        )));
    }
    Ok(column)
}

/// The columns in the field `covariates`, which must have no gaps.
pub fn covariates(fields: Fields<'_>) -> Result<Vec<Column>> {
    fields
        .get::<Vec<Fields>>("covariates")?
        .into_iter()
        .map(complete_column)
        .collect()
}

/// Each sample's label, if `known` has a column of `groups`.
pub fn groups(known: Fields<'_>) -> Result<Option<Vec<usize>>> {
    Ok(known
        .get::<Option<Fields>>("groups")?
        .map(complete_column)
        .transpose()?
        .map(|column| column.labels))
}

fn complete_column(fields: Fields<'_>) -> Result<Column> {
    let column = column(fields)?;
    require_complete(&column).map(|()| column)
}

pub fn require_complete(column: &Column) -> Result<()> {
    match column.cells().filter(|cell| cell.is_empty()).count() {
        0 => Ok(()),
        gaps => Err(Error::custom(format!(
            "{} has a missing value in {gaps} of the samples",
            column.name
        ))),
    }
}

pub struct Known {
    pub outcome: Option<Column>,
    pub groups: Option<Vec<usize>>,
    pub covariates: Vec<Covariate>,
}

impl Known {
    /// That of a task's `arguments`.
    pub fn of(arguments: Fields<'_>) -> Result<Self> {
        let known: Fields = arguments.get("known")?;
        Ok(Self {
            outcome: known
                .get::<Option<Fields>>("outcome")?
                .map(column)
                .transpose()?,
            groups: groups(known)?,
            covariates: covariates(known)?
                .into_iter()
                .map(|column| Covariate::new(column, false))
                .collect(),
        })
    }

    /// `views`, adjusted for the covariates.
    pub fn adjusted<'a, T: Scalar>(&self, views: Views<'a, T>) -> Result<Views<'a, T>> {
        views.adjusted_for(Covariate::together(&self.covariates))
    }

    /// The same error, with a class called by its name.
    pub fn explain(&self, error: Error) -> Error {
        let (Error::ClassTooSmall { class, .. }, Some(outcome)) = (&error, &self.outcome) else {
            return error;
        };
        let Some(name) = outcome.values.get(*class) else {
            return error;
        };
        Error::custom(error.to_string().replacen(
            &format!("class {class}"),
            &format!("class {name}"),
            1,
        ))
    }
}
