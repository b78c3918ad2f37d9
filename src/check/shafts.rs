//! Shafts, their grouping into trains, and the statements inside them.

use super::attachments::{Attachment, AttachmentKind};
use super::definitions::Draft;
use super::members::Owner;
use super::names::Symbol;
use super::{
    Body, Checker, Connection, Given, Member, NodeId, Properties, Segment, Shaft, Subject, Train,
    Type,
};
use crate::catalog::{InShaft, Key, Meaning, Part};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::{IN_SHAFT, Item, Keyword, Name, Preposition};
use compact_str::format_compact;
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(super) struct Shafts<'a> {
    all: Vec<Drafted<'a>>,
    /// Each train's node, shafts and links.
    trains: Vec<(NodeId, Vec<usize>, Vec<usize>)>,
    links: Vec<Link<'a>>,
    /// A top-level statement was lost to an error, and may have joined shafts.
    pub lack_statements: bool,
}

struct Drafted<'a> {
    name: &'a Name,
    /// Kept only if it gives properties, since looking through a long shaft for none is slow.
    defaults: Option<&'a Item>,
    stations: Vec<&'a Name>,
    segments: Vec<(Name, [usize; 2], &'a Item)>,
    attachments: Vec<Attachment<'a>>,
    is_broken: bool,
    place: Place,
}

/// Where a shaft's numbers start within its train.
#[derive(Clone, Copy, Default)]
struct Place {
    train: usize,
    shaft: usize,
    stations: usize,
    segments: usize,
}

struct Link<'a> {
    item: &'a Item,
    /// Each end's shaft and station.
    ends: Option<[(usize, usize); 2]>,
    subject: Option<Subject>,
}

impl<'a> Shafts<'a> {
    /// A link's train, and its number among that train's connections.
    pub fn connection(&self, link: usize) -> Option<super::InTrain> {
        let Subject {
            node,
            member: Member::Connection(index),
        } = self.links[link].subject?
        else {
            return None;
        };
        Some(super::InTrain { train: node, index })
    }

    pub fn owner(&self, symbol: Symbol) -> Option<Owner<'a>> {
        let within = |shaft: usize, member: &dyn Fn(Place) -> Member| {
            let place = self.all[shaft].place;
            Some(Subject {
                node: self.trains[place.train].0,
                member: member(place),
            })
        };
        let (part, subject, blocks) = match symbol {
            Symbol::Shaft(shaft) => (
                Part::Shaft,
                within(shaft, &|place| Member::Shaft(place.shaft)),
                [self.all[shaft].defaults, None],
            ),
            Symbol::Station(shaft, index) => (
                Part::Station,
                within(shaft, &|place| Member::Station(place.stations + index)),
                [None; 2],
            ),
            Symbol::Segment(shaft, index) => {
                let blocks = [
                    Some(self.all[shaft].segments[index].2),
                    self.all[shaft].defaults,
                ];
                (
                    Part::Segment,
                    within(shaft, &|place| Member::Segment(place.segments + index)),
                    blocks,
                )
            }
            Symbol::Link(link) => (
                self.links[link].item.part()?,
                self.links[link].subject,
                [Some(self.links[link].item), None],
            ),
            _ => return None,
        };
        Some(Owner {
            part,
            subject,
            blocks,
        })
    }
}

impl<'a> Checker<'a> {
    pub(super) fn declare_shaft(&mut self, name: &'a Name, item: &'a Item) {
        let index = self.shafts.all.len();
        self.introduce(name, Symbol::Shaft(index));
        let (statements, _) = self.statements(item.children(), IN_SHAFT);
        let properties = item.properties().count();
        let is_broken = statements.len() + properties < item.children().len();
        let defaults = (properties > 0).then_some(item);
        let mut shaft = Drafted {
            name,
            defaults,
            stations: Vec::new(),
            segments: Vec::new(),
            attachments: Vec::new(),
            is_broken,
            place: Place::default(),
        };
        for statement in statements {
            self.declare_in_shaft(statement, index, &mut shaft);
        }
        if shaft.stations.is_empty()
            && !std::mem::replace(&mut shaft.is_broken, true)
            && !self.shafts.lack_statements
        {
            let error = Diagnostic::new(
                Code::MissingProperty,
                name.span,
                format!("shaft `{}` has no segment", name.text),
            );
            self.report(error.help(format!("add one, like `{}`", Keyword::Segment.example())));
        }
        self.shafts.all.push(shaft);
    }

