//! What "equal" means for one comparison, as named switches. [`presets`] sets them.

mod presets;

use crate::reader::Scope;
pub use presets::{Mode, Preset, Release, RunnerMatcher};

/// What two objects must have in common to be of the same class.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Descent {
    Nothing,
    Prototype,
    /// The constructor, or the prototype where `constructor` says nothing about the object.
    Constructor,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tolerance {
    pub absolute: f64,
    pub relative: f64,
}

impl Tolerance {
    /// Maps a number to a scale on which the tolerance is about equally wide everywhere.
    pub fn evened(self, x: f64) -> f64 {
        if self.relative == 0.0 {
            x
        } else {
            (x * self.relative / self.absolute.max(1e-100)).asinh()
        }
    }

    #[inline(always)]
    pub fn covers(self, x: f64, y: f64) -> bool {
        let distance = (x - y).abs();
        distance.is_finite()
            && (distance <= self.absolute || distance <= self.relative * x.abs().max(y.abs()))
    }

    /// A test that implies [`Tolerance::covers`] and is nearly as wide, in few vector instructions.
    #[inline(always)]
    pub fn quick_test(self) -> impl Fn(f64, f64) -> bool + Copy {
        // With a strict `<`, an infinite distance always fails, so it needs no test of its own.
        let past_absolute = self.absolute.next_up();
        move |x, y| {
            let relative = self.relative * x.abs();
            (x - y).abs() < if relative > past_absolute { relative } else { past_absolute }
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Rules {
    /// Primitives and functions compare with `==`.
    pub coerces: bool,
    /// The elements of float arrays compare with `===`, and not by their bytes.
    pub floats_by_value: bool,
    /// The actual side may have more properties, entries, elements and bytes.
    pub allows_extra: bool,
    /// The actual side may have more named properties. `allows_extra` implies this.
    pub allows_extra_keys: bool,
    pub symbol_keys: bool,
    pub descent: Descent,
    /// `Symbol.toStringTag` counts as a value, and not through `Object.prototype.toString`.
    pub raw_tags: bool,
    pub nan_equals_nan: bool,
    pub invalid_dates_are_equal: bool,
    pub last_index: bool,
    /// An Error's `cause` and `errors` count.
    pub error_cause: bool,
    /// An own `cause` that is undefined differs from none.
    pub undefined_cause: bool,
    /// Errors need the same prototype, the same enumerable fields, and a string message and name.
    pub errors_of_one_form: bool,
    /// An Error's `message` and `name` compare like other properties, and not with `===`.
    pub deep_error_fields: bool,
    /// A URL's `href` counts.
    pub urls: bool,
    pub weak_collections_by_identity: bool,
    pub promises_by_identity: bool,
    /// Values differ when only one of them has come round a cycle.
    pub ring_rule: bool,
    /// Values compare as the trees that they unfold to; see `walk/trees.rs`. Needs `ring_rule`.
    pub as_trees: bool,
    /// With `as_trees`: even a plain object that both sides share is compared child by child.
    pub enters_shared_objects: bool,
    /// For a runner's matcher: JavaScript reads no object but those that the host covers.
    pub reads_only_covered: bool,

    pub hidden_state: bool,
    /// A named property that only one side has is compared with `undefined`.
    pub ignores_undefined: bool,
    /// Extends `ignores_undefined` to integer keys, in any object but an array.
    pub ignores_undefined_indices: bool,
    /// Exempts from `ignores_undefined` the keys that an object may inherit, which the host lists.
    pub minds_inherited_keys: bool,
    /// Arrays are multisets.
    pub ignores_order: bool,
    pub tolerance: Option<Tolerance>,
    pub ignores_keys: bool,
    pub ignored_indices: Vec<u32>,
    pub has_comparators: bool,
}

impl Rules {
    /// Whether two values that equal a third equal each other.
    pub fn is_transitive(&self) -> bool {
        !(self.coerces
            || self.allows_extra_keys
            || self.tolerance.is_some()
            || self.has_comparators)
    }

    /// Stricter rules that are transitive. `None` if these already are, or have comparators.
    pub fn transitive_core(&self) -> Option<Self> {
        let core = Self {
            coerces: false,
            allows_extra: false,
            allows_extra_keys: false,
            tolerance: None,
            ..self.clone()
        };
        (core.is_transitive() && !self.is_transitive()).then_some(core)
    }

    /// The fast path knows nothing of indices, so it cannot run where some are ignored.
    #[inline(always)]
    pub fn allows_fast_path(&self) -> bool {
        self.ignored_indices.is_empty()
    }

    /// Whether an array's element can match one at another index.
    #[inline(always)]
    pub fn members_may_move(&self) -> bool {
        self.allows_extra || self.ignores_order
    }

    /// Whether the lengths of two arrays, or the sizes of two collections, allow a match.
    #[inline(always)]
    pub fn sizes_agree(&self, actual: usize, expected: usize) -> bool {
        actual == expected || (actual > expected && self.allows_extra)
    }

    #[inline(always)]
    pub fn same_number(&self, x: f64, y: f64) -> bool {
        if x == y && (x.to_bits() == y.to_bits() || self.coerces) {
            return true;
        }
        (x.is_nan() && y.is_nan() && self.nan_equals_nan)
            || self.tolerance.is_some_and(|tolerance| tolerance.covers(x, y))
    }

    #[inline(always)]
    pub fn same_time(&self, x: f64, y: f64) -> bool {
        x == y || (x.is_nan() && y.is_nan() && self.invalid_dates_are_equal)
    }

    pub fn scope(&self) -> Scope {
        Scope {
            symbols: self.symbol_keys,
            prototypes: self.descent != Descent::Nothing,
            constructors: self.descent == Descent::Constructor,
            raw_tags: self.raw_tags,
            urls: self.urls,
            hidden_state: self.hidden_state,
            nan_equals_nan: self.nan_equals_nan,
            ignores_keys: self.ignores_keys,
            missing_is_undefined: self.ignores_undefined,
            minds_inherited_keys: self.minds_inherited_keys,
            extra_keys: !self.allows_extra_keys,
            fixed_elements: !self.members_may_move(),
            float_bytes: !self.floats_by_value,
            entries_in_order: !(self.as_trees && self.allows_extra_keys),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tolerance_never_reaches_infinity() {
        let tolerance = Tolerance { absolute: 0.5, relative: 0.1 };
        assert!(tolerance.covers(1.0, 1.5) && tolerance.covers(100.0, 91.0));
        assert!(!tolerance.covers(1.0, 1.6) && !tolerance.covers(f64::INFINITY, 1e308));
    }
}
