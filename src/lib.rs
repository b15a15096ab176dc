//! The addon's entry points. They are private to the package: `lib/engine.js` and `lib/reader/`
//! call them, and `lib/reader/native.d.ts` has their types.

mod coerce;
mod comparison;
mod engine;
mod node_api;
mod protocol;
mod reader;
mod settings;
mod text;

use std::sync::atomic::Ordering::Relaxed;

use napi::bindgen_prelude::Object;
use napi_derive::napi;

use comparison::Comparison;
use engine::{Attempt, Mode, Preset, ReportOptions, Rules};
use node_api::{Function, Js, Outcome, export};
use reader::{Host, Layout, Scope};
use settings::{Compiled, Settings};

#[napi]
pub fn protocol() -> String {
    protocol::to_json()
}

/// Returns the id by which the other functions know these settings.
#[napi(catch_unwind)]
pub fn compile(settings: Settings) -> u32 {
    Compiled::intern(settings)
}

#[napi(catch_unwind)]
pub fn scope_of(id: u32) -> Scope {
    Compiled::get(id).scope
}

/// Exports the functions that take JavaScript values without conversion.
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

/// Whether two values are equal under these settings.
impl Function<3> for Compiled {
    #[inline(always)]
    fn call<'s>(&self, [actual, expected, host]: [Js<'s>; 3]) -> Outcome<Js<'s>> {
        let comparison =
            Comparison { inputs: [actual, expected], compiled: self, host: Host(host) };
        host.api().boolean(comparison.is_equal()?)
    }
}

/// Returns the predicate for the settings `id`, which spares each comparison their look-up.
fn create_is_equal([id]: [Js; 1]) -> Outcome<Js> {
    id.api().function(Compiled::get(id.number()? as u32))
}

fn comparison([actual, expected, id, host]: [Js<'_>; 4]) -> Outcome<Comparison<'static, '_>> {
    let compiled = Compiled::get(id.number()? as u32);
    Ok(Comparison { inputs: [actual, expected], compiled, host: Host(host) })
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
#[allow(unsafe_code)]
fn enable_direct_reader([v8_version, host, samples]: [Js; 3]) -> Outcome<Js> {
    let v8_version = String::from_utf16_lossy(&v8_version.utf16()?);
    let scope = Rules::of(Mode::Strict, Preset::line(24)).scope();
    // SAFETY: `lib/reader/choice.js` has made sure of the runtime, and passes its V8 version and
    // the samples. No Rust code calls this function.
    match unsafe { reader::enable_direct(&v8_version, (Host(host), &scope), samples) }? {
        Ok(()) => host.api().null(),
        Err(reason) => host.api().string(&reason),
    }
}

fn count_properties([object, host]: [Js; 2]) -> Outcome<Js> {
    host.api().number(reader::count_properties(object, Host(host)) as f64)
}

/// A [`protocol::Size`], or null without the direct reader.
fn size_of([a, b, host, limit]: [Js; 4]) -> Outcome<Js> {
    match reader::size_of([a, b], Host(host), limit.number()? as usize) {
        Some(size) => host.api().int32(size as i32),
        None => host.api().null(),
    }
}

/// Roughly how many children `a` has, or -1 where [`reader::width_of`] cannot tell.
fn width_of([a, b, host]: [Js; 3]) -> Outcome<Js> {
    host.api().number(reader::width_of([a, b], Host(host)).map_or(-1.0, |width| width as f64))
}

/// For tests: the comparisons that the portable and the direct reader have finished.
#[napi]
pub fn finished_comparisons() -> Vec<f64> {
    comparison::finished_on_this_thread().map(|count| count as f64).to_vec()
}

/// For tests: sets the work at which threads start. Returns how many tasks other threads have run.
#[napi]
pub fn use_threads_from(work: u32) -> f64 {
    engine::parallel::THRESHOLD.store(work.into(), Relaxed);
    engine::parallel::TASKS_ON_OTHER_THREADS.load(Relaxed) as f64
}

/// For tests: the layout table's entries that have a `v8dbg_` name, as lines of name and value.
#[napi]
pub fn named_layout(v8_version: String) -> Vec<String> {
    let entries = Layout::of(&v8_version).into_iter().flat_map(Layout::named_entries);
    entries.map(|(name, value)| format!("{name} {value}")).collect()
}

/// For the benchmark: the cost of a native call.
#[napi]
pub fn noop() {}
