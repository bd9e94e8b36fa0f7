// Finds out when arcs become tight.
//
// The slack of an arc is its cost less the duals at its two ends, and is never negative while the
// arc is open. Each end lowers it at the *rate* label * sign, so at time t it is
// `slack - rate * t`, with `slack` taken from the stored duals. Every open arc between two nodes
// with a positive rate has an event in the queue that is not late. Early events are harmless, so
// arcs are scanned only when their rate goes up.
#pragma once

#include "blossoms.h"
#include "queue.h"
#include "watch.h"

namespace oddcut {

template <class N>
class Events : public Queue<N> {
public:
    // What one end takes from the slack of an arc.
    struct Share {
        N dual;
        int rate;
    };

    Events(Graph<N>& graph, const Blossoms<N>& blossoms, Watch& watch)
        : graph_(graph), vertices_(graph.vertices.data()), blossoms_(blossoms), watch_(watch) {}

    [[gnu::always_inline]] Share share(Index v, Arc arc) const {
        const Vertex<N>& vertex = vertices_[v];
        const N y = negate_if(falls(arc), vertex.y);
        if (!vertex.shrunk) return {y, falls(arc) ? -vertex.label : vertex.label};
        const Vertex<N>& head = vertices_[vertex.head];
        const N z = vertex.head == v ? head.z : head.z + vertex.z;
        return arc == head.base ? Share{y - z, -head.label} : Share{y + z, head.label};
    }

    static N time_of(const N& slack, int rate) {
        INVARIANT(rate == 1 || !is_odd(slack));
        return slack >> (rate - 1);
    }

    // If the search will end at its first augmentation, nothing is scheduled beyond a certain one.
    void start(bool ends_at_once) {
        this->restart();
        ends_at_once_ = ends_at_once;
        horizon_ = graph_.range.infinity << 2;
    }

    void look_at(Index head, const N& time) { this->push({time, head, false, none}); }

    // Whether an arc into a node without a label ends an augmenting path there.
    bool completes_path(Index head, Arc back) const {
        const Vertex<N>& vertex = vertices_[head];
        if (vertex.shrunk) return vertex.base == none;
        return head == graph_.ground || vertex.want == (falls(back) ? -1 : 1);
    }

    // Schedules the rising or the falling arcs at a vertex.
    void scan(Index v, bool falling) {
        const Vertex<N>& vertex = vertices_[v];
        if (!falling) {
            scan_entries<false>(v, vertex.first, vertex.end);
        } else if (vertex.falling == 1) {
            scan_entries<true>(v, vertex.falling_xor, vertex.falling_xor + 1);
        } else if (vertex.falling) {
            scan_entries<true>(v, vertex.first, vertex.end);
        }
    }

    // Schedules the arcs at the vertices of a blossom, which need not be outermost.
    void scan_blossom(Index id) {
        blossoms_.for_vertices(id, [&](Index v) {
            if (const Index next = vertices_[v].next; next != none) prefetch(&vertices_[next]);
            scan(v, false);
            scan(v, true);
        });
    }

    // Schedules the arcs that have the given sign at a node.
    void scan_node(Index head, int sign) {
        const Vertex<N>& vertex = vertices_[head];
        if (!vertex.shrunk) {
            scan(head, sign < 0);
        } else if (sign > 0) {
            scan_blossom(vertex.blossom);
        } else if (vertex.base != none) {
            const Index v = graph_.tail(vertex.base);
            offer(v, vertex.base, share(v, vertex.base));
        }
    }

private:
    Graph<N>& graph_;
    const Vertex<N>* vertices_;
    const Blossoms<N>& blossoms_;
    Watch& watch_;
    bool ends_at_once_ = false;
    N horizon_ = 0;  // when the search will have ended

    template <bool falling>
    void scan_entries(Index v, Index first, Index end) {
        watch_.work += end - first;
        const Vertex<N>& vertex = vertices_[v];
        const Share own = share(v, none - 3 + falling);  // as of any arc but a base
        const Index inside = vertex.shrunk ? vertex.head : none;
        const Arc base = vertex.shrunk ? vertices_[inside].base : none;
        const Entry<N>* entries = graph_.entries.data();
        for (Index at = first; at < std::min(end, first + 32); ++at)
            prefetch(&vertices_[entries[at].to]);
        for (Index at = first; at < end; ++at) {
            const Entry<N>& entry = entries[at];
            const Arc arc = 2 * at + falling;
            const bool leaves = vertices_[entry.to].head != inside;
            if ((entry.open >> falling) & leaves & (arc != base)) offer(v, arc, own);
        }
    }

    [[gnu::always_inline]] void offer(Index v, Arc arc, const Share& own) {
        const Index to = graph_.target(arc);
        const Arc back = graph_.reverse(arc);
        const Share far = share(to, back);
        const int rate = own.rate + far.rate;
        if (rate <= 0) return;
        const N time = time_of(graph_.cost(arc) - own.dual - far.dual, rate);
        if (time >= horizon_) return;
        const Event<N> event{time, v, rate == 2, arc};
        const Vertex<N>& reached = vertices_[to];
        const bool lone = !falls(back) & (reached.falling == 1);
        prefetch(graph_.entries.data() + (lone ? reached.falling_xor : reached.first));
        if (ends_at_once_ && !far.rate && completes_path(reached.head, back)) {
            horizon_ = time;
            this->push_urgent(event);
        } else {
            this->push(event);
        }
    }
};

}  // namespace oddcut
