//! The `Content-Type` of a file, by its extension.

/// Where `mime_guess` has no type, or one that the registered type has replaced.
const CORRECTIONS: [(&str, &str); 14] = [
    ("cjs", "text/javascript"),
    ("m3u8", "application/vnd.apple.mpegurl"),
    ("m4a", "audio/mp4"),
    ("m4s", "video/iso.segment"),
    ("map", "application/json"),
    ("mjs", "text/javascript"),
    ("otf", "font/otf"),
    ("tgz", "application/gzip"),
    ("ts", "video/mp2t"),
    ("vcf", "text/vcard"),
    ("woff", "font/woff"),
    ("yaml", "application/yaml"),
    ("yml", "application/yaml"),
    ("zst", "application/zstd"),
];

/// Text is declared as UTF-8, as a browser would otherwise guess a legacy charset.
pub fn of(extension: &str) -> Option<String> {
    let corrected = CORRECTIONS.iter().find(|(other, _)| other.eq_ignore_ascii_case(extension));
    let media_type = match corrected {
        Some((_, media_type)) => media_type,
        None => mime_guess::from_ext(extension).first_raw()?,
    };
    let charset = if media_type.starts_with("text/") { "; charset=utf-8" } else { "" };
    Some(format!("{media_type}{charset}"))
}
