//! The versions of the libraries that do the arithmetic.

use std::ffi::CStr;

use gmp_mpfr_sys::{gmp, mpfr};

/// The versions of the GMP and MPFR that are linked, which may not be those of the headers.
#[allow(unsafe_code)]
pub fn library_versions() -> (String, String) {
    // SAFETY: both are static, NUL-terminated strings that nothing writes to.
    let [gmp, mpfr] =
        unsafe { [CStr::from_ptr(gmp::version), CStr::from_ptr(mpfr::get_version())] };
    (gmp.to_string_lossy().into(), mpfr.to_string_lossy().into())
}
