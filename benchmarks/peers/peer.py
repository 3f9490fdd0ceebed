"""The NumPy side of benchmarks/compare. Usage: python3 peer.py WORK DATA.csv

Prints the seconds for one unit of the work, and then the answer.
"""
import sys
import timeit

import numpy as np

table = np.genfromtxt(sys.argv[2], delimiter=',', names=True)
table = table[(table['age'] >= 60) & (table['year'] < table['year'].min() + 49)]
deaths, exposure, drawn = (table[name].reshape(49, 30).T.copy() for name in ('deaths', 'exposure', 'drawn'))
nodes, weights = np.polynomial.hermite_e.hermegauss(20)
random = np.random.default_rng(1)


def lee_carter(deaths, start=None):
    """Newton's method on one set of parameters at a time (Brouhns, Denuit and Vermunt, 2002)."""
    if start is None:
        rates = np.log(deaths / exposure)
        start = rates.mean(1), np.full(30, 1 / 30), rates.sum(0) - rates.sum(0).mean()
    alpha, beta, kappa = start

    def expected():
        return exposure * np.exp(alpha[:, None] + np.outer(beta, kappa))

    for _ in range(1000):
        alpha = alpha + np.log(deaths.sum(1) / expected().sum(1))
        fitted = expected()
        step = beta @ (deaths - fitted) / (beta ** 2 @ fitted)
        kappa = kappa + step
        fitted = expected()
        beta = beta + (deaths - fitted) @ kappa / (fitted @ kappa ** 2)
        if np.abs(step).max() < 1e-6:
            return alpha, beta, kappa
    raise ArithmeticError('the fit did not converge')


def price(alpha, beta, kappa):
    """The expected q at age 70 in ten years, on a random walk fitted to the last 21 years."""
    steps = np.diff(kappa[-21:])
    future = kappa[-1] + 10 * steps.mean() + np.sqrt(10) * steps.std() * nodes
    return weights @ -np.expm1(-np.exp(alpha[10] + beta[10] * future)) / weights.sum()


def bootstrap(fit):
    alpha, beta, kappa = fit
    means = exposure * np.exp(alpha[:, None] + np.outer(beta, kappa))
    seconds = min(timeit.repeat(lambda: price(*lee_carter(random.poisson(means), fit)), number=200, repeat=5)) / 200
    return seconds, price(*fit), price(*lee_carter(drawn, fit))


def swap(fit):
    alpha, beta, kappa = fit
    steps, discounts = np.diff(kappa), 1.04 ** -np.arange(1, 31)

    def floating_leg():
        paths = kappa[-1] + np.cumsum(random.normal(steps.mean(), steps.std(), (100_000, 30)), axis=1)
        return (np.exp(-np.cumsum(np.exp(alpha + beta * paths), axis=1)) @ discounts).mean()

    return min(timeit.repeat(floating_leg, number=1, repeat=10)), floating_leg()


def valuation(fit):
    """A book of 1,000 couples, added up by age. Each step is one year of all the cohorts, on a batch of paths that fits
    the processor's cache. The answer is on Longevity's own scenarios."""
    alpha, beta, kappa = fit
    steps, lives = np.diff(kappa), np.arange(1000)
    pensions = np.bincount(lives % 27, 1000 + lives * 37 % 20_000)
    distance = (130.0 - np.arange(60, 130)) ** 2
    fitted = distance[15:30] / (distance[15:30] ** 2).sum()

    def on_paths(index):
        alive, value = np.ones((30, index.shape[1])), np.zeros(index.shape[1])
        for year in range(70):
            # Ages from 75 on are needed to close the table, after the last cohort has passed them too.
            first = min(year, 15)
            q = 1 - np.exp(-np.exp(alpha[first:, None] + beta[first:, None] * index[year]))
            given = max(0, 30 - year)
            alive[:given] *= 1 - q[year - first:]
            if year > 0:
                logs = np.log(q[15 - first:])
                level = np.maximum(fitted @ logs, logs[-1] / distance[29])
                closed = distance[year + given:year + 30, None]
                alive[given:given + len(closed)] *= 1 - np.exp(closed * level)
                alive[given + len(closed):] = 0
            member, spouse = alive[3:], alive[:27]
            value += 1.02 ** year / 1.04 ** (year + 1) * (pensions @ (member + 0.5 * spouse * (1 - member)))
        return value

    def values(index):
        return np.concatenate([on_paths(index[:, first:first + 1000]) for first in range(0, 10_000, 1000)])

    def drawn_and_valued():
        return values(kappa[-1] + np.cumsum(random.normal(steps.mean(), steps.std(), (70, 10_000)), axis=0))

    at_70 = np.fromfile(sys.argv[2] + '.q').reshape(70, 10_000)
    ours = values((np.log(-np.log1p(-at_70)) - alpha[10]) / beta[10])
    return min(timeit.repeat(drawn_and_valued, number=1, repeat=10)), ours.mean(), ours.std()


print(*{'bootstrap': bootstrap, 'swap': swap, 'valuation': valuation}[sys.argv[1]](lee_carter(deaths)))
