//! The Node-API calls that the crate needs, made safe.
//!
//! The `napi` crate's own wrappers turn a JavaScript exception into a Rust error and back. These
//! leave it pending, so that whatever a getter throws reaches the caller unchanged.
#![allow(unsafe_code)]

use std::any::Any;
use std::ffi::{CStr, CString};
use std::marker::PhantomData;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::ptr;

use napi::bindgen_prelude::Object;
use napi::{JsValue, sys};
use num_bigint::{BigInt, Sign};

/// How many arguments a call can have without straining the stack.
pub const MAX_ARGUMENTS: usize = 1024;

/// A JavaScript exception is pending, or the thread is being stopped.
#[derive(Clone, Copy, Debug)]
pub struct Thrown;

pub type Outcome<T> = Result<T, Thrown>;

/// The environment of the native call in progress.
#[derive(Clone, Copy)]
pub struct Api<'s>(sys::napi_env, PhantomData<&'s ()>);

/// A handle that is valid for `'s`. Only this module makes one, for the length of a native call.
#[derive(Clone, Copy)]
pub struct Js<'s> {
    api: Api<'s>,
    raw: sys::napi_value,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Type {
    Undefined,
    Null,
    Boolean,
    Number,
    String,
    BigInt,
    Symbol,
    Function,
    Object,
}

/// Calls a Node-API function whose last parameter receives the result.
macro_rules! call {
    ($api:expr, $function:ident($($argument:expr),*) -> $initial:expr) => {{
        let mut result = $initial;
        // SAFETY: `Api` and `Js` exist only while their environment and handles are valid. Every
        // use passes pointers that are null where Node-API allows it, or valid for the length
        // beside them. Node-API checks the JavaScript types itself.
        let status = unsafe { sys::$function($api.0, $($argument,)* &raw mut result) };
        $api.check(status).map(|()| result)
    }};
}

/// Like `call!`, for a Node-API function whose result is a handle.
macro_rules! handle {
    ($api:expr, $function:ident($($argument:expr),*)) => {
        call!($api, $function($($argument),*) -> ptr::null_mut()).map(|raw| Js { api: $api, raw })
    };
}

impl<'s> Api<'s> {
    #[inline(always)]
    fn check(self, status: sys::napi_status) -> Outcome<()> {
        if status == sys::Status::napi_ok { Ok(()) } else { Err(self.fail()) }
    }

    /// Makes sure that an exception is pending, so that a failed call is never taken for a result.
    #[cold]
    fn fail(self) -> Thrown {
        self.throw_type_error(c"native-deep-equal: a Node-API call failed")
    }

    /// Throws, unless an exception is pending already.
    pub fn throw_type_error(self, message: &CStr) -> Thrown {
        let mut is_pending = false;
        // SAFETY: the environment is valid, the code may be null and the message ends in a NUL.
        unsafe {
            sys::napi_is_exception_pending(self.0, &raw mut is_pending);
            if !is_pending {
                sys::napi_throw_type_error(self.0, ptr::null(), message.as_ptr());
            }
        }
        Thrown
    }

    pub fn throw_range_error(self, code: &CStr, message: &CStr) -> Thrown {
        // SAFETY: the environment is valid and both strings end in a NUL.
        unsafe { sys::napi_throw_range_error(self.0, code.as_ptr(), message.as_ptr()) };
        Thrown
    }

    pub fn undefined(self) -> Outcome<Js<'s>> {
        handle!(self, napi_get_undefined())
    }

    pub fn null(self) -> Outcome<Js<'s>> {
        handle!(self, napi_get_null())
    }

    pub fn global(self) -> Outcome<Js<'s>> {
        handle!(self, napi_get_global())
    }

    pub fn boolean(self, flag: bool) -> Outcome<Js<'s>> {
        handle!(self, napi_get_boolean(flag))
    }

    pub fn int32(self, integer: i32) -> Outcome<Js<'s>> {
        handle!(self, napi_create_int32(integer))
    }

    pub fn number(self, number: f64) -> Outcome<Js<'s>> {
        handle!(self, napi_create_double(number))
    }

    pub fn string(self, text: &str) -> Outcome<Js<'s>> {
        handle!(self, napi_create_string_utf8(text.as_ptr().cast(), text.len() as _))
    }

    pub fn bigint(self, bigint: &BigInt) -> Outcome<Js<'s>> {
        let (sign, mut words) = bigint.to_u64_digits();
        words.push(0); // Node-API wants a real pointer, even for zero.
        let negative = (sign == Sign::Minus).into();
        handle!(self, napi_create_bigint_words(negative, words.len(), words.as_ptr()))
    }

    pub fn array(self, items: &[Js<'s>]) -> Outcome<Js<'s>> {
        let array = handle!(self, napi_create_array_with_length(items.len()))?;
        for (item, index) in items.iter().zip(0..) {
            // SAFETY: the environment and both handles are valid.
            self.check(unsafe { sys::napi_set_element(self.0, array.raw, index, item.raw) })?;
        }
        Ok(array)
    }

    pub fn float64_array(self, items: &[f64]) -> Outcome<Js<'s>> {
        let mut data = ptr::null_mut();
        let buffer = handle!(self, napi_create_arraybuffer(size_of_val(items), &raw mut data))?;
        if !items.is_empty() {
            // SAFETY: `data` is the start of a new buffer of exactly this many bytes.
            unsafe { data.copy_from_nonoverlapping(items.as_ptr().cast(), size_of_val(items)) };
        }
        let kind = sys::TypedarrayType::float64_array;
        handle!(self, napi_create_typedarray(kind, items.len(), buffer.raw, 0))
    }
}

