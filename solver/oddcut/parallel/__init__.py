"""Runs independent tasks here, on local cores, or on a Dask cluster."""

from oddcut.parallel.tasks import Pipeline, run_tasks, wake_workers

__all__ = ["Pipeline", "run_tasks", "wake_workers"]
