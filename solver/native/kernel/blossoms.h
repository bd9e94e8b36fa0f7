// The nested blossoms of a graph.
//
// A blossom is a closed walk of tight arcs through its children, which are vertices or blossoms.
// The two arcs at a child have opposite signs, except at the base child, where they agree. So the
// blossom can pass one unit from its base to any of its vertices, with either sign. From outside it
// acts as a vertex of degree 1: the arc that takes its base edge back has the sign -, and every
// other arc has the sign +. The walk may use one column twice, and may be a single loop.
//
// An augmentation through a blossom only changes its `base`. The inside catches up when the
// blossom is split, or in `settle`. A blossom shares its head with its largest child, so shrinking
// and splitting touch only the vertices of the smaller children.
#pragma once

#include "graph.h"

namespace oddcut {

// A child on a walk, and the arc by which the walk leaves it.
struct Step {
    Index id, head;
    Arc arc;
};
using Walk = std::vector<Step>;

inline std::size_t position(const Walk& walk, Index head) {
    std::size_t i = 0;
    while (walk[i].head != head) ++i;
    return i;
}

template <class N>
class Blossoms {
public:
    // Vertices and blossoms are numbered together, vertices first.
    struct Link {
        Index parent = none;
        Index next = none;  // the next child on the parent's walk
        Arc arc = none;     // the arc to it
    };

    struct Blossom {
        N floor;      // the head's z without this blossom and those around it
        N dual;       // of an outermost blossom, valid only after `settle`
        Arc base;     // the same
        Index head;   // none if this record is unused
        Index last;   // its vertices run from `head` to here, along Vertex::next
        Index size;   // its vertices and blossoms
        Index child;  // the base child
    };

    explicit Blossoms(Graph<N>& graph) : graph_(graph), first_(graph.ground + 1), links_(first_) {}

    // Takes the blossoms of a graph with the same vertices, whose arcs `moved` renumbers.
    template <class Moved>
    void copy(const Blossoms& other, Moved moved) {
        links_ = other.links_;
        blossoms_ = other.blossoms_;
        unused_ = other.unused_;
        for (Link& link : links_) link.arc = moved(link.arc);
        for (Blossom& blossom : blossoms_) blossom.base = moved(blossom.base);
    }

    bool empty() const { return unused_.size() == blossoms_.size(); }
    Index first_id() const { return first_; }
    Index end_id() const { return Index(links_.size()); }
    bool is_blossom(Index id) const { return id >= first_; }
    bool is_used(Index id) const { return (*this)[id].head != none; }
    bool is_outermost(Index id) const { return is_used(id) && parent(id) == none; }
    Index parent(Index id) const { return links_[id].parent; }
    const Link& link(Index id) const { return links_[id]; }
    Blossom& operator[](Index id) { return blossoms_[id - first_]; }
    const Blossom& operator[](Index id) const { return blossoms_[id - first_]; }
    Index head(Index id) const { return is_blossom(id) ? (*this)[id].head : id; }
    Index last(Index id) const { return is_blossom(id) ? (*this)[id].last : id; }
    Index size(Index id) const { return is_blossom(id) ? (*this)[id].size : 1; }

    // Of a vertex or a settled blossom.
    const N& dual(Index id) const {
        return is_blossom(id) ? (*this)[id].dual : graph_.vertices[id].y;
    }

    Index node_of(Index head) const {
        const Vertex<N>& vertex = graph_.vertices[head];
        return vertex.shrunk ? vertex.blossom : head;
    }

    template <class Visit>
    void for_vertices(Index id, Visit visit) const {
        const Index end = last(id);
        for (Index v = head(id);; v = graph_.vertices[v].next) {
            visit(v);
            if (v == end) break;
        }
    }

    template <class Visit>
    void for_children(Index id, Visit visit) const {
        const Index first = (*this)[id].child;
        Index child = first;
        do {
            visit(child);
            child = links_[child].next;
        } while (child != first);
    }

    // Makes a blossom of unlabelled nodes; the first is the base child. Returns its head.
    Index shrink(const Walk& walk, Arc base) {
        Array<Vertex<N>>& vertices = graph_.vertices;
        const Index id = allocate();
        const Step* largest = &walk[0];
        for (const Step& step : walk) {
            if (size(step.id) > size(largest->id)) largest = &step;
        }
        const Index top = largest->head;
        Blossom made{vertices[top].z, 0, base, top, last(largest->id), 1, walk[0].id};
        for (std::size_t i = 0; i < walk.size(); ++i) {
            const Step& step = walk[i];
            links_[step.id] = {id, walk[i + 1 < walk.size() ? i + 1 : 0].id, step.arc};
            made.size += size(step.id);
            Vertex<N>& vertex = vertices[step.head];
            if (vertex.shrunk) freeze(step.id);
            vertex.shrunk = true;
            if (step.head == top) continue;
            const N shift = vertex.z - made.floor;
            vertex.z = 0;
            move_vertices(step.id, top, shift);
            vertices[made.last].next = step.head;
            made.last = last(step.id);
        }
        (*this)[id] = made;
        vertices[top].blossom = id;
        vertices[top].base = base;
        return top;
    }

