use alloc::boxed::Box;
use alloc::string::String;
use core::error::Error as StdError;
use core::fmt;

use super::ExtractError;
use super::verdict::{Author, Verdict, chain};
use crate::lean::{Used, append, concat, display};
use crate::wire::{Headers, StatusCode};

/// Marked when the app makes an error other than a [plain](Error::plain) one or an extractor's. An
/// app that never does leaves out status inference and the table of status tags.
pub(crate) static VARIED_ERRORS: Used = Used::new();

type Boxed = Box<dyn StdError + Send + Sync>;

/// Any error, on its way to the error pipeline.
///
/// `?` makes one from a string, an `anyhow::Error`, or any error that is `Send` and `Sync`; for
/// the others there is [`Error::capture`]. `?` also turns it into a `Box<dyn Error>`.
///
/// ```
/// use mint_wasi::{Error, Path};
///
/// fn double(Path(text): Path<String>) -> Result<i32, Error> {
///     let number: i32 = text.parse()?;
///     Ok(number.checked_mul(2).ok_or("invalid number: too large")?)
/// }
/// ```
pub struct Error(Held);

enum Held {
    /// An error that already has its status: refused input, or a failure of the library itself. The
    /// verdict's `author` says which. These are common, so they are answered without an indirect
    /// call, which is slow in a new instance.
    Settled(ExtractError),
    /// Only `from` makes this, and marks `VARIED_ERRORS`.
    Other(Boxed),
}

impl Error {
    /// Copies what the pipeline needs from an error that cannot be moved into an `Error`, such as a
    /// `Box<dyn Error>`: its messages, and any [`HttpError`](struct@crate::HttpError) in its chain.
    pub fn capture(error: &(dyn StdError + 'static)) -> Self {
        let verdict = Verdict::find(error).map(|verdict| Box::new(verdict.clone()) as Boxed);
        let causes = error.source().map(describe).filter(|causes| !causes.is_empty());
        let source = match causes {
            Some(message) => Some(Box::new(Link { message, source: verdict }) as Boxed),
            None => verdict,
        };
        Self::from(Link { message: display(error), source })
    }

    /// The first error of type `E` in the chain.
    pub fn downcast_ref<E: StdError + 'static>(&self) -> Option<&E> {
        chain(self.as_std()).skip(self.is_own().into()).find_map(|link| link.downcast_ref())
    }

    /// The error inside, for code that needs a `core::error::Error`, such as
    /// `anyhow::Error::from_boxed`.
    pub fn into_boxed(self) -> Box<dyn StdError + Send + Sync> {
        let is_own = self.is_own();
        match self.0 {
            Held::Settled(error) if is_own => Box::new(Link {
                message: error.0.message.clone(),
                source: Some(Box::new(Verdict::clone(&error.0))),
            }),
            Held::Settled(error) => Box::new(error),
            Held::Other(error) => error,
        }
    }

    /// Whether the `ExtractError` inside only carries one of our own failures.
    fn is_own(&self) -> bool {
        matches!(&self.0, Held::Settled(error) if error.0.author == Author::Library)
    }

    /// One of our own failures: its status is never inferred from its words.
    #[inline(never)]
    pub(crate) fn own(status: u16, message: String) -> Self {
        VARIED_ERRORS.mark();
        Self::plain(status, message, Headers::default())
    }

    pub(crate) fn internal(message: impl Into<String>) -> Self {
        Self::plain(500, message.into(), Headers::default())
    }

    /// One of our own failures with the status 400, 404, 405, 500 or 502.
    #[inline(never)]
    pub(crate) fn plain(status: u16, message: String, headers: Headers) -> Self {
        let verdict = Verdict::new(Author::Library, status.into(), String::new(), message);
        Self(Held::Settled(ExtractError(Box::new(Verdict { headers, ..verdict }))))
    }

    /// Wraps an extractor's error. Unlike `into`, this does not mark `VARIED_ERRORS`: the error has
    /// its own status and tag, so it needs no code to infer them.
    pub(crate) fn extraction(error: ExtractError) -> Self {
        Self(Held::Settled(error))
    }

    /// The same error, with each field that it lists as `reword` leaves it.
    pub(crate) fn reworded(mut self, reword: &dyn Fn(&mut super::FieldError) -> bool) -> Self {
        if let Held::Settled(error) = &mut self.0 {
            error.reword(reword);
        }
        self
    }

    /// One of our own failures with a detail that only the log shows.
    pub(crate) fn noting(self, detail: String) -> Self {
        let verdict = self.verdict().map(|verdict| Box::new(verdict.clone()) as Boxed);
        Self::from(Link {
            message: self.describe(),
            source: Some(Box::new(Link { message: detail, source: verdict })),
        })
    }

    /// An error that the client sees as `verdict`, and the log as `message`.
    pub(super) fn shown_as(message: String, verdict: Box<Verdict>) -> Self {
        Self::from(Link { message, source: Some(verdict) })
    }

    /// The status that this error carries, such as 504 for a `fetch` that timed out. A plain error
    /// has none until the pipeline infers it.
    pub fn status(&self) -> Option<StatusCode> {
        self.verdict().map(|verdict| verdict.status)
    }

    /// The messages of the whole chain.
    pub(crate) fn describe(&self) -> String {
        match &self.0 {
            Held::Settled(error) => concat(&[&error.0.message]),
            Held::Other(error) if VARIED_ERRORS.is_marked() => describe(&**error),
            Held::Other(_) => String::new(),
        }
    }

    #[inline(never)]
    pub(super) fn verdict(&self) -> Option<&Verdict> {
        match &self.0 {
            Held::Settled(error) => Some(&error.0),
            Held::Other(error) => VARIED_ERRORS.is_marked().then(|| Verdict::find(&**error))?,
        }
    }

    fn as_std(&self) -> &(dyn StdError + 'static) {
        match &self.0 {
            Held::Settled(error) => error,
            Held::Other(error) => &**error,
        }
    }
}

#[inline(never)]
pub(super) fn describe(error: &(dyn StdError + 'static)) -> String {
    let mut text = String::new();
    for link in chain(error).filter(|link| !link.is::<Verdict>()) {
        let message = display(link);
        // Many errors print their source themselves.
        if !text.ends_with(&message) {
            let between = if text.is_empty() { "" } else { ": " };
            append(&mut text, &[between, &message]);
        }
    }
    text
}

impl<E: Into<Boxed>> From<E> for Error {
    fn from(error: E) -> Self {
        VARIED_ERRORS.mark();
        Self(Held::Other(error.into()))
    }
}

impl From<Error> for Box<dyn StdError> {
    fn from(error: Error) -> Self {
        error.into_boxed()
    }
}

/// As `anyhow::Error` does, so that thiserror takes this as a source or a `transparent` variant.
impl core::ops::Deref for Error {
    type Target = dyn StdError + Send + Sync;

    fn deref(&self) -> &Self::Target {
        match &self.0 {
            Held::Settled(error) => error,
            Held::Other(error) => &**error,
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self.as_std(), formatter)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.describe())
    }
}

struct Link {
    message: String,
    source: Option<Boxed>,
}

impl fmt::Display for Link {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl fmt::Debug for Link {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl StdError for Link {
    fn source(&self) -> Option<&(dyn StdError + 'static)> {
        Some(self.source.as_deref()?)
    }
}
