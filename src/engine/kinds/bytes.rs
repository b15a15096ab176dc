//! The content of buffers and views.

use half::f16;

use super::Semantics;
use crate::engine::primitives::hash::{Hash, Hasher};
use crate::engine::primitives::numbers::{compares_numbers, long_bytes_agree};
use crate::engine::worklist::Worklist;
use crate::protocol::{Element, Kind};
use crate::reader::{Body, Session, View};

pub(super) struct Bytes;

impl Semantics for Bytes {
    #[inline(never)]
    fn equal<'h, S: Session<'h>>(
        list: &mut Worklist<'h, S>,
        _: Kind,
        bodies: &[Body<'h, S::View>; 2],
    ) -> bool {
        let [(element, a), (other, b)] = bodies.map(|body| body.bytes(list.view()));
        list.stack.work += a.len() as u64 / 32;
        if !list.stack.can_afford(0) || element != other {
            false
        } else if a.len() != b.len() {
            list.rules.allows_extra && is_subsequence(b, a)
        } else {
            long_bytes_agree(list.rules, element, [a, b], S::View::ALLOWS_THREADS)
        }
    }

    fn hash<'h, S: Session<'h>>(
        hasher: &mut Hasher<'_, 'h, S>,
        _: S::Value,
        body: &Body<'h, S::View>,
    ) -> Hash {
        let (element, bytes) = body.bytes(**hasher.session);
        if hasher.rules.allows_extra {
            return Hash::default();
        }
        hasher.state.work += bytes.len() as u64 / 32;
        if !compares_numbers(hasher.rules, element) {
            return hasher.hash(bytes).into();
        }
        floats(element, bytes).fold(Hash::default(), |all, number| {
            let Hash { bits, position } = hasher.number(number + 0.0);
            Hash { bits: hasher.hash((all.bits, bits)), position: all.position * 0.9 + position }
        })
    }
}

fn is_subsequence(part: &[u8], whole: &[u8]) -> bool {
    let mut rest = whole.iter();
    part.iter().all(|wanted| rest.any(|byte| byte == wanted))
}

/// The numbers in an array of floats.
fn floats(element: Element, bytes: &[u8]) -> impl Iterator<Item = f64> {
    bytes.chunks_exact(element.width()).map(|bytes| match *bytes {
        [a, b] => f16::from_ne_bytes([a, b]).to_f64(),
        [a, b, c, d] => f32::from_ne_bytes([a, b, c, d]).into(),
        _ => bytes.try_into().map_or(f64::NAN, f64::from_ne_bytes),
    })
}
