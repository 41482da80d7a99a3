"""A real Dask scheduler and real workers on 127.0.0.1, each a process, for tests and benchmarks.

Run as a script it is one such process: `scheduler PORT` or `worker ADDRESS`.
"""

# mypy: allow-untyped-defs

import asyncio
import os
import shutil
import socket
import subprocess
import sys
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PATIENCE = 180  # seconds for any one wait, on a busy machine


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def install(folder):
    """Lay the engine out in `folder` as the wheel does, as `binsight.engine`, and return the folder."""
    shutil.copytree(ROOT / "engine", folder / "binsight" / "engine", ignore=shutil.ignore_patterns("__pycache__"))
    return folder


class DaskCluster:
    """The processes start in an empty folder, so none can import `engine`; the scheduler has no Binsight at all."""

    def __init__(self, folder):
        self.folder, port = Path(folder), free_port()
        self.address = f"tcp://127.0.0.1:{port}"
        self.workers = []
        self.scheduler = self._start("scheduler", port)
        self._wait(lambda: self._is_listening(port))

    def add_workers(self, count, packages=None):
        """Start single-threaded workers that find Binsight in the folder `packages`, and wait for them to join."""
        from distributed import Client

        self.workers += [self._start("worker", self.address, packages) for _ in range(count)]
        with Client(self.address, timeout=PATIENCE, set_as_default=False) as client:
            self._wait(lambda: len(client.nthreads()) == len(self.workers))

    def kill(self, process):
        process.kill()
        process.wait()
        if process in self.workers:
            self.workers.remove(process)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for process in [*self.workers, self.scheduler]:
            self.kill(process)

    def _start(self, role, argument, packages=None):
        (empty := self.folder / "cwd").mkdir(parents=True, exist_ok=True)
        environment = os.environ | {
            "PYTHONPATH": str(packages or empty),
            "BINSIGHT_KERNEL_CACHE": str(self.folder / "kernels"),
            "DASK_TEMPORARY_DIRECTORY": str(self.folder),
        }
        with (self.folder / f"{role}.log").open("ab") as log:
            command = [sys.executable, "-P", __file__, role, str(argument)]
            return subprocess.Popen(command, cwd=empty, env=environment, stdout=log, stderr=log)

    def _wait(self, is_ready):
        deadline = time.monotonic() + PATIENCE
        while not is_ready():
            if time.monotonic() > deadline or any(p.poll() is not None for p in [self.scheduler, *self.workers]):
                self.__exit__()
                raise RuntimeError(f"The cluster did not start; its logs are in {self.folder}.")
            time.sleep(0.1)

    @staticmethod
    def _is_listening(port):
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", port)) == 0


def keep_to_loopback(event, arguments):
    """An audit hook: no socket of this process binds or connects beyond 127.0.0.1."""
    is_network = event in ("socket.bind", "socket.connect") and isinstance(arguments[1], tuple)
    if is_network and arguments[1][0] != "127.0.0.1":
        raise PermissionError(f"{event} to {arguments[1]}")


async def _serve(role, argument):
    from distributed import Scheduler, Worker

    class NoWebPages:
        """Dask opens a web port even when its dashboard is off."""

        def start_http_server(self, *_, **__):
            pass

    class PlainScheduler(NoWebPages, Scheduler):
        pass

    class PlainWorker(NoWebPages, Worker):
        pass

    if role == "scheduler":
        node = PlainScheduler(host="127.0.0.1", port=int(argument), dashboard=False)
    else:
        node = PlainWorker(argument, host="127.0.0.1", nthreads=1, dashboard=False, memory_limit=0)
    async with node:
        await node.finished()


if __name__ == "__main__":
    sys.addaudithook(keep_to_loopback)
    asyncio.run(_serve(*sys.argv[1:]))
