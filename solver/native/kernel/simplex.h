// The linear relaxation, by the primal simplex method on the bidirected graph itself.
//
// Each row starts with an artificial column that holds its deficiency, and costs a penalty more
// than the row's dual. The penalty grows until no deficiency is left, or it is so large that no
// path can remove any. Pseudo-random infinitesimals in the deficiencies keep pivots from stalling.
#pragma once

#include "basis.h"
#include "watch.h"

namespace oddcut {

template <class N>
class Simplex {
public:
    // The graph has complementary x and duals, and no blossoms.
    Simplex(Graph<N>& graph, Watch& watch)
        : graph_(graph), watch_(watch), basis_(graph), shares_(graph.ground) {
        crash();
        candidate_of_.resize(graph.columns.size());
        for (Index j = 0; j < graph.columns.size(); ++j) {
            const Column<N>& column = graph.columns[j];
            if (column.lower == column.upper) continue;
            candidate_of_[j] = Index(candidates_.size());
            candidates_.push_back({column.cost, graph.ends(j), j, 0});
            set_x(j, column.x);
            steepest_ = std::max(steepest_, magnitude(column.cost));
        }
        while (longest_block_ * longest_block_ < 8 * candidates_.size()) ++longest_block_;
    }

    // Moves the graph to optimal duals and a rounded optimum, which lacks one unit for each odd
    // cycle. False if there is no optimum; paths can then remove no more deficiency than that.
    bool run() {
        N enough =
            0;  // for the penalty to outweigh the cost of any path, and the duals at its ends
        for (const Vertex<N>& vertex : graph_.vertices)
            enough = std::max(enough, magnitude(vertex.y));
        bool feasible = false;
        // Small penalties settle the cheap paths while the trees are small, and pivots are quick.
        for (N penalty = ((steepest_ >> 6) + 1) * 4;;
             penalty = penalty * (penalty < steepest_ * 4 ? 2 : 8)) {
            set_penalty(graph_.range.checked(penalty));
            for (Arc arc; (arc = choose()) != none; watch_.poll()) pivot(arc);
            feasible =
                std::all_of(basis_.variables.begin(), basis_.variables.end(),
                            [](const Variable& v) { return v.entry != none || v.value == 0; });
            if (feasible || widen(penalty - enough) > widen(steepest_) * Int64(graph_.ground))
                break;
        }
        round();
        graph_.recount();
        return feasible;
    }

private:
    using Variable = typename Basis<N>::Variable;

    // A column that is not fixed, packed for pricing.
    struct Candidate {
        N cost;
        Ends ends;
        Index column;
        Index open;  // bit 0: x may rise; bit 1: it may fall
    };

    // How a basic variable moves while the entering one moves by 2.
    struct Share {
        std::int8_t rate = 0;
        std::int8_t side = 0;  // 1 or 2: the end of the entering arc that reaches it; 3: both
    };

    Graph<N>& graph_;
    Watch& watch_;
    Basis<N> basis_;
    Array<Candidate> candidates_;
    Array<Index> candidate_of_;
    Array<Share> shares_;
    std::vector<Index> moving_;  // the vertices with a share
    std::size_t cursor_ = 0, longest_block_ = 16;
    std::size_t effort_ = 0;  // 64 times the running mean of the work of an exchange
    N steepest_ = 1;          // no cost is larger

