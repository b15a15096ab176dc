//! Ids for objects that the collector may move.
//!
//! While no JavaScript runs, an object is found by its address. Afterwards it is found by V8's
//! identity hash, so a collection costs nothing however many objects have an id.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;
use hashbrown::{HashMap, HashTable};

use super::context::Context;
use super::memory::Tagged;
use super::properties::identity_hash;
use super::roots::Roots;
use crate::node_api::Js;
use crate::reader::Id;

#[derive(Default)]
pub struct Identities<'s> {
    /// The objects, indexed by id. The reader roots them before any JavaScript runs.
    pub objects: Roots<'s>,
    /// The objects that got their id since JavaScript last ran.
    by_address: HashMap<usize, Id>,
    by_identity_hash: HashTable<(u32, Id)>,
}

fn spread(identity_hash: u32) -> u64 {
    FixedState::default().hash_one(identity_hash)
}

impl<'s> Identities<'s> {
    #[inline]
    fn find_settled<'h>(&self, context: &Context<'h>, object: Tagged<'h>) -> Option<Id> {
        if self.by_identity_hash.is_empty() {
            return None;
        }
        let hash = identity_hash(context, object);
        let is_it = |&(other, id): &(u32, Id)| {
            // SAFETY: these objects have been rooted, and the context shows that nothing moves in `'h`.
            other == hash && unsafe { self.objects.get(id as usize) } == object
        };
        self.by_identity_hash.find(spread(hash), is_it).map(|&(_, id)| id)
    }

    #[inline]
    pub fn find<'h>(&self, context: &Context<'h>, object: Tagged<'h>) -> Option<Id> {
        self.by_address.get(&object.raw()).copied().or_else(|| self.find_settled(context, object))
    }

    #[inline]
    pub fn identify<'h>(&mut self, context: &Context<'h>, object: Tagged<'h>) -> Id {
        self.find_settled(context, object).unwrap_or_else(|| {
            *self.by_address.entry(object.raw()).or_insert_with(|| {
                self.objects.push(object);
                self.objects.len() as Id - 1
            })
        })
    }

    /// Forgets all addresses, and returns the rooted objects that need an identity hash now.
    pub fn unsettled(&mut self) -> &[Js<'s>] {
        // Clearing takes time in proportion to the capacity.
        self.by_address.clear();
        self.by_address.shrink_to(16);
        &self.objects.handles()[self.by_identity_hash.len()..]
    }

    /// Files the objects from [`Self::unsettled`] under the identity hashes that they now have.
    pub fn settle(&mut self, context: &Context) {
        for id in self.by_identity_hash.len()..self.objects.handles().len() {
            // SAFETY: the object is rooted, and the context shows that nothing moves meanwhile.
            let hash = identity_hash(context, unsafe { self.objects.get(id) });
            self.by_identity_hash
                .insert_unique(spread(hash), (hash, id as Id), |&(hash, _)| spread(hash));
        }
    }
}
