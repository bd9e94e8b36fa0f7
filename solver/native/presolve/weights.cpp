// Which columns are too heavy for a matching, and a good set of rows to take out for their sake.
//
// An entry weighs its absolute value, but at most 3. An integer column may weigh 2 in all, and a
// continuous one nothing. What it has beyond that is its excess.
#include <queue>

#include "sums.h"

namespace oddcut {

namespace {

class ColumnWeights {
public:
    // The model's coefficients are whole.
    explicit ColumnWeights(nb::handle model)
        : rows_(model.attr("start"), model.attr("index"),
                nb::len(nb::handle(model.attr("integer")))) {
        for (nb::handle integer : model.attr("integer")) {
            excess_.push_back(integer.ptr() == Py_True || nb::bool_(integer) ? -2 : 0);
        }
        const Numbers values(model.attr("value"), "value",
                             nb::len(nb::handle(model.attr("index"))));
        weights_.resize(values.size(), 3);
        for (std::size_t k = 0; k < values.size(); ++k) {
            try {
                const Int128 value = values.get<Int128>(k);
                if (-3 < value && value < 3) weights_[k] = char(magnitude(value));
            } catch (const Overflow&) {
            }
        }
        for (std::size_t i = 0; i < rows_.count(); ++i) add_row(excess_, i, 1);
    }

    // The columns that have an excess without these rows.
    nb::object heavy_without(nb::handle rows) const {
        const Numbers gone(rows);
        std::vector<int> left = excess_;
        for (std::size_t k = 0; k < gone.size(); ++k) {
            add_row(left, gone.position(k, rows_.count()), -1);
        }
        std::vector<Int64> heavy;
        for (std::size_t j = 0; j < left.size(); ++j) {
            if (left[j] > 0) heavy.push_back(Int64(j));
        }
        return Vector(std::move(heavy)).finish();
    }

    // Rows that, with the columns that stay too heavy, make a small backdoor. They are taken by the
    // excess that they remove, ties by name, and the best prefix is kept. Near-linear time.
    nb::list greedy_rows(const nb::list& names) const {
        if (names.size() != rows_.count()) throw nb::value_error("each row needs a name");
        std::vector<int> left = excess_;
        const auto gain = [&](std::size_t i) {
            Int64 sum = 0;
            rows_.each(i, [&](std::size_t entry, std::size_t j) {
                sum += std::clamp<int>(left[j], 0, weights_[entry]);
            });
            return sum;
        };
        using Offer = std::pair<Int64, std::size_t>;  // a gain, and its row
        const auto is_worse = [&](const Offer& a, const Offer& b) {
            if (a.first != b.first) return a.first < b.first;
            const int order = PyUnicode_Compare(PyList_GET_ITEM(names.ptr(), a.second),
                                                PyList_GET_ITEM(names.ptr(), b.second));
            if (PyErr_Occurred()) throw nb::python_error();
            return order ? order > 0 : a.second > b.second;
        };
        std::priority_queue<Offer, std::vector<Offer>, decltype(is_worse)> queue(is_worse);
        for (std::size_t i = 0; i < rows_.count(); ++i) {
            if (const Int64 sum = gain(i)) queue.push({sum, i});
        }
        auto heavy =
            std::size_t(std::count_if(left.begin(), left.end(), [](int e) { return e > 0; }));
        std::size_t best_size = heavy, best_length = 0;
        std::vector<std::size_t> taken;
        while (heavy && taken.size() < best_size && !queue.empty()) {
            const auto [promised, i] = queue.top();
            queue.pop();
            if (const Int64 now = gain(i); now != promised) {  // Gains only fall.
                queue.push({now, i});
                continue;
            }
            taken.push_back(i);
            rows_.each(i, [&](std::size_t entry, std::size_t j) {
                heavy -= 0 < left[j] && left[j] <= weights_[entry];
                left[j] -= weights_[entry];
            });
            if (taken.size() + heavy <= best_size) {
                best_size = taken.size() + heavy;
                best_length = taken.size();
            }
        }
        // Put back, last first, the rest, and each row that makes no further column too heavy.
        nb::list needed;
        for (std::size_t k = taken.size(); k-- > 0;) {
            bool is_needed = false;
            rows_.each(taken[k], [&](std::size_t entry, std::size_t j) {
                is_needed |= -weights_[entry] < left[j] && left[j] <= 0;
            });
            is_needed&& k < best_length ? needed.append(taken[k]) : add_row(left, taken[k], 1);
        }
        return needed;
    }

private:
    Rows rows_;
    std::vector<signed char> weights_;  // by entry
    std::vector<int> excess_;           // by column

    void add_row(std::vector<int>& sums, std::size_t i, int sign) const {
        rows_.each(i, [&](std::size_t entry, std::size_t j) { sums[j] += sign * weights_[entry]; });
    }
};

}  // namespace

void bind_weights(nb::module_& module) {
    nb::class_<ColumnWeights>(module, "ColumnWeights")
        .def(nb::init<nb::handle>())
        .def("heavy_without", &ColumnWeights::heavy_without)
        .def("greedy_rows", &ColumnWeights::greedy_rows);
}

}  // namespace oddcut
