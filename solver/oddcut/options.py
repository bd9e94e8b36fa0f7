"""Every tuning constant of the solver, with its reason, and the statistics of a solve.

None of these can change what a certificate proves: only how soon it is found, and which one.
Write `options.NAME` where one is used, so that a test or an experiment can set it.
"""

from __future__ import annotations

from dataclasses import dataclass

# ---- Routing (plan.py)

SURE_COLUMNS = 6  # extra columns have so few parity classes that a search in y needs no rival
FEW_COLUMNS = 10  # up to which the tall method goes first, whatever else there is
MANY_COLUMNS = 16  # it still does, if they are wide and no few rows can replace them
NARROW_RANGE = 10  # of a column on which plain branching ends soon
RACE_MOST_COLUMNS = 40  # for a trial of a search in y; with more, its first descent uses that up
RACE_FIRST_WORK = 2000  # about two seconds; most searches that end at all end before
RACE_GROWTH = 4  # of the leader's work from one trial to the next, since each starts afresh
RACE_SHARE = 4  # trials get one part in so many of it, and so add a third at most
RACE_ENTRIES_PER_SET_UP = 20  # of the matrix, for a millisecond at the root of branch-and-cut,
RACE_ENTRIES_PER_NODE = 1500  # and in one of its nodes
RACE_CUTS_PER_NODE = 5  # that it adds in the time of such a node,
RACE_SWITCH_CUTS_PER_NODE = 3  # and that the Lagrangian for switches makes
RACE_SQUARE_PER_NODE = 50  # of p, for a millisecond in an exact LP of the tall method
STALL_NODES = 20_000  # then the algebraic method is tried; a count, unlike a time, repeats exactly
MOST_DRIFT = 200  # splits of unbounded columns on one path, before the proximity box is taken
MOST_SIDE_ROWS = 1000  # that are priced out; a step of the master takes their square
MOST_PRICED_COLUMNS = 8  # extra columns beside side rows, for pricing to lead; each y costs one
FEWEST_VERTICES = 30  # for pricing; a smaller model is a core as it stands
VERTICES_PER_SIDE_ROW = 8  # at least, for pricing; with fewer, little is fixed
FEWEST_COLUMNS = 400  # that are worth pricing whatever the vertices, as in choosing a sample,
COLUMNS_PER_SIDE_ROW = 10  # if there are also so many for each side row
MOST_NATIVE_ENTRIES = 400_000  # rows times columns for the native search, whose tableau is dense
NATIVE_WORK = 10**8  # about 0.1 s; the general search knows more, and any model may need that
NATIVE_WORK_ON_CORES = 15 * 10**9  # on a core the native search stays the better one for long
NATIVE_BITS = 32  # of the costs and coefficients that it takes; longer ones are rounded in a copy
NATIVE_ROUNDED_BITS = 22  # with so many: near ties are rare, and its floats still see each unit
NATIVE_MOST_REFUSED = 8  # points that only the rounding lets pass; each takes a dive to exclude
NATIVE_WORK_PER_NODE = 250_000  # in which time the checker follows one node

# ---- Limits on time and size

GRACE_SECONDS = 0.5  # for which set-up ignores a stop; a small model needs far less
SECONDS_TO_GIVE_UP = 2  # reading or checking after a stop; most are done by then, and lose nothing
MOST_SCALED_BITS = 2**30  # in all of a row or the costs once whole; each solve reads them all

# ---- Around a solve (diagnosis.py, monitor.py, prices.py, repair.py, interop/)

NEWS_SECONDS = 0.1  # between new bounds in the log, and calls of a callback that has no new point
ANSWERS_REMEMBERED = 8  # by the drop-ins, in case their floats come back; each holds its costs
EXPLAIN_SECONDS = 5  # for the solves behind an explanation, or as long as the solve itself took
EXPLAIN_SHARES = (1 / 8, 1 / 2)  # of the time left, for a solve in the first and second pass
EXPLAIN_MOST_ROWS = 40  # that are tried one by one, and listed; nobody reads a longer conflict
PRICE_DENOMINATOR = 1000  # of the fractions that are tried for prices; floats blur larger ones
REPAIR_WORK = 300  # nodes and matchings to mend a start; one that needs more is not near a point
REPAIR_SHARE = 0.2  # of the time that is left, for each attempt at that

# ---- The standard form, and backdoors (presolve/)

