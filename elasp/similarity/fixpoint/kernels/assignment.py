"""The assignment problem, by shortest augmenting paths. scipy's solver cannot be called from compiled code."""

from __future__ import annotations

from elasp.similarity.fixpoint.kernels.layout import Assignment, kernel

_FAR = 1e300


@kernel
def assign(work: Assignment, workers: int, jobs: int) -> None:
    """Gives each worker a job of its own at the least total cost. `work.workers[job]` is -1 for a spare job."""
    holder, previous, distances, visited = work.workers, work.previous, work.distances, work.visited
    for job in range(jobs + 1):
        holder[job] = -1
        work.job_prices[job] = work.worker_prices[job] = 0.0
    for newcomer in range(workers):
        for job in range(jobs + 1):
            distances[job], visited[job] = _FAR, False
        # The newcomer starts out in an extra job, and pushes others along until one lands in a spare job.
        current = jobs
        holder[current] = newcomer
        while holder[current] >= 0:
            visited[current] = True
            worker, nearest, step = holder[current], -1, _FAR
            for job in range(jobs):
                if not visited[job]:
                    reduced = work.costs[worker * jobs + job] - work.worker_prices[worker] - work.job_prices[job]
                    if reduced < distances[job]:
                        distances[job], previous[job] = reduced, current
                    if distances[job] < step or (distances[job] == step and holder[job] < 0):
                        nearest, step = job, distances[job]
            for job in range(jobs + 1):
                if visited[job]:
                    work.worker_prices[holder[job]] += step
                    work.job_prices[job] -= step
                else:
                    distances[job] -= step
            current = nearest
        while current != jobs:
            holder[current] = holder[previous[current]]
            current = previous[current]
