//! Times CoCA beside its yardsticks and its peers, checks the answers, and prints the ratios.
//!
//! `benches/run` installs the peers and starts this. Name some sections to run only those.

mod measure;
mod sdp;

fn main() {
    coca_benches::run_sections(&[("sdp", sdp::against_scs)]);
}
