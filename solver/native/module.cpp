// The module oddcut._native. Each folder adds its own part; _native.pyi lists them all.
#include <nanobind/nanobind.h>

namespace oddcut {

void bind_sequences(nanobind::module_& module);
void bind_arithmetic(nanobind::module_& module);
void bind_names(nanobind::module_& module);
void bind_matrix(nanobind::module_& module);
void bind_potentials(nanobind::module_& module);
void bind_weights(nanobind::module_& module);
void bind_rounding(nanobind::module_& module);
void bind_dimacs(nanobind::module_& module);
void bind_lp(nanobind::module_& module);
void bind_mps(nanobind::module_& module);
void bind_table(nanobind::module_& module);
void bind_json(nanobind::module_& module);
void bind_pairs(nanobind::module_& module);
void bind_kernel(nanobind::module_& module);
void bind_remainders(nanobind::module_& module);
void bind_screen(nanobind::module_& module);
void bind_switches(nanobind::module_& module);
void bind_tutte(nanobind::module_& module);
void bind_vectors(nanobind::module_& module);
void bind_bundle(nanobind::module_& module);
void bind_sketch(nanobind::module_& module);
void bind_tabu(nanobind::module_& module);
void bind_small_search(nanobind::module_& module);

}  // namespace oddcut

NB_MODULE(_native, module) {
    using namespace oddcut;
    nanobind::set_leak_warnings(false);  // an object that lives until the exit is no leak
    for (auto bind : {bind_sequences, bind_arithmetic, bind_names}) bind(module);
    for (auto bind : {bind_matrix, bind_potentials, bind_weights, bind_pairs}) bind(module);
    for (auto bind : {bind_rounding, bind_dimacs, bind_lp, bind_mps, bind_table}) bind(module);
    for (auto bind : {bind_sketch, bind_bundle, bind_tabu}) bind(module);
    for (auto bind : {bind_json, bind_kernel, bind_remainders, bind_screen, bind_vectors,
                      bind_small_search, bind_switches, bind_tutte}) {
        bind(module);
    }
}
