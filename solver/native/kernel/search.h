// The primal-dual search: removes deficiencies, and keeps x and the duals complementary.
//
// A tight arc that can leave both of its ends joins two trees (augment) or closes a walk (shrink).
// Costs are even, so all nodes of a tree have duals of one parity, and times are whole.
//
// A blossom with a positive dual is a tight odd cut: its base has room for exactly one unit, and
// all other columns on its boundary sit at bounds. A new blossom may lack this, but then has events
// at the present time that make it absorb the neighbours in question before its dual can move.
#pragma once

#include <utility>

#include "forest.h"

namespace oddcut {

enum class Mode {
    alone,    // from one root, up to the first augmentation
    in_bulk,  // the same without blossoms, and only from roots that lack more than one unit
    together  // from all roots, to the end
};

enum class Outcome { augmented, out_of_budget, stuck };

template <class N>
class Search {
public:
    // After Outcome::stuck, the nodes that can grow for ever and their labels: a ray of the dual.
    std::vector<std::pair<Index, int>> ray;

    Search(Graph<N>& graph, Blossoms<N>& blossoms, Watch& watch)
        : graph_(graph),
          vertices_(graph.vertices.data()),
          blossoms_(blossoms),
          watch_(watch),
          events_(graph, blossoms, watch),
          forest_(graph, events_) {}

    // Whether the node of a vertex can be a root.
    bool lacks(Index v, Mode mode) const {
        return mode == Mode::in_bulk ? magnitude(graph_.deficiency[v]) > 1
                                     : forest_.is_exposed(forest_.head_of(v));
    }

    // The duals keep their progress if the budget of work runs out.
    Outcome from_one(Index root, Mode mode, std::uint64_t budget) {
        start(mode);
        plant(forest_.head_of(root));
        const std::uint64_t end = watch_.work + budget;
        while (!augmented_ && watch_.work < end) {
            if (events_.empty()) return get_stuck();
            step();
        }
        forest_.clear();
        return augmented_ ? Outcome::augmented : Outcome::out_of_budget;
    }

    // Asks `gives_up` after each augmentation, with the number of trees that are left.
    template <class GivesUp>
    Outcome from_all(const std::vector<Index>& roots, GivesUp gives_up) {
        start(Mode::together);
        for (Index root : roots) schedule_root(forest_.head_of(root));
        const std::size_t spare_events = checking ? 8 : 2 * graph_.entries.size();
        std::size_t most_events = spare_events;
        std::size_t waiting = 0;  // the roots before this one are satisfied
        for (;; step()) {
            if (forest_.empty()) {
                while (waiting < roots.size() && !lacks(roots[waiting], mode_)) ++waiting;
                if (waiting == roots.size()) return Outcome::augmented;
            }
            if (events_.empty()) return get_stuck();
            if (std::exchange(augmented_, false) && gives_up(forest_.size())) {
                forest_.clear();
                return Outcome::out_of_budget;
            }
            if (events_.size() > most_events) {
                renew_events();
                most_events = spare_events + 2 * events_.size();
            }
        }
    }

private:
    Graph<N>& graph_;
    Vertex<N>* vertices_;
    Blossoms<N>& blossoms_;
    Watch& watch_;
    Events<N> events_;
    Forest<N> forest_;
    Mode mode_ = Mode::alone;
    bool augmented_ = false;
    Walk walk_;
    std::vector<std::pair<Index, int>> relabelled_;  // nodes, with the labels that they had

    void start(Mode mode) {
        mode_ = mode;
        augmented_ = false;
        events_.start(mode == Mode::alone);
    }

    Outcome get_stuck() {
        for (Index v = 0; v < graph_.ground; ++v) {
            if (vertices_[v].label) ray.emplace_back(blossoms_.node_of(v), vertices_[v].label);
        }
        forest_.clear();
        return Outcome::stuck;
    }

    // A root may have to start one tick late, so that all trees share a parity.
    void schedule_root(Index head) {
        const N& now = events_.now();
        events_.look_at(head, now + is_odd(vertices_[head].y + vertices_[head].z + now));
    }

