use alloc::borrow::Cow;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use super::content::Content;
use super::embedded::EmbeddedFile;
use super::folder::Folder;
use super::path;
use crate::decode::coding;
use crate::error::Error;
use crate::host;
use crate::message::{Handler, Request, Response};
use crate::respond::{Redirect, Responder, envelope};
use crate::wire::Headers;

/// Caches may keep the file, but must ask whether it has changed before they use it.
const REVALIDATE: &str = "no-cache";

/// Each coding with the ending of its files. The first wins a tie, as it gives the smaller file.
const CODINGS: [(&str, &str); 2] = [("br", ".br"), ("gzip", ".gz")];

/// A table that serves a folder: one of the host's, from `Files::dir`, or one inside the component,
/// from [`embed!`](crate::embed).
///
/// Each file is sent as a [`Content`], or as the `.br` or `.gz` file beside it if the client takes
/// that. No path leaves the folder, no folder is listed, and no name that starts with a dot is
/// served, but for `.well-known`.
///
/// ```
/// use mint_wasi::{Files, h};
///
/// h! {
///     mount "/assets" => Files::dir("/site/assets").cache_control("max-age=31536000, immutable"),
///     mount "/" => Files::dir("/site").fallback("index.html"),
/// }
/// ```
#[derive(Clone)]
#[must_use]
pub struct Files {
    folder: Folder,
    index: Cow<'static, str>,
    fallback: Option<String>,
    cache_control: Cow<'static, str>,
}

/// The table over `files`, which are sorted by path.
pub fn embedded_table(files: &'static [EmbeddedFile]) -> Files {
    Files::of(Folder::Embedded(files))
}

impl Files {
    pub(super) fn of(folder: Folder) -> Self {
        Self {
            folder,
            index: "index.html".into(),
            fallback: None,
            cache_control: REVALIDATE.into(),
        }
    }

    /// The file that stands for the folder that it is in. The default is `index.html`.
    pub fn index(mut self, name: impl Into<String>) -> Self {
        self.index = name.into().into();
        self
    }

    /// The page of a single-page app, sent with 200 and `no-cache` where there is no file.
    ///
    /// A missing script or picture is still a 404: a name with a dot gets the page only if the
    /// request's `Accept` names `text/html`, as that of a browser's navigation does.
    pub fn fallback(mut self, path: impl AsRef<str>) -> Self {
        self.fallback = Some(path.as_ref().trim_start_matches('/').into());
        self
    }

    /// The `Cache-Control` of each file. The default is `no-cache`: a browser asks each time, and
    /// gets a 304 if the file has not changed.
    pub fn cache_control(mut self, value: impl Into<String>) -> Self {
        self.cache_control = value.into().into();
        self
    }

    /// Adds to `vary` each header of the request on which the answer, or the error, depends.
    fn answer(&self, request: &Request, vary: &mut Vec<&str>) -> Result<Response, Error> {
        if !matches!(request.method(), "GET" | "HEAD") {
            let mut headers = Headers::default();
            headers.append("allow", "GET, HEAD");
            return Err(Error::plain(405, String::new(), headers));
        }
        let mut path = path::decode(request.path()).ok_or_else(not_found)?;
        let has_extension = path.rsplit('/').next().is_some_and(|name| name.contains('.'));
        let names_a_folder = path.is_empty() || path.ends_with('/');
        if names_a_folder {
            path.push_str(&self.index);
        }
        if let Some(response) = self.send(&path, &self.cache_control, request, vary)? {
            return Ok(response);
        }
        if !names_a_folder && self.folder.find(&format!("{path}/{}", self.index))?.is_some() {
            // Without the slash, the relative links of the index would start from the folder above.
            let mark = if request.query().is_empty() { "" } else { "?" };
            let location = format!("{}/{mark}{}", request.full_path(), request.query());
            return Redirect::temporary(location).respond(request);
        }

        self.folder.check()?;
        let page = self.fallback.as_ref().ok_or_else(not_found)?;
        if has_extension {
            vary.push("Accept");
            if !request.headers().get_all("accept").any(|line| line.contains("text/html")) {
                return Err(not_found());
            }
        }
        self.send(page, REVALIDATE, request, vary)?.ok_or_else(|| {
            Error::internal(format!("the fallback `{page}` is not a file of the folder"))
        })
    }

    /// The reply with the file at `path`, if there is one.
    fn send(
        &self,
        path: &str,
        cache_control: &str,
        request: &Request,
        vary: &mut Vec<&str>,
    ) -> Result<Option<Response>, Error> {
        let Some(plain) = self.folder.find(path)? else { return Ok(None) };
        let mut response = self.best_coding(path, plain, request, vary)?.respond(request)?;
        response.headers.append_text("cache-control", cache_control.into());
        Ok(Some(response))
    }

    /// The compressed file beside `plain` that the client likes best, or else `plain`.
    fn best_coding(
        &self,
        path: &str,
        plain: Content,
        request: &Request,
        vary: &mut Vec<&str>,
    ) -> Result<Content, Error> {
        let (mut best, mut best_weight, mut varies) = (None, 0, false);
        for (coding, ending) in CODINGS {
            // A compressed file that is older than the plain one was made from another version.
            let is_current =
                |packed: &Content| packed.validators.modified >= plain.validators.modified;
            let packed = self.folder.find(&[path, ending].concat())?.filter(is_current);
            let Some(packed) = packed else { continue };
            varies = true;
            let weight = coding::weight(request.headers(), coding);
            if weight > best_weight && weight >= coding::weight(request.headers(), "identity") {
                (best, best_weight) = (Some((coding, ending, packed)), weight);
            }
        }
        if varies {
            vary.push("Accept-Encoding");
        }
        let Some((coding, ending, mut packed)) = best else { return Ok(plain) };
        packed.coding = Some(coding);
        packed.media_type = plain.media_type;
        // Two files of one date and size have the same tag, so the ending goes into it.
        if let Some(etag) = &mut packed.validators.etag {
            *etag = [etag.trim_end_matches('"'), ending, "\""].concat().into();
        }
        Ok(packed)
    }
}

fn not_found() -> Error {
    Error::plain(404, String::new(), Headers::default())
}

impl Handler for Files {
    async fn handle(&self, request: Request) -> Response {
        host::preload(&request, None);
        let mut vary = Vec::new();
        let answer = self.answer(&request, &mut vary);
        let mut response = answer.unwrap_or_else(|error| envelope::reply(error, None, &request));
        if !vary.is_empty() {
            response.headers.append_text("vary", vary.join(", "));
        }
        response
    }
}

impl fmt::Debug for Files {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Files");
        fields
            .field("index", &self.index)
            .field("fallback", &self.fallback)
            .field("cache_control", &self.cache_control)
            .finish_non_exhaustive()
    }
}
