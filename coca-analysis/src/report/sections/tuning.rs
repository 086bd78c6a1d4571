//! The criterion over the grid of ρ and sparsity.

use anyhow::Result;

use crate::findings::Surface;
use crate::report::draw::chart::Titles;
use crate::report::draw::colour::Ramp;
use crate::report::draw::grid::{Cell, Grid};
use crate::report::draw::key::Entry;
use crate::report::page::Page;
use crate::summary::Level;
use crate::text::short;

pub fn surface(page: &mut Page, surface: &Surface) -> Result<()> {
    page.section(
        "Cross-validation",
        &format!(
            "The mean held-out {}. \"1 SE\" is the sparsest setting within one standard error of the best.",
            surface.criterion
        ),
    );
    let candidates = &surface.tried;
    let means = candidates
        .iter()
        .map(|candidate| candidate.mean)
        .filter(|mean| mean.is_finite());
    let best = candidates[surface.best].mean;
    let worst = means
        .max_by(|a, b| (a - best).abs().total_cmp(&(b - best).abs()))
        .unwrap_or(best);

    let levels: Vec<Level> = surface.sparsities.iter().map(Level::of).collect();
    let grid = Grid {
        columns: surface.rhos.iter().map(|&rho| short(rho)).collect(),
        rows: levels
            .iter()
            .rev()
            .map(|level| level.value.clone())
            .collect(),
        ramp: Ramp::ORDERED,
    };
    let marks = [
        (surface.chosen, "chosen"),
        (surface.best, "best"),
        (surface.one_standard_error, "1 SE"),
    ];
    let cell = |row: usize, column: usize| {
        let place = column * levels.len() + levels.len() - 1 - row;
        let candidate = &candidates[place];
        let mark = marks.iter().find(|&&(marked, _)| marked == place);
        Cell {
            shade: if best == worst {
                1.0
            } else {
                (candidate.mean - worst) / (best - worst)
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
    let figure = &format!("Held-out {}", surface.criterion);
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
