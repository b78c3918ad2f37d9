//! What people write out of habit from other languages, or from paper.

use crate::harness::{first_diagnostic, string};

#[test]
fn a_habit_from_elsewhere_gets_its_fix() {
    let twist_over_two_segments = "
        shaft s { section = solid(d = 1 m), segment A to B, segment B to C }
        show AC.twist";

    for (source, fix) in [
        ("Let a = 1 mm", "`let`"),
        ("let d = 4 mm\nshow d in mm", "`d -> mm`"),
        ("show 3 ft 6 in", "`3 ft + 6 in`"),
        ("show 30 r/s", "`rev`"),
        ("material m { yield = 250 MPa }", "tensile"),
        ("use materials\nshow steel.G", "`steel_"),
        (
            "shaft s { station A, support A bearing }",
            "leave this line out",
        ),
        (twist_over_two_segments, "`C.rotation - A.rotation`"),
        ("show 1 mm // why", "`#`"),
        ("show 1 mm;", "remove it"),
        ("material m { G: 80 GPa }", "`=`"),
        ("show 15 708 mm", "`15708`"),
        ("show 4\" + 1 in", "`in`"),
        ("show 4” + 1\u{A0}in", "`in`"),
        ("\u{1b}[31mshow 1 mm", "plain text"),
        ("shaft s { fixed at A }", "`support A fixed`"),
    ] {
        let error = first_diagnostic(source);
        assert!(string(&error["help"]).contains(fix), "{source}: {error}");
    }
}
