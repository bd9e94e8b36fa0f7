// The kernel as Python sees it. It picks the narrowest number type that works.
//
// stages.h says what runs when. The build of `make sanitize` also checks the kernel's invariants,
// and has budgets so small that small models reach every stage.
#include "solver.h"

namespace oddcut {

namespace {

constexpr int bits_of_64 = 58, bits_of_128 = 122;

class Kernel {
public:
    Kernel(std::size_t columns, nb::handle start, nb::handle index, nb::handle value)
        : shape_(std::make_unique<Incidence>(read_matrix(columns, start, index, value))) {}

    void grow(std::size_t columns, nb::handle start, nb::handle index, nb::handle value) {
        auto larger = std::make_unique<Incidence>(read_matrix(columns, start, index, value));
        const std::size_t known = shape_->edges.size() - shape_->ground;
        bool extends = larger->ground == shape_->ground && columns >= known;
        for (std::size_t j = 0; extends && j < known; ++j)
            extends = larger->edges[j].ends == shape_->edges[j].ends;
        if (!extends) throw nb::value_error("the matrix does not extend the one before");
        if (solver_) solver_ = solver_->grown(*larger);
        shape_ = std::move(larger);
    }

    nb::dict solve(nb::handle cost, nb::handle lower, nb::handle upper, nb::handle row_lower,
                   nb::handle row_upper, nb::handle stop, Evidence evidence) {
        const Index rows = shape_->ground, columns = Index(shape_->edges.size()) - rows;
        const Problem problem{columns,
                              {cost, "cost", columns},
                              {lower, "lower", columns},
                              {upper, "upper", columns},
                              {row_lower, "row_lower", rows},
                              {row_upper, "row_upper", rows},
                              evidence};
        Watch watch(stop);
        // The solver is put back only after a verdict: an exception leaves it in mid-step.
        std::unique_ptr<Solver> solver = std::move(solver_);
        int bits = solver ? bits_ : bits_of_64;
        for (;;) {
            const bool warm = bool(solver);
            try {
                if (!solver) solver = make(bits);
                nb::dict result = solver->solve(problem, watch);
                solver_ = std::move(solver);
                bits_ = bits;
                return result;
            } catch (const Overflow&) {
                // Duals drift in a long series of solves, so a cold start may well fit.
                bits = warm ? bits_of_64 : bits == bits_of_64 ? bits_of_128 : 4 * bits;
                solver.reset();
            } catch (const Stopped&) {
                nb::dict result;
                result["status"] = "limit";
                return result;
            }
        }
    }

private:
    std::unique_ptr<Incidence> shape_;
    std::unique_ptr<Solver> solver_;
    int bits_ = bits_of_64;

    std::unique_ptr<Solver> make(int bits) const {
        if (bits == bits_of_64) return make_solver<Int64>(*shape_, bits);
        if (bits == bits_of_128) return make_solver<Int128>(*shape_, bits);
        return make_solver<BigInt>(*shape_, bits);
    }
};

}  // namespace

void bind_kernel(nb::module_& module) {
    nb::enum_<Evidence>(module, "Evidence")
        .value("POINT", Evidence::point)
        .value("DUALS", Evidence::duals)
        .value("ALL", Evidence::all);
    nb::class_<Kernel>(module, "Kernel")
        .def(nb::init<std::size_t, nb::handle, nb::handle, nb::handle>())
        .def("grow", &Kernel::grow)
        .def("solve", &Kernel::solve, nb::arg("cost"), nb::arg("lower"), nb::arg("upper"),
             nb::arg("row_lower"), nb::arg("row_upper"), nb::arg("stop").none(),
             nb::arg("evidence"));
}

}  // namespace oddcut
