//! The fast path for two small trees of plain objects and arrays, which take less time to compare
//! than a scan takes to set up.

use crate::reader::{Children, ShapeCache, View};

/// How many values it looks at, which bounds its recursion too.
pub(in crate::engine) const FUEL: usize = 64;

/// The first pair that is not plainly the same. Only fields and elements lead to it.
pub(in crate::engine) fn first_doubt<'h, V: View<'h>>(
    view: V,
    shapes: &mut ShapeCache<'h, V>,
    [x, y]: [&[V::Value]; 2],
    fuel: &mut usize,
) -> Option<[V::Value; 2]> {
    for (&a, &b) in x.iter().zip(y) {
        if a == b && !view.is_receiver(a) {
            continue;
        }
        let doubt = match shapes.plain_children(a, b) {
            Children::Same(_) if a != b => None,
            Children::Values(x, y) if a != b && x.len() < *fuel => {
                *fuel -= x.len() + 1;
                first_doubt(view, shapes, [x, y], fuel)
            }
            _ => Some([a, b]),
        };
        if doubt.is_some() {
            return doubt;
        }
    }
    None
}
