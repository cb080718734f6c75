//! The `iplv` command.

fn main() -> std::process::ExitCode {
    iplv::command_line()
}
