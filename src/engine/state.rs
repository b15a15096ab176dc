//! The part of a walk that survives a pause for JavaScript.

use super::cycles::Cycles;
use super::fields::KeyList;
use super::memo::Memo;
use super::primitives::Texts;
use super::report::{Form, Report};
use super::subsequence::Subsequence;
use super::unordered::{Digester, Matcher};

/// What a frame does when its waiting children are done.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Stage {
    Done,
    Elements,
    Fields,
    Entries,
    /// The innermost [`Search`] is this frame's.
    Search,
    /// The frame whose one child is the two inputs.
    Root,
}

#[derive(Clone, Copy)]
pub(super) struct Frame {
    /// Positions in the kept stack: of the pair, of its first child, and of the next one.
    pub pair: u32,
    pub floor: u32,
    pub next: u32,
    /// In [`Stage::Elements`], the index to go on from and the size of a batch.
    pub cursors: [u32; 2],
    pub uncovered_work_before: u32,
    pub stage: Stage,
    /// What the keys of the waiting children are.
    pub form: Form,
    pub is_computed: bool,
}

pub(super) enum Search {
    Subsequence(Subsequence),
    Matching(Box<Matcher>),
}

/// All of a walk that outlasts a heap. It holds no value.
#[derive(Default)]
pub(super) struct State {
    pub frames: Vec<Frame>,
    pub searches: Vec<Search>,
    /// How often the walk has stopped as tangled.
    pub tangles: u32,
    /// Members out of order are taken to match, so only a difference is conclusive.
    pub skips_searches: bool,
    /// For each open trial, the number of frames when it began.
    pub trials: Vec<usize>,
    pub nested_computed: u32,
    /// Roughly, the number of values looked at.
    pub work: u64,
    pub skims: bool,
    /// Some pair waited that is not a child of its frame, but lies deeper.
    pub has_skipped_frames: bool,
    pub memo: Memo,
    pub cycles: Option<Box<Cycles>>,
    pub digester: Option<Box<Digester>>,
    pub report: Report,
    pub keys: KeyList,
    pub texts: Texts,
    /// The runtime has been asked to join the strings that are being compared.
    pub has_flattened: bool,
}

impl State {
    /// Goes back to the two inputs.
    #[inline(always)]
    pub fn start(&mut self, stride: u32, skims: bool) {
        (self.skims, self.has_skipped_frames) = (skims, false);
        (self.tangles, self.skips_searches, self.has_flattened) = (0, false, false);
        self.frames.clear();
        self.trials.clear();
        if !self.searches.is_empty() {
            self.searches.clear();
        }
        if !self.memo.is_blank() {
            self.memo = Memo::default();
        }
        (self.nested_computed, self.work, self.cycles, self.digester) = (0, 0, None, None);
        self.frames.push(Frame { floor: stride, stage: Stage::Root, ..Frame::new(0, 0, 0) });
    }
}

impl Frame {
    #[inline(always)]
    pub fn new(pair: u32, floor: u32, uncovered_work_before: u32) -> Self {
        Self {
            pair,
            floor,
            next: floor,
            cursors: [0; 2],
            uncovered_work_before,
            stage: Stage::Done,
            form: Form::Key,
            is_computed: false,
        }
    }
}
