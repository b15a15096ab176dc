//! What the engine may ask about JavaScript values, and the two readers that answer.
//!
//! A [`Heap`] is a view during which no JavaScript runs and nothing moves. Its values carry its
//! lifetime, so none can outlive it. When an answer needs JavaScript, the heap notes the request
//! and the engine returns [`Pending`]; [`Reader::fetch`] then runs the JavaScript, and the engine
//! resumes on a fresh heap.

mod body;
#[allow(unsafe_code)]
mod choice;
#[allow(unsafe_code)]
mod direct;
mod heap;
mod host;
#[cfg(test)]
pub mod mock;
#[allow(unsafe_code)]
mod portable;
mod requests;
mod snapshot;
mod values;

pub use body::{Body, open, resolve};
pub use choice::{Done, Job, Readers, count_properties, enable_direct};
pub use direct::Layout;
pub use heap::{Heap, Live, Word};
pub use host::Host;
pub use portable::node_api;
pub use requests::{Request, Requests};
pub use values::{
    Class, Element, Elements, Entries, Kind, Packing, Peek, Plain, Shape, Sight, View,
};

/// The step needs JavaScript to run first, and is to be taken again after that.
#[derive(Debug)]
pub struct Pending;

/// Names one object for the rest of a comparison. Ids are small and dense.
pub type Id = u32;

/// Names one retained value for the rest of a comparison.
pub type Ticket = u32;

/// Where an object holds one of its named properties.
pub type Slot = u32;

pub trait Reader {
    type Heap<'h>: Heap<'h>
    where
        Self: 'h;
    type Error;

    fn heap(&mut self) -> Self::Heap<'_>;
    /// Runs the JavaScript that the last heap asked for.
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

impl From<node_api::Thrown> for ReadError {
    fn from(_: node_api::Thrown) -> Self {
        Self::Thrown
    }
}

/// A reader of real JavaScript values.
pub trait JsReader<'s>: Reader<Error = ReadError> {
    /// Fails if anything read so far was unsound, in which case no result may be used.
    fn check(&self) -> Result<(), ReadError>;
    /// The retained values, by ticket. It ends the reader's use.
    fn redeem_all(&mut self) -> node_api::Outcome<Vec<node_api::Js<'s>>>;
}
