//! Reads known values with both readers, which have to agree.

use std::fmt::Write;

use super::DirectReader;
use super::calibration::Calibration;
use crate::node_api::{Js, Outcome, Thrown};
use crate::protocol::{Code, ErrorField, Kind};
use crate::reader::portable::PortableReader;
use crate::reader::shape_cache::Shapes;
use crate::reader::{
    Decoded, Host, JsReader, Pending, ReadError, Reader, Scope, Session, ShapeCache, View,
};

/// Tests `calibration` on a list of objects to read in place, and a list of objects to decline.
pub fn run<'s>(
    calibration: &Calibration,
    (host, scope): (Host<'s>, &Scope),
    readable: Js<'s>,
    declined: Js<'s>,
) -> Outcome<Result<(), String>> {
    let (readable, declined) = (readable.items()?, declined.items()?);
    let all = [&readable[..], &declined].concat();
    let mut portable = PortableReader::new(&readable, host)?;
    let expected = transcribe_all(&mut portable, scope, readable.len());

    // SAFETY: nothing else calls into V8 before the reader's last use.
    let mut direct = unsafe { DirectReader::new(calibration, &all, host, Vec::new()) };
    let (session, mut recognizer) = (direct.session(), Default::default());
    let is_misjudged = |&at: &usize| {
        session.recognize(&mut recognizer, session.root(at as u32)).is_some()
            != (at < readable.len())
    };
    if let Some(sample) = (0..all.len()).find(is_misjudged) {
        return Ok(Err(format!("sample {sample} was not recognised for what it is")));
    }
    let (found, expected) = match (transcribe_all(&mut direct, scope, readable.len()), expected) {
        (Ok(found), Ok(expected)) => (found, expected),
        (Err(ReadError::Thrown), _) | (_, Err(ReadError::Thrown)) => return Err(Thrown),
        _ => return Ok(Err("a sample was unreadable".into())),
    };
    if let Some(sample) = (0..readable.len()).find(|&at| found.lines[at] != expected.lines[at]) {
        return Ok(Err(format!("sample {sample} was misread")));
    }
    for (found, expected) in found.references.iter().zip(expected.references) {
        if !found.is_identical(expected)? {
            return Ok(Err("a reference was misread".into()));
        }
    }
    Ok(Ok(()))
}

struct Transcript<'s> {
    lines: Vec<String>,
    /// The objects, functions and symbols in the lines.
    references: Vec<Js<'s>>,
}

fn transcribe_all<'s>(
    reader: &mut impl JsReader<'s>,
    scope: &Scope,
    count: usize,
) -> Result<Transcript<'s>, ReadError> {
    let mut lines = Vec::new();
    while lines.len() < count {
        let line = transcribe(reader.session(), scope, lines.len() as u32);
        match line {
            Ok(line) => lines.push(line),
            Err(Pending) => reader.fetch()?,
        }
    }
    reader.check()?;
    Ok(Transcript { lines, references: reader.redeem_all()? })
}

/// All that the engine can ask about the object at `position` in the root stack.
fn transcribe<'h>(
    mut session: impl Session<'h>,
    scope: &'h Scope,
    position: u32,
) -> Result<String, Pending> {
    let (view, mut shapes) = (*session, ShapeCache::new(*session, scope, Box::default()));
    let (class, body) = session.open(&mut shapes, session.root(position))?;
    let mut line = format!("{:?} {}", class.kind, body.length());
    let mut values = vec![class.tag, class.prototype, class.constructor];
    let twice = [body; 2];
    let fields = shapes.pair_fields(&twice);
    values.extend((0..fields.len()).flat_map(|at| [fields.key(at), fields.values(at)[0]]));
    let elements = body.sorted_elements(view);
    values.extend(elements.into_iter().flat_map(|(index, value)| [view.index(index), value]));
    match class.kind {
        Kind::Date => _ = write!(line, " {}", body.time(view)),
        Kind::ArrayBuffer | Kind::DataView | Kind::TypedArray => {
            _ = write!(line, " {:?}", body.bytes(view))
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
    for value in values {
        let decoded = view.decode(value);
        _ = write!(line, " {decoded:?}");
        match decoded {
            Decoded::String => {
                let units: Vec<_> = view.text(value, &mut Vec::new()).units().collect();
                line += &String::from_utf16_lossy(&units);
            }
            Decoded::BigInt => _ = write!(line, "{:?}", view.bigint(value)),
            Decoded::Object | Decoded::Function | Decoded::Symbol => _ = session.retain(value),
            _ => {}
        }
    }
    Ok(line)
}
