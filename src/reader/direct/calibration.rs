//! The numbers that V8 assigns anew in each version, learned from sample values.

use super::layout::*;
use super::memory::{Object, Tagged};
use crate::node_api::{Js, Outcome};
use crate::protocol::{Code, Element, Specimen};

/// V8's type numbers. Having them shows that handles point to uncompressed words of a known layout.
pub struct Calibration {
    pub layout: Layout,
    /// The lowest instance type of objects and functions.
    pub first_receiver: u16,
    pub array: u16,
    pub set: u16,
    pub map: u16,
    pub date: u16,
    pub typed_array: u16,
    pub error: u16,
    /// `u16::MAX`, which matches no object, where a RegExp does not hold its source and flags itself.
    pub regexp: u16,
    pub wrapper: u16,
    pub arguments: u16,
    pub array_buffer: u16,
    pub data_view: u16,
    pub set_table: u16,
    pub map_table: u16,
    pub name_dictionary: u16,
    pub number_dictionary: u16,
    pub property_array: u16,
    pub accessor_pair: u16,
    /// A Date holds a plain double, and not a tagged number.
    pub has_raw_times: bool,
    /// A typed array's element type by its elements kind, for buffers of fixed length.
    pub typed_elements: [Option<Element>; 64],
}

/// Whether a handle is the address of a word with a small integer in its upper half.
fn handles_hold_wide_words(any: Js) -> Outcome<bool> {
    const PROBE: i32 = 0x1234_5678;
    let handle = any.api().int32(PROBE)?;
    let (address, expected) = (handle.raw().addr(), Tagged::integer(PROBE).raw());
    // A build with direct handles has the word in place of its address.
    if address == expected || address == (PROBE as usize) << 1 || !address.is_multiple_of(WORD) {
        return Ok(false);
    }
    // SAFETY: in V8 any other handle is an address, and an integer is not affected by collections.
    Ok(unsafe { Tagged::in_handle(handle) }.raw() == expected)
}

impl Calibration {
    /// # Safety
    ///
    /// The runtime is Node or Deno on the V8 that `layout` describes, and `specimens` are the
    /// values that `lib/reader/direct/samples.js` makes.
    pub unsafe fn learn(layout: Layout, specimens: &[Js]) -> Outcome<Option<Self>> {
        let is_known_target = cfg!(any(target_arch = "x86_64", target_arch = "aarch64"));
        if !is_known_target
            || specimens.len() <= Specimen::TypedArrays as usize
            || !handles_hold_wide_words(specimens[0])?
        {
            return Ok(None);
        }
        // SAFETY: handles were just seen to point to words, which are no holes as JavaScript holds
        // them. Nothing calls into V8 while the objects are in use.
        let objects =
            specimens.iter().map(|&handle| unsafe { Tagged::in_handle(handle).as_object() });
        // SAFETY: the caller vouches for the specimens.
        Ok(objects
            .collect::<Option<Vec<_>>>()
            .and_then(|objects| unsafe { Self::read(layout, &objects) }))
    }

    /// # Safety
    ///
    /// As for [`Calibration::learn`].
    unsafe fn read(layout: Layout, specimens: &[Object]) -> Option<Self> {
        use Specimen as S;
        let object = |specimen: S| specimens[specimen as usize];
        let type_of = |specimen| object(specimen).instance_type();
        // SAFETY: every specimen is a JavaScript object of the type that its name says, and so has
        // a word at the offset used with it. None of these words is a hole.
        let inner =
            |specimen, offset| unsafe { object(specimen).read::<Tagged>(offset).as_object() };
        let inner_type = |specimen, offset| inner(specimen, offset).map(Object::instance_type);
        let getter_map = object(S::WithGetter).map();
        let is_as_expected = type_of(S::Dictionary) == OBJECT_TYPE
            && object(S::Dictionary).map().is_dictionary()
            && !object(S::WithPropertyArray).map().is_dictionary()
            && object(S::SparseArray).map().elements_kind() == DICTIONARY_ELEMENTS
            && !getter_map.is_dictionary()
            && getter_map.bits_3() & OWN_DESCRIPTORS_MASK != 0;
        if !is_as_expected {
            return None;
        }
        // SAFETY: a fast map with a property has a descriptor, and an accessor's holds a pair.
        let accessor_pair = unsafe {
            let descriptors = getter_map.object().follow(MAP_DESCRIPTORS);
            descriptors.follow(layout.first_descriptor + DESCRIPTOR_VALUE * WORD)
        };
        // SAFETY: a Date has a word at this offset.
        let time: usize = unsafe { object(S::Date).read(DATE_VALUE) };
        let has_raw_times = time as u64 == 1f64.to_bits();
        if !has_raw_times && time != Tagged::integer(1).raw() {
            return None;
        }
        let holds_pattern = object(S::RegExp).map().inner_fields().start as usize * WORD
            == REGEXP_FLAGS + WORD
            // SAFETY: the RegExp's fixed fields were just seen to end with the flags.
            && unsafe { object(S::RegExp).read::<Tagged>(REGEXP_FLAGS) } == Tagged::integer(0b11)
            && inner_type(S::RegExp, REGEXP_SOURCE)
                .is_some_and(|found| found < FIRST_NONSTRING_TYPE);
        let mut typed_elements = [None; 64];
        for (array, &element) in specimens[S::TypedArrays as usize..].iter().zip(Element::ALL) {
            // For an element type that the runtime lacks, the specimen is a plain object.
            if array.instance_type() == type_of(S::TypedArrays) {
                typed_elements[usize::from(array.map().elements_kind())] = Some(element);
            }
        }
        Some(Self {
            layout,
            first_receiver: type_of(S::Proxy) - RECEIVER_TYPES_BEFORE_PROXY,
            array: type_of(S::Array),
            set: type_of(S::Set),
            map: type_of(S::Map),
            date: type_of(S::Date),
            typed_array: type_of(S::TypedArrays),
            error: type_of(S::Error),
            regexp: if holds_pattern { type_of(S::RegExp) } else { u16::MAX },
            wrapper: type_of(S::Wrapper),
            arguments: type_of(S::Arguments),
            array_buffer: type_of(S::ArrayBuffer),
            data_view: type_of(S::DataView),
            set_table: inner_type(S::Set, COLLECTION_TABLE)?,
            map_table: inner_type(S::Map, COLLECTION_TABLE)?,
            name_dictionary: inner_type(S::Dictionary, OBJECT_PROPERTIES)?,
            number_dictionary: inner_type(S::SparseArray, OBJECT_ELEMENTS)?,
            property_array: inner_type(S::WithPropertyArray, OBJECT_PROPERTIES)?,
            accessor_pair: accessor_pair.instance_type(),
            has_raw_times,
            typed_elements,
        })
    }
}
