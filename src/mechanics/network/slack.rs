//! Finds which slack is taken up.
//!
//! An active-set descent on the complementary energy. The forces stay in equilibrium throughout,
//! and a link is let go only where its force passes through zero, so the network never comes loose.

use super::{Failure, GROUND, Law, Link, Response, Stiffness};
use petgraph::unionfind::UnionFind;

/// A closed stop is this much stiffer than anything else: rigid to the last digit, and yet able to
/// show by a huge force which of two stops in a loop must open.
const STOP_STIFFNESS: f64 = 1e24;

#[derive(Clone, Copy, PartialEq)]
enum Contact {
    Open,
    /// Carries nothing, but keeps an otherwise loose part in the middle of its slack.
    Centred,
    /// Taken up in the direction of this sign.
    Closed(f64),
}

struct Stop {
    link: usize,
    contact: Contact,
    force: f64,
    just_closed: bool,
}

/// `solve` answers for links without slack, whatever their laws.
pub(in crate::mechanics) fn settle(
    links: &[Link],
    loads: &[f64],
    solve: impl FnMut(&[Link]) -> Result<Response, Failure>,
) -> Result<Response, Failure> {
    settle_from(links, loads, &[], solve)
}

/// The same, starting with the stops that some earlier forces pressed on.
pub(in crate::mechanics) fn settle_from(
    links: &[Link],
    loads: &[f64],
    earlier: &[f64],
    mut solve: impl FnMut(&[Link]) -> Result<Response, Failure>,
) -> Result<Response, Failure> {
    if links.iter().all(|link| link.slack == 0.0) {
        return solve(links);
    }
    let mut stops = first_guess(links, loads.len(), earlier);
    let stiffest = links.iter().fold(1.0, |most: f64, link| {
        if let Law::Elastic(k) = link.law {
            most.max(k.value)
        } else {
            most
        }
    });
    let stop_stiffness = Stiffness::known(STOP_STIFFNESS * stiffest);
    let mut trial = links.to_vec();
    for round in 0..100 + 20 * stops.len() {
        for stop in &stops {
            trial[stop.link] = stop.as_link(&links[stop.link], stop_stiffness);
        }
        let mut response = solve(&trial)?;
        let firm_forces = response
            .forces
            .iter()
            .zip(links)
            .filter(|(_, link)| link.slack == 0.0 && matches!(link.law, Law::Elastic(_)));
        let scale = firm_forces
            .map(|(force, _)| force)
            .chain(loads)
            .fold(0.0, |most: f64, force| most.max(force.abs()));
        response
            .forces
            .iter_mut()
            .filter(|force| force.abs() < 1e-18 * scale)
            .for_each(|force| *force = 0.0);
        if stops.iter().any(|stop| response.forces[stop.link].is_nan()) {
            return Err(Failure::Undetermined);
        }
        if round > 0 && release(&mut stops, &response.forces, 1e-11 * scale) {
            continue;
        }
        if round == 0 && side_with_forces(&mut stops, &response.forces, 1e-11 * scale) {
            continue;
        }
        if !engage(&mut stops, links, &response)? {
            let crushed = |stop: &&Stop| {
                matches!(links[stop.link].law, Law::Rigid)
                    && stop.force.abs() > 1e-9 * links[stop.link].slack * stop_stiffness.value
            };
            return stops
                .iter()
                .find(crushed)
                .map_or(Ok(response), |stop| Err(Failure::Conflict(stop.link)));
        }
    }
    Err(Failure::NotConverged)
}

impl Stop {
    fn as_link(&self, link: &Link, stop_stiffness: Stiffness) -> Link {
        let law = if let Law::Rigid = link.law {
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
}

/// The stops that were closed, and the fewest more that hold the network.
fn first_guess(links: &[Link], nodes: usize, earlier: &[f64]) -> Vec<Stop> {
    let mut joined = UnionFind::new(nodes + 1);
    let mut join = |link: &Link| {
        let [a, b] = link
            .ends
            .map(|(node, _)| if node == GROUND { nodes } else { node });
        joined.union(a, b)
    };
    links
        .iter()
        .filter(|link| link.slack == 0.0 && !matches!(link.law, Law::Free))
        .for_each(|link| _ = join(link));
    let mut with_slack: Vec<_> = (0..links.len())
        .filter(|&index| links[index].slack > 0.0)
        .collect();
    let pressed = |link: usize| {
        earlier
            .get(link)
            .filter(|force| force.abs() > 0.0)
            .map(|force| Contact::Closed(force.signum()))
    };
    with_slack.sort_by(|&a, &b| {
        pressed(a)
            .is_none()
            .cmp(&pressed(b).is_none())
            .then(links[a].slack.total_cmp(&links[b].slack))
    });
    let stop = |link| {
        let needed = if join(&links[link]) {
            Contact::Centred
        } else {
            Contact::Open
        };
        Stop {
            link,
            contact: pressed(link).unwrap_or(needed),
            force: 0.0,
            just_closed: false,
        }
    };
    with_slack.into_iter().map(stop).collect()
}

/// Moves toward the new forces as far as every stop still presses. Says whether one had to open.
fn release(stops: &mut [Stop], forces: &[f64], noise: f64) -> bool {
    let pulls = |stop: &Stop| match stop.contact {
        Contact::Open => false,
        Contact::Centred => forces[stop.link].abs() > noise,
        Contact::Closed(sign) => sign * forces[stop.link] < -noise,
    };
    let mut reopened = false;
    for stop in stops
        .iter_mut()
        .filter(|stop| stop.just_closed && pulls(stop))
    {
        (stop.contact, reopened) = (Contact::Open, true);
    }
    if reopened {
        return true;
    }
    let reach = |stop: &Stop| stop.force / (stop.force - forces[stop.link]);
    let pulling = stops.iter().enumerate().filter(|(_, stop)| pulls(stop));
    let Some((first, step)) = pulling
        .map(|(index, stop)| (index, reach(stop)))
        .min_by(|a, b| a.1.total_cmp(&b.1))
    else {
        return false;
    };
    for stop in stops.iter_mut() {
        stop.force += step * (forces[stop.link] - stop.force);
        stop.just_closed = false;
    }
    (stops[first].contact, stops[first].force) = (Contact::Open, 0.0);
    true
}

/// Starts the descent, by closing each stop that holds on the side of its force. Says whether any changed.
fn side_with_forces(stops: &mut [Stop], forces: &[f64], noise: f64) -> bool {
    let mut changed = false;
    for stop in stops
        .iter_mut()
        .filter(|stop| stop.contact != Contact::Open)
    {
        stop.force = forces[stop.link];
        let contact = if stop.force.abs() > noise {
            Contact::Closed(stop.force.signum())
        } else {
            Contact::Centred
        };
        changed |= std::mem::replace(&mut stop.contact, contact) != contact;
    }
    changed
}

/// Takes the new forces and closes every stop that is overrun. Says whether any was.
fn engage(stops: &mut [Stop], links: &[Link], response: &Response) -> Result<bool, Failure> {
    for stop in stops.iter_mut() {
        let link = &links[stop.link];
        let stretch = if stop.contact == Contact::Open {
            link.stretch(&response.rotations)
        } else {
            0.0
        };
        if stretch.is_nan() {
            return Err(Failure::Undetermined);
        }
        (stop.force, stop.just_closed) = (
            response.forces[stop.link],
            stretch.abs() > link.slack * (1.0 + 1e-10),
        );
        if stop.just_closed {
            stop.contact = Contact::Closed(stretch.signum());
        }
    }
    Ok(stops.iter().any(|stop| stop.just_closed))
}
