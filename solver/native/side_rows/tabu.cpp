// A tabu search for a matching that meets the side rows; see side_rows/heuristic.py. It works in
// floats, and whatever it proposes is checked exactly.
//
// A point's distance from the bound is the price of its matching plus its leftover. Each step takes
// the move of the pool that leaves the least
//
//     price + softness * leftover + a penalty for each violated side,
//
// unless the side rows have had those values before at no higher price. The true leftover of one
// move is often many times the price of a cheap one, so with a softness of 1 the search could not
// pass from one good point to the next. Each run draws one of two penalties:
//
//     sharp   linear, with a weight that grows while the side is violated; better with few rows
//     smooth  quadratic, from a margin that grows likewise; with many, each kink would hold it up
#include <deque>

#include "leftover.h"
#include "pool.h"

namespace oddcut {

namespace {

constexpr std::size_t few_moves = 256;   // until the pool has so many,
constexpr double first_breeding = 0.85;  // this share of the work goes to finding more,
constexpr double later_breeding = 0.3;   // and then this
constexpr double toll_share = 0.03;    // of the temperature, that each column of a move counts more
constexpr double urgent_share = 0.25;  // of the moves, that are sought for a violated row
constexpr double weight_change = 0.15;  // up in each step that violates a side; down if none is
constexpr double margin_change = 0.06;  // the same, in typical effects
constexpr double smooth_rows = 12;      // with so many, half of the runs are smooth
constexpr double steep = 32;  // typical costs for a row's largest entry; a dearer hinge is a wall
constexpr double most_heat = 6;  // a typical violation costs 2^heat temperatures; each run draws it
constexpr double run_steps = 300;       // without a better point, and as many again for ten rows
constexpr std::size_t most_tenure = 6;  // steps for which a move may not be undone

class TabuSearch {
public:
    // `values`, `lower`, `upper` and `reduced` are as for Cycles; the last is `2^shift` times too
    // large. The matching costs `price` more than the best one at these prices, and leaves
    // `excess`.
    TabuSearch(const Sketch& sketch, const Leftover& leftover, const nb::tuple& vectors,
               const nb::list& prices, const nb::list& excess, double price, double gap,
               std::size_t pool_size, std::uint64_t seed)
        : sketch_(sketch),
          leftover_(leftover),
          prices_(to_floats(prices, sketch.sides)),
          cycles_(sketch, vectors[0], vectors[1], vectors[2],
                  read_rates(vectors[3], vectors[4], vectors[5]), gap),
          pool_(sketch.sides, pool_size),
          dice_(seed),
          gap_(gap),
          state_{{}, to_floats(excess, sketch.sides), price},
          changes_(cycles_.columns()),
          is_changed_(cycles_.columns()),
          by_row_(sketch.sides),
          seen_(1 << 16) {
        if (leftover.rows != sketch.sides || !pool_size) throw nb::value_error("the sizes differ");
        if (cycles_.columns() != sketch.edges + sketch.vertices) throw nb::index_error();
        start_ = state_;
        walls_ = leftover.walls;
        for (const auto& hinge : leftover.hinges)
            (hinge.slope > steep ? walls_ : slopes_).push_back(hinge);
        for (std::size_t i = 0; i < sketch.sides; ++i) row_marks_.push_back(dice_.next() | 1);
        for (Push j = 0; j < cycles_.columns(); ++j) {
            if (!cycles_.has_room(2 * j) && !cycles_.has_room(2 * j + 1)) continue;
            order_.push_back(j);
            std::swap(order_.back(), order_[dice_.below(order_.size())]);
            if (j >= sketch.edges || 4 * sketch.length(j) > sketch.sides) continue;
            sketch.each(j, [&](std::size_t i, double a) { by_row_[i].push_back(2 * j + (a < 0)); });
        }
        std::stable_sort(order_.begin(), order_.end(),
                         [&](Push a, Push b) { return size_of(a) < size_of(b); });
    }

