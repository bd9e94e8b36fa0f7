"""Runs one MIP solver on one model, with one thread, and prints a JSON line.

    python -m benchmarks.mip_peer highs|scip|cpsat|highs-reader MODEL.mps SECONDS [GAP]

`seconds` is processor time, reading included and the import left out. Each peer needs a process
of its own, since OR-Tools ships another HiGHS.
"""

import importlib
import json
import sys
import time

Answer = tuple[str, float | None]


def highs(path: str, limit: float, gap: float) -> Answer:
    import highspy

    solver = highspy.Highs()
    options = {"output_flag": False, "threads": 1, "time_limit": limit}
    for name, value in {**options, "mip_rel_gap": gap, "mip_abs_gap": 0.0}.items():
        solver.setOptionValue(name, value)
    solver.readModel(path)
    solver.run()
    status = solver.modelStatusToString(solver.getModelStatus()).lower()
    return status, solver.getObjectiveValue() if status == "optimal" else None


def scip(path: str, limit: float, gap: float) -> Answer:
    import pyscipopt

    model = pyscipopt.Model()
    model.hideOutput()
    model.readProblem(path)
    model.setParam("limits/time", limit)
    model.setParam("limits/gap", gap)
    model.optimize()
    status = model.getStatus().replace("gaplimit", "optimal")
    return status, model.getObjVal() if status == "optimal" else None


def cpsat(path: str, limit: float, gap: float) -> Answer:
    from ortools.linear_solver.python import model_builder

    model = model_builder.Model()
    model.import_from_mps_file(path)
    solver = model_builder.Solver("sat")
    solver.set_solver_specific_parameters(
        f"num_workers:1 max_time_in_seconds:{limit} linearization_level:2 absolute_gap_limit:0"
        f" relative_gap_limit:{gap}"
    )
    status = solver.solve(model).name.lower()
    return status, solver.objective_value if status == "optimal" else None


def highs_reader(path: str, _limit: float, _gap: float) -> Answer:
    import highspy

    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.readModel(path)
    return "read", None


PEERS = {
    "highs": (highs, "highspy"),
    "scip": (scip, "pyscipopt"),
    "cpsat": (cpsat, "ortools.linear_solver.python.model_builder"),
    "highs-reader": (highs_reader, "highspy"),
}

if __name__ == "__main__":
    peer, library = PEERS[sys.argv[1]]
    importlib.import_module(library)
    start = time.process_time()
    status, objective = peer(sys.argv[2], float(sys.argv[3]), float((sys.argv[4:] or [0])[0]))
    seconds = time.process_time() - start
    if status not in ("optimal", "infeasible", "unbounded", "read"):
        status = "limit"
    rounded = None if objective is None else str(round(objective))
    print(
        json.dumps({"status": status, "objective": rounded, "value": objective, "seconds": seconds})
    )
