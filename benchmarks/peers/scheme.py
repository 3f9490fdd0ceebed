"""Synthetic schemes for the rows of benchmarks/compare that run `risk` as a whole process."""
import datetime
import random
from pathlib import Path

EXAMPLES = Path(__file__).resolve().parent.parent.parent / 'examples'

TWO_MORE_TRANCHES = '''
[[tranche]]
name = "level"
increase = 0

[[tranche]]
name = "bridge"
increase = { index = "rpi", cap = 0.05 }
end-age = 67
'''


def example(name):
    """An example's job, which then finds its data from any folder."""
    return (EXAMPLES / name).read_text().replace('"data/', f'"{EXAMPLES.as_posix()}/data/')


def whole_deal(lives):
    """The scheme example, with five tranches and a buy-in at the same price for each member."""
    job = example('scheme.toml').replace(f'{EXAMPLES.as_posix()}/data/scheme-members.csv', 'members.csv')
    return job.replace('400_000_000', str(260_000 * lives)) + TWO_MORE_TRANCHES


def members(lives):
    """Both sexes, aged 56 to 96. The rows repeat every 100,000, so ten times the lives have ten times the value."""
    yield 'id,sex,date_of_birth,pre_1997,1997_to_2005,post_2005,level,bridge\n'
    draw, rows = random.Random(1), []
    for _ in range(100_000):
        born = datetime.date(1924, 1, 1) + datetime.timedelta(days=draw.randrange(14_600))
        size = draw.lognormvariate(8.3, 0.7)
        rows.append(f'{draw.choice("MMF")},{born},' + ','.join(f'{size * draw.random():.0f}' for _ in range(5)))
    for life in range(lives):
        yield f'{life},{rows[life % len(rows)]}\n'


def risk(paths, book):
    """The risk example on that many paths; with a book, on that in place of its own."""
    job = example('risk.toml') + f'\n[simulation]\npaths = {paths}\n'
    return job.replace(f'{EXAMPLES.as_posix()}/data/synthetic-scheme.csv', book) if book else job


def most_groups():
    """20,000 pensioners in the most groups that a book allows."""
    yield 'id,group,age,sex,amount,frequency\n'
    draw = random.Random(1)
    for life in range(20_000):
        group = f'section {life % 200}' if life % 200 else 'pensioner'
        yield f'{life},{group},{draw.randrange(56, 95)},{draw.choice("MF")},{draw.lognormvariate(9, 0.7):.0f},12\n'
