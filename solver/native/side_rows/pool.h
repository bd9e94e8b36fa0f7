// The moves among which the tabu search chooses, laid out so that it can weigh all at once.
#pragma once

#include <unordered_set>

#include "cycles.h"
#include "floats.h"

namespace oddcut {

// Adds `slope * max(0, at + sign * effect)` to each sum.
ODDCUT_WIDE static void add_hinge(float* __restrict sums, const float* __restrict effects,
                                  std::size_t size, float at, float sign, float slope) {
    for (std::size_t m = 0; m < size; ++m) {
        const float beyond = at + sign * effects[m];
        sums[m] += slope * (beyond + std::abs(beyond)) * 0.5f;
    }
}

// Adds `weight * max(0, at + sign * effect)^2` to each sum.
ODDCUT_WIDE static void add_square(float* __restrict sums, const float* __restrict effects,
                                   std::size_t size, float at, float sign, float weight) {
    for (std::size_t m = 0; m < size; ++m) {
        const float beyond = at + sign * effects[m], twice = beyond + std::abs(beyond);
        sums[m] += weight * 0.25f * twice * twice;
    }
}

struct Move {
    Pushes pushes;
    double price = 0;
    std::uint64_t name = 0;  // a linear hash of its pushes,
    std::uint64_t mark = 0;  // and one of its effect on the side rows

    Move reversed() const {
        Move back{pushes, -price, -name, -mark};
        for (Push& push : back.pushes) push ^= 1;
        return back;
    }
};

class Pool {
public:
    std::vector<Move> moves;
    std::vector<float> prices;  // of each
    Floats reach;               // no effect on a row is larger

    Pool(std::size_t rows, std::size_t capacity)
        : reach(rows), capacity_(capacity), effects_(rows * stride()) {}

    bool is_full() const { return moves.size() == capacity_; }
    bool holds(std::uint64_t name) const { return names_.count(name); }
    const float* effects(std::size_t row) const { return effects_.data() + row * stride(); }

    // In the place of an old move, or else in the next one.
    void put(std::size_t place, Move move, const Floats& effect) {
        if (place == moves.size()) {
            moves.emplace_back();
            prices.emplace_back();
        }
        names_.erase(moves[place].name);
        names_.insert(move.name);
        prices[place] = float(move.price);
        moves[place] = std::move(move);
        for (std::size_t i = 0; i < reach.size(); ++i) {
            effects_[i * stride() + place] = float(effect[i]);
            reach[i] = std::max(reach[i], std::abs(effect[i]));
        }
    }

    // The root of the mean square of the effects on a row that are not zero; 1 if there are none.
    double typical_effect(std::size_t row) const {
        double squares = 0, count = 0;
        for (std::size_t m = 0; m < moves.size(); ++m) {
            squares += double(effects(row)[m]) * effects(row)[m];
            count += effects(row)[m] != 0;
        }
        return squares > 0 ? std::sqrt(squares / count) : 1;
    }

private:
    std::size_t capacity_;
    std::vector<float> effects_;  // row by row
    std::unordered_set<std::uint64_t> names_;

    std::size_t stride() const { return capacity_ + 16; }  // no power of two, for the cache's sake
};

}  // namespace oddcut