    // Drops the stale events, whose number has no other bound.
    void renew_events() {
        events_.clear();
        for (Index v = 0; v < graph_.ground; ++v) {
            if (vertices_[v].label) {
                open_up(v);
            } else if (forest_.head_of(v) == v && forest_.is_exposed(v)) {
                schedule_root(v);
            }
        }
    }

    void step() {
        ++watch_.work;
        watch_.poll();
        const Event<N> event = events_.pop();
        graph_.range.checked(event.time);
        if (event.arc == none) return look_at(event.vertex);
        if (!graph_.is_open(event.arc)) return;
        const Arc arc = event.arc, back = graph_.reverse(arc);
        const Index from = forest_.head_of(event.vertex), to = forest_.head_of(graph_.target(arc));
        if (from == to && vertices_[from].shrunk) return;
        const auto near = events_.share(event.vertex, arc);
        const auto far = events_.share(graph_.target(arc), back);
        const int rate = near.rate + far.rate;
        if (rate <= 0) return;
        const N time = events_.time_of(graph_.cost(arc) - near.dual - far.dual, rate);
        if (time != event.time) {
            // In any other case the rate has gone up since, and the arc has a newer event.
            if (event.from_both_ends && rate == 1) events_.push({time, event.vertex, false, arc});
        } else if (rate == 1) {
            near.rate ? grow(from, arc, to) : grow(to, back, from);
        } else {
            vertices_[from].tree == vertices_[to].tree ? close_walk(from, arc, to)
                                                       : augment(from, arc, to);
        }
    }

    void grow(Index from, Arc arc, Index to) {
        const Arc back = graph_.reverse(arc);
        if (events_.completes_path(to, back)) return augment(from, arc, to);
        if (lacks(to, mode_)) return plant(to);
        forest_.attach(to, back, vertices_[from].tree);
        open_up(to);
    }

    void plant(Index head) {
        forest_.plant(head);
        open_up(head);
    }

    // Schedules the events of a node that has just got its label.
    void open_up(Index head) {
        const Vertex<N>& vertex = vertices_[head];
        events_.scan_node(head, vertex.label);
        if (!vertex.shrunk) return;
        if (vertex.label < 0) {
            events_.look_at(head, expiry(head));
        } else if (has_wide_stem(head)) {
            events_.look_at(head, events_.now());
        }
    }

    // Does what is due at a node: plant it, expand it, or extend it up its stem.
    void look_at(Index head) {
        const Vertex<N>& vertex = vertices_[head];
        if (vertex.head != head) return;
        if (!vertex.label) {
            if (mode_ == Mode::together && forest_.is_exposed(head)) plant(head);
        } else if (vertex.shrunk && vertex.label < 0) {
            if (expiry(head) == events_.now()) expand(head);
        } else if (vertex.shrunk && has_wide_stem(head)) {
            const Index parent = forest_.above(head);
            if (vertices_[parent].shrunk && vertices_[parent].label < 0) {
                expand(parent);  // its base is wide too, so its dual is zero
                events_.look_at(head, events_.now());
            } else {
                close_walk(head, vertex.parent, parent);
            }
        }
    }

    // When the dual of a blossom with the label - reaches zero.
    N expiry(Index head) const {
        return vertices_[head].z - blossoms_[vertices_[head].blossom].floor;
    }

    bool has_wide_stem(Index head) const {
        const Arc parent = vertices_[head].parent;
        return parent != none && graph_.room(parent) > 1;
    }

    // Takes an arc and the paths from both of its ends to their roots, as often as they allow.
    void augment(Index from, Arc arc, Index to) {
        N offered = graph_.room(arc);
        if (offered > 1) offered = std::min(offered, forest_.capacity(from));
        const N amount = offered > 1 ? std::min(offered, forest_.capacity(to)) : offered;
        take(from, arc, to, amount);
        if (mode_ == Mode::in_bulk && amount < offered && !vertices_[to].label) {
            events_.push({events_.now(), from, false, arc});  // the tree is intact, and grows on
        } else {
            finish(from, to);
        }
    }

    void take(Index from, Arc arc, Index to, const N& amount) {
        graph_.push(arc, amount);
        forest_.push_to_root(from, arc, amount);
        forest_.push_to_root(to, graph_.reverse(arc), amount);
    }

