"""How many jobs are queued, and how many threads each may use."""

from concurrent.futures import ThreadPoolExecutor

import pytest

import signed_louvain_igraph as sl
from signed_louvain_igraph._optimiser.jobs import map_jobs, thread_count
from signed_louvain_igraph._search import run

from networks import negative_star

GRAPH = sl.signed_block_model([3, 3], 1, 1)


def test_the_first_of_many_restarts_is_reported_before_the_rest_are_submitted():
    class Counting(ThreadPoolExecutor):
        submitted = 0

        def submit(self, *arguments):
            self.submitted += 1
            return super().submit(*arguments)

    def stop(progress):
        raise InterruptedError(progress)

    with Counting(2) as executor, pytest.raises(InterruptedError, match="done=1, total=100000"):
        sl.find_partition(negative_star(), n_restarts=100_000, executor=executor, progress=stop)
    assert executor.submitted < 1000


def test_more_jobs_than_the_queue_holds_all_arrive_in_order():
    results = map_jobs(lambda shared, item, _: shared * item, 3, range(500), 2, None)
    assert list(results) == list(range(0, 1500, 3))


@pytest.mark.parametrize(
    ("call", "keywords", "threads"),
    [
        (sl.find_partition, {}, {thread_count(None)}),
        (sl.find_partition, {"n_jobs": 3}, {3}),
        (sl.find_partition, {"n_jobs": 3, "n_restarts": 2}, {1}),
        (sl.resolution_scan, {"n_jobs": 3}, {1}),
        (sl.resolution_scan, {"n_jobs": 3, "resolutions": [1]}, {3}),
        (sl.significance_test, {"n_jobs": 3, "n_samples": 2}, {3, 1}),
    ],
)
def test_only_a_run_that_is_alone_gets_the_threads(monkeypatch, call, keywords, threads):
    seen, search = set(), run._optimise

    def watched(task, *arguments):
        seen.add(task.settings.threads)
        return search(task, *arguments)

    monkeypatch.setattr(run, "_optimise", watched)
    call(GRAPH, **keywords)
    assert seen == threads
    with ThreadPoolExecutor(2) as executor:
        seen.clear()
        call(GRAPH, executor=executor, **keywords)
    assert seen == {1}
