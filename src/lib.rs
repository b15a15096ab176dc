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

use napi_derive::napi;

use comparison::Comparison;
use engine::{Attempt, Mode, Preset, Report, ReportOptions, Rules};
use node_api::{Api, Js, Outcome, Predicate, Reply};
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

impl Predicate for Compiled {
    #[inline(always)]
    fn test(&self, [actual, expected, host]: [Js; 3]) -> Outcome<bool> {
        Comparison { inputs: [actual, expected], compiled: self, host: Host(host) }.is_equal()
    }
}

/// Returns a function of the two values and the host.
#[napi(catch_unwind)]
pub fn create_is_equal<'s>(id: u32, host: Js<'s>) -> Reply<'s> {
    Reply(host.api().predicate(Compiled::get(id)))
}

/// The work that it took to prove two values equal; or, negated, the work that it took to give up.
#[napi(catch_unwind)]
pub fn prove<'s>(actual: Js<'s>, expected: Js<'s>, id: u32, host: Js<'s>, fuel: f64) -> Reply<'s> {
    let comparison =
        Comparison { inputs: [actual, expected], compiled: Compiled::get(id), host: Host(host) };
    Reply(comparison.prove(fuel as u64).and_then(|Attempt { is_proved, work }| {
        host.api().number(if is_proved { work as f64 } else { -(work as f64) })
    }))
}

#[napi(catch_unwind)]
pub fn differences<'s>(
    actual: Js<'s>,
    expected: Js<'s>,
    id: u32,
    host: Js<'s>,
    limit: u32,
    aligns: bool,
    keeps_typed_arrays_whole: bool,
) -> Reply<'s> {
    let comparison =
        Comparison { inputs: [actual, expected], compiled: Compiled::get(id), host: Host(host) };
    let options = ReportOptions { limit: limit as usize, aligns, keeps_typed_arrays_whole };
    let found = comparison.differences(options);
    Reply(found.and_then(|(report, values)| export(host.api(), &report, &values)))
}

/// The values, the steps as three numbers each, and the differences as four. -1 stands for none.
fn export<'s>(api: Api<'s>, report: &Report, values: &[Js<'s>]) -> Outcome<Js<'s>> {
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
    api.array(&[api.array(values)?, api.float64_array(&steps)?, api.float64_array(&differences)?])
}

#[napi(catch_unwind)]
pub fn loose_equal<'s>(x: Js<'s>, y: Js<'s>) -> Reply<'s> {
    Reply(coerce::objects::loose_equal([x, y], None).and_then(|result| x.api().boolean(result)))
}

/// The result of `==`, and then for each coercion its name, the operands, the side and its value.
#[napi(catch_unwind)]
pub fn loose_steps<'s>(x: Js<'s>, y: Js<'s>) -> Reply<'s> {
    let (api, mut steps) = (x.api(), Vec::new());
    Reply(coerce::objects::loose_equal([x, y], Some(&mut steps)).and_then(|result| {
        let mut items = vec![api.boolean(result)?];
        for step in steps {
            let (name, [x, y]) = (api.string(&format!("{:?}", step.coercion))?, step.operands);
            items.push(api.array(&[name, x, y, api.int32(step.side as i32)?, step.result])?);
        }
        api.array(&items)
    }))
}

#[napi(catch_unwind)]
pub fn to_primitive<'s>(object: Js<'s>) -> Reply<'s> {
    Reply(coerce::objects::to_primitive(object))
}

/// Returns why not, or null. The host is one for the strict rules of Node 24.
#[napi(catch_unwind)]
#[allow(unsafe_code)]
pub fn enable_direct_reader<'s>(v8_version: String, host: Js<'s>, samples: Js<'s>) -> Reply<'s> {
    let scope = Rules::of(Mode::Strict, Preset::line(24)).scope();
    // SAFETY: `lib/reader/choice.js` has made sure of the runtime, and passes its V8 version and
    // the samples. No Rust code calls this function.
    let outcome = unsafe { reader::enable_direct(&v8_version, (Host(host), &scope), samples) };
    Reply(outcome.and_then(|result| match result {
        Ok(()) => host.api().null(),
        Err(reason) => host.api().string(&reason),
    }))
}

#[napi(catch_unwind)]
pub fn count_properties<'s>(object: Js<'s>, host: Js<'s>) -> f64 {
    reader::count_properties(object, Host(host)) as f64
}

/// A [`protocol::Size`], or null without the direct reader.
#[napi(catch_unwind)]
pub fn size_of<'s>(a: Js<'s>, b: Js<'s>, host: Js<'s>, limit: u32) -> Option<u32> {
    reader::size_of([a, b], Host(host), limit as usize).map(|size| size as u32)
}

/// How many children `a` has, if the host covers both values and they are of one kind; else -1.
/// It needs the direct reader.
#[napi(catch_unwind)]
pub fn width_of<'s>(a: Js<'s>, b: Js<'s>, host: Js<'s>) -> f64 {
    reader::width_of([a, b], Host(host)).map_or(-1.0, |width| width as f64)
}

/// For tests: the comparisons that the portable and the direct reader have finished.
#[napi]
pub fn finished_comparisons() -> Vec<f64> {
    comparison::finished_on_this_thread().map(|count| count as f64).to_vec()
}

/// For tests: sets the work from which threads start, and returns the tasks that they have taken.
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
