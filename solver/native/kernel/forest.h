// The search trees over the nodes of a graph: labels, and paths to the roots.
//
// A tree grows from an exposed node along tight arcs. A node's label is the sign of what its row
// needs once the path from the root is taken, and its dual moves that way as time passes.
#pragma once

#include "events.h"

namespace oddcut {

template <class N>
class Forest {
public:
    Forest(Graph<N>& graph, const Events<N>& events)
        : graph_(graph), vertices_(graph.vertices.data()), events_(events) {}

    std::size_t size() const { return count_ - idle_.size(); }
    bool empty() const { return !size(); }
    Index head_of(Index v) const { return vertices_[v].head; }
    Index above(Index head) const { return head_of(graph_.target(vertices_[head].parent)); }

    bool is_exposed(Index head) const {
        const Vertex<N>& vertex = vertices_[head];
        return vertex.shrunk ? vertex.base == none : vertex.want != 0;
    }

    // Keeps the node's true dual.
    void set_label(Index head, int label) {
        Vertex<N>& vertex = vertices_[head];
        N& dual = vertex.shrunk ? vertex.z : vertex.y;
        dual += events_.now() * (vertex.label - label);
        if (!label) graph_.range.checked(dual);
        vertex.label = std::int8_t(label);
    }

    void enter(Index head, int label, Arc parent, Index tree) {
        set_label(head, label);
        vertices_[head].parent = parent;
        vertices_[head].tree = tree;
        trees_[tree].push_back(head);
    }

    void attach(Index head, Arc parent, Index tree) {
        const Vertex<N>& vertex = vertices_[head];
        enter(head, (vertex.shrunk ? parent == vertex.base : falls(parent)) ? 1 : -1, parent, tree);
    }

    void plant(Index head) {
        Index tree = count_;
        if (!idle_.empty()) {
            tree = idle_.back();
            idle_.pop_back();
        } else if (++count_ > trees_.size()) {
            trees_.emplace_back();
        }
        enter(head, vertices_[head].shrunk ? 1 : vertices_[head].want, none, tree);
    }

    // Removes a tree, and tells `visit` each of its nodes with the label that it had.
    template <class Visit>
    void fell(Index tree, Visit visit) {
        for (Index head : trees_[tree]) {
            const int label = vertices_[head].label;
            if (!label || vertices_[head].tree != tree) continue;
            set_label(head, 0);
            visit(head, label);
        }
        trees_[tree].clear();
        idle_.push_back(tree);
    }

    void clear() {
        for (Index tree = 0; tree < count_; ++tree) fell(tree, [](Index, int) {});
        count_ = 0;
        idle_.clear();
    }

    // How much can pass between a node and its root. A node in no tree is its own root.
    N capacity(Index head) const {
        N amount = graph_.range.infinity;
        for (; head != graph_.ground && amount > 1; head = above(head)) {
            const Vertex<N>& vertex = vertices_[head];
            if (vertex.shrunk) return 1;
            if (!vertex.label || vertex.parent == none) {
                return std::min(amount, magnitude(graph_.deficiency[head]));
            }
            amount = std::min(amount, graph_.room(vertex.parent));
        }
        return amount;
    }

    // Takes the path between a node and its root, to make up for the arc `out` at that node.
    void push_to_root(Index head, Arc out, const N& amount) {
        for (;; head = above(head)) {
            Vertex<N>& vertex = vertices_[head];
            if (vertex.shrunk) vertex.base = (vertex.label < 0 ? vertex.parent : out) ^ 1;
            if (!vertex.label || vertex.parent == none) break;
            graph_.push(vertex.parent, amount);
            out = graph_.reverse(vertex.parent);
        }
        if (!vertices_[head].shrunk) graph_.add_deficiency(head, negate_if(!falls(out), amount));
    }

    // Gives the walk that an arc from a to b closes in their tree, from its highest node.
    void trace(Index a, Arc arc, Index b, const Blossoms<N>& blossoms, Walk& walk) {
        Index at = meet(a, b);
        walk.clear();
        for (auto below = paths_[0].rbegin(); below != paths_[0].rend(); at = *below++) {
            walk.push_back({blossoms.node_of(at), at, graph_.reverse(vertices_[*below].parent)});
        }
        walk.push_back({blossoms.node_of(at), at, arc});
        for (Index head : paths_[1]) {
            walk.push_back({blossoms.node_of(head), head, vertices_[head].parent});
        }
    }

private:
    Graph<N>& graph_;
    Vertex<N>* vertices_;
    const Events<N>& events_;
    std::vector<std::vector<Index>> trees_;  // the heads that each tree has had
    Index count_ = 0;                        // the trees from here on are unused
    std::vector<Index> idle_;                // and so are these
    std::vector<Index> paths_[2];

    // Leaves in `paths_` the nodes from a and b up to, but without, the first that they share, and
    // returns that one. Climbs both in turn, so as not to go far beyond it.
    Index meet(Index a, Index b) {
        for (std::vector<Index>& path : paths_) path.clear();
        Index at[2] = {a, b};
        int side = 0;
        for (; at[side] == none || !vertices_[at[side]].marked; side ^= 1) {
            const Index head = at[side];
            if (head == none) continue;
            vertices_[head].marked = true;
            paths_[side].push_back(head);
            at[side] = vertices_[head].parent == none ? none : above(head);
        }
        for (std::vector<Index>& path : paths_) {
            for (Index head : path) vertices_[head].marked = false;
            path.erase(std::find(path.begin(), path.end(), at[side]), path.end());
        }
        return at[side];
    }
};

}  // namespace oddcut
