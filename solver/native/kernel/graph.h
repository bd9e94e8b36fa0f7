// A bidirected graph with bounds, costs, a point x and duals: the state that the search works on.
//
// The problem is: minimise cost·x subject to Mx = 0 and lower <= x <= upper. Right-hand sides are
// the bounds of slack columns.
#pragma once

#include <algorithm>

#include "incidence.h"
#include "number.h"

namespace oddcut {

// An *arc* is a change of a column by one unit, seen from one of its ends, the tail:
// 2 * entry + (1 if it lowers the tail's row). `arc ^ 1` undoes it.
using Arc = Index;
inline bool falls(Arc arc) { return arc & 1; }

// What the search needs of a column, at one of its ends.
template <class N>
struct Entry {
    N cost;             // of the rising arc
    Index to : 30;      // the vertex at the other end
    Index narrow : 1;   // whether the column has just two values, so that `open` tells x
    Index flipped : 1;  // whether such a column has moved, which its x does not show until `flush`
    Index back : 30;    // the rising arc, seen from the other end
    Index open : 2;     // bit 0: there is room for the rising arc; bit 1: for the falling one
};

template <class N>
struct Column {
    N x, lower, upper, cost;
};

// A *node* is a vertex in no blossom, or an outermost blossom. One vertex of each node, its head,
// holds the node's fields. While a node has a label, its dual (y for a vertex, z for a blossom)
// moves with the search's clock, and the true value is the stored one plus label * time.
template <class N>
struct alignas(sizeof(N) == 8 ? 64 : 16) Vertex {
    N y = 0;  // the dual of the row
    N z = 0;  // the duals of all blossoms around it; less those of its head, unless it is the head
    Index head = 0;
    Index first = 0, end = 0;  // its entries
    Index falling = 0;         // how many of its falling arcs are open
    Index falling_xor = 0;     // their entries, xor-ed: finds a lone matched edge without a scan
    Index next = none;         // the next vertex of its blossom
    // Fields of a node.
    Index blossom = none;
    Arc base = none;  // of a blossom: the arc that takes its base edge back; none if it is exposed
    Arc parent = none;  // the arc by which the search came, seen from here; none at a root
    Index tree = 0;
    std::int8_t label = 0;  // the sign of the arcs by which the search may leave; 0 if in no tree
    std::int8_t want = 0;   // the sign of the deficiency
    bool shrunk = false;    // whether the vertex is in a blossom
    bool marked = false;    // scratch; false between uses
};

template <class N>
class Graph {
public:
    const Incidence& shape;
    const Range<N> range;
    const Index ground;
    Array<Column<N>> columns;
    Array<Vertex<N>> vertices;
    // `recount` derives these two from the columns.
    Array<Entry<N>> entries;
    Array<N> deficiency;  // what each row lacks: -Mx

    // Starts with all numbers zero.
    Graph(const Incidence& incidence, const Range<N>& numbers)
        : shape(incidence),
          range(numbers),
          ground(shape.ground),
          columns(shape.edges.size()),
          vertices(ground + 1),
          entries(shape.column_of.size()),
          deficiency(ground + 1) {
        for (Index v = 0; v <= ground; ++v) {
            vertices[v].head = v;
            vertices[v].first = shape.first[v];
            vertices[v].end = shape.first[v + 1];
        }
    }

    Arc reverse(Arc arc) const { return entries[arc >> 1].back ^ (arc & 1); }
    Index target(Arc arc) const { return entries[arc >> 1].to; }
    Index tail(Arc arc) const { return target(reverse(arc)); }
    bool is_open(Arc arc) const { return entries[arc >> 1].open >> (arc & 1) & 1; }
    Index column_of(Arc arc) const { return shape.column_of[arc >> 1] >> 1; }
    bool lowers_column(Arc arc) const { return (shape.column_of[arc >> 1] ^ arc) & 1; }
    N cost(Arc arc) const { return negate_if(falls(arc), entries[arc >> 1].cost); }
    const Ends& ends(Index j) const { return shape.edges[j].ends; }
    bool is_finite(const N& bound) const { return magnitude(bound) != range.infinity; }

    // How often an open arc can be taken before its column meets a bound.
    N room(Arc arc) const {
        if (entries[arc >> 1].narrow) return 1;
        const Column<N>& column = columns[column_of(arc)];
        return lowers_column(arc) ? column.x - column.lower : column.upper - column.x;
    }

