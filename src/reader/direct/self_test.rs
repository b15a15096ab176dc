//! Reads the values of `lib/reader/direct/samples.js` in place, and checks what it finds in them.

use super::DirectReader;
use super::calibration::Calibration;
use crate::node_api::{Js, Outcome, Type};
use crate::protocol::{Code, ErrorField, Kind};
use crate::reader::session::Opened;
use crate::reader::{Decoded, Host, JsReader, Reader, Scope, Session, ShapeCache, Ticket, View};

/// One value, as the direct reader has read it.
enum Found {
    Simple(Decoded),
    Text(Vec<u16>),
    BigInt((bool, Vec<u64>)),
    Reference(Decoded, Ticket),
}

impl Found {
    fn is(&self, expected: Js, retained: &[Js]) -> Outcome<bool> {
        Ok(match (self, expected.type_of()?) {
            (Self::Simple(Decoded::Undefined), Type::Undefined)
            | (Self::Simple(Decoded::Null), Type::Null) => true,
            (Self::Simple(Decoded::Boolean(flag)), Type::Boolean) => *flag == expected.boolean()?,
            (Self::Simple(Decoded::Number(number)), Type::Number) => {
                number.to_bits() == expected.number()?.to_bits()
            }
            (Self::Text(units), Type::String) => *units == expected.utf16()?,
            (Self::BigInt(digits), Type::BigInt) => *digits == expected.bigint()?,
            (Self::Reference(Decoded::Object, ticket), Type::Object)
            | (Self::Reference(Decoded::Function, ticket), Type::Function)
            | (Self::Reference(Decoded::Symbol, ticket), Type::Symbol) => {
                retained[*ticket as usize].is_identical(expected)?
            }
            _ => false,
        })
    }
}

/// Tests `calibration` on objects to read in place, each with a transcript, and objects to decline.
pub fn run<'s>(
    calibration: &Calibration,
    (host, scope): (Host<'s>, &Scope),
    [readable, transcripts, declined]: [Js<'s>; 3],
) -> Outcome<Result<(), String>> {
    let (readable, transcripts) = (readable.items()?, transcripts.items()?);
    let all = [&readable[..], &declined.items()?].concat();

    // SAFETY: nothing else calls into V8 before the reader's last use.
    let mut reader = unsafe { DirectReader::new(calibration, &all, host, Vec::new()) };
    let mut session = reader.session();
    let mut shapes = ShapeCache::new(*session, scope, Box::default());
    let mut found = Vec::new();
    for sample in 0..all.len() {
        match (shapes.recognize(session.root(sample as u32)), sample < readable.len()) {
            (Some(opened), true) => found.push(transcribe(&mut session, &mut shapes, opened)),
            (None, false) => {}
            _ => return Ok(Err(format!("sample {sample} was not recognised for what it is"))),
        }
    }
    drop(shapes);
    if reader.check().is_err() {
        return Ok(Err("a sample was unreadable".into()));
    }
    let retained = reader.redeem_all()?;

    for (sample, found) in found.iter().enumerate() {
        let expected = transcripts.get(sample).map_or(Ok(Vec::new()), |list| list.items())?;
        let mut agrees = found.len() == expected.len();
        for (found, &expected) in found.iter().zip(&expected) {
            agrees &= found.is(expected, &retained)?;
        }
        if !agrees {
            return Ok(Err(format!("sample {sample} was misread")));
        }
    }
    Ok(Ok(()))
}

/// Lists all that the engine can ask about an object, in the order of its transcript.
fn transcribe<'h, S: Session<'h>>(
    session: &mut S,
    shapes: &mut ShapeCache<'h, S::View>,
    (class, body): Opened<'h, S::View>,
) -> Vec<Found> {
    let view = **session;
    let mut values = [class.kind as u32, body.length()].map(|number| view.index(number)).to_vec();
    values.extend([class.tag, class.prototype, class.constructor]);
    for (index, value) in body.sorted_elements(view) {
        values.extend([view.index(index), value]);
    }
    let twice = [body; 2];
    let fields = shapes.pair_fields(&twice);
    values.extend((0..fields.len()).flat_map(|at| [fields.key(at), fields.values(at)[0]]));
    match class.kind {
        Kind::ArrayBuffer | Kind::DataView | Kind::TypedArray => {
            let (element, bytes) = body.bytes(view);
            values.push(view.index(element as u32));
            values.extend(bytes.iter().map(|&byte| view.index(byte.into())));
        }
        Kind::Wrapper => values.push(body.part(0)),
        Kind::Error => values.extend((0..=2 * ErrorField::ALL.len()).map(|index| body.part(index))),
        Kind::Set | Kind::Map => {
            let entries = body.entries(view, class.kind);
            values.push(view.index(entries.size as u32));
            values.extend(entries.iter().flatten());
        }
        _ => {}
    }
    let read = |value| match view.decode(value) {
        Decoded::String => Found::Text(view.text(value, &mut Vec::new()).units().collect()),
        Decoded::BigInt => {
            let (negative, words) = view.bigint(value);
            Found::BigInt((negative, words.to_vec()))
        }
        decoded @ (Decoded::Object | Decoded::Function | Decoded::Symbol) => {
            Found::Reference(decoded, session.retain(value))
        }
        decoded => Found::Simple(decoded),
    };
    let time = (class.kind == Kind::Date).then(|| Found::Simple(Decoded::Number(body.time(view))));
    values.into_iter().map(read).chain(time).collect()
}
