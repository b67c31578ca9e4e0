"""The figures behind `on_time_target`.

The figures of the room for new orders were chosen in simulated seasons of several kinds of shop.
"""

from dataclasses import dataclass

from engine.search.dispatch.urgency import Weights


@dataclass(frozen=True)
class Runs:
    """How often a schedule is run. A larger plant gets fewer runs."""

    jobs_times_runs: int
    least: int
    most: int

    def of(self, jobs: int) -> int:
        return min(max(self.jobs_times_runs // jobs, self.least), self.most)


@dataclass(frozen=True)
class Simulating:
    quick: Runs = Runs(600_000, 40, 4_000)  # For a shop with few rules, which a quick kernel can run.
    placed: Runs = Runs(60_000, 8, 400)  # For any other shop, which the placer must run.
    share_for_trials: float = 0.25  # While the caution is searched, a schedule gets this share of the runs...
    least_products_in_trials: int = 4_000  # ...or more, until its runs hold so many products in all.
    # A run with a stream reorders the queues all the time, and a real shop only each morning. The run makes up for
    # that with this share of more work.
    lost_between_plans: float = 0.03


@dataclass(frozen=True)
class Caution:
    """A caution of 1 is about one standard deviation of the delay that a job must allow for."""

    least_target: float = 0.55  # The first caution that is tried is that of a target between these two.
    most_target: float = 0.999
    most: float = 16.0
    first_step: float = 0.15  # Until some caution is enough, each trial goes this share of the way to the most.
    most_trials: int = 7  # The trials of the least and of the most caution come on top of these.
    most_trials_when_large: int = 3
    large: int = 10_000  # A shop of this many jobs or more is large.
    aim_above: float = 0.1  # The search aims this share of the way from the target to 100%, as its runs are few.
    close_enough: float = 0.25  # The search stops once it is at most this share of that way beyond its aim.
    # Where the target is out of reach, more caution must add at least this much to the share that is on time.
    least_gain: float = 0.01
    least_gain_in_replans: float = 0.02
    for_later_steps: float = 1.5  # A job with a predecessor has so many times the margin, so it seldom has to wait.
    steady_band: float = 0.3  # In a replan, a job stays where it is while it lacks no more than this of its margin.


@dataclass(frozen=True)
class RoomForOrders:
    least_orders: int = 10  # Fewer new orders are no stream.
    least_share: float = 0.25  # A stream must also account for at least this share of the open products.
    unknown_work: float = 0.5  # The room is for this share of the work that is expected. Later replans do the rest.
    most_stretch: float = 5.0  # A known job stands for at most so many times its work.
    padding: float = 0.06  # The capacity that is lost as durations vary, as a share of the work.
    own_work: float = 0.33  # For each unit of caution, a job in a busy shop gets this share of its work as margin...
    variance: float = 8.0  # ...and its variance grows by so many times its work times the mean duration.
    before_assembly: float = 3.5  # The last job of each part of an assembly gets so many mean durations more.
    busy: float = 1.7  # In a busy shop, the jobs of the backward schedule wait for so many times their work.
    most_busyness: float = 1.3  # The margins grow with the waits, up to so many times those of a busy shop.
    yields_for_work: float = 30.0  # Going backward, a job yields as if it were due sooner by so many times its work...
    yields_for_changeover: float = 40.0  # ...and by so many times its changeover.


@dataclass(frozen=True)
class ForwardDispatch:
    dispatch: Weights = Weights(after=4.2, own=1.8, left=0.5, changeover=20.0)
    reserve: float = 3.0  # A delivery with less than so many mean durations to spare is pressed for time.
    far_behind: float = 0.3  # A shop in which more than this share of the deliveries is late keeps its order.
    nearly_far_behind: float = 0.2  # If the previous plan had no more late, no search prepares for keeping the order.
    # The present order also stays if...
    steady_band: float = 0.1  # ...its routes start at most this share of their length later, on average,
    bands_too_early: float = 2.0  # or no more than so many times that share sooner,
    steady_pressure: float = 0.01  # and no more than this share of the deliveries are pressed for time because of it.


SIMULATING = Simulating()
CAUTION = Caution()
ROOM = RoomForOrders()
WORKING_AHEAD = ForwardDispatch()
