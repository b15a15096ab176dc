//! Listing the children of the pair in the top frame: elements, then properties, then entries.

use super::subsequence::{self, Subsequence};
use super::{Search, Sides, Walk};
use crate::engine::kinds::{self, HiddenPair};
use crate::engine::primitives::is_same_value;
use crate::engine::worklist::{BATCH, Stage, Step, Stop, Worklist, require};
use crate::engine::worklist::{elements, properties};
use crate::protocol::Kind;
use crate::reader::{Decoded, Elements, FieldPairs, Session, View};

/// Offers the named properties from position `start` on.
#[inline(always)]
pub(super) fn list_fields<'h, S: Session<'h>>(
    list: &mut Worklist<'h, S>,
    fields: &FieldPairs<'_, 'h, S::View>,
    start: usize,
) -> Step {
    list.stack.work += fields.len() as u64;
    if fields.has_unpaired && list.rules.ignores_undefined {
        return (start..fields.len()).try_for_each(|at| {
            properties::offer_or_undefined(list, fields.values(at), fields.key(at))
        });
    }
    for at in start..fields.len() {
        list.offer(fields.values(at), || fields.key(at))?;
    }
    Ok(())
}

impl<'h, S: Session<'h>> Walk<'h, S> {
    /// Lists a new frame's first children, and records in the frame where to go on.
    #[inline(never)]
    pub(super) fn list_children(
        &mut self,
        sides: &Sides<'h, S::View>,
        same_elements: usize,
        batch: u32,
    ) -> Step {
        let ([a, b], rules) = (&sides.bodies, self.list.rules);
        if sides.kind == Kind::Array && rules.ignores_order {
            return self.list_from_fields(sides);
        }
        if sides.kind != Kind::Array && rules.ignores_undefined_indices {
            elements::list_as_properties(&mut self.list, &sides.bodies)?;
            return self.list_from_fields(sides);
        }
        let may_shift = sides.kind == Kind::Array
            && rules.allows_extra
            && !(a.length() == b.length() && kinds::is_filled(self.list.view(), rules, b));
        if may_shift && subsequence::holds_in_place(&mut self.list, &sides.bodies) {
            return self.list_from_fields(sides);
        }
        if may_shift {
            let search = Subsequence::new(&mut self.list, &sides.bodies);
            self.start_search(Search::Subsequence(search));
            return Ok(());
        }
        let aligns = self.report.options.aligns && sides.kind == Kind::Array && !rules.allows_extra;
        if aligns && self.list.is_reporting() && self.start_alignment(&sides.bodies, same_elements)
        {
            return Ok(());
        }
        self.list_from_elements(sides, same_elements, batch)
    }

    /// Lists the top frame's next children, now that the earlier ones are done.
    #[inline(never)]
    pub(super) fn list_more(&mut self) -> Step {
        let (frame, pair) = (*self.list.frame(), self.list.pair_at(self.list.depth()));
        self.list.clear_children(frame.floor);
        let opened = self.open(pair)?;
        self.list.frame().stage = Stage::Done;
        match (opened, frame.stage) {
            // A getter has changed the class of an object that was half compared.
            (Err(false), _) if self.list.is_reporting() => self.report_pair(pair, None),
            (Err(verdict), _) => require(verdict),
            (Ok(sides), Stage::Elements) => {
                let mut start = frame.next_index;
                if let (Some(js_walk), Kind::Array) = (&mut self.js_walk, sides.kind) {
                    start = js_walk
                        .skip_run(&mut self.list, self.visited, &sides.bodies, start)
                        .inspect_err(|_| self.list.frame().stage = Stage::Elements)?;
                }
                self.list_from_elements(&sides, start as usize, frame.batch_size)
            }
            (Ok(sides), Stage::Entries) => self.list_entries(&sides),
            (Ok(sides), _) => self.list_from_fields(&sides),
        }
    }

    /// Lists a batch of elements from `start` on, and after the last one goes on to the properties.
    fn list_from_elements(
        &mut self,
        sides: &Sides<'h, S::View>,
        mut start: usize,
        batch: u32,
    ) -> Step {
        // List one element at a time while the JavaScript walk may take over the rest.
        let mut size = if self.js_walk.is_some() { 1 } else { BATCH };
        if self.scanner.is_on
            && let [Elements::Values(a), Elements::Values(b) | Elements::Integers(b)]
            | [Elements::Integers(a), Elements::Values(b)] =
                sides.bodies.map(|body| body.elements())
            && let (Some(a), Some(b)) = (a.get(start..a.len().min(b.len())), b.get(start..))
            && !self.visited.memo.has_sharing()
        {
            let lists = [a, &b[..a.len()]];
            start += self.scanner.scan_lists(
                &mut self.list,
                &mut self.shapes,
                *self.has_shared_objects,
                lists,
            );
            size = 1;
        }
        match elements::list(&mut self.list, &sides.bodies, start, size.max(batch))? {
            Some(next) => {
                let frame = self.list.frame();
                frame.stage = Stage::Elements;
                (frame.next_index, frame.batch_size) = (next as u32, batch);
                Ok(())
            }
            None => self.list_from_fields(sides),
        }
    }

    fn list_from_fields(&mut self, sides: &Sides<'h, S::View>) -> Step {
        let terms = (self.list.view(), self.list.rules);
        kinds::pair_hidden(terms, sides.kind, &sides.bodies, |pair| self.offer_hidden(pair))?;
        let fields = self.shapes.pair_fields(&sides.bodies);
        let start = self.list.frame().same_fields as usize;
        list_fields(&mut self.list, &fields, start)?;
        match sides.kind {
            Kind::Set | Kind::Map => self.list_entries(sides),
            Kind::Array if self.list.rules.ignores_order => self.list_entries(sides),
            Kind::Object
            | Kind::Arguments
            | Kind::Array
            | Kind::Date
            | Kind::RegExp
            | Kind::Error
            | Kind::Wrapper
            | Kind::Weak
            | Kind::Promise
            | Kind::Content
            | Kind::Opaque
            | Kind::ArrayBuffer
            | Kind::DataView
            | Kind::TypedArray => Ok(()),
        }
    }

    /// Offers two values that count without being enumerable properties, such as Errors' messages.
    fn offer_hidden(
        &mut self,
        HiddenPair { key, values: pair @ [a, b], must_be_identical }: HiddenPair<S::Value>,
    ) -> Step {
        let view = self.list.view();
        let is_identical = match (view.decode(a), view.decode(b)) {
            _ if !must_be_identical => return self.list.offer(pair, || key),
            (Decoded::Number(x), Decoded::Number(y)) => x == y,
            _ => is_same_value(view, a, b, &mut self.list.stack.texts),
        };
        match (is_identical, self.list.is_reporting()) {
            (true, _) => Ok(()),
            (false, true) => self.report_pair(pair, Some(key)),
            (false, false) => Err(Stop::Differ),
        }
    }

    fn list_entries(&mut self, sides: &Sides<'h, S::View>) -> Step {
        // Entries change the frame's `step_kind` and may start a search, so earlier children finish first.
        if self.list.has_waiting_children() {
            self.list.frame().stage = Stage::Entries;
            return Ok(());
        }
        let (mut context, _) = self.lend();
        if let Some(matcher) = context.list_entries(sides.kind, &sides.bodies)? {
            self.start_search(Search::Matching(matcher));
        }
        Ok(())
    }
}
