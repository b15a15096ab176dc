//! Where V8 keeps what the direct reader reads, on 64-bit builds without pointer compression.
//!
//! Paths are files in V8's `src/`. A name after `=>` is the `v8dbg_` constant in Node's binary that
//! `__test__/layout.test.js` holds the entry against. The other entries rest on the self-test and
//! on `__test__/verdicts/representations.test.js`.

/// Declares constants, and lists those that have a `v8dbg_` name.
macro_rules! constants {
    ($($(#[$doc:meta])* $name:ident: $type:ty = $value:expr $(=> $debug_name:literal)?;)*) => {
        $($(#[$doc])* pub const $name: $type = $value;)*
        const NAMED: &[(&str, usize)] = &[$($(($debug_name, $name as usize),)?)*];
    };
}

constants! {
    // include/v8-internal.h
    WORD: usize = 8 => "TaggedSize";
    HEAP_OBJECT_TAG: usize = 1 => "HeapObjectTag";

    // objects/map.tq
    MAP: usize = 0 => "class_HeapObject__map";
    MAP_SIZE_IN_WORDS: usize = 8 => "class_Map__instance_size_in_words";
    MAP_FIRST_FIELD_IN_WORDS: usize = 9
        => "class_Map__inobject_properties_start_or_constructor_function_index";
    MAP_INSTANCE_TYPE: usize = 12 => "class_Map__instance_type";
    MAP_BITS: usize = 14 => "class_Map__bit_field";
    MAP_BITS_2: usize = 15 => "class_Map__bit_field2";
    MAP_BITS_3: usize = 16 => "class_Map__bit_field3";
    MAP_PROTOTYPE: usize = 24 => "class_Map__prototype";
    MAP_DESCRIPTORS: usize = 40 => "class_Map__instance_descriptors";
    IS_CALLABLE: u8 = 1 << 1;
    /// Interceptors, undetectability and access checks.
    IS_EXOTIC: u8 = 0b11_1100;
    ELEMENTS_KIND_SHIFT: u8 = 2 => "bit_field2_elements_kind_shift";
    OWN_DESCRIPTORS_MASK: u32 = 0x3ff << 10 => "bit_field3_number_of_own_descriptors_mask";
    IS_DICTIONARY_SHIFT: u32 = 21 => "bit_field3_is_dictionary_map_shift";
    /// Clear in a fast object that has no `Symbol.toStringTag`.
    MAY_HAVE_INTERESTING_KEYS: u32 = 1 << 28;

    // objects/instance-type.h
    FIRST_NONSTRING_TYPE: u16 = 128 => "FirstNonstringType";
    SYMBOL_TYPE: u16 = 128 => "type_Symbol";
    BIGINT_TYPE: u16 = 129;
    HEAP_NUMBER_TYPE: u16 = 130 => "type_HeapNumber";
    ODDBALL_TYPE: u16 = 131 => "type_Oddball";
    /// WebAssembly's arrays and structs.
    RECEIVER_TYPES_BEFORE_PROXY: u16 = 2;
    /// Objects up to this type look up their properties in special ways, as a Proxy does.
    LAST_SPECIAL_RECEIVER_TYPE: u16 = 1040 => "SpecialAPIObjectType";
    OBJECT_TYPE: u16 = 1057 => "type_JSObject";
    STRING_REPRESENTATION_MASK: u16 = 7 => "StringRepresentationMask";
    SEQUENTIAL: u16 = 0 => "SeqStringTag";
    ROPE: u16 = 1 => "ConsStringTag";
    EXTERNAL: u16 = 2 => "ExternalStringTag";
    SLICED: u16 = 3 => "SlicedStringTag";
    THIN: u16 = 5 => "ThinStringTag";
    IS_ONE_BYTE: u16 = 8 => "OneByteStringTag";
    IS_UNCACHED_EXTERNAL: u16 = 0x10;
    IS_NOT_INTERNED: u16 = 0x20;

    // objects/name.h, objects/string.h
    NAME_HASH: usize = 8;
    /// In the low two bits of the hash field: set if the rest is not the hash.
    HASH_IS_ELSEWHERE: u32 = 1;
    HASH_SHIFT: u32 = 2;
    SYMBOL_FLAGS: usize = 12;
    STRING_LENGTH: usize = 12 => "class_String__length";
    STRING_UNITS: usize = 16 => "class_SeqOneByteString__chars";
    ROPE_FIRST: usize = 16 => "class_ConsString__first";
    ROPE_SECOND: usize = 24 => "class_ConsString__second";
    SLICE_PARENT: usize = 16 => "class_SlicedString__parent";
    SLICE_OFFSET: usize = 24 => "class_SlicedString__offset";
    THIN_ACTUAL: usize = 16 => "class_ThinString__actual";
    EXTERNAL_UNITS: usize = 24;

    // objects/heap-number.h, objects/bigint.h
    NUMBER_VALUE: usize = 8 => "class_HeapNumber__value";
    /// The sign in the lowest bit, and the number of words in the highest ones.
    BIGINT_BITS: usize = 8;
    BIGINT_WORDS: usize = 16;

    // objects/js-objects.tq, objects/js-array.tq, objects/js-collection.tq
    OBJECT_PROPERTIES: usize = 8 => "class_JSReceiver__raw_properties_or_hash";
    OBJECT_ELEMENTS: usize = 16 => "class_JSObject__elements";
    ARRAY_LENGTH: usize = 24;
    DATE_VALUE: usize = 24 => "class_JSDate__value";
    COLLECTION_TABLE: usize = 24;
    WRAPPER_VALUE: usize = 24;

    // objects/js-regexp.tq
    REGEXP_SOURCE: usize = 32 => "class_JSRegExp__source";
    REGEXP_FLAGS: usize = 40;

    // objects/fixed-array.h, objects/property-array.h
    LIST_LENGTH: usize = 8 => "class_FixedArrayBase__length";
    LIST_ITEMS: usize = 16 => "class_FixedArray__data";
    /// A property array has its length in these low bits, and its owner's hash above them.
    PROPERTY_ARRAY_LENGTH_BITS: u32 = 10;

    // objects/elements-kind.h, common/globals.h
    LAST_INTEGER_ELEMENTS: u8 = 1;
    LAST_TAGGED_ELEMENTS: u8 = 3 => "elements_fast_holey_elements";
    LAST_DOUBLE_ELEMENTS: u8 = 5;
    /// The non-extensible, sealed and frozen kinds lie before this one, and are tagged.
    LAST_FROZEN_ELEMENTS: u8 = 11;
    DICTIONARY_ELEMENTS: u8 = 13 => "elements_dictionary_elements";
    HOLE_NAN: u64 = 0xfff7_ffff_fff7_ffff;
    UNDEFINED_NAN: u64 = 0xfff6_ffff_fff6_ffff;

    // objects/descriptor-array.h, objects/property-details.h
    DESCRIPTOR_SIZE: usize = 3 => "prop_desc_size";
    DESCRIPTOR_DETAILS: usize = 1 => "prop_desc_details";
    DESCRIPTOR_VALUE: usize = 2 => "prop_desc_value";
    IS_ACCESSOR: u32 = 1 => "prop_kind_mask";
    IS_NOT_ENUMERABLE: u32 = 1 << 3;
    IS_IN_DESCRIPTOR: u32 = 1 << 5 => "prop_location_mask";
    FIELD_INDEX_MASK: u32 = 0x3ff << 19;
    /// With `has_field_offsets`, these two replace the index. Otherwise their extra bits are clear.
    FIELD_OFFSET_MASK: u32 = 0x7ff << 19;
    IS_IN_OBJECT: u32 = 1 << 30;
    CREATION_ORDER_SHIFT: u32 = 8;
    /// objects/struct.h
    ACCESSOR_PAIR_GETTER: usize = 8;

    // objects/hash-table.h, objects/dictionary.h; positions count words from LIST_ITEMS
    DICTIONARY_COUNT: usize = 0;
    DICTIONARY_CAPACITY: usize = 2;
    DICTIONARY_PREFIX: usize = 3 => "namedictionary_prefix_start_index";
    DICTIONARY_OWNER_HASH: usize = 4;
    NAME_DICTIONARY_PREFIX_SIZE: usize = 3 => "namedictionaryshape_prefix_size";
    NUMBER_DICTIONARY_PREFIX_SIZE: usize = 1 => "numberdictionaryshape_prefix_size";
    /// Key, value, details.
    DICTIONARY_ENTRY_SIZE: usize = 3 => "namedictionaryshape_entry_size";

    // objects/js-array-buffer.tq
    /// The flags for embedder-owned and for detachable. Neither changes where the bytes are.
    HARMLESS_BUFFER_BITS: u32 = 0b11;
    WAS_DETACHED: u32 = 4 => "jsarray_buffer_was_detached_mask";
    /// The distance from a buffer's backing store to its flags. The extension lies between.
    BUFFER_BITS_AFTER_STORE: usize = 16;
    /// The distance from a buffer's byte length to its store. The maximum length lies between.
    BUFFER_STORE_AFTER_LENGTH: usize = 16;
}

/// The entries that differ between versions.
#[derive(Clone, Copy)]
pub struct Layout {
    version: &'static str,
    pub first_descriptor: usize,
    /// The offset of a FixedArray's 32-bit length. A property array's is at `LIST_LENGTH`.
    pub list_length: usize,
    pub bigint_length_shift: u32,
    /// A symbol is private if it has any of these flags.
    pub private_symbol_mask: u32,
    /// A descriptor holds its field's offset in words, in the object or its store, not an index.
    pub has_field_offsets: bool,
    pub view_buffer: usize,
    pub view_byte_length: usize,
    pub view_external_pointer: usize,
    pub view_base_pointer: usize,
    pub buffer_backing_store: usize,
}

const V11_3: Layout = Layout {
    version: "11.3",
    first_descriptor: 24,
    // The upper half of a small integer.
    list_length: LIST_LENGTH + 4,
    bigint_length_shift: 1,
    private_symbol_mask: 0b1,
    has_field_offsets: false,
    view_buffer: 24,
    view_byte_length: 40,
    view_external_pointer: 64,
    view_base_pointer: 72,
    buffer_backing_store: 48,
};
/// Buffers and views gained a word for the embedder, and a view's bits moved ahead of its length.
const V12_9: Layout = Layout {
    version: "12.9",
    view_buffer: 32,
    view_byte_length: 56,
    view_external_pointer: 72,
    view_base_pointer: 80,
    buffer_backing_store: 56,
    ..V11_3
};
const V14_1: Layout = Layout { version: "14.1", first_descriptor: 32, ..V12_9 };
const V14_6: Layout = Layout { version: "14.6", private_symbol_mask: 0b11, ..V14_1 };

/// The layouts of Node 20 to 26, and of Deno 2.9.
const LAYOUTS: &[Layout] = &[
    V11_3,
    Layout { version: "11.8", ..V11_3 },
    Layout { version: "12.4", ..V11_3 },
    V12_9,
    Layout { version: "13.6", ..V12_9 },
    V14_1,
    V14_6,
    Layout {
        version: "15.0",
        list_length: LIST_LENGTH,
        bigint_length_shift: 8,
        has_field_offsets: true,
        ..V14_6
    },
];

impl Layout {
    /// The layout of a V8 version such as `13.6`.
    pub fn of(version: &str) -> Option<Self> {
        LAYOUTS.iter().copied().find(|layout| layout.version == version)
    }

    /// The entries that have a `v8dbg_` name.
    pub fn named_entries(self) -> impl Iterator<Item = (&'static str, usize)> {
        let index = ("prop_index_mask", FIELD_INDEX_MASK as usize);
        NAMED.iter().copied().chain((!self.has_field_offsets).then_some(index)).chain([
            ("class_DescriptorArray__header_size", self.first_descriptor),
            ("class_JSArrayBufferView__byte_length", self.view_byte_length),
            ("class_JSTypedArray__external_pointer", self.view_external_pointer),
            ("class_JSTypedArray__base_pointer", self.view_base_pointer),
            ("class_JSArrayBuffer__backing_store", self.buffer_backing_store),
            (
                "class_JSArrayBuffer__byte_length",
                self.buffer_backing_store - BUFFER_STORE_AFTER_LENGTH,
            ),
            ("class_JSArrayBufferView__byte_offset", self.view_byte_length - WORD),
        ])
    }
}
