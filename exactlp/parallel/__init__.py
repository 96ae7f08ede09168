"""Executors for batches and case sweeps: local processes, or a Dask cluster."""

from __future__ import annotations

from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from typing import Any

from exactlp.budget import threads
from exactlp.errors import InputError, quoted
from exactlp.parallel.processes import Processes, WorkerDied

__all__ = ["WorkerDied", "workers"]

_CONNECT_SECONDS = 10


@contextmanager
def workers(jobs: int | None = None, scheduler: str | None = None) -> Iterator[Executor]:
    """An executor of `jobs` local processes (default: one per core), or of a Dask scheduler's.

    Tasks go to the workers by pickle, so their functions must be importable. A local task whose
    process dies raises `WorkerDied`, and no other task is affected.
    """
    if scheduler is not None:
        with _dask_client(scheduler) as client:
            yield client.get_executor(pure=False)
        return
    if jobs is not None and (not isinstance(jobs, int) or jobs < 1):
        raise InputError(f"jobs must be a whole number from 1 up, not {quoted(jobs)}")
    pool = Processes(jobs or threads())
    try:
        yield pool
    except BaseException:
        pool.kill()
        raise
    finally:
        pool.shutdown(cancel_futures=True)


def _dask_client(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("a scheduler needs Dask: install exactlp with its dask extra") from None
    try:
        return Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach the Dask scheduler: {error}", address) from None
