// A Tutte matrix at many points: its Pfaffians, and a matching. See algebraic/tutte.py.
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

#include "skew.h"

namespace oddcut {

namespace {

using Sizes = std::vector<std::size_t>;

class Tutte {
public:
    // Reads the fields of the Python class.
    explicit Tutte(nb::handle source)
        : field_(nb::cast<Residue>(source.attr("prime"))),
          size_(nb::cast<std::size_t>(source.attr("size"))),
          ends_(nb::cast<decltype(ends_)>(source.attr("ends"))),
          values_(nb::cast<Residues>(source.attr("values"))),
          roots_(nb::cast<Residues>(source.attr("roots"))),
          moduli_(nb::cast<Sizes>(source.attr("moduli"))),
          exponents_(nb::cast<std::vector<Sizes>>(source.attr("exponents"))) {
        bool fits = values_.size() == ends_.size() && exponents_.size() == moduli_.size();
        for (const auto& [u, v] : ends_) fits &= u < v && v < size_;
        for (const Sizes& row : exponents_) fits &= row.size() == ends_.size();
        for (std::size_t modulus : moduli_) fits &= modulus > 0;
        if (!fits || roots_.empty()) throw nb::value_error("the fields do not fit each other");
    }

    Residues pfaffians(std::size_t first, std::size_t end, Watch& watch) const {
        Residues found;
        for (std::size_t point = first; point < end; ++point) {
            found.push_back(matrix(point).reduce(false, watch));
        }
        return found;
    }

    // Gives each vertex an edge that keeps the weighted sum of the Pfaffians from being zero.
    // Without the ends u and v of an edge, a Pfaffian is ±Pf(A) A⁻¹[u, v], and the inverse is the
    // Schur complement of u and v in A⁻¹ (as in Mucha and Sankowski's matching algorithm).
    std::optional<Sizes> matching(const Residues& given, Watch& watch) const {
        std::vector<Term> terms;
        for (std::size_t point = 0; point < given.size(); ++point) {
            if (!given[point]) continue;
            Skew inverse = matrix(point);
            const Residue pfaffian = inverse.reduce(true, watch);
            if (!pfaffian) return std::nullopt;
            terms.push_back(
                {digits(point), field_.times(given[point], pfaffian), std::move(inverse)});
        }
        std::vector<Sizes> downward(size_);
        for (std::size_t edge = 0; edge < ends_.size(); ++edge) {
            downward[ends_[edge].second].push_back(edge);
        }
        Sizes chosen;
        Mask alive(size_, true);
        for (std::size_t v = size_; v-- > 0;) {
            if (!alive[v]) continue;
            const auto edge = std::find_if(downward[v].begin(), downward[v].end(), [&](auto e) {
                Residue sum = 0;
                if (!alive[ends_[e].first]) return false;
                for (const Term& term : terms) sum = field_.plus(sum, with_edge(term, e));
                return sum != 0;
            });
            if (edge == downward[v].end()) return std::nullopt;
            const std::size_t u = ends_[chosen.emplace_back(*edge)].first;
            alive[u] = alive[v] = false;
            for (Term& term : terms) {
                if (!(term.weight = with_edge(term, *edge))) return std::nullopt;
                term.inverse.eliminate(u, v, alive, false, watch);
            }
        }
        return chosen;
    }

private:
    // Of the sum: a point, its weight times what is left of its Pfaffian, and its inverse matrix.
    struct Term {
        Sizes digits;
        Residue weight;
        Skew inverse;
    };

    Field field_;
    std::size_t size_;
    std::vector<std::pair<std::size_t, std::size_t>> ends_;
    Residues values_, roots_;
    Sizes moduli_;
    std::vector<Sizes> exponents_;  // by side, and then by edge

    Sizes digits(std::size_t point) const {
        Sizes found(moduli_.size());
        for (std::size_t k = found.size(); k-- > 0; point /= moduli_[k])
            found[k] = point % moduli_[k];
        return found;
    }

    // The monomial of an edge, at a point.
    Residue factor(std::size_t edge, const Sizes& digits) const {
        std::size_t exponent = 0;
        for (std::size_t k = 0; k < digits.size(); ++k) exponent += exponents_[k][edge] * digits[k];
        return roots_[exponent % roots_.size()];
    }

    Residue with_edge(const Term& term, std::size_t edge) const {
        const Residue entry = term.inverse.get(ends_[edge].first, ends_[edge].second);
        return field_.times(field_.times(term.weight, entry), factor(edge, term.digits));
    }

    Skew matrix(std::size_t point) const {
        const Sizes at = digits(point);
        Skew skew(field_, size_);
        for (std::size_t edge = 0; edge < ends_.size(); ++edge) {
            const auto [u, v] = ends_[edge];  // Parallel edges add up.
            skew.set(u, v,
                     field_.plus(skew.get(u, v), field_.times(values_[edge], factor(edge, at))));
        }
        return skew;
    }
};

// None if `stop` said so.
template <class Task>
nb::object unless_stopped(nb::handle stop, Task task) {
    try {
        Watch watch(stop);
        return nb::cast(task(watch));
    } catch (const Stopped&) {
        return nb::none();
    }
}

}  // namespace

void bind_tutte(nb::module_& module) {
    module.def(
        "pfaffians", [](nb::handle tutte, std::size_t first, std::size_t end, nb::handle stop) {
            return unless_stopped(
                stop, [&](Watch& watch) { return Tutte(tutte).pfaffians(first, end, watch); });
        });
    module.def("matching", [](nb::handle tutte, const Residues& weights, nb::handle stop) {
        return unless_stopped(stop,
                              [&](Watch& watch) { return Tutte(tutte).matching(weights, watch); });
    });
}

}  // namespace oddcut
