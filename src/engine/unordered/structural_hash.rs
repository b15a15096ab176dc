//! Structural hashes (Merkle hashes) down to a given depth, in a loop that can pause for JavaScript.
//!
//! The cost is linear in the objects within that depth; costly ones are memoised for each depth.

use hashbrown::HashMap;

use crate::engine::kinds;
use crate::engine::primitives::hash::{Hash, Hasher, Salt};
use crate::engine::rules::Descent;
use crate::engine::worklist::MAX_NESTED_COMPUTED;
use crate::protocol::Kind;
use crate::reader::{Body, Class, Id, Pending, Session, ShapeCache, View};

/// The work from which an object's hash is memoised, so that shared objects are not hashed over again.
const MIN_WORK_TO_RECORD: u64 = 64;
/// Replaces [`MIN_WORK_TO_RECORD`] once the memo has had a hit.
const MIN_SHARED_WORK_TO_RECORD: u64 = 8;
/// Keeps [`ObjectHasher::descents`] short, as it is searched linearly.
const MAX_PROTOTYPES_TO_CACHE: usize = 8;

/// An object that is open for hashing.
pub(in crate::engine) struct Opened<'h, V: View<'h>> {
    pub kind: Kind,
    pub body: Body<'h, V>,
    /// The hash of the object without its children. `None` if only a comparator can tell what it equals.
    pub shell: Option<Hash>,
    pub is_computed: bool,
}

/// Hashes one object at a time, and lists its children.
pub(in crate::engine) struct ObjectHasher<'a, 'h, S: Session<'h>> {
    pub hasher: Hasher<'a, 'h, S>,
    pub shapes: &'a mut ShapeCache<'h, S::View>,
    /// By prototype, the result of [`ObjectHasher::descent`] for objects that are read in place.
    descents: Vec<(S::Value, u64)>,
}

impl<'a, 'h, S: Session<'h>> ObjectHasher<'a, 'h, S> {
    pub fn new(hasher: Hasher<'a, 'h, S>, shapes: &'a mut ShapeCache<'h, S::View>) -> Self {
        Self { hasher, shapes, descents: Vec::new() }
    }

    #[inline(always)]
    pub fn open(&mut self, object: S::Value) -> Result<Opened<'h, S::View>, Pending> {
        let cached = self.shapes.open(object, object).and_then(|(kind, [body, _], prototype)| {
            let known = self.descents.iter().find(|known| known.0 == prototype)?;
            Some((kind, body, Some(known.1), false))
        });
        let (kind, body, descent, is_computed) = match cached {
            Some(cached) => cached,
            None => {
                let (class, body) = self.hasher.session.open(self.shapes, object)?;
                (class.kind, body, self.descent(&class, &body), class.is_computed)
            }
        };
        self.hasher.state.is_inexact |= descent.is_none();
        let shell = descent.map(|descent| {
            let content = match kind {
                Kind::Object => Hash::default(),
                _ => kinds::hash(&mut self.hasher, (kind, object), &body),
            };
            Hash { bits: self.hasher.hash((descent ^ kind as u64, content.bits)), ..content }
        });
        Ok(Opened { kind, body, shell, is_computed })
    }

    /// Hashes the prototype or constructor, whichever the rules compare. `None` if a comparator applies.
    #[inline(never)]
    fn descent(&mut self, class: &Class<S::Value>, body: &Body<'h, S::View>) -> Option<u64> {
        let hash = match self.hasher.rules.descent {
            _ if class.has_comparator => return None,
            Descent::Nothing => 0,
            Descent::Prototype => self.hasher.identity(class.prototype),
            Descent::Constructor if class.has_own_constructor => {
                self.hasher.state.is_inexact = true;
                0
            }
            Descent::Constructor => self.hasher.identity(class.constructor),
        };
        if matches!(body, Body::InPlace(_)) && self.descents.len() < MAX_PROTOTYPES_TO_CACHE {
            self.descents.push((class.prototype, hash));
        }
        Some(hash)
    }

    /// Calls `visit` with each child that counts and its label, a hash of its key, until it returns false.
    #[inline(always)]
    pub fn children(
        &mut self,
        Opened { kind, body, .. }: &Opened<'h, S::View>,
        mut visit: impl FnMut(&mut Hasher<'a, 'h, S>, u64, S::Value) -> bool,
    ) {
        let (hasher, mut is_wanted) = (&mut self.hasher, true);
        let (view, rules, scope) = (**hasher.session, hasher.rules, hasher.rules.scope());
        let mut visit_named = |key, value| {
            if is_wanted && scope.covers_key(view, key) {
                is_wanted = visit(hasher, view.key_hash(key), value);
            }
        };
        body.for_each_field(view, &mut visit_named);
        if *kind != Kind::Object {
            kinds::for_each_hidden((view, rules), *kind, body, visit_named);
        }
        if is_wanted && body.may_have_elements() {
            let may_shift = *kind == Kind::Array && (rules.allows_extra || rules.ignores_order);
            body.for_each_element(view, |index, value| {
                let label = hasher.hash((Salt::Index, if may_shift { 0 } else { index }));
                is_wanted = rules.ignored_indices.contains(&index) || visit(hasher, label, value);
                is_wanted
            });
        }
        if is_wanted && matches!(kind, Kind::Set | Kind::Map) {
            body.entries(view, *kind).iter().all(|[key, value]| {
                visit(hasher, hasher.hash(Salt::Member), key)
                    && (*kind == Kind::Set || {
                        let key = hasher.leaf(key).unwrap_or_default();
                        visit(hasher, hasher.hash((Salt::MapValue, key.bits)), value)
                    })
            });
        }
    }
}

