// DIMACS `edge`, `asn` and `min` files in lower case, with the n lines first.
#include "text.h"

namespace oddcut {

namespace {

// The problem, the number of vertices, the tails, the heads and the weights; then the bounds and
// the supplies, which only a flow has.
nb::object read_dimacs(Text text, Int64 most_vertices) {
    Lines lines(text, 'c');
    const std::vector<Text>& words = lines.words;
    const auto whole = [&](std::size_t k, Int128 least, Int128 most) {
        const Decimal number = parse_decimal(words[k]);
        expect(!number.places && number.digits >= least && number.digits <= most);
        return Int64(number.digits);
    };
    expect(lines.next() && words.size() == 4 && words[0] == "p");
    const Text problem = words[1];
    const bool is_flow = problem == "min", is_plain = problem == "edge";
    expect(is_flow || is_plain || problem == "asn");
    const Int64 vertices = whole(2, 0, most_vertices), edges = whole(3, 0, Int64(text.size()));

    Vector supplies(is_flow ? std::size_t(vertices) : 0, 0);
    std::vector<bool> listed(is_plain ? 0 : std::size_t(vertices));
    bool has_sides = false;
    while (lines.next() && words[0] == "n") {
        expect(!is_plain && words.size() == 2u + is_flow);
        const std::size_t v = std::size_t(whole(1, 1, vertices) - 1);
        expect(!listed[v]);
        listed[v] = true;
        has_sides = !is_flow;
        if (is_flow) supplies.set(v, whole(2, -INT64_MAX, INT64_MAX));
    }
    std::vector<Int64> tails, heads;
    Vector weights, lower, upper;
    tails.reserve(std::size_t(edges));
    heads.reserve(std::size_t(edges));
    weights.reserve(std::size_t(edges));
    for (; !words.empty(); lines.next()) {
        const bool unweighted = is_plain && words.size() == 3;
        expect(words[0] == (is_plain ? "e" : "a") &&
               (unweighted || words.size() == 4u + 2 * is_flow));
        tails.push_back(whole(1, 1, vertices) - 1);
        heads.push_back(whole(2, 1, vertices) - 1);
        weights.push(unweighted ? Decimal{1, 0} : parse_decimal(words.back()));
        expect(!has_sides ||
               listed[std::size_t(tails.back())] != listed[std::size_t(heads.back())]);
        if (is_flow) {
            lower.push(whole(3, -INT64_MAX, INT64_MAX));
            upper.push(whole(4, 0, INT64_MAX));
        }
    }
    expect(Int64(tails.size()) == edges);
    return nb::make_tuple(problem, vertices, Vector(std::move(tails)).finish(),
                          Vector(std::move(heads)).finish(), std::move(weights).finish(),
                          std::move(lower).finish(), std::move(upper).finish(),
                          std::move(supplies).finish());
}

}  // namespace

void bind_dimacs(nb::module_& module) { module.def("read_dimacs", or_none(read_dimacs)); }

}  // namespace oddcut
