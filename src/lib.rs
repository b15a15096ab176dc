//! The addon's entry points. They are private to the package: `lib/engine.js` is their one caller,
//! and `lib/reader/native.d.ts` has their types.

mod coerce;
mod comparison;
mod engine;
mod reader;
mod text;

use napi_derive::napi;

use comparison::Comparison;
use engine::Report;
use reader::node_api::{Api, Js, Outcome, Predicate, Reply};
use reader::{Host, Layout};

/// Stands for a position that there is not.
const NOWHERE: u32 = u32::MAX;

struct IsEqual;

impl Predicate for IsEqual {
    #[inline(always)]
    fn test([actual, expected, host]: [Js; 3], flags: u32) -> Outcome<bool> {
        Comparison { inputs: [actual, expected], flags, host: Host(host) }.is_equal()
    }
}

/// Returns a function of the two values and the host.
#[napi(catch_unwind)]
pub fn create_is_equal<'s>(flags: u32, host: Js<'s>) -> Reply<'s> {
    Reply(host.api().predicate::<IsEqual>(flags))
}

#[napi(catch_unwind)]
pub fn differences<'s>(
    actual: Js<'s>,
    expected: Js<'s>,
    flags: u32,
    host: Js<'s>,
    limit: u32,
) -> Reply<'s> {
    let comparison = Comparison { inputs: [actual, expected], flags, host: Host(host) };
    let found = comparison.differences(limit as usize);
    Reply(found.and_then(|(report, values)| export(host.api(), &report, &values)))
}

/// The values, and then the steps and the differences as three numbers each.
fn export<'s>(api: Api<'s>, report: &Report, values: &[Js<'s>]) -> Outcome<Js<'s>> {
    let steps = report
        .steps
        .iter()
        .flat_map(|step| [step.previous.unwrap_or(NOWHERE), step.form as u32, step.key]);
    let differences = report.differences.iter().flat_map(|difference| {
        [difference.path, difference.values[0], difference.values[1]]
            .map(|at| at.unwrap_or(NOWHERE))
    });
    let steps = api.uint32_array(&steps.collect::<Vec<_>>())?;
    api.array(&[api.array(values)?, steps, api.uint32_array(&differences.collect::<Vec<_>>())?])
}

#[napi(catch_unwind)]
pub fn loose_equal<'s>(x: Js<'s>, y: Js<'s>) -> Reply<'s> {
    Reply(coerce::objects::loose_equal([x, y], drop).and_then(|result| x.api().boolean(result)))
}

/// The result of `==`, and then for each coercion its name, the operands, the side and its value.
#[napi(catch_unwind)]
pub fn loose_steps<'s>(x: Js<'s>, y: Js<'s>) -> Reply<'s> {
    let (api, mut steps) = (x.api(), Vec::new());
    Reply(coerce::objects::loose_equal([x, y], |step| steps.push(step)).and_then(|result| {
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

/// Returns why not, or null.
#[napi(catch_unwind)]
pub fn enable_direct_reader<'s>(v8_version: String, host: Js<'s>, samples: Js<'s>) -> Reply<'s> {
    Reply(reader::enable_direct(&v8_version, Host(host), samples).and_then(|result| match result {
        Ok(()) => host.api().null(),
        Err(reason) => host.api().string(&reason),
    }))
}

#[napi(catch_unwind)]
pub fn count_properties<'s>(object: Js<'s>, host: Js<'s>) -> f64 {
    reader::count_properties(object, Host(host)) as f64
}

/// For tests: the comparisons that the portable and the direct reader have finished.
#[napi]
pub fn finished_comparisons() -> Vec<f64> {
    comparison::finished_on_this_thread().map(|count| count as f64).to_vec()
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
