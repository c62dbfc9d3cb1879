"""An evolutionary search for a covering by few equal caps, on a population of symmetric arrangements of centres.

Nothing here reads a clock, so the seed and the number of attempts determine the result.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from sphcov_gui.engine.constellation import unit_centers
from sphcov_gui.engine.monitor import Monitor
from sphcov_gui.engine.placement.hopping import BasinHopping
from sphcov_gui.engine.placement.hull import expected_facets
from sphcov_gui.engine.placement.polish import FINE_STAGE, ROUGH_STAGES, polish, reachable_radius, repel
from sphcov_gui.engine.placement.symmetry import Orbits, fixed_subspaces, random_group, random_subgroup
from sphcov_gui.engine.support.cap_area import cap_share

_POPULATION_SIZE = 10
_LARGEST_GROUP = 2000
_MOST_FACETS = 6000  # the limit for one try, counting equivalent facets once
# Up to here, tries without symmetry are cheap enough to be made for their own sake.
_MOST_FACETS_WITHOUT_SYMMETRY = 1500
_PROBES = 1500  # random points by which a start's evenness is judged

# These were found by trial. Changing one changes what a seed finds.
_SHARE_WITHOUT_SYMMETRY = 0.4  # the fraction of tries, where there are few facets
_FRESH_WORK, _MUTATION_WORK, _STAGE_WORK = 1500, 300, 300  # the cost of each, counted in hull facets
_FAILURE_COST = 0.0015  # the fraction by which each failed mutation worsens its original's rank
_NEXT_PLACE_ODDS = 0.75  # a member's odds of being mutated, relative to the member before it
_LEAST_GAIN, _SAME_SCORE = 0.0005, 2e-4  # relative differences of scores
_MOST_PER_GROUP_ORDER = 2  # the most members whose groups have the same order
_APART = 0.6  # in units of the cap angle: no centre is added nearer than this to another
_LEAST_FILLED = 0.85  # the least fraction of the wanted centres that a start must have
_FIRST_EXCESS, _GROWTH, _GROWTH_AFTER_POLISH = 1.1, 1.005, 1.03  # factors on the count, until something covers
_GOAL_EXCESS = 1.02  # the count to try is at most this times a member's score
_MOST_SHORTFALL = 0.08  # the fraction by which a new start's count may fall short of the goal
_PENALTY_IF_TOO_FEW, _PENALTY_IF_TOO_MANY = 0.7, 0.3  # penalties per cap
_SCREENED, _SHARE_POLISHED = 200, 0.4  # a new start must rank in this top fraction of the last 200
_SHARE_LOOSENED, _SHARE_RELAXED = 0.3, 0.4  # the fractions of mutations that lose symmetry, and that are relaxed
_PERTURBATION_SIZES = (0.02, 0.05, 0.12)  # sizes of random perturbations, in cap angles

NEARLY_TIGHT = 0.98
"""A covering is nearly tight if its covering radius exceeds this fraction of the caps' angular radius.

