//! The host's folder `/data`, by WASI 0.2's calls on both versions. Paths start from that folder.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use wasi::filesystem::preopens::get_directories;
pub(super) use wasi::filesystem::types::ErrorCode;
use wasi::filesystem::types::{Descriptor, DescriptorFlags, OpenFlags, PathFlags};

use crate::error::Error;

/// The most that one call reads or writes, which the host has to copy.
const CHUNK: usize = 64 << 10;

/// A call that failed.
pub(super) struct Fault {
    pub(super) code: ErrorCode,
    verb: &'static str,
    path: String,
}

impl Fault {
    /// The error, with what to do about it.
    pub(super) fn explain(self) -> Error {
        let advice = match self.code {
            ErrorCode::InsufficientSpace | ErrorCode::Quota | ErrorCode::FileTooLarge => {
                "the disk is full, or a limit on its use is reached; free some space, or raise the limit"
            }
            ErrorCode::ReadOnly | ErrorCode::NotPermitted | ErrorCode::Access => {
                "the folder is read-only, or closed to the host's user; give `--dir` a writable one"
            }
            // wasmtime has no code of its own for a read-only mount, or for a quota.
            _ => {
                "check that the folder of `--dir` is writable, and not on a read-only or full disk"
            }
        };
        let (verb, path, code) = (self.verb, self.path, self.code.name());
        Error::internal(format!("store: cannot {verb} /data/{path} ({code}): {advice}"))
    }
}

fn fault(verb: &'static str, path: &str) -> impl Fn(ErrorCode) -> Fault {
    move |code| Fault { code, verb, path: path.into() }
}

/// Makes `None` of a call that failed because a file or a folder is not there.
pub(super) fn if_there<T>(result: Result<T, Fault>) -> Result<Option<T>, Fault> {
    match result {
        Err(Fault { code: ErrorCode::NoEntry, .. }) => Ok(None),
        other => other.map(Some),
    }
}

pub(super) struct Disk(Descriptor);

impl Disk {
    pub(super) fn open() -> Result<Self, Error> {
        let data = get_directories().into_iter().find(|(_, name)| name.trim_matches('/') == "data");
        data.map(|(folder, _)| Self(folder)).ok_or_else(|| {
            Error::internal(
                "store: the host gave no folder /data; start it with `--dir FOLDER::/data`, or \
                 build with mint-wasi's feature `spin` or `keyvalue` to use the host's own store",
            )
        })
    }

    pub(super) fn exists(&self, path: &str) -> Result<bool, Fault> {
        let stat = self.0.stat_at(PathFlags::SYMLINK_FOLLOW, path);
        Ok(if_there(stat.map_err(fault("read", path)))?.is_some())
    }

    /// Reads a file to its end, or until it has `enough` bytes.
    pub(super) fn read(&self, path: &str, enough: usize) -> Result<Vec<u8>, Fault> {
        let read = || {
            let file = self.open_at(path, OpenFlags::empty(), DescriptorFlags::READ)?;
            let mut content = Vec::new();
            while content.len() < enough {
                let (chunk, is_end) = file.read(CHUNK as u64, content.len() as u64)?;
                content.try_reserve(chunk.len()).map_err(|_| ErrorCode::InsufficientMemory)?;
                content.extend_from_slice(&chunk);
                if is_end || chunk.is_empty() {
                    break;
                }
            }
            Ok(content)
        };
        read().map_err(fault("read", path))
    }

    /// Makes a new file, and returns once its content is on the disk.
    pub(super) fn write(&self, path: &str, content: &[u8]) -> Result<(), Fault> {
        let write = || {
            let new = OpenFlags::CREATE | OpenFlags::EXCLUSIVE;
            let file = self.open_at(path, new, DescriptorFlags::WRITE)?;
            let mut written = 0;
            while let Some(chunk) =
                content.get(written..).and_then(|rest| rest.chunks(CHUNK).next())
            {
                match file.write(chunk, written as u64)? {
                    0 => return Err(ErrorCode::InsufficientSpace),
                    count => written += count as usize,
                }
            }
            file.sync()
        };
        write().map_err(fault("write", path))
    }

    /// Calls `found` with each name in a folder. One that comes or goes meanwhile may be left out.
    pub(super) fn list(&self, path: &str, mut found: impl FnMut(String)) -> Result<(), Fault> {
        let mut list = || {
            let folder = self.open_at(path, OpenFlags::DIRECTORY, DescriptorFlags::READ)?;
            let entries = folder.read_directory()?;
            loop {
                match entries.read_directory_entry() {
                    Ok(Some(entry)) => found(entry.name),
                    Ok(None) => return Ok(()),
                    // These are about one entry, which has just gone or whose name is not UTF-8.
                    Err(ErrorCode::NoEntry | ErrorCode::IllegalByteSequence) => {}
                    Err(code) => return Err(code),
                }
            }
        };
        list().map_err(fault("list", path))
    }

    /// Returns once the names in a folder are on the disk.
    pub(super) fn sync_folder(&self, path: &str) -> Result<(), Fault> {
        let folder = self.open_at(path, OpenFlags::DIRECTORY, DescriptorFlags::READ);
        match folder.map_err(fault("read", path))?.sync() {
            // Windows, and some file systems elsewhere, cannot sync a folder.
            Err(ErrorCode::Access | ErrorCode::Invalid | ErrorCode::Unsupported) => Ok(()),
            other => other.map_err(fault("write", path)),
        }
    }

    pub(super) fn make_folder(&self, path: &str) -> Result<(), Fault> {
        self.0.create_directory_at(path).map_err(fault("make", path))
    }

    /// Replaces any file at `to`, in one step.
    pub(super) fn rename(&self, from: &str, to: &str) -> Result<(), Fault> {
        self.0.rename_at(from, &self.0, to).map_err(fault("write", to))
    }

    pub(super) fn remove_file(&self, path: &str) -> Result<(), Fault> {
        self.0.unlink_file_at(path).map_err(fault("remove", path))
    }

    /// Fails unless the folder is empty.
    pub(super) fn remove_folder(&self, path: &str) -> Result<(), Fault> {
        self.0.remove_directory_at(path).map_err(fault("remove", path))
    }

    fn open_at(
        &self,
        path: &str,
        how: OpenFlags,
        access: DescriptorFlags,
    ) -> Result<Descriptor, ErrorCode> {
        self.0.open_at(PathFlags::SYMLINK_FOLLOW, path, how, access)
    }
}
