//! Colour refinement: which nodes of a graph unfold into the same tree, children in any order.
//!
//! This is Hopcroft's partition refinement with weights on the edges, as in Valmari and
//! Franceschinis's lumping of Markov chains. A class is split by how much weight its nodes send into
//! another, and the largest part of a split is not used to split again. So each of m edges between
//! n nodes is followed O(log n) times, and what it reaches is sorted.
//!
//! An edge's weight is its label, a hash. Sums that collide can only leave classes together.

use std::ops::Range;

pub(super) type Node = u32;
pub(super) type Colour = u32;

#[derive(Clone, Copy, Default)]
pub(super) struct Edge {
    pub from: Node,
    pub to: Node,
    pub label: u64,
}

#[derive(Default)]
pub(super) struct Graph {
    /// By node, a hash of what it holds apart from its edges.
    pub labels: Vec<u64>,
    pub edges: Vec<Edge>,
}

impl Graph {
    /// By node, its class in the coarsest partition in which the nodes of a class have the same label, and
    /// the same multiset of edge labels into each class.
    pub fn colours(&self) -> Vec<Colour> {
        let incoming = Incoming::of(self);
        let mut partition = Partition::whole(self.labels.len());
        let mut weights: Vec<_> =
            self.labels.iter().zip(0..).map(|(&label, node)| (0, label, node)).collect();
        let mut sums = vec![0_u64; self.labels.len()];
        loop {
            weights.sort_unstable();
            for of_one_class in weights.chunk_by(|a, b| a.0 == b.0) {
                partition.split(of_one_class);
            }
            let Some(splitter) = partition.splitters.pop() else { return partition.colours };
            weights.clear();
            for edge in partition.members(splitter).iter().flat_map(|&node| incoming.to(node)) {
                let sum = &mut sums[edge.from as usize];
                if *sum == 0 {
                    weights.push((partition.colours[edge.from as usize], 0, edge.from));
                }
                *sum = sum.wrapping_add(edge.label);
            }
            // A sum that wraps through zero lists its node twice. The second entry reads 0 and is dropped.
            weights.retain_mut(|(_, weight, node)| {
                *weight = std::mem::take(&mut sums[*node as usize]);
                *weight != 0
            });
        }
    }
}

/// A graph's edges sorted by target, and where each target's edges start.
struct Incoming {
    starts: Vec<usize>,
    edges: Vec<Edge>,
}

impl Incoming {
    fn of(graph: &Graph) -> Self {
        let mut starts = vec![0; graph.labels.len() + 1];
        for edge in &graph.edges {
            starts[edge.to as usize] += 1;
        }
        for node in 1..starts.len() {
            starts[node] += starts[node - 1];
        }
        let mut edges = vec![Edge::default(); graph.edges.len()];
        for &edge in &graph.edges {
            starts[edge.to as usize] -= 1;
            edges[starts[edge.to as usize]] = edge;
        }
        Self { starts, edges }
    }

    fn to(&self, node: Node) -> &[Edge] {
        &self.edges[self.starts[node as usize]..self.starts[node as usize + 1]]
    }
}

struct Partition {
    /// The nodes, class by class.
    order: Vec<Node>,
    /// By node, where it is in `order`.
    positions: Vec<u32>,
    colours: Vec<Colour>,
    /// By colour, a range of `order`.
    classes: Vec<Range<usize>>,
    /// The classes by which the others have yet to be split.
    splitters: Vec<Colour>,
}

impl Partition {
    fn whole(size: usize) -> Self {
        let order: Vec<_> = (0..size as Node).collect();
        Self {
            positions: order.clone(),
            order,
            colours: vec![0; size],
            classes: std::iter::once(0..size).collect(),
            splitters: vec![0],
        }
    }

    fn members(&self, colour: Colour) -> &[Node] {
        &self.order[self.classes[colour as usize].clone()]
    }

