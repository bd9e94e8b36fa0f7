// Cheap alternating cycles and paths of a matching that changes: the moves of the tabu search.
//
// The slack of each vertex is one more column here, with the coefficient -1. A change of one column
// leaves a surplus or a lack at each of its ends. A move passes these on from column to column,
// until they cancel or reach a column with one end.
#pragma once

#include <algorithm>
#include <map>
#include <unordered_map>
#include <utility>

#include "sketch.h"
#include "watch.h"

namespace oddcut {

// SplitMix64: the same numbers on every platform.
class Dice {
public:
    explicit Dice(std::uint64_t seed) : state_(seed) {}

    std::uint64_t next() {
        std::uint64_t z = state_ += 0x9e3779b97f4a7c15;
        z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
        z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
        return z ^ (z >> 31);
    }
    std::size_t below(std::size_t end) { return std::size_t((next() >> 32) * end >> 32); }
    double share() { return double(next() >> 11) * 0x1p-53; }

private:
    std::uint64_t state_;
};

// A change of a column by one: 2 * column, plus 1 if it is downward.
using Push = std::uint32_t;
using Pushes = std::vector<Push>;  // ascending; one may come several times

class Cycles {
public:
    // The vectors are over the graph's columns and then its rows. Columns whose reduced cost is
    // `gap` or more never move.
    Cycles(const Sketch& sketch, nb::handle values, nb::handle lower, nb::handle upper,
           Floats reduced, double gap)
        : sketch_(sketch),
          reduced_(std::move(reduced)),
          room_(2 * reduced_.size()),
          places_(4 * reduced_.size()),
          out_(2 * sketch.vertices),
          visits_(2 * sketch.vertices + 1) {
        const std::size_t count = reduced_.size();
        const Numbers x(values, "values", count),
            bounds[2] = {{upper, "upper", count}, {lower, "lower", count}};
        for (Push push = 0; push < 2 * count; ++push) {
            if (rate(push) >= gap) continue;
            const Int64 room = in_any_width([&](auto zero) {
                using N = decltype(zero);
                const Numbers& bound = bounds[push & 1];
                if (bound.is_absent(push / 2)) return most_room;
                const N way =
                    negate_if(push & 1, small<N>(bound, push / 2) - small<N>(x, push / 2));
                if constexpr (std::is_same_v<N, BigInt>) {
                    return way > most_room ? most_room : nb::cast<Int64>(way.object());
                } else {
                    return Int64(std::min<N>(way, most_room));
                }
            });
            if (room > 0) add_room(push, room);
        }
    }

    std::size_t columns() const { return reduced_.size(); }
    bool has_room(Push push) const { return room_[push] > 0; }
    double reduced_cost(std::size_t j) const { return reduced_[j]; }

    // Whether the move stays within the bounds, or with `back` 1 its reverse.
    bool allows(const Pushes& move, Push back = 0) const {
        Int64 times = 0;
        for (std::size_t k = 0; k < move.size(); ++k) {
            times = k && move[k] == move[k - 1] ? times + 1 : 1;
            if (room_[move[k] ^ back] < times) return false;
        }
        return true;
    }

    void apply(Push push, Int64 times = 1) {
        add_room(push, -times);
        add_room(push ^ 1, times);
    }

    // A move with the push, whose reduced costs add up to about `limit` at most; or none. Each
    // column counts `toll` more, and all by a random factor, so that the moves are short and vary.
    //
    // This is Dijkstra's search, cut short and blind to odd sets: the move may cost more.
    Pushes through(Push push, double limit, double toll, Dice& dice, Watch& watch) {
        Pushes move{push};
        auto [first, second] = ends(push);
        if (first == Sketch::no_end) return move;
        if (second != Sketch::no_end && dice.next() & 1) std::swap(first, second);
        limit -= rate(push);
        const End goal = second == Sketch::no_end ? ground() : second ^ 1;
        const End reached = walk(first, goal, move, limit, toll, dice, watch);
        if (reached == Sketch::no_end) return {};
        if (reached != goal && walk(second, ground(), move, limit, toll, dice, watch) != ground()) {
            return {};
        }
        std::sort(move.begin(), move.end());
        Pushes net;
        for (Push next : move) {
            if (!net.empty() && net.back() == (next ^ 1)) {
                net.pop_back();
            } else {
                net.push_back(next);
            }
        }
        return allows(net) ? net : Pushes{};
    }

    // The pushes from one matching to another, cut into moves.
    std::vector<Pushes> pieces(const Pushes& pushes) const {
        std::unordered_map<End, std::vector<std::size_t>>
            waiting;  // as `out_`, with 2 * place + end
        for (std::size_t k = 0; k < 2 * pushes.size(); ++k) {
            const End end = ends(pushes[k / 2])[k % 2];
            if (end != Sketch::no_end) waiting[end ^ 1].push_back(k);
        }
        std::vector<Pushes> moves;
        std::vector<char> is_used(pushes.size());
        for (std::size_t first = 0; first < pushes.size(); ++first) {
            if (std::exchange(is_used[first], true)) continue;
            Pushes move{pushes[first]};
            std::array<End, 2> open = ends(pushes[first]);
            while (open[0] != (open[1] ^ 1) && std::max(open[0], open[1]) != Sketch::no_end) {
                End& end = open[open[0] == Sketch::no_end];
                std::vector<std::size_t>& next = waiting[end];
                while (!next.empty() && is_used[next.back() / 2]) next.pop_back();
                if (next.empty()) throw nb::value_error("the pushes do not cancel");
                is_used[next.back() / 2] = true;
                move.push_back(pushes[next.back() / 2]);
                end = ends(move.back())[1 - next.back() % 2];
            }
            std::sort(move.begin(), move.end());
            moves.push_back(std::move(move));
        }
        return moves;
    }

