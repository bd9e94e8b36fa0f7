// Finds the short decimals and small fractions that long numbers are rounding errors of.
//
// A guess comes with its chance: the share of all numbers that lie as near to one as simple.
// Measured data has only poor guesses, and a group of numbers in which most do is left alone.
#include <charconv>
#include <cmath>
#include <numeric>
#include <optional>
#include <unordered_map>
#include <utility>

#include "any_width.h"
#include "vector.h"

namespace oddcut {

namespace {

// These define the reading that docs/python.md describes, and so are no tuning constants.
constexpr int fewest_digits = 11, most_digits = 19;  // of a number that a float was printed as
constexpr double sure = 1e-7;                        // a chance that needs no support
constexpr double likely_decimal = 1e-3, likely_fraction = 1e-5, likely_single = 0.1;
constexpr double largest_denominator = 1e6, largest_common_denominator = 1e18;
constexpr double residue = 1e-10;  // at most so much is left of a difference that should be zero

// numerator * 10^exponent / denominator
struct Guess {
    Int64 numerator = 0, denominator = 1;
    int exponent = 0;
    double chance = INFINITY;
    bool is_single = false;  // the number is this one as a float32, widened

    bool is_likely() const {
        return is_single || chance <= (denominator > 1 ? likely_fraction : likely_decimal);
    }
    void improve(const Guess& other) {
        if (other.chance < chance) *this = other;
    }
};

double ten_to(int exponent) {
    static const auto powers = [] {
        std::array<double, 161> table{};
        for (int k = 0; k < 161; ++k) table[std::size_t(k)] = std::pow(10.0, k - 80);
        return table;
    }();
    return powers[std::size_t(exponent + 80)];
}

// The decimal of fewest digits within the tolerance of x > 0. `noise` is x's own precision.
Guess near_decimal(double x, double tolerance, double noise) {
    int exponent = int(std::ceil(0.30103 * (std::ilogb(tolerance) + 2)));
    const double scale = ten_to(-exponent), whole = std::nearbyint(x * scale);
    const double error = exponent > 0 ? std::abs(x - whole * ten_to(exponent))
                                      : std::abs(std::fma(x, scale, -whole)) / scale;
    if (error > tolerance || whole == 0) return {};
    // An offset such as 1e-6 makes an inequality strict, and is meant.
    const double offset = error > 0.9e-9 ? ten_to(int(std::lround(std::log10(error)))) : 0;
    if (error > 4 * noise && std::abs(error - offset) <= std::min(noise, offset / 10)) return {};
    auto digits = Int64(whole);
    for (; digits % 10 == 0; digits /= 10) ++exponent;
    return {digits, 1, exponent, 2 * std::max(error, noise / 2) * ten_to(-exponent)};
}

// The same for the fraction of least denominator, by continued fractions.
Guess near_fraction(double x, double tolerance, double noise) {
    const double most = std::min(largest_denominator, std::sqrt(likely_decimal / noise));
    double p = std::floor(x), q = 1, p_before = 1, q_before = 0;
    for (double rest = x - p; rest * most > 1;) {
        const double term = std::floor(1 / rest);
        p_before = std::exchange(p, term * p + p_before);
        q_before = std::exchange(q, term * q + q_before);
        if (q > most) break;
        const double miss = std::abs(std::fma(x, q, -p));
        if (miss <= tolerance * q) {
            const double chance = 2 * std::max(miss / q, noise / 2) * q * q;
            return q > 1 ? Guess{Int64(p), Int64(q), 0, chance} : Guess{};
        }
        rest = miss / std::abs(std::fma(x, q_before, -p_before));
    }
    return {};
}

// What a float32 prints as, if that has at most seven digits, or a fraction that rounds to it.
Guess near_single(double x) {
    const double step = std::ldexp(1, std::ilogb(x) - 23);
    char text[24];
    const char* end =
        std::to_chars(text, text + sizeof text, float(x), std::chars_format::scientific).ptr;
    Guess guess;
    if (const Decimal d = parse_decimal({text, std::size_t(end - text)}); d.digits < 10'000'000) {
        guess = {Int64(d.digits), 1, -d.places, step * ten_to(d.places)};
    }
    if (const Guess small = near_fraction(x, step / 2, step); small.chance < likely_decimal) {
        guess.improve(small);
    }
    guess.is_single = guess.chance < INFINITY;
    return guess;
}

// A number that may have been printed from a float.
struct LongNumber {
    std::size_t position;
    double value;
    bool fits_single;
    Guess guess;
};

LongNumber examine(std::size_t position, double value, int digits, int places, bool fractions) {
    const double x = std::abs(value), ulp = std::ldexp(1, std::ilogb(x) - 52);
    const int zeros = __builtin_ctzll(std::uint64_t(x / ulp)), bits = 53 - zeros;
    LongNumber number{position, value, bits >= 12 && bits <= 24 && x > 1e-20, {}};
    Guess& guess = number.guess;
    if (x < residue && bits <= 20)
        return {position, value, false, {0, 1, 0, std::ldexp(1, -zeros)}};
    if (x < 1e-30) return number;
    // A difference is a multiple of its terms' last bit, and wrong by a few of those.
    const double last_bit = std::ldexp(ulp, zeros);
    double tolerance = last_bit <= 0x1p-20 ? std::min(8 * last_bit, x * 0x1p-21) : 2 * ulp;
    guess = near_decimal(x, tolerance, ulp);
    if (const double drift = std::min(1e-12 * x, 1e-6); digits >= 15 && drift > tolerance) {
        guess.improve(near_decimal(x, tolerance = drift, ulp));  // of a long sum or product
    }
    if (fractions) guess.improve(near_fraction(x, tolerance, ulp));
    if (const double cut = ten_to(-places); fractions && digits <= 15) {  // as files have it
        guess.improve(near_fraction(x, cut / 2, cut));
    }
    const double guessed =
        double(guess.numerator) * ten_to(guess.exponent) / double(guess.denominator);
    if (number.fits_single && (guess.chance > sure || std::abs(guessed - x) <= 2 * ulp)) {
        // Every float32 is some short binary fraction, so that is no explanation.
        guess = near_single(x);
        guess.chance *= std::ldexp(1, std::max(0, 18 - bits));
    }
    if (value < 0) guess.numerator = -guess.numerator;
    return number;
}

// Reads a Vector, or a list of decimals as text, with None for any other number.
class Spellings {
public:
    explicit Spellings(nb::handle values) : values_(values), twins_(2, Twins(nb::len(values))) {
        if (nb::isinstance<Vector>(values)) vector_ = nb::inst_ptr<Vector>(values);
    }

