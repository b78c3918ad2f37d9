//! Drives the built `torsion`.

use serde_json::Value;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub struct Output {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

pub fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_torsion"));
    command.args(arguments).current_dir(root());
    command
}

pub fn finish(command: &mut Command, input: &[u8]) -> Output {
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        scope.spawn(move || stdin.write_all(input));
        child.wait_with_output().unwrap()
    });
    let (stdout, stderr) = (
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    );
    let status = output
        .status
        .code()
        .filter(|code| *code <= 2)
        .unwrap_or_else(|| {
            panic!(
                "crashed: {stderr}\n{}",
                String::from_utf8_lossy(&input[..input.len().min(4000)])
            )
        });
    Output {
        status,
        stdout,
        stderr,
    }
}

pub fn torsion(arguments: &[&str], input: &str) -> Output {
    finish(&mut command(arguments), input.as_bytes())
}

/// The JSON report of a source, whatever its status.
pub fn report(source: &str) -> Value {
    serde_json::from_str(&torsion(&["-", "--format", "json"], source).stdout).unwrap()
}

/// The JSON report of a source that must solve, with no error or warning.
pub fn solved(source: &str) -> Value {
    let report = report(source);
    assert_eq!(report["diagnostics"], serde_json::json!([]), "{source}");
    report
}

pub fn shown(source: &str) -> Vec<f64> {
    solved(source)["shown"]
        .as_array()
        .unwrap()
        .iter()
        .map(|shown| shown["value"].as_f64().unwrap())
        .collect()
}

pub fn result(report: &Value, part: &str, name: &str) -> f64 {
    report["results"][part][name]
        .as_f64()
        .unwrap_or_else(|| panic!("no {part}.{name}"))
}

/// The codes of the diagnostics that a source raises.
pub fn codes(source: &str) -> Vec<String> {
    report(source)["diagnostics"]
        .as_array()
        .unwrap()
        .iter()
        .map(|diagnostic| diagnostic["code"].as_str().unwrap().to_owned())
        .collect()
}

#[track_caller]
pub fn assert_near(found: f64, wanted: f64, tolerance: f64) {
    assert!(
        (found - wanted).abs() <= tolerance * wanted.abs(),
        "{found} is not within {tolerance} of {wanted}"
    );
}

#[track_caller]
pub fn assert_shows(source: &str, wanted: &[f64], tolerance: f64) {
    let found = shown(source);
    assert_eq!(found.len(), wanted.len());
    for (found, wanted) in found.into_iter().zip(wanted) {
        assert_near(found, *wanted, tolerance);
    }
}

/// The files with an extension in a folder of the project, as paths from its root.
pub fn files_in(folder: &str, extension: &str) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(root().join(folder)).unwrap();
    let mut files: Vec<_> = entries
        .map(|entry| Path::new(folder).join(entry.unwrap().file_name()))
        .filter(|path| path.extension().is_some_and(|end| end == extension))
        .collect();
    files.sort();
    assert!(!files.is_empty());
    files
}

pub fn read(path: impl AsRef<Path>) -> String {
    std::fs::read_to_string(root().join(path)).unwrap()
}

pub fn snapshot(folder: &str, name: &str, text: &str) {
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path(root().join("snapshots").join(folder));
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    settings.bind(|| insta::assert_snapshot!(name, text));
}

/// J of a round section, from its diameters.
pub fn polar(outside: f64, bore: f64) -> f64 {
    std::f64::consts::PI * (outside.powi(4) - bore.powi(4)) / 32.0
}

/// A folder of files that is removed afterwards.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        files
            .iter()
            .for_each(|(name, text)| folder.write(name, text));
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = command(arguments);
        command
            .current_dir(self.0.path())
            .env("HOME", self.0.path())
            .env("XDG_DATA_HOME", self.path("data"));
        command
    }

    pub fn torsion(&self, arguments: &[&str], input: &str) -> Output {
        finish(&mut self.command(arguments), input.as_bytes())
    }
}