    // Goes on for so much work, or until a point is within `enough` of the bound. Only a point
    // nearer than `gap` is of use, and each must beat the last by `step`. Returns the last few, the
    // best first, each as its changes to the first matching.
    nb::list run(std::uint64_t work, double gap, double enough, double step, nb::handle stop) {
        Watch watch(stop);
        gap_ = gap;
        step_ = step;
        found_.clear();
        const auto goes_on = [&] {
            return gap_ > 0 && (found_.empty() || found_.back().total > enough);
        };
        try {
            note();
            while (!pool_.is_full() && passes_ == 0 && !order_.empty() && 2 * watch.work < work &&
                   goes_on()) {
                watch.poll();
                breed(watch);
            }
            for (std::uint64_t bred = 0, begun = watch.work;
                 watch.work < work && goes_on() && !order_.empty();) {
                watch.poll();
                if (double(bred) < breeding_share() * double(watch.work - begun) ||
                    pool_.moves.empty()) {
                    const std::uint64_t before = watch.work;
                    breed(watch);
                    bred += watch.work - before;
                } else {
                    if (steps_left_ == 0) restart(watch);
                    steps_left_ = advance(watch) ? steps_left_ - 1 : 0;
                }
            }
        } catch (const Stopped&) {
        }
        nb::list result;
        for (auto point = found_.rbegin(); point != found_.rend(); ++point) {
            nb::dict changes;
            for (const auto& [j, change] : point->changes) {
                if (j < sketch_.edges) changes[nb::int_(j)] = change;
            }
            result.append(changes);
        }
        return result;
    }

    // Takes in the moves that lead from the first matching to another, given by its changes.
    void learn(const nb::dict& changes) {
        Pushes pushes;
        for (const auto& [column, change] : changes) {
            const std::size_t j = nb::cast<std::size_t>(column);
            Int64 units = 0;
            if (j >= sketch_.edges) throw nb::index_error();
            if (!nb::try_cast(change, units) || units > most_units || units < -most_units) return;
            pushes.insert(pushes.end(), std::size_t(magnitude(units)), Push(2 * j + (units < 0)));
        }
        cycles_.add_slacks(pushes);
        Watch watch{nb::none()};
        for (Pushes& move : cycles_.pieces(pushes)) consider(std::move(move), false, watch);
    }

    // The moves of the pool that cost less than the gap.
    std::size_t choices(double gap) const {
        const auto is_cheap = [&](float price) { return std::abs(price) < gap; };
        return std::size_t(std::count_if(pool_.prices.begin(), pool_.prices.end(), is_cheap));
    }

private:
    static constexpr std::size_t most_found = 4;  // the best nearly always passes the exact test

    static constexpr Int64 most_units = 4;  // of a change that is worth cutting into moves

    struct State {
        std::vector<std::pair<Push, Int64>> changes;  // by column; only once it is saved
        Floats excess;
        double price, total = INFINITY;
        std::uint64_t mark = 0;
    };
    struct Seen {
        std::uint64_t mark = 0;
        double price = INFINITY;
    };

    const Sketch& sketch_;
    Leftover leftover_;
    Floats prices_;
    Cycles cycles_;
    Pool pool_;
    Dice dice_;
    double gap_, step_ = 0;
    State state_, start_, best_{};
    std::deque<State> found_;
    std::vector<Int64> changes_;  // by column
    std::vector<char> is_changed_;
    std::vector<Push> changed_;

    // Finding moves
    std::vector<Push> order_;     // the columns that can move, the cheapest first
    std::vector<Pushes> by_row_;  // the pushes that raise a side row, of columns that are in few
    std::vector<std::uint64_t> row_marks_;
    std::size_t next_ = 0, passes_ = 0;  // in `order_`
    double dear_ = INFINITY;             // the price of the moves that leave the full pool
    double temperature_ = 0;             // the price of a cheap move

    // Choosing moves
    std::vector<Leftover::Hinge> walls_, slopes_;  // those that get a penalty, and the others
    std::vector<Seen> seen_;
    std::vector<std::uint64_t> recent_;  // the names of the moves that would undo the last few
    std::vector<std::size_t> violated_;  // walls
    Floats weights_;                     // by wall
    std::vector<float> left_, broken_;   // by move
    std::uint64_t salt_ = 0;             // makes each run forget what the others have seen
    Floats margins_;                     // the same
    Floats units_;                       // by row: the typical effect of a move
    bool is_smooth_ = false;
    double softness_ = 1, heat_ = 0, best_heat_ = NAN;
    std::size_t steps_ = 0, steps_left_ = 0, restarts_ = 0, length_ = 0;

