// A Lagrangian bound for models whose binary columns switch vertices on.
//
// A hub is a row `sum of x <= capacity * y`. Every other row is priced, and each hub is then a
// knapsack, whose gain goes to its switch. That is as strong as the LP with `x <= upper * y` for
// every edge. The volume algorithm (Barahona and Anbil, 2000) finds the prices in floating point;
// the cut is then made from rounded prices, in integers.
#include <tuple>

#include "floats.h"
#include "sums.h"

namespace oddcut {

inline void add_product(double& sum, double a, double b) { sum += a * b; }

namespace {

using Index = std::uint32_t;

struct Hub {
    Index row, place;  // the place is that of its switch in y
    int sign;          // of the row's entries in x
    Index first, end;  // its columns, in the order of the Lagrangian
};

// The model without its hubs' rows. Columns are in the order: hub by hub, the other x, and then y.
struct Layout {
    std::vector<Hub> hubs;
    std::vector<Index> columns, start{0}, rows;  // the model's column; then the matrix by columns
    std::vector<Index> priced;                   // the model's row for each of `rows`
    Index first_loose = 0, first_y = 0;
};

template <class N>
struct Lagrangian {
    std::vector<N> cost, lower, upper, value, low, high, capacity;  // an absent side is 0 here
    std::vector<N> reduced;  // by column; a switch's is less the gains of its hubs
    std::vector<N> rate;     // by hub: the gain of the last unit that fits, if it is full
    std::vector<std::pair<N, Index>> gains;

    template <class Convert>
    explicit Lagrangian(const Lagrangian<Int128>& exact, Convert convert)
        : cost(convert(exact.cost)),
          lower(convert(exact.lower)),
          upper(convert(exact.upper)),
          value(convert(exact.value)),
          low(convert(exact.low)),
          high(convert(exact.high)),
          capacity(convert(exact.capacity)) {}
    Lagrangian() = default;

