"""Random steps, many of which the kernel accepts."""

from oddcheck.model import Model
from oddcheck.numbers import to_json
from support import expansion
from support.expansion import apply, combine, form, terms_of
from support.small_proofs import nonzero_number, small_number, state_of


def random_step(rng, state):
    known = [*range(state.model.rows), *state.facts]
    columns = [0, 1, 2, *range(state.model.columns, len(state.integer))]
    terms = {j: small_number(rng, 2) for j in rng.sample(columns, rng.choice([0, 1, 1, 1, 2]))}
    pairs = [(rng.choice(known), nonzero_number(rng)) for _ in range(rng.randint(0, 2))]
    fact = rng.choice([known[-1], rng.choice(known)])
    odd_sets = {"parents": [-1], "multipliers": [1], "members": [list({fact, rng.choice(known)})]}
    return rng.choice(
        [
            combine(pairs),
            combine(pairs, terms),
            combine([(fact, 1)], {}),
            {"rule": "round", "fact": fact},
            {"rule": "split", "terms": form(terms), "at": to_json(small_number(rng, 2))},
            {"rule": "close", "fact": fact},
            {"rule": "close", "fact": known[-1]},
            {"rule": "floor", "terms": form(terms)},
            {"rule": "cutoff"},
            {"rule": "tighten", "fact": fact, rng.choice(["lower", "upper"]): form(terms)},
            {"rule": "odd-sets", **odd_sets, "high_columns": list(terms)},
        ]
    )


def random_sides(rng):
    low = rng.randint(-2, 2)
    return low, low + rng.choice([0, 1, 1, 2, 3])


def random_forest(rng, sets):
    parents, path = [], [-1]
    for here in range(sets):
        del path[rng.randint(1, len(path)) if rng.random() < 0.5 else len(path) :]
        parents.append(path[-1])
        path.append(here)
    return parents


def bidirected_model(rng, rows, edges, extra):
    """Edges, half-edges and even entries; then extra columns, and a row for each to attach."""
    model, terms = Model(), [{} for _ in range(rows)]
    for j in range(edges + extra):
        model.add_column(f"x{j}", 0, *random_sides(rng))
        terms[rng.randrange(rows)][j] = rng.choice([-2, 0, 2])
        for i in rng.sample(range(rows), rng.randint(0, 2 if j < edges else rows)):
            terms[i][j] = rng.choice([-1, 1, 1, 3])
    for j in range(rng.choice([0, 200])):  # so that the rule's tables are sparse
        model.add_column(f"unused{j}")
    for i in range(rows):
        model.add_row(f"r{i}", terms[i], *random_sides(rng))
    for j in range(edges, edges + extra):
        model.add_row(f"extra{j}", {j: 1, 0: 2}, *random_sides(rng))
    model.add_row("odd", {0: 2}, -1, 3)
    return model


def random_odd_sets(rng):
    """A state and a step whose cuts are made odd by attachments, but for a few left as they are."""
    rows, edges, extra, sets = (
        rng.randint(2, 7),
        rng.randint(1, 8),
        rng.randrange(3),
        rng.randint(0, 5),
    )
    state = state_of(bidirected_model(rng, rows, edges, extra))
    homes = [rng.randint(-1, sets - 1) for _ in range(rows)]
    step = {
        "rule": "odd-sets",
        "parents": random_forest(rng, sets),
        "multipliers": [rng.choice([1, 2, 5, "1/3"]) for _ in range(sets)],
        "members": [[i for i in range(rows) if homes[i] == here] for here in range(sets)],
        "high_members": [i for i in range(rows) if rng.random() < 0.4],
        "high_columns": [j for j in range(edges) if rng.random() < 0.4],
        "extra_columns": list(range(edges, edges + extra)),
        "member_exceptions": [],
        "column_exceptions": [],
        "attachments": [],
    }

    def cut(here):
        pairs = [(fact, sign) for fact, sign, _ in expansion.slacks(state, step, here)]
        return state.fact(apply(state, combine(pairs)))

    def attach(here, fact):
        for _ in range(rng.choice([1] * 17 + [0, 2, 3])):
            step["attachments"].append([here, fact, rng.choice(["low", "high"])])

    for here in range(sets):
        held, crossing = expansion.held_by(step, here), expansion.crossing(state, step, here)
        step["member_exceptions"] += [[here, i] for i in held if rng.random() < 0.2]
        step["column_exceptions"] += [[here, j] for j in crossing if rng.random() < 0.2]
        for j, value in terms_of(cut(here)).items():
            if value % 2:
                attach(here, rows + j - edges)
        if cut(here).low % 2 == 0:
            attach(here, rows + extra)
    return state, step
