//! The switches of each mode and each Node release.

use super::rules::{Descent, Rules};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mode {
    Strict,
    Loose,
    Partial,
}

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Release {
    pub major: u32,
    pub minor: u32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Preset {
    Classic,
    Node(Release),
}

impl Preset {
    /// The newest release of a line.
    pub const fn line(major: u32) -> Self {
        Self::Node(Release { major, minor: u32::MAX })
    }

    /// For a value of the `rules` option.
    pub fn named(name: &str) -> Option<Self> {
        match name {
            "classic" => Some(Self::Classic),
            _ => name.strip_prefix("node")?.parse().ok().map(Self::line),
        }
    }
}

impl Rules {
    /// The rules without any option.
    pub fn of(mode: Mode, preset: Preset) -> Self {
        let is_node = preset != Preset::Classic;
        let since = |major, minor| match preset {
            Preset::Classic => false,
            Preset::Node(release) => release >= Release { major, minor },
        };
        Self {
            coerces: mode == Mode::Loose,
            allows_extra: mode == Mode::Partial,
            symbol_keys: mode != Mode::Loose,
            descent: match mode {
                Mode::Strict if since(22, 0) => Descent::Constructor,
                Mode::Strict => Descent::Prototype,
                Mode::Loose | Mode::Partial => Descent::Nothing,
            },
            raw_tags: since(24, 0),
            nan_equals_nan: is_node,
            invalid_dates_are_equal: since(24, 0),
            last_index: is_node,
            error_cause: is_node,
            deep_error_fields: since(22, 0) || mode == Mode::Partial,
            weak_collections_by_identity: since(22, 0),
            promises_by_identity: since(24, 0),
            ring_rule: since(24, 0),
            hidden_state: false,
            tolerance: None,
            ignores_keys: false,
            ignored_indices: Vec::new(),
            has_comparators: false,
        }
    }
}