    // Returns the least priced cost but for y. `take(hub, column, amount)` gets the x of each hub
    // that `is_wanted`, and then with no hub the other x. Linear time if capacities are ample.
    template <class Wanted, class Take>
    N solve(const Layout& at, const std::vector<N>& prices, N scale, Wanted is_wanted, Take take) {
        reduced.resize(cost.size()), rate.assign(at.hubs.size(), 0);
        const auto reduce = [&](Index j) {
            N sum = 0;
            add_product(sum, scale, cost[j]);
            for (Index k = at.start[j]; k < at.start[j + 1]; ++k) {
                add_product(sum, -prices[at.rows[k]], value[k]);
            }
            return reduced[j] = sum;
        };
        N total = 0;
        for (Index i = 0; i < prices.size(); ++i) {
            add_product(total, prices[i], prices[i] > 0 ? low[i] : high[i]);
        }
        for (Index j = at.first_y; j < cost.size(); ++j) reduce(j);
        for (Index h = 0; h < at.hubs.size(); ++h) {
            const Hub& hub = at.hubs[h];
            if (!is_wanted(hub)) continue;
            N room = capacity[h], asked = 0;
            gains.clear();
            for (Index j = hub.first; j < hub.end; ++j) {
                if (reduce(j) < 0)
                    gains.emplace_back(reduced[j], j), add_product(asked, upper[j], 1);
            }
            const bool is_full = asked >= room;
            if (is_full) std::sort(gains.begin(), gains.end());
            for (const auto& [loss, j] : gains) {
                const N amount = std::min(room, upper[j]);
                add_product(reduced[at.first_y + hub.place], loss, amount);
                take(&hub, j, amount);
                if (is_full) rate[h] = -loss;
                if ((room -= amount) <= 0) break;
            }
        }
        for (Index j = at.first_loose; j < at.first_y; ++j) {
            const N amount = reduce(j) < 0 ? upper[j] : lower[j];
            add_product(total, reduced[j], amount);
            if (amount) take(nullptr, j, amount);
        }
        return total;
    }
};

class SwitchPricer {
public:
    // A hub is its row, the place of its switch in y, its sign and its capacity. No two share an x.
    // All columns have bounds. Raises OverflowError if a number does not fit.
    SwitchPricer(nb::handle model, nb::handle y_columns, nb::handle hubs) try {
        const auto field = [&](const char* name) { return Numbers(model.attr(name)); };
        const Numbers cost = field("cost"), lower = field("lower"), upper = field("upper"),
                      value = field("value"), low = field("row_lower"), high = field("row_upper"),
                      y(y_columns);
        const Rows matrix(model.attr("start"), model.attr("index"), cost.size());
        constexpr Index none = Index(-1);
        std::vector<Index> place(cost.size(), none);
        std::vector<char> is_y(cost.size()), is_hub(matrix.count());
        for (std::size_t k = 0; k < y.size(); ++k) is_y[y.position(k, cost.size())] = true;
        const auto append = [&](std::size_t j) {
            if (place[j] != none) throw nb::value_error("a column comes twice");
            place[j] = Index(at_.columns.size()), at_.columns.push_back(Index(j));
            exact_.cost.push_back(cost.get<Int128>(j));
            exact_.lower.push_back(lower.get<Int128>(j)),
                exact_.upper.push_back(upper.get<Int128>(j));
        };
        for (nb::handle item : hubs) {
            const Numbers hub(item, "a hub", 4);
            const auto i = Index(hub.position(0, matrix.count())),
                       first = Index(at_.columns.size());
            matrix.each(i, [&](std::size_t, std::size_t j) { is_y[j] ? void() : append(j); });
            at_.hubs.push_back({i, Index(hub.position(1, y.size())), int(hub.get<Int64>(2)), first,
                                Index(at_.columns.size())});
            exact_.capacity.push_back(hub.get<Int128>(3)), is_hub[i] = true;
        }
        at_.first_loose = Index(at_.columns.size());
        for (std::size_t j = 0; j < cost.size(); ++j) {
            if (!is_y[j] && place[j] == none) append(j);
        }
        at_.first_y = Index(at_.columns.size());
        for (std::size_t k = 0; k < y.size(); ++k) append(y.position(k, cost.size()));

        std::vector<std::tuple<Index, Index, Int128>> entries;  // a column, a priced row, a value
        for (Index i = 0; i < matrix.count(); ++i) {
            if (is_hub[i]) continue;
            double squares = 0, count = 0;
            matrix.each(i, [&](std::size_t entry, std::size_t j) {
                const Int128 a = value.get<Int128>(entry);
                entries.emplace_back(place[j], Index(at_.priced.size()), a);
                squares += double(a) * double(a) *
                           (double(exact_.upper[place[j]]) - double(exact_.lower[place[j]]));
                ++count;
            });
            at_.priced.push_back(i), mobility_.push_back(squares > 0 ? count / squares : 0);
            has_low_.push_back(!low.is_absent(i)), has_high_.push_back(!high.is_absent(i));
            exact_.low.push_back(has_low_.back() ? low.get<Int128>(i) : 0);
            exact_.high.push_back(has_high_.back() ? high.get<Int128>(i) : 0);
        }
        std::sort(entries.begin(), entries.end());
        at_.start.assign(cost.size() + 1, 0);
        for (const auto& [j, i, a] : entries)
            ++at_.start[j + 1], at_.rows.push_back(i), exact_.value.push_back(a);
        for (std::size_t j = 0; j < cost.size(); ++j) at_.start[j + 1] += at_.start[j];
        rough_ = Lagrangian<double>(
            exact_, [](const auto& items) { return Floats(items.begin(), items.end()); });
    } catch (const Overflow&) {
        throw std::overflow_error("a number is too long");
    }

