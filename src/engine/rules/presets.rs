//! The switches of each mode, each Node release and each matcher of a test runner.

use super::{Descent, Rules};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mode {
    Strict,
    Loose,
    Partial,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Release {
    pub major: u32,
    pub minor: u32,
    pub patch: u32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Preset {
    Classic,
    Node(Release),
}

impl Preset {
    /// The newest release of a major version of Node.
    pub const fn line(major: u32) -> Self {
        Self::Node(Release { major, minor: u32::MAX, patch: 0 })
    }

    /// The preset for a value of the `rules` option, such as "classic" or "node22".
    pub fn named(name: &str) -> Option<Self> {
        match name {
            "classic" => Some(Self::Classic),
            _ => name.strip_prefix("node")?.parse().ok().map(Self::line),
        }
    }

    /// Whether this preset has a rule, given the first release with that rule in each major
    /// version. Majors after the last one listed have it throughout, and other unlisted ones never do.
    fn is_since(self, firsts: &[[u32; 3]]) -> bool {
        let Self::Node(Release { major, minor, patch }) = self else { return false };
        match firsts.iter().find(|first| first[0] == major) {
            Some(&first) => [major, minor, patch] >= first,
            None => firsts.iter().all(|first| first[0] < major),
        }
    }
}

/// A runner's matcher, whose rules find two values equal only where the runner would. All other
/// pairs, and every object that the host does not cover, `lib/adapters/` puts to the runner.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RunnerMatcher {
    ToEqual,
    ToStrictEqual,
    ToMatchObject,
    ChaiEql,
}

impl RunnerMatcher {
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "toEqual" => Self::ToEqual,
            "toStrictEqual" => Self::ToStrictEqual,
            "toMatchObject" => Self::ToMatchObject,
            "eql" => Self::ChaiEql,
            _ => return None,
        })
    }
}

impl Rules {
    pub fn of_matcher(matcher: RunnerMatcher) -> Self {
        use RunnerMatcher::*;
        Self {
            allows_extra_keys: matcher == ToMatchObject,
            descent: if matcher == ToStrictEqual { Descent::Prototype } else { Descent::Nothing },
            invalid_dates_are_equal: false,
            errors_of_one_form: true,
            ring_rule: matcher != ChaiEql,
            as_trees: matcher != ChaiEql,
            enters_shared_objects: matcher == ToMatchObject,
            reads_only_covered: true,
            ignores_undefined: matcher == ToEqual,
            minds_inherited_keys: true,
            ..Self::of(Mode::Strict, Preset::line(24))
        }
    }

    /// The rules without any option.
    pub fn of(mode: Mode, preset: Preset) -> Self {
        let is_node = preset != Preset::Classic;
        let since = |firsts: &[[u32; 3]]| preset.is_since(firsts);
        Self {
            coerces: mode == Mode::Loose,
            floats_by_value: mode == Mode::Loose,
            allows_extra: mode == Mode::Partial,
            allows_extra_keys: mode == Mode::Partial,
            symbol_keys: mode != Mode::Loose,
            descent: match mode {
                Mode::Strict if since(&[[22, 16, 0], [24, 0, 0]]) => Descent::Constructor,
                Mode::Strict => Descent::Prototype,
                Mode::Loose | Mode::Partial => Descent::Nothing,
            },
            raw_tags: since(&[[24, 15, 0], [25, 4, 0]]),
            nan_equals_nan: is_node,
            invalid_dates_are_equal: since(&[[24, 15, 0]]),
            last_index: is_node,
            error_cause: since(&[[20, 15, 0], [22, 2, 0]]),
            undefined_cause: since(&[[22, 12, 0], [23, 3, 0]]) || mode == Mode::Partial,
            errors_of_one_form: false,
            deep_error_fields: since(&[[22, 15, 0], [23, 11, 0]]) || mode == Mode::Partial,
            urls: since(&[[20, 20, 1], [22, 12, 0], [23, 1, 0]]) || !is_node,
            weak_collections_by_identity: since(&[[22, 16, 0]]),
            promises_by_identity: since(&[[24, 15, 0]]),
            ring_rule: since(&[[24, 0, 0]]),
            as_trees: false,
            enters_shared_objects: false,
            reads_only_covered: false,
            hidden_state: false,
            ignores_undefined: false,
            ignores_undefined_indices: false,
            minds_inherited_keys: false,
            ignores_order: false,
            tolerance: None,
            ignores_keys: false,
            ignored_indices: Vec::new(),
            has_comparators: false,
        }
    }
}
