//! The `coca` program.

fn main() -> std::process::ExitCode {
    coca_cli::main()
}
