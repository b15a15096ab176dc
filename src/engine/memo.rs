//! What is known about pairs of objects, so that shared sub-graphs are compared once.
//!
//! Noting every pair would cost a tree more than comparing it. So a pair is noted only once the
//! work beneath it that no other note covers is worth a note, and the notes are not even consulted
//! until one turns out to be of use.

use hashbrown::HashMap;

use crate::reader::Id;

const WORTH_A_NOTE_IN_A_TREE: u32 = 2048;
const WORTH_A_NOTE_WHEN_SHARED: u32 = 32;

pub(super) type Pair = (Id, Id);

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Known {
    Equal,
    Differ,
    /// They differ, and the report says how.
    Reported,
    /// Equal unless a trial in progress fails. Holds the pair's position in the trail.
    Assumed(u32),
}

pub(super) struct Memo {
    pub pairs: HashMap<Pair, Known>,
    pub is_consulted: bool,
    /// The uncovered work from which a pair is noted.
    pub threshold: u32,
    /// The work that notes cover. Only differences of it matter, so it may wrap.
    pub covered: u32,
}

impl Default for Memo {
    fn default() -> Self {
        let threshold = WORTH_A_NOTE_IN_A_TREE;
        Self { pairs: HashMap::new(), is_consulted: false, threshold, covered: 0 }
    }
}

impl Memo {
    #[inline(always)]
    pub fn is_blank(&self) -> bool {
        self.pairs.is_empty() && !self.is_consulted
    }

    pub fn note(&mut self, pair: Pair, known: Known) {
        let was_known = self.pairs.insert(pair, known).is_some();
        self.is_consulted |= was_known || known != Known::Equal;
        if was_known || known == Known::Differ {
            self.threshold = WORTH_A_NOTE_WHEN_SHARED;
        }
    }

    pub fn recall(&mut self, pair: Pair) -> Option<Known> {
        let known = self.pairs.get(&pair).copied()?;
        self.threshold = WORTH_A_NOTE_WHEN_SHARED;
        Some(known)
    }
}
