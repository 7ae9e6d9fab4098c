"""Tasks run at once, on threads that are reused and then end."""

import multiprocessing
import threading
from functools import partial

import pytest

from mincut_oracle.runtime import workers


@pytest.fixture(autouse=True)
def every_task_is_short(monkeypatch):
    monkeypatch.setattr(workers, "_SHORT_SECONDS", 600)


def threads_of_tasks(count):
    """The barrier opens only if all run at the same time."""
    barrier = threading.Barrier(count, timeout=60)

    def meet():
        barrier.wait()
        return threading.current_thread()

    return set(workers.run_all([meet] * count))


def test_threads_are_reused_and_then_end(monkeypatch):
    monkeypatch.setattr(workers, "_idle", [])
    monkeypatch.setattr(workers, "_IDLE_SECONDS", 2)
    first = threads_of_tasks(3)
    assert threads_of_tasks(2) < first < threads_of_tasks(5)
    for thread in first:
        thread.join(60)
        assert not thread.is_alive()


def test_a_thread_is_not_reused_after_a_long_task(monkeypatch):
    monkeypatch.setattr(workers, "_SHORT_SECONDS", 0)
    assert not threads_of_tasks(2) & threads_of_tasks(2)


def test_no_task_is_lost_to_a_thread_that_is_just_ending(monkeypatch):
    monkeypatch.setattr(workers, "_IDLE_SECONDS", 1e-5)
    for number in range(2000):
        [future] = workers.start_all([partial(abs, -number)])
        assert future.result(60) == number


def test_an_error_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        workers.run_all([int, lambda: 1 // 0])
    assert len(threads_of_tasks(2)) == 2


@pytest.mark.filterwarnings("ignore:.*multi-threaded:DeprecationWarning")
def test_a_forked_process_does_not_wait_for_its_parents_threads(monkeypatch):
    monkeypatch.setattr(workers, "_IDLE_SECONDS", 2)
    threads_of_tasks(2)
    child = multiprocessing.get_context("fork").Process(target=threads_of_tasks, args=(2,), daemon=True)
    child.start()
    child.join(60)
    assert child.exitcode == 0
