// The stages of a solve: a start, the relaxation if much is lacking, the search, and the verdict.
#pragma once

#include "output.h"
#include "rounds.h"
#include "simplex.h"
#include "solver.h"
#include "start.h"

namespace oddcut {

template <class N>
class Stages final : public Solver {
public:
    Stages(const Incidence& shape, const Range<N>& range)
        : columns_(Index(shape.edges.size()) - shape.ground),
          known_(columns_),
          graph_(shape, range),
          blossoms_(graph_) {}

    // The new columns are fixed at 0 until the next solve. O(m).
    std::unique_ptr<Solver> grown(const Incidence& larger) const override {
        auto next = std::make_unique<Stages>(larger, graph_.range);
        const Index added = next->columns_ - columns_;
        Array<Index> entry_of(graph_.entries.size());
        for (Index j = 0; j < graph_.columns.size(); ++j) {
            const Index there = j < columns_ ? j : j + added;
            next->graph_.columns[there] = graph_.columns[j];
            for (int side : {0, 1}) {
                entry_of[graph_.shape.edges[j].entries[side]] = larger.edges[there].entries[side];
            }
        }
        const auto moved = [&](Arc arc) {
            return arc == none ? none : 2 * entry_of[arc >> 1] + (arc & 1);
        };
        for (Index v = 0; v <= graph_.ground; ++v) {
            Vertex<N>& vertex = next->graph_.vertices[v] = graph_.vertices[v];
            vertex.first = larger.first[v];
            vertex.end = larger.first[v + 1];
            vertex.base = moved(vertex.base);
            vertex.parent = moved(vertex.parent);
        }
        next->blossoms_.copy(blossoms_, moved);
        if (!blossoms_.empty()) next->graph_.recount();  // Splitting a blossom takes its arcs.
        next->known_ = known_;
        next->warm_ = warm_;
        return next;
    }

    nb::dict solve(const Problem& problem, Watch& watch) override {
        std::vector<N> ray;
        const Start start =
            load(problem, graph_, blossoms_, warm_, std::exchange(known_, columns_));
        if (start == Start::needs_duals) {
            ray = find_duals_or_ray(watch);
            if (!ray.empty()) forget_costs();  // what is left to decide is whether there is a point
            graph_.place_all();
        }
        warm_ = ray.empty();
        graph_.recount();
        Rounds<N> rounds(graph_, blossoms_, watch);
        const bool found = find_point(start, rounds, watch);
        blossoms_.settle();
        if (!found) return infeasible(rounds.ray());
        return ray.empty() ? optimal(problem.evidence) : unbounded(problem, ray);
    }

private:
    Index columns_;  // without the slacks
    Index known_;    // the columns from here on are new since the last solve
    Graph<N> graph_;
    Blossoms<N> blossoms_;
    bool warm_ = false;  // whether the graph holds complementary x and duals, with settled blossoms

    // False if `rounds` proves that there is no point. The thresholds come from measurements.
    bool find_point(Start start, Rounds<N>& rounds, Watch& watch) {
        if (start != Start::from_point) {
            // A warm start's blossoms are worth more than a few units.
            const bool lacks_much = lacks_more(1, blossoms_.empty() ? 0 : graph_.ground / 8);
            if (lacks_much) {
                drop_blossoms();
                if (!lacks_more(16, Int64(16) * graph_.ground) && !rounds.reduce()) return false;
            }
            if (!lacks_much || !lacks_more(4, 16)) {
                const Outcome outcome = rounds.complete(true);
                if (outcome != Outcome::out_of_budget) return outcome != Outcome::stuck;
                blossoms_.settle();
                drop_blossoms();
            }
        }
        // Without a point, the duals grow with the penalty and are no good as a start.
        warm_ &= Simplex<N>(graph_, watch).run();
        return rounds.complete(false) != Outcome::stuck;
    }

    void drop_blossoms() {
        if (blossoms_.empty()) return;
        split_all(blossoms_);
        graph_.place_all();
        graph_.recount();
    }

    // Finds duals under which no column wants an infinite bound; or returns an integer ray that
    // lowers the cost, if there are none. Both come from the best direction within ±2, which holds
    // every circuit. All its data are even, so no odd set gets a dual.
    std::vector<N> find_duals_or_ray(Watch& watch) {
        split_all(blossoms_);
        const Array<Column<N>> original = graph_.columns;
        for (Column<N>& column : graph_.columns) {
            column.x = 0;
            column.lower = graph_.is_finite(column.lower) ? 0 : -2;
            column.upper = graph_.is_finite(column.upper) ? 0 : 2;
        }
        graph_.place_all();
        graph_.recount();
        Rounds<N>(graph_, blossoms_, watch).complete(false);
        blossoms_.settle();
        split_all(blossoms_);
        std::vector<N> ray;
        ProductSum<N> cost;
        for (const Column<N>& column : graph_.columns) {
            ray.push_back(column.x);
            cost.add(column.x, column.cost);
        }
        graph_.columns = original;
        return cost.total() < 0 ? ray : std::vector<N>();
    }

    void forget_costs() {
        for (Column<N>& column : graph_.columns) column.cost = 0;
        for (Vertex<N>& vertex : graph_.vertices) vertex.y = 0;
    }

    // Whether the rows lack more than `each` apiece and `spare` between them.
    bool lacks_more(Int64 each, Int64 spare) const {
        N left = spare;
        for (const N& deficiency : graph_.deficiency) {
            if (magnitude(deficiency) > each) left -= magnitude(deficiency) - each;
            if (left < 0) return true;
        }
        return false;
    }

    static nb::dict verdict(const char* status) {
        nb::dict result;
        result["status"] = status;
        return result;
    }

    nb::dict optimal(Evidence evidence) const {
        nb::dict result = verdict("optimal");
        write_point(result, graph_, columns_);
        if (evidence == Evidence::point) return result;
        const auto dual_of = [&](Index id) { return blossoms_.dual(id); };
        write_duals(result, graph_, columns_, Duals<N>(graph_, blossoms_, dual_of), true,
                    evidence == Evidence::all);
        return result;
    }

    nb::dict infeasible(const std::vector<std::pair<Index, int>>& ray) const {
        nb::dict result = verdict("infeasible");
        std::vector<int> labels(blossoms_.end_id());
        for (const auto& [id, label] : ray) labels[id] = label;
        const auto dual_of = [&](Index id) { return N(labels[id]); };
        write_duals(result, graph_, columns_, Duals<N>(graph_, blossoms_, dual_of), false, true);
        return result;
    }

    nb::dict unbounded(const Problem& problem, const std::vector<N>& ray) {
        nb::dict result = verdict("unbounded");
        for (Index j = 0; j < columns_; ++j)
            graph_.columns[j].cost = problem.terms(j, graph_.range).cost;
        write_point(result, graph_, columns_);
        result["ray"] = make_list(columns_, [&](Index j) { return ray[j]; });
        return result;
    }
};

template <class N>
std::unique_ptr<Solver> make_solver(const Incidence& shape, int bits) {
    return std::make_unique<Stages<N>>(shape, Range<N>(bits));
}

}  // namespace oddcut