    // Ends the search; or fells two trees, and schedules the arcs by which others can now come in.
    void finish(Index from, Index to) {
        augmented_ = true;
        if (mode_ != Mode::together) return;
        relabelled_.clear();
        for (Index end : {from, to}) {
            if (!vertices_[end].label) continue;
            forest_.fell(vertices_[end].tree,
                         [&](Index head, int label) { relabelled_.emplace_back(head, label); });
        }
        for (const auto& [head, label] : relabelled_) {
            if (!forest_.empty()) events_.scan_node(head, -label);
            if (forest_.is_exposed(head)) events_.look_at(head, events_.now());
        }
    }

    // If the stem has room for two units, the walk itself augments: there, round, and back.
    void close_walk(Index from, Arc arc, Index to) {
        forest_.trace(from, arc, to, blossoms_, walk_);
        const Index top = walk_[0].head;
        // A blossom that climbs its stem has only the root to look out for.
        const bool climbs = arc == vertices_[from].parent && vertices_[top].parent != none;
        if (const N twice = climbs ? N(1) : forest_.capacity(top); twice > 1) {
            N amount = std::min(half_down(twice), graph_.room(arc));
            if (amount > 1)
                amount = std::min({amount, forest_.capacity(from), forest_.capacity(to)});
            take(from, arc, to, amount);
            finish(from, to);
        } else if (mode_ == Mode::in_bulk) {
            block_stem(top);
            finish(from, to);
        } else {
            shrink();
        }
    }

    // Sends one unit through the arc that has room for no more, and leaves it lacking there.
    void block_stem(Index head) {
        while (has_wide_stem(head)) head = forest_.above(head);
        const Arc parent = vertices_[head].parent;
        if (parent == none) return;
        graph_.push(parent, 1);
        graph_.add_deficiency(head, vertices_[head].label);
        forest_.push_to_root(forest_.above(head), graph_.reverse(parent), 1);
    }

    void shrink() {
        const Index top = walk_[0].head, tree = vertices_[top].tree;
        const Arc stem = vertices_[top].parent;
        // At a root, the blossom is exposed instead of the vertex.
        if (vertices_[top].want) graph_.add_deficiency(top, -graph_.deficiency[top]);
        relabelled_.clear();
        for (const Step& child : walk_) {
            relabelled_.emplace_back(child.id, vertices_[child.head].label);
            forest_.set_label(child.head, 0);
        }
        const Index head = blossoms_.shrink(walk_, stem);
        forest_.enter(head, 1, stem, tree);
        if (has_wide_stem(head)) events_.look_at(head, events_.now());
        for (const auto& [id, label] : relabelled_) {
            if (!blossoms_.is_blossom(id)) {
                events_.scan(id, label > 0);
            } else if (label < 0) {
                events_.scan_blossom(id);
            }
        }
    }

    // Splits a blossom with the label - and no dual. The children on the path from where the
    // search came in to the base stay in the tree.
    void expand(Index head) {
        Vertex<N>& vertex = vertices_[head];
        INVARIANT(expiry(head) == events_.now());
        Arc parent = vertex.parent;
        const Index tree = vertex.tree, entry = graph_.tail(parent);
        if (entry == graph_.tail(vertex.base) && falls(parent) == falls(vertex.base) &&
            blossoms_.parent(entry) == vertex.blossom) {
            // That path is the whole walk, which would be shrunk again with this arc as its base.
            vertex.base = parent;
            forest_.set_label(head, 1);
            return open_up(head);
        }
        forest_.set_label(head, 0);
        blossoms_.split(vertex.blossom, walk_);
        std::size_t i = position(walk_, forest_.head_of(entry));
        const bool forward = blossoms_.leads_forward(walk_[i], !falls(parent));
        forest_.attach(walk_[i].head, parent, tree);
        while (i > 0) {
            parent = forward ? graph_.reverse(walk_[i].arc) : walk_[i - 1].arc;
            i = forward ? (i + 1) % walk_.size() : i - 1;
            forest_.attach(walk_[i].head, parent, tree);
        }
        for (const Step& child : walk_) {
            if (vertices_[child.head].label) {
                open_up(child.head);
            } else {
                events_.scan_node(child.head, 1);
                events_.scan_node(child.head, -1);
            }
        }
    }
};

}  // namespace oddcut
