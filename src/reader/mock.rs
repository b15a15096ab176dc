//! A reader of made-up values, so that the engine can be tested with cargo alone.

use super::portable::heap::{Contents, Snapshots, TokenHeap, Workspace};
use super::portable::token::Sort;
pub use super::portable::token::Token;
use super::{Id, Reader, Request, Ticket};

/// Named properties have these texts for keys, which also serve as string values.
pub const TEXTS: [&str; 5] = ["a", "b", "0", "", "z"];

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
    /// The values of its first few keys.
    Record(Vec<Token>),
    Array(Vec<Token>),
    Set(Vec<Token>),
}

pub struct Texts(Vec<Vec<u16>>);

impl Contents for Texts {
    fn text(&self, string: Id) -> &[u16] {
        &self.0[string as usize]
    }

    fn bigint(&self, _: Id) -> (bool, &[u64]) {
        unreachable!("a mock has no BigInt")
    }

    fn bytes(&self, _: Id) -> &[u8] {
        unreachable!("a mock has no buffer")
    }
}

/// It hands out a snapshot only when asked, so the engine pauses as often as it ever could.
pub struct Mock<'n> {
    nodes: &'n [Node],
    texts: Texts,
    snapshots: Snapshots,
    workspace: Workspace,
}

impl<'n> Mock<'n> {
    pub fn new(nodes: &'n [Node], inputs: [Token; 2]) -> Self {
        let texts = Texts(TEXTS.iter().map(|text| text.encode_utf16().collect()).collect());
        let workspace = Workspace { kept: inputs.to_vec(), ..Workspace::default() };
        Self { nodes, texts, snapshots: Snapshots::default(), workspace }
    }

    pub fn retained(&self, ticket: Ticket) -> Token {
        self.workspace.retained[ticket as usize]
    }
}

impl Reader for Mock<'_> {
    type Heap<'h>
        = TokenHeap<'h, Texts>
    where
        Self: 'h;
    type Error = std::convert::Infallible;

    fn heap(&mut self) -> Self::Heap<'_> {
        TokenHeap {
            snapshots: &self.snapshots,
            contents: &self.texts,
            workspace: &mut self.workspace,
        }
    }

    fn fetch(&mut self) -> Result<(), Self::Error> {
        const DENSE: u32 = 8;
        while let Some(Request::Snapshot(id)) = self.workspace.requests.next() {
            let (kind, fields, elements, parts): (_, &[_], &[_], &[_]) =
                match &self.nodes[id as usize] {
                    Node::Record(values) => (0, values, &[], &[]),
                    Node::Array(values) => (2, &[], values, &[]),
                    Node::Set(members) => (3, &[], &[], members),
                };
            let (words, none) = (&mut self.snapshots.words, Token::new(Sort::Undefined, 0));
            let (start, length) = (words.len(), elements.len() as u32);
            let elements_start = 9 + 2 * fields.len() as u32;
            words.extend([
                Token::new(Sort::Marker, 0),
                integer(kind),
                integer(DENSE),
                none,
                none,
                none,
            ]);
            words.extend([length, elements_start, elements_start + length].map(integer));
            words.extend(fields.iter().enumerate().flat_map(|(key, &value)| [string(key), value]));
            words.extend(elements.iter().chain(parts));
            self.snapshots.file(id, start);
        }
        Ok(())
    }
}