This matters when we search for a covering by as few caps as possible. A nearly tight covering may well be the final
answer, so its centres are optimised more thoroughly than usual.
"""


def first_guess(d: int, angle: float) -> float:
    """Estimate how many caps of angular radius `angle` (in radians) a good covering of the sphere in R^d needs."""
    if np.cos(angle) ** 2 < 1 / d:  # the cross-polytope covers
        return 2 * d
    # The caps' total area, over the sphere's.
    density = 1.35 * 1.27 ** min(d - 3, 100)
    return max(density / max(cap_share(d, angle), 1e-200), d + 1)  # both limits keep it finite


@dataclass(eq=False)
class _Member:
    orbits: Orbits
    radius: float
    score: float
    failures: int = 0

    @property
    def rank(self) -> float:
        """The sort key of this arrangement of centres, in an evolutionary search for a covering by few caps.

        Lower is better. The key is the arrangement's score, which estimates how many caps it would take to cover. It
        rises with each failed attempt to improve the arrangement, so that other arrangements get a turn.
        """
        return self.score * (1 + _FAILURE_COST * self.failures)


class Population:
    """An evolutionary search for a way to cover the sphere with as few caps of angular radius `angle` as possible.

    Call `attempt` repeatedly. Each call returns the centres for a new covering, or None. The caller must verify that
    covering and then set the attribute `fewest` to its number of caps, so that later attempts try to use fewer.
    """

    def __init__(self, d: int, angle: float, rng: np.random.Generator, monitor: Monitor) -> None:
        self.fewest: int | None = None
        self._d, self._angle, self._rng, self._monitor = d, angle, rng, monitor
        self._guess = _FIRST_EXCESS * first_guess(d, angle)
        self._members: list[_Member] = []
        self._probes = unit_centers(rng.normal(size=(_PROBES, d)))
        self._screened: list[float] = []
        self._hopping: BasinHopping | None = None
        self._balance = 0.0  # work spent on fresh starts, less that spent on mutations

    def attempt(self) -> tuple[Orbits, float] | None:
        """Make one attempt in an evolutionary search for a covering by few caps of a given angular radius.

        It optimises a new arrangement of centres, or a mutation of an earlier one. Returns the centres and their
        covering radius, if that is below the given radius and there are fewer centres than in the best covering so far.
        Otherwise returns None.
        """
        is_small = self.fewest is not None and expected_facets(self._d, self.fewest) <= _MOST_FACETS_WITHOUT_SYMMETRY
        if self.fewest and is_small and self._rng.random() < _SHARE_WITHOUT_SYMMETRY:
            return self._hop(self.fewest - 1)
        rng, members = self._rng, self._members
        original = None
        if self.fewest is None:
            self._guess *= _GROWTH
        elif members and self._balance > 0:
            works = np.array([self._work(member.orbits) for member in members])
            odds = _NEXT_PLACE_ODDS ** np.arange(len(members)) / works**0.5
            original = members[rng.choice(len(members), p=odds / odds.sum())]
            original.failures += 1
        self._balance += -_MUTATION_WORK if original else _FRESH_WORK
        start = self._fresh() if original is None else self._mutated(original)
        if start is None or len(start) <= self._d:
            return None
        n, work = len(start), self._work(start)
        replaced = original if original and len(original.orbits.group) == len(start.group) else None
        bar = replaced.score if replaced else self._score_to_enter(start)
        fewer = self.fewest is None or n < self.fewest

        def should_continue(stage: int, radius: float) -> bool:
            self._balance += -work if original else work
            if fewer and radius < self._angle:  # it covers already
                last_stage = FINE_STAGE if radius > NEARLY_TIGHT * self._angle else ROUGH_STAGES
                return self.fewest is not None and stage < last_stage
            reachable = reachable_radius(stage, radius)
            may_cover = fewer and reachable < self._angle
            may_enter = self.fewest is not None and stage < FINE_STAGE and self._score(n, reachable) < bar
            return may_cover or may_enter

        orbits, radius = polish(start, self._monitor, should_continue)
        if self.fewest is None:
            self._guess *= _GROWTH_AFTER_POLISH
        if radius >= np.pi / 2:
            return None
        self._consider(_Member(orbits, radius, self._score(n, radius)), bar, replaced)
        return (orbits, radius) if fewer and radius < self._angle else None

    def _alike(self, orbits: Orbits) -> list[_Member]:
        return [member for member in self._members if len(member.orbits.group) == len(orbits.group)]

    def _score_to_enter(self, start: Orbits) -> float:
        """Return the score that the arrangement of cap centres `start` must beat to join an evolutionary search's pool.

        Lower scores are better. If the pool has room for `start`, the result is inf. Otherwise it is the score of the
        member that `start` would displace.
        """
        # Room is limited in total, and also for each order of symmetry group.
        bar = self._members[-1].rank if len(self._members) == _POPULATION_SIZE else np.inf
        alike = self._alike(start)
        return min(bar, max(member.rank for member in alike)) if len(alike) == _MOST_PER_GROUP_ORDER else bar

    def _consider(self, new: _Member, bar: float, replaced: _Member | None) -> None:
        members = self._members
        is_distinct = all(abs(new.score / other.score - 1) > _SAME_SCORE for other in members)
        if new.score < bar * (1 - _LEAST_GAIN) and is_distinct:
            if replaced:
                members.remove(replaced)
            members.append(new)
        members.sort(key=lambda member: member.rank)
        for member in self._alike(new.orbits)[_MOST_PER_GROUP_ORDER:]:  # or one kind would fill the population
            members.remove(member)
        del members[_POPULATION_SIZE:]

    def _hop(self, n: int) -> tuple[Orbits, float] | None:
        if self._hopping is None or self._hopping.n != n:
            self._hopping = BasinHopping(self._d, n, self._rng, self._monitor)
        centers, radius = self._hopping.hop(self._angle)
        return (Orbits.plain(centers), radius) if radius < self._angle else None

    def _work(self, orbits: Orbits) -> float:
        return _STAGE_WORK + expected_facets(self._d, len(orbits)) / len(orbits.group)

    def _goal(self) -> int:
        """Return how many caps to try next, in the search for a covering by as few as possible.

        Until a covering is found, this is a guess that grows with each attempt. After that it is one fewer than the
        best covering has, or fewer still if earlier attempts suggest that this would do.
        """
        if self.fewest is None:
            return int(self._guess)
        return min([self.fewest - 1, *(int(_GOAL_EXCESS * member.score) + 1 for member in self._members)])

    def _score(self, n: int, radius: float) -> float:
        """Score an arrangement of n centres, in a search for the fewest caps of a given size that cover the sphere.

        Lower is better. `radius` is the angular radius that caps at these centres need in order to cover the sphere.
        The score is roughly their total area, divided by the area of one cap of the given size.
        """
        # Assume that every covering needs the same total area. Then penalise an n that is far from this estimate.
        needed = n * cap_share(self._d, radius) / cap_share(self._d, self._angle)
        return needed + max(_PENALTY_IF_TOO_FEW * (needed - n), _PENALTY_IF_TOO_MANY * (n - needed))

    def _fresh(self) -> Orbits | None:
        """Return a new arrangement of centres to optimise, made of random orbits of a random symmetry group.

        Returns None if the arrangement is too uneven to be worth optimising.
        """
        d, rng = self._d, self._rng
        goal = self._goal()
        # The group's order: large enough to make polishing cheap, and likelier large than small.
        least = max(expected_facets(d, goal) / _MOST_FACETS, 1)
        most = max(min(4 * goal, _LARGEST_GROUP), 4 * least)
        order = least * (most / least) ** rng.random() ** 0.7
        group = random_group(d, int(order), int(min(3 * order, _LARGEST_GROUP)), rng)
        if len(group) < min(least, _LARGEST_GROUP / 20):
            return None
        best, lowest, spaces = None, np.inf, fixed_subspaces(group, rng)
        for _ in range(4 if len(group) > 1 else 1):
            self._monitor.check()
            count = goal - int(goal * _MOST_SHORTFALL * rng.random() ** 2)
            orbits = Orbits.of(group, np.empty((0, d))).filled(spaces, count, _APART * self._angle, rng)
            if len(orbits) >= _LEAST_FILLED * goal:
                orbits = repel(orbits, d, 20, self._monitor)
                depths = 1 - (self._probes @ orbits.centers.T).max(axis=1)
                nearly_greatest = np.mean(depths**6) ** (1 / 6)
                likely_radius = 1.15 * np.arccos(1 - nearly_greatest)
                unevenness = self._score(len(orbits), likely_radius)
                if unevenness < lowest:
                    best, lowest = orbits, unevenness
        if best is None or self.fewest is None:
            return best
        self._screened = [*self._screened[-_SCREENED:], lowest]
        return best if lowest <= np.quantile(self._screened, _SHARE_POLISHED) else None

    def _mutated(self, original: _Member) -> Orbits | None:
        """Return a random mutation of `original`, a symmetric arrangement of caps' centres, or None if that fails.

        The mutation may keep only a subgroup of the symmetry, and may remove or add whole orbits of centres.
        """
        d, rng, orbits = self._d, self._rng, original.orbits
        goal = self._goal()
        loosened = len(orbits.group) > 1 and rng.random() < _SHARE_LOOSENED
        if loosened:
            group = random_subgroup(orbits.group, rng)
            if expected_facets(d, len(orbits)) > _MOST_FACETS * len(group):
                return None
            orbits = Orbits.of(group, orbits.centers)
        only_loosened = loosened and len(orbits) <= goal and rng.random() < 0.5
        if not only_loosened:
            refill = len(orbits) <= goal or rng.random() < 0.5
            takes_out = len(orbits) > goal or rng.random() < 0.7
            while takes_out and len(orbits.representatives) > 1:
                # Prefer to remove small orbits and crowded ones, which matter least.
                crowding = np.exp((orbits.representatives @ orbits.centers.T - 1) * 4 / self._angle**2)
                crowding[crowding > 1 - 1e-9] = 0
                odds = (crowding.sum(axis=1) + 1e-30) ** 3 / np.sqrt(orbits.sizes)
                orbits = orbits.minus(int(rng.choice(len(odds), p=odds / odds.sum())))
                takes_out = len(orbits) > goal
            if refill:
                orbits = orbits.filled(fixed_subspaces(orbits.group, rng), goal, _APART * self._angle, rng)
        if len(orbits) < _LEAST_FILLED * goal:
            return None
        orbits = orbits.moved(
            rng.normal(size=orbits.representatives.shape) * self._angle * rng.choice(_PERTURBATION_SIZES)
        )
        return repel(orbits, d, 8, self._monitor) if rng.random() < _SHARE_RELAXED else orbits
