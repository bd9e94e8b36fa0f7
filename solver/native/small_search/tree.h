// Depth-first branch-and-cut. Floats choose the splits; each point and each leaf is confirmed
// exactly.
#pragma once

#include <functional>
#include <variant>

#include "odd_cuts.h"
#include "tableau.h"

namespace oddcut {

// The column is at most `at`, or else greater.
struct Split {
    std::size_t column;
    Int64 at;
    bool high_first;
};

// The proof in preorder. A cut becomes the program's next row; a reason closes a leaf.
// A leaf that is a single point, which only the referee has refused, is that point.
using Trace = std::vector<std::variant<OddCut, Split, Reason, Whole>>;

struct OutOfWork {};

class Tree {
public:
    Trace trace;
    std::optional<Whole> point;  // the best that was found
    std::size_t nodes = 0;
    // If set, it judges each point that seems better, and is also asked now and then without one.
    // It returns the ceiling, and may throw OutOfWork. Where the program is a rounded copy, that
    // ceiling can still admit the point.
    std::function<std::optional<Int128>(const Whole* point)> referee;

    Tree(Program& program, const Box& box, std::vector<std::size_t> graph, Watch& watch)
        : program_(program),
          box_(box),
          cuts_(program, std::move(graph), box.lower.size()),
          watch_(watch),
          gains_(2 * box.lower.size() + 1) {}

    // Finds the best point, and fills the trace. Throws OutOfWork at either limit.
    void search(std::size_t most_nodes, std::uint64_t most_work) {
        most_nodes_ = most_nodes;
        most_work_ = most_work;
        do {  // Whatever was searched before the best point was known has a shorter proof.
            trace.clear();
            program_.rows.resize(program_.model_rows);
            steps_before_best_ = 0;
            Tableau lp(program_.cost, box_);
            for (std::size_t i = 0; i < program_.model_rows; ++i) lp.add_row(i, program_.rows[i]);
            visit(lp, 0, nullptr);
        } while (2 * steps_before_best_ > trace.size() + 20 && 2 * nodes < most_nodes &&
                 2 * watch_.work < most_work);
    }

private:
    using Status = Tableau::Status;
    static constexpr std::size_t most_depth = 200, most_probes = 16, probe_pivots = 12;
    static constexpr std::uint64_t first_pause = 20'000'000;  // of work; the later ones grow apart
    static constexpr double reliable = 4;  // observations of a side, after which it is not probed

    // Of the objective, for each unit by which one side of a column was pushed.
    struct Gain {
        double sum = 0, count = 0;
    };

    // What led to a node.
    struct Push {
        std::size_t side;  // 2 * column + (1 if upward)
        double distance, objective;
    };

    Program& program_;
    Box box_;
    OddCuts cuts_;
    Watch& watch_;
    std::vector<Gain> gains_;  // by side; the last is for all together
    std::size_t most_nodes_ = 0, steps_before_best_ = 0;
    std::uint64_t most_work_ = 0;
    bool is_admitted_ =
        false;  // whether a point has stayed, which only fixing all columns excludes
    std::uint64_t next_pause_ = first_pause;

    double cutoff() const { return program_.ceiling ? double(*program_.ceiling) + 0.01 : INFINITY; }

    void visit(Tableau& lp, std::size_t depth, const Push* push) {
        if (++nodes > most_nodes_ || watch_.work > most_work_ ||
            depth > most_depth + box_.lower.size() * is_admitted_) {
            throw OutOfWork{};
        }
        Floats x(box_.lower.size());
        for (std::size_t rounds = depth ? 3 : 30;;) {
            watch_.poll();
            if (referee && watch_.work >= next_pause_) {
                next_pause_ = watch_.work + std::max(first_pause, watch_.work / 8);
                program_.ceiling = referee(nullptr);
            }
            const Status status = lp.solve(cutoff(), 100 + 10 * lp.rows(), watch_);
            if (push) observe(*std::exchange(push, nullptr), lp, status);
            if (status != Status::optimal && close(lp, status != Status::infeasible)) return;
            for (std::size_t j = 0; j < x.size(); ++j) {
                x[j] = std::fmin(std::fmax(lp.value(j), box_.lower[j]), box_.upper[j]);
            }
            if (take(x)) continue;
            if (status != Status::optimal || !rounds-- || !add_cuts(lp, x)) break;
        }
        if (box_.lower == box_.upper) {
            take(Floats(box_.lower.begin(), box_.lower.end()));  // The floats may have missed it.
            if (const std::optional<Reason> reason = program_.objection(box_.lower)) {
                trace.push_back(*reason);
            } else {
                trace.push_back(box_.lower);
            }
            return;
        }
        const Split split = choose(lp, x);
        trace.push_back(split);
        const std::size_t j = split.column;
        const Int64 lower = box_.lower[j], upper = box_.upper[j];
        for (const bool high : {split.high_first, !split.high_first}) {
            Tableau side = high == split.high_first ? lp : std::move(lp);
            watch_.work += side.size();
            const Push made{2 * j + high, std::abs(double(split.at + high) - x[j]),
                            side.objective()};
            box_.lower[j] = high ? split.at + 1 : lower;
            box_.upper[j] = high ? upper : split.at;
            side.tighten(j, box_.lower[j], box_.upper[j]);
            visit(side, depth + 1, &made);
        }
        box_.lower[j] = lower;
        box_.upper[j] = upper;
    }

