// The sketch as Python sees it.
#include "sketch.h"

namespace oddcut {

namespace {

// The priced costs of some columns, times a factor and rounded: short numbers for the kernel.
nb::object rounded_costs(const Sketch& sketch, nb::handle prices, double factor,
                         nb::handle columns) {
    const Floats rates = to_floats(prices, sketch.sides);
    const Numbers chosen(columns);
    std::vector<Int64> costs(chosen.size());
    for (std::size_t k = 0; k < costs.size(); ++k) {
        const double cost = factor * sketch.priced_cost(chosen.position(k, sketch.edges), rates);
        costs[k] = Int64(std::fmin(std::fmax(cost, -0x1p60), 0x1p60) + std::copysign(0.5, cost));
    }
    return Vector(std::move(costs)).finish();
}

// The cost of a vector over some columns, and then its value in each side row.
nb::list measure(const Sketch& sketch, nb::handle columns, nb::handle values) {
    const Numbers chosen(columns), x(values, "x", chosen.size());
    Floats sums(1 + sketch.sides);
    for (std::size_t k = 0; k < x.size(); ++k) {
        if (const double times = shifted(x, k, 0); times != 0) {
            const std::size_t j = chosen.position(k, sketch.edges);
            sums[0] += times * sketch.costs[j];
            sketch.add(sums.data() + 1, times, j);
        }
    }
    return list_of(sums);
}

}  // namespace

void bind_sketch(nb::module_& module) {
    nb::class_<Sketch>(module, "Sketch")
        .def(nb::init<nb::handle, std::size_t, std::size_t, int>())
        .def_prop_ro("shifts", [](const Sketch& sketch) { return list_of(sketch.shifts); })
        .def_prop_ro("spreads", [](const Sketch& sketch) { return list_of(sketch.spreads); })
        .def("rounded_costs", rounded_costs)
        .def("measure", measure);
}

}  // namespace oddcut
