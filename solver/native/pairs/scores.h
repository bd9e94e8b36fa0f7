// The innermost loop of pricing: one vertex against the tiles of points in a leaf.
#pragma once

#include "floats.h"
#include "kd_tree.h"

namespace oddcut::pairs {

// A point scores rate * (its norm, or the root of that) - its potential + what the sets add, which
// is at least `floor`, and at least the smaller of `path` and its own.
struct Scoring {
    Metric metric;
    std::size_t dimension;
    const double* point;
    double rate, floor, path, cut;
};

// For each of `count` points, a whole number of tiles, sets hits[k] to its norm if it may score
// below the cut, and else to NaN. For a matrix, `points` are the entries. Returns whether any may.
ODDCUT_WIDE inline bool score_tiles(const Scoring& how, std::size_t count, const double* points,
                                    const double* potentials, const double* paths, double* hits) {
    using Lanes = double __attribute__((vector_size(32), aligned(8), may_alias));
    using Flags = decltype(Lanes{} < Lanes{});
    constexpr std::size_t width = 4, parts = tile / width;
    const Lanes zero{}, floor = zero + how.floor, path = zero + how.path;
    const double square = how.rate * how.rate;
    Flags any{};
    for (std::size_t k = 0; k < count; k += tile) {
        Lanes norms[parts] = {};
        const auto sum = [&](auto add) __attribute__((always_inline)) {
            for (std::size_t axis = 0; axis < how.dimension; ++axis, points += tile) {
                for (std::size_t part = 0; part < parts; ++part) {
                    add(norms[part],
                        reinterpret_cast<const Lanes*>(points)[part] - how.point[axis]);
                }
            }
        };
        if (how.metric == Metric::matrix) {
            for (std::size_t part = 0; part < parts; ++part, points += width)
                norms[part] = *reinterpret_cast<const Lanes*>(points);
        } else if (how.metric == Metric::cityblock) {
            sum([](Lanes& norm, const Lanes& gap) { norm += gap < 0 ? -gap : gap; });
        } else if (how.metric == Metric::chebyshev) {
            sum([](Lanes& norm, const Lanes& gap) {
                norm = gap > norm ? gap : -gap > norm ? -gap : norm;
            });
        } else {
            sum([](Lanes& norm, const Lanes& gap) { norm += gap * gap; });
        }
        for (std::size_t part = 0, at = k; part < parts; ++part, at += width) {
            Lanes shared = *reinterpret_cast<const Lanes*>(paths + at);
            shared = shared < path ? shared : path;
            shared = shared < floor ? floor : shared;
            const Lanes room = how.cut + *reinterpret_cast<const Lanes*>(potentials + at) - shared;
            Flags hit;
            if (how.metric != Metric::euclidean) {
                hit = how.rate * norms[part] < room;
            } else if (how.rate >= 0) {  // Where the squares are too small, both are 0.
                hit = (room > 0) & (square * norms[part] <= room * room);
            } else {
                hit = (room > 0) | (square * norms[part] >= room * room);
            }
            *reinterpret_cast<Lanes*>(hits + at) = hit ? norms[part] : zero + NAN;
            any |= hit;
        }
    }
    return any[0] | any[1] | any[2] | any[3];
}

}  // namespace oddcut::pairs
