//! The terms in which a reader describes values.

use super::View;
use crate::protocol::Kind;

/// What the rules in force need to have read. The rest stays unread, since a Proxy would notice.
#[napi_derive::napi(object, object_from_js = false)]
#[derive(Clone, Copy, PartialEq)]
pub struct Scope {
    pub symbols: bool,
    pub prototypes: bool,
    pub constructors: bool,
    /// Only an object without a `Symbol.toStringTag` can pass for a plain one.
    pub raw_tags: bool,
    pub urls: bool,
    pub hidden_state: bool,
    pub nan_equals_nan: bool,
    /// The keys in the `ignoreKeys` option are left out.
    pub ignores_keys: bool,
    /// A named property whose value is undefined equals a missing one.
    pub missing_is_undefined: bool,
    /// Exempts from `missing_is_undefined` the keys that [`View::is_ignored`] names.
    pub minds_inherited_keys: bool,
    /// A key that only the actual side has is a difference.
    pub extra_keys: bool,
    /// An array's element can match only the one at the same index.
    pub fixed_elements: bool,
    /// Float arrays compare by their bytes.
    pub float_bytes: bool,
    /// The shape cache may pair off the entries of small Sets and Maps for the fast path.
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
    /// `Symbol.toStringTag`, or undefined for a typed array's built-in tag.
    pub tag: V,
    pub prototype: V,
    pub constructor: V,
    /// `constructor` is an own property, and not one of the language's constructors.
    pub has_own_constructor: bool,
    /// The object is an instance of a class in the `comparators` option.
    pub has_comparator: bool,
    /// The object has a getter or is a Proxy, so its children may be made up on demand.
    pub is_computed: bool,
    /// Reading in place can only find the very same content. Any other verdict takes a snapshot.
    pub needs_snapshot: bool,
}

/// The properties at integer keys.
#[derive(Clone, Copy)]
pub enum Elements<'h, V> {
    /// By index; holes are absent.
    Values(&'h [V]),
    /// Like `Values`, but known to hold only small integers and holes.
    Integers(&'h [V]),
    /// By index. A NaN may stand for a hole or undefined; see [`View::unpack`].
    Doubles(&'h [u64]),
    /// Not stored by index. [`super::Body::for_each_element`] lists them.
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