    /// Declares a segment or a station. Anything else is kept until every station is known.
    fn declare_in_shaft(&mut self, item: &'a Item, index: usize, shaft: &mut Drafted<'a>) {
        let Some(meaning) = item.meaning() else {
            return;
        };

        match meaning {
            Meaning::InShaft(InShaft::Segment) => self.declare_segment(item, index, shaft),
            Meaning::InShaft(InShaft::Station) => {
                if let Some(name) = item.name() {
                    self.declare_station(name, index, shaft);
                }
            }
            Meaning::InShaft(InShaft::AtStation(at_station)) => {
                let kind = AttachmentKind::Part(at_station);
                shaft.attachments.push(Attachment { item, kind });
            }
            Meaning::Load(load_type) => {
                let kind = AttachmentKind::Load(load_type);
                shaft.attachments.push(Attachment { item, kind });
            }
            // None of these may stand in a shaft.
            Meaning::Setting(_)
            | Meaning::Use
            | Meaning::Value
            | Meaning::Question(_)
            | Meaning::Declaration(_)
            | Meaning::InSection(_)
            | Meaning::Fasteners(_) => {}
        }
    }

    fn declare_segment(&mut self, item: &'a Item, index: usize, shaft: &mut Drafted<'a>) {
        let Some([from, to]) = item.ends() else {
            return;
        };
        let ends = [from, to].map(|station| self.declare_station(station, index, shaft));

        let name = item.name().cloned().unwrap_or_else(|| Name {
            text: format_compact!("{}{}", from.text, to.text),
            span: from.span.to(to.span),
        });
        if !self.introduce(&name, Symbol::Segment(index, shaft.segments.len())) {
            shaft.is_broken = true;
        }
        shaft.segments.push((name, ends, item));
    }

    fn declare_station(&mut self, name: &'a Name, index: usize, shaft: &mut Drafted<'a>) -> usize {
        if let Some((Symbol::Station(owner, station), _)) = self.names.get(&name.text)
            && owner == index
        {
            return station;
        }
        if !self.names.is_doubtful(&name.text) || self.names.get(&name.text).is_none() {
            if !self.introduce(name, Symbol::Station(index, shaft.stations.len())) {
                self.names.doubt(&name.text);
                shaft.is_broken = true;
            }
        } else {
            shaft.is_broken = true;
        }
        shaft.stations.push(name);
        shaft.stations.len() - 1
    }

    fn station(&mut self, name: &str, span: Span) -> Option<(usize, usize)> {
        self.find(name, span, "station", |symbol| {
            if let Symbol::Station(shaft, index) = symbol {
                Some((shaft, index))
            } else {
                None
            }
        })
    }

