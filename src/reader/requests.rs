//! What a heap needs JavaScript for.

use std::collections::VecDeque;

use hashbrown::HashMap;

use super::{Id, Pending, Ticket};

#[derive(Clone, Copy, PartialEq)]
pub enum Request {
    Snapshot(Id),
    /// Run the getter at this position in the object's snapshot.
    Read(Id, u32),
    /// Call the user's comparator.
    Judge(Id, Id),
    /// Have the runtime join the pieces of two strings.
    Flatten([Ticket; 2]),
}

#[derive(Default)]
pub struct Requests {
    open: VecDeque<Request>,
    /// `None` where no comparator's class covers both values.
    judgements: Option<HashMap<(Id, Id), Option<bool>>>,
}

impl Requests {
    pub(super) fn ask(&mut self, request: Request) -> Pending {
        if !self.open.contains(&request) {
            self.open.push_back(request);
        }
        Pending
    }

    pub(super) fn next(&mut self) -> Option<Request> {
        self.open.pop_front()
    }

    pub fn flatten(&mut self, ropes: [Ticket; 2]) -> Pending {
        self.ask(Request::Flatten(ropes))
    }

    pub fn judgement(&mut self, actual: Id, expected: Id) -> Result<Option<bool>, Pending> {
        match self.judgements.as_ref().and_then(|all| all.get(&(actual, expected))) {
            Some(&judgement) => Ok(judgement),
            None => Err(self.ask(Request::Judge(actual, expected))),
        }
    }

    pub(super) fn judged(&mut self, actual: Id, expected: Id, judgement: Option<bool>) {
        self.judgements.get_or_insert_default().insert((actual, expected), judgement);
    }
}
