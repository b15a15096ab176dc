//! The members of two collections that are being matched, and who has been paired with whom.

use std::ops::Range;

use super::index::NONE;
use crate::reader::{Session, View};

/// How many members ahead of the current one are prefetched into the CPU cache.
const LOOKAHEAD: u32 = 8;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// The member may match any member of the other side.
    Open,
    /// The entry is paired by an unambiguous key, and its value has yet to be compared with its partner's.
    Bound,
    /// The member is paired for good, with nothing left to compare.
    Settled,
    /// The search found no match for this expected member.
    Unmatched,
}

/// Members are numbered, actual before expected. Their keys and values lie on the root stack.
pub(super) struct Members {
    pub floor: u32,
    /// Roots for each member: 1 in a Set, 2 in a Map.
    pub width: u32,
    pub actual_count: u32,
    pub roles: Vec<Role>,
    /// By member, its current partner or [`NONE`].
    pub partners: Vec<u32>,
    /// Whether a match may be undone so that another member finds a partner.
    pub may_displace: bool,
}

impl Members {
    pub fn count(&self) -> u32 {
        self.roles.len() as u32
    }

    pub fn sides(&self) -> [Range<u32>; 2] {
        [0..self.actual_count, self.actual_count..self.count()]
    }

    /// The positions of a member's key and value in the root stack.
    #[inline(always)]
    pub fn roots(&self, member: u32) -> Range<u32> {
        let start = self.floor + member * self.width;
        start..start + self.width
    }

    #[inline(always)]
    pub fn key<'h, S: Session<'h>>(&self, session: &S, member: u32) -> S::Value {
        session.root(self.roots(member).start)
    }

    #[inline(always)]
    pub fn value<'h, S: Session<'h>>(&self, session: &S, member: u32) -> S::Value {
        session.root(self.roots(member).end - 1)
    }

    /// Prefetches a member's key and the cache lines around it, where its children tend to lie.
    #[inline(always)]
    pub fn prefetch<'h>(&self, session: &impl Session<'h>, member: u32) {
        let key = self.key(session, member);
        for offset in [0, 64, 128, -64, -128] {
            session.prefetch(key, offset);
        }
    }

    /// Prefetches the member [`LOOKAHEAD`] places after this one, for a loop over the members.
    #[inline(always)]
    pub fn prefetch_after<'h>(&self, session: &impl Session<'h>, member: u32) {
        self.prefetch(session, (member + LOOKAHEAD).min(self.count() - 1));
    }

    pub fn is_free(&self, member: u32) -> bool {
        self.roles[member as usize] == Role::Open && self.partners[member as usize] == NONE
    }

    /// Whether a member belongs in the bipartite matching: it is free, or its match may be undone.
    pub fn takes_part(&self, member: u32) -> bool {
        self.roles[member as usize] == Role::Open
            && (self.may_displace || self.partners[member as usize] == NONE)
    }

    pub fn pair(&mut self, [a, b]: [u32; 2], role: Role) {
        (self.partners[a as usize], self.partners[b as usize]) = (b, a);
        (self.roles[a as usize], self.roles[b as usize]) = (role, role);
    }
}
