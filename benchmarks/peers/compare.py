"""Runs the rows of benchmarks/compare, prints them as Markdown tables, and exits 1 if two answers differ."""
import functools
import json
import math
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import jobs
import scheme
from installed import measure as measure_installed

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
OURS = ROOT / 'benchmarks/bin/Release/net10.0/Longevity.Benchmarks'
TOOL = ROOT / 'cli/bin/Release/net10.0/longevity'
REAL = ROOT / '../shared/data/other/england-wales-males-2014.csv'
PEERS = {'R': ['Rscript', HERE / 'peer.R'], 'NumPy': [sys.executable, HERE / 'peer.py']}

scratch = tempfile.TemporaryDirectory()
FOLDER = Path(scratch.name)
DATA = FOLDER / 'data.csv'
disagreements = []


def output(*command):
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


@functools.cache
def ours(work):
    return json.loads(output(OURS, 'measure', work))


def tool(*arguments, threads, repeats=3):
    """The least wall time of the tool as a whole process, its peak memory in MiB, and its JSON."""
    runs, result, log = [], FOLDER / 'result.json', FOLDER / 'log.txt'
    for _ in range(repeats):
        with result.open('w') as out, log.open('w') as errors:
            start = time.perf_counter()
            command = [TOOL, *arguments, '--threads', str(threads), '--format', 'json']
            _, status, usage = os.wait4(subprocess.Popen(command, stdout=out, stderr=errors).pid, 0)
            runs.append((time.perf_counter() - start, usage.ru_maxrss / 1024))
        if status:
            sys.exit(f'longevity {arguments[0]} failed: {log.read_text()}')
    return min(run[0] for run in runs), max(run[1] for run in runs), json.loads(result.read_text())


def write(name, lines):
    with (FOLDER / name).open('w') as file:
        file.writelines(lines)
    return FOLDER / name


def first_year():
    return int(DATA.read_text().splitlines()[1].split(',')[0])


def duration(seconds):
    scale, unit = (1, 's') if seconds >= 1 else (1e3, 'ms') if seconds >= 1e-3 else (1e6, 'µs')
    return f'{seconds * scale:.3g} {unit}'


def ratio(value):
    return f'{value:.1f}' if value < 20 else f'{value:,.0f}'


def row(*cells):
    print('| ' + ' | '.join(cells) + ' |', flush=True)


@functools.cache
def heading(*cells):
    print()
    row(*cells)
    row(*['---'] * len(cells))


def agreement(title, mine, theirs, tolerance):
    if len(mine) == len(theirs) and all(math.isclose(a, b, rel_tol=tolerance) for a, b in zip(mine, theirs)):
        return f'to {tolerance:.0e}'.replace('e-0', 'e-')
    disagreements.append(f'{title}: ours {mine}, the peer\'s {theirs}')
    return 'NO'


def versus(title, work, language, peer, goal, tolerance, mine=None):
    mine = mine or ours(work)
    seconds, *answer = map(float, output(*PEERS[language], work, DATA).split())
    heading('Work', 'Peer', 'Its time', 'One thread', 'Two threads', 'Ratio, one', 'Ratio, two', 'Goal', 'Agrees')
    times = mine['seconds'], mine['twoThreads']
    row(title, peer, duration(seconds), *map(duration, times), *(ratio(seconds / own) for own in times),
        f'{goal:,}' if goal else '', agreement(title, mine['answer'], answer, tolerance))


def bootstrap():
    title = 'Lee-Carter bootstrap: one draw, refit and price'
    versus(title, 'bootstrap', 'R', 'gnm, warm start', 1000, 1e-6)
    versus(title, 'bootstrap', 'NumPy', 'NumPy', 10, 1e-6)


def fits():
    for title, work in ('APC fit', 'apc'), ('M7 fit', 'm7'), ('Plat fit', 'plat'):
        versus(title, work, 'R', 'gnm', 100, 1e-6)


def rh():
    versus('Renshaw-Haberman fit', 'rh', 'R', 'gnm', 50, 1e-6)


def arima():
    versus('Automatic ARIMA on 21 points', 'arima', 'R', 'auto.arima', 100, 1e-4)


def swap():
    # The two draw their own paths: the tolerance is about five standard errors of the difference.
    versus('30-year swap on 100,000 paths', 'swap', 'NumPy', 'NumPy', 5, 3e-4)


def valuation():
    versus('A book of couples on 10,000 paths', 'valuation', 'NumPy', 'NumPy', 10, 1e-6)
    versus('The same, with its quantiles and capital', 'valuation', 'NumPy', 'NumPy, with neither', None, 1e-6,
           ours('risk-study'))


def study():
    job = write('study.toml', jobs.study(first_year()))
    (one, _, report), (two, _, _) = tool('price', job, threads=1), tool('price', job, threads=2)
    prices = {(r['contract'], r['projection'], r['method']): r['price'] for r in report['results'] if r['interval']}
    assert len(prices) == 96
    answer = [prices['q70-10y', name, 'fair'] for name in ('lc1-21', 'cbd-21')]
    versus('96 prices with 1,000 refits, whole process', 'study', 'R', 'gnm and auto.arima', 200, 1e-6,
           {'seconds': one, 'twoThreads': two, 'answer': answer})


