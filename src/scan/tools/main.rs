//! The program that trains and measures the recogniser of `iplv scan`.

fn main() -> std::process::ExitCode {
    iplv::scan_tools()
}
