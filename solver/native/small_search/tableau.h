// The dual simplex method on a dense tableau of floats. It only guides.
//
// The variables are the program's columns, and then the value of each row that was added, divided
// by its largest coefficient. Bounds only ever tighten, so the basis stays dual feasible.
#pragma once

#include <algorithm>
#include <utility>

#include "floats.h"
#include "program.h"
#include "watch.h"

namespace oddcut {

class Tableau {
public:
    enum class Status { optimal, infeasible, cut_off, unfinished };

    // Starts without rows, at the cheapest corner of the box.
    Tableau(const Terms& cost, const Box& box) : width_(box.lower.size()), costs_(width_) {
        for (const auto& [j, c] : cost) costs_[j] = double(c);
        for (std::size_t j = 0; j < width_; ++j) {
            const double lower = double(box.lower[j]), upper = double(box.upper[j]);
            variables_.push_back({costs_[j] < 0 ? upper : lower, lower, upper, 0, 1, j, false});
            nonbasic_.push_back(j);
            objective_ += costs_[j] * variables_[j].value;
        }
    }

    double objective() const { return objective_; }
    double value(std::size_t column) const { return variables_[column].value; }
    std::size_t rows() const { return basic_.size(); }
    std::size_t size() const { return entries_.size(); }

    // `number` names the row in multipliers.
    void add_row(std::size_t number, const Row& row) {
        double scale = 1, value = 0;
        for (const auto& [j, a] : row.terms) scale = std::max(scale, std::abs(double(a)));
        const std::size_t place = rows();
        entries_.resize(entries_.size() + width_);
        for (const auto& [j, a] : row.terms) {
            const Variable& column = variables_[j];
            const double rate = double(a) / scale;
            value += rate * column.value;
            if (column.is_basic) {
                add_multiple(line(place), rate, line(column.place), width_);
            } else {
                line(place)[column.place] += rate;
            }
        }
        basic_.push_back(variables_.size());
        variables_.push_back({value, row.low ? double(*row.low) / scale : -INFINITY,
                              row.high ? double(*row.high) / scale : INFINITY, number, scale, place,
                              true});
    }

    void tighten(std::size_t column, Int64 lower, Int64 upper) {
        Variable& variable = variables_[column];
        variable.lower = double(lower);
        variable.upper = double(upper);
        if (!variable.is_basic) {
            move(variable.place, std::clamp(variable.value, variable.lower, variable.upper));
        }
    }

    // Stops once the objective exceeds the cutoff.
    Status solve(double cutoff, std::size_t pivots, Watch& watch) {
        for (;; --pivots) {
            if (objective_ > cutoff) return Status::cut_off;
            if (!find_leaving()) return Status::optimal;
            if (!pivots) return Status::unfinished;
            watch.work += 8 * (width_ + rows());
            if (!step(watch)) return Status::infeasible;
        }
    }

    // Multipliers of the rows, by number: of the objective's bound, or else of infeasibility.
    std::vector<std::pair<std::size_t, double>> multipliers(bool of_objective) const {
        std::vector<std::pair<std::size_t, double>> found;
        const auto note = [&](std::size_t v, double rate) {
            if (v >= width_) found.emplace_back(variables_[v].number, rate / variables_[v].scale);
        };
        if (!of_objective) note(basic_[leaving_], direction());
        for (std::size_t k = 0; k < width_; ++k) {
            note(nonbasic_[k], of_objective ? costs_[k] : -direction() * line(leaving_)[k]);
        }
        return found;
    }

private:
    static constexpr double tolerance = 1e-7, smallest_pivot = 1e-8;

    struct Variable {
        double value, lower, upper;
        std::size_t number;  // of a row
        double scale;        // the same
        std::size_t place;   // its line if it is basic, and else its position in each line
        bool is_basic;
    };

