//! What "equal" means for one comparison: its mode, release line and options.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mode {
    Strict,
    Loose,
    Partial,
}

/// A set of rules. Node 26 has those of Node 24.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Line {
    Classic,
    Node20,
    Node22,
    Node24,
}

/// What two objects must share by descent.
#[derive(Clone, Copy, PartialEq)]
pub enum Descent {
    Nothing,
    Prototype,
    /// The constructor, or the prototype where `constructor` says nothing about the object.
    Constructor,
}

#[derive(Clone, Copy, Debug)]
pub struct Tolerance {
    pub absolute: f64,
    pub relative: f64,
}

impl Tolerance {
    /// The number on a scale where the tolerance is about the same everywhere.
    pub fn evened(self, x: f64) -> f64 {
        if self.relative == 0.0 {
            x
        } else {
            (x * self.relative / self.absolute.max(1e-100)).asinh()
        }
    }

    pub fn covers(self, x: f64, y: f64) -> bool {
        let distance = (x - y).abs();
        distance.is_finite()
            && (distance <= self.absolute || distance <= self.relative * x.abs().max(y.abs()))
    }
}

#[derive(Clone, Debug)]
pub struct Rules {
    pub mode: Mode,
    pub line: Line,
    pub skips_prototype: bool,
    pub tolerance: Option<Tolerance>,
    pub ignores_keys: bool,
    pub ignored_indices: Vec<u32>,
    pub has_comparators: bool,
}

impl Rules {
    pub fn new(mode: Mode, line: Line) -> Self {
        Self {
            mode,
            line,
            skips_prototype: false,
            tolerance: None,
            ignores_keys: false,
            ignored_indices: Vec::new(),
            has_comparators: false,
        }
    }

    #[inline(always)]
    pub fn is_loose(&self) -> bool {
        self.mode == Mode::Loose
    }

    #[inline(always)]
    pub fn is_partial(&self) -> bool {
        self.mode == Mode::Partial
    }

    /// Whether two values that equal a third equal each other.
    pub fn is_transitive(&self) -> bool {
        self.mode == Mode::Strict && self.tolerance.is_none() && !self.has_comparators
    }

    pub fn descent(&self) -> Descent {
        if self.mode != Mode::Strict || self.skips_prototype {
            Descent::Nothing
        } else if self.line >= Line::Node22 {
            Descent::Constructor
        } else {
            Descent::Prototype
        }
    }

    #[inline(always)]
    pub fn same_number(&self, x: f64, y: f64) -> bool {
        if x == y && (x.to_bits() == y.to_bits() || self.is_loose()) {
            return true;
        }
        (x.is_nan() && y.is_nan() && self.nan_equals_nan())
            || self.tolerance.is_some_and(|tolerance| tolerance.covers(x, y))
    }

    #[inline(always)]
    pub fn nan_equals_nan(&self) -> bool {
        self.line != Line::Classic
    }

    pub fn compares_last_index(&self) -> bool {
        self.line != Line::Classic
    }

    /// How many of an Error's `message`, `name`, `cause` and `errors` count.
    pub fn error_field_count(&self) -> usize {
        if self.line == Line::Classic { 2 } else { 4 }
    }

    /// Otherwise `message` and `name` have to be identical, and an undefined `cause` is no cause.
    pub fn compares_errors_in_depth(&self) -> bool {
        self.line >= Line::Node22 || self.is_partial()
    }

    pub fn weak_collections_differ(&self) -> bool {
        self.line >= Line::Node22
    }

    pub fn promises_differ(&self) -> bool {
        self.line >= Line::Node24
    }

    pub fn invalid_dates_are_equal(&self) -> bool {
        self.line >= Line::Node24
    }

    /// Whether `Symbol.toStringTag` counts as a value, and not through `Object.prototype.toString`.
    pub fn compares_raw_tags(&self) -> bool {
        self.line >= Line::Node24
    }

    /// Whether values differ when only one of them has come round a cycle.
    #[inline(always)]
    pub fn rings_must_close_together(&self) -> bool {
        self.line >= Line::Node24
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
