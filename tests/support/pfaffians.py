"""The Pfaffian, by its expansion along a row."""


def by_definition(matrix, rows):
    if not rows:
        return 1
    first, *rest = rows
    return sum(
        (-1) ** k * matrix[first][other] * by_definition(matrix, rest[:k] + rest[k + 1 :])
        for k, other in enumerate(rest)
    )