    // Takes the arc `amount` times. The deficiencies are the caller's to keep.
    void push(Arc arc, const N& amount) {
        INVARIANT(is_open(arc) && amount > 0 && amount <= room(arc));
        bool stays_open = false;
        if (entries[arc >> 1].narrow) {
            entries[arc >> 1].flipped = true;
        } else {
            Column<N>& column = columns[column_of(arc)];
            column.x = range.checked(column.x + negate_if(lowers_column(arc), amount));
            stays_open = column.x != column.lower && column.x != column.upper;
        }
        const Arc back = reverse(arc);
        mark_taken(arc, target(back), stays_open);
        mark_taken(back, target(arc), stays_open);
    }

    // Brings x up to date after pushes.
    void flush() {
        for (Index at = 0; at < entries.size(); ++at) {
            if (!entries[at].flipped) continue;
            entries[at].flipped = false;
            Column<N>& column = columns[column_of(2 * at)];
            column.x = is_open(2 * at + lowers_column(2 * at)) ? column.lower : column.upper;
        }
    }

    void add_deficiency(Index v, const N& amount) {
        if (v == ground) return;
        deficiency[v] = range.checked(deficiency[v] + amount);
        vertices[v].want = std::int8_t(sign_of(deficiency[v]));
    }

    // The reduced cost of a column by the duals of the rows alone.
    N row_reduced_cost(Index j) const {
        const auto [a, b] = ends(j);
        return columns[j].cost - negate_if(a & 1, vertices[a >> 1].y) -
               negate_if(b & 1, vertices[b >> 1].y);
    }

    // The value nearest to x[j] that its bounds and its reduced cost allow. It may be infinite.
    const N& best_value(Index j) const {
        const Column<N>& column = columns[j];
        const N reduced = row_reduced_cost(j);
        return reduced > 0   ? column.lower
               : reduced < 0 ? column.upper
                             : std::clamp(column.x, column.lower, column.upper);
    }

    // Moves x[j] there, if that is finite. Neither end may lie in a blossom. Call `recount` after.
    bool place(Index j) {
        const N& x = best_value(j);
        if (!is_finite(x)) return false;
        columns[j].x = x;
        return true;
    }

    bool place_all() {
        for (Index j = 0; j < columns.size(); ++j) {
            if (j + look_ahead < columns.size()) {
                for (Index end : ends(Index(j + look_ahead))) prefetch(&vertices[end >> 1]);
            }
            if (!place(j)) return false;
        }
        return true;
    }

    void recount() {
        for (Index v = 0; v <= ground; ++v) recount(v);
    }

    void recount(Index v) {
        Vertex<N>& vertex = vertices[v];
        Index falling = 0, falling_xor = 0;
        N lack = 0;
        for (Index at = vertex.first; at < vertex.end; ++at) {
            if (at + look_ahead < entries.size()) {
                const Index later = shape.column_of[at + look_ahead] >> 1;
                prefetch(&columns[later]);
                prefetch(&shape.edges[later]);
            }
            const Index j = shape.column_of[at] >> 1, negative = shape.column_of[at] & 1;
            const Column<N>& column = columns[j];
            const Edge& edge = shape.edges[j];
            const int far = edge.entries[0] == at;
            const Index up = column.x<column.upper, down = column.x> column.lower;
            const Index open = (up << negative) | (down << !negative);
            entries[at] = {negate_if(negative, column.cost),
                           edge.ends[far] >> 1,
                           column.upper - column.lower == 1,
                           false,
                           2 * edge.entries[far] + ((edge.ends[0] ^ edge.ends[1]) & 1),
                           open};
            falling += open >> 1;
            falling_xor ^= at * (open >> 1);
            if (v != ground) lack = range.checked(lack + negate_if(!negative, column.x));
        }
        vertex.falling = falling;
        vertex.falling_xor = falling_xor;
        vertex.want = std::int8_t(sign_of(lack));
        deficiency[v] = lack;
    }

private:
    void mark_taken(Arc arc, Index v, bool stays_open) {
        Entry<N>& entry = entries[arc >> 1];
        const Index open = stays_open ? 3 : 2 >> falls(arc);
        if ((open ^ entry.open) & 2) {
            vertices[v].falling += open & 2 ? 1 : none;
            vertices[v].falling_xor ^= arc >> 1;
        }
        entry.open = open;
    }
};

}  // namespace oddcut