    // Rounds the multipliers to as few digits as will do. False if none will.
    bool close(const Tableau& lp, bool by_objective) {
        if (by_objective && !program_.ceiling) return false;
        const auto duals = lp.multipliers(by_objective);
        double largest = by_objective;
        for (const auto& [i, dual] : duals) largest = std::fmax(largest, std::abs(dual));
        if (!(largest > 0 && largest < INFINITY)) return false;
        for (int bits : {20, 29, multiplier_bits}) {
            const double scale = std::ldexp(1, bits - 1 - std::ilogb(largest));
            Reason reason{{}, by_objective ? Int64(scale) : 0};
            for (const auto& [i, dual] : duals) {
                const Row& row = program_.rows[i];
                if (std::abs(dual * scale) > 0.5 && (dual > 0 ? row.low : row.high)) {
                    reason.multipliers.emplace_back(i, std::llround(dual * scale));
                }
            }
            if (program_.refutes(reason, box_)) {
                trace.push_back(std::move(reason));
                return true;
            }
        }
        return false;
    }

    // Whether x, rounded, is a better point.
    bool take(const Floats& x) {
        Whole rounded;
        for (double value : x) rounded.push_back(std::llround(value));
        if (program_.objection(rounded)) return false;
        const std::optional<Int128> before = program_.ceiling;
        program_.ceiling = referee ? referee(&rounded) : value_of(program_.cost, rounded) - 1;
        is_admitted_ |= !program_.objection(rounded);
        if (program_.ceiling == before) return false;
        point = std::move(rounded);
        steps_before_best_ = trace.size();
        return true;
    }

    bool add_cuts(Tableau& lp, const Floats& x) {
        if (lp.rows() > 2 * program_.model_rows + 10) return false;
        std::vector<OddCut> cuts = cuts_.violated(x, box_);
        for (OddCut& cut : cuts) {
            lp.add_row(program_.rows.size(), cut.row);
            program_.rows.push_back(cut.row);
            trace.push_back(std::move(cut));
        }
        return !cuts.empty();
    }

    void observe(const Push& push, const Tableau& lp, Status status) {
        const double gain = (lp.objective() - push.objective) / std::max(push.distance, 0.01);
        if (status == Status::infeasible || !std::isfinite(gain)) return;
        for (Gain* noted : {&gains_[push.side], &gains_.back()}) {
            noted->sum += std::max(gain, 0.0);
            ++noted->count;
        }
    }

    double expected(std::size_t side, double distance) const {
        const double mean = (gains_.back().sum + 1e-6) / (gains_.back().count + 1e-6);
        return distance * (gains_[side].sum + mean / 10) / (gains_[side].count + 0.1);
    }

    // The gain of one side after a few pivots, or all that there is to gain if that closes it.
    double probe(const Tableau& lp, std::size_t j, double value, bool high) {
        Tableau side = lp;
        watch_.work += side.size();
        const Int64 bound = Int64(std::floor(value)) + high;
        side.tighten(j, high ? bound : box_.lower[j], high ? box_.upper[j] : bound);
        const Status status = side.solve(cutoff(), probe_pivots, watch_);
        observe({2 * j + high, std::abs(double(bound) - value), lp.objective()}, side, status);
        const bool closes = status == Status::infeasible || status == Status::cut_off;
        return closes ? 2 * std::min(cutoff() - lp.objective(), 1e30)
                      : side.objective() - lp.objective();
    }

    // The best product of gains among the fractional columns; without any, a column that is free.
    Split choose(const Tableau& lp, const Floats& x) {
        std::vector<std::pair<double, std::size_t>> order;
        std::size_t free = 0;
        for (std::size_t j = 0; j < x.size(); ++j) {
            const double down = x[j] - std::floor(x[j]);
            if (box_.lower[j] < box_.upper[j]) free = j;
            if (down > 1e-6 && down < 1 - 1e-6) {
                order.emplace_back(-expected(2 * j, down) * expected(2 * j + 1, 1 - down), j);
            }
        }
        std::sort(order.begin(), order.end());
        order.resize(std::min(order.size(), most_probes));
        const Int64 middle = half_down(box_.lower[free] + box_.upper[free]);
        Split best{free, middle, x[free] < double(middle) + 0.5};  // The long way needs no copy.
        double top = -1;
        for (const auto& [guess, j] : order) {
            const double down = x[j] - std::floor(x[j]);
            const bool known = std::min(gains_[2 * j].count, gains_[2 * j + 1].count) >= reliable;
            const double low = known ? expected(2 * j, down) : probe(lp, j, x[j], false);
            const double high = known ? expected(2 * j + 1, 1 - down) : probe(lp, j, x[j], true);
            if (const double score = std::max(low, 1e-6) * std::max(high, 1e-6); score > top) {
                top = score;
                best = {j, Int64(std::floor(x[j])), high < low};
            }
        }
        return best;
    }
};

}  // namespace oddcut
