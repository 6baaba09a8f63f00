//! The media type of a name that is known only at run time.

pub(super) const UNKNOWN: &str = "application/octet-stream";

/// A line of `extension type` for each of these, looked up in `mime_guess` at compile time. That
/// crate needs std, and its whole table has 38 kB of text.
const TABLE: &str = mint_wasi_macros::media_types!(
    "html css js mjs json svg png jpg jpeg webp avif gif ico woff2 wasm txt map webmanifest
    apng bmp heic heif jxl tif tiff eot otf ttc ttf woff glb gltf
    aac aif aiff flac m3u m4a mid midi mp3 oga ogg opus wav weba
    3gp avi m3u8 m4s m4v mkv mov mp4 mpd mpeg mpg ogv srt ts vtt webm wmv
    atom cjs csv eml geojson gpx htm ics ini jsonld kml kmz log markdown md rdf rss sh sql toml tsv
    vcf xhtml xml xsl xslt yaml yml
    doc docx epub odg odp ods odt pdf ppt pptx ps rtf xls xlsx
    7z apk bz2 gz jar rar tar tgz xz zip zst"
);

/// The type that the extension of `name` stands for, in any case.
pub(super) fn of(name: &str) -> Option<&'static str> {
    let (_, extension) = name.rsplit_once('.')?;
    let mut rows = TABLE.lines().filter_map(|line| line.split_once(' '));
    rows.find(|(other, _)| other.eq_ignore_ascii_case(extension)).map(|(_, media_type)| media_type)
}
