"""Random changes to a certificate."""

from copy import deepcopy

from gmpy2 import mpq

from oddcheck.numbers import parse_number

STRANGERS = [None, True, False, -1, 0, 1, 2, 2**53, 2**64, 0.5, 1.0, "", "1", "1/2", "-1/3", "1/0"]
STRANGERS += ["1e400", "nan", "\ud800", "low", "high", "min", "max", [], [0], [[]], [[0, 0]], {}]
STRANGERS += ["optimal", "infeasible", "unbounded", "limit", "round", "close", "reduction"]


def places(value):
    """Each (container, key) in JSON data."""
    for key in value if isinstance(value, dict) else range(len(value)):
        yield value, key
        if isinstance(value[key], dict | list):
            yield from places(value[key])


def nudged(rng, value):
    try:
        # Never mpq(text): gmpy2 2.3 writes into the text "e", which Python shares.
        number = mpq(parse_number(value) if isinstance(value, str) else value)
    except (TypeError, ValueError, ZeroDivisionError):
        return rng.choice([-1, 0, 1, 2])
    number = rng.choice([number + 1, number - 1, -number, 2 * number, number + mpq(1, 2), 0])
    return int(number) if number.denominator == 1 else str(number)


def change_anything(rng, data):
    everywhere = list(places(data))
    container, key = rng.choice(everywhere)
    other, other_key = rng.choice(everywhere)
    action = rng.choice(["nudge", "nudge", "stranger", "drop", "repeat", "copy", "shuffle"])
    if action == "nudge":
        container[key] = nudged(rng, container[key])
    elif action == "stranger":
        container[key] = deepcopy(rng.choice(STRANGERS))
    elif action == "drop":
        del container[key]
    elif action == "copy" or isinstance(container, dict):
        container[key] = deepcopy(other[other_key])
    elif action == "repeat":
        container.insert(key, deepcopy(container[key]))
    else:
        rng.shuffle(container)


def change_meaning(rng, data):
    """Keep the shape, and alter the model, a multiplier or the claim: the dangerous forgeries."""
    model, steps = data["model"], data.get("proof", [])
    lists = [model["columns"][key] for key in ("cost", "lower", "upper")]
    lists += [model["rows"][key] for key in ("lower", "upper", "value")]
    lists += [step["multipliers"] for step in steps if "multipliers" in step]
    lists += [data["unlisted"]["multipliers"]] if "unlisted" in data else []
    lists += [b[k] for b in model.get("blocks", ()) for k in ("matrix", "coordinates") if k in b]
    numbers, choice = rng.choice([found for found in lists if found]), rng.random()
    if choice < 0.8:
        k = rng.randrange(len(numbers))
        numbers[k] = None if choice < 0.15 else nudged(rng, numbers[k])
    elif choice < 0.9 and model["columns"]["names"]:
        model["columns"]["continuous"] = [rng.randrange(len(model["columns"]["names"]))]
    elif choice < 0.93:
        model["sense"] = rng.choice(["min", "max"])
    else:
        data["claim"] = {
            "status": "limit",
            "objective": None,
            "bound": nudged(rng, data["claim"]["bound"]),
        }
        data.pop("point", None)
