//! `[METHOD ][host]/path`, as Go's `ServeMux` has it.

pub struct Pattern {
    /// Empty for any method.
    pub method: String,
    /// Empty for any host.
    pub host: String,
    pub segments: Vec<Segment>,
}

#[derive(Clone, PartialEq)]
pub enum Segment {
    /// Decoded. `{$}` is the empty literal: all that follows a trailing slash.
    Literal(Vec<u8>),
    Wildcard(String),
    /// `{name...}`, or a trailing slash, which has no name.
    Rest(String),
}

impl Segment {
    pub fn name(&self) -> Option<&str> {
        match self {
            Self::Wildcard(name) | Self::Rest(name) if !name.is_empty() => Some(name),
            _ => None,
        }
    }
}

impl Pattern {
    pub fn parse(text: &str) -> Result<Self, String> {
        let (method, rest) = text.split_once([' ', '\t']).unwrap_or(("", text));
        let in_method =
            |byte: u8| byte.is_ascii_alphanumeric() || b"!#$%&'*+-.^_`|~".contains(&byte);
        if !method.bytes().all(in_method) {
            return Err(format!(
                "`{method}` is not a method; a pattern is `[METHOD ][host]/path`, with a space in a path written `%20`"
            ));
        }
        let upper = method.to_ascii_uppercase();
        if method != upper {
            return Err(format!("a method is in upper case, so write `{upper}`"));
        }
        let Some((host, path)) = rest.trim_start_matches([' ', '\t']).split_once('/') else {
            return Err("the path must start with `/`, as in `GET /users/{id}`".into());
        };
        if host.contains(['{', ' ', '\t'])
            || matches!(host, "GET" | "POST" | "PUT" | "PATCH" | "DELETE")
        {
            return Err(format!(
                "`{host}` stands where a host would; write `METHOD /path`, with the path starting with `/`"
            ));
        }
        if host.rsplit(']').next().is_some_and(|end| end.contains(':')) {
            return Err("a host is matched without its port, so leave the port out".into());
        }
        let pieces: Vec<&str> = path.split('/').collect();
        let segments =
            pieces.iter().enumerate().map(|(at, piece)| segment(piece, at + 1 == pieces.len()));
        let pattern = Self {
            method: method.into(),
            host: host.to_ascii_lowercase(),
            segments: segments.collect::<Result<_, _>>()?,
        };
        let names: Vec<&str> = pattern.wildcards().collect();
        match names.iter().enumerate().find(|(at, name)| names[..*at].contains(name)) {
            Some((_, name)) => Err(format!("two wildcards are called `{name}`")),
            None => Ok(pattern),
        }
    }

    /// The subtree under a mount's prefix.
    pub fn parse_prefix(text: &str) -> Result<Self, String> {
        if !(text.is_empty() || text.starts_with('/')) || text.contains(['{', ' ']) {
            return Err("a mount's prefix is a literal path, such as `/admin`, with no method and no wildcard".into());
        }
        Self::parse(&format!("{}/", text.strip_suffix('/').unwrap_or(text)))
    }

    /// A `GET` of one literal path.
    pub fn parse_file(text: &str) -> Result<Self, String> {
        if !text.starts_with('/') || text.ends_with('/') || text.contains(['{', ' ']) {
            return Err("the document's path is a literal one, such as `/openapi.json`".into());
        }
        Self::parse(&format!("GET {text}"))
    }

    /// The path of `docs = "…";`, which is that path alone even if it ends in a slash.
    pub fn parse_page(text: &str) -> Result<Self, String> {
        if !text.starts_with('/') || text.contains(['{', ' ']) {
            return Err("the page's path is a literal one, such as `/docs`".into());
        }
        Self::parse(&format!("GET {text}{}", if text.ends_with('/') { "{$}" } else { "" }))
    }

    pub fn wildcards(&self) -> impl Iterator<Item = &str> {
        self.segments.iter().filter_map(Segment::name)
    }
}

fn segment(piece: &str, last: bool) -> Result<Segment, String> {
    match piece {
        "" if last => return Ok(Segment::Rest(String::new())),
        "" | "." | ".." => {
            return Err(
                "it can never match, since `//`, `.` and `..` are cleaned out of a request's path"
                    .into(),
            );
        }
        _ if piece.contains('?') => {
            return Err("a pattern has no query; take that with a `Query` argument".into());
        }
        _ if !piece.contains('{') => {
            return Ok(Segment::Literal(percent_encoding::percent_decode_str(piece).collect()));
        }
        _ => {}
    }
    let Some(inner) = piece.strip_prefix('{').and_then(|piece| piece.strip_suffix('}')) else {
        return Err(format!(
            "a wildcard is a whole segment, as in `/{{name}}/`, but `{piece}` is not one"
        ));
    };
    let (name, rest) = inner.strip_suffix("...").map_or((inner, false), |name| (name, true));
    if (rest || inner == "$") && !last {
        return Err(format!("`{piece}` must be the last segment"));
    }
    if inner == "$" {
        return Ok(Segment::Literal(Vec::new()));
    }
    if let Some(name) = name.strip_prefix('*') {
        return Err(format!("the rest of a path is written `{{{name}...}}`"));
    }
    let in_name = |character: char| character.is_alphanumeric() || character == '_';
    if name.is_empty() || name.starts_with(char::is_numeric) || !name.chars().all(in_name) {
        return Err(format!(
            "`{piece}` needs a name of letters, digits and `_`, not starting with a digit"
        ));
    }
    Ok(if rest { Segment::Rest(name.into()) } else { Segment::Wildcard(name.into()) })
}

#[cfg(test)]
mod tests {
    use super::Pattern;

    #[test]
    fn a_bad_pattern_names_its_fault() {
        for (pattern, words) in [
            ("", "must start with `/`"),
            ("GET users", "must start with `/`"),
            ("get /users", "write `GET`"),
            ("GET/users", "where a host would"),
            ("/a b", "is not a method"),
            ("{host}/a", "where a host would"),
            ("example.com:80/", "without its port"),
            ("/a//b", "never match"),
            ("/a/../b", "never match"),
            ("/a?b=1", "no query"),
            ("/{id}.json", "whole segment"),
            ("/{id", "whole segment"),
            ("/{}", "needs a name"),
            ("/{1st}", "needs a name"),
            ("/{*rest}", "`{rest...}`"),
            ("/{rest...}/a", "last segment"),
            ("/{$}/", "last segment"),
            ("/{id}/{id...}", "two wildcards"),
        ] {
            let message = Pattern::parse(pattern).err().unwrap_or_default();
            assert!(message.contains(words), "{pattern}: {message}");
        }
    }
}
