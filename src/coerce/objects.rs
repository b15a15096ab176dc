//! `==` on live JavaScript values, where an object's methods may have to run.

use super::{Coercion, Next, Operand, bigint_from_words, next};
use crate::node_api::{Js, Outcome, Type};
use crate::text::Text;

/// One coercion that `==` took.
pub struct Step<'s> {
    pub coercion: Coercion,
    pub operands: [Js<'s>; 2],
    pub side: usize,
    pub result: Js<'s>,
}

pub fn loose_equal<'s>(
    mut values: [Js<'s>; 2],
    mut on_step: impl FnMut(Step<'s>),
) -> Outcome<bool> {
    let api = values[0].api();
    loop {
        let [x, y] = values;
        let (mut x_units, mut y_units) = (Vec::new(), Vec::new());
        let y_identity = u64::from(!x.is_identical(y)?);
        let operands = [operand(x, 0, &mut x_units)?, operand(y, y_identity, &mut y_units)?];
        let (side, coercion, result) = match next(&operands) {
            Next::Verdict(verdict) => return Ok(verdict),
            Next::NeedsPrimitive(side) => {
                (side, Coercion::ToPrimitive, to_primitive(values[side])?)
            }
            Next::Replace(side, coercion, operand) => {
                let result = match operand {
                    Operand::Number(number) => api.number(number)?,
                    Operand::BigInt(bigint) => api.bigint(&bigint)?,
                    _ => api.undefined()?,
                };
                (side, coercion, result)
            }
        };
        on_step(Step { coercion, operands: values, side, result });
        values[side] = result;
    }
}

fn operand<'a>(value: Js, identity: u64, units: &'a mut Vec<u16>) -> Outcome<Operand<'a>> {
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
            let (negative, words) = value.bigint()?;
            Operand::BigInt(bigint_from_words(negative, &words))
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
