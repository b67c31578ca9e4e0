"""The size limits of the placer. The limits of the search are in `engine/search/parameters.py`."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Justifying:
    most_jobs: int = 50_000  # A larger cell or part is justified in one quick sweep.
    most_sweeps: int = 12  # The most sweeps for a smaller cell or part. The sweeps end sooner if no job moves.


@dataclass(frozen=True)
class JointCalendars:
    """These limits trade time for memory, and never change a plan."""

    most_spans: int = 1_000_000  # 24 MB. Beyond so many, the joint calendars store only some of their spans.
    longest_stride: int = 32  # A lookup walks through up to so many spans that are not stored.

    def stride(self, spans: int) -> int:
        """Returns 1 if all of so many spans are stored, 2 if every second span is, and so on."""
        return min(spans // self.most_spans + 1, self.longest_stride)


JUSTIFYING = Justifying()
JOINT_CALENDARS = JointCalendars()
