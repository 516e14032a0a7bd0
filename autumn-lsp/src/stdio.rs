//! Keeps standard input and output for the protocol.

use std::io::{self, Read, Write};

/// The streams to the editor. For the rest of the process, standard output becomes standard error
/// and standard input is empty, so a `println!` in a hook cannot get between two messages.
#[cfg(unix)]
pub(crate) fn take() -> io::Result<(impl Read, impl Write)> {
    use std::{fs::File, os::fd::AsFd};

    let input = io::stdin().as_fd().try_clone_to_owned()?;
    let output = io::stdout().as_fd().try_clone_to_owned()?;
    rustix::stdio::dup2_stdout(io::stderr())?;
    let (empty, _) = io::pipe()?;
    rustix::stdio::dup2_stdin(empty)?;
    Ok((File::from(input), File::from(output)))
}

#[cfg(not(unix))]
pub(crate) fn take() -> io::Result<(impl Read, impl Write)> {
    Ok((io::stdin(), io::stdout()))
}
