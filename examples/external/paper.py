"""The estimator of Delaigle, Hall and Meister (2008), summed directly.

It makes the choices that docs/methods.md describes, and so gives the ISEs of
"unknown".
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import combinations
from math import sqrt
from typing import TypedDict

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


class Estimate(TypedDict):
    estimate: Array
    bandwidth: float


def least(f: Callable[[float], float], low: float, high: float) -> float:
    """Return where a function with one dip is lowest."""
    for _ in range(40):
        left, right = 0.6 * low + 0.4 * high, 0.4 * low + 0.6 * high
        low, high = (low, right) if f(left) <= f(right) else (left, high)
    return low


class ErrorLaw:
    """The error's transform by (2.3), and then the tail of Section 4.1."""

    def __init__(self, w: list[Array]) -> None:
        self.d = np.array([a - b for r in w for a, b in combinations(r, 2)])
        self.variance = m2 = float(np.mean(self.d**2)) / 2
        excess = (float(np.mean(self.d**4)) - 6 * m2**2) / (6 * m2**2) - 1
        self.b = 1 / excess if excess > 0 else 1.0
        floor, step = 0.1 / sqrt(len(self.d)), 0.05 / sqrt(m2)

        def square(t: float) -> float:
            return max(float(np.mean(np.cos(t * self.d))), floor)

        end = step
        while floor < square(end) < square(end - step):
            end += step
        self.cut = least(square, end - 2 * step, end)

    def phi(self, t: Array) -> Array:
        square = np.cos(np.outer(t, self.d)).mean(axis=1)
        tail = (1 + self.variance / (2 * self.b) * t**2) ** -self.b
        return np.where(t < self.cut, np.abs(square) ** 0.5, tail)


class Deconvolution:
    """Each subject's sum of exp(itW), at the nodes of an integral over t."""

    def __init__(
        self, w: list[Array], law: ErrorLaw, top: float, x: Array
    ) -> None:
        readings, self.law, self.top = np.concatenate(w), law, top
        self.m, self.sd = len(readings), float(np.std(readings, ddof=1))
        # Three-point Gauss rules, fine enough to reach x, close in on the cut.
        reach = max(x.max() - readings.min(), readings.max() - x.min())
        near = law.cut * np.append(1 - 0.5 ** np.arange(3, 10), 1)
        edges = np.union1d(np.linspace(0, top, int(top * reach / 2) + 3), near)
        edges = edges[edges <= top]
        half: Array = np.diff(edges)[:, None] / 2
        nodes: Array = np.array([-1.0, 0.0, 1.0]) * sqrt(0.6)
        weights: Array = np.array([5.0, 8.0, 5.0]) / 9
        ends: Array = edges[1:, None]
        self.t: Array = (ends + half * (nodes - 1)).ravel()
        self.weight: Array = (half * weights).ravel() / np.pi
        self.phi = self.law.phi(self.t)
        starts = np.cumsum([0] + [len(r) for r in w[:-1]])
        waves = np.exp(1j * np.outer(readings, self.t))
        self.sums = np.add.reduceat(waves, starts)

    def kernel(self, h: float) -> Array:
        """Return the deconvolution kernel's transform."""
        smoother: Array = np.maximum(1 - np.square(h * self.t), 0)
        return smoother**3 / self.phi

    def noise(self, r: int, h: float) -> Array:
        return self.weight * (self.t**r * self.kernel(h)) ** 2 / self.m

    def plug_in(self) -> float:
        """Return the two-stage plug-in bandwidth of Delaigle and Gijbels."""
        power = np.abs(self.sums.sum(axis=0)) ** 2 / self.m
        spread = (self.sd**2 - self.law.variance) ** 0.5
        theta = 105 / (32 * np.pi**0.5 * spread**9)
        bounds = 1 / self.top, 2 * self.sd

        def imbalance(h: float) -> float:  # the kernel's second moment is 6
            return abs(float(6 * h**2 * theta - self.noise(r, h).sum()))

        def mise(h: float) -> float:
            return float(9 * h**4 * theta + self.noise(0, h).sum())

        for r in (3, 2):
            theta = self.noise(r, least(imbalance, *bounds)) @ power
        return least(mise, *bounds)

    def cross_validate(self, y: Array, low: float, high: float) -> float:
        """Return the bandwidth from criterion (4.1), scanned twice."""
        with_all = (self.sums * self.sums.sum(axis=0).conj()).real
        with_y = (self.sums * (y @ self.sums).conj()).real
        others = with_all - np.abs(self.sums) ** 2
        for count in (16, 7):
            h = np.geomspace(low, high, count)
            weight = np.array([self.weight * self.kernel(v) ** 2 for v in h]).T
            residual = (y[:, None] * with_all - with_y) @ weight
            criterion = ((residual / (others @ weight)) ** 2).sum(axis=0)
            best = int(np.argmin(criterion))
            low, high = h[max(best - 1, 0)], h[min(best + 1, count - 1)]
        return float(h[best])

    def smooth(self, values: Array, h: float, x: Array) -> Array:
        """Return the sum over readings of a subject's value times a kernel."""
        terms = self.weight * self.kernel(h) * (values @ self.sums)
        size, phase = np.abs(terms), np.angle(terms)
        return np.array([size @ np.cos(phase - at * self.t) for at in x])


def fit(w: list[Array], y: Array | None, x: Array, seed: int) -> Estimate:
    readings, law, ones = np.concatenate(w), ErrorLaw(w), np.ones(len(w))
    # The frequencies reach the inverse of any bandwidth that is tried.
    top = 25 * (len(readings) / 500) ** 0.2 / float(np.std(readings, ddof=1))
    d = Deconvolution(w, law, top if y is None else 2 * top, readings)
    h = d.plug_in()
    if y is not None:
        h = d.cross_validate(y, 0.4 * h, max(d.sd / 2, 2 * h))
    d = Deconvolution(w, law, 1 / h, x)
    if y is None:
        return Estimate(estimate=d.smooth(ones, h, x) / d.m, bandwidth=h)
    curve = d.smooth(y, h, x) / d.smooth(ones, h, x)
    return Estimate(estimate=curve, bandwidth=h)