    static Floats read_rates(nb::handle numbers, nb::handle shift, nb::handle factor) {
        const Numbers items(numbers);
        const int bits = nb::cast<int>(shift);
        const double times = to_float(factor);
        Floats rates;
        for (std::size_t j = 0; j < items.size(); ++j)
            rates.push_back(times * shifted(items, j, bits));
        return rates;
    }

    double breeding_share() const {
        return pool_.moves.size() < few_moves && !passes_ ? first_breeding : later_breeding;
    }

    double size_of(Push j) const { return std::abs(cycles_.reduced_cost(j)); }

    Floats effect_of(const Pushes& pushes) const {
        Floats effect(sketch_.sides);
        for (Push push : pushes) {
            if (push / 2 < sketch_.edges) sketch_.add(effect.data(), push & 1 ? -1 : 1, push / 2);
        }
        return effect;
    }

    // The next push in the order. Now and then it is one that mends a violated row, at any price.
    std::pair<Push, bool> next_push() {
        if (!violated_.empty() && dice_.share() < urgent_share) {
            const Leftover::Hinge& wall = walls_[violated_[dice_.below(violated_.size())]];
            const Pushes& own = by_row_[wall.row];
            Push best = 0;
            double least = INFINITY;
            for (std::size_t tries = 1 + dice_.below(16); tries--;) {
                const Push push = own.empty()
                                      ? 2 * order_[dice_.below(order_.size())] + (dice_.next() & 1)
                                      : own[dice_.below(own.size())] ^ (wall.sign > 0);
                if (cycles_.has_room(push) && size_of(push / 2) < least) {
                    least = size_of(push / 2);
                    best = push;
                }
            }
            if (least < INFINITY) return {best, true};
        }
        if (next_ == order_.size() || (next_ && size_of(order_[next_]) > std::min(gap_, dear_))) {
            next_ = 0;
            ++passes_;
        }
        const Push push = 2 * order_[next_++] + (dice_.next() & 1);
        return {cycles_.has_room(push) ? push : push ^ 1, false};
    }

    // Looks for one more move.
    void breed(Watch& watch) {
        watch.work += 50;
        const auto [push, is_urgent] = next_push();
        if (!cycles_.has_room(push)) return;
        const double limit = is_urgent ? gap_ : std::min(gap_, 1.5 * dear_);
        const double toll = 1e-9 + toll_share * (temperature_ ? temperature_ : std::min(gap_, 0.1));
        consider(cycles_.through(push, limit, toll, dice_, watch), is_urgent, watch);
    }

    void consider(Pushes pushes, bool is_urgent, Watch& watch) {
        Move move{std::move(pushes)};
        for (Push part : move.pushes) move.name += negate_if(part & 1, Dice(part / 2).next());
        if (move.pushes.empty() || pool_.holds(move.name)) return;
        const Floats effect = effect_of(move.pushes);
        watch.work += 100 + move.pushes.size() * (10 + sketch_.sides / 2);
        for (Push part : move.pushes) {
            if (part / 2 < sketch_.edges)
                move.price += negate_if(part & 1, sketch_.costs[part / 2]);
        }
        move.price -= dot(prices_.data(), effect.data(), effect.size());
        for (std::size_t i = 0; i < effect.size(); ++i) {
            move.mark += row_marks_[i] * std::uint64_t(std::llround(effect[i] * 0x1p36));
        }
        if (move.price < (move.mark ? gap_ : -1e-9)) admit(std::move(move), effect, is_urgent);
    }

    // A full pool gives up a move that is blocked, or else a dear one.
    void admit(Move move, const Floats& effect, bool at_any_price) {
        std::size_t place = pool_.moves.size();
        double worst = -INFINITY;
        for (int tries = 0; pool_.is_full() && tries < 4 && worst < INFINITY; ++tries) {
            const std::size_t m = dice_.below(pool_.moves.size());
            const double price =
                cycles_.allows(pool_.moves[m].pushes) ? pool_.moves[m].price : INFINITY;
            if (price > worst) {
                worst = price;
                place = m;
            }
        }
        if (std::isfinite(worst)) {
            const double size = std::abs(worst);
            dear_ = dear_ == INFINITY ? size : dear_ + (size - dear_) / 64;
            if (!at_any_price && move.price > worst + 1e-9) return;
        }
        pool_.put(place, std::move(move), effect);
    }

