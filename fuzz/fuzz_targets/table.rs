//! Any bytes are a table or an error. A form feed separates a second view, and then an outcome file.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let is_packed = bytes.starts_with(b"PK") || bytes.starts_with(&[0x1f, 0x8b]);
    let mut files = bytes.splitn(if is_packed { 1 } else { 3 }, |&byte| byte == 0x0c);
    let first = files.next().unwrap_or_default();
    let _ = coca_cli::fuzzing::read([first, files.next().unwrap_or(first)], files.next());
});
