//! What the engine may ask about JavaScript values, and the two readers that answer.
//!
//! A [`Session`] lasts while no JavaScript runs and nothing moves. Its [`View`] and its values carry
//! its lifetime, so none can outlive it. When an answer needs JavaScript, the session notes the
//! request and the engine returns [`Pending`]; [`Reader::fetch`] then runs the JavaScript, and the
//! engine resumes in a new session.
//!
//! No safe function here has a precondition: misuse gives a wrong answer or a panic.
#![allow(unsafe_code)]

mod body;
mod choice;
mod direct;
mod entries;
mod host;
mod key_pairing;
#[cfg(test)]
pub mod mock;
mod portable;
mod session;
mod shape_cache;
mod size;
mod snapshot;
mod values;
mod view;

pub use body::Body;
pub use choice::{Done, Glance, Job, Readers, count_properties, glance};
pub use direct::{Layout, enable as enable_direct};
pub use entries::Entries;
pub use host::Host;
pub use session::{Pending, Question, Session};
pub use shape_cache::{Children, FieldPairs, Order, Planner, ShapeCache, ShapeStore};
pub use size::{size_of, width_of};
pub use values::{Class, Decoded, Elements, Scope};
pub use view::{View, Word};

use crate::node_api::{Js, Outcome, Thrown};

/// Names one object for the rest of a comparison. Ids are small and dense.
pub type Id = u32;

/// Names one retained value for the rest of a comparison.
pub type Ticket = u32;

pub trait Reader {
    type Session<'h>: Session<'h>
    where
        Self: 'h;
    type Error;

    fn session(&mut self) -> Self::Session<'_>;
    /// Runs the JavaScript that the last session asked for.
    fn fetch(&mut self) -> Result<(), Self::Error>;
}

/// Why a reader of JavaScript values gave up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ReadError {
    /// A JavaScript exception is pending, or the thread is being stopped.
    Thrown,
    /// The direct reader met a representation that it does not know.
    Unreadable,
}

impl From<Thrown> for ReadError {
    fn from(_: Thrown) -> Self {
        Self::Thrown
    }
}

/// A reader of real JavaScript values.
trait JsReader<'s>: Reader<Error = ReadError> {
    /// Fails if any read so far has failed, in which case no result may be used.
    fn check(&self) -> Result<(), ReadError>;
    /// Returns the retained values, indexed by ticket. This must be the reader's last use.
    fn redeem_all(&mut self) -> Outcome<Vec<Js<'s>>>;
}
