// A block as Python sees it: its distances, and passes of pricing. See pairs/space.py.
#include <nanobind/ndarray.h>

#include <optional>

#include "pass.h"
#include "vector.h"

namespace oddcut {

namespace {

using namespace pairs;

template <class Item>
using Flat = nb::ndarray<const Item, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

void require(bool holds) {
    if (!holds) throw nb::value_error("the arrays of a block do not fit together");
}

// The items of an array of a known length, each of which must be from 0 to `end` - 1.
const Int64* indices(const Flat<Int64>& array, std::size_t size, std::size_t end) {
    const auto is_index = [&](Int64 item) { return std::size_t(item) < end; };
    require(array.size() == size && std::all_of(array.data(), array.data() + size, is_index));
    return array.data();
}

template <class Item, class Get>
nb::bytes as_bytes(std::size_t count, Get get) {
    std::vector<Item> items(count);
    for (std::size_t k = 0; k < count; ++k) items[k] = Item(get(k));
    return nb::bytes(items.data(), count * sizeof(Item));
}

class PairSearch {
public:
    PairSearch(std::size_t size, std::size_t first, int metric, Flat<Int64> coordinates,
               Int64 divisor, bool rounds_up, Flat<double> matrix, double longest,
               Flat<Int64> values, Flat<Int64> widths)
        : coordinates_(coordinates), values_(values), matrix_(matrix) {
        require(size > first && size < UINT32_MAX && metric >= 0 && metric <= int(Metric::matrix) &&
                divisor > 0);
        space_ = {size,
                  first,
                  Metric(metric),
                  coordinates.size() / size,
                  coordinates.data(),
                  divisor,
                  rounds_up,
                  matrix.data(),
                  longest,
                  {}};
        const std::size_t count = first ? first * (size - first) : size * (size - 1) / 2;
        require(space_.metric == Metric::matrix ? matrix.size() == count && !space_.dimension
                                                : space_.dimension > 0);
        require(values.size() == widths.size() / 2 * size);
        for (std::size_t k = 0; k < widths.size() / 2; ++k) {
            space_.calipers.push_back({values.data() + k * size, widths(2 * k), widths(2 * k + 1)});
        }
    }

    nb::object distances(Flat<Int64> u, Flat<Int64> v) const {
        const Int64 *first = indices(u, u.size(), space_.size),
                    *second = indices(v, u.size(), space_.size);
        Vector result(u.size(), 0);
        for (std::size_t k = 0; k < u.size(); ++k)
            result.set(k, space_.distance(Vertex(first[k]), Vertex(second[k])));
        return std::move(result).finish();
    }

    // The vertices of a side, in an order that keeps near ones together.
    nb::bytes order(bool side) {
        const std::vector<Vertex>& order = tree(side).order;
        return as_bytes<Int64>(order.size(), [&](std::size_t k) { return order[k]; });
    }

    // Searches from some vertices of one side. Gives the pairs' two ends and their reduced costs as
    // bytes, then `least_left` and the work; or None after a stop.
    nb::object price(double factor, double slop, double threshold, Flat<double> potentials,
                     Flat<Int64> homes, Flat<Int64> parents, Flat<double> weights,
                     Flat<Int64> skip_start, Flat<Int64> skipped, std::size_t each,
                     std::size_t quota, bool forward, int orthant, Flat<Int64> sources,
                     nb::handle stop) {
        const std::size_t size = space_.size, count = weights.size();
        for (std::size_t set = 1; set < parents.size(); ++set) require(parents(set) < Int64(set));
        require(potentials.size() == size && each && sources.size());
        const Int64* const from = indices(sources, sources.size(), size);
        const bool side = std::size_t(from[0]) >= space_.first;
        const Request request{factor,
                              slop,
                              threshold,
                              potentials.data(),
                              indices(homes, size, count),
                              indices(skip_start, size + 1, skipped.size() + 1),
                              skipped.data(),
                              each,
                              quota,
                              forward && !space_.first,
                              space_.dimension < 31 ? orthant : -1};
        const CommonSets sets(indices(parents, count, count), weights.data(), count);
        Watch watch(stop);
        Pass pass(space_, tree(!side), request, sets, watch);
        const std::vector<Found>& found = pass.found;
        try {
            for (std::size_t k = 0; k < sources.size(); ++k) {
                require((std::size_t(from[k]) >= space_.first) == side);
                pass.search_from(Vertex(from[k]));
            }
        } catch (const Stopped&) {
            return nb::none();
        }
        return nb::make_tuple(
            as_bytes<Int64>(found.size(), [&](std::size_t k) { return found[k].u; }),
            as_bytes<Int64>(found.size(), [&](std::size_t k) { return found[k].v; }),
            as_bytes<double>(found.size(), [&](std::size_t k) { return found[k].reduced; }),
            pass.least_left, watch.work);
    }

private:
    Flat<Int64> coordinates_, values_;  // kept alive for `space_`
    Flat<double> matrix_;
    Space space_;
    std::optional<KdTree> trees_[2];

    const KdTree& tree(bool side) {
        const std::size_t first = space_.first;
        std::optional<KdTree>& made = trees_[first && side];
        if (!made) made.emplace(space_, side ? first : 0, first && !side ? first : space_.size);
        return *made;
    }
};

}  // namespace

void bind_pairs(nb::module_& module) {
    nb::class_<PairSearch>(module, "PairSearch")
        .def(nb::init<std::size_t, std::size_t, int, Flat<Int64>, Int64, bool, Flat<double>, double,
                      Flat<Int64>, Flat<Int64>>())
        .def("distances", &PairSearch::distances)
        .def("order", &PairSearch::order)
        .def("price", &PairSearch::price);
}

}  // namespace oddcut
