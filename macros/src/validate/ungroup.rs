/// An expression without the invisible brackets that a `macro_rules!` puts round its arguments.
pub fn ungrouped(value: syn::Expr) -> syn::Expr {
    match value {
        syn::Expr::Group(group)
            if matches!(*group.expr, syn::Expr::Lit(_) | syn::Expr::Group(_)) =>
        {
            ungrouped(*group.expr)
        }
        other => other,
    }
}
