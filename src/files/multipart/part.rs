use alloc::borrow::Cow;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use crate::decode::Charset;
use crate::decode::multipart::{invalid, read};
use crate::error::{Error, ExtractError, shorten};
use crate::extract::base_name;
use crate::message::Body;
use crate::wire::parameters::Parameterized;

/// What the headers of a part say.
pub(super) struct Head {
    name: String,
    file_name: String,
    content_type: Cow<'static, str>,
    /// That of a text field. A file's is in its type.
    charset: Option<Charset>,
}

impl Head {
    /// The head that `start` holds, and the content after it. A file input that was left empty gives
    /// `None`. `default` is the charset of the form.
    pub(super) fn parse(
        start: &[u8],
        default: Charset,
    ) -> Result<Option<(Self, Vec<u8>)>, ExtractError> {
        let Some((mut pair, charset)) = read(start)? else { return Ok(None) };
        let of_names = if default == Charset::Windows1252 { default } else { Charset::Utf8 };
        // The content is only a first piece, so it is left as it is, as UTF-8 would be.
        pair.transcode(of_names, Charset::Utf8);
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        let (file_name, content_type, charset) = match &pair.file {
            Some(file) => {
                let claimed = file.content_type.as_deref().map(|claimed| text(claimed).into());
                let content_type = claimed.unwrap_or("application/octet-stream".into());
                (base_name(&text(&file.name)), content_type, None)
            }
            None => (String::new(), "text/plain".into(), Some(charset.unwrap_or(default))),
        };
        let head = Self { name: text(&pair.name), file_name, content_type, charset };
        Ok(Some((head, pair.value.into_owned())))
    }
}

/// A field or a file of a [`Multipart`](crate::Multipart). What is not read of it is skipped.
pub struct Part<'a> {
    head: Head,
    body: Body,
    /// The form stays borrowed, so that a part cannot be kept while the next one is read.
    form: PhantomData<&'a mut ()>,
}

impl Part<'_> {
    pub(super) fn new(head: Head, body: Body) -> Self {
        Self { head, body, form: PhantomData }
    }

    /// The name of the form's field.
    pub fn name(&self) -> &str {
        &self.head.name
    }

    /// The client's name for the file, without folders or control characters. It is `None` for a
    /// text field, and for a file with no name left.
    pub fn file_name(&self) -> Option<&str> {
        Some(self.head.file_name.as_str()).filter(|name| !name.is_empty())
    }

    /// `text/plain` for a text field. For a file, the type that the client claims, or
    /// `application/octet-stream`.
    pub fn content_type(&self) -> &str {
        &self.head.content_type
    }

    /// The next chunk, which is never empty, or `None` at the part's end. An upload that is cut
    /// short gives an error, never an end.
    pub async fn chunk(&mut self) -> Result<Option<Vec<u8>>, Error> {
        self.body.chunk().await
    }

    /// Collects the part, under [the configured cap](crate::Config::max_body_size).
    pub async fn bytes(self) -> Result<Vec<u8>, Error> {
        self.body.bytes().await
    }

    /// Collects the part as text, in the charset that it or the form declares.
    pub async fn text(self) -> Result<String, Error> {
        let Head { name, content_type, charset, .. } = self.head;
        let charset = match charset {
            Some(charset) => Some(charset),
            None => Charset::declared(Parameterized::parse(content_type.as_bytes()))?,
        };
        let bytes = self.body.bytes().await?;
        match charset.unwrap_or(Charset::Utf8).decode(&bytes) {
            Ok(text) => Ok(text.into_owned()),
            Err(fault) => Err(invalid(format!("{} {fault}", shorten(&name))).into()),
        }
    }

    /// The rest of the part as a stream, to pass on to [`fetch`](crate::fetch). Reading it fails
    /// once the next part has been asked for.
    pub fn into_body(self) -> Body {
        self.body
    }
}

impl fmt::Debug for Part<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Part");
        fields
            .field("name", &self.name())
            .field("file_name", &self.file_name())
            .field("content_type", &self.content_type())
            .finish_non_exhaustive()
    }
}
