// Finds violated odd cuts, by joining the rows of a graph along its most fractional columns first.
#pragma once

#include <algorithm>
#include <numeric>

#include "floats.h"
#include "program.h"

namespace oddcut {

// Half of a sum of rows and bounds, rounded up.
struct OddCut {
    Terms signs;  // by row: 1 for its low side, and -1 for its high one
    Row row;
};

class OddCuts {
public:
    // `graph` holds rows of the program. A column that is odd in more than two of them joins none.
    OddCuts(const Program& program, std::vector<std::size_t> graph, std::size_t columns)
        : program_(program), graph_(std::move(graph)), ends_(columns) {
        for (std::size_t v = 0; v < graph_.size(); ++v) {
            for (const auto& [j, a] : program.rows[graph_[v]].terms) {
                if (a & 1) ends_[j].push_back(v);
            }
        }
    }

    // Cuts that x violates, and that hold within the box. No two share a row.
    std::vector<OddCut> violated(const Floats& x, const Box& box) const {
        std::vector<std::pair<double, std::size_t>> edges;
        for (std::size_t j = 0; j < x.size(); ++j) {
            const double room = std::min(x[j] - double(box.lower[j]), double(box.upper[j]) - x[j]);
            if (room > 1e-6 && ends_[j].size() == 2) edges.emplace_back(-room, j);
        }
        std::sort(edges.begin(), edges.end());
        std::vector<std::size_t> group(graph_.size());
        std::iota(group.begin(), group.end(), 0);
        std::vector<std::vector<std::size_t>> members;
        for (std::size_t v : group) members.push_back({v});
        std::vector<OddCut> cuts;
        std::vector<bool> served(graph_.size()), grown(graph_.size());
        for (auto edge = edges.begin(); edge != edges.end();) {
            // Columns of one level are joined together, since no cut between them is deeper.
            for (const double level = std::max(edge->first, -1.0) + 0.1;
                 edge != edges.end() && edge->first < level; ++edge) {
                const std::size_t a = group[ends_[edge->second][0]],
                                  b = group[ends_[edge->second][1]];
                if (a == b) continue;
                for (std::size_t v : members[b]) group[members[a].emplace_back(v)] = a;
                served[a] = served[a] || served[b];
                grown[a] = true;
                grown[b] = false;
            }
            for (std::size_t a = 0; a < group.size(); ++a) {
                if (!grown[a] || served[a]) continue;
                grown[a] = false;
                if (std::optional<OddCut> cut = cut_of(members[a], x, box)) {
                    cuts.push_back(std::move(*cut));
                    served[a] = true;
                }
            }
        }
        return cuts;
    }

private:
    static constexpr double most_slack = 0.9;  // an odd cut's slacks add up to at least 1

    const Program& program_;
    std::vector<std::size_t> graph_;
    std::vector<std::vector<std::size_t>> ends_;  // by column, as positions in `graph_`

    std::optional<OddCut> cut_of(const std::vector<std::size_t>& set, const Floats& x,
                                 const Box& box) const {
        OddCut cut;
        Whole sums(x.size());
        Int128 side = 0;
        double slack = 0;
        for (std::size_t v : set) {
            const Row& row = program_.rows[graph_[v]];
            double value = 0;
            for (const auto& [j, a] : row.terms) value += double(a) * x[j];
            const double above = row.low ? value - double(*row.low) : INFINITY;
            const double below = row.high ? double(*row.high) - value : INFINITY;
            if (!((slack += std::min(above, below)) < most_slack)) return std::nullopt;
            const Int64 sign = above <= below + 1e-6 ? 1 : -1;
            cut.signs.emplace_back(graph_[v], sign);
            side += sign > 0 ? row.low.value() : -row.high.value();
            for (const auto& [j, a] : row.terms) sums[j] += sign * a;
        }
        // Each odd column is made even from its nearer bound. One may have to change sides.
        std::size_t turned = x.size();
        double turn = INFINITY;
        for (std::size_t j = 0; j < x.size(); ++j) {
            if (!(sums[j] & 1)) continue;
            const double above = x[j] - double(box.lower[j]), below = double(box.upper[j]) - x[j];
            slack += std::min(above, below);
            side += above <= below ? box.lower[j] : -box.upper[j];
            sums[j] += above <= below ? 1 : -1;
            if (((box.lower[j] ^ box.upper[j]) & 1) && std::abs(above - below) < turn) {
                turn = std::abs(above - below);
                turned = j;
            }
        }
        if (!(slack + (side & 1 ? 0 : turn) < most_slack)) return std::nullopt;
        if (!(side & 1)) {
            const Int64 lower = box.lower[turned], upper = box.upper[turned];
            const Int64 sign = x[turned] - double(lower) <= double(upper) - x[turned] ? 1 : -1;
            side -= sign * (lower + upper);
            sums[turned] -= 2 * sign;
        }
        for (std::size_t j = 0; j < x.size(); ++j) {
            if (magnitude(sums[j]) >> coefficient_bits) return std::nullopt;
            if (sums[j]) cut.row.terms.emplace_back(j, sums[j] / 2);
        }
        if (magnitude(side) >> side_bits) return std::nullopt;
        cut.row.low = Int64(half_up(side));
        return cut;
    }
};

}  // namespace oddcut