impl<'s> Js<'s> {
    pub fn api(self) -> Api<'s> {
        self.api
    }

    #[inline(always)]
    pub fn raw(self) -> sys::napi_value {
        self.raw
    }

    pub fn type_of(self) -> Outcome<Type> {
        use sys::ValueType as T;
        Ok(match call!(self.api, napi_typeof(self.raw) -> 0)? {
            T::napi_undefined => Type::Undefined,
            T::napi_null => Type::Null,
            T::napi_boolean => Type::Boolean,
            T::napi_number => Type::Number,
            T::napi_string => Type::String,
            T::napi_bigint => Type::BigInt,
            T::napi_symbol => Type::Symbol,
            T::napi_function => Type::Function,
            _ => Type::Object,
        })
    }

    pub fn is_identical(self, other: Js) -> Outcome<bool> {
        call!(self.api, napi_strict_equals(self.raw, other.raw) -> false)
    }

    pub fn boolean(self) -> Outcome<bool> {
        call!(self.api, napi_get_value_bool(self.raw) -> false)
    }

    pub fn number(self) -> Outcome<f64> {
        call!(self.api, napi_get_value_double(self.raw) -> 0.0)
    }

    pub fn utf16(self) -> Outcome<Vec<u16>> {
        let length =
            call!(self.api, napi_get_value_string_utf16(self.raw, ptr::null_mut(), 0) -> 0)?;
        let mut units = vec![0; length + 1]; // Node-API appends a NUL.
        call!(self.api, napi_get_value_string_utf16(self.raw, units.as_mut_ptr(), length + 1) -> 0)?;
        units.truncate(length);
        Ok(units)
    }

    /// Whether a BigInt is negative, and its words, least significant first.
    pub fn bigint(self) -> Outcome<(bool, Vec<u64>)> {
        let (env, null) = (self.api.0, ptr::null_mut());
        let (mut sign, mut count) = (0, 0);
        // SAFETY: with null for the sign and the words, the call only counts the words.
        self.api.check(unsafe {
            sys::napi_get_value_bigint_words(env, self.raw, null, &raw mut count, null.cast())
        })?;
        let mut words = vec![0; count + 1];
        // SAFETY: `words` has room for `count` words.
        self.api.check(unsafe {
            let words = words.as_mut_ptr();
            sys::napi_get_value_bigint_words(env, self.raw, &raw mut sign, &raw mut count, words)
        })?;
        while words.pop_if(|word| *word == 0).is_some() {}
        Ok((sign != 0, words))
    }

    pub fn get(self, key: Js) -> Outcome<Js<'s>> {
        handle!(self.api, napi_get_property(self.raw, key.raw))
    }

    pub fn named(self, name: &CStr) -> Outcome<Js<'s>> {
        handle!(self.api, napi_get_named_property(self.raw, name.as_ptr()))
    }

    pub fn at(self, index: u32) -> Outcome<Js<'s>> {
        handle!(self.api, napi_get_element(self.raw, index))
    }

    /// An array's elements.
    pub fn items(self) -> Outcome<Vec<Js<'s>>> {
        let length = call!(self.api, napi_get_array_length(self.raw) -> 0)?;
        (0..length).map(|index| self.at(index)).collect()
    }

    pub fn call(self, this: Js, arguments: &[Js]) -> Outcome<Js<'s>> {
        let mut few = [ptr::null_mut(); 4];
        let many: Vec<_>;
        let raw: &[_] = if arguments.len() <= few.len() {
            few.iter_mut().zip(arguments).for_each(|(raw, argument)| *raw = argument.raw);
            &few[..arguments.len()]
        } else {
            many = arguments.iter().map(|argument| argument.raw).collect();
            &many
        };
        handle!(self.api, napi_call_function(this.raw, self.raw, raw.len(), raw.as_ptr()))
    }

    /// The content of a Uint8Array whose buffer is not shared.
    ///
    /// # Safety
    ///
    /// The array's buffer stays reachable for `'a`, and no JavaScript runs in `'a`.
    pub unsafe fn bytes<'a>(self) -> Outcome<&'a [u8]> {
        let (mut kind, mut length, mut data) = (0, 0, ptr::null_mut());
        let (kind_out, length_out, data_out) = (&raw mut kind, &raw mut length, &raw mut data);
        let mut buffer = ptr::null_mut();
        call!(self.api, napi_get_typedarray_info(self.raw, kind_out, length_out, data_out, &raw mut buffer) -> 0)?;
        let is_unshared = call!(self.api, napi_is_arraybuffer(buffer) -> false)?;
        if kind != sys::TypedarrayType::uint8_array || !is_unshared {
            return Err(self.api.fail());
        }
        if length == 0 || data.is_null() {
            return Ok(&[]);
        }
        // SAFETY: Node-API has moved the bytes out of the collected heap, and the caller vouches
        // that nothing frees or changes them.
        Ok(unsafe { std::slice::from_raw_parts(data.cast(), length) })
    }
}

