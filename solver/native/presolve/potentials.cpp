// Writes a side row as a sum of the graph's rows, and a short rest.
//
// The multiplier of a vertex is its potential. Potentials that cancel the row on a spanning forest
// are fixed but for one shift in each tree. Every entry that the shift could cancel votes on it.
// Potentials are kept doubled, since an odd cycle may ask for halves.
#include <numeric>
#include <queue>
#include <tuple>

#include "sums.h"

namespace oddcut {

namespace {

class Potentials {
public:
    // The model's coefficients are whole, and without these rows and columns it is a graph.
    Potentials(nb::handle model, nb::handle graph_rows, nb::handle extra_columns,
               std::size_t sample)
        : ends_(nb::len(nb::handle(model.attr("cost")))),
          rows_(model.attr("start"), model.attr("index"), ends_.size()),
          values_(model.attr("value")),
          vertices_(rows_.count()),
          row_(ends_.size()),
          sample_(sample) {
        const Numbers graph(graph_rows), extra(extra_columns);
        std::vector<char> is_extra(ends_.size());
        for (std::size_t k = 0; k < extra.size(); ++k)
            is_extra[extra.position(k, ends_.size())] = 1;
        const nb::object low = model.attr("row_lower"), high = model.attr("row_upper");
        std::vector<Place> by_degree;
        for (std::size_t k = 0; k < graph.size(); ++k) {
            const auto i = Index(graph.position(k, rows_.count()));
            Index degree = 0;
            rows_.each(i, [&](std::size_t entry, std::size_t j) {
                if (is_extra[j]) return;
                End& end = ends_[j][ends_[j][0].value != 0];
                if (end.value) throw nb::value_error("a column is too heavy");
                end = {i, int(values_.get<Int64>(entry))}, ++degree;
            });
            const nb::object least = low[nb::int_(i)], most = high[nb::int_(i)];
            vertices_[i].has_slack = least.is_none() || !least.equal(most);
            vertices_[i].degree = degree;
            if (degree) by_degree.emplace_back(degree, i);
        }
        std::sort(by_degree.begin(), by_degree.end());
        for (const auto& [_, root] : by_degree) {
            if (!vertices_[root].sign) grow(root, is_extra);
        }
        // The columns that the shift does not leave alone. Of many edges, a sample votes for all.
        std::vector<Index> odd_edges;
        for (Index j = 0; j < ends_.size(); ++j) {
            if (slope(j)) ends_[j][1].value ? odd_edges.push_back(j) : voters_.push_back({j, 1});
        }
        const std::size_t stride = 1 + odd_edges.size() / (order_.size() + sample_);
        for (std::size_t k = 0; k < odd_edges.size(); k += stride) {
            voters_.push_back({odd_edges[k], Int64(stride)});
        }
    }

    // The doubled potentials of row i by vertex, and twice the rest by column. None if the row is
    // on no edge, if the rest would not be short, or if a number is too long. The time is linear in
    // the vertices, the half-edges and the row, and then in the rows that get a potential.
    nb::object split(std::size_t i) {
        if (i >= rows_.count()) throw nb::index_error("there is no such row");
        touched_.clear();
        nb::object result = nb::none();
        try {
            rows_.each(i, [&](std::size_t entry, std::size_t j) {
                add(j, times(2, values_.get<Int128>(entry)));
            });
            const auto is_edge = [&](Index j) { return ends_[j][1].value != 0; };
            if (std::any_of(touched_.begin(), touched_.end(), is_edge) && cancel_on_forest()) {
                shift_trees();
                result = take_off();
            }
        } catch (const Overflow&) {
        }
        for (Index j : touched_) row_[j] = 0;
        return result;
    }

    // Whether the rows can be signed so that each edge has a tail and a head.
    bool is_balanced() const {
        return std::all_of(voters_.begin(), voters_.end(),
                           [&](const Voter& voter) { return magnitude(slope(voter.column)) == 1; });
    }

private:
    using Index = std::uint32_t;
    using Place = std::pair<Index, Index>;  // a degree, and its vertex
    static constexpr Index no_link = Index(-1);
    struct End {
        Index vertex = 0;
        int value = 0;  // 0 if the column has no such end
    };
    struct Vertex {
        Int128 potential = 0;
        Index tree = 0, link = no_link, degree = 0;  // the link is the column to its parent
        int sign = 0;                                // of the shift here; 0 until it is in a tree
        bool has_slack = false, is_loaded = false;   // loaded: an earlier row is on its slack
    };
    struct Voter {
        Index column;
        Int64 weight;
    };

    std::vector<std::array<End, 2>> ends_;  // by column
    Rows rows_;
    Numbers values_;
    std::vector<Vertex> vertices_;  // by row
    std::vector<Index> order_;      // parents first
    std::vector<Voter> voters_;
    std::vector<Int128> row_;     // twice what is left of the row, by column
    std::vector<Index> touched_;  // where that may not be zero; some come twice
    std::size_t sample_;
    Index trees_ = 0;

