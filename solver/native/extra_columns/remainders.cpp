// Exact sums over the weights that the tall method's cuts give to remainders. A cut's weights are a
// dict by mask.
#include <algorithm>

#include "any_width.h"
#include "parities.h"

namespace oddcut {

namespace {

// The type of the masks that go with numbers of the type N.
template <class N>
using Mask = std::conditional_t<std::is_same_v<N, Int128>, Int64, BigInt>;

template <class N>
using Terms = std::vector<std::pair<Mask<N>, N>>;  // masks, each with a number

// Every weight of the cuts, times its cut's multiplier.
template <class N>
Terms<N> terms_of(const nb::list& cuts, const nb::list& multipliers) {
    if (cuts.size() != multipliers.size()) throw nb::value_error("a cut has no multiplier");
    Terms<N> terms;
    for (std::size_t k = 0; k < cuts.size(); ++k) {
        const N multiplier = factor<N>(nb::object(multipliers[k]));
        for (const auto [mask, weight] : nb::cast<nb::dict>(cuts[k])) {
            terms.emplace_back(from_python<Mask<N>>(mask.ptr()), multiplier * factor<N>(weight));
        }
    }
    return terms;
}

// Leaves one term for each mask, in ascending order.
template <class N>
void add_up(Terms<N>& terms) {
    std::sort(terms.begin(), terms.end(), [](auto& a, auto& b) { return a.first < b.first; });
    std::size_t kept = 0;
    for (const auto& term : terms) {
        if (kept && terms[kept - 1].first == term.first) {
            terms[kept - 1].second += term.second;
        } else {
            terms[kept++] = term;
        }
    }
    terms.resize(kept);
}

// The most that the weighted remainders can add up to.
nb::object greatest_sum(const nb::dict& weights, const nb::tuple& fixed) {
    return in_any_width([&](auto total) {
        using N = decltype(total);
        using M = Mask<N>;
        const Parities<M> parities(fixed);
        for (const auto [mask, item] : weights) {
            const N weight = factor<N>(item);
            const auto [rest, odd] = parities.reduce(from_python<M>(mask.ptr()));
            const bool is_fixed = rest == 0;
            total += weight & -N((is_fixed & odd) | (!is_fixed & (weight > 0)));
        }
        return object_of(total);
    });
}

// For each remainder that is not fixed, by its reduced mask, the sum of |multiplier * weight|.
nb::dict parity_losses(const nb::list& cuts, const nb::list& multipliers, const nb::tuple& fixed) {
    return in_any_width([&](auto zero) {
        using N = decltype(zero);
        using M = Mask<N>;
        const Parities<M> parities(fixed);
        Terms<N> open;
        for (const auto& [mask, weight] : terms_of<N>(cuts, multipliers)) {
            const M rest = parities.reduce(mask).first;
            if (rest != 0) open.emplace_back(rest, magnitude(weight));
        }
        add_up(open);
        nb::dict result;
        for (const auto& [mask, loss] : open) result[object_of(mask)] = object_of(loss);
        return result;
    });
}

// A sum of cuts gains from knowing some of its remainders. Does without those that gain the least,
// for as long as the margin lasts, and returns the masks of the others. `known` ones cost nothing.
nb::list needed_masks(const nb::list& cuts, const nb::list& multipliers, const nb::tuple& fixed,
                      const nb::set& known, nb::handle margin) {
    return in_any_width([&](auto zero) {
        using N = decltype(zero);
        using M = Mask<N>;
        const Parities<M> parities(fixed);
        Terms<N> terms = terms_of<N>(cuts, multipliers);
        add_up(terms);
        std::vector<std::pair<N, M>> gains;  // with their masks
        for (const auto& [mask, weight] : terms) {
            const auto [rest, odd] = parities.reduce(mask);
            if (rest == 0 && weight != 0 && odd == (weight < 0) && !known.contains(object_of(mask)))
                gains.emplace_back(magnitude(weight), mask);
        }
        std::sort(gains.begin(), gains.end());
        const N spare = from_python<N>(margin.ptr());
        N lost = 0;
        nb::list masks;
        for (const auto& [gain, mask] : gains) {
            if ((lost += gain) >= spare) masks.append(object_of(mask));
        }
        return masks;
    });
}

}  // namespace

void bind_remainders(nb::module_& module) {
    module.def("greatest_sum", greatest_sum)
        .def("parity_losses", parity_losses)
        .def("needed_masks", needed_masks);
}

}  // namespace oddcut
