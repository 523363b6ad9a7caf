//! Ending tidily on Ctrl-C, on `kill`, and when an allocation fails.
//!
//! A handler may not allocate or lock, so all that it needs is laid out here beforehand.

use std::ffi::CString;
use std::path::Path;
use std::sync::atomic::{AtomicBool, AtomicU8, Ordering::SeqCst};
use std::sync::{Arc, OnceLock};

/// What to tell someone whose run ends early.
#[derive(Clone, Copy)]
pub enum Advice {
    Nothing,
    /// The run could have been resumed, had it written to a file.
    UseAFile,
    NothingSaved,
    Resume,
}

static ADVICE: AtomicU8 = AtomicU8::new(Advice::Nothing as u8);

/// A run has at most five working files, and opens its journal at most three times.
static FILES: [OnceLock<Arc<(CString, AtomicBool)>>; 8] = [const { OnceLock::new() }; 8];

pub fn advise(advice: Advice) {
    ADVICE.store(advice as u8, SeqCst);
}

/// A file that an early end removes, while it is marked.
pub struct Litter(Arc<(CString, AtomicBool)>);

impl Litter {
    pub fn new(path: &Path) -> Self {
        let path = CString::new(path.as_os_str().as_encoded_bytes()).unwrap_or_default();
        let entry = Arc::new((path, AtomicBool::new(false)));
        let _ = FILES.iter().find(|slot| slot.set(Arc::clone(&entry)).is_ok());
        Self(entry)
    }

    pub fn mark(&self, marked: bool) {
        self.0.1.store(marked, SeqCst);
    }

    pub fn is_marked(&self) -> bool {
        self.0.1.load(SeqCst)
    }
}

#[cfg(unix)]
pub use handlers::install;

#[cfg(not(unix))]
pub fn install() {}

#[cfg(unix)]
#[allow(unsafe_code)]
mod handlers {
    use std::backtrace::Backtrace;
    use std::{env, io, panic};

    use libc::{SIG_DFL, SIG_IGN, c_int, sighandler_t};

    use super::*;

    /// Set by the first thread to get to a handler.
    static ENDING: AtomicBool = AtomicBool::new(false);

    /// It must be called before any thread starts.
    pub fn install() {
        keep_backtraces_for_panics();
        // SAFETY: the handlers use only atomics and calls that POSIX allows in a handler.
        unsafe {
            for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGHUP] {
                // As under `nohup`.
                if libc::signal(signal, interrupted as *const () as sighandler_t) == SIG_IGN {
                    libc::signal(signal, SIG_IGN);
                }
            }
            libc::signal(libc::SIGABRT, aborted as *const () as sighandler_t);
            // A write past `ulimit -f` then fails as it does on a full disk.
            libc::signal(libc::SIGXFSZ, SIG_IGN);
        }
    }

    /// Rust would print one for a failed allocation too, and overwrite errno in doing so.
    fn keep_backtraces_for_panics() {
        if env::var_os("RUST_BACKTRACE").is_some_and(|value| value != "0") {
            // SAFETY: no other thread is running yet.
            unsafe { env::remove_var("RUST_BACKTRACE") };
            panic::set_hook(Box::new(|info| eprintln!("{info}\n{}", Backtrace::force_capture())));
        }
    }

    extern "C" fn interrupted(signal: c_int) {
        if ENDING.swap(true, SeqCst) {
            return;
        }
        remove_litter();
        // SAFETY: none of these calls takes a pointer.
        unsafe {
            if let Some(advice) = advice() {
                // A terminal's line holds the progress bar and "^C".
                say(if libc::isatty(2) == 1 { "\ninterrupted" } else { "interrupted" });
                say(advice);
            }
            // Dying of the signal tells a shell's loop to stop as well.
            libc::signal(signal, SIG_DFL);
            libc::raise(signal);
        }
    }

    /// GMP, Rust and libc all abort when `malloc` fails, which leaves ENOMEM in this thread's errno.
    /// Any other abort takes its course.
    extern "C" fn aborted(_: c_int) {
        if io::Error::last_os_error().raw_os_error() != Some(libc::ENOMEM) {
            // SAFETY: it takes no pointer.
            unsafe {
                libc::signal(libc::SIGABRT, SIG_DFL);
                libc::raise(libc::SIGABRT);
            }
            return;
        }
        while ENDING.swap(true, SeqCst) {
            // SAFETY: it takes no pointer. Another thread is ending the process.
            unsafe { libc::pause() };
        }
        remove_litter();
        say("error: out of memory; allow more, or use fewer threads or digits\n");
        if let Some(advice) = advice() {
            say("stopped");
            say(advice);
        }
        // SAFETY: it runs no destructor, so none meets a half-built value.
        unsafe { libc::_exit(2) }
    }

    fn advice() -> Option<&'static str> {
        let texts = [
            (Advice::UseAFile, "; with -o FILE, a run can be continued by --resume\n"),
            (Advice::NothingSaved, " before the first row, so --resume would start afresh\n"),
            (Advice::Resume, "; repeat the command with --resume to continue\n"),
        ];
        let given = ADVICE.load(SeqCst);
        texts.into_iter().find(|(advice, _)| *advice as u8 == given).map(|(_, text)| text)
    }

    /// In reverse, so that a journal goes while its partial file is still locked in place.
    fn remove_litter() {
        for entry in FILES.iter().rev().filter_map(OnceLock::get).filter(|e| e.1.load(SeqCst)) {
            // SAFETY: the path ends in NUL, and is never freed.
            unsafe { libc::unlink(entry.0.as_ptr()) };
        }
    }

    fn say(text: &str) {
        // SAFETY: the pointer and the length are those of `text`.
        unsafe { libc::write(2, text.as_ptr().cast(), text.len()) };
    }
}
