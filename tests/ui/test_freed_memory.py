import os
import platform
import subprocess
import sys

import pytest

from tests.support.dashboard import ROOT

# Six threads that are alive at once each use 20 MB, and free it. Prints how much the process has then grown, in MB.
_CLASS = """
import threading
from nestdash.ui.cached import memory

def visit():
    len(b"x" * (20 * memory.MB))
    together.wait()

memory.economise()
before, together = memory.in_use(), threading.Barrier(6)
threads = [threading.Thread(target=visit) for _ in range(6)]
[each.start() for each in threads], [each.join() for each in threads]
print((memory.in_use() - before) // memory.MB)
"""


@pytest.mark.slow
@pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="only the GNU C library's allocator is tuned")
@pytest.mark.parametrize(("limit", "kept"), [("1", range(-5, 30)), ("100000", range(100, 140))])
def test_freed_memory_is_kept_for_reuse_unless_the_server_is_crowded(limit, kept):
    environment = os.environ | {"NESTDASH_MEMORY_MB": limit, "MALLOC_ARENA_MAX": "16"}
    assert int(subprocess.check_output([sys.executable, "-c", _CLASS], env=environment, cwd=ROOT)) in kept
