// The tall method's pool of cuts in floating point. It only guides: each answer is confirmed in
// exact numbers. No number may be near the limit of a float's range, and no mask past 62 bits.
#pragma once

#include <unordered_map>

#include "floats.h"
#include "parities.h"

namespace oddcut {

class Screen {
public:
    explicit Screen(std::size_t dimension) : dimension_(dimension) {}

    std::size_t size() const { return cuts_.size(); }

    // Takes the fields of a `Cut`.
    void add(const nb::list& normal, nb::handle side, const nb::dict& weights);

    // The cuts that a point with these parities does not satisfy beyond doubt, the deepest first.
    nb::list suspects(const nb::list& point, const nb::tuple& fixed);

    // The dual simplex method for the least last variable, until that exceeds the limit. The rows
    // are the pool's, and then some `local` ones, each a normal with its side, which count from the
    // end as in a Python list.
    nb::list better_basis(const nb::list& basis, const nb::tuple& fixed, const nb::list& local,
                          double limit);

private:
    struct Weight {
        std::uint32_t mask;  // its number
        double value;
    };

    // Divided by the 1-norm of its normal.
    struct Cut {
        double side, error;
        std::vector<Weight> weights;
    };

    std::size_t dimension_;
    std::vector<Cut> cuts_;
    Floats normals_;  // row by row
    std::vector<Int64> masks_;
    std::unordered_map<Int64, std::uint32_t> mask_numbers_;
    nb::object fixed_;  // the last parities that were asked about
    Floats sides_;      // that they leave to the first cuts

    double append_normal(const nb::list& normal, Floats& rows) const;
    void find_sides(const nb::tuple& fixed);
};

}  // namespace oddcut
