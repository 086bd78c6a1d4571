//! The criterion over the grid of ρ and sparsity.

use anyhow::Result;
use coca::{Scalar, Tuning};

use crate::output::report::draw::chart::Titles;
use crate::output::report::draw::colour::Ramp;
use crate::output::report::draw::grid::{Cell, Grid};
use crate::output::report::draw::key::Entry;
use crate::output::report::page::Page;
use crate::output::summary::Level;
use crate::wording::short;

pub fn surface<T: Scalar>(page: &mut Page, tuning: &Tuning<T>) -> Result<()> {
    page.section(
        "Cross-validation",
        &format!(
            "The mean held-out {}. \"1 SE\" is the sparsest setting within one standard error of the best.",
            tuning.criterion()
        ),
    );
    let candidates = tuning.candidates();
    let means = candidates
        .iter()
        .map(|candidate| candidate.spread.mean)
        .filter(|mean| mean.is_finite());
    let best = tuning.best().spread.mean;
    let worst = means
        .max_by(|a, b| (a - best).abs().total_cmp(&(b - best).abs()))
        .unwrap_or(best);

    let levels: Vec<Level> = tuning.sparsities().iter().map(Level::of).collect();
    let grid = Grid {
        columns: tuning.rhos().iter().map(|&rho| short(rho)).collect(),
        rows: levels
            .iter()
            .rev()
            .map(|level| level.value.clone())
            .collect(),
        ramp: Ramp::ORDERED,
    };
    let marks = [
        (tuning.chosen(), "chosen"),
        (tuning.best(), "best"),
        (tuning.one_standard_error(), "1 SE"),
    ];
    let cell = |row: usize, column: usize| {
        let candidate = &candidates[column * levels.len() + levels.len() - 1 - row];
        let mark = marks.iter().find(|&&(marked, _)| marked == candidate);
        Cell {
            shade: if best == worst {
                1.0
            } else {
                (candidate.spread.mean - worst) / (best - worst)
            },
            text: mark.map_or("", |&(_, text)| text).into(),
            is_outlined: mark.is_some(),
        }
    };
    let key = &[Entry::Ramp(
        grid.ramp,
        [
            format!("worst, {}", short(worst)),
            format!("best, {}", short(best)),
        ],
    )];
    let figure = &format!("Held-out {}", tuning.criterion());
    page.figures(vec![grid.draw(
        Titles {
            figure,
            across: "ρ",
            up: levels[levels.len() - 1].option,
            key,
        },
        cell,
    )?]);
    Ok(())
}
