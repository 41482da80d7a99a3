"""The kernel cache, tried in fresh processes on a tiny package that has a copy of `engine/jit.py`."""

import os
import shutil
import subprocess
import sys
import time

import numba
import pytest

import engine.jit
import engine.kernel_cache
import engine.kernel_linking
import engine.portable
from engine.jit import solving_clock

CALLEE = "from .jit import jit\n\n@jit\ndef inner():\n    return {}\n"
CALLER = "from .callee import inner\nfrom .jit import jit\n\n@jit\ndef outer():\n    return inner()\n"


@pytest.fixture
def package(tmp_path):
    folder = tmp_path / "outside" / "kernels"
    folder.mkdir(parents=True)
    for module in (engine.jit, engine.kernel_cache, engine.kernel_linking, engine.portable):
        shutil.copy(module.__file__, folder)
    (folder / "callee.py").write_text(CALLEE.format(1))
    (folder / "caller.py").write_text(CALLER)
    return folder


def call(package, cache, name="kernels"):
    """Return the caller's answer in a new process, and whether it came from the cache."""
    code = f"from {name}.caller import outer; print(outer(), len(outer.stats.cache_hits))"
    environment = os.environ | {"BINSIGHT_KERNEL_CACHE": str(cache)}
    folder = package.parents[name.count(".")]
    output = subprocess.check_output([sys.executable, "-B", "-c", code], cwd=folder, env=environment, text=True)
    answer, hits = map(int, output.split())
    return answer, bool(hits)


@pytest.mark.long
def test_a_cached_kernel_is_reused_but_not_under_another_name_or_after_its_callee_changes(package, tmp_path):
    cache = tmp_path / "cache"
    assert call(package, cache) == (1, False)
    assert call(package, cache) == (1, True)
    assert call(package, cache, "outside.kernels") == (1, False)
    (package / "callee.py").write_text(CALLEE.format(2))
    assert call(package, cache) == (2, False)


@pytest.mark.long
@pytest.mark.parametrize("damage", [lambda b: b[: len(b) // 2], lambda b: b"", lambda b: b[:-99] + bytes(99)])
def test_a_damaged_kernel_is_compiled_again_and_mended(package, tmp_path, damage):
    cache = tmp_path / "cache"
    call(package, cache)
    for path in cache.glob("*/*"):
        path.write_bytes(damage(path.read_bytes()))
    assert call(package, cache) == (1, False)
    assert call(package, cache) == (1, True)


@pytest.mark.long
def test_only_kernel_folders_that_are_long_unused_are_cleared(package, tmp_path):
    cache = tmp_path / "cache"
    call(package, cache, "outside.kernels")
    unused = set(cache.iterdir())
    call(package, cache)
    (cache / "the user's own").mkdir()
    for folder in cache.iterdir():
        os.utime(folder, (0, 0))
    call(package, cache)
    engine.kernel_cache.clear_unused(cache)
    assert not unused & set(cache.iterdir())
    assert (cache / "the user's own").exists()
    assert call(package, cache) == (1, True)


def test_kernels_run_where_no_cache_can_be_written(package, tmp_path):
    (tmp_path / "file").touch()
    assert call(package, tmp_path / "file" / "cache") == (1, False)
    assert not (package / "__pycache__").exists()


def test_the_solving_clock_stands_still_while_a_kernel_compiles():
    kernel = numba.njit(lambda: 1)
    left_out = time.perf_counter() - solving_clock()
    kernel()
    compiling = kernel.get_metadata(())["timers"]["compiler_lock"]
    assert time.perf_counter() - solving_clock() - left_out > compiling / 2
