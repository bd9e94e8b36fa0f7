#include "stages.h"

namespace oddcut {
template std::unique_ptr<Solver> make_solver<Int64>(const Incidence&, int);
}
