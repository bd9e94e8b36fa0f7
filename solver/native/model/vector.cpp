#include "vector.h"

#include <charconv>

namespace oddcut {

void spell(std::string& out, Decimal number) {
    char buffer[48];
    char* end = buffer;
    const Int128 size = magnitude(number.digits);
    if (size <= INT64_MAX) {
        end = std::to_chars(buffer, buffer + 24, Int64(size)).ptr;
    } else {
        constexpr Int128 split = Int128(1'000'000'000'000'000'000) * 10;
        if (size >= split) end = std::to_chars(buffer, buffer + 24, Int64(size / split)).ptr;
        const auto rest = std::uint64_t(size % split);
        for (int k = 18; k >= 0; --k)
            *end++ = char('0' + rest / std::uint64_t(power_of_ten(k)) % 10);
    }
    for (; number.places && size && end[-1] == '0'; --end) --number.places;
    const int places = size ? number.places : 0, before = int(end - buffer) - places;
    if (number.digits < 0) out += '-';
    before > 0 ? out.append(buffer, std::size_t(before)) : out += '0';
    if (!places) return;
    out.append(1, '.').append(std::size_t(std::max(-before, 0)), '0');
    out.append(buffer + std::max(before, 0), end);
}

PyObject* Vector::item(std::size_t k) const {
    const Int128 numerator = (*this)[k];
    if (numerator == absent) return Py_NewRef(Py_None);
    if (!places_)
        return numerator == Int64(numerator) ? to_python(Int64(numerator)) : to_python(numerator);
    const Int128 denominator = power_of_ten(places_);
    if (numerator % denominator == 0) return to_python(numerator / denominator);
    static const nb::handle mpq = nb::getattr(nb::module_::import_("gmpy2"), "mpq").release();
    return mpq(widen(numerator).object(), widen(denominator).object()).release().ptr();
}

nb::object Vector::finish() && {
    int spare = places_;
    Int128 divisor = power_of_ten(spare);
    for (std::size_t k = 0; spare && k < size(); ++k) {
        for (const Int128 item = (*this)[k]; item != absent && item % divisor; divisor /= 10)
            --spare;
    }
    if (!spare) return nb::cast(std::move(*this));
    Vector shorter(size(), 0, places_ - spare);
    for (std::size_t k = 0; k < size(); ++k) {
        shorter.set(k, (*this)[k] == absent ? absent : (*this)[k] / divisor);
    }
    return nb::cast(std::move(shorter));
}

void Vector::make_wide() {
    wide_.reserve(narrow_.capacity());
    for (std::size_t k = 0; k < narrow_.size(); ++k) wide_.push_back((*this)[k]);
    std::vector<Int64>().swap(narrow_);
    is_wide_ = true;
}

void Vector::rescale(int places) {
    const Int128 factor = power_of_ten(places - places_);
    for (std::size_t k = 0; k < size(); ++k) {
        if ((*this)[k] != absent) set(k, times((*this)[k], factor));
    }
    places_ = places;
}

Numbers::Numbers(nb::handle sequence) : items_(nb::borrow(sequence)) {
    if (nb::isinstance<Vector>(sequence) && !nb::inst_ptr<Vector>(sequence)->places()) {
        vector_ = nb::inst_ptr<Vector>(sequence);
    } else if (!PyList_Check(sequence.ptr())) {
        // An array's own `tolist` is far quicker than reading its items one by one.
        if (nb::hasattr(sequence, "tolist")) items_ = sequence.attr("tolist")();
        items_ = own(PySequence_List(items_.ptr()));
    }
    size_ = nb::len(items_);
}

Numbers::Numbers(nb::handle sequence, const char* name, std::size_t expected_size)
    : Numbers(sequence) {
    if (size_ == expected_size) return;
    const std::string counts =
        std::to_string(size_) + " items, not " + std::to_string(expected_size);
    throw nb::value_error((name + (" has " + counts)).c_str());
}

}  // namespace oddcut
