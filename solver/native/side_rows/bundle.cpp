// The master program of the proximal bundle method, in floats; see side_rows/ascent.py.
//
// Its columns are the cuts (matchings, whose shares add up to 1), and others with bounds: rays,
// loose columns, and a slack for each side row. With r = the sum of the columns times their values,
// it minimises
//
//     cost - centre·r + step/2 |r|^2,    and then    prices = centre - step r
//
// maximise the cuts' bound less |prices - centre|^2 / (2 step). The method is an active set with
// one Cholesky factor, which every solve takes over from the last. A change of the set costs
// O(h^2), and a look at all columns O(h) for each.
#include <algorithm>

#include "floats.h"

namespace oddcut {

namespace {

class Bundle {
public:
    // `units` are the typical sizes of the rows, in which r is measured.
    explicit Bundle(const nb::list& units)
        : rows_(units.size()), units_(to_floats(units, rows_)), origin_(rows_) {}

    // `measures` are the cost, and then the entries from the row `first` on.
    void add_column(const nb::list& measures, std::size_t first, double lower, double upper) {
        Column column = read(measures, first);
        column.lower = lower;
        column.upper = upper;
        column.value = lower > -INFINITY ? lower : upper < INFINITY ? upper : 0;
        columns_.push_back(std::move(column));
    }

    void add_cut(const nb::list& measures, Int64 name) {
        Column cut = read_cut(measures);
        cut.name = name;
        columns_.push_back(std::move(cut));
        if (free_.empty()) {
            columns_.back().value = 1;
            free_.push_back(columns_.size() - 1);
            rebuild();
        }
    }

    // The bound at some prices, if this is their best matching. The prices must be feasible.
    double bound(const nb::list& measures, const nb::list& given) const {
        const Floats prices = in_units(given);
        double total = origin_cost_ - dot(prices.data(), origin_.data(), rows_);
        total += rate(read_cut(measures), prices);
        for (const Column& column : columns_) {
            if (column.is_cut()) continue;
            const double slope = rate(column, prices),
                         end = slope > 0 ? column.lower : column.upper;
            total += slope * (std::isfinite(end) ? end : column.value);
        }
        return total;
    }

    // The next prices, and the bound that the cuts promise there; None if the floats have failed.
    nb::object solve(const nb::list& centre, double step) {
        if (free_.empty()) throw nb::value_error("the bundle has no cut");
        centre_ = in_units(centre);
        step_ = step;
        if (++solves_ > rows_ / 8) rebuild();
        for (Column& column : columns_) column.is_stuck = false;
        bool is_done = false;
        for (std::size_t left = 100 + 10 * columns_.size(); !is_done && left; --left) {
            if (descend()) is_done = !enter();
        }
        const Floats residual = update_prices();
        double promise = origin_cost_ - dot(prices_.data(), residual.data(), rows_);
        for (Column& column : columns_) {
            promise += column.cost * column.value;
            column.idle = column.is_free ? 0 : column.idle + 1;
        }
        if (!is_done || !std::isfinite(promise)) return nb::none();
        Floats prices(prices_);
        for (std::size_t i = 0; i < rows_; ++i) prices[i] /= units_[i];
        return nb::make_tuple(list_of(prices), promise);
    }

    // The share of each cut that is still kept, by name.
    nb::dict shares() const {
        nb::dict result;
        for (const Column& column : columns_) {
            if (column.is_cut()) result[nb::int_(column.name)] = column.value;
        }
        return result;
    }

private:
    static constexpr double ridge = 1e-11;        // keeps the factor of dependent columns regular
    static constexpr std::size_t most_idle = 40;  // solves without a share; then a cut is dropped

    struct Column {
        Floats entries;  // of a cut: less the origin
        std::size_t first = 0;
        double cost = 0, lower = 0, upper = INFINITY, value = 0, norm = 0;
        Int64 name = -1;  // of a cut
        std::size_t idle = 0;
        bool is_free = false, is_stuck = false;

        bool is_cut() const { return name >= 0; }
    };

    std::size_t rows_, solves_ = 0;
    Floats units_, centre_, prices_;
    Floats origin_;  // a recent mix, from which cuts are measured lest their differences drown
    double origin_cost_ = 0, step_ = 1;
    double weight_ = 1;  // of the row that adds up the shares, in the factor
    std::vector<Column> columns_;
    std::vector<std::size_t> free_;  // the columns that are not held at a bound
    std::vector<Floats> factor_;     // the rows of L, where L L' holds the products of those