    // Completes pushes of the graph's columns with those of the slacks.
    void add_slacks(Pushes& pushes) const {
        std::map<End, Int64> surplus;
        for (Push push : pushes) {
            for (End end : ends(push)) {
                if (end != Sketch::no_end) surplus[end / 2] += end & 1 ? -1 : 1;
            }
        }
        for (const auto& [v, units] : surplus) {
            const Push push = Push(2 * (sketch_.edges + std::size_t(v)) + (units < 0));
            pushes.insert(pushes.end(), std::size_t(magnitude(units)), push);
        }
    }

private:
    using End = Sketch::End;
    static constexpr Int64 most_room = Int64(1) << 40;
    static constexpr std::size_t most_looks = 64;  // at the columns of a vertex, in one visit

    struct Arc {
        Push push;
        End to;
        float rate;
        std::uint32_t end;  // 0 or 1: the one of the column's ends that it leaves from
    };
    struct Visit {
        std::uint64_t walk = 0;  // in which the rest was set
        double distance;
        End from;
        Push push;
    };

    const Sketch& sketch_;
    Floats reduced_;
    std::vector<Int64> room_;            // by push
    std::vector<std::uint32_t> places_;  // by push and end: that of its arc in `out_`
    std::vector<std::vector<Arc>> out_;  // by surplus or lack: the pushes with room that cancel it
    std::vector<Visit> visits_;
    std::vector<std::pair<double, End>> heap_;
    std::uint64_t walks_ = 0;
    double patience_ = 64;  // visits in a walk; it settles where most walks need no more

    End ground() const { return End(out_.size()); }
    double rate(Push push) const { return std::max(negate_if(push & 1, reduced_[push / 2]), 0.0); }

    std::array<End, 2> ends(Push push) const {
        const std::size_t j = push / 2;
        std::array<End, 2> found = {End(2 * (j - sketch_.edges) + 1), Sketch::no_end};
        if (j < sketch_.edges) found = sketch_.ends[j];
        for (End& end : found) end = end == Sketch::no_end ? end : end ^ End(push & 1);
        return found;
    }

    void add_room(Push push, Int64 more) {
        const bool had = has_room(push);
        room_[push] += more;
        if (had == has_room(push)) return;
        const std::array<End, 2> both = ends(push);
        for (std::uint32_t k = 0; k < 2 && both[k] != Sketch::no_end; ++k) {
            std::vector<Arc>& arcs = out_[std::size_t(both[k] ^ 1)];
            std::uint32_t& place = places_[2 * push + k];
            if (had) {
                const Arc last = arcs[place] = arcs.back();
                places_[2 * last.push + last.end] = place;
                arcs.pop_back();
            } else {
                place = std::uint32_t(arcs.size());
                const End to = both[1 - k] == Sketch::no_end ? ground() : both[1 - k];
                arcs.push_back({push, to, float(rate(push)), k});
            }
        }
    }

    Visit& visit(End state) { return visits_[std::size_t(state)]; }

    // Whether the way to a state has taken the push already, from its other end.
    bool has_taken(End state, End start, Push push) {
        if (visit(state ^ 1).walk != walks_ || visit(state ^ 1).push != push) return false;
        while (state != start && visit(state).push != push) state = visit(state).from;
        return state != start;
    }

    // Extends the move from a state to the goal or the ground. Returns which, or `no_end`.
    End walk(End start, End goal, Pushes& move, double& limit, double toll, Dice& dice,
             Watch& watch) {
        const std::size_t pushed = move[0] / 2;
        double nearest = limit + 32 * toll;
        visit(start) = {++walks_, 0, start, move[0]};
        heap_.assign(1, {0, start});
        for (double left = patience_; !heap_.empty();) {
            std::pop_heap(heap_.begin(), heap_.end(), std::greater());
            const auto [distance, state] = heap_.back();
            heap_.pop_back();
            if (distance > visit(state).distance) continue;
            if (state == goal || state == ground()) {
                for (End at = state; at != start; at = visit(at).from)
                    move.push_back(visit(at).push);
                patience_ = std::max(16.0, 0.97 * patience_);
                limit -= distance / 2;
                return state;
            }
            if (--left < 0) {
                patience_ *= 1.03;
                break;
            }
            const std::vector<Arc>& arcs = out_[std::size_t(state)];
            const bool is_crowded = arcs.size() > most_looks;
            for (std::size_t k = 0; k < std::min(arcs.size(), most_looks); ++k) {
                const Arc& arc = arcs[is_crowded ? dice.below(arcs.size()) : k];
                if (distance + arc.rate / 4 >= nearest || arc.push / 2 == pushed) continue;
                const double further = distance + (arc.rate + toll) * (0.25 + 1.5 * dice.share());
                Visit& next = visit(arc.to);
                if (further >= nearest || (next.walk == walks_ && further >= next.distance))
                    continue;
                if (room_[arc.push] < 2 && has_taken(state, start, arc.push)) continue;
                next = {walks_, further, state, arc.push};
                if (arc.to == goal || arc.to == ground()) nearest = further;
                heap_.emplace_back(further, arc.to);
                std::push_heap(heap_.begin(), heap_.end(), std::greater());
                watch.work += 30;
            }
            watch.work += 30 + 4 * std::min(arcs.size(), most_looks);
        }
        return Sketch::no_end;
    }
};

}  // namespace oddcut