/// An object whose children are being hashed. Children that are objects wait on the root stack.
#[derive(Default)]
struct Node {
    /// The object's position in the root stack; `None` for the bottom node, which holds the given roots.
    position: Option<u32>,
    floor: u32,
    next: u32,
    label: u64,
    depth: u32,
    shell: Hash,
    children: Hash,
    is_cut_off: bool,
    uncovered_work_before: u64,
}

/// Computes structural hashes depth first, with its stack on the heap so that it can pause.
#[derive(Default)]
pub(in crate::engine) struct TreeHasher {
    nodes: Vec<Node>,
    /// The label of each waiting child.
    labels: Vec<u64>,
    /// By object and depth: the hash, and whether the depth cut something off.
    memo: HashMap<(Id, u32), (Hash, bool)>,
    /// The total work beneath memoised hashes, which does not count towards memoising their parents.
    covered_work: u64,
    /// Whether the memo has had a hit.
    has_sharing: bool,
    /// Counts objects with getters, or Proxies, which can yield objects forever. Reset after each index.
    pub computed_objects: u32,
}

impl TreeHasher {
    /// The hash of some values on the root stack, and whether `depth` cut something off. After
    /// [`Pending`], a call with the same arguments resumes.
    pub fn hash<'h, S: Session<'h>>(
        &mut self,
        objects: &mut ObjectHasher<'_, 'h, S>,
        roots: std::ops::Range<u32>,
        depth: u32,
    ) -> Result<(Hash, bool), Pending> {
        if self.nodes.is_empty() {
            let hasher = &mut objects.hasher;
            let mut bottom = self.node(hasher, depth);
            for (position, label) in roots.zip(0..) {
                bottom.take(hasher, &mut self.labels, label, hasher.session.root(position));
            }
            self.nodes.push(bottom);
        }
        loop {
            let top = self.nodes.last().expect("the bottom node stays");
            if top.next < objects.hasher.session.root_count() {
                self.enter(objects)?;
                continue;
            }
            let node = self.nodes.pop().expect("a node is open");
            if let Some(whole) = self.close(&mut objects.hasher, node) {
                return Ok(whole);
            }
        }
    }

