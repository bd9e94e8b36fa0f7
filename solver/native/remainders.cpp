#include "remainders.h"

namespace oddcut {

namespace {

// Runs `task` with zeros of the quick types for numbers and masks; if one is too long, of Python's.
template <class Task>
auto in_any_width(Task task) {
    try {
        return task(Int128(0), Int64(0));
    } catch (const Overflow&) {
        return task(BigInt(0), BigInt(0));
    }
}

// In 128 bits, a sum of up to 2^15 products of such numbers cannot overflow.
template <class N>
N factor(nb::handle item) {
    const N value = from_python<N>(item.ptr());
    if constexpr (std::is_same_v<N, Int128>) Range<N>(56).checked(value);
    return value;
}

template <class N>
nb::object object_of(const N& value) {
    return nb::steal(to_python(value));
}

template <class N, class M>
using Terms = std::vector<std::pair<M, N>>;  // masks, each with a number

// Every weight of the cuts, times its cut's multiplier.
template <class N, class M>
Terms<N, M> terms_of(const nb::list& cuts, const nb::list& multipliers) {
    if (cuts.size() != multipliers.size()) throw nb::value_error("a cut has no multiplier");
    Terms<N, M> terms;
    for (std::size_t k = 0; k < cuts.size(); ++k) {
        const N multiplier = factor<N>(nb::object(multipliers[k]));
        for (const auto [mask, weight] : nb::cast<nb::dict>(cuts[k])) {
            terms.emplace_back(from_python<M>(mask.ptr()), multiplier * factor<N>(weight));
        }
    }
    if (std::is_same_v<N, Int128> && terms.size() >> 14) throw Overflow{};
    return terms;
}

// Leaves one term for each mask, in ascending order.
template <class N, class M>
void add_up(Terms<N, M>& terms) {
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

}  // namespace

nb::object greatest_sum(const nb::dict& weights, const nb::tuple& fixed) {
    return in_any_width([&](auto total, auto no_mask) {
        using N = decltype(total);
        using M = decltype(no_mask);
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

nb::dict doubts(const nb::list& cuts, const nb::list& multipliers, const nb::tuple& fixed) {
    return in_any_width([&](auto zero, auto no_mask) {
        using N = decltype(zero);
        using M = decltype(no_mask);
        const Parities<M> parities(fixed);
        Terms<N, M> open;
        for (const auto& [mask, weight] : terms_of<N, M>(cuts, multipliers)) {
            const M rest = parities.reduce(mask).first;
            if (rest != 0) open.emplace_back(rest, magnitude(weight));
        }
        add_up(open);
        nb::dict result;
        for (const auto& [mask, doubt] : open) result[object_of(mask)] = object_of(doubt);
        return result;
    });
}

nb::list needed_masks(const nb::list& cuts, const nb::list& multipliers, const nb::tuple& fixed,
                      const nb::set& known, nb::handle margin) {
    return in_any_width([&](auto zero, auto no_mask) {
        using N = decltype(zero);
        using M = decltype(no_mask);
        const Parities<M> parities(fixed);
        Terms<N, M> terms = terms_of<N, M>(cuts, multipliers);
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

}  // namespace oddcut