    // Empty if the number is plainly short.
    std::string_view operator[](std::size_t k) {
        text_.clear();
        if (!vector_) {
            if (const nb::object item = values_[k]; !item.is_none()) text_ = nb::str(item).c_str();
        } else if ((*vector_)[k] != Vector::absent && magnitude((*vector_)[k]) >= 1e10) {
            spell(text_, vector_->decimal(k));
        }
        return text_;
    }

    double size(std::size_t k) {
        if (vector_) return double(magnitude((*vector_)[k])) * ten_to(-vector_->places());
        double value = 1;
        const std::string_view text = (*this)[k];
        std::from_chars(text.data(), text.data() + text.size(), value);
        return std::abs(value);
    }

    // A place to keep what `examine` said of an equal number.
    std::optional<LongNumber>& twin(std::size_t k, bool fractions) {
        return twins_[fractions][vector_ ? (*vector_)[k] : Int128(k)];
    }

private:
    using Twins = Recent<std::optional<LongNumber>>;

    nb::handle values_;
    const Vector* vector_ = nullptr;
    std::vector<Twins> twins_;
    std::string text_;
};

// The long numbers from `first` to `end`. In a row, the search for fractions, which is most of the
// time, is given up once it is plain that they will not be taken.
void collect(Spellings& values, std::size_t first, std::size_t end, bool is_row,
             std::vector<LongNumber>& found) {
    std::size_t unlikely = 0;
    const std::size_t before = found.size();
    for (std::size_t k = first; k < end; ++k) {
        const bool fractions = !is_row || unlikely < 100 || 4 * unlikely < found.size() - before;
        std::optional<LongNumber>& number = values.twin(k, fractions);
        if (!number) {
            const std::string_view text = values[k];
            const std::size_t point = text.find('.'), lead = text.find_first_not_of("-0.");
            if (point == text.npos) continue;
            const int digits = int(text.size() - lead) - (lead < point);
            if (digits < fewest_digits || digits > most_digits) continue;
            double value = 0;
            std::from_chars(text.data(), text.data() + text.size(), value);
            number = examine(k, value, digits, int(text.size() - point - 1), fractions);
        }
        number->position = k;
        found.push_back(*number);
        unlikely += !found.back().guess.is_likely();
    }
}

// Which guesses one group of long numbers bears out.
class Support {
public:
    bool refused_fractions = false;

