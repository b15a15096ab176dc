//! Quick counts of what two values hold, by which a runner's adapter decides who compares.

use super::direct::{self, DirectReader};
use super::{Body, Decoded, Elements, Host, Reader, Session, View};
use crate::node_api::Js;
use crate::protocol::{Kind, Size};

/// A string of at least `MIN_LONG_STRING` characters counts as one value per this many.
const CHARACTERS_PER_VALUE: usize = 10;
const MIN_LONG_STRING: usize = 100;

/// Two objects whose property counts differ by no more than this never count as lopsided.
const MIN_LOPSIDED: usize = 256;

/// The kinds that a runner's matcher may cover.
const PLAIN: [Kind; 8] = {
    use Kind::*;
    [Object, Array, Date, Set, Map, TypedArray, Error, RegExp]
};

/// Whether two values have more than `limit` elements, properties and entries, unfolded into trees
/// as a runner compares and prints them. `None` without the direct reader. No JavaScript runs:
/// objects that would need some, or whose kind is not in [`PLAIN`], are not entered.
pub fn size_of<'s>(inputs: [Js<'s>; 2], host: Host<'s>, limit: usize) -> Option<Size> {
    // SAFETY: the reader is used once, straight away.
    let mut reader = unsafe { DirectReader::new(direct::proven()?, &inputs, host, Vec::new()) };
    let session = reader.session();
    Some(measure(*session, [session.root(0), session.root(1)], limit))
}

/// Roughly how many elements, properties or entries the first of two objects has. `None` unless
/// both are of one kind and similar size, can be read in place, and are not sparse arrays.
pub fn width_of<'s>(inputs: [Js<'s>; 2], host: Host<'s>) -> Option<usize> {
    // SAFETY: the reader is used once, straight away.
    let mut reader = unsafe { DirectReader::new(direct::proven()?, &inputs, host, Vec::new()) };
    let session = reader.session();
    width(*session, [session.root(0), session.root(1)])
}

fn width<'h, V: View<'h>>(view: V, inputs: [V::Value; 2]) -> Option<usize> {
    let counts @ [count, _] = inputs.map(|value| view.count_properties(value));
    // A runner may read only the narrow object's keys, whereas recognising the wide one is linear in its size.
    let is_lopsided = counts[0].abs_diff(counts[1]) > MIN_LOPSIDED + 8 * counts[0].min(counts[1]);
    if is_lopsided {
        return None;
    }
    let mut recognizer = Default::default();
    let [a, b] = inputs.map(|value| {
        let (class, object) = view.recognize(&mut recognizer, value)?;
        let body = Body::<V>::InPlace(object);
        let is_sparse = class.kind == Kind::Array && matches!(body.elements(), Elements::Scattered);
        (!is_sparse).then_some((class.kind, body))
    });
    let ((kind, body), (other_kind, _)) = (a?, b?);
    (kind == other_kind).then(|| match kind {
        Kind::Set | Kind::Map => body.entries(view, kind).size,
        Kind::Object => count,
        _ => list_length(view, kind, &body),
    })
}

/// The length of an array or a typed array, and 0 for any other kind.
fn list_length<'h, V: View<'h>>(view: V, kind: Kind, body: &Body<'h, V>) -> usize {
    match kind {
        Kind::Array => body.length() as usize,
        Kind::TypedArray => {
            let (element, bytes) = body.bytes(view);
            bytes.len() / element.width()
        }
        _ => 0,
    }
}

fn measure<'h, V: View<'h>>(view: V, inputs: [V::Value; 2], limit: usize) -> Size {
    let weight_of = |value| match view.decode(value) {
        Decoded::String => {
            let length =
                view.flat_text(value).map_or_else(|| view.rope_len(value), |text| text.len());
            if length < MIN_LONG_STRING { 0 } else { length / CHARACTERS_PER_VALUE }
        }
        _ => 0,
    };
    let (mut recognizer, mut size) = (Default::default(), Size::SmallAndPlain);
    let mut count: usize = inputs.into_iter().map(weight_of).sum();
    // Each object that is left to count, with its depth; and the path to the one in hand.
    let (mut waiting, mut path) = (Vec::with_capacity(32), Vec::with_capacity(8));
    waiting
        .extend(inputs.into_iter().filter(|&value| view.is_object(value)).map(|value| (value, 0)));
    while let Some((value, depth)) = waiting.pop().filter(|_| count <= limit) {
        path.truncate(depth);
        if path.contains(&value) {
            continue;
        }
        path.push(value);
        // This count includes the spare capacity for elements, hence the margin.
        if view.count_properties(value) > 16 * limit {
            return Size::Large;
        }
        let recognized = view.recognize(&mut recognizer, value);
        let Some((class, object)) = recognized.filter(|(class, _)| PLAIN.contains(&class.kind))
        else {
            size = Size::Small;
            continue;
        };
        let body = Body::<V>::InPlace(object);
        count += list_length(view, class.kind, &body);
        let mut add = |child, weight| {
            count += weight + weight_of(child);
            if count <= limit && view.is_object(child) {
                waiting.push((child, depth + 1));
            }
            count <= limit
        };
        body.for_each_field(view, |_, child| _ = add(child, 1));
        if body.may_have_elements() && class.kind != Kind::TypedArray {
            body.for_each_element(view, |_, child| add(child, (class.kind != Kind::Array).into()));
        }
        if matches!(class.kind, Kind::Set | Kind::Map) {
            let mut entries = body.entries(view, class.kind).iter();
            entries.all(|[key, child]| add(key, 1) && (class.kind == Kind::Set || add(child, 0)));
        }
    }
    if count > limit { Size::Large } else { size }
}
