//! What people write in place of a statement, and the statement that they mean.
//!
//! `pattern` says how to read the left column. The first row that leads to a sound statement wins,
//! and one row may lead to another.

/// A pattern, and the template of its correction.
pub(super) type Phrase = (&'static str, &'static str);

#[rustfmt::skip]
pub(super) const ANYWHERE: &[Phrase] = &[
    // Supports.
    ("fix|fixed|clamp|clamped|wall|hold|anchor support|end? at? {a}", "support {a} fixed"),
    ("fix|fixed|clamp|clamped at? {a} ,|and? {b}", "support {a} fixed\nsupport {b} fixed"),
    ("support fixed|clamped at? {a}", "support {a} fixed"),
    ("support elastic|spring at? {a}", "support {a} elastic"),
    ("support at? {a} :|=|is? fixed|fix|clamped|rigid|wall?", "support {a} fixed"),
    ("support at? {a} :|=|is? elastic|spring|flexible", "support {a} elastic"),
    ("support|supports {a} and? {b} fixed", "support {a} fixed\nsupport {b} fixed"),
    ("{a} is? fixed|clamped", "support {a} fixed"),

    // Loads.
    ("torque|power :|=? {x..} on|@|in {a}", "{keyword} {x} at {a}"),
    ("torque :|=? {x..} over|across {a}", "torque {x} along {a}"),
    ("torque :|=? {x..} distributed|uniform|uniformly over|along|on|across {a}", "torque {x} along {a}"),
    ("torque|power|rotate at|on {a} :|=|of|by? {x..}", "{keyword} {x} at {a}"),
    ("torque along|over {a} :|=|of? {x..}", "torque {x} along {a}"),
    ("torque|power|rotate|force :|=|of|by {x..}", "{keyword} {x}"),
    ("torque|power {x..} input|in at {a}", "{keyword} {x} at {a}"),
    ("torque|power|rotate {a} = {x..} at {b}", "{keyword} {x} at {b}"),
    ("torque unknown|balanced|reaction at {a}", "torque balance at {a}"),
    ("torque distributed|uniform {x..}", "torque {x}"),
    ("torque from {x..}", "torque {x}"),
    ("torque|power|rotate {a} :|=|by? {x..}", "{keyword} {x} at {a}"),
    ("distributed|distributed_torque|uniform torque|load? :|=? {x..} on|over|along|at {a}", "torque {x} along {a}"),
    ("rotation|twist|angle|turn :|=? {x..} at {a}", "rotate {x} at {a}"),
    ("rotation|twist|turn at? {a} :|=|by? {x..}", "rotate {x} at {a}"),
    ("load|apply|force force? {x..} on|to {a}", "force {x} on {a}"),
    ("moment|couple|load|apply torque? {x..} at {a}", "torque {x} at {a}"),
    ("motor|input power? {x..} at {a}", "power {x} at {a}"),
    ("power {x..} at {a} at|@ {y..}", "power {x} at {a}\nspeed = {y}"),
    ("power {x..} at|@ {y..} at {a}", "power {x} at {a}\nspeed = {y}"),

    // Parts whose name is missing, or whose words are out of order.
    ("segment|span|portion from? {a} to|->|-|..? {b}", "segment {a} to {b}"),
    ("segment {name} :? from? {a} to|->|- {b}", "segment {name}: {a} to {b}"),
    ("gears|gear|mesh|gear_pair from|between? {a} to|and|with|->|-|,? {b}", "gears mesh_{a}{b}: {a} to {b}"),
    ("gears|gear|mesh|gear_pair {name} :? from|between? {a} to|and|with|->|-|, {b}", "gears {name}: {a} to {b}"),
    ("belt|chain|pulley|pulleys from|between? {a} to|and|->|-|,? {b}", "belt belt_{a}{b}: {a} to {b}"),
    ("belt|chain|pulley|pulleys {name} :? from|between? {a} to|and|->|-|, {b}", "belt {name}: {a} to {b}"),
    ("coupling|couple|connect|join|flange from|between? {a} to|and|with|->|-|, {b}", "coupling flange_{a}{b}: {a} to {b}"),
    ("coupling|couple|flange {name} :? from|between? {a} to|and|with|->|-|, {b}", "coupling {name}: {a} to {b}"),
    ("fillet|groove|notch at {a}", "{keyword} {a}"),
    ("stress_concentration|concentration|K|Kt =? {x..} at {a}", "notch {a} { K = {x} }"),
    ("shoulder at? {a}", "fillet {a}"),
    ("fasteners|rivets {name}", "fasteners"),
    ("rivets", "fasteners"),
    ("bolts", "bolts ring"),

    // Questions.
    ("show {x..} in|as|to|: {y..}", "show {x} -> {y}"),
    ("show {x..} and {y..}", "show {x}, {y}"),
    ("show|find {a} at {b}", "show {b}.{a}"),
    ("show \" {x..} \" ,|=? {y..}", "show \"{x}\": {y}"),
    ("show {a} :|= {x..}", "show \"{a}\": {x}"),
    ("show {x..} ,", "show {x}"),
    ("show : {x..}", "show {x}"),
    ("print|display|output|report|compute|calculate|evaluate {x..}", "show {x}"),
    ("find|solve {a} . {x..}", "show {a}.{x}"),
    ("check|assert|ensure|limit|constraint|verify|requires that? {x..}", "require {x}"),
    ("require {x..} =< {y..}", "require {x} <= {y}"),
    ("require {x..} => {y..}", "require {x} >= {y}"),
    ("require {x..} ,|&& {y..}", "require {x} and {y}"),
    ("expect {x..} +-|+/-|± {y..}", "expect {x} within {y}"),
    ("find the? minimum|smallest|least {x..}", "find min {x}"),
    ("find the? maximum|largest|greatest {x..}", "find max {x}"),
    ("minimize|minimise {x..}", "find min {x}"),
    ("maximize|maximise {x..}", "find max {x}"),
    ("find {x..} min|minimum", "find min {x}"),
    ("find {x..} max|maximum", "find max {x}"),
    ("find {x..} :? integer|int|whole", "find {x} step 1"),
    ("find min {x..} , min? {y..}", "find min {x}\nfind min {y}"),
    ("find max {x..} , max? {y..}", "find max {x}\nfind max {y}"),
    ("find min {a} in|->? {x..}", "find min {a}: {x}"),
    ("find max {a} in|->? {x..}", "find max {a}: {x}"),
    ("find min {x..} where {y..}", "find min {x}\nrequire {y}"),
    ("find max {x..} where {y..}", "find max {x}\nrequire {y}"),
    ("find|solve {x..} such|so that {y..}", "{keyword} {x} where {y}"),
    ("find|solve {x..} when|if|given|with {y..}", "{keyword} {x} where {y}"),
    ("find {x..} where {y..}", "solve {x} where {y}"),
    ("solve for {x..}", "solve {x}"),
    ("solve {x..} for {a} : {y..}", "solve {a}: {y} where {x}"),
    ("solve {a} in|-> {x..}", "solve {a}: {x}"),
    ("solve {x..} where {y..} = {z..}", "solve {x} where {y} == {z}"),
    ("solve {x..} where {y..} , {z..}", "solve {x} where {y} and {z}"),
];

