//! Colours for all the objects that some collections lead to: structural hashes of unbounded depth.
//!
//! The objects of both sides are read into one graph, once each, and [`Graph::colours`] refines it.
//! Equal objects get one colour. The converse is left for the walk to confirm.

use std::collections::VecDeque;
use std::ops::Range;

use hashbrown::HashSet;

use super::refinement::{Colour, Edge, Graph, Node};
use super::structural_hash::ObjectHasher;
use crate::engine::primitives::hash::{Hash, HashState, Hasher, Salt};
use crate::engine::rules::Rules;
use crate::protocol::Kind;
use crate::reader::{Decoded, Id, Pending, Session, ShapeCache, View, Word};

pub(in crate::engine) struct Colours {
    /// By id.
    colours: Vec<Option<Colour>>,
    /// Objects of different colours may be equal.
    is_inexact: bool,
}

impl Colours {
    /// The hash of some values on the root stack, unless one of them has no colour.
    pub(super) fn hash<'h, S: Session<'h>>(
        &self,
        hasher: &mut Hasher<'_, 'h, S>,
        mut roots: Range<u32>,
    ) -> Option<u64> {
        hasher.state.is_inexact |= self.is_inexact;
        roots.try_fold(0, |hash, position| {
            let value = hasher.session.resolve(hasher.session.root(position)).ok()?;
            let bits = match hasher.leaf(value) {
                Some(leaf) => leaf.bits,
                None => (*self.colours.get(hasher.session.known_id(value)? as usize)?)?.into(),
            };
            Some(hasher.hash((hash, bits)))
        })
    }
}

#[derive(Clone, Copy)]
enum Task {
    Open(Id, Node),
    /// A child that a getter has yet to give: its place, and the parts of its [`Word::unread`].
    Read(Place, (Id, u32)),
}

#[derive(Clone, Copy)]
struct Place {
    parent: Node,
    label: u64,
}

/// The objects that have been found so far.
#[derive(Default)]
struct Objects {
    graph: Graph,
    /// By id.
    nodes: Vec<Option<Node>>,
    tasks: VecDeque<Task>,
    /// The objects of which only a comparator can tell what they equal.
    judged: HashSet<Node>,
    /// Where `==` applies, the labels of functions and of the primitives that they may equal.
    function_labels: HashSet<u64>,
    primitive_labels: HashSet<u64>,
}

/// [`Colours`] in the making.
pub(in crate::engine) struct Colouring {
    objects: Objects,
    hashes: HashState,
    computed_objects_left: u32,
}

impl Colouring {
    /// It gives up on meeting more than `max_computed` objects with getters, or Proxies.
    pub fn new(collections: &[Id], max_computed: u32) -> Self {
        let mut objects = Objects::default();
        for &collection in collections {
            objects.node_of(collection);
        }
        Self { objects, hashes: HashState::default(), computed_objects_left: max_computed }
    }

    /// After [`Pending`], another call carries on.
    pub fn run<'h, S: Session<'h>>(
        &mut self,
        session: &mut S,
        shapes: &mut ShapeCache<'h, S::View>,
        rules: &Rules,
    ) -> Result<Option<Colours>, Pending> {
        let objects = &mut self.objects;
        let mut hashers = ObjectHasher::new(Hasher::new(session, rules, &mut self.hashes), shapes);
        while let Some(&task) = objects.tasks.front() {
            match task {
                Task::Read(place, (owner, position)) => {
                    let child = hashers.hasher.session.resolve(Word::unread(owner, position))?;
                    objects.add_child(&mut hashers.hasher, place, child);
                }
                Task::Open(id, node) => {
                    let is_computed = objects.open(&mut hashers, id, node)?;
                    if is_computed && self.computed_objects_left == 0 {
                        return Ok(None);
                    }
                    self.computed_objects_left -= u32::from(is_computed);
                }
            }
            objects.tasks.pop_front();
        }
        Ok(Some(objects.colours(self.hashes.is_inexact)))
    }
}