BACKDOOR_WORK = 150_000  # matrix entries that the search for the least p + h may read
BACKDOOR_MOST_COLUMNS = 100_000  # too heavy ones; with more, that work ends at the search's root
BACKDOOR_HASTY_COLUMNS = 3000  # with more it gets a few nodes far, and a solve does not wait for it
BACKDOOR_SAMPLE = 50  # columns of each side row; far fewer mostly show that all rows are needed
LONG_ROW = 10_000  # entries; a shorter one is restated in milliseconds
MOST_SLACK_ROWS = 3  # of a slack that is substituted; each receives a copy of its equation
FEW_CONTINUOUS_EDGES = 10  # go to the backdoor, which leaves a graph that pricing can take
ROW_MOVE_WORK = 2 * 10**8  # side rows times rows, since each try walks the forest: about a second
ROW_MOVE_SHARE = 0.5  # of the side rows must become vertices, to pay for the slacks in the proof
ROW_MOVE_SAMPLE = 256  # entries that tell a row on the vertices from one on the edges
PROPAGATION_ROUNDS = 6  # over the rows in a node of a search, which must stay short beside its LP
PROPAGATION_VISITS = 12  # to a row; two can go on narrowing each other's columns by single units

# ---- Unlisted pairs (pairs/)

PAIRS_FIRST = 6  # partners for each that a vertex needs; most optimal pairs are among so many
PAIRS_IN_A_QUADRANT = 2  # instead, in the plane; they join clusters, which halves the rounds
PAIRS_EACH = 4  # that a pass adds for a vertex; more cost the kernel more than they save passes
PAIRS_QUOTA = 8  # vertices that may find one partner in a pass; else all want the same few
PAIRS_GROWTH = 4  # of the pairs sought for each vertex, when too few were
PAIRS_EACH_TURN = 2000  # listed at each new price of the side rows; a small study then needs few
PAIRS_SEARCHED = 5000  # at first, under side rows; mostly enough, and the check reads them all
PAIRS_MOST = 3_000_000  # that are listed to close a gap: about 2 GB in the search and the check
PAIRS_IN_A_PART = 8_000_000  # found by one call of the native search, at most; bounds its memory
PAIRS_SHARED_WORK = 10**8  # in a pass, about a second; a shorter one is not worth sharing out
PAIRS_SAMPLE = 1000  # entries of a matrix, on which a scale is tried before all are read
PAIRS_PRECISION = 64  # prices are good enough once the bound is within this part of a typical pair
PAIRS_PENALTIES = 8  # times that the penalty on a side row grows, before feasibility alone is asked
PAIRS_EXPLAINED = 100_000  # that are listed just to analyse a model or explain a verdict: 0.5 s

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

