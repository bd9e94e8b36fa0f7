// The order of the searches.
//
// Most deficiencies have a partner nearby. A search from one root finds it within the cache, and is
// thrown away at no cost, so rounds of such searches come first, with growing budgets. The few
// roots that are left then search together, and meet each other halfway.
#pragma once

#include <utility>

#include "search.h"

namespace oddcut {

template <class N>
class Rounds {
public:
    Rounds(Graph<N>& graph, Blossoms<N>& blossoms, Watch& watch)
        : graph_(graph),
          watch_(watch),
          search_(graph, blossoms, watch),
          first_budget_((checking ? 1 : 64) * (graph.entries.size() / graph.vertices.size() + 1)) {}

    // After a result of false, the proof that there is no integer point.
    const std::vector<std::pair<Index, int>>& ray() const { return search_.ray; }

    // Removes all deficiency. Paths through blossoms carry one unit each, so there must be little.
    // If `impatient`, gives up when the simplex method promises to be much quicker.
    Outcome complete(bool impatient) {
        std::vector<Index> roots = lacking(Mode::alone);
        const std::uint64_t size = graph_.entries.size(), rows = graph_.ground;
        for (std::uint64_t budget = first_budget_; budget <= 16 * first_budget_; budget *= 4) {
            const std::size_t before = roots.size();
            if (!round(roots, Mode::alone, budget, watch_.work + 32 * size)) return Outcome::stuck;
            if (roots.size() >= before - before / 4) break;  // they keep exploring one large region
        }
        const std::uint64_t began = watch_.work;
        const std::uint64_t simplex_work = std::min(1000 * size, 20 * size + rows * rows);
        std::uint64_t augmentations = 0;
        return search_.from_all(roots, [&](std::size_t trees) {
            const std::uint64_t spent = watch_.work - began, each = spent / ++augmentations;
            const bool slow = spent > 4 * size && each * trees > simplex_work;
            return impatient && (checking ? augmentations > 5 : slow);
        });
    }

    // Brings the deficiencies down to one unit each, as far as linear work can. Needs a graph
    // without blossoms, and leaves it so.
    bool reduce() {
        const std::uint64_t end = watch_.work + 12 * graph_.entries.size();
        for (std::uint64_t budget = first_budget_; watch_.work < end; budget *= 4) {
            std::vector<Index> roots = lacking(Mode::in_bulk);
            if (roots.empty()) break;
            if (!round(roots, Mode::in_bulk, std::min(budget, end), end)) return false;
        }
        graph_.flush();
        return true;
    }

private:
    Graph<N>& graph_;
    Watch& watch_;
    Search<N> search_;
    const std::uint64_t first_budget_;  // the entries of some dozens of vertices

    std::vector<Index> lacking(Mode mode) const {
        std::vector<Index> roots;
        for (Index v = 0; v < graph_.ground; ++v) {
            if (search_.lacks(v, mode)) roots.push_back(v);
        }
        return roots;
    }

    // Searches from each root until it is satisfied or a search runs out of budget, and keeps one
    // root for each node that is not satisfied. Starts no search once the work has reached `end`.
    bool round(std::vector<Index>& roots, Mode mode, std::uint64_t budget, std::uint64_t end) {
        for (Index root : roots) {
            Outcome outcome = Outcome::augmented;
            while (outcome == Outcome::augmented && search_.lacks(root, mode) &&
                   watch_.work < end) {
                outcome = search_.from_one(root, mode, budget);
            }
            if (outcome == Outcome::stuck) return false;
        }
        const auto mark = [&](Index v) -> bool& {
            return graph_.vertices[graph_.vertices[v].head].marked;
        };
        std::size_t kept = 0;
        for (Index root : roots) {
            if (search_.lacks(root, mode) && !std::exchange(mark(root), true)) roots[kept++] = root;
        }
        roots.resize(kept);
        for (Index root : roots) mark(root) = false;
        return true;
    }
};

}  // namespace oddcut