impl Objects {
    fn add_node(&mut self) -> Node {
        self.graph.labels.push(0);
        self.graph.labels.len() as Node - 1
    }

    fn node_of(&mut self, object: Id) -> Node {
        if self.nodes.len() <= object as usize {
            self.nodes.resize(object as usize + 1, None);
        }
        self.nodes[object as usize].unwrap_or_else(|| {
            let node = self.add_node();
            self.nodes[object as usize] = Some(node);
            self.tasks.push_back(Task::Open(object, node));
            node
        })
    }

    /// Tells whether the object is computed.
    fn open<'h, S: Session<'h>>(
        &mut self,
        hashers: &mut ObjectHasher<'_, 'h, S>,
        object: Id,
        node: Node,
    ) -> Result<bool, Pending> {
        let was_inexact = hashers.hasher.state.is_inexact;
        let opened = hashers.open(hashers.hasher.session.identified(object))?;
        let Some(shell) = opened.shell else {
            hashers.hasher.state.is_inexact = was_inexact;
            self.judged.insert(node);
            return Ok(false);
        };
        self.graph.labels[node as usize] = shell.bits;
        let (member, mut entry) = (hashers.hasher.hash(Salt::Member), None);
        hashers.children(&opened, |hasher, label, child| {
            let mut parent = entry.take().unwrap_or(node);
            // A node of its own keeps an object key together with its value, which comes next.
            if opened.kind == Kind::Map && label == member && hasher.session.is_object(child) {
                parent = *entry.insert(self.add_node());
                self.graph.edges.push(Edge {
                    from: node,
                    to: parent,
                    label: hasher.hash(Salt::MapValue),
                });
            }
            self.add_child(hasher, Place { parent, label: hasher.hash(label) }, child);
            true
        });
        Ok(opened.is_computed)
    }

    fn add_child<'h, S: Session<'h>>(
        &mut self,
        hasher: &mut Hasher<'_, 'h, S>,
        place: Place,
        child: S::Value,
    ) {
        let Place { parent, label } = place;
        if let Some(unread) = child.as_unread() {
            return self.tasks.push_back(Task::Read(place, unread));
        }
        let leaf = match hasher.session.decode(child) {
            Decoded::Function if hasher.rules.coerces => {
                self.function_labels.insert(label);
                Some(hasher.identity(child).into())
            }
            Decoded::Object | Decoded::Null | Decoded::Undefined => hasher.leaf(child),
            _ => {
                self.primitive_labels.extend(hasher.rules.coerces.then_some(label));
                hasher.leaf(child)
            }
        };
        if let Some(leaf) = leaf {
            let mut sum = Hash::from(self.graph.labels[parent as usize]);
            hasher.add(&mut sum, label, leaf);
            self.graph.labels[parent as usize] = sum.bits;
        } else {
            let to = self.node_of(hasher.session.identify(child));
            self.graph.edges.push(Edge { from: parent, to, label });
        }
    }

    /// A function may equal a primitive, and a judged object an ordinary one, whatever their hashes.
    /// But only children with one label are ever compared.
    fn mixes_sorts(&self) -> bool {
        let labels = |is_judged| {
            let edges = self.graph.edges.iter();
            edges
                .filter(move |edge| self.judged.contains(&edge.to) == is_judged)
                .map(|edge| edge.label)
        };
        let judged_labels: HashSet<_> = labels(true).collect();
        labels(false).any(|label| judged_labels.contains(&label))
            || !self.function_labels.is_disjoint(&self.primitive_labels)
    }

    fn colours(&self, has_inexact_hashes: bool) -> Colours {
        let by_node = self.graph.colours();
        let colour_of = |node: &Option<Node>| node.map(|node| by_node[node as usize]);
        Colours {
            colours: self.nodes.iter().map(colour_of).collect(),
            is_inexact: has_inexact_hashes || self.mixes_sorts(),
        }
    }
}
