//! Files that have no name until they are complete, so that nothing remains of them however the program ends.

use std::fs::File;
use std::io::{self, Seek};
use std::path::Path;

use tempfile::{Builder, TempPath};

/// An empty file without a name, on the file system of `folder`.
pub fn create(folder: &Path) -> io::Result<File> {
    linkable::create(folder).or_else(|_| tempfile::tempfile_in(folder))
}

/// Gives `file` a temporary name in `folder`, from which it can be moved over another. That takes a copy where the
/// system cannot name an open file.
pub fn name(mut file: File, folder: &Path) -> io::Result<TempPath> {
    let mut builder = Builder::new();
    builder.prefix(".coca-");
    if let Ok(linked) = builder.make_in(folder, |path| linkable::link(&file, path)) {
        return Ok(linked.into_temp_path());
    }
    // Created as any other file is, and not private as temporary files are.
    let mut copy = builder.make_in(folder, |path| File::create_new(path))?;
    file.rewind()?;
    io::copy(&mut file, copy.as_file_mut())?;
    copy.as_file().sync_all()?;
    Ok(copy.into_temp_path())
}

#[cfg(target_os = "linux")]
mod linkable {
    use std::os::fd::AsRawFd;

    use rustix::fs::{AtFlags, CWD, Mode, OFlags};

    use super::{File, Path, io};

    pub fn create(folder: &Path) -> io::Result<File> {
        let for_all_but_the_umask = Mode::from_raw_mode(0o666);
        Ok(rustix::fs::open(
            folder,
            OFlags::TMPFILE | OFlags::RDWR | OFlags::CLOEXEC,
            for_all_but_the_umask,
        )?
        .into())
    }

    pub fn link(file: &File, path: &Path) -> io::Result<()> {
        let open_file = format!("/proc/self/fd/{}", file.as_raw_fd());
        Ok(rustix::fs::linkat(
            CWD,
            open_file,
            CWD,
            path,
            AtFlags::SYMLINK_FOLLOW,
        )?)
    }
}

#[cfg(not(target_os = "linux"))]
mod linkable {
    use super::{File, Path, io};

    pub fn create(_: &Path) -> io::Result<File> {
        Err(io::ErrorKind::Unsupported.into())
    }

    pub fn link(_: &File, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    #[test]
    fn a_file_is_unseen_until_it_is_named_whether_or_not_it_can_be_linked() {
        let folder = tempfile::tempdir().unwrap();
        let mut unlinked = tempfile::NamedTempFile::new_in(&folder)
            .unwrap()
            .into_file();
        let mut usual = create(folder.path()).unwrap();
        unlinked.write_all(b"text").unwrap();
        usual.write_all(b"text").unwrap();
        assert_eq!(std::fs::read_dir(&folder).unwrap().count(), 0);
        for file in [unlinked, usual] {
            assert_eq!(
                std::fs::read(name(file, folder.path()).unwrap()).unwrap(),
                b"text"
            );
        }
    }
}
