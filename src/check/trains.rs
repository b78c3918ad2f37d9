//! Trains: sets of shafts that gears, belts or couplings connect. Each is solved as one node.

use super::definitions::Draft;
use super::names::OnShaft;
use super::shafts::Shafts;
use super::{Body, Checker, Connection, InTrain, Member, NodeId, Properties, Subject, Train, Type};
use crate::catalog::Part;
use crate::syntax::Item;
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

/// A train's shafts and links, by their numbers among all that the file declares.
#[derive(Clone)]
pub(super) struct DeclaredTrain {
    pub node: NodeId,
    shafts: Vec<usize>,
    links: Vec<usize>,
}

/// A shaft's train, and where the shaft's numbers start within it.
#[derive(Clone, Copy, Default)]
pub(super) struct PlaceInTrain {
    pub train: usize,
    pub shaft: usize,
    pub first_station: usize,
    pub first_segment: usize,
}

/// Gears, a belt or a coupling between two stations.
#[derive(Clone, Copy)]
pub(super) struct Link<'a> {
    pub item: &'a Item,
    /// Its stations, if both are known.
    ends: Option<[OnShaft; 2]>,
    /// The connection that it makes, if both its stations are known.
    connection: Option<InTrain>,
}

impl Link<'_> {
    pub fn subject(&self) -> Option<Subject> {
        let InTrain { train, index } = self.connection?;
        Some(Subject {
            node: train,
            member: Member::Connection(index),
        })
    }
}

impl Shafts<'_> {
    /// A link's train, and its number among that train's connections.
    pub fn connection(&self, link: usize) -> Option<InTrain> {
        self.links[link].connection
    }

    /// Makes each link whose stations are known a connection of their train.
    fn assign_links_to_trains(&mut self) {
        for (index, link) in self.links.iter_mut().enumerate() {
            let Some([from, _]) = link.ends else {
                continue;
            };
            let train = &mut self.trains[self.all[from.shaft].place.train];
            link.connection = Some(InTrain {
                train: train.node,
                index: train.links.len(),
            });
            train.links.push(index);
        }
    }

    fn station_in_train(&self, station: OnShaft) -> usize {
        self.all[station.shaft].place.first_station + station.index
    }
}

impl<'a> Checker<'a> {
    /// Makes one node of each set of connected shafts.
    pub(super) fn group_shafts(&mut self, links: &[&'a Item]) {
        let mut connected = UnionFind::new(self.shafts.all.len());
        for &item in links {
            let ends = self.link_ends(item);
            if let Some([from, to]) = ends {
                connected.union(from.shaft, to.shaft);
            } else {
                self.shafts.lack_statements = true;
            }
            self.shafts.links.push(Link {
                item,
                ends,
                connection: None,
            });
        }

        self.assign_shafts_to_trains(connected);
        self.shafts.assign_links_to_trains();
    }

    fn link_ends(&mut self, item: &Item) -> Option<[OnShaft; 2]> {
        let [from, to] = item.ends()?;
        // Both are looked up first, so that both are reported if both are unknown.
        let from = self.find_station(&from.text, from.span);
        let to = self.find_station(&to.text, to.span);
        Some([from?, to?])
    }

    /// Gives each shaft its place in a train, after the shafts declared before it.
    fn assign_shafts_to_trains(&mut self, mut connected: UnionFind<usize>) {
        // The place of the next shaft in each train, by the shaft that represents the set.
        let mut next_places = FxHashMap::default();

        for index in 0..self.shafts.all.len() {
            let next = next_places
                .entry(connected.find_mut(index))
                .or_insert_with(|| self.start_train(index));

            let shaft = &mut self.shafts.all[index];
            shaft.place = *next;
            self.shafts.trains[next.train].shafts.push(index);

            next.shaft += 1;
            next.first_station += shaft.stations.len();
            next.first_segment += shaft.segments.len();
        }
    }

    /// Adds an empty train, named after its first shaft, and gives that shaft's place in it.
    fn start_train(&mut self, first_shaft: usize) -> PlaceInTrain {
        let name = self.shafts.all[first_shaft].name.clone();
        let node = self.add_node(name, Draft::Part);

        let train = self.shafts.trains.len();
        self.shafts.trains.push(DeclaredTrain {
            node,
            shafts: Vec::new(),
            links: Vec::new(),
        });
        PlaceInTrain {
            train,
            ..PlaceInTrain::default()
        }
    }

    pub(super) fn check_trains(&mut self) {
        for declared in self.shafts.trains.clone() {
            self.check_train(&declared);
        }

        // A link with an unknown station is in no train, but may have other faults to report.
        for index in 0..self.shafts.links.len() {
            let link = self.shafts.links[index];
            if link.ends.is_none() {
                self.link_properties(link.item);
            }
        }
    }

    fn check_train(&mut self, declared: &DeclaredTrain) {
        self.current.is_input = true;
        let mut train = Train {
            is_broken: self.shafts.lack_statements,
            ..Train::default()
        };

        for &shaft in &declared.shafts {
            self.check_shaft(shaft, &mut train);
        }
        for &link in &declared.links {
            if let Some(connection) = self.check_link(self.shafts.links[link]) {
                train.connections.push(connection);
            }
        }

        train.parts.sort_by_station();
        self.complete(declared.node, Body::Train(Box::new(train)), Type::Broken);
    }

    fn check_link(&mut self, link: Link<'a>) -> Option<Connection> {
        let ends = link.ends?.map(|end| self.shafts.station_in_train(end));
        let properties = self.link_properties(link.item)?;
        let name = link.item.name()?.clone();
        Some(Connection {
            name,
            ends,
            properties,
        })
    }

    /// Checks a link's block. A coupling's bolts are left to be checked with the coupling itself.
    fn link_properties(&mut self, item: &'a Item) -> Option<Properties> {
        let part = item.part()?;
        if part == Part::Coupling {
            return Some(self.properties(part, item.span, item.properties(), false));
        }
        Some(self.block(part, item))
    }
}
