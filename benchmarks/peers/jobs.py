"""Job files and data for the whole-process rows of benchmarks/compare."""
import datetime
import math
import random

METHODS = [
    ('fair', 'best-estimate', ''),
    ('sharpe', 'standard-deviation', 'sharpe = 0.1'),
    ('utility-1', 'zero-utility', 'risk-aversion = 1e-6'),
    ('utility-10000', 'zero-utility', 'risk-aversion = 0.01'),
]


def section(kind, name, body):
    return f'[[{kind}]]\nname = "{name}"\n{body}\n'


def header(first, paths=10_000, refits=0):
    return (f'[population]\ndata = "data.csv"\nages = "60-89"\nyears = "{first}-{first + 48}"\n'
            f'[discount]\nrate = 0.04\n[simulation]\npaths = {paths}\nbootstrap = {refits}\n')


def forward(name, age, year):
    return section('contract', name, f'kind = "q-forward"\nages = {age}\nyear = {year}\nnotional = 1e6')


def swap(name, age):
    return section('contract', name, f'kind = "longevity-swap"\nage = {age}\nterm = 25\nnotional = 1')


LEE_CARTER = section('projection', 'lc', 'model = "lc"')
FAIR = section('method', 'fair', 'kind = "best-estimate"')
BOOK = '[population]\ndata = "cells.csv"\n[discount]\nrate = 0.04\n' + LEE_CARTER + '[book]\nfile = "book.csv"\n'


def study(first):
    """The study of Barrieu and Veraart (2014): 96 prices, each with an interval from 1,000 refits."""
    last = first + 48
    models = [('lc1', 'lc', 'random-walk'), ('lc2', 'lc', 'arima'), ('cbd', 'cbd', 'random-walk')]
    projections = [
        section('projection', f'{name}-{years}',
                f'model = "{model}"\ntrend = "{trend}"\nwindow = "{last - years + 1}-{last}"')
        for years in (6, 21) for name, model, trend in models]
    methods = [section('method', name, f'kind = "{kind}"\n{keys}') for name, kind, keys in METHODS]
    contracts = [forward(f'q{age}-{term}y', age, last + term) for age in (60, 70) for term in (10, 30)]
    return header(first, refits=1000) + ''.join(projections + methods + contracts)


def paths(first, count):
    return header(first, paths=count) + LEE_CARTER + FAIR + swap('swap', 65)


def refits(first, count):
    return header(first, refits=count) + LEE_CARTER + FAIR + forward('q', 70, first + 58)


def contracts(first, count):
    return header(first) + LEE_CARTER + FAIR + ''.join(swap(f'swap-{i}', 60 + i % 5) for i in range(count))


def experience(ages, years):
    """Synthetic deaths on a Gompertz curve that improves, with a cohort ripple and normal noise."""
    noise = random.Random(1)
    yield 'year,age,deaths,exposure\n'
    for year in range(2020 - years, 2020):
        for age in range(101 - ages, 101):
            improvement = (0.012 - 0.00008 * age) * (2020 - year)
            deaths = 1e6 * math.exp(-10 + 0.085 * age + improvement + 0.03 * math.sin((year - age) / 3))
            yield f'{year},{age},{round(noise.gauss(deaths, deaths ** 0.5))},1000000\n'


def gompertz(sex, age):
    """The force of mortality of the synthetic member records, before their factors."""
    return math.exp(-11 + 0.1 * age + (0.3 if sex == 'male' else 0))


def table():
    yield 'age,male,female\n'
    for age in range(50, 111):
        yield f'{age},' + ','.join(str(-math.expm1(-gompertz(sex, age + 0.5))) for sex in ('male', 'female')) + '\n'


def records(lives):
    """Synthetic members in 2010-2019. A fifth enter late, and each of three factors moves their mortality."""
    draw, start = random.Random(1), datetime.date(2010, 1, 1)
    yield 'id,sex,date_of_birth,entry_date,date_of_death,amount,grade,region,health\n'
    for life in range(lives):
        sex, age = draw.choice(('male', 'female')), draw.uniform(55, 90)
        grade, region, health = draw.randrange(3), draw.randrange(5), draw.randrange(2)
        entry = draw.randrange(3650) if life % 5 == 0 else 0
        force = gompertz(sex, age) * math.exp(0.15 * grade - 0.05 * region + 0.4 * health)
        death = entry + 1 + int(365.25 * math.log1p(0.1 * draw.expovariate(force)) / 0.1)
        born, joined, died = (start + datetime.timedelta(days) for days in (entry - int(365.25 * age), entry, death))
        yield (f'{life},{sex},{born},{joined},{died if died.year < 2020 else ""},'
               f'{draw.lognormvariate(8.5, 0.8):.0f},g{grade},r{region},h{health}\n')


RECORDS = section('projection', 'table', 'model = "table"\ntable = "table.csv"\nbase-year = 2010') + '''[experience]
file = "records.csv"
from = 2010-01-01
to = 2019-12-31
factors = ["grade", "region", "health"]
reference = { grade = "g0", region = "r0", health = "h0" }
'''
