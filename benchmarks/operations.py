"""Seeded models from operations research, written as a new user would."""

from __future__ import annotations

import numpy as np

from benchmarks.builder import Builder
from oddcheck.model import Model


def reviewers(papers: int, seed: int) -> Model:
    """Three reviews for each paper, from its 50 best reviewers, who take 2 to 8 each. Five tracks
    have floors on their affinity, of which three bind, and the seniors a cap on their reviews."""
    rng, people, draft = np.random.default_rng(seed), papers // 2, Builder(maximize=True)
    topics, skills = rng.dirichlet([0.3] * 15, papers), rng.dirichlet([0.3] * 15, people)
    first, second = (x / np.linalg.norm(x, axis=1)[:, None] for x in (topics, skills))
    affinity = np.round(first @ second.T * rng.uniform(0.6, 1, people), 3)
    affinity[rng.random(affinity.shape) < 0.03] = -1  # a conflict
    senior, track = rng.random(people) < 0.3, topics.argmax(1) % 5
    best = np.argsort(-affinity, 1, kind="stable")[:, :50]
    paper, person = np.indices(best.shape)[0].ravel(), best.ravel()
    paper, person = (x[affinity[paper, person] >= 0] for x in (paper, person))
    reviews = draft.columns(scores := affinity[paper, person])
    draft.put(draft.rows(papers, 3, 3)[paper], reviews)
    least = np.minimum(2, np.bincount(person, minlength=people))
    draft.put(draft.rows(people, least, 8)[person], reviews)
    ideal = np.bincount(track, np.take_along_axis(affinity, best[:, :3], 1).sum(1), 5)
    floors = draft.rows(5, np.round(ideal * [0.94, 0.94, 0.94, 0.8, 0.8], 2))
    draft.put(floors[track[paper]], reviews, scores)
    draft.put(draft.rows(1, high=papers * 3 // 4), reviews[senior[person]])
    return draft.model("reviewers")


def flow(nodes: int, budgets: int, seed: int, integer: bool = True) -> Model:
    """Eight arcs for each node. Each budget is 60% of what a planted flow uses."""
    rng, arcs, draft = np.random.default_rng(seed), 8 * nodes, Builder()
    tails = rng.integers(0, nodes, arcs)
    heads = (tails + rng.integers(1, nodes, arcs)) % nodes
    costs, capacities = rng.integers(1, 101, arcs), rng.integers(20, 201, arcs)
    planted = np.where(rng.random(arcs) < 0.3, rng.integers(0, capacities + 1), 0)
    supplies = np.bincount(tails, planted, nodes) - np.bincount(heads, planted, nodes)
    columns = draft.columns(costs, capacities, integer)
    draft.put(draft.rows(nodes, supplies, supplies)[[tails, heads]], columns, [[1], [-1]])
    for _ in range(budgets):
        weights = rng.integers(1, 101, arcs)
        draft.put(draft.rows(1, high=int(0.6 * (weights @ planted))), columns, weights)
    return draft.model("flow")


def kidney(pairs: int, hospitals: int, seed: int) -> Model:
    """Exchanges between two incompatible pairs. Each hospital gets within 10% of its share."""
    rng, pool, draft = np.random.default_rng(seed), list[tuple[int, int, float]](), Builder(True)
    while len(pool) < pairs:
        patient, donor = rng.choice(4, 2, p=[0.4814, 0.3373, 0.1428, 0.0385])  # O, A, B and AB
        sensitivity = rng.choice([0.05, 0.45, 0.9, 0.99], p=[0.45, 0.15, 0.2, 0.2])
        if not (donor in (0, patient) or patient == 3) or rng.random() < sensitivity:
            pool.append((patient, donor, sensitivity))
    sizes = rng.uniform(1, 4, hospitals)
    home = rng.choice(hospitals, pairs, p=sizes / sizes.sum())
    patients, donors, sensitivities = map(np.array, zip(*pool))
    gives = (donors[:, None] == 0) | (patients == 3) | (donors[:, None] == patients)
    gives &= rng.random((pairs, pairs)) > sensitivities
    worth = rng.integers(50, 150, (pairs, pairs))
    ends = np.array(np.nonzero(np.triu(gives & gives.T, 1)))
    exchanges = draft.columns((worth + worth.T)[tuple(ends)])
    draft.put(draft.rows(pairs, high=1)[ends], exchanges)
    served: set[int] = set()  # by a greedy packing, the hardest first, which gives the overall rate
    choices = np.bincount(ends.ravel(), minlength=pairs)[ends].sum(0)
    for both in ends.T[np.argsort(choices, kind="stable")].tolist():
        served.update(both if served.isdisjoint(both) else ())
    shares = len(served) / pairs * np.bincount(home, minlength=hospitals)
    quotas = draft.rows(hospitals, np.floor(0.9 * shares), np.floor(1.1 * shares) + 1)
    draft.put(quotas[home[ends]], exchanges)
    return draft.model("kidney")


def facility(sites: int, clients: int, seed: int) -> Model:
    """Each client goes to one open site. The sites can take three times the clients in all."""
    rng, draft = np.random.default_rng(seed), Builder()
    places, homes = rng.random((sites, 2)) * 100, rng.random((clients, 2)) * 100
    distances = np.rint(np.linalg.norm(places[:, None] - homes, axis=2))
    capacities = np.floor(3 * clients / sites * rng.uniform(0.7, 1.3, sites))
    opened = draft.columns([rng.integers(800, 1600) for _ in range(sites)])
    visits = draft.columns(distances.ravel()).reshape(sites, clients)
    draft.put(draft.rows(clients, 1, 1), visits)
    draft.put((rows := draft.rows(sites, high=0))[:, None], visits)
    draft.put(rows, opened, -capacities)
    return draft.model("facility")
