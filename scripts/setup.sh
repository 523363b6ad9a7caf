# shellcheck shell=bash
# Sourced by the other scripts: finds Rust, and installs system packages that are missing.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
target=${CARGO_TARGET_DIR:-$root/target}

say() { printf 'fprec: %s\n' "$*" >&2; }
die() { say "$@"; exit 2; }
have() { command -v "$1" > /dev/null; }

# Installs packages, or prints the command that would. FPREC_NO_INSTALL=1 forbids installing.
install_packages() {
    local command sudo=()
    if have apt-get; then command=(apt-get install -y -qq --no-install-recommends "$@")
    elif have dnf; then command=(dnf install -y "$@")
    elif have zypper; then command=(zypper --non-interactive install "$@")
    elif have pacman; then command=(pacman -S --needed --noconfirm "$@")
    elif have apk; then command=(apk add "$@")
    elif have brew; then command=(brew install "$@")
    else die "please install $*, then run this again"
    fi
    if [[ $EUID -ne 0 && ${command[0]} != brew ]]; then sudo=(sudo); fi
    local shown="${sudo[*]+sudo }${command[*]}"
    if [[ -n ${FPREC_NO_INSTALL:-} ]] || { [[ ${#sudo[@]} -gt 0 ]] && ! may_sudo; }; then
        die "missing $*; install with: $shown"
    fi
    say "installing $* with: $shown"
    if [[ ${command[0]} == apt-get ]]; then
        ${sudo[@]+"${sudo[@]}"} apt-get update -qq >&2 || true
    fi
    ${sudo[@]+"${sudo[@]}"} env DEBIAN_FRONTEND=noninteractive "${command[@]}" >&2 < /dev/null ||
        die "could not install $*; try: $shown"
}

may_sudo() { have sudo && { sudo -n true 2> /dev/null || [[ -t 0 && -t 2 ]]; }; }

# Each argument is COMMAND:PACKAGE.
require() {
    local pair missing=()
    for pair in "$@"; do have "${pair%%:*}" || missing+=("${pair#*:}"); done
    [[ ${#missing[@]} -eq 0 ]] || install_packages "${missing[@]}"
}

# What GMP and MPFR need to build.
require_build_tools() {
    have cargo || PATH=${CARGO_HOME:-$HOME/.cargo}/bin:$PATH
    have cargo || die "Rust is not installed; see https://rustup.rs"
    if [[ $(rustc -vV) == *windows-msvc* ]]; then
        die "GMP does not build with MSVC; use WSL, or MSYS2 with Rust's GNU toolchain"
    fi
    require cc:gcc make:make m4:m4 cmp:diffutils
    if have apt-get && ! echo '#include <stdio.h>' | cc -E - > /dev/null 2>&1; then
        install_packages libc6-dev
    fi
    if [[ $target == *[[:space:]]* ]]; then
        target=${XDG_CACHE_HOME:-$HOME/.cache}/fprec/target
        [[ $target != *[[:space:]]* ]] || die "set CARGO_TARGET_DIR to a path with no space"
        [[ -d $target ]] || say "GMP does not build in a path with a space; building in $target"
    fi
    export CARGO_TARGET_DIR=$target
    if ! compgen -G "$target/*/build/gmp-mpfr-sys-*/output" > /dev/null; then
        say "the first build compiles GMP and MPFR, which takes a few minutes and happens once"
    fi
}

# Builds the optimised binary, and sets `fprec` to its path.
build_release() {
    require_build_tools
    fprec=$target/release/fprec
    local quiet=()
    [[ ! -x $fprec ]] || quiet=(--quiet)
    cargo build --release --locked ${quiet[@]+"${quiet[@]}"} --manifest-path "$root/Cargo.toml" ||
        die "the build failed"
}

# Puts a Python with these packages first on the PATH.
require_python() {
    require python3:python3
    python3 -c 'import ensurepip' 2> /dev/null || install_packages python3-venv
    [[ -x $target/python/bin/pip ]] || python3 -m venv "$target/python"
    PATH=$target/python/bin:$PATH
    pip install --quiet --disable-pip-version-check "$@" >&2
}
