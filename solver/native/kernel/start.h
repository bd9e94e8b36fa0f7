// Where a solve starts: from scratch, or from what is still valid of the last one.
#pragma once

#include "duals.h"
#include "input.h"

namespace oddcut {

// Gives each vertex whose entries agree in sign half the cost of its cheapest column, so that in a
// graph with only such vertices every column can start at its lower bound.
template <class N>
void guess_duals(Graph<N>& graph, Index columns) {
    struct Guess {
        N least;
        Index signs;
    };
    Array<Guess> guesses(graph.vertices.size(), {graph.range.limit, 0});
    for (Index j = 0; j < columns; ++j) {
        const N& cost = graph.columns[j].cost;
        const N share = graph.ends(j)[1] >> 1 == graph.ground ? cost : half_down(cost);
        for (Index end : graph.ends(j)) {
            Guess& guess = guesses[end >> 1];
            guess.least = std::min(guess.least, share);
            guess.signs |= 1u << (end & 1);
        }
    }
    for (Index v = 0; v < graph.ground; ++v) {
        Vertex<N>& vertex = graph.vertices[v];
        const auto& [least, signs] = guesses[v];
        vertex.y = signs == 1 ? least : signs == 2 ? -least : N(0);
        const Column<N>& slack = graph.columns[columns + v];
        if (!graph.is_finite(vertex.y > 0 ? slack.lower : slack.upper)) vertex.y = 0;
    }
}

// Splits the blossoms that `doomed` names; with each, it names all around it.
template <class N, class Doomed>
void split_blossoms(Blossoms<N>& blossoms, Doomed doomed) {
    std::vector<Index> outermost;
    for (Index id = blossoms.first_id(); id < blossoms.end_id(); ++id) {
        if (blossoms.is_outermost(id)) outermost.push_back(id);
    }
    Walk walk;
    while (!outermost.empty()) {
        const Index id = outermost.back();
        outermost.pop_back();
        if (!blossoms.is_blossom(id) || !doomed(id)) continue;
        blossoms.split(id, walk);
        for (const auto& child : walk) outermost.push_back(child.id);
    }
}

template <class N>
void split_all(Blossoms<N>& blossoms) {
    split_blossoms(blossoms, [](Index) { return true; });
}

// Returns those of the changed columns that upset the blossoms or complementary slackness.
template <class N>
std::vector<Index> upsetting_columns(const Graph<N>& graph, const Blossoms<N>& blossoms,
                                     const std::vector<Index>& changed) {
    std::vector<bool> in_use(graph.columns.size());
    for (Index id = 0; id < blossoms.end_id(); ++id) {
        if (blossoms.parent(id) != none) in_use[graph.column_of(blossoms.link(id).arc)] = true;
        if (blossoms.is_blossom(id) && blossoms.is_used(id) && blossoms[id].base != none) {
            in_use[graph.column_of(blossoms[id].base)] = true;
        }
    }
    const Duals<N> duals(graph, blossoms, [&](Index id) { return blossoms.dual(id); });
    std::vector<Index> upsetting;
    for (Index j : changed) {
        const Column<N>& column = graph.columns[j];
        const bool at_lower = column.x == column.lower, at_upper = column.x == column.upper;
        if (!in_use[j] && (at_lower || at_upper)) {
            const N reduced = column.cost - duals.price(j).total;
            if ((at_lower || reduced <= 0) && (at_upper || reduced >= 0)) continue;
        }
        upsetting.push_back(j);
    }
    return upsetting;
}

// Makes x and the duals complementary again after the given columns have changed. Splits the
// blossoms around their ends, and the exposed ones. Dropping a blossom's dual only adds slack to
// the arcs that leave it, except at its base, which is then treated as changed. False if some
// column now wants an infinite bound.
//
// A new column, from `known` to `columns`, that is too cheap lowers the dual of its first end. That
// frees the vertex once, where taking each such column would overfill it many times.
template <class N>
bool repair(Graph<N>& graph, Blossoms<N>& blossoms, const std::vector<Index>& changed, Index known,
            Index columns) {
    std::vector<Index> loose = upsetting_columns(graph, blossoms, changed), too_cheap;
    std::vector<bool> lowered(known < columns ? graph.ground : 0);
    for (std::size_t k = 0, count = loose.size(); k < count; ++k) {
        const Index j = loose[k], end = graph.ends(j)[0], v = end >> 1;
        if (j < known || j >= columns || end & 1 || v == graph.ground) continue;
        if (!graph.is_finite(graph.columns[columns + v].upper)) continue;
        too_cheap.push_back(j);
        for (Index at = graph.vertices[v].first; !lowered[v] && at < graph.vertices[v].end; ++at) {
            const Index entry = graph.shape.column_of[at];
            const Column<N>& column = graph.columns[entry >> 1];
            if (entry & 1 || column.x != column.lower) loose.push_back(entry >> 1);
        }
        lowered[v] = true;
    }
    std::vector<bool> doomed(blossoms.end_id());
    const auto doom = [&](Index id) {
        for (; id != none && !doomed[id]; id = blossoms.parent(id)) {
            doomed[id] = true;
            const auto& blossom = blossoms[id];
            if (blossom.dual > 0 && blossom.base != none)
                loose.push_back(graph.column_of(blossom.base));
        }
    };
    for (Index id = blossoms.first_id(); id < blossoms.end_id(); ++id) {
        if (blossoms.is_used(id) && blossoms[id].base == none) doom(id);
    }
    for (std::size_t k = 0; k < loose.size(); ++k) {
        for (Index end : graph.ends(loose[k])) doom(blossoms.parent(end >> 1));
    }
    split_blossoms(blossoms, [&](Index id) { return doomed[id]; });
    for (Index j : too_cheap) {
        N& y = graph.vertices[graph.ends(j)[0] >> 1].y;
        y = graph.range.checked(y + std::min(N(0), graph.row_reduced_cost(j)));
    }
    return std::all_of(loose.begin(), loose.end(), [&](Index j) { return graph.place(j); });
}

// Whether the simplex method should go on from x: many columns lie well inside their bounds, where
// any change of cost would throw them far, and none wants an infinite bound.
template <class N>
bool is_worth_keeping(const Graph<N>& graph) {
    std::size_t inner = 0;
    for (const Column<N>& column : graph.columns) {
        inner += column.upper - column.x > 2 && column.x - column.lower > 2;
    }
    if (inner <= graph.ground / 4) return false;
    for (Index j = 0; j < graph.columns.size(); ++j) {
        if (!graph.is_finite(graph.best_value(j))) return false;
    }
    return true;
}

enum class Start {
    complementary,  // x and the duals are complementary
    from_point,     // x is within its bounds, no column wants an infinite one, and no blossoms
    needs_duals     // some column wants an infinite bound
};

// Puts a problem into the graph. If `warm`, the graph holds complementary x and duals of another
// one, with settled blossoms and only the first `known` columns. Call `recount` afterwards.
template <class N>
Start load(const Problem& problem, Graph<N>& graph, Blossoms<N>& blossoms, bool warm, Index known) {
    std::vector<Index> changed;
    std::size_t new_costs = 0, unrelated_costs = 0;
    for (Index j = 0; j < graph.columns.size(); ++j) {
        const auto [cost, lower, upper] = problem.terms(j, graph.range);
        Column<N>& column = graph.columns[j];
        if (warm && j >= known && j < problem.columns) {
            changed.push_back(j);
        } else if (warm &&
                   (cost != column.cost || lower != column.lower || upper != column.upper)) {
            changed.push_back(j);
            new_costs += cost != column.cost;
            unrelated_costs += magnitude(cost - column.cost) * 2 > magnitude(column.cost);
        }
        column = {column.x, lower, upper, cost};
    }
    if (new_costs > problem.columns / 16 + 4 && is_worth_keeping(graph)) {
        split_all(blossoms);
        for (Column<N>& column : graph.columns) {
            column.x = std::clamp(column.x, column.lower, column.upper);
        }
        return Start::from_point;
    }
    if (warm && unrelated_costs <= known / 4 + 4) {
        return repair(graph, blossoms, changed, known, problem.columns) ? Start::complementary
                                                                        : Start::needs_duals;
    }
    split_all(blossoms);
    for (Column<N>& column : graph.columns) column.x = 0;
    guess_duals(graph, problem.columns);
    return graph.place_all() ? Start::complementary : Start::needs_duals;
}

}  // namespace oddcut
