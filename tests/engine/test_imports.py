import subprocess
import sys

PACKAGE = """
import time, __main__
__main__.begun.set()
time.sleep(0.3)
from slow.part import VALUE
"""
TWO_THREADS = """
import threading
from concurrent.futures import ThreadPoolExecutor
from potherm.engine.imports import import_packages_first

import_packages_first()
begun = threading.Event()

def package():
    import slow
    return slow.VALUE

def part():
    begun.wait()
    from slow.part import VALUE
    return VALUE

with ThreadPoolExecutor(2) as pool:
    print(*(job.result() for job in [pool.submit(package), pool.submit(part)]))
"""


def test_a_module_can_be_imported_while_another_thread_imports_its_package(tmp_path):
    (tmp_path / "slow").mkdir()
    (tmp_path / "slow" / "__init__.py").write_text(PACKAGE)
    (tmp_path / "slow" / "part.py").write_text("import slow\nVALUE = 7\n")
    command = [sys.executable, "-c", TWO_THREADS]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert (done.stdout, done.stderr) == ("7 7\n", "")
