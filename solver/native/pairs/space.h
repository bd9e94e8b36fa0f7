// The vertices of a block: their distances, and which pairs are allowed. See certificates/pairs.md.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "number.h"

namespace oddcut::pairs {

using Vertex = std::uint32_t;
enum class Metric { euclidean, sqeuclidean, cityblock, chebyshev, matrix };

// Strata are a caliper of width 0.
struct Caliper {
    const Int64* values;
    Int64 least, most;
};

struct Space {
    std::size_t size, first;  // `first` is 0 if any two vertices are a pair
    Metric metric;
    std::size_t dimension;
    const Int64* coordinates;  // below 2^50, so that doubles hold them and 128 bits their norms
    Int64 divisor;
    bool rounds_up;
    const double* matrix;  // NaN for null
    double longest;
    std::vector<Caliper> calipers;

    bool has_squares() const {
        return metric == Metric::euclidean || metric == Metric::sqeuclidean;
    }
    Int64 at(Vertex u, std::size_t axis) const { return coordinates[u * dimension + axis]; }

    double entry(std::size_t u, std::size_t v) const {
        if (u > v) std::swap(u, v);
        if (first) return matrix[u * (size - first) + v - first];
        return u == v ? NAN : matrix[u * (2 * size - u - 1) / 2 + v - u - 1];
    }

    bool within_calipers(Vertex u, Vertex v) const {
        return std::all_of(calipers.begin(), calipers.end(), [&](const Caliper& caliper) {
            const Int64 gap = magnitude(caliper.values[u] - caliper.values[v]);
            return gap >= caliper.least && gap <= caliper.most;
        });
    }

    // Exact; for coordinates only.
    Int128 distance(Vertex u, Vertex v) const {
        Int128 norm = 0;
        for (std::size_t axis = 0; axis < dimension; ++axis) {
            const Int64 gap = magnitude(at(u, axis) - at(v, axis));
            norm = metric == Metric::chebyshev ? std::max<Int128>(norm, gap)
                                               : norm + Int128(gap) * (has_squares() ? gap : 1);
        }
        if (metric != Metric::euclidean) {
            return divisor == 1 ? norm : (norm + (rounds_up ? divisor - 1 : divisor / 2)) / divisor;
        }
        const auto suffices = [&](Int64 root) {
            if (rounds_up) return Int128(root) * root * divisor >= norm;
            return Int128(2 * root + 1) * (2 * root + 1) * divisor > 4 * norm;
        };
        Int64 root = Int64(unrounded(double(norm)));
        while (root > 0 && suffices(root - 1)) --root;
        while (!suffices(root)) ++root;
        return root;
    }

    double unrounded(double norm) const {
        if (divisor > 1) norm /= double(divisor);
        return metric == Metric::euclidean ? std::sqrt(norm) : norm;
    }

    // Bounds the distance of every pair whose norm, in doubles, is at least this; or at most.
    double bound(double norm, bool from_above) const {
        const double value = unrounded(norm) * (from_above ? 1 + error() : 1 - error());
        if (value > 0x1p51) return value + (from_above ? 1 : -1);
        const double below = double(Int64(rounds_up ? value : value + 0.5));  // `floor` is a call
        return below + (rounds_up && below < value);
    }

    // Relative, of a norm that was summed in doubles.
    double error() const { return double(dimension + 8) * 0x1p-52; }
};

}  // namespace oddcut::pairs
