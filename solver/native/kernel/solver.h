// The kernel over one number type. Each type is compiled in a file of its own.
#pragma once

#include <memory>

#include "input.h"
#include "watch.h"

namespace oddcut {

class Solver {
public:
    virtual ~Solver() = default;

    // Starts from the last call's state. After an exception the solver must not be used again.
    virtual nb::dict solve(const Problem& problem, Watch& watch) = 0;

    // The same state on a graph with the same rows, whose first columns are this one's.
    virtual std::unique_ptr<Solver> grown(const Incidence& larger) const = 0;
};

// A solver that stores numbers up to 2^bits.
template <class N>
std::unique_ptr<Solver> make_solver(const Incidence& shape, int bits);

}  // namespace oddcut
