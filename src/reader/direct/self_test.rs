//! Reads known values with both readers, which have to agree.

use std::fmt::Write;

use super::DirectReader;
use super::calibration::Calibration;
use crate::reader::node_api::{Js, Outcome, Thrown};
use crate::reader::portable::PortableReader;
use crate::reader::{Heap, Host, JsReader, Kind, Pending, ReadError, Reader, View, open};

/// Tests `calibration` on a list of objects to read in place, and a list of objects to decline.
pub fn run<'s>(
    calibration: &Calibration,
    host: Host<'s>,
    readable: Js<'s>,
    declined: Js<'s>,
) -> Outcome<Result<(), String>> {
    let (readable, declined) = (readable.items()?, declined.items()?);
    let all = [&readable[..], &declined].concat();
    let mut portable = PortableReader::new(&readable, host, true)?;
    let expected = transcribe_all(&mut portable, readable.len());

    // SAFETY: nothing else calls into V8 before the reader's last use.
    let mut direct = unsafe { DirectReader::new(calibration, &all, host, Vec::new()) };
    let mut heap = direct.heap();
    let is_misjudged =
        |&at: &usize| heap.live(heap.kept(at as u32)).is_some() != (at < readable.len());
    if let Some(sample) = (0..all.len()).find(is_misjudged) {
        return Ok(Err(format!("sample {sample} was not recognised for what it is")));
    }
    let (found, expected) = match (transcribe_all(&mut direct, readable.len()), expected) {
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
    count: usize,
) -> Result<Transcript<'s>, ReadError> {
    let mut lines = Vec::new();
    while lines.len() < count {
        let line = transcribe(&mut reader.heap(), lines.len() as u32);
        match line {
            Ok(line) => lines.push(line),
            Err(Pending) => reader.fetch()?,
        }
    }
    reader.check()?;
    Ok(Transcript { lines, references: reader.redeem_all()? })
}

/// All that the engine can ask about the kept object at `position`.
fn transcribe<'h, H: Heap<'h>>(heap: &mut H, position: u32) -> Result<String, Pending> {
    let (class, body) = open(heap, heap.kept(position))?;
    let mut line = format!("{:?} {}", class.kind, body.length());
    let mut values = vec![class.tag, class.prototype, class.constructor];
    body.for_each_field(heap, true, |key, slot| {
        values.extend([key, body.key(slot), body.field(slot)])
    });
    let mut elements = Vec::new();
    body.for_each_element(heap, |_, index, value| {
        elements.push((index, value));
        true
    });
    elements.sort_unstable_by_key(|&(index, _)| index);
    values
        .extend(elements.into_iter().flat_map(|(index, value)| [heap.number(index.into()), value]));
    match class.kind {
        Kind::Date => values.push(heap.number(body.time(heap))),
        Kind::View(_) => _ = write!(line, " {:?}", body.bytes(heap)),
        Kind::Set | Kind::Map => {
            let entries = body.entries(heap, class.kind);
            values.push(heap.number(entries.size as f64));
            values.extend(entries.iter().flatten());
        }
        _ => {}
    }
    for value in values {
        let view = heap.view(value);
        _ = write!(line, " {view:?}");
        match view {
            View::String => {
                let units: Vec<_> = heap.text(value, &mut Vec::new()).units().collect();
                line += &String::from_utf16_lossy(&units);
            }
            View::BigInt => _ = write!(line, "{:?}", heap.bigint(value)),
            View::Object | View::Function | View::Symbol => _ = heap.retain(value),
            _ => {}
        }
    }
    Ok(line)
}
