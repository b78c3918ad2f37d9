//! The things that people ask for and the theory here does not cover, by the words they use.
//!
//! The table is read only for a word that the language does not have. `docs/limits.md` lists the same things.

use super::{Home, Keyword};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;

/// One thing that is not modelled.
pub(crate) struct NotModelled {
    /// What it is called, as a statement, a property or a result.
    words: &'static [&'static str],
    /// The parts in which those words mean it. With none, they mean it everywhere.
    within: &'static [Keyword],
    /// Completes "... not modelled".
    subject: &'static str,
    instead: &'static str,
    /// The rest of the model is still right without it, so an editor may remove it.
    is_harmless: bool,
}

const TOPICS: &[NotModelled] = &[
    NotModelled {
        words: &["key", "keys", "keyway", "spline", "pin"],
        within: &[],
        subject: "keys, splines and pins are",
        instead: "check one by its formula: with a torque `T` on a shaft of diameter `d`, a key's \
                  shear is `require 2 * T / (d * width * length) <= 80 MPa`; \
                  a shaft with a keyway is `section = keyed(...)`",
        is_harmless: false,
    },
    NotModelled {
        words: &["bearing", "bearings"],
        within: &[],
        subject: "bearings are",
        instead: "a smooth bearing takes no torque, so leave it out; \
                  write any friction as a load, like `torque -5 N*m at B`",
        is_harmless: true,
    },
    NotModelled {
        words: &["efficiency", "eta", "loss", "losses", "friction"],
        within: &[],
        subject: "losses of power are",
        instead: "leave it out, and multiply the driven shaft's torque by the efficiency, \
                  as in `show 0.9 * CD.torque`",
        is_harmless: false,
    },
    NotModelled {
        words: &["ratio", "gear_ratio", "speed_ratio", "reduction"],
        within: &[Keyword::Gears, Keyword::Belt],
        subject: "a drive given by its ratio alone is",
        instead: "give the two wheels in the order of their stations, \
                  like `teeth = (20, 60)` or `radii = (50 mm, 150 mm)`",
        is_harmless: false,
    },
    NotModelled {
        words: &[
            "angle",
            "helix_angle",
            "pitch_angle",
            "helix",
            "pitch",
            "alpha",
        ],
        within: &[Keyword::Spring],
        subject: "open-coiled springs are",
        instead: "below a helix angle of about 10°, leave it out, since a close-coiled spring is \
                  nearly the same; above that, write the open-coil formula with `let` and `show`",
        is_harmless: false,
    },
    NotModelled {
        words: &["torque", "moment", "rotation", "twist"],
        within: &[Keyword::Spring],
        subject: "a spring's winding up about its axis is",
        instead: "a spring takes only a force along its axis; under a torque its wire bends, and \
                  its stiffness is `E * d^4 / (64 * D * n)`, which `let` and `show` can work out",
        is_harmless: false,
    },
    NotModelled {
        words: &[
            "fatigue",
            "endurance",
            "endurance_limit",
            "Se",
            "cycles",
            "life",
            "alternating",
        ],
        within: &[],
        subject: "fatigue is",
        instead: "solve for the peak load, and hold its stress to a fatigue limit of your own, \
                  like `require AB.stress <= 90 MPa`",
        is_harmless: false,
    },
    NotModelled {
        words: &["temperature", "thermal", "heat", "expansion", "delta_T"],
        within: &[],
        subject: "temperature is",
        instead: "leave it out, and give the material the `G` and `allowable` that it has when hot",
        is_harmless: false,
    },
    NotModelled {
        words: &[
            "inertia",
            "flywheel",
            "disk",
            "disc",
            "rotor",
            "natural_frequency",
            "critical_speed",
            "impact",
        ],
        within: &[],
        subject: "inertia, vibration and impact are",
        instead: "write inertia times angular acceleration as a `torque`; one disc of inertia `I` \
                  on one segment vibrates at `sqrt(AB.stiffness / I)` radians a second",
        is_harmless: false,
    },
    NotModelled {
        words: &["weld", "welds", "welded"],
        within: &[],
        subject: "welds are",
        instead: "check one by its formula: a fillet weld round a shaft of diameter `d` has \
                  `require 2 * T / (pi * d^2 * throat) <= 90 MPa`",
        is_harmless: false,
    },
    NotModelled {
        words: &["buckling", "warping"],
        within: &[],
        subject: "buckling and restrained warping are",
        instead: "leave it out and check it by hand: sections here keep their shape and are free to warp",
        is_harmless: false,
    },
];

impl NotModelled {
    /// A load that is written as a formula in the distance along its segment.
    pub const LAW_IN_X: Self = Self {
        words: &[],
        within: &[],
        subject: "a load given as a formula of position is",
        instead: "a load is uniform or linear on each segment, like `torque 0 N*m/m to 500 N*m/m \
                  along AB`; follow a curve with several short segments",
        is_harmless: false,
    };

    /// What a word asks for in a part, or at the top level, if it is something that is not modelled.
    pub fn named(word: &str, home: Home) -> Option<&'static Self> {
        TOPICS.iter().find(|topic| {
            let is_here = home.is_some_and(|keyword| topic.within.contains(&keyword));
            topic.words.contains(&word) && (is_here || topic.within.is_empty())
        })
    }

    /// The error for the word at `span`. `statement` is what would have to go, if it can.
    pub fn error(&self, span: Span, statement: Option<Span>) -> Diagnostic {
        let message = format!("{} not modelled", self.subject);
        let error = Diagnostic::new(Code::Unsupported, span, message).help(self.instead);
        match statement {
            Some(statement) if self.is_harmless => error.fix(statement, ""),
            Some(_) | None => error,
        }
    }
}
