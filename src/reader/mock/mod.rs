//! A reader of made-up values, so that the engine can be tested with cargo alone.

mod js_walk;

use std::hash::BuildHasher;

use foldhash::fast::FixedState;

use super::portable::session::{TokenSession, Workspace};
pub use super::portable::token::Token;
use super::portable::view::Snapshots;
use super::session::Request;
use super::shape_cache::{Field, Headers, Object, Packing, Plain, Shapes, Slot};
use super::{Class, Decoded, Elements, Entries, Id, Reader, Scope, Ticket, View};
use crate::protocol::{Answer, Flag, Header, Kind, Sort};
use crate::text::Text;
use js_walk::JsWalk;

/// The only strings there are. They serve both as property keys and as values.
pub const TEXTS: [&str; 5] = ["a", "b", "0", "", "z"];

const UNDEFINED: Token = Token::new(Sort::Undefined, 0);
const ABSENT: Token = Token::new(Sort::Absent, 0);

pub fn integer(value: u32) -> Token {
    Token::new(Sort::Integer, value)
}

pub fn string(text: usize) -> Token {
    Token::new(Sort::InternedString, text as u32)
}

/// The object at this position in the list given to [`Mock::new`].
pub fn object(position: usize) -> Token {
    Token::new(Sort::Object, position as u32)
}

#[derive(Clone, Debug)]
pub enum Node {
    /// A plain object with these values, whose keys are the first of [`TEXTS`].
    Record(Vec<Token>),
    /// Like `Record`, but with the keys in reverse order: the first value has the last key.
    Reversed(Vec<Token>),
    Array(Vec<Token>),
    Set(Vec<Token>),
}

impl Node {
    fn content(&self) -> (Kind, &[Token]) {
        match self {
            Self::Record(values) | Self::Reversed(values) => (Kind::Object, values),
            Self::Array(values) => (Kind::Array, values),
            Self::Set(values) => (Kind::Set, values),
        }
    }

    /// The node's values if it is of this kind, and otherwise none.
    fn values_if(&self, kind: Kind) -> &[Token] {
        if self.content().0 == kind { self.content().1 } else { &[] }
    }
}

/// The calls into JavaScript that a real reader would have made.
#[derive(Clone, Copy, Debug, Default)]
pub struct Calls {
    pub snapshots: u32,
    pub questions: u32,
    /// The work of the JavaScript walk, summed over all questions.
    pub work: u32,
}

/// A reader that reads in place the objects that `in_place` accepts, and takes snapshots of the others.
/// With none accepted there is no fast path, and the engine pauses as often as it can.
pub struct Mock<'n> {
    pub calls: Calls,
    view: MockView<'n>,
    snapshots: Snapshots,
    workspace: Workspace,
    /// The scope for the model of the JavaScript walk. If `None`, that walk finds nothing the same.
    js_scope: Option<&'n Scope>,
}

impl<'n> Mock<'n> {
    pub fn new(nodes: &'n [Node], inputs: [Token; 2], in_place: fn(u32) -> bool) -> Self {
        Self {
            calls: Calls::default(),
            view: MockView { nodes, in_place },
            snapshots: Snapshots::default(),
            workspace: Workspace { roots: inputs.to_vec(), ..Workspace::default() },
            js_scope: None,
        }
    }

    pub fn with_js_walk(self, scope: &'n Scope) -> Self {
        Self { js_scope: Some(scope), ..self }
    }

    fn answer_question(&mut self) {
        let question = &self.workspace.requests.question;
        self.snapshots.answer = match self.js_scope {
            Some(scope) => JsWalk::answer(self.view.nodes, scope.fixed_elements, question),
            None => vec![integer(0); Answer::Trail as usize],
        };
        self.calls.questions += 1;
        self.calls.work += self.snapshots.answer[Answer::Work as usize].payload;
    }

    fn take_snapshot(&mut self, id: Id) {
        let node = &self.view.nodes[id as usize];
        let mut words = vec![UNDEFINED; Header::Fields as usize];
        let values = node.values_if(Kind::Object);
        node.for_each_slot(|field| words.extend([field.key, values[field.slot as usize]]));
        for (position, number) in [
            (Header::Kind, node.content().0 as u32),
            (Header::Flags, 1 << Flag::Dense as u32),
            (Header::Length, node.length()),
            (Header::ElementsStart, words.len() as u32),
            (Header::PartsStart, words.len() as u32 + node.length()),
        ] {
            words[position as usize] = integer(number);
        }
        words[Header::Unread as usize] = Token::new(Sort::Marker, 0);
        words.extend(node.values_if(Kind::Array).iter().chain(node.values_if(Kind::Set)));
        let start = self.snapshots.words.len();
        self.snapshots.words.extend(words);
        self.snapshots.file(id, start);
        self.calls.snapshots += 1;
    }

    pub fn retained(&self, ticket: Ticket) -> Token {
        self.workspace.retained[ticket as usize]
    }
}

