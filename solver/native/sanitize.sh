#!/bin/sh
# Builds the module with the address and undefined-behaviour sanitizers and its invariants, and runs
# its tests against that build. Arguments go to pytest.
#
#     PYTHON=.venv/bin/python solver/native/sanitize.sh
#
# Needs GCC, and cmake and nanobind beside the test requirements. BUILD names the build folder.
set -eu

root=$(cd "$(dirname "$0")/../.." && pwd)
python=$("${PYTHON:-python3}" -c 'import sys; print(sys.executable)')
build=${BUILD:-$root/build/sanitize}
compiler=${CXX:-g++}
PATH=$(dirname "$python"):$PATH

cmake -S "$root/solver/native" -B "$build" -DODDCUT_SANITIZE=ON -DCMAKE_BUILD_TYPE=None \
    -DCMAKE_CXX_COMPILER="$compiler" -DPython_EXECUTABLE="$python" >/dev/null
cmake --build "$build" --parallel 2 >/dev/null

# Python itself is not instrumented, so the runtimes must be loaded first. It never frees all of its
# memory, and its own allocator would hide a misuse of integers from the sanitizer.
LD_PRELOAD="$("$compiler" -print-file-name=libasan.so) $("$compiler" -print-file-name=libstdc++.so)" \
    ASAN_OPTIONS=detect_leaks=0:malloc_context_size=0 PYTHONMALLOC=malloc \
    "$python" - "$build" "$root/tests/matching" "$root/tests/native" "$@" <<'PYTHON'
import sys
from importlib.machinery import PathFinder
from importlib.util import module_from_spec

import pytest

spec = PathFinder.find_spec("oddcut._native", [sys.argv[1]])
sys.modules[spec.name] = module_from_spec(spec)
spec.loader.exec_module(sys.modules[spec.name])
sys.exit(pytest.main(["-q", "--capture=sys", *sys.argv[2:]]))
PYTHON
