// A beam search for a set of moves that meets the side rows; see lagrange/heuristic.py. It works in
// floats, and whatever it proposes is checked exactly.
#include <algorithm>
#include <bitset>
#include <unordered_set>

#include "floats.h"

namespace oddcut {

namespace {

constexpr std::size_t most_moves = 320;
using Moves = std::bitset<most_moves>;

// What it costs to make up the side rows. For each row there are offers to absorb a positive
// excess, and then a negative one. An offer is a price per unit and its units, the cheapest first.
class Leftover {
public:
    explicit Leftover(const nb::list& offers) {
        for (nb::handle row : offers) {
            for (int side : {0, 1}) {
                offers_.emplace_back();
                for (nb::handle offer : nb::object(row[side])) {
                    offers_.back().push_back(to_floats(offer, 2));
                }
            }
        }
    }

    std::size_t rows() const { return offers_.size() / 2; }

    // Infinite if the excess is out of reach.
    double cost(const double* excess) const {
        double total = 0;
        for (std::size_t i = 0; i < rows(); ++i) {
            double left = std::abs(excess[i]);
            for (const Floats& offer : offers_[2 * i + (excess[i] < 0)]) {
                if (left > 0) total += offer[0] * std::min(left, offer[1]);
                left -= offer[1];
            }
            if (left > 0) return INFINITY;
        }
        return total;
    }

private:
    std::vector<std::vector<Floats>> offers_;
};

// Sets of moves. Moves are offered cheapest first.
class Beam {
public:
    // No set that costs `gap` is of use. `units` are the typical effects on the rows.
    Beam(const Leftover& leftover, const nb::list& excess, const nb::list& units, double gap,
         std::size_t width)
        : leftover_(leftover),
          rows_(leftover.rows()),
          width_(width),
          gap_(gap),
          units_(to_floats(units, rows_)),
          sets_(1),
          excess_(to_floats(excess, rows_)) {
        note_last();
    }

    // Adds the next move to each set that has none of the earlier moves that it clashes with.
    // False if it is too dear to be of use.
    bool offer(double price, const nb::list& effect, const nb::list& clashes) {
        if (price >= gap_) return false;
        const Floats change = to_floats(effect, rows_);
        Moves excluded;
        for (nb::handle move : clashes) excluded.set(nb::cast<std::size_t>(move));
        for (std::size_t k = 0, count = sets_.size(); k < count; ++k) {
            if (sets_[k].price + price >= gap_ || (sets_[k].moves & excluded).any()) continue;
            sets_.push_back({sets_[k].price + price, Moves(sets_[k].moves).set(offered_)});
            for (std::size_t i = 0; i < rows_; ++i) excess_.push_back(excess(k)[i] + change[i]);
            note_last();
        }
        ++offered_;
        if (sets_.size() > 2 * width_) thin(price);
        return true;
    }

    // Ever better sets that meet the side rows.
    nb::list found() const {
        nb::list result;
        for (const Moves& moves : found_) {
            nb::list numbers;
            for (std::size_t k = 0; k < offered_; ++k) {
                if (moves[k]) numbers.append(k);
            }
            result.append(numbers);
        }
        return result;
    }

private:
    struct Set {
        double price = 0;
        Moves moves;
    };

    Leftover leftover_;
    std::size_t rows_, width_, offered_ = 0;
    double gap_;
    Floats units_;
    std::vector<Set> sets_;
    Floats excess_;  // set by set
    std::vector<Moves> found_;

    const double* excess(std::size_t k) const { return excess_.data() + k * rows_; }

    void note_last() {
        const double total = sets_.back().price + leftover_.cost(excess(sets_.size() - 1));
        if (!(total < gap_)) return;
        gap_ = total;
        found_.push_back(sets_.back().moves);
    }

    // Keeps the cheapest sets, and the most promising if each further move costs `price`.
    void thin(double price) {
        std::vector<std::pair<double, std::size_t>> orders[2];
        Floats marks;  // equal for the sets with the same effect, of which one is enough
        for (std::size_t k = 0; k < sets_.size(); ++k) {
            double squares = 0, mark = 0;
            for (std::size_t i = 0; i < rows_; ++i) {
                const double scaled = excess(k)[i] / units_[i];
                squares += scaled * scaled;
                mark += scaled * std::sqrt(double(i) + 2 + M_PI);
            }
            const double distance = std::sqrt(squares / double(rows_));
            orders[0].emplace_back(sets_[k].price + 1e-6 * distance, k);
            orders[1].emplace_back(sets_[k].price + std::max(price, 1e-6) * distance, k);
            marks.push_back(mark);
        }
        for (auto& order : orders) {
            const auto end = order.begin() + std::ptrdiff_t(width_);
            std::nth_element(order.begin(), end, order.end());
            std::sort(order.begin(), end);
        }
        std::vector<Set> sets;
        Floats excesses;
        std::unordered_set<double> seen(2 * width_);
        for (std::size_t turn = 0; turn < 2 * width_ && sets.size() < width_; ++turn) {
            const std::size_t k = orders[turn & 1][turn / 2].second;
            if (!seen.insert(marks[k]).second) continue;
            sets.push_back(sets_[k]);
            excesses.insert(excesses.end(), excess(k), excess(k) + rows_);
        }
        sets_ = std::move(sets);
        excess_ = std::move(excesses);
    }
};

}  // namespace

void bind_beam(nb::module_& module) {
    module.attr("MOST_MOVES") = most_moves;
    nb::class_<Leftover>(module, "Leftover")
        .def(nb::init<const nb::list&>())
        .def("cost", [](const Leftover& leftover, const nb::list& excess) {
            return leftover.cost(to_floats(excess, leftover.rows()).data());
        });
    nb::class_<Beam>(module, "Beam")
        .def(nb::init<const Leftover&, const nb::list&, const nb::list&, double, std::size_t>())
        .def("offer", &Beam::offer)
        .def("found", &Beam::found);
}

}  // namespace oddcut