    // Hubs are expanded last. A sink for the unmatched thus stays a leaf, and the rest is on its
    // edges.
    void grow(Index root, const std::vector<char>& is_extra) {
        std::priority_queue<Place, std::vector<Place>, std::greater<>> waiting;
        const auto reach = [&](Index v, Index link, int sign) {
            vertices_[v].tree = trees_, vertices_[v].link = link, vertices_[v].sign = sign;
            order_.push_back(v);
            waiting.emplace(vertices_[v].degree, v);
        };
        for (reach(root, no_link, 1); !waiting.empty();) {
            const Index u = waiting.top().second;
            waiting.pop();
            rows_.each(u, [&](std::size_t, std::size_t j) {
                const auto& [a, b] = ends_[j];
                if (is_extra[j] || !b.value) return;
                const Index v = a.vertex ^ b.vertex ^ u;
                if (!vertices_[v].sign) reach(v, Index(j), -a.value * b.value * vertices_[u].sign);
            });
        }
        ++trees_;
    }

    void add(std::size_t j, Int128 amount) {
        if (!row_[j]) touched_.push_back(Index(j));
        add_product(row_[j], amount, 1);
    }

    // By how much a unit of shift lowers the rest in a column.
    int slope(Index j) const {
        int sum = 0;
        for (const End& end : ends_[j]) sum += end.value * vertices_[end.vertex].sign;
        return sum;
    }

    Int128 rest(Index j) const {
        Int128 sum = row_[j];
        for (const End& end : ends_[j])
            add_product(sum, -end.value, vertices_[end.vertex].potential);
        return sum;
    }

    // False if a sample of the row shows that most of it stays, whatever the shifts.
    bool cancel_on_forest() {
        for (Index v : order_) {
            Vertex& vertex = vertices_[v];
            vertex.potential = 0;
            if (vertex.link == no_link) continue;
            const auto& [a, b] = ends_[vertex.link];
            vertex.potential = rest(vertex.link) * (a.vertex == v ? a : b).value;
        }
        std::size_t seen = 0, left = 0;
        for (std::size_t k = 0; k < touched_.size(); k += 1 + touched_.size() / sample_) {
            if (const Index j = touched_[k]; ends_[j][0].value && !slope(j))
                ++seen, left += rest(j) != 0;
        }
        return 4 * seen < sample_ || 2 * left <= seen;
    }

    // A slack that an earlier row is on outvotes all that are free, so that the rows of a partition
    // stay apart even where one class is the majority.
    void shift_trees() {
        std::vector<std::tuple<Index, Int128, Int64>> votes;  // a tree, a shift, and a weight
        std::vector<Int64> most(trees_);                      // at first, the votes for no shift
        const auto vote = [&](Index tree, Int128 shift, Int64 weight) {
            shift ? void(votes.emplace_back(tree, shift, weight)) : void(most[tree] += weight);
        };
        for (Index v : order_) {
            const Vertex& at = vertices_[v];
            const Int64 weight = at.is_loaded ? Int64(order_.size()) : 1;
            if (at.has_slack) vote(at.tree, -at.sign * at.potential, weight);
        }
        for (const auto& [j, weight] : voters_) {
            if (const Int128 left = rest(j); !(left & 1) || magnitude(slope(j)) == 1) {
                vote(vertices_[ends_[j][0].vertex].tree, left ? left / slope(j) : 0, weight);
            }
        }
        std::sort(votes.begin(), votes.end());
        std::vector<Int128> shifts(trees_);
        Int64 sum = 0;
        for (std::size_t k = 0; k < votes.size(); ++k) {
            const auto& [tree, shift, weight] = votes[k];
            const bool goes_on =
                k && std::get<0>(votes[k - 1]) == tree && std::get<1>(votes[k - 1]) == shift;
            sum = goes_on * sum + weight;
            if (sum > most[tree]) most[tree] = sum, shifts[tree] = shift;
        }
        for (Index v : order_) {
            add_product(vertices_[v].potential, vertices_[v].sign, shifts[vertices_[v].tree]);
        }
    }

    // The rest is short if it halves the row, or if it is on no edge and might pass for a vertex.
    nb::object take_off() {
        const std::size_t length = touched_.size();
        std::size_t size = 0;
        bool is_plain = true;
        for (Index v : order_) {
            const Int128 potential = vertices_[v].potential;
            if (!potential) continue;
            if (vertices_[v].has_slack) ++size, is_plain &= magnitude(potential) <= 4;
            rows_.each(v, [&](std::size_t entry, std::size_t j) {
                add(j, times(-potential, values_.get<Int128>(entry)));
            });
        }
        std::vector<Index> columns;
        std::copy_if(touched_.begin(), touched_.end(), std::back_inserter(columns),
                     [&](Index j) { return row_[j] != 0; });
        std::sort(columns.begin(), columns.end());
        columns.erase(std::unique(columns.begin(), columns.end()), columns.end());
        for (Index j : columns) ++size, is_plain &= !ends_[j][1].value;
        if (size > (is_plain ? 2 * length : length / 2)) return nb::none();
        nb::dict potentials, left;
        for (Index v : order_) {
            if (!vertices_[v].potential) continue;
            vertices_[v].is_loaded = true;
            potentials[nb::int_(v)] = object_of(vertices_[v].potential);
        }
        for (Index j : columns) left[nb::int_(j)] = object_of(row_[j]);
        return nb::make_tuple(potentials, left);
    }
};

}  // namespace

void bind_potentials(nb::module_& module) {
    nb::class_<Potentials>(module, "Potentials")
        .def(nb::init<nb::handle, nb::handle, nb::handle, std::size_t>())
        .def("split", &Potentials::split)
        .def("is_balanced", &Potentials::is_balanced);
}

}  // namespace oddcut
