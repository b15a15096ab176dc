//! The entry points that take JavaScript values without conversion.
//!
//! They trust `lib/` to pass a real host and real samples. So they are private to this module, and only
//! Node-API can call them.
#![allow(unsafe_code)]

use napi::bindgen_prelude::Object;
use napi_derive::napi;

use crate::comparison::Comparison;
use crate::engine::{Attempt, Mode, Preset, ReportOptions, Rules};
use crate::node_api::{Function, Js, Outcome, export};
use crate::reader::Host;
use crate::settings::Compiled;
use crate::{coerce, reader};

#[napi(module_exports)]
pub fn export_functions(exports: Object) -> napi::Result<()> {
    export(&exports, c"createIsEqual", &create_is_equal)?;
    export(&exports, c"prove", &prove)?;
    export(&exports, c"differences", &differences)?;
    export(&exports, c"looseEqual", &loose_equal)?;
    export(&exports, c"looseSteps", &loose_steps)?;
    export(&exports, c"toPrimitive", &to_primitive)?;
    export(&exports, c"enableDirectReader", &enable_direct_reader)?;
    export(&exports, c"countProperties", &count_properties)?;
    export(&exports, c"sizeOf", &size_of)?;
    export(&exports, c"widthOf", &width_of)
}

fn as_host(argument: Js) -> Host {
    // SAFETY: each caller is an export, to which `lib/` passes a host in this argument.
    unsafe { Host::new(argument) }
}

/// Whether two values are equal under these settings.
impl Function<3> for Compiled {
    #[inline(always)]
    unsafe fn call<'s>(&self, [actual, expected, host]: [Js<'s>; 3]) -> Outcome<Js<'s>> {
        let comparison =
            Comparison { inputs: [actual, expected], compiled: self, host: as_host(host) };
        host.api().boolean(comparison.is_equal()?)
    }
}

/// Returns the predicate for the settings `id`, which spares each comparison their look-up.
fn create_is_equal([id]: [Js; 1]) -> Outcome<Js> {
    id.api().function(Compiled::get(id.number()? as u32))
}

fn comparison([actual, expected, id, host]: [Js<'_>; 4]) -> Outcome<Comparison<'static, '_>> {
    let compiled = Compiled::get(id.number()? as u32);
    Ok(Comparison { inputs: [actual, expected], compiled, host: as_host(host) })
}

/// Returns the work spent on trying to prove two values equal, negated if the proof failed.
fn prove([operands @ .., fuel]: [Js; 5]) -> Outcome<Js> {
    let Attempt { is_proved, work } = comparison(operands)?.prove(fuel.number()? as u64)?;
    fuel.api().number(if is_proved { work as f64 } else { -(work as f64) })
}

/// Returns three lists: the values; the path steps, as (previous, kind, key); and the differences,
/// as (path, actual, expected, shift). -1 stands for none.
fn differences([operands @ .., limit, aligns, keeps_whole]: [Js; 7]) -> Outcome<Js> {
    let options = ReportOptions {
        limit: limit.number()? as usize,
        aligns: aligns.boolean()?,
        keeps_typed_arrays_whole: keeps_whole.boolean()?,
    };
    let (api, (report, values)) = (limit.api(), comparison(operands)?.differences(options)?);
    let position = |position: Option<u32>| position.map_or(-1.0, f64::from);
    let steps = report.steps.iter();
    let steps: Vec<_> = steps
        .flat_map(|step| [position(step.previous), (step.kind as u8).into(), step.key as f64])
        .collect();
    let differences = report.differences.iter();
    let differences: Vec<_> = differences
        .flat_map(|each| {
            let [actual, expected] = each.values.map(position);
            [position(each.path), actual, expected, each.shift as f64]
        })
        .collect();
    api.array(&[api.array(&values)?, api.float64_array(&steps)?, api.float64_array(&differences)?])
}

fn loose_equal(pair: [Js; 2]) -> Outcome<Js> {
    pair[0].api().boolean(coerce::objects::loose_equal(pair, None)?)
}

/// Returns the result of `==`, then each coercion's name, operands, side and result.
fn loose_steps(pair: [Js; 2]) -> Outcome<Js> {
    let (api, mut steps) = (pair[0].api(), Vec::new());
    let mut items = vec![api.boolean(coerce::objects::loose_equal(pair, Some(&mut steps))?)?];
    for step in steps {
        let (name, [x, y]) = (api.string(&format!("{:?}", step.coercion))?, step.operands);
        items.push(api.array(&[name, x, y, api.int32(step.side as i32)?, step.result])?);
    }
    api.array(&items)
}

fn to_primitive([object]: [Js; 1]) -> Outcome<Js> {
    coerce::objects::to_primitive(object)
}

/// Returns why the direct reader stays off, or null. `host` must be for Node 24's strict rules.
fn enable_direct_reader([v8_version, host, samples]: [Js; 3]) -> Outcome<Js> {
    let v8_version = String::from_utf16_lossy(&v8_version.utf16()?);
    let scope = Rules::of(Mode::Strict, Preset::line(24)).scope();
    // SAFETY: `lib/reader/choice.js` has made sure of the runtime, and passes its V8 version and
    // the samples.
    match unsafe { reader::enable_direct(&v8_version, (as_host(host), &scope), samples) }? {
        Ok(()) => host.api().null(),
        Err(reason) => host.api().string(&reason),
    }
}

fn count_properties([object, host]: [Js; 2]) -> Outcome<Js> {
    host.api().number(reader::count_properties(object, as_host(host)) as f64)
}

/// A [`crate::protocol::Size`], or null without the direct reader.
fn size_of([a, b, host, limit]: [Js; 4]) -> Outcome<Js> {
    match reader::size_of([a, b], as_host(host), limit.number()? as usize) {
        Some(size) => host.api().int32(size as i32),
        None => host.api().null(),
    }
}

/// Roughly how many children `a` has, or -1 where [`reader::width_of`] cannot tell.
fn width_of([a, b, host]: [Js; 3]) -> Outcome<Js> {
    host.api().number(reader::width_of([a, b], as_host(host)).map_or(-1.0, |width| width as f64))
}