    #[inline(always)]
    fn node<'h>(&self, hasher: &Hasher<'_, 'h, impl Session<'h>>, depth: u32) -> Node {
        let (floor, uncovered_work_before) =
            (hasher.session.root_count(), hasher.state.work - self.covered_work);
        Node { floor, next: floor, depth, uncovered_work_before, ..Node::default() }
    }

    /// Hashes the next waiting child of the top node, or opens a node for it.
    #[inline(always)]
    fn enter<'h, S: Session<'h>>(
        &mut self,
        objects: &mut ObjectHasher<'_, 'h, S>,
    ) -> Result<(), Pending> {
        let &Node { next: position, depth, .. } = self.nodes.last().expect("a node is open");
        let session = &mut *objects.hasher.session;
        let label = self.labels[self.labels.len() - (session.root_count() - position) as usize];
        let value = session.resolve(session.root(position))?;
        let known = match objects.hasher.leaf(value) {
            Some(leaf) => Some((leaf, false)),
            None if depth == 0 => Some((Hash::default(), true)),
            None if self.memo.is_empty() => None,
            None => {
                let id = objects.hasher.session.known_id(value);
                let recorded = id.and_then(|id| self.memo.get(&(id, depth - 1)));
                self.has_sharing |= recorded.is_some();
                recorded.copied()
            }
        };
        if let Some(known) = known {
            self.finish_child(&objects.hasher, label, known);
            return Ok(());
        }
        let mut node = self.node(&objects.hasher, depth - 1);
        let opened = objects.open(value)?;
        self.computed_objects += u32::from(opened.is_computed);
        let is_endless = opened.is_computed && self.computed_objects > MAX_NESTED_COMPUTED;
        let Some(shell) = opened.shell.filter(|_| !is_endless) else {
            objects.hasher.state.is_inexact = true;
            self.finish_child(
                &objects.hasher,
                label,
                (objects.hasher.hash(Salt::Unknown).into(), false),
            );
            return Ok(());
        };
        (node.position, node.label, node.shell) = (Some(position), label, shell);
        objects.hasher.state.work += 1;
        objects.children(&opened, |hasher, label, value| {
            hasher.state.work += 1;
            node.take(hasher, &mut self.labels, label, value);
            true
        });
        if node.next < objects.hasher.session.root_count() {
            self.nodes.push(node);
        } else {
            self.close(&mut objects.hasher, node);
        }
        Ok(())
    }

    #[inline(always)]
    fn finish_child<'h>(
        &mut self,
        hasher: &Hasher<'_, 'h, impl Session<'h>>,
        label: u64,
        (hash, is_cut_off): (Hash, bool),
    ) {
        let parent = self.nodes.last_mut().expect("a node is open");
        hasher.add(&mut parent.children, label, hash);
        parent.is_cut_off |= is_cut_off;
        parent.next += 1;
    }

    /// Closes a node, and returns its hash if it is the bottom one.
    #[inline(always)]
    fn close<'h>(
        &mut self,
        hasher: &mut Hasher<'_, 'h, impl Session<'h>>,
        node: Node,
    ) -> Option<(Hash, bool)> {
        let bits = hasher.hash((node.shell.bits, node.children.bits));
        let found = (
            Hash { bits, position: node.shell.position + node.children.position },
            node.is_cut_off,
        );
        let session = &mut *hasher.session;
        self.labels.truncate(self.labels.len() - (session.root_count() - node.floor) as usize);
        session.truncate_roots(node.floor);
        let Some(position) = node.position else { return Some(found) };
        let work = hasher.state.work - self.covered_work - node.uncovered_work_before;
        if work >= if self.has_sharing { MIN_SHARED_WORK_TO_RECORD } else { MIN_WORK_TO_RECORD } {
            let object =
                session.resolve(session.root(position)).expect("an open object has been read");
            self.memo.insert((session.identify(object), node.depth), found);
            self.covered_work += work;
        }
        self.finish_child(hasher, node.label, found);
        None
    }
}

impl Node {
    /// Adds a child's hash at once if nothing has to be opened, and otherwise leaves the child waiting.
    #[inline(always)]
    fn take<'h, S: Session<'h>>(
        &mut self,
        hasher: &mut Hasher<'_, 'h, S>,
        labels: &mut Vec<u64>,
        label: u64,
        value: S::Value,
    ) {
        if let Some(leaf) = hasher.leaf(value) {
            hasher.add(&mut self.children, label, leaf);
        } else if self.depth == 0 && hasher.session.is_object(value) {
            hasher.add(&mut self.children, label, Hash::default());
            self.is_cut_off = true;
        } else {
            hasher.session.push_root(value);
            labels.push(label);
        }
    }
}