impl Reader for Mock<'_> {
    type Session<'h>
        = TokenSession<'h, MockView<'h>>
    where
        Self: 'h;
    type Error = std::convert::Infallible;

    fn session(&mut self) -> Self::Session<'_> {
        TokenSession { view: self.view, snapshots: &self.snapshots, workspace: &mut self.workspace }
    }

    fn fetch(&mut self) -> Result<(), Self::Error> {
        while let Some(request) = self.workspace.requests.open.pop_front() {
            match request {
                Request::Snapshot(id) => self.take_snapshot(id),
                Request::Walk => self.answer_question(),
                _ => unreachable!("a mock has no getter, comparator or rope"),
            }
        }
        Ok(())
    }
}

#[derive(Clone, Copy)]
pub struct MockView<'n> {
    nodes: &'n [Node],
    in_place: fn(u32) -> bool,
}

impl<'n> MockView<'n> {
    fn node(self, value: Token) -> Option<&'n Node> {
        let is_readable = self.is_object(value) && (self.in_place)(value.payload);
        is_readable.then(|| &self.nodes[value.payload as usize])
    }
}

impl<'n> View<'n> for MockView<'n> {
    type Value = Token;

    fn decode(self, value: Token) -> Decoded {
        value.decode(&[])
    }

    fn flat_text(self, string: Token) -> Option<Text<'n>> {
        (self.decode(string) == Decoded::String).then(|| TEXTS[string.payload as usize].into())
    }

    fn is_interned(self, _: Token) -> bool {
        true
    }

    fn bigint(self, _: Token) -> (bool, &'n [u64]) {
        unreachable!("a mock has no BigInt")
    }

    fn bytes(self, _: Token) -> &'n [u8] {
        unreachable!("a mock has no buffer")
    }

    fn is_ignored(self, _: Token) -> bool {
        false
    }

    fn absent(self) -> Token {
        ABSENT
    }

    fn undefined(self) -> Token {
        Token::new(Sort::Undefined, 0)
    }

    fn index(self, index: u32) -> Token {
        integer(index)
    }
}

// SAFETY: a mock object checks every read against its bounds.
unsafe impl<'n> Shapes<'n, Token> for MockView<'n> {
    type Object = &'n Node;
    type Recognizer = ();

    fn headers(self, a: Token, b: Token) -> Headers {
        let shapes = [a, b].map(|value| self.node(value)?.shape());
        shapes[0].zip(shapes[1]).map_or(Headers::Unknown, |shapes| Headers::Shapes(shapes.into()))
    }

    fn recognize(self, (): &mut (), value: Token) -> Option<(Class<Token>, &'n Node)> {
        let node = self.node(value)?;
        let class = Class {
            kind: node.content().0,
            tag: UNDEFINED,
            prototype: UNDEFINED,
            constructor: UNDEFINED,
            has_own_constructor: false,
            has_comparator: false,
            is_computed: false,
            needs_snapshot: false,
        };
        Some((class, node))
    }

    fn recognize_plain(self, (): &mut (), value: Token) -> Option<(Plain, &'n Node)> {
        let node = self.node(value)?;
        match node.content() {
            (Kind::Object, values) => {
                Some((Plain::Record { first: 0, count: values.len() as u8 }, node))
            }
            _ => Some((Plain::List(node.packing()?), node)),
        }
    }

    unsafe fn assume_recognized(self, value: Token) -> &'n Node {
        self.node(value).expect("it has been recognised")
    }
}

// SAFETY: every read is checked against its bounds, and panics on an object of another kind.
unsafe impl<'n> Object<'n, Token> for &'n Node {
    fn shape(self) -> Option<u64> {
        let facts = (std::mem::discriminant(self), self.values_if(Kind::Object).len());
        Some(FixedState::default().hash_one(facts) | 1)
    }

    fn prototype(self) -> Token {
        UNDEFINED
    }

    fn for_each_slot(self, visit: impl FnMut(Field<Token>)) {
        let slots = 0..self.values_if(Kind::Object).len() as Slot;
        slots
            .map(|slot| Field { key: self.record_key(slot as u8), slot, rank: slot })
            .for_each(visit);
    }

    unsafe fn fields(self, first: Slot, count: usize) -> &'n [Token] {
        &self.values_if(Kind::Object)[first as usize..][..count]
    }

    unsafe fn key(self, slot: Slot) -> Token {
        self.record_key(slot as u8)
    }

    fn record_key(self, position: u8) -> Token {
        match self {
            Node::Reversed(values) => string(values.len() - 1 - usize::from(position)),
            _ => string(position.into()),
        }
    }

    fn length(self) -> u32 {
        self.values_if(Kind::Array).len() as u32
    }

    fn may_have_elements(self) -> bool {
        self.length() > 0
    }

    fn elements(self) -> Elements<'n, Token> {
        Elements::Values(self.values_if(Kind::Array))
    }

    fn packing(self) -> Option<Packing> {
        matches!(self, Node::Array(_)).then_some(Packing::Values)
    }

    unsafe fn values_beside(self, other: Self) -> Option<[&'n [Token]; 2]> {
        assert!(self.packing().and(other.packing()).is_some());
        (self.length() == other.length()).then(|| [self, other].map(|node| node.content().1))
    }

    fn entries(self) -> Entries<'n, Token> {
        Entries::in_list(Kind::Set, self.values_if(Kind::Set), ABSENT)
    }
}