RESTART_SHARE = 0.25  # of the columns fixed at the root; then a presolved model pays for a restart,
RESTART_NODES = 1000  # unless that gives up a larger tree,
RESTART_COLUMNS = 20  # or saves no more than so many
STOP_NONZEROS = 2_000_000  # in the proof of a stopped search: about a second of checking
STOP_SHARE = 0.04  # of its splits, if that is more: little beside the time that they took
PLUNGE_UP = 0.3  # a larger fraction plunges upward, which settles more of a matching
SMALL_FORM = 1000  # floats can tell whether a form with such coefficients is whole
GAP_FIRST_WORK = 400  # before the gap counts; a search of so little may as well end at the optimum
GAP_FIRST_NATIVE_WORK = 10**7  # the same 10 ms, in the native search
TOLERANCE = 1e-6  # floats that differ by less count as equal; ten times HiGHS's own
TAME_ROW = 2.0**44  # with a larger 1-norm, the floats' point means little
TAME_VALUE = 2.0**30  # the fraction of a larger value is noise
OBJECTIVE_NOISE = 1e-11  # the relative error of a long sum of floats
EXACT_PIVOT_ITERATIONS = 20  # in floats, that take as long as one exact pivot
OWN_BASIS_SOLVES = 15  # exact solves that ignore HiGHS's basis, after it was far off
MOST_DUAL_BITS = 400  # of a denominator; more would overflow a float
RELIABLE_PROBES = 2  # of each side of a column; then its pseudocosts stand in, since probes are LPs
MOST_PROBES = 10  # columns in one node; those further down the pseudocosts seldom win
IDLE_PROBES = 4  # in a row that bring nothing better end the probing, for the same reason
PROBE_ITERATIONS = 40  # most of a gain shows in the first pivots
LEAST_GAIN = 1e-6  # keeps one side's gain of zero from hiding the other's in their product
CUT_WORTH = 0.03  # of a split's gain, that makes a round of cuts worth its time
CUT_LEAST_VIOLATION = 0.02  # a cut that is violated by less hardly moves the LP,
CUT_LEAST_DEPTH = 0.005  # nor does one with less violation over its Euclidean norm
CUT_LARGEST = 10**4  # coefficient; larger ones make the floats unreliable
CUT_ROOT_ROUNDS = 200  # at most; they serve the whole tree, and end sooner if the bound stalls
CUT_NODE_ROUNDS = 3  # elsewhere a split soon does more
CUT_CREDIT = 20.0  # rounds in the tree that may fail in a row, before they become rare
CUT_ROOT_AGE = 3  # solves without a multiplier, after which a cut only slows the LP
CUT_NODE_AGE = 20  # the same in the tree, where the next node may need it again
CUTS_AT_ONCE = 50  # in a round, and one for every ten rows; the deepest do most of the work
HALF_CUT_SLACK = 0.9  # a sum of rows with more leaves too little violation
HALF_CUT_WORK = 200_000  # set operations in one elimination, which can fill in
COVER_DIVISORS = 12  # tried for each choice of bounds; each takes a pass over the row
COVER_ROWS = 200  # looked at in one round, which must stay short beside its LP
HEURISTIC_FIRST_WORK = 2000  # before the first attempt; an easy search ends without one
DIVE_DEPTH = 300  # LPs in one dive, which on unbounded columns need not end
HIGHS_MIP_NODES = 50  # times the attempts so far, so that only a long search pays for many
HIGHS_MIP_WHOLE_SIZE = 3000  # of an LP that is cheap to search whole although a point is known
HIGHS_MIP_COLUMNS = 3000  # left free; HiGHS cannot be stopped quickly on more
HIGHS_MIP_LARGEST = 1e12  # bound or coefficient; beyond it, its points fail the exact test
HIGHS_MIP_LOOKS = 20  # at the interrupt for each node; this ends a search that makes no nodes
EQUATION_SAMPLE = 30  # columns for each dense row; so many nearly always span its lattice
WANDERING_SPLITS = 6  # of one column on a path suggest a region that is thin and slanted
LATTICE_COLUMNS = 20  # near the root, and more with the depth; each takes two exact LPs
LATTICE_NODES = 100  # a larger tree over that few columns is worth a reduction at its root
KNAPSACK_COLUMNS = 60  # a knapsack's reduction needs no LP, and can take more,
KNAPSACK_NODES = 1000  # but plain splits often do, and get longer
KNAPSACK_COEFFICIENT = 10  # an equation with mostly larger ones has few whole solutions
FORM_REPEATS = 3  # splits of one form on a path; one that needs more is not thin there
FORM_TOLERANCE = 1e-4  # a form's value adds up the errors of its columns
FARTHEST_BITS = 2**14  # of a point that is moved along rays; each try is an exact LP
LLL_GUARD_BITS = 32  # widths are rounded for LLL, this far below anything that matters

# ---- Workers (search/, parallel/)

TEAM_WAKE_WORK = 5_000  # of branch-and-cut; then the workers load their libraries,
TEAM_WORK_ALONE = 15_000  # and a search of less would be over before they were ready
TASK_LEAST_WORK = 6_000  # a shorter task would spend most of it on setting up its LP
TASK_GROWTH = 10  # later ones get up to so many times as much, and still share points soon
TASK_NODES = 64  # at least, that a task starts on, so that it too works best first
TASK_WORK_PER_NODE = 200  # and one for so much work: about what a short plunge takes
TALL_WORK_ALONE = 800  # visits; a search of less would be over before the workers had started
TALL_TASK_WORK = 2000  # at most, so that progress is reported every second or two
TALL_MOST_OPEN = 2000  # open nodes all travel, so past this a task finishes its own one by one
TALL_FIRST_SOLVES = 10  # of the descent, for each entry of y: time for the workers to start
TALL_TASK_SOLVES = 8  # that a task has time for, since its first starts cold and is slow
LOOK_SECONDS = 0.1  # between looks at a stop flag or a task; a look may cross the network
WIND_DOWN_SECONDS = 0.7  # for stopped tasks to hand in their work; one look and one step
SENDER_SECONDS = 5  # for the thread that sends tasks to end, lest the exit hang on it
CONNECT_SECONDS = 10  # a scheduler that is silent for longer is likely a wrong address
NO_WORKER_SECONDS = 5  # time for a restarted worker to come back

# ---- Extra columns (extra_columns/)

