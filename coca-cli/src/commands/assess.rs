//! `coca test` and `coca compare`, which give no model.

use anyhow::{Result, ensure};
use coca::Scalar;
use coca_analysis::Engine;

use super::request::{Request, source};
use crate::dialect::failure;
use crate::usage::Usage;
use crate::{args, output};

pub fn test<T: Scalar>(request: &Request<'_>, _: &args::Test, json: bool) -> Result<()> {
    request.check(Engine::Memory)?;
    let dataset = request.read::<T>(false)?;
    let source = source(&dataset, dataset.tables());
    let front_end = output::front_end(&dataset, Engine::Memory);
    let agreed = coca_analysis::test(&request.spec, &source, front_end).map_err(failure)?;
    output::emit_test(&agreed, &dataset, json)
}

pub fn compare<T: Scalar>(request: &Request<'_>, args: &args::Compare, json: bool) -> Result<()> {
    request.check(Engine::Memory)?;
    let folder = args
        .out
        .as_deref()
        .map(output::comparison_folder)
        .transpose()?;
    let dataset = request.read::<T>(true)?;
    ensure!(
        dataset.outcome.is_some(),
        Usage("compare needs --outcome FILE".into())
    );
    let source = source(&dataset, dataset.tables());
    let front_end = output::front_end(&dataset, Engine::Memory);
    let compared = coca_analysis::compare(&request.spec, &source, front_end).map_err(failure)?;
    let listing = output::Listing {
        compared: &compared,
        has_supervised: args.supervise || !args.keep.is_empty(),
    };
    output::emit_comparison(&listing, &dataset, folder, json)
}
