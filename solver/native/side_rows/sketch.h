// A core's graph, costs and side rows in floats, by column. It only guides.
//
// The costs and each side row are divided by a power of two of their own, so numbers of any length
// are equally quick, and short ones stay exact. All that is computed from a sketch is in its units.
#pragma once

#include <array>

#include "floats.h"
#include "sums.h"

namespace oddcut {

// Item k over 2^shift, clamped so that products of a few such numbers stay finite.
inline double shifted(const Numbers& items, std::size_t k, int shift) {
    constexpr int most_bits = 200;
    double value;
    try {
        const Int128 item = items.get<Int128>(k);
        value = item == Int64(item) ? double(Int64(item)) : double(item);
    } catch (const Overflow&) {
        const BigInt item = items.get<BigInt>(k);
        const int dropped = nb::cast<int>(item.object().attr("bit_length")()) - 64;
        value = to_float((item >> dropped).object());
        shift -= dropped;
    }
    constexpr double largest = 0x1p200;
    if (std::abs(shift) < 64)
        value /= shift < 0 ? 1 / double(1ull << -shift) : double(1ull << shift);
    else
        value = std::ldexp(value, std::min(-shift, most_bits));
    return std::clamp(value, -largest, largest);
}

class Sketch {
public:
    // A column's end is 2 * row, plus 1 if its coefficient is negative. A 2 counts as two ends.
    using End = std::int32_t;
    static constexpr End no_end = -1;

    std::size_t vertices, edges, sides;
    std::vector<std::array<End, 2>> ends;
    Floats costs;
    std::vector<int> shifts;  // of each side row, which leave its entries within ±1
    Floats spreads;           // the standard deviation of each side row's entries, zeros included

    // The model is a Core's. Linear time.
    Sketch(nb::handle model, std::size_t vertex_count, std::size_t edge_count, int cost_shift)
        : vertices(vertex_count),
          edges(edge_count),
          ends(edges, {no_end, no_end}),
          start_(edges + 1) {
        const Numbers cost(model.attr("cost")), value(model.attr("value"));
        const Rows matrix(model.attr("start"), model.attr("index"), cost.size());
        if (vertices > matrix.count() || edges > cost.size()) throw nb::index_error();
        sides = matrix.count() - vertices;
        for (std::size_t j = 0; j < edges; ++j) costs.push_back(shifted(cost, j, cost_shift));
        for (std::size_t v = 0; v < vertices; ++v) {
            matrix.each(v, [&](std::size_t entry, std::size_t j) {
                const Int64 a = value.get<Int64>(entry);
                for (Int64 k = 0; k < magnitude(a); ++k) {
                    if (j >= edges || ends[j][1] != no_end) throw nb::value_error("not a graph");
                    ends[j][ends[j][0] != no_end] = End(2 * v + (a < 0));
                }
            });
        }
        for (std::size_t i = 0; i < sides; ++i) {
            shifts.push_back(in_any_width([&](auto largest) {
                matrix.each(vertices + i, [&](std::size_t entry, std::size_t j) {
                    if (j >= edges) return;
                    const auto a = value.get<decltype(largest)>(entry);
                    largest = std::max(largest, a < 0 ? -(a + 1) : a);
                });
                return nb::cast<int>(object_of(largest).attr("bit_length")());
            }));
            matrix.each(vertices + i, [&](std::size_t, std::size_t j) {
                if (j < edges) ++start_[j + 1];
            });
        }
        for (std::size_t j = 0; j < edges; ++j) start_[j + 1] += start_[j];
        rows_.resize(start_.back());
        values_.resize(start_.back());
        std::vector<std::size_t> next(start_);
        for (std::size_t i = 0; i < sides; ++i) {
            double sum = 0, squares = 0;
            matrix.each(vertices + i, [&](std::size_t entry, std::size_t j) {
                if (j >= edges) return;
                const double a = values_[next[j]] = shifted(value, entry, shifts[i]);
                rows_[next[j]++] = std::uint32_t(i);
                sum += a;
                squares += a * a;
            });
            const double n = double(edges), variance = (squares - sum * sum / n) / n;
            spreads.push_back(variance > 1e-12 ? std::sqrt(variance) : 1);
        }
    }

    std::size_t length(std::size_t j) const { return start_[j + 1] - start_[j]; }

    // Calls `visit(side row, entry)` along column j.
    template <class Visit>
    void each(std::size_t j, Visit visit) const {
        for (std::size_t k = start_[j]; k < start_[j + 1]; ++k) visit(rows_[k], values_[k]);
    }

    // Adds a multiple of a column's entries to a value for each side row.
    void add(double* sums, double times, std::size_t j) const {
        if (length(j) == sides) return add_multiple(sums, times, values_.data() + start_[j], sides);
        each(j, [&](std::size_t i, double a) { sums[i] += times * a; });
    }

    double priced_cost(std::size_t j, const Floats& prices) const {
        if (length(j) == sides)
            return costs[j] - dot(prices.data(), values_.data() + start_[j], sides);
        double cost = costs[j];
        each(j, [&](std::size_t i, double a) { cost -= prices[i] * a; });
        return cost;
    }

private:
    std::vector<std::size_t> start_;
    std::vector<std::uint32_t> rows_;
    Floats values_;
};

}  // namespace oddcut