    // Raises the bound on a box of y toward `goal`, from some prices or from None. Ends after
    // `most` steps, or once `patience` of them have closed less than `share` of what is left.
    // Returns the prices, the average y, and the number of steps.
    nb::tuple ascend(nb::handle start, nb::handle lower, nb::handle upper, double goal, int most,
                     int patience, double share, nb::handle stop) {
        const std::size_t m = at_.priced.size(), p = at_.columns.size() - at_.first_y;
        const Floats least = to_floats(lower, p), greatest = to_floats(upper, p);
        Floats best = start.is_none() ? Floats(m) : to_floats(start, m), trial(m), way(m);
        Floats rows(m), y(p), mean_rows(m), mean_y(p);
        double bound = evaluate(best, least, greatest, mean_rows, mean_y), earlier = bound;
        double length = 0.1, memory = 0.1;
        int steps = 0;
        for (int failures = 0; steps < most && bound < goal; ++steps) {
            const double aim = std::isfinite(goal) ? goal : bound + 0.1 * std::abs(bound) + 1;
            if (steps && steps % patience == 0) {
                if (bound - earlier < share * (aim - bound) || nb::bool_(nb::handle(stop()))) break;
                earlier = bound;
            }
            double norm = 0;
            for (std::size_t i = 0; i < m; ++i) {
                way[i] = slope(i, best[i], mean_rows[i]);
                norm += mobility_[i] * way[i] * way[i];
            }
            if (!(norm > 1e-12)) break;
            const double step = length * (aim - bound + 1e-3 * std::abs(aim) + 1) / norm;
            for (std::size_t i = 0; i < m; ++i) {
                const double price = best[i] + step * mobility_[i] * way[i];
                trial[i] = (price > 0 ? has_low_[i] : has_high_[i]) ? price : 0;
            }
            const double value = evaluate(trial, least, greatest, rows, y);
            // The new point gets the weight that makes the average's violation least.
            double across = 0, own = 0;
            for (std::size_t i = 0; i < m; ++i) {
                const double now = slope(i, best[i], rows[i]);
                across += mobility_[i] * now * way[i], own += mobility_[i] * now * now;
            }
            const double apart = own + norm - 2 * across;
            const double weight =
                std::clamp(apart > 0 ? (norm - across) / apart : 1, memory / 10, memory);
            for (std::size_t i = 0; i < m; ++i) mean_rows[i] += weight * (rows[i] - mean_rows[i]);
            for (std::size_t k = 0; k < p; ++k) mean_y[k] += weight * (y[k] - mean_y[k]);
            if (value > bound) {
                bound = value, best.swap(trial), failures = 0;
                if (across >= 0) length = std::min(2.0, 1.1 * length);
            } else if (++failures % 10 == 0) {
                length *= 0.66;
            }
        }
        return nb::make_tuple(list_of(best), list_of(mean_y), steps);
    }

