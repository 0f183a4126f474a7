//! What replacing a file needs of the operating system.

#[cfg(not(unix))]
pub use portable::*;
#[cfg(unix)]
pub use unix::*;

#[cfg(unix)]
mod unix {
    use std::fs::File;
    use std::io;
    use std::os::fd::AsRawFd;
    use std::os::unix::fs::{MetadataExt, fchown};
    use std::path::Path;

    use nix::sys::signal::{SigSet, SigmaskHow, Signal};
    use rustix::fs::{AtFlags, CWD};

    /// While this value lives, the current thread blocks SIGINT, SIGTERM and SIGHUP.
    pub struct HeldSignals(Option<SigSet>);

    impl HeldSignals {
        pub fn new() -> HeldSignals {
            let signals = SigSet::from_iter([Signal::SIGINT, Signal::SIGTERM, Signal::SIGHUP]);
            HeldSignals(signals.thread_swap_mask(SigmaskHow::SIG_BLOCK).ok())
        }
    }

    impl Drop for HeldSignals {
        fn drop(&mut self) {
            // It can fail only for a mask that the system did not give.
            let _ = self.0.map(|before| before.thread_set_mask());
        }
    }

    /// Gives a name to a file that never had one.
    pub fn link(file: &File, name: &Path) -> io::Result<()> {
        let open_file = format!("/proc/self/fd/{}", file.as_raw_fd());
        Ok(rustix::fs::linkat(CWD, open_file, CWD, name, AtFlags::SYMLINK_FOLLOW)?)
    }

    /// Gives a new file the owner, group and mode of an old file. Fails if the old file has hard links or
    /// extended attributes, which would be lost.
    pub fn imitate(old: &File, new: &File) -> io::Result<()> {
        let found = old.metadata()?;
        if found.nlink() > 1 || has_attributes(old) {
            return Err(io::Error::other("it has other names or an access list"));
        }
        fchown(new, Some(found.uid()), Some(found.gid()))?;
        new.set_permissions(found.permissions())
    }

    /// Whether a file has an access list or other extended attributes, beyond the labels that all files get.
    #[cfg(any(target_os = "linux", target_os = "macos"))]
    fn has_attributes(file: &File) -> bool {
        let mut names = vec![0_u8; 1 << 16];
        let length = rustix::fs::flistxattr(file, &mut names[..]).unwrap_or(0);
        names[..length]
            .split(|&byte| byte == 0)
            .any(|name| !name.is_empty() && !name.starts_with(b"security."))
    }

    #[cfg(not(any(target_os = "linux", target_os = "macos")))]
    fn has_attributes(_: &File) -> bool {
        false
    }
}

#[cfg(not(unix))]
mod portable {
    use std::fs::File;
    use std::io;
    use std::path::Path;

    pub struct HeldSignals;

    impl HeldSignals {
        pub fn new() -> HeldSignals {
            HeldSignals
        }
    }

    pub fn link(_: &File, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }

    pub fn imitate(_: &File, _: &File) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}
