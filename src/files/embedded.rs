//! A folder inside the component. `embed!` has done all that needs a file's bytes, so a 304 never
//! touches them.

use super::content::Content;
use super::table::{Files, Folder};
use crate::error::Error;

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

/// The table over `files`, which are sorted by path.
pub fn embedded(files: &'static [EmbeddedFile]) -> Files {
    Files::of(files)
}

impl Folder for &'static [EmbeddedFile] {
    fn find(&self, path: &str) -> Result<Option<Content>, Error> {
        let Ok(at) = self.binary_search_by_key(&path, |file| file.path) else { return Ok(None) };
        let file = &self[at];
        let mut content = Content::new(file.bytes);
        content.media_type = file.media_type.map(Into::into);
        content.validators.etag = Some(file.etag.into());
        Ok(Some(content))
    }
}