    void shift(Push j, Int64 change) {
        if (!std::exchange(is_changed_[j], true)) changed_.push_back(j);
        cycles_.apply(2 * j + (change < 0), std::abs(change));
        changes_[j] += change;
    }

    // Keeps the state if it is a better point.
    void note() {
        const double total = state_.price + leftover_.cost(state_.excess);
        if (!(total < gap_)) return;
        gap_ = total - step_ - 1e-9 * (1 + std::abs(total));
        best_ = state_;
        best_.total = total;
        for (Push j : changed_) {
            if (changes_[j]) best_.changes.emplace_back(j, changes_[j]);
        }
        found_.push_back(best_);
        if (found_.size() > most_found) found_.pop_front();
        if (restarts_) best_heat_ = heat_;
        steps_left_ = length_;
    }

    void go_to(const State& goal) {
        for (Push j : changed_) {
            if (changes_[j]) shift(j, -changes_[j]);
            is_changed_[j] = false;
        }
        changed_.clear();
        for (const auto& [j, change] : goal.changes) shift(j, change);
        state_ = goal;
        state_.changes.clear();
    }

    // Turns a move round that is blocked, if its reverse is not.
    bool turn(std::size_t m) {
        const Move& move = pool_.moves[m];
        if (cycles_.allows(move.pushes) || !cycles_.allows(move.pushes, 1) ||
            pool_.holds(-move.name))
            return false;
        Move back = move.reversed();
        const Floats effect = effect_of(back.pushes);
        pool_.put(m, std::move(back), effect);
        return true;
    }

    // Starts again from the best point or the first matching, with weights of another size.
    void restart(Watch& watch) {
        const bool has_point = best_.total < INFINITY;
        go_to(has_point && dice_.below(4) ? best_ : start_);
        Floats sizes;
        for (std::size_t m = 0; m < pool_.moves.size(); ++m) {
            turn(m);
            sizes.push_back(std::abs(pool_.moves[m].price));
        }
        const std::size_t h = sketch_.sides;
        std::sort(sizes.begin(), sizes.end());
        temperature_ = std::max(sizes[std::min(2 * h + 8, sizes.size() - 1)], 1e-6);
        if (gap_ < INFINITY) temperature_ = std::max(temperature_, gap_ / double(16 * (h + 4)));
        heat_ = most_heat * dice_.share();
        if (std::isfinite(best_heat_) && dice_.below(2)) heat_ = best_heat_ + 2 * dice_.share() - 1;
        const double scale = temperature_ * std::exp2(heat_);
        units_.clear();
        for (std::size_t i = 0; i < h; ++i) units_.push_back(pool_.typical_effect(i));
        double squares = 0;
        for (const auto& hinge : slopes_) squares += std::pow(hinge.slope * units_[hinge.row], 2);
        softness_ = squares > 0 ? std::min(1.0, scale / std::sqrt(squares)) : 1;
        const double each = scale / std::sqrt(std::max(double(slopes_.size()), 1.0));
        weights_.clear();
        for (const auto& wall : walls_) weights_.push_back(each / units_[wall.row]);
        margins_.assign(weights_.size(), 0);
        is_smooth_ = dice_.share() * (double(h) + smooth_rows) > smooth_rows;
        ++restarts_;
        const double patience = has_point ? 1 : double(restarts_);
        steps_left_ = length_ = std::size_t(run_steps * (1 + double(h) / 10) * patience);
        recent_.assign(1 + dice_.below(most_tenure), 0);
        salt_ = dice_.next();
        watch.work += pool_.moves.size() * (50 + h);
    }

    Seen& seen(std::uint64_t mark) { return seen_[Dice(mark).next() % seen_.size()]; }

    // Adds to each move's sum what it would leave beyond a hinge, or beyond a margin before it.
    template <class Add>
    void weigh(Add add, std::vector<float>& sums, const Leftover::Hinge& hinge, double weight,
               double margin, Watch& watch) {
        const double at = Leftover::beyond(hinge, state_.excess) + margin;
        if (at + pool_.reach[hinge.row] <= 0) return;
        add(sums.data(), pool_.effects(hinge.row), sums.size(), float(at), float(hinge.sign),
            float(weight));
        watch.work += 10 + sums.size() / 8;
    }

