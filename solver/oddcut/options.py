"""Every tuning constant of the solver, with its reason, and the statistics of a solve.

None of these can change what a certificate proves: only how soon it is found, and which one.
Write `options.NAME` where one is used, so that a test or an experiment can set it.
"""

from __future__ import annotations

from dataclasses import dataclass

# ---- Routing (plan.py)

FEW_COLUMNS = 10  # extra columns up to which the tall method is the choice, whatever else there is
MANY_COLUMNS = 16  # it still is, if they are wide and no few rows can replace them
NARROW_RANGE = 10  # of a column on which plain branching ends soon
STALL_NODES = 20_000  # then the algebraic method is tried; a count, unlike a time, repeats exactly
MOST_DRIFT = 200  # splits of unbounded columns on one path, before the proximity box is taken
MOST_SIDE_ROWS = 40  # that are priced out; the exact master LP is slow with more
MOST_PRICED_COLUMNS = 8  # extra columns beside side rows; each y costs a whole pricing
FEWEST_VERTICES = 30  # for pricing; a smaller model is a core as it stands
VERTICES_PER_SIDE_ROW = 8  # at least, for pricing; with fewer, little is fixed
MOST_NATIVE_ENTRIES = 400_000  # rows times columns for the native search, whose tableau is dense
NATIVE_WORK = 10**8  # about 0.1 s; the general search knows more, and any model may need that
NATIVE_WORK_ON_CORES = 15 * 10**9  # on a core the native search stays the better one for long
NATIVE_WORK_PER_NODE = 250_000  # in which time the checker follows one node

# ---- Limits on time and size

GRACE_SECONDS = 0.5  # for which set-up ignores a stop; a small model needs far less
SECONDS_TO_GIVE_UP = 2  # reading or checking after a stop; most are done by then, and lose nothing
MOST_SCALED_BITS = 2**30  # in all of a row or the costs once whole; each solve reads them all

# ---- The standard form, and backdoors (presolve/)

# ---- Exact linear programs and odd cuts (lp/, matching/)

LP_UNGUIDED_NONZEROS = 60  # up to so many, the exact method ends before HiGHS is even imported
LP_FLAT_ROWS = 5  # with so few rows its pivots are cheap,
LP_FLAT_UNGUIDED_NONZEROS = 500  # and it goes without HiGHS up to this size
LP_UPDATES = 30  # between factorisations, since each update lengthens every solve
LP_IDLE_PIVOTS = 50  # without progress before Bland's rule, which is slow but cannot cycle
LP_DENSE_SIZES = range(24, 300)  # of blocks for FLINT, which is far faster but cannot be stopped
LP_DENSE_ENTRIES = 8  # in such a block's sparsest column; with fewer, elimination fills in little
HIGHS_SCALE_BITS = 20  # rows and costs stay below this power of two: its tolerances are absolute
HIGHS_SET_UP_ITERATIONS = 15  # that the start of a solve is worth, in the count of work
HIGHS_BASE_SIZE = 6000  # of an LP, at which an iteration takes twice its least time
HIGHS_STALL_ITERATIONS = 1000  # a solve counts as stalled after so many,
HIGHS_STALL_ITERATIONS_EACH = 30  # and so many more for each row and column
HIGHS_UNWATCHED_WORK = 10**7  # size times iterations before a callback, which is slow, polls `stop`
HIGHS_UNWATCHED_ITERATIONS = 50  # at least, so that a warm solve of a large LP needs no callback
ODD_CUT_ZERO = 1e-7  # a smaller slack of a floating-point solution is within the LP's tolerance
ODD_CUT_TREE_VERTICES = 200  # a cut tree can take cubic time, so larger components are coarsened

# ---- Branch-and-cut (search/)

# ---- Workers (search/, parallel/)

# ---- Extra columns (extra_columns/)

# ---- Side rows (side_rows/)

# ---- The paper's algorithms (paper/)

# The algebraic method counts work in microseconds of the checker, its slower part.
ALGEBRAIC_MOST_MICROS = 120 * 10**6  # within the checker's limit, and a gigabyte for the recovery
ALGEBRAIC_SUITABLE_MICROS = 20 * 10**6  # `auto` tries it only where it is sure to take seconds
ALGEBRAIC_TRIAL_MICROS = 15 * 10**6  # on trial plans; then the full plan is run or refused
ALGEBRAIC_TASK_MICROS = 10 * 10**6  # in one task, which the solver does many times faster
ALGEBRAIC_SMALL_MICROS = 50_000  # what any plan costs; a smaller guess is not worth a split
ALGEBRAIC_PRUNING = 200  # about one value of a guess in so many survives the relaxations
ALGEBRAIC_GUESSES_AT_ONCE = 64  # between batches, the best cost so far rules out further guesses
ALGEBRAIC_RECOVERIES = 20  # attempts at a matching; each fails if some entry is zero by chance
ALGEBRAIC_PRICING_ROUNDS = 3  # of narrowing a box by reduced costs; each takes an exact LP
ALGEBRAIC_WIDE_RANGE = 12  # G_b grows with its square, so a wider column is bounded by two LPs,
ALGEBRAIC_WIDE_COLUMNS = 24  # if it is among the widest so many
ALGEBRAIC_CACHED_COLUMNS = 2 * 10**6  # over all LPs that are kept for the proof, to bound memory
GRAVER_MOST_GUESSES = 1000  # values of all extra columns together; each takes a walk of its own
GRAVER_MOST_SIDE_ROWS = 12  # the bound on a step is exponential in their number
GRAVER_LONGEST_STEP = 10**15  # in one column; past it, floats cannot guide the oracle's search
GRAVER_MOST_COLUMNS = 50_000  # each step solves a model of that size,
GRAVER_MOST_COLUMNS_WITH_SIDE_ROWS = 2000  # and with side rows that is a search
REDUCTION_MAX_SIZE = 2_000_000  # the default of --max-size; a row or column takes some 2 KB
REDUCTION_NARROW_SLACK = 3  # up to this range, writing a slack in binary saves little

# ---- Reports (report/)


@dataclass
class Statistics:
    """What one solve has done so far, in its own process. The methods add to it."""

    matchings: int = 0  # calls of the kernel
    pricings: int = 0  # of them, at new prices for the side rows
    cores: int = 0  # that were searched
    nodes: int = 0  # of all searches
    cuts: int = 0
    points: int = 0  # each better than the one before
