//! Whether an expression ends in a closure that takes its arguments' types from around it.

use syn::{Expr, Stmt};

/// The compiler passes an expected type into blocks and loops, and not into the branches of an `if`
/// or a `match`. What a macro expands to cannot be seen from here, so it counts as a closure.
pub fn may_end_in_one(expression: &Expr) -> bool {
    let block = match expression {
        Expr::Closure(_) | Expr::Macro(_) | Expr::Loop(_) => return true,
        Expr::Paren(inner) => return may_end_in_one(&inner.expr),
        Expr::Group(inner) => return may_end_in_one(&inner.expr),
        Expr::Block(inner) => &inner.block,
        Expr::Const(inner) => &inner.block,
        Expr::Unsafe(inner) => &inner.block,
        _ => return false,
    };
    match block.stmts.last() {
        Some(Stmt::Expr(last, None)) => may_end_in_one(last),
        Some(Stmt::Macro(last)) => last.semi_token.is_none(),
        _ => false,
    }
}
