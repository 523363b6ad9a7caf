//! The progress bar. It appears on a terminal, once work has lasted half a second.

use std::io::{self, IsTerminal};
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::arith::meter::Meter;

const DELAY: Duration = Duration::from_millis(500);
const TICK: Duration = Duration::from_millis(100);

/// The bar is cleared when this is dropped.
pub struct Progress(Option<(ProgressBar, Sender<()>, JoinHandle<()>)>);

impl Progress {
    pub fn start(total: Option<u128>, meter: Arc<Meter>, quiet: bool) -> Self {
        if quiet || !io::stderr().is_terminal() {
            return Self(None);
        }
        let total = total.and_then(|total| u64::try_from(total).ok());
        let template = match total {
            Some(1) => "{spinner} {elapsed} {msg}",
            // With a bar, longer counts would not fit 80 columns.
            Some(100_000_000..) => "{spinner} {elapsed} {human_pos}/{human_len} rows, {eta} left",
            Some(_) => {
                "{spinner} {elapsed} [{bar:24}] {human_pos}/{human_len} rows, {eta} left {wide_msg}"
            }
            None => "{spinner} {elapsed} {human_pos} rows {wide_msg}",
        };
        let style = ProgressStyle::with_template(template).expect("the template is valid");
        let bar = ProgressBar::with_draw_target(total, ProgressDrawTarget::hidden())
            .with_style(style.progress_chars("=> "));
        let (stop, stopped) = mpsc::channel();
        let shown = bar.clone();
        let ticker = thread::Builder::new().spawn(move || {
            let waited =
                |time: Duration| stopped.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
            if !waited(DELAY) {
                return;
            }
            shown.set_draw_target(ProgressDrawTarget::stderr());
            while waited(TICK) {
                shown.set_message(match meter.read() {
                    (stage, Some(share)) => format!("{stage}, {:.0}%", 100.0 * share),
                    (stage, None) if total == Some(1) => stage.into(),
                    _ => String::new(),
                });
                shown.tick();
            }
        });
        Self(ticker.ok().map(|ticker| (bar, stop, ticker)))
    }

    pub fn set(&self, rows: u64) {
        if let Some((bar, ..)) = &self.0 {
            bar.set_position(rows);
        }
    }

    /// Takes the bar off the screen while `print` runs.
    pub fn suspend<T>(&self, print: impl FnOnce() -> T) -> T {
        match &self.0 {
            Some((bar, ..)) => bar.suspend(print),
            None => print(),
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((bar, stop, ticker)) = self.0.take() {
            drop(stop);
            let _ = ticker.join();
            bar.finish_and_clear();
        }
    }
}