    // A first basis: trees of the columns that lie between their bounds, below artificial roots.
    void crash() {
        std::uint64_t random = 1;
        const auto tilt = [&] {
            random = random * 6364136223846793005u + 1442695040888963407u;
            return 2 * Int64(random >> 37) + 2;
        };
        std::vector<bool> placed(graph_.ground + 1);
        placed[graph_.ground] = true;
        std::vector<Index> reached;
        const auto plant = [&](Index v) {
            const N value = graph_.deficiency[v] * 2, far = graph_.range.infinity;
            basis_.variables[v] = value < 0 ? Variable{value, -far, 0, -tilt(), none}
                                            : Variable{value, 0, far, tilt(), none};
            placed[v] = true;
            reached.push_back(v);
        };
        for (Index v = 0; v < graph_.ground; ++v) {
            if (graph_.vertices[v].want) plant(v);
        }
        for (Index k = 0, next = 0; k < graph_.ground; ++k) {
            if (k == reached.size()) {
                while (placed[next]) ++next;
                plant(next);
            }
            const Vertex<N>& vertex = graph_.vertices[reached[k]];
            for (Index at = vertex.first; at < vertex.end; ++at) {
                const Entry<N>& entry = graph_.entries[at];
                if (entry.open != 3 || placed[entry.to]) continue;
                Variable variable = variable_at(entry.back >> 1);
                variable.tilt = tilt();
                basis_.hang(entry.to, variable);
                placed[entry.to] = true;
                reached.push_back(entry.to);
            }
        }
    }

    void set_x(Index j, const N& x) {
        Column<N>& column = graph_.columns[j];
        column.x = x;
        candidates_[candidate_of_[j]].open = (x < column.upper) + 2 * (x > column.lower);
    }

    void set_penalty(const N& penalty) {
        for (Index v = 0; v < graph_.ground; ++v) {
            const Variable& variable = basis_.variables[v];
            if (variable.entry != none) continue;
            basis_.set_root_cost(v, graph_.vertices[v].y + negate_if(variable.high == 0, penalty));
        }
    }

    // The best arc in the next block of columns that has an improving one. Blocks are about as long
    // as the exchanges have been, so that neither part takes most of the time.
    Arc choose() {
        const std::size_t count = candidates_.size();
        const std::size_t block = std::min(16 + effort_ / 32, longest_block_);
        const auto* nodes = basis_.nodes.data();
        N best = 0;
        Index chosen = none;
        for (std::size_t seen = 0; seen < count && chosen == none;) {
            const std::size_t end = std::min(cursor_ + block, count);
            for (std::size_t k = cursor_; k < end; ++k) {
                const Candidate& candidate = candidates_[k];
                const auto [a, b] = candidate.ends;
                const N reduced = candidate.cost - negate_if(a & 1, nodes[a >> 1].y) -
                                  negate_if(b & 1, nodes[b >> 1].y);
                const bool down = reduced > 0;
                const N gain = magnitude(reduced) * Int64(candidate.open >> down & 1);
                if (gain > best) {
                    best = gain;
                    chosen = 2 * candidate.column + down;
                }
            }
            seen += end - cursor_;
            watch_.work += end - cursor_;
            cursor_ = end == count ? 0 : end;
        }
        if (chosen == none) return none;
        const Edge& edge = graph_.shape.edges[chosen >> 1];
        return 2 * edge.entries[0] + ((edge.ends[0] ^ chosen) & 1);
    }

    // Lets the variable of v give its row `need`, and goes on to what the parent then needs.
    void climb(Index& v, int& need, int side) {
        Share& share = shares_[v];
        if (!share.side) {
            share.side = std::int8_t(side);
            moving_.push_back(v);
        }
        share.rate = std::int8_t(share.rate + need);
        if (!basis_.nodes[v].opposite) need = -need;
        v = basis_.nodes[v].parent;
    }

    // An odd cycle meets a need at its root by one half from either direction.
    void climb_all(Index v, int need, int side) {
        if (v == graph_.ground || !need) return;
        while (basis_.nodes[v].depth > 1) climb(v, need, side);
        if (!basis_.nodes[v].on_cycle) return climb(v, need, side);
        const Index root = v;
        need /= 2;
        do climb(v, need, side);
        while (v != root);
    }

