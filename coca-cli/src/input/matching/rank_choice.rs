//! `--rank`, which takes one rank of a view that has several, and the warning that asks for it.

use anyhow::{Result, bail};
use coca::Scalar;

use crate::input::aside::Reason;
use crate::input::table::Table;
use crate::input::table::ranks::{Ranks, short_form};
use crate::usage::Usage;
use crate::wording::{some_of, with_value};

/// The value of `--rank` that keeps every rank.
const ALL: &str = "all";

/// The rank that is suggested where a view has it: species.
const USUAL: &str = "s";

/// Applies the values of `--rank`, and warns of each other view whose ranks are nested.
pub fn apply<T: Scalar>(
    tables: &mut [Table<T>],
    asked: &[String],
    notes: &mut Vec<String>,
) -> Result<()> {
    let ranks: Vec<Option<Ranks>> = tables.iter().map(Ranks::of).collect();
    let ranked_views = ranks.iter().flatten().count();
    let mut unused: Vec<&String> = asked.iter().filter(|value| *value != ALL).collect();
    let mut offered = Vec::new();
    for (table, ranks) in tables.iter_mut().zip(ranks) {
        let Some(ranks) = ranks else { continue };
        offered.push(format!("{} has {}", table.name, listed(&ranks)));
        let mut chosen: Vec<(&String, String)> = asked
            .iter()
            .filter_map(|value| Some((value, rank_meant(value, &table.name, &ranks)?)))
            .collect();
        unused.retain(|value| chosen.iter().all(|(used, _)| used != value));
        // A value with the view's name overrules one for all views.
        chosen.sort_by_key(|(value, _)| !value.contains('='));
        match chosen.first() {
            Some((_, rank)) if rank == ALL => {}
            Some((_, rank)) => keep_rank(table, &ranks, rank),
            None if ranks.are_nested(table) => {
                notes.push(warning(&table.name, &ranks, ranked_views > 1));
            }
            None => {}
        }
    }
    if let Some(value) = unused.first() {
        if offered.is_empty() {
            offered.push("no view's features have ranks".into());
        }
        bail!(Usage(format!(
            "{} matches no rank: {}",
            with_value("--rank", value),
            offered.join("; ")
        )));
    }
    Ok(())
}

/// The rank that a value of `--rank` takes from a view, if the value is for that view and the view has the rank.
fn rank_meant(value: &str, view: &str, ranks: &Ranks) -> Option<String> {
    let rank = match value.rsplit_once('=') {
        Some((named, rank)) if named == view => short_form(rank),
        Some(_) => return None,
        None => short_form(value),
    };
    let is_there = rank == ALL || ranks.counts().iter().any(|&(own, _)| own == rank);
    is_there.then_some(rank)
}

/// A feature without a rank is part of no other, so it stays.
fn keep_rank<T: Scalar>(table: &mut Table<T>, ranks: &Ranks, rank: &str) {
    let is_other = |&feature: &usize| {
        let own = ranks.of_feature[feature].as_ref();
        own.is_some_and(|own| own != rank)
    };
    let others: Vec<usize> = (0..ranks.of_feature.len()).filter(is_other).collect();
    table.leave_out(table.sample_axis().other(), &others, Reason::Asked);
}

fn warning(view: &str, ranks: &Ranks, needs_view_name: bool) -> String {
    let counts = ranks.counts();
    let best = counts
        .iter()
        .max_by_key(|&&(rank, count)| (rank == USUAL, count));
    let rank = best.map_or(ALL, |&(rank, _)| rank);
    let value = if needs_view_name {
        format!("{view}={rank}")
    } else {
        rank.into()
    };
    format!(
        "{view}: its features are at nested ranks, of which the higher are sums of the lower, so the same amounts are fitted several times; it has {}, and {} takes one rank",
        listed(ranks),
        with_value("--rank", &value)
    )
}

fn listed(ranks: &Ranks) -> String {
    let counts = ranks.counts();
    let each = counts
        .iter()
        .map(|(rank, count)| format!("{count} at rank {rank}"));
    if counts.is_empty() {
        "no ranks".into()
    } else {
        some_of(each)
    }
}
