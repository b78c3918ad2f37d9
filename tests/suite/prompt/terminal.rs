//! The prompt through a pseudo-terminal, which `rexpect` offers only on Unix.

use crate::harness::{Folder, assert_contains, assert_lacks};
use rexpect::session::{PtySession, spawn_command};
use std::thread;
use std::time::Duration;

/// Long enough that only a hang reaches it.
const TIMEOUT_MS: u64 = 60_000;

/// Each fresh prompt turns bracketed paste on.
const FRESH_PROMPT: &str = "\x1b[?2004h";
const BOLD_BLUE: &str = "\x1b[1;34m";
const CTRL_C: &str = "\x03";

/// Blocks, commands, tabs, and a block that starts on a line of its own.
const PASTE: &str = "\
material steel { G =\t\t80 GPa }
let\td = 40 mm\t# bar\tstock

shaft main {
\tsegment A to B {
\t\tlength = 1 m
\t\tsection = solid(d = d), material = steel
\t}
\tsupport A fixed
}
segment B to C
{ length = 2 m, section = solid(d = d), material = steel }
torque 100 N*m at C
:undo
:save taken.tor
torque 500 N*m at B
shaft open {
:save out.tor
7 * 11 * 1001
";

/// A table that meshes a section afresh for each value of `w` up to this many millimetres.
fn slow_table(last: u32) -> String {
    let section = "polygon(points = [(0, 0), (w, 0), (w, 9 mm), (4 mm, 30 mm), (0, 30 mm)])";
    format!("table w from 20 mm to {last} mm step 0.25 mm: {section}.J")
}

fn start(folder: &Folder) -> PtySession {
    let mut command = folder.command(&[]);
    command.env("TERM", "xterm").env_remove("NO_COLOR");
    let mut terminal = spawn_command(command, Some(TIMEOUT_MS)).unwrap();
    assert_contains(&press(&mut terminal, ""), "Ctrl-D leaves");
    terminal
}

fn send(terminal: &mut PtySession, keys: &str) {
    terminal.send(keys).unwrap();
    terminal.flush().unwrap();
}

/// The keys of a paste that the terminal marks as one, and the Enter that follows it.
fn bracketed(text: &str) -> String {
    format!("\x1b[200~{text}\x1b[201~\r")
}

/// Types some keys, and gives what is printed up to the next prompt.
fn press(terminal: &mut PtySession, keys: &str) -> String {
    send(terminal, keys);
    terminal.exp_string(FRESH_PROMPT).unwrap()
}

#[test]
fn at_a_terminal() {
    let folder = Folder::with(&[("taken.tor", "precious")]);
    let terminal = &mut start(&folder);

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

#[test]
fn a_paste_makes_the_design_that_a_pipe_does() {
    let piped = Folder::with(&[("taken.tor", "precious")]);
    piped.torsion(&[], PASTE);
    let wanted = piped.read("out.tor");
    assert_contains(&wanted, "length = 2 m");

    for line_end in ["\r", "\n", "\r\n"] {
        let text = PASTE.replace('\n', line_end);
        for keys in [bracketed(&text), text] {
            let folder = Folder::with(&[("taken.tor", "precious")]);
            let terminal = &mut start(&folder);
            send(terminal, &keys);
            terminal.exp_string("77077").unwrap();

            let saved = folder.read("out.tor");
            assert_eq!(layout_aside(&saved), layout_aside(&wanted), "{keys:?}");
            assert_eq!(folder.read("taken.tor"), "precious");
        }
    }
}

/// The lines of a text that are not blank.
fn layout_aside(text: &str) -> Vec<&str> {
    text.lines().filter(|line| !line.is_empty()).collect()
}

#[test]
fn lines_typed_during_a_solve_are_kept() {
    let folder = Folder::empty();
    let terminal = &mut start(&folder);
    send(
        terminal,
        &bracketed(&format!("let w = 20 mm\n111 * 3\n{}", slow_table(21))),
    );
    terminal.exp_string("333").unwrap();

    send(terminal, "let a = 7\rlet b = 11\ra * b * 1001\r");
    terminal.exp_string("77077").unwrap();
}

#[test]
fn ctrl_c_cancels_a_solve_and_keeps_the_design() {
    let endless = slow_table(2000);
    let folder = Folder::with(&[("slow.tor", &format!("let w = 1 mm\n{endless}\n"))]);
    let terminal = &mut start(&folder);
    press(terminal, "let w = 20 mm\r");

    for entry in [endless.as_str(), ":load slow.tor"] {
        let text = format!("111 * 3\r{entry}\rlet after = 1\r");
        for keys in [bracketed(&text), text] {
            send(terminal, &keys);
            terminal.exp_string("333").unwrap();

            // The pause lets the solve begin.
            thread::sleep(Duration::from_millis(500));
            send(terminal, CTRL_C);
            terminal
                .exp_string("Cancelled. The design is as it was.")
                .unwrap();
            press(terminal, "");
        }
    }

    assert_lacks(&press(terminal, ":save out.tor\r"), "Cancelled");
    assert_eq!(folder.read("out.tor"), "let w = 20 mm\n");
}
