//! The mode and the options, as JavaScript passes them, and the rules that they come to.

use std::sync::{Mutex, PoisonError};

use napi_derive::napi;

use crate::engine::{Descent, Mode, Preset, Release, Rules, RunnerMatcher, Tolerance};
use crate::reader::Scope;

/// An option that carries data appears here only as a flag. Its data is in the host.
#[napi(object, object_to_js = false)]
pub struct Settings {
    pub mode: String,
    /// The `rules` option, a runner's matcher, or empty to select the Node release given below.
    pub rules: String,
    pub major: u32,
    pub minor: u32,
    pub patch: u32,
    pub skip_prototype: bool,
    pub hidden_state: bool,
    pub ignore_undefined: bool,
    pub ignore_order: bool,
    pub tolerance: bool,
    pub ignore_keys: bool,
    pub comparators: bool,
    pub is_direct: bool,
}

#[derive(PartialEq)]
pub struct Compiled {
    pub rules: Rules,
    pub scope: Scope,
    pub is_direct: bool,
}

/// Indexed by id and never freed. Entries hold none of the options' data, so there are few.
static COMPILED: Mutex<Vec<&Compiled>> = Mutex::new(Vec::new());

impl Compiled {
    pub fn get(id: u32) -> &'static Self {
        COMPILED.lock().unwrap_or_else(PoisonError::into_inner)[id as usize]
    }

    pub fn intern(settings: Settings) -> u32 {
        let rules = settings.to_rules();
        let compiled = Self { scope: rules.scope(), rules, is_direct: settings.is_direct };
        let mut all = COMPILED.lock().unwrap_or_else(PoisonError::into_inner);
        all.iter().position(|known| **known == compiled).unwrap_or_else(|| {
            all.push(Box::leak(Box::new(compiled)));
            all.len() - 1
        }) as u32
    }
}

impl Settings {
    fn to_rules(&self) -> Rules {
        if let Some(matcher) = RunnerMatcher::named(&self.rules) {
            return Rules::of_matcher(matcher);
        }
        let mode = match &*self.mode {
            "loose" => Mode::Loose,
            "partial" => Mode::Partial,
            _ => Mode::Strict,
        };
        let release = Release { major: self.major, minor: self.minor, patch: self.patch };
        let mut rules =
            Rules::of(mode, Preset::named(&self.rules).unwrap_or(Preset::Node(release)));
        if self.skip_prototype {
            rules.descent = Descent::Nothing;
        }
        (rules.ignores_undefined, rules.ignores_order) = (self.ignore_undefined, self.ignore_order);
        rules.ignores_undefined_indices = self.ignore_undefined;
        rules.hidden_state = self.hidden_state;
        rules.urls |= self.hidden_state;
        rules.weak_collections_by_identity |= self.hidden_state;
        rules.promises_by_identity |= self.hidden_state;
        rules.tolerance = self.tolerance.then_some(Tolerance { absolute: 0.0, relative: 0.0 });
        (rules.ignores_keys, rules.has_comparators) = (self.ignore_keys, self.comparators);
        rules
    }
}
