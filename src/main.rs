//! The `torsion` command.

fn main() -> std::process::ExitCode {
    torsion::run_command()
}
