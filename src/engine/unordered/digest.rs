//! Hashes of values down to a given depth, in a loop that can pause for JavaScript.

use hashbrown::HashMap;

use super::super::rules::Rules;
use super::super::walk::MOST_NESTED_COMPUTED;
use super::hashing::{Digest, Outliner, Salt};
use super::outline::{Outline, Shapes};
use crate::reader::{Heap, Id, Kind, Pending, resolve};

/// The work from which a digest is remembered, so that shared objects are not hashed over again.
const WORTH_A_NOTE: u64 = 64;
const WORTH_A_NOTE_WHEN_SHARED: u64 = 8;

/// An object whose children are being hashed. Those that are objects wait on the kept stack.
struct Node {
    /// The position of the object in the kept stack; `None` for the member at the bottom.
    position: Option<u32>,
    floor: u32,
    next: u32,
    label: u64,
    depth: u32,
    shell: Digest,
    children: Digest,
    is_cut_off: bool,
    uncovered_work_before: u64,
}

#[derive(Default)]
pub(in crate::engine) struct Digester {
    pub(super) outliner: Outliner,
    nodes: Vec<Node>,
    /// The label of each waiting child.
    labels: Vec<u64>,
    /// By object and depth: the digest, and whether the depth cut something off.
    notes: HashMap<(Id, u32), (Digest, bool)>,
    pub(super) work: u64,
    covered_work: u64,
    /// Whether a note has been of use.
    has_shared: bool,
    pub(super) computed_objects: u32,
}

impl Digester {
    /// The digest of a member's values, and whether `depth` cut something off. After [`Pending`],
    /// a call with the same arguments carries on.
    pub(super) fn digest<'h, H: Heap<'h>>(
        &mut self,
        heap: &mut H,
        rules: &Rules,
        shapes: &mut Shapes<'h>,
        values: std::ops::Range<u32>,
        depth: u32,
    ) -> Result<(Digest, bool), Pending> {
        if self.nodes.is_empty() {
            let mut member = self.node(heap, None, 0, depth, Digest::default());
            for (position, label) in values.zip(0..) {
                member.take(
                    &mut self.outliner,
                    &mut self.labels,
                    heap,
                    rules,
                    label,
                    heap.kept(position),
                );
            }
            self.nodes.push(member);
        }
        loop {
            let top = self.nodes.last().expect("the member is at the bottom");
            if top.next < heap.kept_len() {
                self.enter(heap, rules, shapes)?;
                continue;
            }
            let node = self.nodes.pop().expect("a node is open");
            if let Some(member) = self.close(heap, node) {
                return Ok(member);
            }
        }
    }

    #[inline(always)]
    fn node<'h>(
        &self,
        heap: &impl Heap<'h>,
        position: Option<u32>,
        label: u64,
        depth: u32,
        shell: Digest,
    ) -> Node {
        Node {
            position,
            floor: heap.kept_len(),
            next: heap.kept_len(),
            label,
            depth,
            shell,
            children: Digest::default(),
            is_cut_off: false,
            uncovered_work_before: self.work - self.covered_work,
        }
    }

    /// Hashes the next waiting child of the top node, or opens a node for it.
    #[inline(always)]
    fn enter<'h, H: Heap<'h>>(
        &mut self,
        heap: &mut H,
        rules: &Rules,
        shapes: &mut Shapes<'h>,
    ) -> Result<(), Pending> {
        let parent = self.nodes.last().expect("a node is open");
        let (position, depth) = (parent.next, parent.depth);
        let label = self.labels[self.labels.len() - (heap.kept_len() - position) as usize];
        let value = resolve(heap, heap.kept(position))?;
        let known = match self.outliner.leaf(heap, rules, value) {
            Some(leaf) => Some((leaf, false)),
            None if depth == 0 => Some((Digest::default(), true)),
            None if self.notes.is_empty() => None,
            None => {
                let note = heap.known_id(value).and_then(|id| self.notes.get(&(id, depth - 1)));
                self.has_shared |= note.is_some();
                note.copied()
            }
        };
        if let Some((digest, is_cut_off)) = known {
            self.finish_child(label, digest, is_cut_off);
            return Ok(());
        }
        let outline = self.outliner.open(heap, rules, shapes, value)?;
        let Outline { body, class } = &outline;
        self.computed_objects += u32::from(class.is_computed);
        // Getters can make up more objects than any depth bounds.
        if class.has_comparator
            || (class.is_computed && self.computed_objects > MOST_NESTED_COMPUTED)
        {
            self.outliner.is_inexact = true;
            self.finish_child(label, self.outliner.hash(Salt::Unknown).into(), false);
            return Ok(());
        }
        let shell = self.outliner.shell(heap, rules, value, &outline);
        let mut node = self.node(heap, Some(position), label, depth - 1, shell);
        if matches!(class.kind, Kind::View(_) | Kind::ArrayBuffer) {
            self.work += body.bytes(heap).len() as u64 / 32;
        }
        self.work += 1;
        self.outliner.children(heap, rules, shapes, &outline, |outliner, heap, label, value| {
            self.work += 1;
            node.take(outliner, &mut self.labels, heap, rules, label, value);
            true
        });
        if node.next < heap.kept_len() {
            self.nodes.push(node);
        } else {
            self.close(heap, node);
        }
        Ok(())
    }

    #[inline(always)]
    fn finish_child(&mut self, label: u64, digest: Digest, is_cut_off: bool) {
        let parent = self.nodes.last_mut().expect("a node is open");
        self.outliner.add(&mut parent.children, label, digest);
        parent.is_cut_off |= is_cut_off;
        parent.next += 1;
    }

    /// Closes a node, and returns its digest if it is the member.
    #[inline(always)]
    fn close<'h, H: Heap<'h>>(&mut self, heap: &mut H, node: Node) -> Option<(Digest, bool)> {
        self.labels.truncate(self.labels.len() - (heap.kept_len() - node.floor) as usize);
        heap.truncate_kept(node.floor);
        let digest = Digest {
            hash: self.outliner.hash((node.shell.hash, node.children.hash)),
            position: node.shell.position + node.children.position,
        };
        let Some(position) = node.position else { return Some((digest, node.is_cut_off)) };
        let work = self.work - self.covered_work - node.uncovered_work_before;
        if work >= if self.has_shared { WORTH_A_NOTE_WHEN_SHARED } else { WORTH_A_NOTE } {
            let object = resolve(heap, heap.kept(position)).expect("an open object has been read");
            self.notes.insert((heap.identify(object), node.depth), (digest, node.is_cut_off));
            self.covered_work += work;
        }
        self.finish_child(node.label, digest, node.is_cut_off);
        None
    }
}

impl Node {
    /// Adds a child at once, or leaves it waiting.
    #[inline(always)]
    fn take<'h, H: Heap<'h>>(
        &mut self,
        outliner: &mut Outliner,
        labels: &mut Vec<u64>,
        heap: &mut H,
        rules: &Rules,
        label: u64,
        value: H::Value,
    ) {
        if let Some(leaf) = outliner.leaf(heap, rules, value) {
            outliner.add(&mut self.children, label, leaf);
        } else if self.depth == 0 && heap.is_object(value) {
            outliner.add(&mut self.children, label, Digest::default());
            self.is_cut_off = true;
        } else {
            heap.keep(value);
            labels.push(label);
        }
    }
}