    // `scale * objective >= constant + slopes·y`, with the multipliers of the model's rows and, by
    // hub and column, of `x <= upper * y`. Only hubs that the box leaves open to choice use those.
    // None if a number is too long.
    nb::object cut(nb::handle given, nb::handle lower, nb::handle upper, int bits) try {
        const std::size_t p = at_.columns.size() - at_.first_y;
        const Floats rough = to_floats(given, at_.priced.size()), least = to_floats(lower, p),
                     greatest = to_floats(upper, p);
        double largest = 1;
        for (double price : rough) largest = std::max(largest, std::abs(price));
        if (!(largest < 1e30)) return nb::none();
        const Int128 scale = Int128(1) << std::max(0, bits - std::ilogb(largest));
        std::vector<Int128> prices;
        nb::dict rows, ties;
        for (std::size_t i = 0; i < rough.size(); ++i) {
            prices.push_back(Int128(std::round(rough[i] * double(scale))));
            if (prices[i] && !(prices[i] > 0 ? has_low_[i] : has_high_[i])) prices[i] = 0;
            if (prices[i]) rows[nb::int_(at_.priced[i])] = object_of(prices[i]);
        }
        Int128 constant = exact_.solve(
            at_, prices, scale, [](const Hub&) { return true; }, [](const Hub*, Index, Int128) {});
        for (Index h = 0; h < at_.hubs.size(); ++h) {
            const Hub& hub = at_.hubs[h];
            Int128 rate = exact_.rate[h], tied = 0;
            for (Index j = hub.first; !greatest[hub.place] && j < hub.end; ++j) {
                rate = std::max(rate, -exact_.reduced[j]);
            }
            Int128& slope = exact_.reduced[at_.first_y + hub.place];
            add_product(slope, exact_.rate[h] - rate, exact_.capacity[h]);
            nb::dict own;
            for (Index j = hub.first; j < hub.end; ++j) {
                const Int128 gain = -exact_.reduced[j];
                if (gain <= exact_.rate[h] || !exact_.upper[j]) continue;
                add_product(tied, gain - exact_.rate[h], exact_.upper[j]);
                if (least[hub.place] != greatest[hub.place])
                    own[nb::int_(at_.columns[j])] = object_of(gain - rate);
            }
            if (least[hub.place] == greatest[hub.place]) add_product(slope, tied, 1);
            if (least[hub.place]) add_product(constant, tied, -1);
            if (rate) rows[nb::int_(hub.row)] = object_of(-hub.sign * rate);
            if (own.size()) ties[nb::int_(h)] = own;
        }
        const std::vector<Int128> slopes(exact_.reduced.begin() + at_.first_y,
                                         exact_.reduced.end());
        return nb::make_tuple(object_of(scale), object_of(constant), numbers_of(slopes), rows,
                              ties);
    } catch (const Overflow&) {
        return nb::none();
    }

private:
    struct Taken {
        const Hub* hub;
        Index column;
        double amount;
    };

    Layout at_;
    Lagrangian<Int128> exact_;
    Lagrangian<double> rough_;
    Floats mobility_;  // by priced row: how far its price moves for a unit of violation
    std::vector<char> has_low_, has_high_;
    std::vector<Taken> taken_;

    // Of the bound, in the price of a row with this activity.
    double slope(std::size_t i, double price, double activity) const {
        if (price > 0 || (!price && has_low_[i] && activity < rough_.low[i]))
            return rough_.low[i] - activity;
        if (price < 0 || (has_high_[i] && activity > rough_.high[i]))
            return rough_.high[i] - activity;
        return 0;
    }

    // The bound at some prices, with the priced rows' activities and y where it is reached.
    double evaluate(const Floats& prices, const Floats& least, const Floats& greatest, Floats& rows,
                    Floats& y) {
        taken_.clear();
        double total = rough_.solve(
            at_, prices, 1, [&](const Hub& hub) { return greatest[hub.place] > 0; },
            [&](const Hub* hub, Index j, double amount) {
                taken_.push_back({hub, j, amount});
            });
        for (Index k = 0; k < y.size(); ++k) {
            const double cost = rough_.reduced[at_.first_y + k];
            y[k] = cost < 0 ? greatest[k] : least[k], total += cost * y[k];
            taken_.push_back({nullptr, at_.first_y + k, y[k]});
        }
        std::fill(rows.begin(), rows.end(), 0);
        for (const auto& [hub, j, amount] : taken_) {
            if (hub && !y[hub->place]) continue;
            for (Index k = at_.start[j]; k < at_.start[j + 1]; ++k)
                rows[at_.rows[k]] += amount * rough_.value[k];
        }
        return total;
    }
};

}  // namespace

void bind_switches(nb::module_& module) {
    nb::class_<SwitchPricer>(module, "SwitchPricer")
        .def(nb::init<nb::handle, nb::handle, nb::handle>())
        .def("ascend", &SwitchPricer::ascend, nb::arg().none(), nb::arg(), nb::arg(), nb::arg(),
             nb::arg(), nb::arg(), nb::arg(), nb::arg())
        .def("cut", &SwitchPricer::cut);
}

}  // namespace oddcut
