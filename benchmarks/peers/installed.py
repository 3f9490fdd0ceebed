"""The row `installed` of benchmarks/compare: the tool as a user installs it, against a Release build of 0.1."""
import json
import shutil
import subprocess
import sys
import time

RELEASE = '2421caf'
REPEATS = 7


def run(*command, folder):
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    if done.returncode:
        sys.exit(f'{" ".join(map(str, command))} failed:\n{done.stdout}{done.stderr}')
    return done.stdout


def released_tool(root, source):
    """Unpacks the release into the source folder, and builds it the first time. The build is kept in .tools."""
    source.mkdir()
    run('git', 'archive', '--output', source / 'source.tar', RELEASE, folder=root)
    run('tar', '-xf', 'source.tar', folder=source)
    kept = root / f'.tools/release-{RELEASE}-precompiled'
    if not kept.exists():
        run('dotnet', 'build', 'cli', '-c', 'Release', folder=source)
        kept.parent.mkdir(exist_ok=True)
        shutil.move(source / 'cli/bin/Release/net10.0', kept)
    return kept / 'longevity'


def installed_tool(root, scratch):
    """Packs the working tree and installs it in the scratch folder."""
    run('dotnet', 'pack', 'cli', '-c', 'Release', '-o', scratch / 'feed', folder=root)
    run('dotnet', 'tool', 'install', 'Longevity.Cli', '--source', 'feed', '--tool-path', 'tool', folder=scratch)
    return scratch / 'tool/longevity'


def least_times(tools, arguments, folder):
    """The tools take turns, so that a busy spell on the machine slows both."""
    def seconds(tool):
        start = time.perf_counter()
        run(tool, *arguments, folder=folder)
        return time.perf_counter() - start

    rounds = [[seconds(tool) for tool in tools] for _ in range(REPEATS)]
    return [min(times) for times in zip(*rounds)]


def best_estimates(tool, arguments, folder):
    report = json.loads(run(tool, *arguments, '--format', 'json', folder=folder))
    return [row['bestEstimate'] for row in report['books' if arguments[0] == 'risk' else 'results']]


def measure(root, scratch, study):
    """Gives each job's title and goal, and then the times and the answers of the release and the installed tool."""
    source = scratch / 'release'
    tools = released_tool(root, source), installed_tool(root, scratch)
    for title, goal, arguments in (('`risk examples/risk.toml`', 3, ['risk', 'examples/risk.toml']),
                                   ('`price`, 96 prices with 1,000 refits', 1.5, ['price', study]),
                                   ('`price`, the built-in study', 1, ['price'])):
        answers = [best_estimates(tool, arguments, source) for tool in tools]
        yield title, goal, least_times(tools, arguments, source), answers