    /// Makes one node of each set of connected shafts.
    pub(super) fn group_shafts(&mut self, links: &[&'a Item]) {
        let mut joined = UnionFind::new(self.shafts.all.len());
        for &item in links {
            let ends = item.ends().map_or([None; 2], |ends| {
                ends.each_ref().map(|end| self.station(&end.text, end.span))
            });
            match ends {
                [Some(a), Some(b)] => _ = joined.union(a.0, b.0),
                _ => self.shafts.lack_statements = true,
            }
            self.shafts.links.push(Link {
                item,
                ends: ends[0].zip(ends[1]).map(Into::into),
                subject: None,
            });
        }
        let mut next_place = FxHashMap::<usize, Place>::default();
        for index in 0..self.shafts.all.len() {
            let place = next_place.entry(joined.find_mut(index)).or_insert_with(|| {
                let node = self.add_node(self.shafts.all[index].name.clone(), Draft::Part);
                self.shafts.trains.push((node, Vec::new(), Vec::new()));
                Place {
                    train: self.shafts.trains.len() - 1,
                    ..Place::default()
                }
            });
            let shaft = &mut self.shafts.all[index];
            shaft.place = *place;
            *place = Place {
                shaft: place.shaft + 1,
                stations: place.stations + shaft.stations.len(),
                segments: place.segments + shaft.segments.len(),
                ..*place
            };
            self.shafts.trains[place.train].1.push(index);
        }
        for (index, link) in self.shafts.links.iter_mut().enumerate() {
            let Some([(shaft, _), _]) = link.ends else {
                continue;
            };
            let (node, _, links) = &mut self.shafts.trains[self.shafts.all[shaft].place.train];
            link.subject = Some(Subject {
                node: *node,
                member: Member::Connection(links.len()),
            });
            links.push(index);
        }
    }

    pub(super) fn check_trains(&mut self) {
        for (node, shafts, links) in self.shafts.trains.clone() {
            self.current.is_input = true;
            let mut train = Train {
                is_broken: self.shafts.lack_statements,
                ..Train::default()
            };
            shafts
                .into_iter()
                .for_each(|shaft| self.check_shaft(shaft, &mut train));
            for link in links {
                let Link {
                    item,
                    ends: Some(ends),
                    ..
                } = self.shafts.links[link]
                else {
                    continue;
                };
                let ends =
                    ends.map(|(shaft, station)| self.shafts.all[shaft].place.stations + station);
                if let (Some(name), Some(properties)) = (item.name(), self.link_properties(item)) {
                    train.connections.push(Connection {
                        name: name.clone(),
                        ends,
                        properties,
                    });
                }
            }
            train.parts.sort_by_station();
            self.complete(node, Body::Train(Box::new(train)), Type::Broken);
        }
        let loose: Vec<_> = self
            .shafts
            .links
            .iter()
            .filter(|link| link.ends.is_none())
            .map(|link| link.item)
            .collect();
        loose
            .into_iter()
            .for_each(|item| _ = self.link_properties(item));
    }

    /// A coupling's bolts are checked with the coupling itself.
    fn link_properties(&mut self, item: &'a Item) -> Option<Properties> {
        let part = item.part()?;
        if part == Part::Coupling {
            return Some(self.properties(part, item.span, item.properties(), false));
        }
        Some(self.block(part, item))
    }

    fn check_shaft(&mut self, index: usize, train: &mut Train) {
        let shaft = &self.shafts.all[index];
        let (name, first, is_broken) = (shaft.name.clone(), shaft.place.stations, shaft.is_broken);
        train
            .stations
            .extend(shaft.stations.iter().map(|name| (*name).clone()));
        let mut defaults = Properties {
            part: Part::Shaft,
            span: name.span,
            given: Vec::new(),
            is_broken,
        };
        let mut written = Default::default();
        for (key, value) in shaft.defaults.into_iter().flat_map(Item::properties) {
            match self.known_property(Part::Shaft, key, &mut written) {
                Some(property) => {
                    let node = self.property_node(property, value);
                    defaults.given.push(Given {
                        property,
                        term: self.use_node(node, value.span).term,
                    });
                }
                None => defaults.is_broken = true,
            }
        }
        train.is_broken |= defaults.is_broken;
        train.shafts.push(Shaft {
            name,
            speed: defaults.get(Key::Speed).cloned(),
            stations: first..train.stations.len(),
        });
        train
            .segments
            .reserve(self.shafts.all[index].segments.len());
        for segment in 0..self.shafts.all[index].segments.len() {
            let (name, ends, item) = self.shafts.all[index].segments[segment].clone();
            let properties = self.segment(item, &name, &defaults);
            train.segments.push(Segment {
                name,
                ends: ends.map(|station| first + station),
                properties,
            });
        }
        let attachments = std::mem::take(&mut self.shafts.all[index].attachments);
        self.check_attachments(attachments, index, train);
    }

    fn segment(&mut self, item: &'a Item, name: &Name, defaults: &Properties) -> Properties {
        let mut properties = self.block(Part::Segment, item);
        for default in defaults
            .given
            .iter()
            .filter(|default| default.property.key != Key::Speed)
        {
            if properties.get(default.property.key).is_none() {
                properties.given.push(default.clone());
            }
        }
        if properties.get(Key::Section).is_none()
            && !std::mem::replace(&mut properties.is_broken, true)
            && !defaults.is_broken
        {
            let error = Diagnostic::new(
                Code::MissingProperty,
                item.span,
                format!("segment `{}` has no section", name.text),
            );
            self.report(error.help(
                "give it `section = solid(d = 40 mm)`, or give the shaft one for all its segments",
            ));
        }
        properties
    }

    /// The number, within its train, of one of a shaft's own stations or segments.
    pub(super) fn own_place(
        &mut self,
        name: &str,
        span: Span,
        shaft: usize,
        preposition: Preposition,
    ) -> Option<usize> {
        let place = self.shafts.all[shaft].place;
        let ((owner, index), first) = match preposition {
            Preposition::Along => {
                let segment = |symbol| {
                    if let Symbol::Segment(shaft, index) = symbol {
                        Some((shaft, index))
                    } else {
                        None
                    }
                };
                (self.find(name, span, "segment", segment)?, place.segments)
            }
            Preposition::At | Preposition::On => (self.station(name, span)?, place.stations),
        };
        if owner != shaft && !self.names.is_doubtful(name) {
            let other = self.shafts.all[owner].name;
            let error = Diagnostic::new(
                Code::Layout,
                span,
                format!("`{name}` belongs to shaft `{}`", other.text),
            );
            self.report(
                error
                    .here("not on this shaft")
                    .also(other.span, "move the statement into this shaft"),
            );
        }
        (owner == shaft).then_some(first + index)
    }
}
