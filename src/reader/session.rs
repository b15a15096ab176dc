//! The mutable side of a reader: the root stack, ids, and requests for JavaScript to run.

use std::collections::VecDeque;
use std::ops::Deref;

use hashbrown::HashMap;

use super::snapshot::{self, Snapshot};
use super::{Body, Class, Decoded, Id, ShapeCache, Ticket, View, Word};

/// The step needs JavaScript to run first, and is to be taken again after that.
#[derive(Debug)]
pub struct Pending;

/// A job for JavaScript, which [`super::Reader::fetch`] runs between sessions.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Request {
    /// Describe the object as a flat list.
    Snapshot(Id),
    /// Run the getter at this position in the object's snapshot.
    Read(Id, u32),
    /// Call the user's comparator.
    Judge(Id, Id),
    /// Have the runtime flatten each of two strings, which may be ropes.
    Flatten([Ticket; 2]),
    /// Put [`Requests::question`] to the JavaScript walk.
    Walk,
}

/// What the JavaScript walk (`lib/reader/walk/index.js`) is asked to compare.
#[derive(Default)]
pub struct Question {
    /// The open pairs, outermost first, followed by the `pair_count` pairs to compare.
    pub objects: Vec<Id>,
    pub pair_count: u32,
    /// If `pair_count` is 0, the elements of the last open pair are compared, from this index on.
    pub start: u32,
    /// How many pairs on the path, including one to compare, lie outside any speculation.
    pub certain_count: u32,
    /// The work after which the JavaScript walk hands back to the engine.
    pub fuel: u32,
}

impl Question {
    /// The numeric arguments of `Walk.answer`. The second is `start`, or minus `pair_count`.
    pub(super) fn numbers(&self) -> [f64; 3] {
        let start = f64::from(self.start) - f64::from(self.pair_count);
        [self.fuel.into(), start, self.certain_count.into()]
    }
}

#[derive(Default)]
pub struct Requests {
    /// The requests that the next fetch will serve.
    pub(super) open: VecDeque<Request>,
    /// The comparators' verdicts so far. `None` where no comparator's class covers both values.
    pub(super) judgements: HashMap<(Id, Id), Option<bool>>,
    pub(super) question: Question,
}

impl Requests {
    /// Drops the open requests, for a step that has turned out not to need them.
    pub fn withdraw(&mut self) {
        self.open.clear();
    }

    fn ask(&mut self, request: Request) -> Pending {
        if !self.open.contains(&request) {
            self.open.push_back(request);
        }
        Pending
    }
}

pub type Opened<'h, V> = (Class<<V as View<'h>>::Value>, Body<'h, V>);

/// A stretch in which no JavaScript runs. Roots, ids and tickets carry over to the next session.
pub trait Session<'h>: Deref<Target = Self::View> {
    type Value: Word + 'h;
    type View: View<'h, Value = Self::Value>;

    /// Pushes onto the root stack, which starts with the two inputs.
    fn push_root(&mut self, value: Self::Value);
    fn root(&self, position: u32) -> Self::Value;
    fn root_count(&self) -> u32;
    fn truncate_roots(&mut self, len: u32);

    /// The id of an object or a function.
    fn identify(&mut self, object: Self::Value) -> Id;
    /// The id of an object, if it has one already.
    fn known_id(&self, object: Self::Value) -> Option<Id>;
    /// The object, not a function, that has this id.
    fn identified(&self, object: Id) -> Self::Value;
    /// Holds a value until the comparison ends, so that it can be handed to the caller.
    fn retain(&mut self, value: Self::Value) -> Ticket;

    /// The snapshot that was fetched for an object, if any.
    fn snapshot(&self, object: Id) -> Option<&'h [Self::Value]>;
    fn requests(&mut self) -> &mut Requests;
    /// The answer to the last [`Session::ask_js_walk`].
    fn answer(&self) -> &'h [Self::Value];

    /// Opens an object. A function opens too: its one part is the primitive that it converts to.
    fn open(
        &mut self,
        shapes: &mut ShapeCache<'h, Self::View>,
        object: Self::Value,
    ) -> Result<Opened<'h, Self::View>, Pending> {
        if let Some(opened) = shapes.recognize(object) {
            return Ok(opened);
        }
        let id = self.identify(object);
        let words = self.snapshot(id).ok_or_else(|| self.requests().ask(Request::Snapshot(id)))?;
        let (class, snapshot) = Snapshot::decode(**self, id, words);
        Ok((class, Body::Snapshot(snapshot)))
    }

    /// The value of a property whose getter has to run. Any other value is returned as it is.
    #[inline]
    fn resolve(&mut self, value: Self::Value) -> Result<Self::Value, Pending> {
        let Some((owner, position)) = value.as_unread() else { return Ok(value) };
        let words = self.snapshot(owner).expect("an unread property comes from a snapshot");
        if snapshot::is_unread(words, position) {
            return Err(self.requests().ask(Request::Read(owner, position)));
        }
        Ok(words[position as usize])
    }

    /// The verdict of the user's comparator on two objects, if one covers both.
    fn judge(&mut self, pair: [Self::Value; 2]) -> Result<Option<bool>, Pending> {
        let [a, b] = pair.map(|object| self.identify(object));
        let requests = self.requests();
        requests.judgements.get(&(a, b)).copied().ok_or_else(|| requests.ask(Request::Judge(a, b)))
    }

    /// Asks the JavaScript walk, in place of any request so far.
    fn ask_js_walk(&mut self, question: Question) -> Pending {
        let requests = self.requests();
        requests.withdraw();
        requests.question = question;
        requests.ask(Request::Walk)
    }

    /// Asks the runtime to flatten two strings. It keeps the flat text, so later reads are cheap.
    fn flatten(&mut self, ropes: [Self::Value; 2]) -> Pending {
        assert!(ropes.iter().all(|&rope| self.decode(rope) == Decoded::String));
        let tickets = ropes.map(|rope| self.retain(rope));
        self.requests().ask(Request::Flatten(tickets))
    }
}
