"""The limits that decide how much searching a shop of a given size gets, and how the general search spends its time.

All sizes are numbers of jobs in one part. No limit looks at the clock or at the compiler, so with no `--improve` a
plant always gets the same plan. An iteration is the unit of `--iterations`: about as much work as timing 100 jobs.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class ShortSearch:
    """The search that runs with no `--improve`."""

    jobs_cubed_per_iteration: int = 50  # The orders of a shop grow fast with its jobs: 20 jobs get 160 iterations.
    least_iterations: int = 20
    most_iterations: int = 12_000  # A shop of 85 jobs or more gets these.
    most_for_annealing: int = 4_500  # Of those iterations. They take about a third of a second.
    iterations_per_turn: int = 1_500  # Between two turns of annealing, tightening gains more than these would.
    most_job_iterations: int = 200_000_000  # Jobs times iterations. In a large shop each costs more and gains less.
    most_jobs: int = 60_000  # Among more jobs, so few iterations gain about 1% on one tightening.
    most_jobs_to_tighten: int = 250_000  # Among more jobs, one tightening can take as long as the rest of the solve.
    for_changeovers: int = 2  # The objective changeover gets so many times the iterations.
    for_first_choices: float = 0.5  # Taking jobs back to their first choices gets this share of the iterations.
    # The iterations of one try after another to find any schedule that reaches the frozen jobs in time.
    tries_to_reach: tuple[int, ...] = (30, 60, 600, 6_000, 120_000)

    def iterations(self, jobs: int) -> int:
        iterations = min(jobs**3 // self.jobs_cubed_per_iteration, self.most_job_iterations // jobs)
        return min(max(iterations, self.least_iterations), self.most_iterations)


@dataclass(frozen=True)
class Stopping:
    """A search stops once it has gained nothing for a number of iterations that grows with the shop."""

    patience_per_jobs_cubed: int = 4  # 10 jobs get 4,000 iterations. From about 70 jobs on, 10 seconds end first.
    least_patience: int = 3_000

    def patience(self, jobs: int) -> int:
        return max(self.patience_per_jobs_cubed * jobs**3, self.least_patience)


@dataclass(frozen=True)
class Annealing:
    """Effort is counted in jobs timed. Heat and losses are in units of a typical term, such as the mean duration."""

    effort_per_iteration: int = 100
    cooling_per_jobs_cubed: int = 100  # The most effort of one cooling. A small shop gains more from several.
    least_cooling: int = 10_000
    rounds: int = 10  # The least in one cooling. The heat falls from round to round.
    least_effort_per_round: int = 1_000
    most_effort_per_round: int = 200_000  # So the clock is looked at 20 to 100 times a second.
    tiny: int = 10  # A shop of so few jobs starts at the hottest, whatever its effort.
    most_jobs_to_place: int = 20  # In a shop of no more jobs, every other cooling has the placer time its moves.

    deep: int = 3_000  # Effort for each critical job. With so much, a loss of one unit is worth accepting at first.
    hottest: float = 8.0  # For lateness, this is multiplied by the square root of the lateness per job, in units.
    least_strain: float = 0.03  # What is added under that root, so that a shop that is nearly on time stays warm.
    hottest_for_changeovers: float = 3.0
    hottest_for_choices: float = 2.0
    hopeless: float = 3.0  # A move that has lost this much more than it may is given up.
    patience: int = 50  # So is a move that has not gained once so many jobs are timed.

    warm_figures: int = 3  # The most urgent priorities with any lateness take turns at being warm. The rest only gain.
    changeover_price: float = 1.0  # While lateness is searched, an hour of changeover counts as so many hours late.
    tie_price: float = 0.002  # While an objective is searched, all jobs starting a mean duration sooner counts so much.
    unsettling_for_a_choice: float = 0.2  # In a replan, what unsettling a job counts against one later choice.

    memory: float = 0.95  # How much of what is known of the moves is kept from one round to the next.
    doubt: float = 0.1  # Each move counts as average over this share of the mean effort, before its own results count.
    greed: float = 1.5  # A move gets effort in step with its gain per effort, to this power.
    credit_for_queues: float = 4.0  # That move's gain counts so many times. Most gains of small moves only undo a loss.
    for_all_moves: float = 0.1  # The share of the effort that is spread over all moves, whatever they gain.


@dataclass(frozen=True)
class Dispatch:
    share_of_the_time: float = 0.15  # For the rules against lateness.
    most_for_objectives: float = 0.8  # The share of the time after which no further rule for an objective is tried.
    most_passes: int = 40
    blend_ratio: float = 100.0  # While rules are chosen, a figure counts so many times as much as the next figure.
    jobs_per_iteration: int = 20  # Dispatching so many jobs counts as one iteration.
    least_jobs: int = 200  # A pass over fewer jobs takes about as long as over these.


@dataclass(frozen=True)
class Tabu:
    most_jobs_at_once: int = 3_000  # A larger shop is searched in windows of time.
    least_window: int = 1_000  # Jobs.


@dataclass(frozen=True)
class TimeShares:
    """A special search leaves the general search a share of the time, which shrinks as the shop grows."""

    evolution_takes_all: int = 100  # From so many jobs on. A tiny shop leaves half.
    flow_takes_most: int = 2_000  # From so many jobs on. Letting routes overtake each other then gains little.
    most_for_flow: float = 0.9


SHORT_SEARCH = ShortSearch()
STOPPING = Stopping()
ANNEALING = Annealing()
DISPATCH = Dispatch()
TABU = Tabu()
TIME_SHARES = TimeShares()