def installed():
    heading('Whole process', 'Release build of 0.1', 'Installed tool', 'Ratio', 'Goal', 'Agrees')
    job = write('study.toml', jobs.study(first_year()))
    for title, goal, (before, now), (theirs, mine) in measure_installed(ROOT, FOLDER, job):
        row(title, duration(before), duration(now), f'{before / now:.1f}', f'{goal}',
            agreement(title, mine, theirs, 1e-6))


def bare():
    heading('Kernel', 'Its time', 'Bare draws and exponentials', 'Ratio')
    for title, work in (('One draw, refit and price', 'bootstrap'), ('30-year swap on 100,000 paths', 'swap'),
                        ('A book of couples on 10,000 paths', 'valuation')):
        whole, floor = ours(work)['seconds'], ours(f'bare-{work}')['seconds']
        row(title, duration(whole), duration(floor), f'{whole / floor:.1f}')


def grow(title, size, arguments):
    """Runs the tool at a size and at ten times it, and gives the two reports."""
    heading('What grows', 'Size', 'Time', 'Peak memory', 'Ten times the size', 'Peak memory', 'Ratio of times')
    small, large = (tool(*arguments(count), threads=2, repeats=2) for count in (size, 10 * size))
    row(title, f'{size:,}', duration(small[0]), f'{small[1]:.0f} MiB', duration(large[0]), f'{large[1]:.0f} MiB',
        f'{large[0] / small[0]:.1f}')
    return small[2], large[2]


def book():
    def arguments(lives):
        write('cells.csv', jobs.experience(51, 50))
        output(OURS, 'book', FOLDER / 'book.csv', str(lives))
        return 'risk', write('book.toml', jobs.BOOK)

    small, large = (report['books'][0]['bestEstimate'] for report in grow('Lives in a book', 100_000, arguments))
    agreement('Ten times the lives', [large], [10 * small], 1e-9)


def experience():
    heading('Lives', 'Our time', 'Peak memory', "R's time", 'Of which reading', 'Ratio', 'Goal', 'Agrees')
    write('table.csv', jobs.table())
    job = write('records.toml', jobs.RECORDS)
    for lives in 100_000, 1_000_000:
        write('records.csv', jobs.records(lives))
        seconds, memory, report = tool('experience', job, threads=1)
        total = report['experience'][0]
        mine = [total['actual'], total['exposure'], *(r['multiplier'] for r in report['factors'] if 'coefficient' in r)]
        runs = (output('Rscript', HERE / 'experience.R', FOLDER).split() for _ in range(3))
        whole, reading, *theirs = min([*map(float, run)] for run in runs)
        # R's years of age have 365.25 days, where ours run from birthday to birthday.
        row(f'{lives:,}', duration(seconds), f'{memory:.0f} MiB', duration(whole), duration(reading),
            f'{whole / seconds:.1f}', '10', agreement('Member records', mine, theirs, 1e-3))


def deal():
    def arguments(lives):
        write('members.csv', scheme.members(lives))
        return 'risk', write('deal.toml', scheme.whole_deal(lives))

    small, large = (report['books'][1]['bestEstimate'] for report in grow('Lives in a whole deal', 100_000, arguments))
    agreement('Ten times the lives of a deal', [large], [10 * small], 1e-9)


def limits():
    heading('Book', 'The most paths allowed', 'Time', 'Peak memory')
    write('groups.csv', scheme.most_groups())
    for title, paths, book in ("The example's", 250_000, None), ('20,000 lives in 200 groups', 50_000, 'groups.csv'):
        seconds, memory, _ = tool('risk', write('limits.toml', scheme.risk(paths, book)), threads=2, repeats=1)
        row(title, f'{paths:,}', duration(seconds), f'{memory:,.0f} MiB')


def growth():
    for title, size, job in (('Paths of a swap', 100_000, jobs.paths), ('Refits', 1000, jobs.refits),
                             ('Swaps in a job', 20, jobs.contracts)):
        grow(title, size, lambda count: ('price', write('job.toml', job(first_year(), count))))
    for title, model in ('Cells of a Lee-Carter fit', 'lc'), ('Cells of a Plat fit', 'plat'):
        shapes = {1750: (35, 50), 17_500: (100, 175)}
        grow(title, 1750, lambda cells: (
            'fit', '--model', model, '--data', write('cells.csv', jobs.experience(*shapes[cells]))))


ROWS = {work.__name__: work for work in (
    bootstrap, fits, rh, arima, swap, valuation, study, book, deal, growth, experience, limits, bare, installed)}
if unknown := set(sys.argv[1:]) - set(ROWS):
    sys.exit(f'No such row: {", ".join(unknown)}. Choose from: {" ".join(ROWS)}.')
output(OURS, 'export', DATA)
print('Data:', 'England and Wales males' if REAL.exists() else 'the synthetic population', f'from {first_year()}.')
for name, work in ROWS.items():
    if name in sys.argv[1:] or not sys.argv[1:]:
        work()
if disagreements:
    sys.exit('\n'.join(['The answers differ.', *disagreements]))
