//! Union-find by size with rollback, for objects that are taken to be equal. Each step is O(log n).

use crate::reader::Id;

#[derive(Default)]
pub(super) struct UnionFind {
    /// By id, an object's parent and the size of its tree. Ids past the end are their own roots.
    nodes: Vec<(Id, u32)>,
    /// The undo log: the roots that were given a parent, in order.
    links: Vec<Id>,
}

impl UnionFind {
    fn root(&self, mut id: Id) -> Id {
        while let Some(&(parent, _)) = self.nodes.get(id as usize).filter(|node| node.0 != id) {
            id = parent;
        }
        id
    }

    /// Whether two objects are in one class.
    pub fn are_connected(&self, (a, b): (Id, Id)) -> bool {
        self.root(a) == self.root(b)
    }

    pub fn join(&mut self, (a, b): (Id, Id)) {
        self.nodes.extend((self.nodes.len() as Id..=a.max(b)).map(|id| (id, 1)));
        let mut roots = [self.root(a), self.root(b)];
        roots.sort_by_key(|&root| self.nodes[root as usize].1);
        let [small, large] = roots;
        if small != large {
            self.nodes[small as usize].0 = large;
            self.nodes[large as usize].1 += self.nodes[small as usize].1;
            self.links.push(small);
        }
    }

    /// The current position in the undo log, for [`UnionFind::undo`].
    pub fn mark(&self) -> u32 {
        self.links.len() as u32
    }

    pub fn undo(&mut self, mark: u32) {
        for small in self.links.drain(mark as usize..).rev() {
            let (large, size) = self.nodes[small as usize];
            self.nodes[small as usize].0 = small;
            self.nodes[large as usize].1 -= size;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn is_transitive_until_undone() {
        let mut classes = UnionFind::default();
        classes.join((0, 1));
        let mark = classes.mark();
        classes.join((2, 3));
        classes.join((1, 2));
        assert!(classes.are_connected((0, 3)) && !classes.are_connected((0, 9)));
        classes.undo(mark);
        assert!(
            classes.are_connected((1, 0))
                && !classes.are_connected((0, 3))
                && !classes.are_connected((2, 3))
        );
    }
}
