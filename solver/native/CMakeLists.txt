cmake_minimum_required(VERSION 3.18...4.0)
project(oddcut_native LANGUAGES CXX)

option(ODDCUT_SANITIZE "Build with sanitizers and check invariants" OFF)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(
  COMMAND "${Python_EXECUTABLE}" -m nanobind --cmake_dir
  OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

nanobind_add_module(_native NOMINSIZE NOSTRIP
  module.cpp json.cpp
  algebraic/tutte.cpp
  kernel/input.cpp kernel/kernel.cpp
  kernel/solver_64.cpp kernel/solver_128.cpp kernel/solver_big.cpp
  model/arithmetic.cpp model/matrix.cpp model/names.cpp model/sequences.cpp model/vector.cpp
  pairs/pairs.cpp presolve/potentials.cpp presolve/weights.cpp
  model/rounding.cpp
  readers/dimacs.cpp readers/lp.cpp readers/mps.cpp readers/table.cpp
  side_rows/bundle.cpp side_rows/sketch.cpp side_rows/tabu.cpp side_rows/vectors.cpp
  small_search/small_search.cpp
  extra_columns/remainders.cpp extra_columns/screen.cpp extra_columns/switches.cpp)
target_include_directories(_native PRIVATE .)
target_compile_options(_native PRIVATE -Wall -Wextra)
# Calls into Python dominate with this type, so inlining would only slow the build.
set_source_files_properties(kernel/solver_big.cpp PROPERTIES COMPILE_OPTIONS -O1)

if(ODDCUT_SANITIZE)
  set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
  target_compile_definitions(_native PRIVATE ODDCUT_CHECKS _GLIBCXX_ASSERTIONS)
  target_compile_options(_native PRIVATE ${sanitizers} -g1 -fno-omit-frame-pointer)
  target_link_options(_native PRIVATE ${sanitizers})
endif()

install(TARGETS _native LIBRARY DESTINATION oddcut)
