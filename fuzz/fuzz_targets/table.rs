//! Any bytes are tables or an error. `coca_cli::fuzzing::read` says how they give options and files.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = coca_cli::fuzzing::read(bytes);
});