    // Finds the shares. Returns whether both ends of the arc lie in one component.
    bool trace(Arc arc) {
        const Arc back = graph_.reverse(arc);
        Index u = graph_.target(back), v = graph_.target(arc);
        int u_need = falls(arc) ? 2 : -2, v_need = falls(back) ? 2 : -2;
        while (u != v) {
            const Index u_depth = basis_.nodes[u].depth, v_depth = basis_.nodes[v].depth;
            if (u_depth <= 1 && v_depth <= 1) {
                climb_all(u, u_need, 1);
                climb_all(v, v_need, 2);
                return false;
            }
            if (u_depth >= v_depth) {
                climb(u, u_need, 1);
            } else {
                climb(v, v_need, 2);
            }
        }
        climb_all(u, u_need + v_need, 3);
        return true;
    }

    // A column that is not basic, as a variable at the given entry.
    Variable variable_at(Index entry) const {
        const Column<N>& column = graph_.columns[graph_.column_of(2 * entry)];
        const N value = column.x * 2, low = column.lower * 2, high = column.upper * 2;
        return graph_.lowers_column(2 * entry) ? Variable{-value, -high, -low, 0, entry}
                                               : Variable{value, low, high, 0, entry};
    }

    // How long a variable can move at a rate: at rate 4, as long as its room.
    std::pair<N, Int64> leeway(const Variable& variable, int rate) const {
        const N room = rate > 0 ? variable.high - variable.value : variable.value - variable.low;
        const int times = 4 >> (std::abs(rate) >> 1);
        return {std::min(room, graph_.range.infinity) * times,
                negate_if(rate > 0, variable.tilt) * times};
    }

    void advance(Variable& variable, int rate, const std::pair<N, Int64>& time) const {
        variable.value = graph_.range.checked(variable.value + (time.first * rate >> 2));
        variable.tilt += time.second * rate >> 2;
    }

    void store(const Variable& variable, const N& value) {
        const Arc arc = 2 * variable.entry;
        if (variable.entry == none) return;
        set_x(graph_.column_of(arc), negate_if(graph_.lowers_column(arc), half_down(value)));
    }

    void pivot(Arc arc) {
        const bool one_component = trace(arc);
        auto time = leeway(variable_at(arc >> 1), falls(arc) ? -2 : 2);
        Index leaving = none;
        for (Index v : moving_) {
            if (!shares_[v].rate) continue;
            const auto own = leeway(basis_.variables[v], shares_[v].rate);
            if (own < time) {
                time = own;
                leaving = v;
            }
        }
        graph_.range.checked(time.first);
        const int side = leaving == none ? 1 : shares_[leaving].side;
        for (Index v : moving_) {
            advance(basis_.variables[v], shares_[v].rate, time);
            shares_[v] = {};
        }
        watch_.work += moving_.size();
        moving_.clear();
        if (side == 2) arc = graph_.reverse(arc);
        Variable entering = variable_at(arc >> 1);
        advance(entering, falls(arc) ? -2 : 2, time);
        const Variable& at_bound = leaving == none ? entering : basis_.variables[leaving];
        store(at_bound, at_bound.value);
        if (leaving == none) return;
        const bool closes_cycle = side == 3 || (one_component && basis_.nodes[leaving].on_cycle);
        const Index work = basis_.exchange(graph_.tail(arc), entering, leaving, closes_cycle);
        watch_.work += work;
        effort_ += work - effort_ / 64;
    }

    // Only the variables on cycles can be fractional. They are rounded up and down in turn.
    void round() {
        for (Index root = 0; root < graph_.ground; ++root) {
            const auto& node = basis_.nodes[root];
            if (node.depth > 1 || !is_odd(basis_.variables[root].value)) continue;
            int need = -1;
            for (Index v = root; is_odd(basis_.variables[v].value); v = basis_.nodes[v].parent) {
                basis_.variables[v].value += need;
                if (!basis_.nodes[v].opposite) need = -need;
            }
        }
        for (Index v = 0; v < graph_.ground; ++v) {
            store(basis_.variables[v], basis_.variables[v].value);
            graph_.vertices[v].y = basis_.nodes[v].y;
        }
    }
};

}  // namespace oddcut
