"""The usual rewards. Each is a function of a junction before a step and after it."""

from collections.abc import Callable

from .observation import Junction

Reward = Callable[[Junction, Junction], float]


def queue(before: Junction, after: Junction) -> float:
    """Minus the queued vehicles."""
    return -sum(lane.queued for lane in after.lanes)


def wait(before: Junction, after: Junction) -> float:
    """Minus the seconds that the present vehicles have waited."""
    return -sum(lane.waited_seconds for lane in after.lanes)


def wait_change(before: Junction, after: Junction) -> float:
    """By how much that wait has fallen."""
    return wait(before, after) - wait(before, before)


def pressure(before: Junction, after: Junction) -> float:
    """Minus the imbalance between the queues at the stop lines and those beyond them."""
    return -abs(sum(lane.queued - lane.queued_beyond for lane in after.lanes))


REWARDS: dict[str, Reward] = {"queue": queue, "wait": wait, "wait-change": wait_change, "pressure": pressure}
