//! `==` on live JavaScript values, where an object's methods may have to run.

use super::bigint::TooLong;
use super::{BigIntRef, Conversion, Operand, settle};
use crate::node_api::{Api, Js, Outcome, Type};
use crate::text::Text;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Coercion {
    ToNumber,
    StringToBigInt,
    ToPrimitive,
}

/// One coercion that `==` took.
pub struct Step<'s> {
    pub coercion: Coercion,
    pub operands: [Js<'s>; 2],
    pub side: usize,
    pub result: Js<'s>,
}

/// Evaluates `==`, and appends each coercion to `steps` if that is given.
pub fn loose_equal<'s>(
    mut values: [Js<'s>; 2],
    mut steps: Option<&mut Vec<Step<'s>>>,
) -> Outcome<bool> {
    loop {
        let [x, y] = values;
        let (mut x_content, mut y_content) = Default::default();
        let y_identity = u64::from(!x.is_identical(y)?);
        let (x, y) = (operand(x, 0, &mut x_content)?, operand(y, y_identity, &mut y_content)?);
        let mut conversions = Vec::new();
        let verdict = settle(x, y, |side, conversion| {
            conversions.extend(steps.is_some().then_some((side, conversion)));
        });
        let mut replace = |values: &mut [Js<'s>; 2], side: usize, coercion, result| {
            if let Some(steps) = &mut steps {
                steps.push(Step { coercion, operands: *values, side, result });
            }
            values[side] = result;
        };
        for (side, conversion) in conversions {
            if let Some((coercion, result)) = describe(values[side].api(), conversion)? {
                replace(&mut values, side, coercion, result);
            }
        }
        let Err(side) = verdict else { return Ok(verdict == Ok(true)) };
        let primitive = to_primitive(values[side])?;
        replace(&mut values, side, Coercion::ToPrimitive, primitive);
    }
}

/// A conversion and its result as a JavaScript value. `None` for a text too long to convert.
fn describe<'s>(api: Api<'s>, conversion: Conversion) -> Outcome<Option<(Coercion, Js<'s>)>> {
    Ok(match conversion {
        Conversion::ToNumber(number) => Some((Coercion::ToNumber, api.number(number)?)),
        Conversion::ToBigInt(text, other) => match other.convert_other(text) {
            Ok(Some(bigint)) => Some((Coercion::StringToBigInt, api.bigint(&bigint)?)),
            Ok(None) => Some((Coercion::StringToBigInt, api.undefined()?)),
            Err(TooLong) => None,
        },
    })
}

/// Reads a value as an operand, copying a string into `units` and a BigInt into `words`.
fn operand<'a>(
    value: Js,
    identity: u64,
    (units, words): &'a mut (Vec<u16>, Vec<u64>),
) -> Outcome<Operand<'a>> {
    Ok(match value.type_of()? {
        Type::Undefined => Operand::Undefined,
        Type::Null => Operand::Null,
        Type::Boolean => Operand::Boolean(value.boolean()?),
        Type::Number => Operand::Number(value.number()?),
        Type::String => {
            *units = value.utf16()?;
            Operand::String(Text::Utf16(units))
        }
        Type::BigInt => {
            let is_negative;
            (is_negative, *words) = value.bigint()?;
            Operand::BigInt(BigIntRef { is_negative, words })
        }
        Type::Symbol => Operand::Symbol(identity),
        Type::Function | Type::Object => Operand::Object(identity),
    })
}

/// ToPrimitive with no preferred type.
pub fn to_primitive(object: Js) -> Outcome<Js> {
    let api = object.api();
    let is_primitive = |value: Js| Ok(!matches!(value.type_of()?, Type::Function | Type::Object));
    let custom = object.get(api.global()?.named(c"Symbol")?.named(c"toPrimitive")?)?;
    match custom.type_of()? {
        Type::Undefined | Type::Null => {
            for name in [c"valueOf", c"toString"] {
                let method = object.named(name)?;
                if method.type_of()? == Type::Function {
                    let result = method.call(object, &[])?;
                    if is_primitive(result)? {
                        return Ok(result);
                    }
                }
            }
        }
        Type::Function => {
            let result = custom.call(object, &[api.string("default")?])?;
            if is_primitive(result)? {
                return Ok(result);
            }
        }
        _ => return Err(api.throw_type_error(c"Symbol.toPrimitive is not a function")),
    }
    Err(api.throw_type_error(c"Cannot convert object to primitive value"))
}
