use crate::wire::Headers;

/// Tells caches that the response depends on the request's header `name`, unless `Vary` says so
/// already. What else it lists stays.
pub(super) fn vary(headers: &mut Headers, name: &str) {
    let is_listed = (headers.get_all("vary").flat_map(|value| value.split(',')))
        .map(str::trim_ascii)
        .any(|listed| listed == "*" || listed.eq_ignore_ascii_case(name));
    if is_listed {
        return;
    }
    // One line, as some caches read only one.
    let mut value = alloc::vec::Vec::new();
    for (_, listed) in headers.iter().filter(|(other, _)| other.eq_ignore_ascii_case("vary")) {
        if !listed.is_empty() {
            value.extend_from_slice(listed);
            value.extend_from_slice(b", ");
        }
    }
    value.extend_from_slice(name.as_bytes());
    headers.remove("vary");
    headers.push("vary", value);
}
