"""Find the least value at which the load factor reaches a target, and bound it by the error estimates."""

from math import exp, inf, log

from scipy.optimize import brentq, minimize_scalar

from .trials import Estimate, Trials

Bracket = tuple[float, float]
"""A value that falls short and one that reaches: (0, x) if even the least does, and (x, inf) if none does."""

STRIDE = 1.4
"""The ratio between the values tried where the load factor may rise and fall."""
WIDTHS = (1e-4, 3e-4, 1e-3, 2e-3, 4e-3, 8e-3, 0.02, 0.05, 0.15, 0.5)
"""The relative distances from a root at which bounds are sought."""


def bracket(trials: Trials, target: Estimate) -> Bracket:
    variable = trials.variable
    if variable.rises or trials(variable.start).over(target) >= 0:
        return _walk(trials, target)
    return _scan(trials, target)


def _walk(trials: Trials, target: Estimate) -> Bracket:
    """Step towards the target in growing strides until it is passed."""
    variable = trials.variable
    value, margin = variable.start, trials(variable.start).over(target)
    stride = min(max(1.02 * abs(margin) / variable.power, 0.02), 1.5)
    while True:
        ahead = min(max(value * exp(-stride if margin >= 0 else stride), variable.least), variable.most)
        if ahead == value:
            return (0.0, value) if margin >= 0 else (value, inf)
        if (trials(ahead).over(target) >= 0) != (margin >= 0):
            return min(value, ahead), max(value, ahead)
        value, stride = ahead, min(2 * stride, 3 / variable.power**0.5)


def _scan(trials: Trials, target: Estimate) -> Bracket:
    """Go upwards to the first crossing, looking into each peak on the way, where one may hide."""
    variable = trials.variable
    values = [variable.start]
    while values[-1] < variable.most:
        values.append(min(STRIDE * values[-1], variable.most))
        if trials(values[-1]).over(target) >= 0:
            return values[-2], values[-1]
        if len(values) < 3:
            continue
        first, middle, last = map(trials, values[-3:])
        if first.factor < middle.factor > last.factor:
            peak = _peak(trials, values[-3], values[-1])
            if trials(peak).over(target) >= 0:
                return values[-3], peak
        if variable.quantity == "height" and middle.tripping and first.factor > middle.factor > last.factor:
            break
    return values[-1], inf


def _peak(trials: Trials, low: float, high: float) -> float:
    found = minimize_scalar(
        lambda u: -trials(exp(u)).factor, bounds=(log(low), log(high)), options={"xatol": 2e-3}
    )
    return exp(found.x)


def root(trials: Trials, target: Estimate, low: float, high: float) -> float:
    def margin(u: float) -> float:
        found = trials(exp(u)).over(target)
        return found if abs(found) > 0.01 * trials.tolerance else 0.0

    if margin(log(low)) * margin(log(high)) > 0:  # a closer solve has overturned one end
        return min(low, high, key=lambda value: abs(margin(log(value))))
    return exp(brentq(margin, log(low), log(high), xtol=1e-5))


def slope(trials: Trials, value: float) -> float:
    """d ln λ / d ln value just below a value, where it is still finite if a plateau begins there."""
    here = trials(value)
    return max(-trials(value * exp(-0.02)).over(here) / 0.02, 1e-9) if here.factor else inf


def bounds(trials: Trials, target: Estimate, value: float) -> Bracket:
    """The nearest values on either side of a root whose verdicts the solver's errors cannot overturn."""
    blur = trials(value).noise(target) / slope(trials, value)
    widths = [width for width in WIDTHS if width > 1.2 * blur]
    below, above = ([value * (1 + width) ** sign for width in widths] for sign in (-1, 1))
    return (
        next((trial for trial in below if trials(trial).surely_below(target)), 0.0),
        next((trial for trial in above if trials(trial).surely_above(target)), inf),
    )


def rigid(trials: Trials) -> tuple[float, Estimate]:
    """An EI beyond which the load factor no longer grows, and that factor."""
    value = 100 * trials.variable.start
    while True:
        value, before, after = 100 * value, trials(value), trials(100 * value)
        gain = abs(before.over(after)) if 0 < after.factor < inf else 0.0
        # The load nears its limit as 1 / EI, so about a hundredth of the last gain remains.
        if (after.factor and gain < 20 * trials.tolerance) or 100 * value > trials.variable.most:
            return value, after._replace(error=after.error + gain / 50)
