//! The `alphacenter` command.

fn main() -> std::process::ExitCode {
    alphacenter::run()
}
