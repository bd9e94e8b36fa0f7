// What it costs the slacks and the loose columns to make up the side rows; see
// side_rows/leftover.py.
#pragma once

#include "floats.h"

namespace oddcut {

// A convex function of each row's excess, as a sum of hinges.
class Leftover {
public:
    // `slope * max(0, sign * excess - start)`. At a wall the offers end, and it has no slope.
    struct Hinge {
        std::size_t row;
        double sign, start, slope;
    };
    std::vector<Hinge> hinges, walls;
    std::size_t rows;

    // For each row there are offers to absorb a positive excess, and then a negative one. An offer
    // is a price per unit and its units, the cheapest first.
    explicit Leftover(const nb::list& offers) : rows(offers.size()) {
        for (std::size_t i = 0; i < rows; ++i) {
            for (int side : {0, 1}) {
                const double sign = side ? -1 : 1;
                double start = 0, slope = 0;
                for (nb::handle item : nb::object(offers[i][side])) {
                    const Floats offer = to_floats(item, 2);
                    if (offer[1] == 0 || start == INFINITY) continue;
                    if (offer[0] > slope) hinges.push_back({i, sign, start, offer[0] - slope});
                    slope = offer[0];
                    start += offer[1];
                }
                if (start < INFINITY) walls.push_back({i, sign, start, 0});
            }
        }
    }

    static double beyond(const Hinge& hinge, const Floats& excess) {
        return hinge.sign * excess[hinge.row] - hinge.start;
    }

    // Infinite if the excess is out of reach.
    double cost(const Floats& excess) const {
        double total = 0;
        for (const Hinge& wall : walls) {
            if (beyond(wall, excess) > 0) return INFINITY;
        }
        for (const Hinge& hinge : hinges)
            total += hinge.slope * std::max(0.0, beyond(hinge, excess));
        return total;
    }
};

}  // namespace oddcut
