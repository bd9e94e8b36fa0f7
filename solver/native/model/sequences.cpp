// Vector and Names as Python sees them: sequences that read like lists, and cannot be changed.
#include "names.h"
#include "vector.h"

namespace oddcut {

PyObject* Names::item(std::size_t k) const {
    const std::string_view name = (*this)[k];
    return own(PyUnicode_FromStringAndSize(name.data(), Py_ssize_t(name.size()))).release().ptr();
}

namespace {

template <class Items>
nb::object as_list(const Items& items, Py_ssize_t first, Py_ssize_t step, Py_ssize_t count) {
    nb::object list = own(PyList_New(count));
    for (Py_ssize_t k = 0; k < count; ++k) {
        PyList_SET_ITEM(list.ptr(), k, items.item(std::size_t(first + k * step)));
    }
    return list;
}

template <class Items>
nb::object as_list(const Items& items) {
    return as_list(items, 0, 1, Py_ssize_t(items.size()));
}

template <class Items>
Py_ssize_t length(PyObject* self) {
    return Py_ssize_t(nb::inst_ptr<Items>(self)->size());
}

// A slot of the type, since a bound method would take several times as long as a list does.
template <class Items>
PyObject* subscript(PyObject* self, PyObject* key) try {
    const Items& items = *nb::inst_ptr<Items>(self);
    const Py_ssize_t size = Py_ssize_t(items.size());
    if (PySlice_Check(key)) {
        Py_ssize_t first, end, step;
        if (PySlice_Unpack(key, &first, &end, &step)) return nullptr;
        const Py_ssize_t count = PySlice_AdjustIndices(size, &first, &end, step);
        return as_list(items, first, step, count).release().ptr();
    }
    Int64 k;
    if (!read_one_digit(key, k)) k = PyNumber_AsSsize_t(key, PyExc_IndexError);
    if (k == -1 && PyErr_Occurred()) return nullptr;
    if (k < -size || k >= size) return PyErr_Format(PyExc_IndexError, "index out of range");
    return items.item(std::size_t(k < 0 ? k + size : k));
} catch (nb::python_error& error) {
    error.restore();
    return nullptr;
}

template <class Items>
void bind_sequence(nb::module_& module, const char* name) {
    static const PyType_Slot slots[] = {
        {Py_sq_length, reinterpret_cast<void*>(length<Items>)},
        {Py_mp_subscript, reinterpret_cast<void*>(subscript<Items>)},
        {0, nullptr}};
    nb::class_<Items> type(module, name, nb::type_slots(slots));
    type.def("tolist", [](const Items& self) { return as_list(self); })
        .def("__iter__", [](const Items& self) { return nb::iter(as_list(self)); })
        .def("__reversed__", [](const Items& self) { return as_list(self).attr("__reversed__")(); })
        .def("__add__", [](const Items& self, nb::handle b) { return as_list(self) + nb::list(b); })
        .def("__radd__", [](const Items& self, nb::list a) { return a + as_list(self); })
        .def(
            "__eq__", [](const Items& self, nb::handle b) { return as_list(self).equal(b); },
            nb::arg().none())
        .def("__repr__", [](const Items& self) { return nb::repr(as_list(self)); })
        .def("__reduce__", [](const Items& self) {
            return nb::make_tuple(nb::handle(reinterpret_cast<PyObject*>(&PyList_Type)),
                                  nb::make_tuple(as_list(self)));
        });
    for (const char* method : {"count", "index"}) {
        type.def(
            method,
            [method](const Items& self, nb::handle item) {
                return as_list(self).attr(method)(item);
            },
            nb::arg().none());
    }
    nb::module_::import_("collections.abc").attr("Sequence").attr("register")(type);
}

}  // namespace

void bind_sequences(nb::module_& module) {
    bind_sequence<Vector>(module, "Vector");
    bind_sequence<Names>(module, "Names");
}

}  // namespace oddcut