    std::size_t width_;
    std::vector<Variable> variables_;
    std::vector<std::size_t> basic_, nonbasic_;
    Floats entries_;  // a line for each basic variable: its rate in each nonbasic one
    Floats costs_;    // the same for the objective
    double objective_ = 0;
    std::size_t leaving_ = 0;

    double* line(std::size_t place) { return entries_.data() + place * width_; }
    const double* line(std::size_t place) const { return entries_.data() + place * width_; }

    // 1 if the leaving variable must rise, and -1 if it must fall.
    double direction() const {
        const Variable& variable = variables_[basic_[leaving_]];
        return variable.value < variable.lower ? 1 : -1;
    }

    static double violation(const Variable& variable) {
        return std::max(variable.lower - variable.value, variable.value - variable.upper);
    }

    // By the steepest edge. False if no basic variable is out of its bounds.
    bool find_leaving() {
        double steepest = 0;
        for (std::size_t place = 0; place < rows(); ++place) {
            const double excess = violation(variables_[basic_[place]]);
            if (!(excess > tolerance)) continue;
            double squares = 1;
            for (std::size_t k = 0; k < width_; ++k) squares += line(place)[k] * line(place)[k];
            if (excess * excess > steepest * squares) {
                steepest = excess * excess / squares;
                leaving_ = place;
            }
        }
        return steepest > 0;
    }

    void move(std::size_t k, double to) {
        const double change = to - std::exchange(variables_[nonbasic_[k]].value, to);
        for (std::size_t place = 0; place < rows(); ++place) {
            variables_[basic_[place]].value += change * line(place)[k];
        }
        objective_ += change * costs_[k];
    }

    // The ratio test passes over the variables that can go all the way to their other bound.
    bool step(Watch& watch) {
        const double* const rates = line(leaving_);
        const double sign = direction();
        std::vector<std::pair<double, std::size_t>> ratios;
        for (std::size_t k = 0; k < width_; ++k) {
            const Variable& variable = variables_[nonbasic_[k]];
            const double way = variable.value == variable.lower ? 1 : -1;
            const double rate = sign * way * rates[k];
            if (rate > smallest_pivot && variable.lower < variable.upper) {
                // The term that is added makes the larger pivot win a tie.
                ratios.emplace_back((std::max(way * costs_[k], 0.0) + tolerance) / rate, k);
            }
        }
        std::sort(ratios.begin(), ratios.end());
        Variable& leaving = variables_[basic_[leaving_]];
        const double goal = sign > 0 ? leaving.lower : leaving.upper;
        for (const auto& [ratio, k] : ratios) {
            const Variable& variable = variables_[nonbasic_[k]];
            const double needed = (goal - leaving.value) / rates[k];
            if (std::abs(needed) >
                variable.upper - variable.lower + tolerance / std::abs(rates[k])) {
                move(k, needed > 0 ? variable.upper : variable.lower);
                continue;
            }
            move(k, variable.value + needed);
            leaving.value = goal;
            exchange(k, watch);
            return true;
        }
        return false;
    }

    void exchange(std::size_t k, Watch& watch) {
        double* const pivots = line(leaving_);
        const double inverse = 1 / pivots[k];
        for (std::size_t j = 0; j < width_; ++j) {
            pivots[j] = std::abs(pivots[j]) < 1e-12 ? 0 : pivots[j] * -inverse;
        }
        pivots[k] = inverse;
        for (std::size_t place = 0; place <= rows(); ++place) {
            double* const other = place < rows() ? line(place) : costs_.data();
            if (place == leaving_ || std::abs(other[k]) < 1e-12) continue;
            add_multiple(other, std::exchange(other[k], 0), pivots, width_);
            watch.work += width_;
        }
        Variable &leaving = variables_[basic_[leaving_]], &entering = variables_[nonbasic_[k]];
        std::swap(leaving.place, entering.place);
        std::swap(leaving.is_basic, entering.is_basic);
        std::swap(basic_[leaving_], nonbasic_[k]);
    }
};

}  // namespace oddcut
