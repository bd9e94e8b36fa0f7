// Skew-symmetric matrices over a prime field of at most 31 bits.
#pragma once

#include <algorithm>
#include <vector>

#include "watch.h"

namespace oddcut {

using Residue = std::uint32_t;
using Residues = std::vector<Residue>;

class Field {
public:
    explicit Field(Residue prime) : prime_(prime), montgomery_(prime) {
        if (prime >> 31 || prime % 2 == 0) throw nb::value_error("the prime is even or too large");
        for (int step = 0; step < 4; ++step) montgomery_ *= 2 - prime * montgomery_;
        montgomery_ = -montgomery_;
    }

    Residue prime() const { return prime_; }
    Residue minus(Residue a) const { return a ? prime_ - a : 0; }
    Residue plus(Residue a, Residue b) const { return std::min(a + b, a + b - prime_); }
    Residue times(Residue a, Residue b) const { return Residue(std::uint64_t(a) * b % prime_); }

    Residue inverse(Residue a) const {
        Int64 factor = 1, other = 0;
        for (Residue b = prime_; a > 1; std::swap(a, b), std::swap(factor, other)) {
            other -= Int64(b / a) * factor;
            b %= a;
        }
        return Residue(factor < 0 ? factor + prime_ : factor);
    }

    // sum += a x + b y. Nearly all of the method's time is spent here.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && !defined(ODDCUT_CHECKS)
    [[gnu::target_clones("avx2", "default")]]
#endif
    void add_products(Residue* __restrict sum, Residue a, const Residue* x, Residue b,
                      const Residue* y, std::size_t size) const {
        const Residue prime = prime_, montgomery = montgomery_;
        a = Residue((std::uint64_t(a) << 32) % prime);
        b = Residue((std::uint64_t(b) << 32) % prime);
        for (std::size_t k = 0; k < size; ++k) {
            const std::uint64_t wide = std::uint64_t(a) * x[k] + std::uint64_t(b) * y[k];
            Residue term =
                Residue((wide + std::uint64_t(Residue(wide) * montgomery) * prime) >> 32);
            term = std::min(term, term - prime) + sum[k];
            sum[k] = std::min(term, term - prime);
        }
    }

private:
    Residue prime_, montgomery_;  // the second is -1 / prime, modulo 2^32
};

using Mask = std::vector<char>;

// Holds the entries below the diagonal.
class Skew {
public:
    Skew(const Field& field, std::size_t size)
        : field_(field), size_(size), entries_(size * (size + 1) / 2) {}

    Residue get(std::size_t i, std::size_t j) const {
        return i >= j ? entries_[at(i, j)] : field_.minus(entries_[at(j, i)]);
    }

    void set(std::size_t i, std::size_t j, Residue value) {
        if (i != j)
            (i > j ? entries_[at(i, j)] : entries_[at(j, i)]) = i > j ? value : field_.minus(value);
    }

    // Eliminates every row, from the last, and returns the Pfaffian. If that is not zero, `invert`
    // leaves the inverse matrix.
    Residue reduce(bool invert, Watch& watch) {
        Mask alive(size_, true), others(size_, true);
        Residue result = 1;
        for (std::size_t last = size_; last-- > 0;) {
            if (!alive[last]) continue;
            std::size_t partner = last;
            bool odd = false;  // the number of rows that are passed over
            do {
                if (partner-- == 0) return 0;
                odd ^= alive[partner] && !get(last, partner);
            } while (!alive[partner] || !get(last, partner));
            result = field_.times(result, odd ? get(last, partner) : get(partner, last));
            alive[partner] = alive[last] = others[partner] = others[last] = false;
            eliminate(partner, last, others, invert, watch);
            others[partner] = others[last] = invert;
        }
        return result;
    }

    // Makes the rows in `others` the Schur complement of i and j, whose entry must not be zero.
    //
    // With `invert`, rows i and j become the rows of the border in [[A, I], [-I, 0]] that they have
    // just filled. After all pairs, that leaves the border's Schur complement, which is A's
    // inverse.
    void eliminate(std::size_t i, std::size_t j, const Mask& others, bool invert, Watch& watch) {
        watch.poll();
        const Residue reciprocal = field_.inverse(get(i, j));
        Residues first(size_), second(size_);
        std::size_t start = size_;  // of the entries that are not zero
        for (std::size_t r = 0; r < size_; ++r) {
            if (!others[r]) continue;
            first[r] = get(i, r);
            second[r] = field_.times(get(j, r), reciprocal);
            if (!first[r] && !second[r]) continue;
            start = std::min(start, r);
            field_.add_products(&entries_[at(r, start)], second[r], &first[start],
                                field_.minus(first[r]), &second[start], r - start);
            watch.work += 1 + (r - start) / 16;
        }
        for (std::size_t r = 0; invert && r < size_; ++r) {
            set(r, i, second[r]);
            set(j, r, field_.times(first[r], reciprocal));
        }
        if (invert) set(j, i, reciprocal);
    }

private:
    Field field_;
    std::size_t size_;
    Residues entries_;  // row by row, with the diagonal's zeros

    static std::size_t at(std::size_t i, std::size_t j) { return i * (i + 1) / 2 + j; }
};

}  // namespace oddcut
