//! Drives the built `torsion`, and reads what it gives.

use serde_json::{Value, json};
use std::f64::consts::PI;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// One pound-force in newtons, from NIST Special Publication 811.
pub const POUND: f64 = 4.448_221_615_260_5;

/// The relative accuracy that finite elements promise for J, and for a peak stress.
pub const MESH_STIFFNESS: f64 = 1e-4;
pub const MESH_STRESS: f64 = 5e-3;

/// The exit status for an error in the input. Any higher one is a crash.
const ERROR_STATUS: i32 = 2;

/// How many bytes of the input to print after a crash.
const QUOTED_INPUT: usize = 4000;

/// What a finished run gave.
pub struct Output {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Output {
    /// Standard output, which must be JSON.
    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap()
    }

    /// Standard output of a run that must pass with no error or warning.
    #[track_caller]
    pub fn clean_stdout(self, context: &str) -> String {
        assert_eq!(self.stderr, "", "{context}");
        assert_eq!(self.status, 0, "{context}");
        self.stdout
    }
}

/// The project's folder.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The command, ready to start in the project's folder.
pub fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_torsion"));
    command.args(arguments).current_dir(root());
    command
}

/// Runs a command to its end with some standard input, and fails the test if it crashes.
pub fn finish(command: &mut Command, input: &[u8]) -> Output {
    command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();

    // Another thread writes, or a full pipe in each direction would stop both processes.
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        scope.spawn(move || stdin.write_all(input));
        child.wait_with_output().unwrap()
    });

    let stdout = String::from_utf8(output.stdout).unwrap();
    let stderr = String::from_utf8(output.stderr).unwrap();
    let Some(status @ 0..=ERROR_STATUS) = output.status.code() else {
        let quoted = String::from_utf8_lossy(&input[..input.len().min(QUOTED_INPUT)]);
        panic!("crashed: {stderr}\n{quoted}");
    };
    Output {
        status,
        stdout,
        stderr,
    }
}

/// Runs the command in the project's folder.
pub fn torsion(arguments: &[&str], input: &str) -> Output {
    finish(&mut command(arguments), input.as_bytes())
}

/// The JSON report of a source, whatever its status.
pub fn report(source: &str) -> Value {
    torsion(&["-", "--format", "json"], source).json()
}

/// The JSON report of a source that must solve, with no error or warning.
pub fn solved(source: &str) -> Value {
    let report = report(source);
    assert_eq!(report["diagnostics"], json!([]), "{source}");
    report
}

/// A JSON value that must be a number.
#[track_caller]
pub fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

/// A JSON value that must be a string.
#[track_caller]
pub fn string(value: &Value) -> &str {
    value.as_str().unwrap()
}