    Floats in_units(const nb::list& given) const {
        Floats prices = to_floats(given, rows_);
        for (std::size_t i = 0; i < rows_; ++i) prices[i] *= units_[i];
        return prices;
    }

    Column read(const nb::list& measures, std::size_t first) const {
        const Floats numbers = to_floats(measures, measures.size());
        if (numbers.empty() || first + numbers.size() > rows_ + 1) throw nb::index_error();
        Column column;
        column.cost = numbers[0];
        column.first = first;
        for (std::size_t k = 1; k < numbers.size(); ++k) {
            column.entries.push_back(numbers[k] / units_[first + k - 1]);
        }
        column.norm = std::sqrt(product(column, column));
        return column;
    }

    Column read_cut(const nb::list& measures) const {
        Column cut = read(measures, 0);
        if (cut.entries.size() != rows_) throw nb::index_error();
        move(cut, origin_, origin_cost_);
        return cut;
    }

    void move(Column& cut, const Floats& origin, double cost) const {
        add_multiple(cut.entries.data(), -1, origin.data(), rows_);
        cut.cost -= cost;
        cut.norm = std::sqrt(product(cut, cut));
    }

    static double product(const Column& a, const Column& b) {
        const std::size_t first = std::max(a.first, b.first);
        const std::size_t end = std::min(a.first + a.entries.size(), b.first + b.entries.size());
        if (first >= end) return 0;
        return dot(&a.entries[first - a.first], &b.entries[first - b.first], end - first);
    }

    static double rate(const Column& column, const Floats& prices) {
        const Floats& entries = column.entries;
        return column.cost - dot(prices.data() + column.first, entries.data(), entries.size());
    }

    // Returns r.
    Floats update_prices() {
        Floats residual(origin_);
        for (const Column& column : columns_) {
            if (column.value == 0) continue;
            add_multiple(residual.data() + column.first, column.value, column.entries.data(),
                         column.entries.size());
        }
        prices_ = centre_;
        add_multiple(prices_.data(), -step_, residual.data(), rows_);
        return residual;
    }

    // Moves the origin to the mix, drops the idle cuts, and factors afresh.
    void rebuild() {
        for (std::size_t k : free_) columns_[k].is_free = true;
        const auto is_stale = [&](const Column& c) {
            return c.is_cut() && c.idle > most_idle + rows_ / 4;
        };
        columns_.erase(std::remove_if(columns_.begin(), columns_.end(), is_stale), columns_.end());
        Floats mix(rows_);
        double cost = 0, total = 0;
        for (const Column& column : columns_) total += column.is_cut() ? column.value : 0;
        for (Column& column : columns_) {
            if (!column.is_cut()) continue;
            add_multiple(mix.data(), column.value /= total, column.entries.data(), rows_);
            cost += column.value * column.cost;
        }
        add_multiple(origin_.data(), 1, mix.data(), rows_);
        origin_cost_ += cost;
        weight_ = 1;
        for (Column& column : columns_) {
            if (!column.is_cut()) continue;
            move(column, mix, cost);
            weight_ += column.value * column.norm * column.norm;
        }
        free_.clear();
        factor_.clear();
        solves_ = 0;
        for (std::size_t k = 0; k < columns_.size(); ++k) {
            if (columns_[k].is_free) release(k);
        }
    }

    void forward(Floats& y) const {
        for (std::size_t k = 0; k < factor_.size(); ++k) {
            y[k] = (y[k] - dot(factor_[k].data(), y.data(), k)) / factor_[k][k];
        }
    }

    void release(std::size_t k) {
        Column& column = columns_[k];
        column.is_free = true;
        free_.push_back(k);
        Floats row;
        for (std::size_t other : free_) {
            const bool are_cuts = column.is_cut() && columns_[other].is_cut();
            row.push_back(product(column, columns_[other]) + (are_cuts ? weight_ : 0));
        }
        forward(row);
        const double rest = row.back() - dot(row.data(), row.data(), row.size() - 1);
        row.back() = std::sqrt(std::max(rest, ridge * row.back() + 1e-100));
        factor_.push_back(std::move(row));
    }

