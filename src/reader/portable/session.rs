//! A session for readers whose values are tokens, which stay valid while JavaScript runs.

use super::token::Token;
use super::view::Snapshots;
use crate::protocol::Sort;
use crate::reader::session::Requests;
use crate::reader::{Id, Session, Ticket, View};

/// The part of the reader's state that the engine changes during a session.
#[derive(Default)]
pub struct Workspace {
    pub roots: Vec<Token>,
    pub retained: Vec<Token>,
    pub requests: Requests,
}

pub struct TokenSession<'h, V> {
    pub view: V,
    pub snapshots: &'h Snapshots,
    pub workspace: &'h mut Workspace,
}

impl<V> std::ops::Deref for TokenSession<'_, V> {
    type Target = V;

    fn deref(&self) -> &V {
        &self.view
    }
}

impl<'h, V: View<'h, Value = Token>> Session<'h> for TokenSession<'h, V> {
    type Value = Token;
    type View = V;

    fn push_root(&mut self, value: Token) {
        self.workspace.roots.push(value);
    }

    fn root(&self, position: u32) -> Token {
        self.workspace.roots[position as usize]
    }

    fn root_count(&self) -> u32 {
        self.workspace.roots.len() as u32
    }

    fn truncate_roots(&mut self, len: u32) {
        self.workspace.roots.truncate(len as usize);
    }

    fn identify(&mut self, object: Token) -> Id {
        object.payload
    }

    fn known_id(&self, object: Token) -> Option<Id> {
        Some(object.payload)
    }

    fn identified(&self, object: Id) -> Token {
        Token::new(Sort::Object, object)
    }

    fn retain(&mut self, value: Token) -> Ticket {
        self.workspace.retained.push(value);
        self.workspace.retained.len() as Ticket - 1
    }

    fn snapshot(&self, object: Id) -> Option<&'h [Token]> {
        self.snapshots.get(object)
    }

    fn answer(&self) -> &'h [Token] {
        &self.snapshots.answer
    }

    fn requests(&mut self) -> &mut Requests {
        &mut self.workspace.requests
    }
}
