// The shape of a bidirected graph, without its numbers.
//
// Each column has two ends, each +1 or -1 at a vertex. Missing ends lie at the *ground*, a last
// vertex whose row is free and whose dual is zero. An *entry* is an end in the list of its vertex.
#pragma once

#include <array>
#include <cstdint>

#include "memory.h"

namespace oddcut {

using Index = std::uint32_t;
constexpr Index none = ~Index(0);

// The two ends of a column, each 2 * vertex + (1 if the coefficient is -1).
using Ends = std::array<Index, 2>;

struct Edge {
    Ends ends;
    std::array<Index, 2> entries;
};

struct Incidence {
    Index ground = 0;
    Array<Edge> edges;       // by column
    Array<Index> first;      // the entries of vertex v run from first[v] to first[v + 1]
    Array<Index> column_of;  // by entry: 2 * column + (1 if the coefficient is -1)

    Incidence() = default;

    // Numbers the entries of edges that have their ends.
    Incidence(Index rows, Array<Edge> given)
        : ground(rows), edges(std::move(given)), first(rows + 3), column_of(2 * edges.size()) {
        for (const Edge& edge : edges) {
            for (Index end : edge.ends) ++first[(end >> 1) + 2];
        }
        for (Index v = 1; v < first.size(); ++v) first[v] += first[v - 1];
        for (Index j = 0; j < edges.size(); ++j) {
            for (int side : {0, 1}) {
                const Index end = edges[j].ends[side], entry = first[(end >> 1) + 1]++;
                edges[j].entries[side] = entry;
                column_of[entry] = 2 * j + (end & 1);
            }
        }
        first.pop_back();
    }
};

}  // namespace oddcut
