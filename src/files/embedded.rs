//! A folder inside the component. `embed!` has done all that needs a file's bytes, so a 304 never
//! touches them.

use super::content::Content;

/// One row of the table that `embed!` writes.
pub struct EmbeddedFile {
    /// The path from the folder, with `/` between its names.
    pub path: &'static str,
    /// The `Content-Type`, if the extension is a known one.
    pub media_type: Option<&'static str>,
    /// A hash of the bytes, in quotes.
    pub etag: &'static str,
    /// The content.
    pub bytes: &'static [u8],
}

/// The file at `path` among `files`, which are sorted by path.
pub(super) fn find(files: &'static [EmbeddedFile], path: &str) -> Option<Content> {
    let file = files.get(files.binary_search_by_key(&path, |file| file.path).ok()?)?;
    let mut content = Content::new(file.bytes);
    content.media_type = file.media_type.map(Into::into);
    content.validators.etag = Some(file.etag.into());
    Some(content)
}
