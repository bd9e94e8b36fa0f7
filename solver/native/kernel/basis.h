// A basis of a bidirected graph, and its duals.
//
// Each vertex has one basic column, which leads to its parent. So each component is a tree whose
// root's column leads to the ground, or to a vertex of the same tree and closes an odd cycle.
#pragma once

#include "graph.h"

namespace oddcut {

template <class N>
class Basis {
public:
    // A basic column, seen from the vertex that it belongs to and signed so as to raise that row.
    struct Variable {
        N value, low, high;  // doubled, since basic solutions are half-integral
        Int64 tilt;          // the infinitesimal part of the value
        Index entry;         // none for an artificial column
    };

    struct Node {
        N y = 0;
        N cost = 0;  // of its variable
        Index parent = none;
        Index child = none, sibling = none;  // a root is nobody's child
        Index depth : 30;                    // 1 at a root, 0 at the ground
        Index opposite : 1;                  // whether the variable's two ends differ in sign
        Index on_cycle : 1;
    };

    Array<Node> nodes;
    Array<Variable> variables;

    // Starts with each vertex as a root on the ground.
    explicit Basis(const Graph<N>& graph)
        : nodes(graph.vertices.size()),
          variables(graph.ground),
          graph_(graph),
          previous_(graph.ground),
          pending_(graph.ground + 1) {
        for (Index v = 0; v < graph.ground; ++v) {
            nodes[v].parent = graph.ground;
            nodes[v].depth = 1;
        }
    }

    // Brings in a variable at v, and drops that of `leaving`, which v reaches by its parents.
    // `closes_cycle` says whether the variable's other end reaches it too. Returns the work done.
    Index exchange(Index v, Variable entering, Index leaving, bool closes_cycle) {
        if (nodes[leaving].on_cycle) open_cycle(leaving);
        for (Index at = v;;) {
            Node& node = nodes[at];
            const Index next = node.parent;
            if (node.depth > 1) unlink(at);
            std::swap(variables[at], entering);
            aim(at);
            if (at != v || !(closes_cycle || node.parent == graph_.ground)) link(at);
            if (at == leaving) break;
            turn_round(entering);
            at = next;
        }
        if (closes_cycle) {
            close_cycle(v);
        } else {
            derive(v);
        }
        return derive_below(v);
    }

    // Hangs a vertex without children below the other end of a variable. Its dual is left to
    // `set_root_cost`.
    void hang(Index v, const Variable& variable) {
        variables[v] = variable;
        aim(v);
        link(v);
    }

    // Gives a root on the ground another cost.
    void set_root_cost(Index root, const N& cost) {
        nodes[root].cost = cost;
        derive(root);
        derive_below(root);
    }

private:
    const Graph<N>& graph_;
    Array<Index> previous_;  // sibling
    Array<Index> pending_;

    void aim(Index v) {
        const Entry<N>& entry = graph_.entries[variables[v].entry];
        nodes[v].cost = entry.cost;
        nodes[v].parent = entry.to;
        nodes[v].opposite = entry.back & 1;
    }

    void link(Index v) {
        Index& first = nodes[nodes[v].parent].child;
        nodes[v].sibling = first;
        if (first != none) previous_[first] = v;
        first = v;
    }

    void unlink(Index v) {
        Index& first = nodes[nodes[v].parent].child;
        const Index next = nodes[v].sibling;
        (first == v ? first : nodes[previous_[v]].sibling) = next;
        if (next != none) previous_[next] = previous_[v];
    }

    // The same variable, seen from its other end.
    void turn_round(Variable& variable) const {
        const Arc back = graph_.reverse(2 * variable.entry);
        variable.entry = back >> 1;
        if (!falls(back)) return;
        variable = {-variable.value, -variable.high, -variable.low, -variable.tilt, variable.entry};
    }

    // Makes the root of a cycle a child like the others.
    void open_cycle(Index v) {
        for (; nodes[v].on_cycle; v = nodes[v].parent) {
            nodes[v].on_cycle = false;
            if (nodes[v].depth > 1) continue;
            nodes[v].depth = 2;
            link(v);
        }
    }

    void close_cycle(Index root) {
        N twice = 0;
        bool negative = false;
        for (Index v = root; !nodes[v].on_cycle; v = nodes[v].parent) {
            nodes[v].on_cycle = true;
            twice = graph_.range.checked(twice + negate_if(negative, nodes[v].cost));
            negative ^= !nodes[v].opposite;
        }
        INVARIANT(negative && !is_odd(twice));
        nodes[root].y = half_down(twice);
        nodes[root].depth = 1;
    }

    void derive(Index v) {
        Node& node = nodes[v];
        const Node& parent = nodes[node.parent];
        node.y = graph_.range.checked(node.cost - parent.y * (1 - 2 * int(node.opposite)));
        node.depth = parent.depth + 1;
    }

    // Most of the simplex method's time. Breadth-first and without branches, so that the reads of
    // many nodes overlap.
    Index derive_below(Index top) {
        Index* const pending = pending_.data();
        pending[0] = nodes[top].child;
        Index count = pending[0] != none;
        for (Index k = 0; k < count; ++k) {
            const Node& node = nodes[pending[k]];
            derive(pending[k]);
            pending[count] = node.sibling;
            count += node.sibling != none;
            pending[count] = node.child;
            count += node.child != none;
        }
        return count;
    }
};

}  // namespace oddcut
