//! Where a table's files are.

#[cfg(feature = "std")]
use alloc::rc::Rc;

use super::content::Content;
use super::embedded::{self, EmbeddedFile};
use crate::error::Error;

/// It is an enum so that an embedded file takes no indirect call, which is slow in a new instance.
#[derive(Clone)]
pub(super) enum Folder {
    Embedded(&'static [EmbeddedFile]),
    #[cfg(feature = "std")]
    OnHost(Rc<dyn HostFolder>),
}

/// It is a trait so that an app with embedded files imports no file system.
#[cfg(feature = "std")]
pub(super) trait HostFolder {
    fn find(&self, path: &str) -> Result<Option<Content>, Error>;
    fn check(&self) -> Result<(), Error>;
}

impl Folder {
    /// The regular file at `path`, whose names are joined by `/`, with its type and validators.
    pub(super) fn find(&self, path: &str) -> Result<Option<Content>, Error> {
        match self {
            Self::Embedded(files) => Ok(embedded::find(files, path)),
            #[cfg(feature = "std")]
            Self::OnHost(folder) => folder.find(path),
        }
    }

    /// Fails if the folder itself is not there. It is asked only when a file is not.
    pub(super) fn check(&self) -> Result<(), Error> {
        match self {
            Self::Embedded(_) => Ok(()),
            #[cfg(feature = "std")]
            Self::OnHost(folder) => folder.check(),
        }
    }
}
