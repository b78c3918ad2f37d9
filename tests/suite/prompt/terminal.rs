//! The prompt through a pseudo-terminal, which `rexpect` offers only on Unix.

use crate::harness::{Folder, assert_contains};
use rexpect::session::{PtySession, spawn_command};

/// Long enough that only a hang reaches it.
const TIMEOUT_MS: u64 = 60_000;

/// Each fresh prompt turns bracketed paste on.
const FRESH_PROMPT: &str = "\x1b[?2004h";
const BOLD_BLUE: &str = "\x1b[1;34m";
const CTRL_C: &str = "\x03";

/// Types some keys, and gives what is printed up to the next prompt. Nothing is typed ahead.
fn press(terminal: &mut PtySession, keys: &str) -> String {
    terminal.send(keys).unwrap();
    terminal.flush().unwrap();
    terminal.exp_string(FRESH_PROMPT).unwrap()
}

#[test]
fn at_a_terminal() {
    let folder = Folder::with(&[("taken.tor", "precious")]);
    let mut command = folder.command(&[]);
    command.env("TERM", "xterm").env_remove("NO_COLOR");
    let terminal = &mut spawn_command(command, Some(TIMEOUT_MS)).unwrap();
    assert_contains(&press(terminal, ""), "Ctrl-D leaves");

    let echo = press(terminal, "let diameter = 40 mm\r");
    assert_contains(&echo, &format!("{BOLD_BLUE}let"));

    // Tab completes keywords, properties, shapes and names, in a block of several lines.
    press(terminal, "shaft bar {\r");
    press(terminal, "segm\t A to B { sec\t = soli\t(d = diam\t) }\r");
    press(terminal, "support A fix\t\r");
    press(terminal, "torque 500 N*m at B }\r");

    // A block that is abandoned leaves the shaft as it was.
    press(terminal, "shaft bar {\r");
    press(terminal, CTRL_C);
    assert_contains(&press(terminal, "AB.von\t -> MP\t\r"), "68.92 MPa");

    // Saving over another file asks first.
    press(terminal, ":sa\t tak\t\r");
    assert_contains(&press(terminal, "n\r"), "left as it is");

    terminal.send_control('d').unwrap();
    terminal.exp_eof().unwrap();
    assert_eq!(folder.read("taken.tor"), "precious");
    if cfg!(target_os = "linux") {
        assert_contains(&folder.read("data/torsion/history"), "AB.von_mises -> MPa");
    }
}
