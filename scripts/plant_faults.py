"""Builds one binary that holds every fault behind a switch, and runs it with each in turn."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import tomli

ROOT = Path(__file__).parent.parent
AUDIT = "audit --max 3"

# A run that a fault keeps from ending is a survivor too.
SECONDS = 120

SWITCH = """
fn planted(fault: usize) -> bool {
    static CHOSEN: std::sync::OnceLock<Option<usize>> = std::sync::OnceLock::new();
    *CHOSEN.get_or_init(|| std::env::var("FPREC_FAULT").ok()?.parse().ok()) == Some(fault)
}
"""


def plant(tree: Path, faults: list[dict[str, str]]) -> None:
    """Puts a switch between the right expression and the wrong one, wherever its file is."""
    texts = {path: path.read_text() for path in (tree / "src").rglob("*.rs")}
    edits: list[tuple[Path, int, int, str]] = []
    for number, fault in enumerate(faults):
        parts = [
            r"\s*".join(map(re.escape, part.split())) for part in re.split("[«»]", fault["at"])
        ]
        pattern = re.compile(r"{}\s*({})\s*{}".format(*parts))
        found = [(path, match) for path, text in texts.items() for match in pattern.finditer(text)]
        if len(found) != 1:
            sys.exit(f"{fault['name']}: {len(found)} places match {fault['at']}")
        path, match = found[0]
        switch = f"(if crate::planted({number}) {{ {fault['wrong']} }} else {{ {match[1]} }})"
        edits.append((path, *match.span(1), switch))
    for path, start, end, switch in sorted(edits, reverse=True):
        texts[path] = texts[path][:start] + switch + texts[path][end:]
    texts[tree / "src/lib.rs"] += SWITCH
    for path, text in texts.items():
        path.write_text(text)


def build(target: Path, faults: list[dict[str, str]]) -> Path:
    tree = target / "faults"
    shutil.rmtree(tree, ignore_errors=True)
    shutil.copytree(ROOT, tree, ignore=shutil.ignore_patterns("target", ".git"))
    plant(tree, faults)
    # Under another name the binary shares the built dependencies, and replaces nothing.
    manifest = tree / "Cargo.toml"
    renamed = '[[bin]]\nname = "faulty"\npath = "src/main.rs"'
    manifest.write_text(manifest.read_text().replace('[[bin]]\nname = "fprec"', renamed))
    words = ["cargo", "rustc", "--quiet", "--bin", "faulty", "--target-dir", str(target)]
    built = subprocess.run(words, cwd=tree, capture_output=True, text=True, check=False)
    if built.returncode != 0:
        sys.exit(built.stderr)
    return target / "debug/faulty"


def run(binary: Path, arguments: str, fault: int | None) -> tuple[int | None, bytes]:
    """The exit status, or None if the run did not end, and the output."""
    words = [str(binary), *shlex.split(arguments), "--quiet"]
    environment = {**os.environ, "FPREC_FAULT": str(fault)}
    try:
        done = subprocess.run(
            words, env=environment, capture_output=True, timeout=SECONDS, check=False
        )
    except subprocess.TimeoutExpired:
        return None, b""
    return done.returncode, done.stdout


def outcome(binary: Path, arguments: str, fault: int) -> str:
    clean, expected = run(binary, arguments, None)
    if clean != 0:
        sys.exit(f"fprec {arguments} fails without a fault")
    status, output = run(binary, arguments, fault)
    if status in (1, 2):
        return "mismatch" if status == 1 else "refusal"
    if run(binary, AUDIT, fault)[0] == 1:
        return "audit fails"
    return "SURVIVED" + (", with the same output" if output == expected else "")


def main() -> None:
    target, *names = sys.argv[1:]
    faults = tomli.loads((ROOT / "scripts/faults.toml").read_text())["fault"]
    binary, survivors = build(Path(target), faults), 0
    if run(binary, AUDIT, None)[0] != 0:
        sys.exit("the audit fails without a fault")
    for number, fault in enumerate(faults):
        if not names or any(name in fault["name"] for name in names):
            result = outcome(binary, fault["run"], number)
            survivors += result.startswith("SURVIVED")
            print(f"{fault['name']}: {result}", flush=True)
    sys.exit(f"{survivors} survived" if survivors else 0)


if __name__ == "__main__":
    main()