/// A JSON value that must be an array.
#[track_caller]
pub fn items(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

/// The values of a report's `show` lines.
pub fn shown_in(report: &Value) -> Vec<f64> {
    let answers = items(&report["shown"]);
    answers
        .iter()
        .map(|answer| number(&answer["value"]))
        .collect()
}

/// The values of the `show` lines of a source that must solve, and must have `N` of them.
#[track_caller]
pub fn shown<const N: usize>(source: &str) -> [f64; N] {
    shown_in(&solved(source)).try_into().unwrap()
}

/// One result of a part, in SI units.
pub fn result(report: &Value, part: &str, name: &str) -> f64 {
    let value = report["results"][part][name].as_f64();
    value.unwrap_or_else(|| panic!("no {part}.{name}"))
}

/// The first error or warning that a source raises, or null if it raises none.
pub fn first_diagnostic(source: &str) -> Value {
    report(source)["diagnostics"][0].clone()
}

/// The codes of the diagnostics that a source raises.
pub fn codes(source: &str) -> Vec<String> {
    let report = report(source);
    let diagnostics = items(&report["diagnostics"]);
    diagnostics
        .iter()
        .map(|diagnostic| string(&diagnostic["code"]).to_owned())
        .collect()
}

/// The tolerance is relative, so a wanted zero must be met exactly.
#[track_caller]
pub fn assert_near(found: f64, wanted: f64, tolerance: f64) {
    assert!(
        (found - wanted).abs() <= tolerance * wanted.abs(),
        "{found} is not within {tolerance} of {wanted}"
    );
}

/// Asserts that a source solves, and that its `show` lines give these values.
#[track_caller]
pub fn assert_shows(source: &str, wanted: &[f64], tolerance: f64) {
    let found = shown_in(&solved(source));
    assert_eq!(found.len(), wanted.len());

    for (found, wanted) in found.into_iter().zip(wanted) {
        assert_near(found, *wanted, tolerance);
    }
}

#[track_caller]
pub fn assert_contains(text: &str, wanted: &str) {
    assert!(text.contains(wanted), "no {wanted:?} in:\n{text}");
}

#[track_caller]
pub fn assert_lacks(text: &str, unwanted: &str) {
    assert!(!text.contains(unwanted), "{unwanted:?} is in:\n{text}");
}

#[track_caller]
pub fn assert_starts_with(text: &str, start: &str) {
    assert!(
        text.starts_with(start),
        "no {start:?} at the start of:\n{text}"
    );
}

/// The files with an extension in a folder of the project, as paths from its root.
pub fn files_in(folder: &str, extension: &str) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in fs::read_dir(root().join(folder)).unwrap() {
        let path = Path::new(folder).join(entry.unwrap().file_name());
        if path.extension().is_some_and(|found| found == extension) {
            files.push(path);
        }
    }

    assert!(!files.is_empty());
    files.sort();
    files
}

/// The paths of the examples.
pub fn examples() -> Vec<PathBuf> {
    files_in("examples", "tor")
}

/// A file's name without its extension.
pub fn stem(path: &Path) -> &str {
    path.file_stem().unwrap().to_str().unwrap()
}

/// A file of the project, with LF line ends however it was checked out.
pub fn read(path: impl AsRef<Path>) -> String {
    let text = fs::read_to_string(root().join(path)).unwrap();
    text.replace("\r\n", "\n")
}

/// Printed text, with the paths in it written as on Unix.
pub fn with_forward_slashes(text: &str) -> String {
    text.replace('\\', "/")
}

/// Compares text with `snapshots/FOLDER/NAME.snap`. Line ends do not count.
pub fn snapshot(folder: &str, name: &str, text: &str) {
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path(root().join("snapshots").join(folder));
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    settings.bind(|| insta::assert_snapshot!(name, text));
}

/// One line of source for each index below `count`.
pub fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|index| line(index) + "\n").collect()
}

/// J of a round section, from its diameters.
pub fn polar(outside: f64, bore: f64) -> f64 {
    PI * (outside.powi(4) - bore.powi(4)) / 32.0
}

/// A folder of files that is removed afterwards.
pub struct Folder {
    directory: tempfile::TempDir,
}

impl Folder {
    pub fn empty() -> Self {
        Self {
            directory: tempfile::tempdir().unwrap(),
        }
    }

    /// A folder of files, each given by its name and its text.
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self::empty();
        for (name, text) in files {
            folder.write(name, text);
        }
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.directory.path().join(name)
    }

    /// Writes a file, and makes any folders above it.
    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }

    pub fn read_bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// A file's exact text, line ends included.
    pub fn read(&self, name: &str) -> String {
        String::from_utf8(self.read_bytes(name)).unwrap()
    }

    /// The command, ready to start here. This is also its home, so the prompt's history stays here.
    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = command(arguments);
        command
            .current_dir(self.directory.path())
            .env("HOME", self.directory.path())
            .env("XDG_DATA_HOME", self.path("data"));
        command
    }

    /// Runs the command here.
    pub fn torsion(&self, arguments: &[&str], input: &str) -> Output {
        finish(&mut self.command(arguments), input.as_bytes())
    }
}