TALL_MOST_COLUMNS = 200  # beyond this, one exact pivot is too slow to honour a time limit
TALL_CUTS_AT_ONCE = 8  # from the pool into a node's LP; each exact pivot reads all that it holds
TALL_ENTRIES_PER_VISIT = 1200  # a matching of this size takes as long as the visit of a node
TALL_DESCENT_STEPS = 30  # for each entry of y and each phase; the search can do the rest
TALL_PARITY_SHARE = 8  # parities come first if they may hide one part in so many of the gap
TALL_ROUGH_BITS = 30  # of the duals that weigh those parities, so that machine words will do
TALL_REFINEMENTS = 2  # of the first shape; each takes 2p LPs, and most nodes inherit it
TALL_STOP_LEAVES = 500  # their proof takes about a second to write and to check
TALL_SHORT_BITS = 48  # such a multiplier is a plain JSON number, and quick to check
TALL_FREE_PIVOTS = 20  # for each variable before Bland's rule, which is slow but cannot cycle
SWITCH_PATIENCE = 40  # steps of the volume algorithm in a round; fewer often show no progress
SWITCH_LEAST_SHARE = 0.1  # of a node's gap that a round must close, or else a split does more
SWITCH_MOST_ROUNDS = 20  # so that a node ends
SWITCH_ROOT_FACTOR = 5  # on the patience at the root, whose prices start from nothing
SWITCH_STEPS_PER_MATCHING = 200  # that take as long as one call of the kernel
SWITCH_PRICE_BITS = 16  # of the largest price once it is whole; the floats are less accurate
MOST_SETTLED_POINTS = 60  # with more, the priced bound does not tell one y from another

# ---- Side rows (side_rows/)

PRICE_FIRST_MOVE = 16  # the first step changes the costs by a typical one over this,
PRICE_WARM_MOVE = 256  # or over this, from the prices of a similar model
PRICE_SUCCESS = 0.1  # the share of its promise that a step must keep, to move the centre
PRICE_SUCCESSES = 3  # after more such steps in a row, their size doubles
PRICE_FAILURES = 2  # steps in a row that fail; only then may they shrink,
PRICE_FAR_CUT = 5  # if the last cut is so many promises off at the centre, and so of little use,
PRICE_SHRINK = 0.25  # and to no less than this share
PRICE_STRETCH = 8  # before the end, steps are made so much longer, lest they were just too short;
PRICE_STRETCHES = 3  # so often, where few rows make that cheap,
PRICE_STRETCHES_NO_POINT = 12  # and up to the longest step, once no point has turned up
PRICE_LONGEST_STEP = 10**5  # times the residual; more would magnify its rounding errors
PRICE_STEPS = 30  # for each row, and then floats give up; they mostly need 2 to 6
PRICE_CHECK_STEPS = 30  # before the first exact solve on the way; they come ever less often
PRICE_SUSPECT = 64  # prices that change the costs by so many typical ones are tested as a ray
PRICE_PRECISION = 2**12  # the bound comes within a typical cost over this of the best,
PRICE_FEW_ROWS = 8  # with so many rows; with more, the gap grows about as their square
PRICE_GAP_SHARE = 32  # or within the user's gap over this
PRICE_GAP_LEFT = 128  # once a point is known, within its gap over this
PRICE_BITS = 20  # of a rounded price, for a change of a typical cost by the row's largest entry
PRICE_NOISE = 1e-14  # the relative error of a matching's cost in floats
PRICE_RAY_MARGIN = 2**-16  # in typical costs for each column of a ray: more than rounding changes
PRICE_EXACT_ROWS = 40  # with more, the exact master LP is too slow for what it would gain
LINEAR_FEWEST_ROWS = 30  # side rows; with fewer, pricing ends before HiGHS would
LINEAR_AFTER_STEPS = 60  # of pricing, which take about as long as loading NumPy and HiGHS
LINEAR_ENTRIES = 16  # in the side rows, on average for a column; dense rows make each pivot slow,
LINEAR_MOST_COLUMNS = 200_000  # and so do more columns
LINEAR_MOST_ROWS = 10_000  # or rows than these
LINEAR_ITERATIONS = 4  # for each row, of which HiGHS mostly needs 1 to 3
GUIDING_BITS = 40  # of a typical cost that only guides: sums of these fit in 64 bits
SIFTING_COLUMNS = 4  # in the working set, for each that the matching uses
SIFTING_PATIENCE = 6  # the steps between checkpoints take as long as so many whole solves
FIXING_WORTHWHILE = 0.9  # the share of the columns that a round may leave, for another to follow
FIXING_MOST_SOLVES = 30  # in one round; after them, no column has a discount
GRID_MOST_ENTRIES = 10**6  # of a core that is looked at for grids: 2 s, and its search takes longer
GRID_MOST_STEPS = 2**18  # in an entry; with more, floats would seem to lie on a grid by chance
GRID_NOISE = 2**-45  # the relative error of a sum of some floats that have been computed
GRID_LEAST_GAIN = 64  # a side moves only if that is more than one part in so many of a step
GUESS_FIRST_COLUMNS = 480  # the reduced costs that fit into the first guess at the gap
GUESS_GROWTH = 1.5  # of the gap from round to round; a search's cost grows far faster than it
GUESS_FEW_NODES = 500  # while the searches have taken no more, it doubles; for a tiny core, more
CORE_SMALL = 60  # columns; its search takes less time than looking for points
CORE_RESTART_COLUMNS = 200  # a search of more starts again on a smaller core
CORE_RESTART_NODES = 400  # if, within these nodes,
CORE_RESTART_GAP = 7 / 8  # the gap shrinks to this share, or later to its square
MIX_PULL = 1 / 16  # in typical costs, towards the nearer rounding: enough to settle near ties
MIX_REACHES = (0, 1, 8)  # beyond its roundings, that a column may go if odd sets force it to
TABU_MOVES = 512  # in the pool; the cheapest few hundred make up nearly all good points,
TABU_MOVES_PER_ROW = 8  # and so many more
TABU_MATCHINGS = 24  # of the last that pricing met, whose differences are the first moves
TABU_WORK_PER_COLUMN = 1000  # of the first spell, in units of some 2 ns: a short walk from each,
TABU_COLUMNS = 20_000  # but from no more columns than these
TABU_WORK_PER_PAIR = 30  # of later spells, for each pair of moves within the gap and each row,
TABU_MOST_WORK = 25 * 10**7  # and no more than this, so that points are reported often
TABU_WORK_PER_NODE = 300  # and column, during a search: about a quarter of the native one's time,
TABU_LEAST_WORK = 10**7  # in spells of at least so much
TABU_TRIFLE = 32  # a spell has failed unless it gains one part in so many of the gap
TABU_ROWS_PER_SPELL = 8  # for so many priced rows, one more spell in a row may fail
TABU_SPELLS = 4  # while there is no point, each twice as long; then the search must find one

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

