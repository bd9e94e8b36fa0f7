"""A reduction, back from its certificate."""

from __future__ import annotations

import os
from typing import Any

from oddcheck.check import MAP_STATUSES, check_certificate, no_collections, read_certificate
from oddcheck.errors import InputError, Rejected
from oddcheck.limits import DEFAULT_LIMITS, Limits
from oddcut.io.output import Path
from oddcut.paper.reductions.chain import Reduction
from oddcut.paper.reductions.hardness import Hardness
from oddcut.paper.reductions.stage import Stage
from oddcut.proof.maps import read_chain, read_subgraph


@no_collections()
def read_reduction(
    certificate: dict[str, Any] | Path, limits: Limits = DEFAULT_LIMITS
) -> Reduction:
    """Check a map's certificate, given as JSON data or as a file. It may hold a `Hardness`."""
    file = os.fspath(certificate) if isinstance(certificate, str | os.PathLike) else None
    data: Any = certificate if file is None else read_certificate(file, limits)
    try:
        status = check_certificate(data, limits).status
    except Rejected as error:
        raise InputError(f"the certificate is rejected: {error}", file) from None
    if status not in MAP_STATUSES:
        raise InputError("this certificate holds no map; `reduce` and `hardness` write one", file)
    source, links = read_chain(data, limits)
    stage = Stage(links[-1].model if links else source, links=tuple(links))
    if status == "reduction":
        return Reduction(source, stage)
    problem, labels = read_subgraph(data, limits)
    return Hardness(source, stage, problem=problem, labels=labels)
