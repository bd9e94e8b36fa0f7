"""One comparison, and its line in the printed table."""

from __future__ import annotations

from dataclasses import dataclass

HEADER = (
    "| work | seed | oddcut | against | its figure | ratio | target | met | remarks |\n"
    "|---|---|---|---|---|---|---|---|---|"
)


@dataclass
class Row:
    """The target is met if `ours / theirs` is at most `target`."""

    work: str
    seed: int
    ours: float
    against: str
    theirs: float
    target: float | None
    remarks: str = ""
    unit: str = "s"
    finished: bool = True  # we did, with the right answer
    peer_stopped: bool = False  # at its limit, so that the true ratio is smaller

    def __str__(self) -> str:
        ratio = self.ours / self.theirs
        missed = "peer stopped early" if self.peer_stopped else "NO"
        met = "-" if self.target is None else "yes" if ratio <= self.target else missed
        cells = (
            self.work,
            self.seed,
            f"{self.ours:.3g} {self.unit}",
            self.against,
            f"{'> ' * self.peer_stopped}{self.theirs:.3g} {self.unit}",
            f"{'< ' * self.peer_stopped}{ratio:.3g}",
            "-" if self.target is None else f"{self.target:.2g}",
            met if self.finished else "NO",
            self.remarks,
        )
        return f"| {' | '.join(map(str, cells))} |"
