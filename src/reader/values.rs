//! The terms in which a reader describes values.

use super::View;
use crate::protocol::Kind;

/// What the rules in force need to have read. The rest is left unread, as a Proxy could tell.
#[napi_derive::napi(object, object_from_js = false)]
#[derive(Clone, Copy, PartialEq)]
pub struct Scope {
    pub symbols: bool,
    pub prototypes: bool,
    pub constructors: bool,
    /// Only an object without a tag can pass for a plain one.
    pub raw_tags: bool,
    pub urls: bool,
    pub hidden_state: bool,
    pub nan_equals_nan: bool,
    /// The keys in the `ignoreKeys` option are left out.
    pub ignores_keys: bool,
    /// A named property that is undefined is as good as none.
    pub missing_is_undefined: bool,
    /// That does not hold for the keys that [`View::is_ignored`] names.
    pub minds_inherited_keys: bool,
    /// The keys that only the actual side has count.
    pub extra_keys: bool,
    /// An array's elements can match only in their places.
    pub fixed_elements: bool,
    /// An array of floats is nothing but its bytes.
    pub float_bytes: bool,
    /// The entries of small collections may be handed out side by side.
    pub entries_in_order: bool,
}

impl Scope {
    #[inline(always)]
    pub fn covers_key<'h, V: View<'h>>(&self, view: V, key: V::Value) -> bool {
        (self.symbols || view.decode(key) != Decoded::Symbol)
            && !(self.ignores_keys && view.is_ignored(key))
    }
}

/// A value's type, with the content of a boolean or a number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Decoded {
    Undefined,
    Null,
    Boolean(bool),
    Number(f64),
    String,
    BigInt,
    Symbol,
    Function,
    Object,
    /// A property whose getter has not run yet; see [`super::Session::resolve`].
    Unread,
    /// See [`View::absent`].
    Absent,
}

/// The facts about an object's type.
#[derive(Clone, Copy)]
pub struct Class<V> {
    pub kind: Kind,
    /// `Symbol.toStringTag`; undefined for the tag that a typed array has by nature.
    pub tag: V,
    pub prototype: V,
    pub constructor: V,
    /// `constructor` is an own property, and not one of the language's constructors.
    pub has_own_constructor: bool,
    /// It is an instance of a class in the `comparators` option.
    pub has_comparator: bool,
    /// It has a getter or is a Proxy, so what it holds may be made up on demand.
    pub is_computed: bool,
    /// In place it can be found to have the same content as another, but no more.
    pub needs_snapshot: bool,
}

/// The properties at integer keys.
#[derive(Clone, Copy)]
pub enum Elements<'h, V> {
    /// By index; holes are absent.
    Values(&'h [V]),
    /// The same, known to hold nothing but small integers and holes.
    Integers(&'h [V]),
    /// By index. A NaN may stand for a hole or undefined; see [`View::unpack`].
    Doubles(&'h [u64]),
    /// To be listed with [`super::Body::for_each_element`].
    Scattered,
}

impl<V> Elements<'_, V> {
    /// How many are stored by index, holes included.
    pub fn indexed_len(&self) -> usize {
        match self {
            Self::Values(values) | Self::Integers(values) => values.len(),
            Self::Doubles(doubles) => doubles.len(),
            Self::Scattered => 0,
        }
    }
}
