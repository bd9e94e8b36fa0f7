// A small integer program in exact numbers, and what multipliers of its rows prove.
#pragma once

#include <optional>
#include <vector>

#include "number.h"

namespace oddcut {

using Whole = std::vector<Int64>;
using Terms = std::vector<std::pair<std::size_t, Int64>>;  // positions, each with a number

// With numbers of these sizes, no sum below leaves 128 bits.
constexpr int coefficient_bits = 32, bound_bits = 22, side_bits = 60, multiplier_bits = 50;
constexpr std::size_t most_lines = 1 << 11;  // rows with a multiplier, and columns

struct Row {
    Terms terms;
    std::optional<Int64> low, high;
};

struct Box {
    Whole lower, upper;
};

inline Int128 value_of(const Terms& terms, const Whole& x) {
    Int128 sum = 0;
    for (const auto& [j, a] : terms) sum += Int128(a) * x[j];
    return sum;
}

// A sum of rows and, with a positive weight, of the cutoff.
struct Reason {
    Terms multipliers;  // by row; positive for its low side
    Int64 weight = 0;
};

// Minimise the cost over whole points. The model's rows come first, and then every cut so far.
struct Program {
    Terms cost;
    std::vector<Row> rows;
    std::size_t model_rows = 0;
    std::optional<Int128> ceiling;  // only a point that costs at most this is of use

    // Whether the sum leaves the box no point of use.
    bool refutes(const Reason& reason, const Box& box) const {
        std::vector<Int128> left(box.lower.size());
        Int128 least = 0;
        if (reason.weight) {
            for (const auto& [j, c] : cost) left[j] = Int128(reason.weight) * c;
            least = -reason.weight * ceiling.value();
        }
        for (const auto& [i, multiplier] : reason.multipliers) {
            const std::optional<Int64>& side = multiplier > 0 ? rows[i].low : rows[i].high;
            if (!side) return false;
            least += Int128(multiplier) * *side;
            for (const auto& [j, a] : rows[i].terms) left[j] -= Int128(multiplier) * a;
        }
        for (std::size_t j = 0; j < left.size(); ++j) {
            least += left[j] * (left[j] > 0 ? box.lower[j] : box.upper[j]);
        }
        return least > 0;
    }

    // Why a point is of no use; nothing if it is.
    std::optional<Reason> objection(const Whole& x) const {
        if (ceiling && value_of(cost, x) > *ceiling) return Reason{{}, 1};
        for (std::size_t i = 0; i < model_rows; ++i) {
            const Int128 value = value_of(rows[i].terms, x);
            if (rows[i].low && value < *rows[i].low) return Reason{{{i, 1}}, 0};
            if (rows[i].high && value > *rows[i].high) return Reason{{{i, -1}}, 0};
        }
        return std::nullopt;
    }
};

}  // namespace oddcut