# ---- Studies (study/). The first four are stated in a certificate, through its transformation

STUDY_DIGITS = 7  # of the widest coordinate; sums of squares then stay exact in floats
STUDY_DIGITS_ON_A_LINE = 9  # matched scores are far closer than points, and need no squares
STUDY_COLLINEAR = 1.5e-8  # an eigenvalue below this share of the largest counts as 0, as in MatchIt
STUDY_MOST_COLLINEAR = 5e-7  # but none above this, which is half of the checker's tolerance
STUDY_NEWTON_STEPS = 25  # for a propensity score, as in R; only separated groups need them all
STUDY_DIAGNOSIS_SECONDS = 20  # to explain why there is no match; a thousand subjects add one
STUDY_PROBE_SHARE = 0.1  # of that time for one solve, which near the edge of a match may never end
STUDY_LOOSEST = 10  # standardised difference that is tried as a remedy

# ---- What is shown and written (report/, cli/, io/)

LARGE_BACKDOOR = 50  # beyond this, little of the work is the matching kernel's
PAGE_ROWS = 50  # of a table, about a screen
NAMES_IN_A_REASON = 8  # more would bury the sentence
NAMES_IN_A_LINE = 12  # of `analyze`; its JSON has all
VALUES_SHOWN = 20  # about a screen
PAGE_LONGEST_TEXT = 200  # characters; a name or a number can have millions
PAGE_MOST_CELLS = 130, 65  # across and down, each still visible; a larger matrix shares them
PAGE_MOST_VERTICES = 250  # that are drawn; the layout takes their square, and more are a blur
PAGE_MOST_LABELS = 60  # more would overlap
PAGE_IDLE_EDGES = 6  # drawn for each vertex, cheapest first; more hide the chosen ones
PAGE_MOST_SETS = 150  # odd sets that are outlined; more hide the graph
PAGE_LAYOUT_ROUNDS = 150  # after which the vertices hardly move
PAGE_COMPONENT_GAP = 0.9  # in edge lengths: components are told apart, and waste little room
QUIET_SECONDS = 1.0  # a shorter solve shows no progress, and never imports rich
REDRAW_SECONDS = 0.2  # of the progress line; nobody reads it faster
FUZZ_BATCH = 500  # models between looks at the clock, since each batch has a start-up
LP_LINE = 100  # characters of a written line, but for its last item; some readers stop at 255


@dataclass
class Statistics:
    """What one solve has done so far. The methods add to it."""

    matchings: int = 0  # calls of the kernel
    pricings: int = 0  # new prices for the side rows, or for the switches
    passes: int = 0  # over the unlisted pairs
    cores: int = 0  # that were searched
    nodes: int = 0  # of all searches
    cuts: int = 0
    points: int = 0  # each better than the one before