    // Replaces an unlabelled outermost blossom by its children, and drops its dual. Gives their
    // walk, from the base child.
    void split(Index id, Walk& walk) {
        Array<Vertex<N>>& vertices = graph_.vertices;
        const Index top = (*this)[id].head;
        const Arc base = vertices[top].base;
        const N floor = (*this)[id].floor;
        list_children(id, walk);
        vertices[top].z = floor;
        for (const Step& step : walk) {
            links_[step.id].parent = none;
            if (step.head == top) continue;
            const N shift = vertices[step.head].z;
            move_vertices(step.id, step.head, -shift);
            vertices[step.head].z = shift + floor;
        }
        rebase(walk, base == none ? walk[0].head : vertices[graph_.tail(base)].head, base);
        for (const Step& step : walk) {
            Vertex<N>& vertex = vertices[step.head];
            vertex.shrunk = is_blossom(step.id);
            vertex.blossom = step.id;
            vertex.base = vertex.shrunk ? (*this)[step.id].base : none;
        }
        (*this)[id].head = none;
        unused_.push_back(id);
    }

    // Brings x, and each blossom's base and dual, up to date. No node may have a label. O(n).
    void settle() {
        std::vector<Index> pending, chain;
        Walk walk;
        for (Index id = first_; id < end_id(); ++id) {
            if (!is_outermost(id)) continue;
            freeze(id);
            pending.push_back(id);
        }
        while (!pending.empty()) {
            Index id = pending.back();
            pending.pop_back();
            // All blossoms between this one and the vertex at its base have the same base.
            const Arc base = (*this)[id].base;
            if (base != none) {
                for (Index at = graph_.tail(base); at != id; at = parent(at)) chain.push_back(at);
            }
            while (is_blossom(id)) {
                const Index child = base == none ? (*this)[id].child : chain.back();
                if (base != none) chain.pop_back();
                list_children(id, walk);
                rebase(walk, head(child), base);
                (*this)[id].child = child;
                for (const Step& step : walk) {
                    links_[step.id].arc = step.arc;
                    if (step.id != child && is_blossom(step.id)) pending.push_back(step.id);
                }
                id = child;
            }
        }
        graph_.flush();
    }

    // Whether a path that has entered the child `step`, and must leave it with the given sign if it
    // is a vertex, goes on along the walk rather than against it. Not for the base child.
    bool leads_forward(const Step& step, bool falling) const {
        return is_blossom(step.id) ? step.arc == (*this)[step.id].base : falls(step.arc) == falling;
    }

private:
    Graph<N>& graph_;
    Index first_;
    Array<Link> links_;
    Array<Blossom> blossoms_;
    std::vector<Index> unused_;

    Index allocate() {
        if (unused_.empty()) {
            links_.emplace_back();
            blossoms_.emplace_back();
            return end_id() - 1;
        }
        const Index id = unused_.back();
        unused_.pop_back();
        return id;
    }

    void freeze(Index id) {
        Blossom& blossom = (*this)[id];
        const Vertex<N>& vertex = graph_.vertices[blossom.head];
        blossom.dual = vertex.z - blossom.floor;
        blossom.base = vertex.base;
        INVARIANT(blossom.dual >= 0);
    }

    void move_vertices(Index id, Index head, const N& shift) {
        for_vertices(id, [&](Index v) {
            Vertex<N>& vertex = graph_.vertices[v];
            vertex.head = head;
            vertex.z = graph_.range.checked(vertex.z + shift);
        });
    }

    void list_children(Index id, Walk& walk) const {
        walk.clear();
        for_children(id,
                     [&](Index child) { walk.push_back({child, head(child), links_[child].arc}); });
    }

    // Moves the base to the child with the given head, by taking the arcs on one side of the walk.
    void rebase(Walk& walk, Index head, Arc base) {
        const std::size_t count = walk.size(), to = position(walk, head);
        std::size_t begin = 0, end = 0;  // the arcs to take
        if (to > 0) {
            const bool forward = leads_forward(walk[to], falls(base));
            begin = forward ? to : 0;
            end = forward ? count : to;
        } else if (base != none && !is_blossom(walk[0].id) && falls(walk[0].arc) == falls(base)) {
            end = count;
        }
        // A blossom on the way gives up its base for the other arc that is taken at it.
        for (std::size_t i = begin; i <= end && begin < end; ++i) {
            const Index id = walk[i < count ? i : 0].id;
            if (!is_blossom(id)) continue;
            Arc& own = (*this)[id].base;
            const bool by_next = i == begin || (i < end && walk[i].arc != own);
            own = (by_next ? walk[i].arc : graph_.reverse(walk[i - 1].arc)) ^ 1;
        }
        for (std::size_t i = begin; i < end; ++i) {
            graph_.push(walk[i].arc, 1);
            walk[i].arc ^= 1;
        }
        if (is_blossom(walk[to].id)) (*this)[walk[to].id].base = base;
        std::rotate(walk.begin(), walk.begin() + std::ptrdiff_t(to), walk.end());
    }
};

}  // namespace oddcut
