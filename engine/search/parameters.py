"""The limits that decide how much searching a shop of a given size gets, and how the general search spends its time.

All sizes are numbers of jobs in one part. No limit looks at the clock or at the compiler, so with no `--improve` a
plant always gets the same plan. An iteration is the unit of `--iterations`: about as much work as timing 100 jobs.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class ShortSearch:
    """The search that runs with no `--improve`."""

    # The number of ways to order the jobs grows fast, so the iterations grow with the cube of the jobs. A shop of 20
    # jobs gets 160 iterations.
    jobs_cubed_per_iteration: int = 50
    least_iterations: int = 20
    most_iterations: int = 12_000  # A shop reaches this limit at 85 jobs.
    most_for_annealing: int = 4_500  # The most iterations for the annealing. They take about a third of a second.
    iterations_per_turn: int = 1_500  # After a turn of annealing, tightening gains more than further iterations would.
    # The limit on jobs times iterations. In a large shop, each iteration costs more and gains less.
    most_job_iterations: int = 200_000_000
    # A larger shop is only tightened once. Its few iterations would gain only about 1% more than the tightening.
    most_jobs: int = 60_000
    most_jobs_to_tighten: int = 250_000  # In a larger shop, one tightening can take as long as the rest of the solve.
    for_changeovers: int = 2  # The objective changeover gets the usual iterations multiplied by this number.
    for_first_choices: float = 0.5  # Taking jobs back to their first choices gets this share of the iterations.
    # If the schedule breaks a rule, such as reaching a frozen job too late, the search tries several times to find any
    # valid schedule. These are the iterations of each try.
    tries_to_reach: tuple[int, ...] = (30, 60, 600, 6_000, 120_000)

    def iterations(self, jobs: int) -> int:
        """Returns the iterations of the short search for a shop with this number of jobs."""
        iterations = min(jobs**3 // self.jobs_cubed_per_iteration, self.most_job_iterations // jobs)
        return min(max(iterations, self.least_iterations), self.most_iterations)


@dataclass(frozen=True)
class Stopping:
    """A search stops once it has gained nothing for a number of iterations that grows with the shop."""

    # From about 70 jobs on, a search of 10 seconds runs out of time before it runs out of patience.
    patience_per_jobs_cubed: int = 4  # A shop of 10 jobs gets 4,000 iterations.
    least_patience: int = 3_000

    def patience(self, jobs: int) -> int:
        """Returns after how many iterations with no gain a search stops, in a shop with this number of jobs."""
        return max(self.patience_per_jobs_cubed * jobs**3, self.least_patience)


@dataclass(frozen=True)
class Annealing:
    """The general search. A cooling is one run of the search from hot to cold.

    Effort is the number of jobs that the search has timed. Heat and losses are in units of a typical term, such as the
    mean duration.
    """

    effort_per_iteration: int = 100
    # One cooling takes at most this effort times the cube of the jobs. A small shop gains more from several coolings.
    cooling_per_jobs_cubed: int = 100
    least_cooling: int = 10_000
    rounds: int = 10  # The least number of rounds in one cooling. The heat falls from round to round.
    least_effort_per_round: int = 1_000
    most_effort_per_round: int = 200_000  # With this limit, the search looks at the clock 20 to 100 times a second.
    tiny: int = 10  # A shop with at most this many jobs starts at the highest heat, whatever effort it gets.
    most_jobs_to_place: int = 20  # Up to this many jobs, the placer times the moves of every second cooling.

    deep: int = 3_000  # With this much effort for each critical job, a loss of one unit is worth accepting at first.
    hottest: float = 8.0  # The highest heat. For lateness, it is multiplied by the square root of the lateness per job.
    least_strain: float = 0.03  # Is added to the lateness per job, so that a shop that is nearly on time stays warm.
    hottest_for_changeovers: float = 3.0
    hottest_for_choices: float = 2.0
    hopeless: float = 3.0  # A move is given up once its loss exceeds the allowed loss by this much.
    patience: int = 50  # A move is also given up if it has gained nothing after this many jobs are timed.

    # This many priorities take turns at being warm, which means that a move may make them worse. They are the most
    # urgent priorities that have any lateness. The other priorities may only gain.
    warm_figures: int = 3
    changeover_price: float = 1.0  # In a search on lateness, an hour of changeover counts as this many hours late.
    tie_price: float = 0.002  # In a search on an objective, the cost of starting all jobs one mean duration sooner.
    unsettling_for_a_choice: float = 0.2  # In a replan, the cost of unsettling one job, where a later choice costs 1.

    memory: float = 0.95  # The share of the measured results of the moves that is kept from one round to the next.
    doubt: float = 0.1  # Each kind of move is credited with average results for this share of the mean effort.
    greed: float = 1.5  # A kind of move gets effort in proportion to its gain per effort, raised to this power.
    # The gain from reordering a whole queue counts this many times, because most gains of small moves only undo a loss.
    credit_for_queues: float = 4.0
    for_all_moves: float = 0.1  # The share of the effort that is spread over all moves, whatever they gain.


@dataclass(frozen=True)
class Dispatch:
    share_of_the_time: float = 0.15  # The share of a search's time that the rules against lateness get.
    most_for_objectives: float = 0.8  # The share of the time after which no further rule for an objective is tried.
    most_passes: int = 40
    blend_ratio: float = 100.0  # While rules are chosen, a figure counts this many times as much as the next figure.
    jobs_per_iteration: int = 20  # Dispatching this many jobs counts as one iteration.
    least_jobs: int = 200  # A pass over fewer jobs takes about as long as a pass over this many jobs.


@dataclass(frozen=True)
class Tabu:
    most_jobs_at_once: int = 3_000  # A larger shop is searched in windows of time.
    least_window: int = 1_000  # The least size of a window, in jobs.


@dataclass(frozen=True)
class TimeShares:
    """A special search leaves the general search a share of the time, which shrinks as the shop grows."""

    # From this many jobs on, the genetic search takes all the time. In a tiny shop, it takes half of the time.
    evolution_takes_all: int = 100
    # From this many jobs on, the search for flow shops takes the share `most_for_flow`. In such a large shop, the
    # general search gains little by letting routes overtake each other.
    flow_takes_most: int = 2_000
    most_for_flow: float = 0.9


SHORT_SEARCH = ShortSearch()
STOPPING = Stopping()
ANNEALING = Annealing()
DISPATCH = Dispatch()
TABU = Tabu()
TIME_SHARES = TimeShares()