    // The best move that is allowed, or the size of the pool. One that gives a better point wins.
    std::size_t choose(Watch& watch) {
        const std::size_t size = pool_.moves.size();
        left_.assign(size, 0);
        broken_.assign(size, 0);
        for (const auto& hinge : slopes_) weigh(add_hinge, left_, hinge, hinge.slope, 0, watch);
        for (std::size_t k = 0; k < weights_.size(); ++k) {
            const Leftover::Hinge& wall = walls_[k];
            const double unit = units_[wall.row];
            if (is_smooth_) {
                weigh(add_square, broken_, wall, weights_[k] / unit, margins_[k] * unit, watch);
            } else {
                weigh(add_hinge, broken_, wall, weights_[k], 0, watch);
            }
        }
        const float room = float(gap_ - state_.price), softness = float(softness_);
        float least = INFINITY;
        bool is_point = false;
        std::size_t chosen = size;
        for (std::size_t m = 0; m < size; ++m) {
            const float price = pool_.prices[m], total = price + left_[m];
            const float score = price + softness * left_[m] + broken_[m];
            const bool wins = (total < room) & (broken_[m] == 0);
            if (!(wins | ((score < least) & (price < room)))) continue;
            if (is_point && !(wins && total < least)) continue;
            const Move& move = pool_.moves[m];
            watch.work += 20;
            if (!cycles_.allows(move.pushes)) continue;
            const Seen& before = seen(state_.mark + move.mark + salt_);
            if (before.mark == state_.mark + move.mark + salt_ &&
                before.price <= state_.price + move.price + 1e-9)
                continue;
            if (!wins && std::count(recent_.begin(), recent_.end(), move.name)) continue;
            least = wins ? total : score;
            is_point = wins;
            chosen = m;
        }
        watch.work += 200 + 2 * size + 8 * sketch_.sides;
        return chosen;
    }

    void adjust_penalties() {
        violated_.clear();
        for (std::size_t k = 0; k < weights_.size(); ++k) {
            if (Leftover::beyond(walls_[k], state_.excess) > 0) violated_.push_back(k);
        }
        if (is_smooth_) {
            const double share = double(violated_.size()) / double(margins_.size() + 1);
            const double fall = margin_change * (violated_.empty() ? 1 : share / 2);
            for (std::size_t k : violated_) margins_[k] += margin_change;
            for (double& margin : margins_) margin = std::max(0.0, margin - fall);
        } else {
            const double fall = violated_.empty() ? 1 + weight_change : 1;
            for (std::size_t k : violated_) weights_[k] *= 1 + weight_change;
            for (double& weight : weights_) weight = std::clamp(weight / fall, 1e-12, 1e20);
        }
    }

    // Takes one step. False if there is none.
    bool advance(Watch& watch) {
        seen(state_.mark + salt_) = {state_.mark + salt_, state_.price};
        adjust_penalties();
        const std::size_t m = choose(watch);
        if (m == pool_.moves.size()) return false;
        const Move& move = pool_.moves[m];
        Floats effect = effect_of(move.pushes);
        add_multiple(state_.excess.data(), 1, effect.data(), effect.size());
        state_.price += move.price;
        state_.mark += move.mark;
        for (Push push : move.pushes) shift(push / 2, push & 1 ? -1 : 1);
        recent_[++steps_ % recent_.size()] = -move.name;
        if (!turn(m) && !pool_.holds(-move.name)) {
            for (double& change : effect) change = -change;
            admit(move.reversed(), effect, true);
        }
        note();
        return true;
    }
};

}  // namespace

void bind_tabu(nb::module_& module) {
    nb::class_<Leftover>(module, "Leftover")
        .def(nb::init<const nb::list&>())
        .def("cost", [](const Leftover& leftover, const nb::list& excess) {
            return leftover.cost(to_floats(excess, leftover.rows));
        });
    nb::class_<TabuSearch>(module, "TabuSearch")
        .def(nb::init<const Sketch&, const Leftover&, const nb::tuple&, const nb::list&,
                      const nb::list&, double, double, std::size_t, std::uint64_t>(),
             nb::keep_alive<1, 2>())
        .def("learn", &TabuSearch::learn)
        .def("run", &TabuSearch::run)
        .def("choices", &TabuSearch::choices);
}

}  // namespace oddcut
