//! The bytes of ArrayBuffers, DataViews and typed arrays.

use super::context::Context;
use super::layout::*;
use super::memory::Object;

/// The state flags of a typed array's buffer. `None` for any other object.
#[inline(always)]
fn buffer_bits(context: &Context, array: Object) -> Option<u32> {
    let layout = &context.v8.layout;
    // SAFETY: a typed array points to its buffer, which has these bits.
    (array.instance_type() == context.v8.typed_array).then(|| unsafe {
        array.follow(layout.view_buffer).read(layout.buffer_backing_store + BUFFER_BITS_AFTER_STORE)
    })
}

/// The bytes of a typed array, unless its buffer is detached, resizable, shared or otherwise odd.
#[inline(always)]
pub fn typed_array_bytes<'h>(context: &Context<'h>, array: Object<'h>) -> Option<&'h [u8]> {
    let is_plain = buffer_bits(context, array)? & !HARMLESS_BUFFER_BITS == 0;
    // SAFETY: the bits show a typed array on an attached, unshared buffer of fixed length.
    is_plain.then(|| unsafe { bytes_of(context, array) })
}

/// [`typed_array_bytes`] for the array in a snapshot. It is empty if a getter has since detached it.
pub fn snapshot_bytes<'h>(context: &Context<'h>, array: Object<'h>) -> Option<&'h [u8]> {
    let was_detached = buffer_bits(context, array)? & WAS_DETACHED != 0;
    if was_detached { Some(&[]) } else { typed_array_bytes(context, array) }
}

/// # Safety
///
/// `array` is a typed array on an attached, unshared buffer of fixed length.
#[inline(always)]
unsafe fn bytes_of<'h>(context: &Context<'h>, array: Object<'h>) -> &'h [u8] {
    let layout = &context.v8.layout;
    // SAFETY: its byte length is then right, and its bytes are at the sum of the two pointers,
    // whether in the V8 heap or not. A program that has I/O in flight into them races with this
    // read as it does with the built-in's; the bytes are only compared, never used as a length.
    unsafe {
        let len: usize = array.read(layout.view_byte_length);
        let address = array
            .read::<usize>(layout.view_external_pointer)
            .wrapping_add(array.read(layout.view_base_pointer));
        if len == 0 {
            &[]
        } else {
            std::slice::from_raw_parts(std::ptr::with_exposed_provenance(address), len)
        }
    }
}

/// The bytes of an ArrayBuffer or a DataView, unless the buffer is detached, resizable or shared.
pub fn buffer_bytes<'h>(context: &Context<'h>, object: Object<'h>) -> Option<&'h [u8]> {
    let (v8, store) = (context.v8, context.v8.layout.buffer_backing_store);
    let is_view = object.instance_type() == v8.data_view;
    // SAFETY: each field is read only from an object of the type that has it. A buffer with only
    // harmless bits has as many bytes as it says, outside the V8 heap; see `bytes_of` on races.
    unsafe {
        let buffer = if is_view { object.follow(v8.layout.view_buffer) } else { object };
        if buffer.instance_type() != v8.array_buffer
            || buffer.read::<u32>(store + BUFFER_BITS_AFTER_STORE) & !HARMLESS_BUFFER_BITS != 0
        {
            return None;
        }
        let (start, len): (*const u8, usize) =
            (buffer.read(store), buffer.read(store - BUFFER_STORE_AFTER_LENGTH));
        let all = if len == 0 {
            &[]
        } else {
            std::slice::from_raw_parts(std::ptr::NonNull::new(start.cast_mut())?.as_ptr(), len)
        };
        if !is_view {
            return Some(all);
        }
        let [offset, len] = object.read::<[usize; 2]>(v8.layout.view_byte_length - WORD);
        all.get(offset..)?.get(..len)
    }
}
