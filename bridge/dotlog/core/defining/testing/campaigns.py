"""Shares the steps among some trials, and their batches among processes.

Each batch is planned a fixed number of batches ahead of the last result, and results are taken in
that order. So a seed and a number of steps fix what is found, whatever the clock and the jobs are.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Generator, Sequence
from contextlib import ExitStack, suppress
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol, TypeVar

from dotlog.core.defining.testing.strategy import strategy
from dotlog.core.running.options import Options
from dotlog.core.workspace import Fuzzing
from dotlog_engine.errors import OutOfBudget
from dotlog_engine.runs import Budget

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

FOREVER = 1e9
_SECONDS_BETWEEN_LOOKS = 0.1


def pool_for(jobs: int, stack: ExitStack) -> Executor | None:
    """It ends with the stack. One job needs none, nor the time that importing it takes."""
    if jobs <= 1:
        return None
    from dotlog.core.running.processes import end_pool, process_pool

    stack.callback(end_pool, pool := process_pool(jobs))
    return pool


def is_done_soon(future: Future[Any]) -> bool:
    from concurrent.futures import wait

    return bool(wait([future], _SECONDS_BETWEEN_LOOKS).done)


def batch_steps(spent: int, has_a_pool: bool = False) -> int:
    """Batches are short at first, so that a shallow fault waits for none."""
    limits = strategy("batches")
    further = min(spent // limits["growth"], limits["most_steps"])
    return int(limits["first_steps"] + further * (limits["with_a_pool"] if has_a_pool else 1))


class Task(NamedTuple):
    """`work` is told the seconds that are left, and `merge` takes its result and returns the steps
    that it took. Work that `is_local` cannot be sent to another process."""

    work: Callable[[float], Any]
    merge: Callable[[Any], int]
    expected_steps: int
    is_local: bool = False


class Trial(Protocol):
    name: str

    @property
    def share(self) -> int:
        """Of the steps, against those of the other trials."""

    @property
    def tried(self) -> int: ...

    @property
    def is_refuted(self) -> bool: ...

    def task(self) -> Task: ...


_Trial = TypeVar("_Trial", bound=Trial)


class Campaign:
    def __init__(self, wish: Fuzzing, options: Options, default_seconds: float = 0) -> None:
        default_seconds = default_seconds or strategy("campaigns")["seconds"]
        self.wish, self.most_steps = wish, options.steps
        self.budget = Budget(wish.seconds or (FOREVER if options.steps else default_seconds))
        self.steps = 0

    def _done(self) -> float:
        of_steps = self.steps / self.most_steps if self.most_steps else 0
        return min(max(1 - self.budget.seconds_left / self.budget.seconds, of_steps), 1)

    def refuted(self, trials: Sequence[_Trial]) -> Generator[_Trial, None, None]:
        """Each as soon as it is. After the first, the others get only a little longer."""
        limits, spent = strategy("campaigns"), dict.fromkeys(trials, 0)
        waiting: deque[tuple[_Trial, Task, Future[Any] | None]] = deque()
        with ExitStack() as stack, suppress(OutOfBudget):
            pool = pool_for(self.wish.jobs, stack)
            while spent and (not self.most_steps or self.steps < self.most_steps):
                while len(waiting) < limits["ahead"]:
                    trial = min(spent, key=lambda trial: spent[trial] / trial.share)
                    spent[trial] += (task := trial.task()).expected_steps
                    seconds, is_sent = self.budget.seconds_left, not task.is_local
                    future = pool.submit(task.work, seconds) if pool and is_sent else None
                    waiting.append((trial, task, future))
                trial, task, future = waiting.popleft()
                if trial not in spent:
                    continue
                steps = max(task.merge(self._result(task, future)), 1)
                self.steps += steps
                spent[trial] += steps - task.expected_steps
                if self.wish.progress:
                    self.wish.progress(self._done(), {other.name: other.tried for other in trials})
                if trial.is_refuted:
                    took = max(self.steps // len(spent) // 2, limits["fewest_after_a_no"])
                    del spent[trial]
                    ending = self.steps + min(took, limits["most_after_a_no"]) * len(spent)
                    self.most_steps = min(self.most_steps or ending, ending)
                    paused = self.budget.seconds_left
                    yield trial
                    self.budget.deadline += paused - self.budget.seconds_left

    def _result(self, task: Task, future: Future[Any] | None) -> Any:
        self.budget.check()
        if future is None:
            return task.work(self.budget.seconds_left)
        while not is_done_soon(future):
            self.budget.check()
        return future.result()