#[rustfmt::skip]
pub(super) const AT_TOP_LEVEL: &[Phrase] = &[
    ("shaft|bar|rod|tube", "shaft main"),
    ("bar|rod|tube|pipe|axle|member|beam {name}", "shaft {name}"),
    ("material", "material steel"),
    ("spring", "spring coil"),
    ("coupling|flange", "coupling flange"),
    ("joint", "joint plate"),
    ("shaft|material|spring|joint|coupling {name} :|=", "{keyword} {name}"),
    ("shaft|material|spring|joint|coupling \" {name} \"", "{keyword} {name}"),
    ("material|spring {name} ( {x..} )", "{keyword} {name} { {x} }"),
    ("material|spring {name} :|with? {a} = {x..}", "{keyword} {name} { {a} = {x} }"),
    ("parallel|series ( {x..} )", "spring group = {keyword}({x})"),
    ("parallel|series {x..}", "spring group = {keyword}({x})"),
    ("section {name} = {x..}", "let {name} = {x}"),
    ("var|const|set|define|def|given|param {a} = {x..}", "let {a} = {x}"),
    ("let {a} :=|==|be? {x..}", "let {a} = {x}"),
    ("import|include {x..}", "use {x}"),
    ("plastic|elastic analysis?", "analysis {keyword}"),
    ("analysis|units :|= {x..}", "{keyword} {x}"),
    ("title|note :|=? \" {x..} \"", "{keyword} \"{x}\""),
    ("title|note :|=? {x..}", "{keyword} \"{x}\""),
];

#[rustfmt::skip]
pub(super) const IN_A_BLOCK: &[Phrase] = &[
    ("section =? {x..} to|-> {y..}", "section = {x}, end_section = {y}"),
    ("d|diameter = {x..} to {y..}", "section = solid(d = {x}), end_section = solid(d = {y})"),
    ("section = solid ( d = {x..} to {y..} )", "section = solid(d = {x}), end_section = solid(d = {y})"),
    ("section = {a} ( {b} {x..} )", "section = {a}({b} = {x})"),
    ("speed =? {x..} at {a}", "speed = {x}"),
    ("section {a} ( {x..} )", "section = {a}({x})"),
    ("solid|hollow|rectangle|square|ellipse|box ( {x..} )", "section = {keyword}({x})"),
    ("teeth = {x..} :|to {y..}", "teeth = ({x}, {y})"),
    ("radii|diameters = {x..} :|to {y..}", "{keyword} = ({x}, {y})"),
];

/// What to write for a group of bolts or rivets, which no single line can be corrected to.
pub(super) const FASTENER_GROUP: &str = "bolts or rivets are listed in a joint, with its load: \
    `joint plate { fasteners { d = 16 mm, positions = [(40, 30), (-40, 30)] mm }, torque 1 kN*m }`; \
    a force is `force (0, -40) kN at (150, 0) mm`";

/// First words that no statement stands for, and what to do in their place.
pub(super) const ADVICE: &[(&[&str], &str)] = &[
    (
        &["unload", "release", "unloading"],
        "leave this line out, and write `analysis plastic` at the top of the file; results such \
         as `AB.permanent_twist` and `AB.residual_stress_at(radius)` are those after unloading",
    ),
    (
        &["free"],
        "leave this line out: a station with no support is free",
    ),
    (
        &["plot", "draw", "diagram"],
        "leave this line out: the report has a torque diagram, and `-o report.html` draws more",
    ),
];