/// A native function of `N` arguments. Being generic over `'s`, it cannot keep a handle.
pub trait Function<const N: usize>: Sync {
    /// # Safety
    ///
    /// The arguments are those of a call from the package's JavaScript, which the function may trust.
    unsafe fn call<'s>(&self, arguments: [Js<'s>; N]) -> Outcome<Js<'s>>;
}

impl<F, const N: usize> Function<N> for F
where
    F: Sync + for<'s> Fn([Js<'s>; N]) -> Outcome<Js<'s>>,
{
    unsafe fn call<'s>(&self, arguments: [Js<'s>; N]) -> Outcome<Js<'s>> {
        self(arguments)
    }
}

/// Adds a function to the addon's exports. Unlike `#[napi]`, this rules out `'static` arguments.
pub fn export<const N: usize>(
    exports: &Object,
    name: &CStr,
    function: &'static impl Function<N>,
) -> napi::Result<()> {
    let (env, object) = (exports.value().env, exports.raw());
    let function = Api(env, PhantomData).function(function);
    let function =
        function.map_err(|_| napi::Error::from_status(napi::Status::PendingException))?;
    // SAFETY: an `Object` holds a valid environment and handle, and the name ends in a NUL.
    napi::check_status!(unsafe {
        sys::napi_set_named_property(env, object, name.as_ptr(), function.raw)
    })
}

impl<'s> Api<'s> {
    pub fn function<const N: usize, F: Function<N>>(self, function: &'static F) -> Outcome<Js<'s>> {
        let data = ptr::from_ref(function).cast_mut().cast();
        handle!(self, napi_create_function(c"".as_ptr(), 0, Some(call_function::<N, F>), data))
    }

    #[cold]
    fn throw_panic(self, panic: &(dyn Any + Send)) -> Thrown {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("a Rust panic");
        let message = CString::new(text).unwrap_or_default();
        // SAFETY: the environment is valid, the code may be null and the message ends in a NUL.
        unsafe { sys::napi_throw_error(self.0, ptr::null(), message.as_ptr()) };
        Thrown
    }
}

/// # Safety
///
/// Only Node-API may call this, with the environment and the details of a call in progress.
unsafe extern "C" fn call_function<const N: usize, F: Function<N>>(
    env: sys::napi_env,
    info: sys::napi_callback_info,
) -> sys::napi_value {
    let api = Api(env, PhantomData);
    let (mut count, mut raw) = (N, [ptr::null_mut(); N]);
    // Node-API fills in undefined for missing arguments.
    let data = call!(api, napi_get_cb_info(info, &raw mut count, raw.as_mut_ptr(), ptr::null_mut()) -> ptr::null_mut());
    let result = data.and_then(|data| {
        // SAFETY: `Api::function` made the data from a static reference to an `F`.
        let function = unsafe { &*data.cast::<F>() };
        // SAFETY: the arguments are JavaScript's, and only the package holds the addon's functions.
        let call = || unsafe { function.call(raw.map(|raw| Js { api, raw })) };
        catch_unwind(AssertUnwindSafe(call)).unwrap_or_else(|panic| Err(api.throw_panic(&*panic)))
    });
    // With an exception pending, Node-API ignores the result.
    result.map_or(ptr::null_mut(), |value| value.raw)
}
