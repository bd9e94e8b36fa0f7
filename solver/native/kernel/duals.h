// A dual solution or ray over the settled blossoms of a graph: its reduced costs and odd sets.
#pragma once

#include "blossoms.h"

namespace oddcut {

template <class N>
class Duals {
public:
    // A blossom with a positive multiplier. Sets are in preorder, after a set 0 that holds all.
    struct Set {
        N total;  // its multiplier and those of the sets around it
        Index parent;
        Index top;   // the largest set with the same head; a set lies below O(log n) such tops
        Index base;  // 2 * column + (1 if its slack is from the upper bound); none if exposed
    };

    struct Row {
        N y;
        Index set;  // the smallest that holds the vertex
    };

    // What the duals take from the cost of a column.
    struct Price {
        N total;
        bool from_top;  // whether it is a high column
    };

    std::vector<Set> sets{{0, 0, 0, none}};
    Array<Row> rows;

    // `dual_of` gives the dual of each vertex and blossom. O(n).
    template <class DualOf>
    Duals(const Graph<N>& graph, const Blossoms<N>& blossoms, DualOf dual_of) : graph_(graph) {
        rows.reserve(graph.vertices.size());
        for (Index v = 0; v <= graph.ground; ++v) rows.push_back({dual_of(v), 0});
        struct Visit {
            Index id, set, top;  // the smallest set around it, and the largest with its head
        };
        std::vector<Visit> stack;
        for (Index id = blossoms.end_id(); id-- > blossoms.first_id();) {
            if (blossoms.is_outermost(id)) stack.push_back({id, 0, none});
        }
        while (!stack.empty()) {
            Visit visit = stack.back();
            stack.pop_back();
            const auto& blossom = blossoms[visit.id];
            if (const N dual = dual_of(visit.id); dual > 0) {
                const Index set = Index(sets.size());
                visit.top = std::min(visit.top, set);
                const Arc arc = blossom.base;
                const Index base =
                    arc == none ? none : 2 * graph.column_of(arc) + !graph.lowers_column(arc);
                sets.push_back({sets[visit.set].total + dual, visit.set, visit.top, base});
                visit.set = set;
            }
            blossoms.for_children(visit.id, [&](Index child) {
                if (blossoms.is_blossom(child)) {
                    const bool same_head = blossoms.head(child) == blossom.head;
                    stack.push_back({child, visit.set, same_head ? visit.top : none});
                } else {
                    rows[child].set = visit.set;
                }
            });
        }
    }

    // O(log n). A column is the base of all sets that it crosses at one end, or of none of them.
    Price price(Index j) const {
        const auto [a, b] = graph_.ends(j);
        const Row &first = rows[a >> 1], &second = rows[b >> 1];
        Price price{negate_if(a & 1, first.y) + negate_if(b & 1, second.y), false};
        if (first.set == second.set) return price;
        const Column<N>& column = graph_.columns[j];
        const Index shared = around_both(first.set, second.set);
        bool decided = false;
        for (Index set : {first.set, second.set}) {
            if (set == shared) continue;
            const bool is_base = sets[set].base >> 1 == j;
            const bool from_top = is_base ? sets[set].base & 1 : column.x != column.lower;
            price.total += negate_if(from_top, sets[set].total - sets[shared].total);
            if (!decided) price.from_top = from_top;
            decided |= !is_base;
        }
        return price;
    }

private:
    const Graph<N>& graph_;

    Index around_both(Index a, Index b) const {
        while (sets[a].top != sets[b].top) {
            if (sets[a].top < sets[b].top) std::swap(a, b);
            a = sets[sets[a].top].parent;
        }
        return std::min(a, b);
    }
};

}  // namespace oddcut
