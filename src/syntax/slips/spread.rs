//! Advice for a torque that is spread `from A to B`, and not `along` a segment.

use super::Advice;
use super::pattern::Captures;
use crate::syntax::Item;

const PATTERN: &str = "torque|distributed|distributed_torque distributed|torque? :|=? {amount..} \
                       distributed? from|between|along|over|on {from} to|and|- {to}";

/// `siblings` are the statements of the same shaft.
pub(super) fn advice(head: &str, siblings: &[Item]) -> Option<Advice> {
    let captures = Captures::of(PATTERN, head)?;
    let [amount, from, to] = ["amount", "from", "to"].map(|name| captures.get(name));
    let varies = Captures::of("{start..} to {end..}", amount).is_some();

    // A varying load has other end values on each segment, and has a direction.
    let segments = if varies {
        segments_between(from, to, siblings).filter(|segments| segments.len() == 1)
    } else {
        segments_between(from, to, siblings).or_else(|| segments_between(to, from, siblings))
    };
    let Some(segments) = segments else {
        return Some(Advice::only(
            "spread a torque `along` one segment at a time, from its first station to its \
             second: `torque 0 N*m/m to 200 N*m/m along AB`",
        ));
    };

    let loads: Vec<_> = segments
        .iter()
        .map(|segment| format!("torque {amount} along {segment}"))
        .collect();
    Some(Advice::write(loads.join("\n")))
}

/// The names of the segments that lead from one station to another, in the order written.
fn segments_between(from: &str, to: &str, items: &[Item]) -> Option<Vec<String>> {
    let mut reached = from;
    let mut segments = Vec::new();
    for item in items {
        if let Some([start, end]) = item.ends()
            && start.text == reached
        {
            segments.push(item.declared_names().first()?.to_string());
            reached = &end.text;
            if reached == to {
                return Some(segments);
            }
        }
    }
    None
}
