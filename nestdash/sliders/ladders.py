"""Round steps for the inputs of local power, most of which range over powers of ten."""

import math

_DECADE = (1, 1.2, 1.4, 1.6, 1.8, 2, 2.5, 3, 3.5, 4, 5, 6, 7, 8, 9)
_REACH = 20.001  # a variance or a slope has no natural size, so its slider reaches this many times either way


def _round_numbers(low: float, high: float) -> list[float]:
    powers = range(math.floor(math.log10(low)), math.floor(math.log10(high)) + 1)
    return [value for power in powers for each in _DECADE if low <= (value := float(f"{each}e{power}")) <= high]


_FIXED: dict[str, list[float]] = {
    "rows": [round(each) for each in _round_numbers(20, 100_000)],
    "rho12": [-0.99, *(each / 20 for each in range(-19, 20)), 0.99],
    "kurtosis": [*(each / 2 for each in range(3, 20)), *_round_numbers(10, 50)],
    "c": [0.0, 1.0, 2.0, 3.0, 5.0, 7.0, 10.0, 15.0, 20.0, 30.0, 50.0, 70.0, 100.0, 150.0, 200.0],  # each has its paths
}


def steps_around(name: str, value: float) -> list[float]:
    return _FIXED.get(name) or _round_numbers(value / _REACH, value * _REACH)
