#include "stages.h"

namespace oddcut {
template std::unique_ptr<Solver> make_solver<BigInt>(const Incidence&, int);
}