    /// Splits a class by the sorted weights of some of its nodes. Its other nodes stay together.
    fn split(&mut self, weights: &[(Colour, u64, Node)]) {
        let colour = weights[0].0;
        let Range { start, end } = self.classes[colour as usize];
        if weights.len() == end - start && weights[0].1 == weights[weights.len() - 1].1 {
            return;
        }
        for (&(.., node), position) in weights.iter().zip(start..) {
            let (displaced, vacated) = (self.order[position], self.positions[node as usize]);
            self.order.swap(position, vacated as usize);
            self.positions[displaced as usize] = vacated;
            self.positions[node as usize] = position as u32;
        }
        let (mut largest, mut next) = (start + weights.len()..end, start);
        for run in weights.chunk_by(|a, b| a.1 == b.1) {
            let mut part = next..next + run.len();
            next = part.end;
            if part.len() > largest.len() {
                std::mem::swap(&mut part, &mut largest);
            }
            if !part.is_empty() {
                self.add_class(part);
            }
        }
        self.classes[colour as usize] = largest;
    }

    fn add_class(&mut self, part: Range<usize>) {
        let colour = self.classes.len() as Colour;
        for &node in &self.order[part.clone()] {
            self.colours[node as usize] = colour;
        }
        self.classes.push(part);
        self.splitters.push(colour);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Names each item by the position of its first occurrence.
    fn canonical<T: PartialEq>(items: &[T]) -> Vec<usize> {
        items.iter().map(|item| items.iter().position(|other| other == item).unwrap()).collect()
    }

    /// Colour refinement done round by round, with real multisets in place of sums.
    fn naive_colours(graph: &Graph) -> Vec<usize> {
        (0..graph.labels.len()).fold(canonical(&graph.labels), |colours, _| {
            let signature = |(colour, node)| {
                let edges = graph.edges.iter().filter(|edge| edge.from == node);
                let mut seen: Vec<_> =
                    edges.map(|edge| (edge.label, colours[edge.to as usize])).collect();
                seen.sort_unstable();
                (colour, seen)
            };
            canonical(&colours.iter().zip(0..).map(signature).collect::<Vec<_>>())
        })
    }

    /// Several copies of each node of a random graph, whose edges lead to any copy of their target.
    /// Half of the time, one edge is then redirected to a random node.
    fn graph_of_look_alikes(random: &mut fastrand::Rng, edge_labels: &[u64]) -> Graph {
        let (size, copies, kinds) = (random.u32(1..8), random.u32(1..4), random.u64(1..3));
        let mut graph = Graph::default();
        for node in 0..size {
            graph.labels.extend(std::iter::repeat_n(random.u64(..kinds), copies as usize));
            for _ in 0..random.u32(..4) {
                let (target, label) = (random.u32(..size), *random.choice(edge_labels).unwrap());
                graph.edges.extend((0..copies).map(|copy| Edge {
                    from: node * copies + copy,
                    to: target * copies + random.u32(..copies),
                    label,
                }));
            }
        }
        if let Some(edge) = graph.edges.first_mut().filter(|_| random.bool()) {
            edge.to = random.u32(..size * copies);
        }
        graph
    }

    #[test]
    fn finds_the_classes_of_naive_refinement() {
        let mut random = fastrand::Rng::with_seed(1);
        for round in 0..2000 {
            let edge_labels = [random.u64(..), random.u64(..)];
            let graph = graph_of_look_alikes(&mut random, &edge_labels[..=round % 2]);
            assert_eq!(canonical(&graph.colours()), naive_colours(&graph), "round {round}");
        }
    }

    #[test]
    fn never_separates_look_alikes_when_sums_collide() {
        let mut random = fastrand::Rng::with_seed(2);
        for round in 0..2000 {
            let graph = graph_of_look_alikes(&mut random, &[0, 1, 2, u64::MAX]);
            let colours = graph.colours();
            for (node, first) in naive_colours(&graph).into_iter().enumerate() {
                assert_eq!(colours[node], colours[first], "round {round}");
            }
        }
    }

    /// Naive refinement, round by round, would take 10^10 steps on this graph.
    #[test]
    fn colours_a_long_path_by_the_distance_from_its_ends() {
        let size = 150_000;
        let both_ways = |node| [(node - 1, node), (node, node - 1)];
        let edges = (1..size).flat_map(both_ways).map(|(from, to)| Edge { from, to, label: 7 });
        let colours = Graph { labels: vec![0; size as usize], edges: edges.collect() }.colours();
        assert!(colours.iter().eq(colours.iter().rev()));
        assert_eq!(colours.iter().max(), Some(&(size / 2 - 1)));
    }

    #[test]
    fn takes_an_empty_graph() {
        assert!(Graph::default().colours().is_empty());
    }
}