    Support(const LongNumber* first, const LongNumber* end, bool is_row, bool amid_data) {
        const double count = double(end - first);
        double common = 1;
        for (const LongNumber* number = first; number < end; ++number) {
            const Guess& guess = number->guess;
            unlikely_ += !guess.is_likely();
            singles_ += number->fits_single;
            all_singles_ &= !number->fits_single || guess.is_likely();
            if (guess.is_likely() && guess.denominator > 1 && common < largest_common_denominator) {
                common_ *= Int128(guess.denominator / std::gcd(Int64(common_), guess.denominator));
                common = double(common_);
            }
        }
        is_clean_ = 4 * unlikely_ <= count && (count >= 8 || !amid_data);
        is_closed_ = is_row && (common >= largest_common_denominator ||
                                (unlikely_ >= 8 && 4 * unlikely_ > count));
    }

    bool accepts(const Guess& guess) {
        if (!guess.is_likely()) return false;
        const bool as_single = all_singles_ && (singles_ >= 4 || guess.chance <= likely_single);
        if (guess.chance * (1 + unlikely_) > sure && !(guess.is_single ? as_single : is_clean_)) {
            return false;
        }
        refused_fractions |= is_closed_ && guess.denominator > 1;
        return !is_closed_ || guess.denominator == 1;
    }

private:
    double unlikely_ = 0, singles_ = 0;
    Int128 common_ = 1;
    bool all_singles_ = true, is_clean_, is_closed_;
};

// Whether tiny numbers stand apart from the others. Weights that halve each time do not.
bool has_residues(Spellings& values, std::size_t first, std::size_t end) {
    double least = INFINITY, most = 0;
    for (std::size_t k = first; k < end; ++k) {
        const double size = values.size(k);
        if (size >= residue && size < 1000 * residue) return false;
        if (size) least = std::min(least, size), most = std::max(most, size);
    }
    return most >= residue || least == most;
}

// Group g is from `starts[g]` to `starts[g + 1]`. A row must keep a short common denominator.
// Returns the positions of the numbers to move; for each, an index into the list of moves; that
// list, of (a position, numerator, denominator, exponent, the chance of so good a guess among these
// numbers); and the rows whose fractions were left alone.
nb::tuple meant_numbers(nb::handle numbers, nb::handle starts, bool are_rows) {
    Spellings values(numbers);
    const Numbers start(starts);
    const auto edge = [&](std::size_t g) { return start.position(g, nb::len(numbers) + 1); };
    std::vector<LongNumber> found;
    std::vector<std::size_t> ends{0};
    for (std::size_t g = 0; g + 1 < start.size(); ++g) {
        collect(values, edge(g), edge(g + 1), are_rows, found);
        ends.push_back(found.size());
    }
    double unlikely = 0;
    for (const LongNumber& number : found) unlikely += !number.guess.is_likely();
    const bool amid_data = 4 * unlikely > 3 * double(found.size());
    std::vector<Int64> positions, kinds;
    std::unordered_map<std::string, Int64> known;
    nb::list moves, refused;
    for (std::size_t g = 0; g + 1 < ends.size(); ++g) {
        const LongNumber *first = found.data() + ends[g], *end = found.data() + ends[g + 1];
        Support support(first, end, are_rows, amid_data);
        std::optional<bool> residues;
        for (const LongNumber* number = first; number < end; ++number) {
            const Guess& guess = number->guess;
            if (!support.accepts(guess)) continue;
            if (!guess.numerator && are_rows) {
                if (!residues) residues = has_residues(values, edge(g), edge(g + 1));
                if (!*residues) continue;
            }
            const auto [kind, is_new] =
                known.try_emplace(std::string(values[number->position]), known.size());
            if (is_new) {
                const double chance = guess.chance * (number->fits_single ? 0x1p-29 : 1 + unlikely);
                moves.append(nb::make_tuple(number->position, guess.numerator, guess.denominator,
                                            guess.exponent, chance));
            }
            positions.push_back(Int64(number->position));
            kinds.push_back(kind->second);
        }
        if (support.refused_fractions) refused.append(g);
    }
    return nb::make_tuple(Vector(std::move(positions)).finish(), Vector(std::move(kinds)).finish(),
                          moves, refused);
}

}  // namespace

void bind_rounding(nb::module_& module) { module.def("meant_numbers", meant_numbers); }

}  // namespace oddcut
