//! Colours for all objects reachable from some collections: structural hashes of unbounded depth.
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
    /// By id, an object's colour; `None` if colouring did not reach the object.
    colours: Vec<Option<Colour>>,
    /// Whether objects of different colours may still be equal.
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
    /// A child whose getter has yet to run: its place, and the arguments for [`Word::unread`].
    Read(Place, (Id, u32)),
}

/// Where a child belongs in the graph: under which node, and by an edge with which label.
#[derive(Clone, Copy)]
struct Place {
    parent: Node,
    label: u64,
}

/// The objects that have been found so far.
#[derive(Default)]
struct Objects {
    graph: Graph,
    /// By id, an object's node in `graph`.
    nodes: Vec<Option<Node>>,
    tasks: VecDeque<Task>,
    /// The objects whose equality only a user's comparator can decide.
    judged: HashSet<Node>,
    /// Under `==`, the edge labels at which functions occur, and those at which primitives do.
    function_labels: HashSet<u64>,
    primitive_labels: HashSet<u64>,
}

/// The computation of [`Colours`], which can pause for JavaScript.
pub(in crate::engine) struct Colouring {
    objects: Objects,
    hashes: HashState,
    computed_objects_left: u32,
}

impl Colouring {
    /// Colouring will give up on meeting more than `max_computed` objects with getters, or Proxies.
    pub fn new(collections: &[Id], max_computed: u32) -> Self {
        let mut objects = Objects::default();
        for &collection in collections {
            objects.node_of(collection);
        }
        Self { objects, hashes: HashState::default(), computed_objects_left: max_computed }
    }

    /// Reads and colours the objects; `None` if it gives up. After [`Pending`], another call resumes.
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

    /// Adds an object's label and children to the graph, and returns whether it has a getter or is a Proxy.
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
            // A Map entry with an object key gets its own node, to tie the key to the value after it.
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

    /// Adds an edge to a child that is an object, or folds any other child into its parent's label.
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

    /// Whether a function shares an edge label with a primitive, or a judged object with an ordinary one.
    /// Such children may be equal whatever their hashes. Children with different labels are never compared.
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
