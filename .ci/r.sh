#!/usr/bin/env bash
# The R package: its lints, two ways to install it, and its tests. It is a step of .ci/run, and takes a scratch folder.
set -euo pipefail
root=$PWD
scratch=$1/r
mkdir -p "$scratch/from-clone"
export COCA_PROGRAM="$CARGO_TARGET_DIR/debug/coca"
cargo test --locked --workspace --test program --no-run --quiet

needed='c("bit64", "jsonlite", "knitr", "lintr", "Matrix", "rmarkdown", "testthat", "tibble", "glmnet")'
if ! { Rscript -e "stopifnot($needed %in% .packages(TRUE))" && command -v pandoc && command -v qpdf; } >/dev/null 2>&1; then
    as_root=$([ "$(id -u)" = 0 ] || echo sudo)
    $as_root apt-get update -qq
    $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends r-base-dev pandoc qpdf \
        r-cran-{bit64,glmnet,jsonlite,knitr,lintr,matrix,rmarkdown,testthat,tibble} >/dev/null
fi

# Every build has the profile of the tests, and so shares its dependencies with the Python package's.
export CARGO_TARGET_DIR="$CARGO_TARGET_DIR/python" COCAR_PROFILE=dev LANG=C.UTF-8 LC_ALL=C.UTF-8
R_INCLUDE_DIR=$(Rscript -e 'cat(R.home("include"))')
export R_INCLUDE_DIR
cargo fmt --check --manifest-path r/src/rust/Cargo.toml
cargo clippy --locked --quiet --manifest-path r/src/rust/Cargo.toml -- -D warnings

# Shows a command's output only if it fails.
quietly() {
    "$@" >"$scratch/log" 2>&1 || { cat "$scratch/log" && false; }
}

# Runs the R code of the README and the manual with the package in a library, outside the checkout.
manual() {
    (cd "$scratch" && R_LIBS="$1" quietly Rscript "$root/.ci/r_manual.R" "$root" "$1")
}

ln -s "$root/data" "$scratch/data"
quietly R CMD INSTALL --clean --library="$scratch/from-clone" r
manual "$scratch/from-clone"
(cd tests/release/ba9979a && R_LIBS="$scratch/from-clone" quietly Rscript script.R)
R_LIBS="$scratch/from-clone" Rscript -e '
    scripts <- list.files(c(".ci", "benches", "tests/front_ends"), "[.]R$", full.names = TRUE, recursive = TRUE)
    found <- Filter(length, c(list(lintr::lint_package("r")), lapply(scripts, lintr::lint)))
    if (length(found) > 0) { print(found); quit(status = 1) }'

cd "$scratch"
quietly R CMD build "$root/r"
# The check installs the tarball, and runs the examples, the tests and the vignette. The PDF manual would need LaTeX.
_R_CHECK_CRAN_INCOMING_=false R CMD check --no-manual cocar_*.tar.gz >check.log 2>&1 || true
tail -n 30 cocar.Rcheck/tests/testthat.Rout* | grep -E 'FAIL 0 .* SKIP 0 ' | tail -n 1 || { cat check.log && false; }
grep -E '^Status: (OK|[0-9]+ NOTEs?)$' check.log || { cat check.log && false; }
manual "$scratch/cocar.Rcheck"
