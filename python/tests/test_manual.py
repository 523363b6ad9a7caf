import doctest
import importlib
import pkgutil
from concurrent.futures import ThreadPoolExecutor
from importlib import metadata
from pathlib import Path

import distributed
import pytest

import fprec

ROOT = Path(__file__).parents[2]
PAGES = [
    str(page.relative_to(ROOT))
    for page in [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
    if doctest.DocTestParser().get_examples(page.read_text(encoding="utf-8"))
]


def test_the_pages_with_examples_are_found():
    assert {"README.md", "docs/python.md"} <= set(PAGES)


@pytest.mark.parametrize("page", PAGES)
def test_the_examples_of_the_manual(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    failed, tried = doctest.testfile(
        str(ROOT / page), False, optionflags=doctest.ELLIPSIS, encoding="utf-8"
    )
    assert failed == 0 and tried > 0


def test_the_examples_of_the_docstrings():
    names = ["fprec", *(f"fprec.{module.name}" for module in pkgutil.iter_modules(fprec.__path__))]
    results = [doctest.testmod(importlib.import_module(name)) for name in names]
    assert not any(failed for failed, _ in results) and sum(tried for _, tried in results) >= 8


def test_the_scan_is_the_same_on_a_dask_cluster(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "python/examples")
    rises = importlib.import_module("rises")
    with ThreadPoolExecutor() as pool:
        found = rises.scan(pool, 2)
    assert 6 in found["2*z^2 + z*w + 2*w^2"] and "z^2 + 2*z*w + w^2" not in found
    with distributed.Client(n_workers=2, threads_per_worker=1, dashboard_address=None) as client:
        assert rises.scan(client.get_executor(), 2) == found


def test_the_wheel_carries_its_notices_and_types():
    names = {file.name for file in metadata.files("fprec")}
    assert {"LGPL-3.0.txt", "GPL-3.0.txt", "NOTICE.md", "py.typed", "_native.pyi"} <= names
