//! The codes that Rust and JavaScript share. `lib/reader/protocol.js` reads them at load.

/// Declares enums whose variants count from 0, and [`NAMES`].
macro_rules! codes {
    ($($(#[$doc:meta])* $name:ident { $($(#[$variant_doc:meta])* $variant:ident),* $(,)? })*) => {
        $(
            $(#[$doc])*
            #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
            pub enum $name { $($(#[$variant_doc])* $variant),* }

            impl Code for $name {
                const ALL: &[Self] = &[$(Self::$variant),*];
            }
        )*
        /// The name of each enum, and those of its variants.
        const NAMES: &[(&str, &[&str])] = &[$((stringify!($name), &[$(stringify!($variant)),*])),*];
    };
}

/// All codes as JSON, in the form `{"Kind":{"Object":0,…},…}`.
pub fn to_json() -> String {
    let object = |entries: Vec<String>| format!("{{{}}}", entries.join(","));
    let codes = |variants: &[&str]| {
        object(variants.iter().zip(0..).map(|(name, code)| format!("\"{name}\":{code}")).collect())
    };
    object(NAMES.iter().map(|(name, variants)| format!("\"{name}\":{}", codes(variants))).collect())
}

pub trait Code: Copy + 'static {
    const ALL: &[Self];

    #[inline(always)]
    fn from_code(code: usize) -> Option<Self> {
        Self::ALL.get(code).copied()
    }
}

codes! {
    /// What an object really is, whatever its prototype says.
    Kind {
        Object, Arguments, Array, Set, Map, Date, RegExp, Error, Wrapper, Weak, Promise,
        /// Compared by a list of parts that must be identical, as a URL or a crypto key is.
        Content,
        /// Holds something that cannot be read.
        Opaque,
        ArrayBuffer, DataView, TypedArray,
    }

    /// What a typed array holds.
    Element {
        Int8, Uint8, Uint8Clamped, Int16, Uint16, Int32, Uint32, BigInt64, BigUint64, Float16,
        Float32, Float64,
    }

    /// The properties of an Error that count although they are not enumerable.
    ErrorField { Message, Name, Cause, Errors }

    /// The positions at the start of a snapshot; see `lib/reader/snapshot/index.js`.
    Header {
        Unread, Kind, Flags, Tag, Prototype, Constructor, Length, ElementsStart, PartsStart, Fields,
    }

    /// The numbers of the bits in [`Header::Flags`].
    Flag { OwnConstructor, HasComparator, Computed, Dense }

    /// The positions in the host, which is an array so that the direct reader can read it in place.
    Item {
        // The values that the direct reader has to know when it meets them.
        Hole, Undefined, Null, True, False, ConstructorKey, TagKey, SetWithGap, TypedArrayTagGetters,
        LastIndexKey, HrefKey, ErrorKeys, ErrorPrototype, RegExpGetters,
        // Functions.
        StartReading, Snapshot, Walk, Fill, Flatten, Judge, GiveIdentityHashes, OpenSession,
        // Options.
        IgnoredKeys, IgnoredIndices, ComparedPrototypes, AbsoluteTolerance, RelativeTolerance,
        HiddenState, NanEqualsNan,
        // For a runner's matcher; see `lib/reader/coverage.js`.
        CoveredPrototypes, Marks, StackKey, OpenObjects, MaxProperties,
    }

    /// The positions in what [`Item::OpenSession`] returns.
    SessionItem { Values, Encode, Describe, Read, Walk }

    /// The positions in an answer of the JavaScript walk; see `lib/reader/walk/index.js`.
    Answer {
        /// How many of the pairs in question were the same.
        SameCount,
        Work,
        /// The values at which the walk stopped, if it had a doubt.
        Actual, Expected,
        /// The start of the trail: the pairs on the way to the doubt, innermost first.
        Trail,
    }

    /// The positions within each pair of a trail; see `lib/reader/walk/trail.js`.
    TrailItem { Actual, Expected, Elements, Fields, Role }

    /// What a pair of a trail has to do with the doubt.
    Role {
        /// The pair holds the doubt in a child that has only one possible partner.
        Positional,
        Unordered,
        /// An earlier child of an unordered pair, which was found to be the same.
        Same,
    }

    /// What a token of the portable reader stands for.
    Sort {
        Undefined, Null, Boolean, Integer, Index,
        /// The payload is a position in a list of numbers.
        Double,
        /// From here on, the payload is the id that JavaScript gave the value.
        String,
        /// A string whose text no other interned string has.
        InternedString,
        BigInt, Symbol, Function, Object,
        /// Marks an unread property in a snapshot.
        Marker,
        Absent,
    }

    /// The positions in the samples from which the direct reader learns V8's numbering.
    Specimen {
        Proxy, Array, Set, Map,
        /// A Date whose time is 1.
        Date,
        Dictionary, WithPropertyArray, SparseArray,
        /// An object whose one property is a getter.
        WithGetter,
        Error,
        /// A RegExp with the flags `gi`.
        RegExp,
        Wrapper, Arguments, ArrayBuffer, DataView,
        /// The first of the typed arrays, of which there is one for each [`Element`].
        TypedArrays,
    }

    /// How much two values hold.
    Size {
        /// Small, and all their objects are of the commonest kinds and can be read in place.
        SmallAndPlain,
        Small, Large,
    }

    /// What a step in a path is.
    StepKind {
        Key, MapKey, SetMember,
        /// An index of a typed array. The difference holds the arrays, and not their elements.
        TypedIndex,
    }
}

impl Element {
    pub fn is_float(self) -> bool {
        matches!(self, Self::Float16 | Self::Float32 | Self::Float64)
    }

    /// The size of one element in bytes.
    pub fn width(self) -> usize {
        match self {
            Self::Int8 | Self::Uint8 | Self::Uint8Clamped => 1,
            Self::Int16 | Self::Uint16 | Self::Float16 => 2,
            Self::Int32 | Self::Uint32 | Self::Float32 => 4,
            Self::BigInt64 | Self::BigUint64 | Self::Float64 => 8,
        }
    }
}
