//! Ctrl-C and SIGTERM. Work that has something to tidy is told to stop; otherwise the process just
//! ends.

use crate::error::{Result, failed};
use crate::words::say;
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::iterator::Signals;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};

/// What a shell reports for a program that Ctrl-C ended.
pub const STATUS: u8 = 130;

static REQUESTED: AtomicBool = AtomicBool::new(false);
static GUARDS: AtomicUsize = AtomicUsize::new(0);

/// Each signal calls `stop_children`, and a second one ends the process at once. SIGHUP is left
/// alone, so that `nohup` works.
pub fn listen(stop_children: fn()) {
    // Without a handler, the signals still end this process.
    let Ok(mut signals) = Signals::new([SIGINT, SIGTERM]) else {
        return;
    };
    std::thread::spawn(move || {
        for _ in signals.forever() {
            let again = REQUESTED.swap(true, SeqCst);
            stop_children();
            if again || GUARDS.load(SeqCst) == 0 {
                std::process::exit(STATUS.into());
            }
        }
    });
}

pub fn requested() -> bool {
    REQUESTED.load(SeqCst)
}

pub fn say_so() {
    say!("Interrupted. The jobs that had finished are cached.");
}

pub fn check() -> Result<()> {
    if requested() {
        Err(failed!("interrupted"))
    } else {
        Ok(())
    }
}

/// While one lives, a signal only sets [`requested`].
pub struct Guard(());

impl Guard {
    pub fn new() -> Self {
        GUARDS.fetch_add(1, SeqCst);
        Self(())
    }
}

impl Drop for Guard {
    fn drop(&mut self) {
        GUARDS.fetch_sub(1, SeqCst);
    }
}
