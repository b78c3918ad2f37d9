//! Shafts, with their stations and segments.

use super::attachments::{Attachment, AttachmentKind};
use super::members::Owner;
use super::names::{OnShaft, Symbol};
use super::trains::{DeclaredTrain, Link, PlaceInTrain};
use super::{Checker, Given, Member, Properties, Segment, Shaft, Subject, Train};
use crate::catalog::{InShaft, Key, Meaning, Part};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::{Item, Keyword, Name, Preposition};
use compact_str::format_compact;
use smallvec::SmallVec;

/// The shafts as they are declared, and how they are connected.
#[derive(Default)]
pub(super) struct Shafts<'a> {
    pub all: Vec<DeclaredShaft<'a>>,
    pub trains: Vec<DeclaredTrain>,
    pub links: Vec<Link<'a>>,
    /// A top-level statement was lost to an error, and may have joined shafts.
    pub lack_statements: bool,
}

pub(super) struct DeclaredShaft<'a> {
    pub name: &'a Name,
    /// The shaft's own statement, whose properties its segments inherit. It is kept only if it
    /// gives some, since looking through a long shaft for none is slow.
    defaults: Option<&'a Item>,
    pub stations: Vec<&'a Name>,
    pub segments: Vec<DeclaredSegment<'a>>,
    attachments: Vec<Attachment<'a>>,
    is_broken: bool,
    pub place: PlaceInTrain,
}

#[derive(Clone)]
pub(super) struct DeclaredSegment<'a> {
    name: Name,
    /// Its stations, by their numbers within the shaft.
    ends: [usize; 2],
    item: &'a Item,
}

impl<'a> Shafts<'a> {
    /// The part of a train that a symbol stands for, if it stands for one.
    pub fn owner(&self, symbol: Symbol) -> Option<Owner<'a>> {
        Some(match symbol {
            Symbol::Shaft(shaft) => {
                let shaft = &self.all[shaft];
                Owner {
                    part: Part::Shaft,
                    subject: Some(self.subject(shaft, Member::Shaft(shaft.place.shaft))),
                    blocks: [shaft.defaults, None],
                }
            }
            Symbol::Station(OnShaft { shaft, index }) => {
                let shaft = &self.all[shaft];
                let member = Member::Station(shaft.place.first_station + index);
                Owner {
                    part: Part::Station,
                    subject: Some(self.subject(shaft, member)),
                    blocks: [None, None],
                }
            }
            Symbol::Segment(OnShaft { shaft, index }) => {
                let shaft = &self.all[shaft];
                let member = Member::Segment(shaft.place.first_segment + index);
                Owner {
                    part: Part::Segment,
                    subject: Some(self.subject(shaft, member)),
                    blocks: [Some(shaft.segments[index].item), shaft.defaults],
                }
            }
            Symbol::Link(link) => {
                let link = &self.links[link];
                Owner {
                    part: link.item.part()?,
                    subject: link.subject(),
                    blocks: [Some(link.item), None],
                }
            }
            Symbol::Value(_)
            | Symbol::Material(_)
            | Symbol::CouplingOrJoint(_)
            | Symbol::Spring(_) => {
                return None;
            }
        })
    }

    /// A member of the train that a shaft is in.
    fn subject(&self, shaft: &DeclaredShaft, member: Member) -> Subject {
        let node = self.trains[shaft.place.train].node;
        Subject { node, member }
    }
}

impl<'a> Checker<'a> {
    /// Declares a shaft, and the stations and segments in it.
    pub(super) fn declare_shaft(&mut self, name: &'a Name, item: &'a Item) {
        let index = self.shafts.all.len();
        self.introduce(name, Symbol::Shaft(index));

        let contents = self.statements_among_properties(item);
        let has_defaults = item.properties().next().is_some();
        let mut shaft = DeclaredShaft {
            name,
            defaults: has_defaults.then_some(item),
            stations: Vec::new(),
            segments: Vec::new(),
            attachments: Vec::new(),
            is_broken: contents.is_broken,
            place: PlaceInTrain::default(),
        };
        for statement in contents.statements {
            self.declare_in_shaft(statement, index, &mut shaft);
        }

        if shaft.stations.is_empty() {
            if !shaft.is_broken && !self.shafts.lack_statements {
                let message = format!("shaft `{}` has no segment", name.text);
                let error = Diagnostic::new(Code::MissingProperty, name.span, message)
                    .help(format!("add one, like `{}`", Keyword::Segment.example()));
                self.report(error);
            }
            shaft.is_broken = true;
        }
        self.shafts.all.push(shaft);
    }

