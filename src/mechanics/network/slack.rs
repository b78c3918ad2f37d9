//! Finds which slack is taken up.
//!
//! The method is a primal active-set descent on the complementary energy, which is convex as long
//! as each link's force rises with its stretch. The forces stay in equilibrium throughout, and a
//! link is let go only where its force passes through zero, so the network never comes loose. In an
//! answer every closed stop presses and no open one is overrun. The rounds are limited, so a search
//! that cycles ends in `Failure::NotConverged`.

use super::{Failure, Law, Link, Response, Stiffness, clear_noise, largest_size};
use petgraph::unionfind::UnionFind;

/// A closed stop is this much stiffer than anything else: rigid to the last digit, and yet able to
/// show by a huge force which of two stops in a loop must open.
const STOP_STIFFNESS: f64 = 1e24;
/// A force below this part of the largest comes only from the give of such a stop.
const STOP_LEAKAGE: f64 = 1e-18;
/// A force below this part of the largest is too near rounding to open or close a stop.
const FORCE_NOISE: f64 = 1e-11;
/// An open stop closes once its stretch passes its slack by this part.
const OVERRUN: f64 = 1e-10;
/// A rigid stop that gives by this part of its slack is in conflict with other rigid parts.
const CRUSHED: f64 = 1e-9;
/// The search is allowed this many rounds, and some more for each stop.
const BASE_ROUNDS: usize = 100;
const ROUNDS_PER_STOP: usize = 20;

#[derive(Clone, Copy, PartialEq)]
enum Contact {
    Open,
    /// Carries nothing, but keeps an otherwise loose part in the middle of its slack.
    Centred,
    /// Taken up in the direction of this sign.
    Closed(f64),
}

/// A link with slack.
struct Stop {
    link: usize,
    contact: Contact,
    /// Its force at the present point of the descent.
    force: f64,
    is_newly_closed: bool,
}

/// Solves a network with slack, starting with the stops that `earlier_forces` pressed on.
///
/// `solve` answers for links without slack, whatever their laws.
pub(in crate::mechanics) fn settle_from(
    links: &[Link],
    loads: &[f64],
    earlier_forces: &[f64],
    mut solve: impl FnMut(&[Link]) -> Result<Response, Failure>,
) -> Result<Response, Failure> {
    if links.iter().all(|link| link.slack == 0.0) {
        return solve(links);
    }

    let mut stops = first_guess(links, loads.len(), earlier_forces);
    let stiffest = links
        .iter()
        .filter_map(|link| link.law.stiffness())
        .fold(1.0, |most: f64, stiffness| most.max(stiffness.value));
    let stop_stiffness = Stiffness::known(STOP_STIFFNESS * stiffest);

    let mut trial = links.to_vec();
    for round in 0..BASE_ROUNDS + ROUNDS_PER_STOP * stops.len() {
        for stop in &stops {
            trial[stop.link] = stop.as_link(&links[stop.link], stop_stiffness);
        }
        let mut response = solve(&trial)?;

        let scale = force_scale(links, loads, &response.forces);
        clear_noise(&mut response.forces, STOP_LEAKAGE * scale);
        if stops.iter().any(|stop| response.forces[stop.link].is_nan()) {
            return Err(Failure::Undetermined);
        }

        let has_changed = if round == 0 {
            side_with_forces(&mut stops, &response.forces, FORCE_NOISE * scale)
        } else {
            open_pulling_stops(&mut stops, &response.forces, FORCE_NOISE * scale)
        };
        if has_changed || close_overrun_stops(&mut stops, links, &response)? {
            continue;
        }

        let crushed = stops
            .iter()
            .find(|stop| stop.is_crushed(&links[stop.link], stop_stiffness));
        return match crushed {
            Some(stop) => Err(Failure::Conflict(stop.link)),
            None => Ok(response),
        };
    }
    Err(Failure::NotConverged)
}

impl Stop {
    /// The link without slack that acts as this stop does in its present contact.
    fn as_link(&self, link: &Link, stop_stiffness: Stiffness) -> Link {
        let law = if link.law.is_rigid() {
            Law::Elastic(stop_stiffness)
        } else {
            link.law
        };

        match self.contact {
            Contact::Open => Link {
                law: Law::Free,
                ..*link
            },
            Contact::Centred => Link { law, ..*link },
            Contact::Closed(sign) => Link {
                law,
                offset: link.offset + sign * link.slack,
                ..*link
            },
        }
    }

    /// Whether it would have to carry a force that its contact cannot.
    fn pulls(&self, forces: &[f64], noise: f64) -> bool {
        match self.contact {
            Contact::Open => false,
            Contact::Centred => forces[self.link].abs() > noise,
            Contact::Closed(sign) => sign * forces[self.link] < -noise,
        }
    }

    /// The part of the way to the new forces at which its own passes through zero.
    fn way_to_zero(&self, forces: &[f64]) -> f64 {
        self.force / (self.force - forces[self.link])
    }

