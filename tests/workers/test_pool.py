import os
import signal

import pytest

from auditor import Limits
from auditor.errors import UnreadableError
from auditor.workers.pool import Pool


@pytest.mark.parametrize(
    ("work", "arguments", "cause"),
    [(os._exit, [11], "crashed"), (int, ["x"], "ValueError"), (pow, [7, 10**9], "hung")],
    ids=["crash", "bug", "native code that never returns"],
)
def test_pool_survives(work, arguments, cause):
    with Pool(1, Limits(timeout=1), fork=False) as pool:
        with pytest.raises(UnreadableError, match=cause):
            pool.run(work, *arguments)
        assert pool.run(abs, -1) == 1


def test_workers_that_die_at_once_cost_no_other_task():
    with Pool(2, Limits(), fork=False) as pool:
        futures = [pool.submit(os._exit, 11) if number % 4 == 1 else pool.submit(abs, -number) for number in range(12)]
        for number, future in enumerate(futures):
            if number % 4 == 1:
                with pytest.raises(UnreadableError, match="crashed"):
                    pool.result(future)
            else:
                assert pool.result(future) == number


def die_in_turn(folder, deaths):
    tries = len(list(folder.iterdir()))
    (folder / str(tries)).touch()
    if tries == len(deaths):
        return "done"
    if deaths[tries] == "killed":
        os.kill(os.getpid(), signal.SIGKILL)
    os._exit(1)


@pytest.mark.parametrize("deaths", [["lost lock"], ["killed", "lost lock"]], ids=", ".join)
def test_task_is_tried_again_after_each_kind_of_death_that_may_not_be_its_fault(deaths, tmp_path):
    with Pool(1, Limits(), fork=False) as pool:
        assert pool.run(die_in_turn, tmp_path, deaths) == "done"
