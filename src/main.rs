//! The `fprec` binary.

use fprec::cli::Heap;

#[global_allocator]
static HEAP: Heap = Heap;

fn main() -> std::process::ExitCode {
    // SAFETY: no number exists yet.
    unsafe { Heap::serve_gmp() };
    fprec::cli::main()
}