    fn is_crushed(&self, link: &Link, stop_stiffness: Stiffness) -> bool {
        link.law.is_rigid() && self.force.abs() > CRUSHED * link.slack * stop_stiffness.value
    }
}

/// The largest load, or force in an elastic link with no slack. A stop's own force may be huge.
fn force_scale(links: &[Link], loads: &[f64], forces: &[f64]) -> f64 {
    let firm_forces = forces
        .iter()
        .zip(links)
        .filter(|(_, link)| link.slack == 0.0 && link.law.stiffness().is_some())
        .map(|(force, _)| force);
    largest_size(firm_forces.chain(loads))
}

/// The stops that were closed, and the fewest more that hold the network. As in Kruskal's
/// algorithm, those with the least slack are tried first.
fn first_guess(links: &[Link], node_count: usize, earlier_forces: &[f64]) -> Vec<Stop> {
    // The ground takes the slot after the last node.
    let slots = |link: &Link| link.ends().map(|end| end.node.min(node_count));
    let mut joined = UnionFind::new(node_count + 1);
    for link in links {
        if link.slack == 0.0 && !matches!(link.law, Law::Free) {
            let [from, to] = slots(link);
            joined.union(from, to);
        }
    }

    let earlier_contact = |link: usize| {
        let force = earlier_forces.get(link)?;
        (force.abs() > 0.0).then(|| Contact::Closed(force.signum()))
    };
    let mut with_slack: Vec<_> = (0..links.len())
        .filter(|&link| links[link].slack > 0.0)
        .collect();
    with_slack.sort_by(|&a, &b| {
        let [was_a_open, was_b_open] = [a, b].map(|link| earlier_contact(link).is_none());
        let by_slack = links[a].slack.total_cmp(&links[b].slack);
        was_a_open.cmp(&was_b_open).then(by_slack)
    });

    let mut stops = Vec::with_capacity(with_slack.len());
    for link in with_slack {
        let [from, to] = slots(&links[link]);
        let holds_a_loose_part = joined.union(from, to);
        let contact = match earlier_contact(link) {
            Some(contact) => contact,
            None if holds_a_loose_part => Contact::Centred,
            None => Contact::Open,
        };
        stops.push(Stop {
            link,
            contact,
            force: 0.0,
            is_newly_closed: false,
        });
    }
    stops
}

/// Starts the descent, by closing each stop that holds on the side of its force. Says whether any
/// contact changed.
fn side_with_forces(stops: &mut [Stop], forces: &[f64], noise: f64) -> bool {
    let mut has_changed = false;
    for stop in stops {
        if stop.contact == Contact::Open {
            continue;
        }

        stop.force = forces[stop.link];
        let contact = if stop.force.abs() > noise {
            Contact::Closed(stop.force.signum())
        } else {
            Contact::Centred
        };
        if contact != stop.contact {
            stop.contact = contact;
            has_changed = true;
        }
    }
    has_changed
}

/// Moves toward the new forces as far as every stop still presses. Says whether one had to open.
fn open_pulling_stops(stops: &mut [Stop], forces: &[f64], noise: f64) -> bool {
    // A stop that has only just closed carries nothing yet, so it opens without any move.
    let mut has_reopened = false;
    for stop in stops.iter_mut() {
        if stop.is_newly_closed && stop.pulls(forces, noise) {
            stop.contact = Contact::Open;
            has_reopened = true;
        }
    }
    if has_reopened {
        return true;
    }

    let way_to_zero = |index: usize| stops[index].way_to_zero(forces);
    let first_to_open = (0..stops.len())
        .filter(|&index| stops[index].pulls(forces, noise))
        .min_by(|&a, &b| way_to_zero(a).total_cmp(&way_to_zero(b)));
    let Some(first_to_open) = first_to_open else {
        return false;
    };

    let way = way_to_zero(first_to_open);
    for stop in stops.iter_mut() {
        stop.force += way * (forces[stop.link] - stop.force);
        stop.is_newly_closed = false;
    }
    stops[first_to_open].contact = Contact::Open;
    stops[first_to_open].force = 0.0;
    true
}

/// Takes the new forces and closes every stop that is overrun. Says whether any was.
fn close_overrun_stops(
    stops: &mut [Stop],
    links: &[Link],
    response: &Response,
) -> Result<bool, Failure> {
    for stop in stops.iter_mut() {
        stop.force = response.forces[stop.link];
        stop.is_newly_closed = false;
        if stop.contact != Contact::Open {
            continue;
        }

        let link = &links[stop.link];
        let stretch = link.stretch(&response.rotations);
        if stretch.is_nan() {
            return Err(Failure::Undetermined);
        }
        if stretch.abs() > link.slack * (1.0 + OVERRUN) {
            stop.contact = Contact::Closed(stretch.signum());
            stop.is_newly_closed = true;
        }
    }
    Ok(stops.iter().any(|stop| stop.is_newly_closed))
}