    /// Declares a segment or a station. Anything else is kept until every station is known.
    fn declare_in_shaft(
        &mut self,
        item: &'a Item,
        shaft_index: usize,
        shaft: &mut DeclaredShaft<'a>,
    ) {
        let Some(meaning) = item.meaning() else {
            return;
        };

        match meaning {
            Meaning::InShaft(InShaft::Segment) => self.declare_segment(item, shaft_index, shaft),
            Meaning::InShaft(InShaft::Station) => {
                if let Some(name) = item.name() {
                    self.declare_station(name, shaft_index, shaft);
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

    /// Declares a segment and its stations. With no name of its own, `A to B` is named `AB`.
    fn declare_segment(
        &mut self,
        item: &'a Item,
        shaft_index: usize,
        shaft: &mut DeclaredShaft<'a>,
    ) {
        let Some([from, to]) = item.ends() else {
            return;
        };
        let ends = [
            self.declare_station(from, shaft_index, shaft),
            self.declare_station(to, shaft_index, shaft),
        ];

        let name = item.name().cloned().unwrap_or_else(|| Name {
            text: format_compact!("{}{}", from.text, to.text),
            span: from.span.to(to.span),
        });
        let segment = OnShaft {
            shaft: shaft_index,
            index: shaft.segments.len(),
        };
        if !self.introduce(&name, Symbol::Segment(segment)) {
            shaft.is_broken = true;
        }
        shaft.segments.push(DeclaredSegment { name, ends, item });
    }

    /// Gives a station's number within its shaft, and declares it if this is its first mention.
    fn declare_station(
        &mut self,
        name: &'a Name,
        shaft_index: usize,
        shaft: &mut DeclaredShaft<'a>,
    ) -> usize {
        let earlier = self.names.symbol(&name.text);
        if let Some(Symbol::Station(station)) = earlier
            && station.shaft == shaft_index
        {
            return station.index;
        }

        let station = OnShaft {
            shaft: shaft_index,
            index: shaft.stations.len(),
        };
        if earlier.is_some() && self.names.is_doubtful(&name.text) {
            // To report this clash would be an echo.
            shaft.is_broken = true;
        } else if !self.introduce(name, Symbol::Station(station)) {
            self.names.doubt(&name.text);
            shaft.is_broken = true;
        }
        shaft.stations.push(name);
        station.index
    }

    /// Checks one shaft, and adds it and all that it carries to its train.
    pub(super) fn check_shaft(&mut self, index: usize, train: &mut Train) {
        let defaults = self.shaft_defaults(index);
        train.is_broken |= defaults.is_broken;

        let shaft = &self.shafts.all[index];
        let first_station = shaft.place.first_station;
        train
            .stations
            .extend(shaft.stations.iter().copied().cloned());
        train.shafts.push(Shaft {
            name: shaft.name.clone(),
            speed: defaults.get(Key::Speed).cloned(),
            stations: first_station..train.stations.len(),
        });

        let segment_count = shaft.segments.len();
        train.segments.reserve(segment_count);
        for segment in 0..segment_count {
            let DeclaredSegment { name, ends, item } =
                self.shafts.all[index].segments[segment].clone();
            let properties = self.segment_properties(item, &name, &defaults);
            let ends = ends.map(|station| first_station + station);
            train.segments.push(Segment {
                name,
                ends,
                properties,
            });
        }

        let attachments = std::mem::take(&mut self.shafts.all[index].attachments);
        self.check_attachments(attachments, index, train);
    }

    /// Checks a shaft's own properties. Each becomes a node, which all its segments share.
    fn shaft_defaults(&mut self, index: usize) -> Properties {
        let shaft = &self.shafts.all[index];
        let mut defaults = Properties {
            part: Part::Shaft,
            span: shaft.name.span,
            given: Vec::new(),
            is_broken: shaft.is_broken,
        };
        let Some(item) = shaft.defaults else {
            return defaults;
        };

        let mut written = SmallVec::new();
        for (key, value) in item.properties() {
            let Some(property) = self.known_property(Part::Shaft, key, &mut written) else {
                defaults.is_broken = true;
                continue;
            };
            let node = self.property_node(property, value);
            let term = self.use_node(node, value.span).term;
            defaults.given.push(Given { property, term });
        }
        defaults
    }

    /// Checks a segment's block, and fills in from its shaft's defaults what it leaves out.
    fn segment_properties(
        &mut self,
        item: &'a Item,
        name: &Name,
        defaults: &Properties,
    ) -> Properties {
        let mut properties = self.block(Part::Segment, item);
        for default in &defaults.given {
            let key = default.property.key;
            if key != Key::Speed && properties.get(key).is_none() {
                properties.given.push(default.clone());
            }
        }

        if properties.get(Key::Section).is_none() {
            if !properties.is_broken && !defaults.is_broken {
                let message = format!("segment `{}` has no section", name.text);
                let help = "give it `section = solid(d = 40 mm)`, or give the shaft one for all its segments";
                self.report(Diagnostic::new(Code::MissingProperty, item.span, message).help(help));
            }
            properties.is_broken = true;
        }
        properties
    }

    pub(super) fn find_station(&mut self, name: &str, span: Span) -> Option<OnShaft> {
        self.find(name, span, "station", Symbol::as_station)
    }

    /// The number, within its train, of one of a shaft's own stations or segments.
    /// The preposition says which of the two is meant.
    pub(super) fn own_place(
        &mut self,
        name: &str,
        span: Span,
        shaft: usize,
        preposition: Preposition,
    ) -> Option<usize> {
        let place = self.shafts.all[shaft].place;
        let (found, first) = match preposition {
            Preposition::Along => {
                let segment = self.find(name, span, "segment", Symbol::as_segment)?;
                (segment, place.first_segment)
            }
            Preposition::At | Preposition::On => {
                (self.find_station(name, span)?, place.first_station)
            }
        };
        if found.shaft == shaft {
            return Some(first + found.index);
        }

        if !self.names.is_doubtful(name) {
            let owner = self.shafts.all[found.shaft].name;
            let message = format!("`{name}` belongs to shaft `{}`", owner.text);
            let error = Diagnostic::new(Code::Layout, span, message)
                .here("not on this shaft")
                .also(owner.span, "move the statement into this shaft");
            self.report(error);
        }
        None
    }
}
