from concurrent.futures import Executor

from sphcov_gui.engine.fast.polytope import Reach, Task, farthest
from sphcov_gui.engine.monitor import Monitor


def solve(task: Task, executor: Executor | None, monitor: Monitor) -> Reach:
    return farthest(task, lambda cuts: monitor.check())
