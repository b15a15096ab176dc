//! The addon's entry points, here and in [`exports`]. They are private to the package: `lib/engine.js`
//! and `lib/reader/` call them, and `lib/reader/native.d.ts` has their types.

mod coerce;
mod comparison;
mod engine;
pub mod exports;
mod node_api;
mod protocol;
mod reader;
mod settings;
mod text;

use std::sync::atomic::Ordering::Relaxed;

use napi_derive::napi;

use reader::{Layout, Scope};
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
