//! The binary's allocator: each thread keeps a few small blocks that it has freed.
//!
//! A row of a table makes some thirty short numbers. A library leaves this choice to its program.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ffi::c_void;
use std::ptr::null_mut;

/// Small blocks are multiples of this, so that a number can often grow where it is.
const GRAIN: usize = 64;

/// Past 1 KiB the arithmetic on a number costs far more than its allocation.
const SIZES: usize = 16;

/// More of one size than a row needs. A thread so holds at most 136 KiB.
const KEPT: usize = 16;

/// What `malloc` gives unasked.
const ALIGN: usize = 2 * size_of::<usize>();

/// Free blocks of one size. Each starts with the address of the next.
struct Shelf {
    first: Cell<*mut u8>,
    count: Cell<usize>,
}

thread_local! {
    static SHELVES: [Shelf; SIZES] =
        const { [const { Shelf { first: Cell::new(null_mut()), count: Cell::new(0) } }; SIZES] };
}

/// The system's allocator, behind the shelves.
pub struct Heap;

#[inline]
fn shelf_of(layout: Layout) -> Option<usize> {
    let index = layout.size().saturating_sub(1) / GRAIN;
    (index < SIZES && layout.align() <= ALIGN).then_some(index)
}

/// What the system is asked for.
#[inline]
fn padded(layout: Layout) -> Layout {
    let whole = |index| Layout::from_size_align((index + 1) * GRAIN, ALIGN).ok();
    shelf_of(layout).and_then(whole).unwrap_or(layout)
}

// SAFETY: every block comes from `System` with the padded layout, which is the same for all blocks
// of a shelf and has room for an address. A block is on a shelf only while nobody else holds it.
unsafe impl GlobalAlloc for Heap {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let take = |shelf: &Shelf| {
            shelf.count.set(shelf.count.get().checked_sub(1)?);
            Some(shelf.first.replace(unsafe { shelf.first.get().cast::<*mut u8>().read() }))
        };
        shelf_of(layout)
            .and_then(|index| SHELVES.try_with(|shelves| take(&shelves[index])).ok()?)
            .unwrap_or_else(|| unsafe { System.alloc(padded(layout)) })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        let put = |shelf: &Shelf| {
            (shelf.count.get() < KEPT).then(|| {
                shelf.count.set(shelf.count.get() + 1);
                unsafe { block.cast::<*mut u8>().write(shelf.first.replace(block)) }
            })
        };
        shelf_of(layout)
            .and_then(|index| SHELVES.try_with(|shelves| put(&shelves[index])).ok()?)
            .unwrap_or_else(|| unsafe { System.dealloc(block, padded(layout)) });
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        if shelf_of(layout).is_none() {
            return unsafe { System.alloc_zeroed(layout) };
        }
        let block = unsafe { self.alloc(layout) };
        if !block.is_null() {
            unsafe { block.write_bytes(0, layout.size()) };
        }
        block
    }

    unsafe fn realloc(&self, block: *mut u8, old: Layout, size: usize) -> *mut u8 {
        let new = unsafe { Layout::from_size_align_unchecked(size, old.align()) };
        match (shelf_of(old), shelf_of(new)) {
            (None, None) => unsafe { System.realloc(block, old, size) },
            (from, to) if from == to => block,
            _ => unsafe {
                let moved = self.alloc(new);
                if !moved.is_null() {
                    moved.copy_from_nonoverlapping(block, size.min(old.size()));
                    self.dealloc(block, old);
                }
                moved
            },
        }
    }
}

impl Heap {
    /// Has GMP and MPFR allocate here too.
    ///
    /// # Safety
    /// Neither may have allocated yet.
    pub unsafe fn serve_gmp() {
        fn layout(size: usize) -> Layout {
            Layout::from_size_align(size.max(1), ALIGN).unwrap_or_else(|_| std::process::abort())
        }
        /// GMP cannot go on without the block. The handler in `signals` names the cause.
        fn granted(block: *mut u8) -> *mut c_void {
            if block.is_null() { std::process::abort() } else { block.cast() }
        }
        // SAFETY: GMP hands each block back with the size that it last asked for.
        extern "C" fn allocate(size: usize) -> *mut c_void {
            granted(unsafe { Heap.alloc(layout(size)) })
        }
        unsafe extern "C" fn resize(block: *mut c_void, old: usize, new: usize) -> *mut c_void {
            granted(unsafe { Heap.realloc(block.cast(), layout(old), layout(new).size()) })
        }
        unsafe extern "C" fn free(block: *mut c_void, size: usize) {
            unsafe { Heap.dealloc(block.cast(), layout(size)) }
        }
        unsafe { gmp_mpfr_sys::gmp::set_memory_functions(Some(allocate), Some(resize), Some(free)) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn blocks_keep_their_bytes_and_their_alignment() {
        let (mut rng, mut held) =
            (fastrand::Rng::with_seed(3), Vec::<(*mut u8, Layout, u8)>::new());
        for turn in 0..20_000 {
            let (size, mark) = (rng.usize(1..1200), rng.u8(..));
            let mut layout = Layout::from_size_align(size, 1 << rng.u8(..7)).unwrap();
            // SAFETY: each block is used within its size, and handed back once.
            unsafe {
                let block = if held.is_empty() || (turn / 1000 % 2 == 0 && rng.bool()) {
                    Heap.alloc(layout)
                } else {
                    let (block, old, mark) = held.swap_remove(rng.usize(..held.len()));
                    layout = Layout::from_size_align(size, old.align()).unwrap();
                    let block = Heap.realloc(block, old, size);
                    let kept = std::slice::from_raw_parts(block, size.min(old.size()));
                    assert!(kept.iter().all(|&byte| byte == mark));
                    block
                };
                assert_eq!(block.addr() % layout.align(), 0);
                block.write_bytes(mark, size);
                if rng.u8(..3) == 0 {
                    Heap.dealloc(block, layout);
                } else {
                    held.push((block, layout, mark));
                }
            }
        }
    }
}