    // Takes the free column at a place out of the factor, by Givens rotations.
    void hold(std::size_t place) {
        columns_[free_[place]].is_free = false;
        free_.erase(free_.begin() + std::ptrdiff_t(place));
        factor_.erase(factor_.begin() + std::ptrdiff_t(place));
        for (std::size_t k = place; k < factor_.size(); ++k) {
            const double length = std::hypot(factor_[k][k], factor_[k][k + 1]);
            const double cosine = factor_[k][k] / length, sine = factor_[k][k + 1] / length;
            for (std::size_t later = k; later < factor_.size(); ++later) {
                double &a = factor_[later][k], &b = factor_[later][k + 1];
                const double turned = cosine * a + sine * b;
                b = cosine * b - sine * a;
                a = turned;
            }
            factor_[k].pop_back();
        }
    }

    // The priced cost of the mix: what a cut must undercut.
    double level() const {
        double sum = 0;
        for (std::size_t k : free_) {
            if (columns_[k].is_cut()) sum += columns_[k].value * rate(columns_[k], prices_);
        }
        return sum;
    }

    // Newton's step in the free columns. False if a bound cut it short.
    bool descend() {
        update_prices();
        const double mixed = level();
        Floats way, cuts;
        for (std::size_t k : free_) {
            cuts.push_back(columns_[k].is_cut());
            way.push_back((cuts.back() * mixed - rate(columns_[k], prices_)) / step_);
        }
        forward(way);
        forward(cuts);
        const std::size_t size = way.size();
        const double along =
            dot(way.data(), cuts.data(), size) / dot(cuts.data(), cuts.data(), size);
        add_multiple(way.data(), -along, cuts.data(), size);
        for (std::size_t k = size; k-- > 0;) {
            way[k] /= factor_[k][k];
            add_multiple(way.data(), -way[k], factor_[k].data(), k);
        }
        const auto end = [&](std::size_t k) {
            return way[k] < 0 ? columns_[free_[k]].lower : columns_[free_[k]].upper;
        };
        const bool is_alone = std::count_if(free_.begin(), free_.end(), [&](std::size_t k) {
                                  return columns_[k].is_cut();
                              }) == 1;
        double length = 1;
        std::size_t blocking = size;
        for (std::size_t k = 0; k < size; ++k) {
            if (is_alone && columns_[free_[k]].is_cut()) way[k] = 0;
            if (way[k] == 0) continue;
            if (const double room = (end(k) - columns_[free_[k]].value) / way[k]; room < length) {
                length = std::max(room, 0.0);
                blocking = k;
            }
        }
        for (std::size_t k = 0; k < size; ++k) columns_[free_[k]].value += length * way[k];
        if (blocking == size) return true;
        Column& column = columns_[free_[blocking]];
        column.value = end(blocking);
        column.is_stuck = length == 0 && blocking + 1 == size;
        hold(blocking);
        return false;
    }

    // Frees the column that promises most. False if there is none.
    bool enter() {
        update_prices();
        const double mixed = level(), size = std::sqrt(dot(prices_.data(), prices_.data(), rows_));
        double steepest = 0;
        std::size_t chosen = 0;
        for (std::size_t k = 0; k < columns_.size(); ++k) {
            const Column& column = columns_[k];
            if (column.is_free || column.is_stuck) continue;
            const double slope = rate(column, prices_) - (column.is_cut() ? mixed : 0);
            if (column.value == (slope > 0 ? column.lower : column.upper)) continue;
            if (std::abs(slope) <= 1e-12 * (std::abs(column.cost) + size * column.norm)) continue;
            if (const double gain = std::abs(slope) / (column.norm + 1e-9); gain > steepest) {
                steepest = gain;
                chosen = k;
            }
        }
        if (steepest > 0) release(chosen);
        return steepest > 0;
    }
};

}  // namespace

void bind_bundle(nb::module_& module) {
    nb::class_<Bundle>(module, "Bundle")
        .def(nb::init<const nb::list&>())
        .def("add_column", &Bundle::add_column)
        .def("add_cut", &Bundle::add_cut)
        .def("bound", &Bundle::bound)
        .def("solve", &Bundle::solve)
        .def("shares", &Bundle::shares);
}

}  // namespace oddcut
