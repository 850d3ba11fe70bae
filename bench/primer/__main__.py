"""Runs the build of the merge base and that of the work tree on real projects, and shows what changed.

Exits 1 where a score falls by more than its margin, or the work tree's build crashes or harms a file, and 2 where
the comparison cannot be made. Time never decides. Through npm, put `--` before the flags.
"""

import argparse
import multiprocessing
import os
import shutil
import signal
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from bench.accuracy.trial import Subject
from bench.common import product
from bench.common.cache import locked
from bench.common.processes import DoesNotRun, Runner
from bench.primer import builds, margins, recorded, report, runs
from bench.primer.outcomes import Outcome, against_counts, against_run, output_of
from bench.primer.projects import PROJECTS, Project

LINES_SHOWN = 8
# A run takes up to a gigabyte.
MAX_WORKERS = 4

# A build's command, a project, and "old" or "new".
Job = tuple[list[str], Subject, str]


def parse_options() -> argparse.Namespace:
    stated = (
        f"Margins: {margins.TOTAL_MARGIN:g} points for a total score, {margins.PROJECT_MARGIN:g} for a project's, "
        f"and {margins.FINDINGS_MARGIN} more finding."
    )
    parser = argparse.ArgumentParser(prog="npm run primer --", description=__doc__, epilog=stated)
    add, mode = parser.add_argument, parser.add_mutually_exclusive_group().add_argument
    mode("revision", nargs="?", metavar="REV", help="by default origin/main, or else main")
    mode("--small", action="store_true", help="hold the small projects against bench/scores.json; needs no git")
    add("--record", action="store_true", help="also write the work tree's scores to bench/scores.json")
    names = [project.name for project in PROJECTS]
    add("--only", action="append", choices=names, metavar="NAME", help=f"repeatable; one of {', '.join(names)}")
    add("--all", action="store_true", help=f"list every change, not {LINES_SHOWN} of each kind in a project")
    add("--rerun", action="store_true", help="run the old build again, so that the times compare")
    add("--keep", type=Path, metavar="DIR", help="leave the annotated projects in DIR/old and DIR/new")
    options = parser.parse_args()
    if options.record and (options.only or options.small):
        parser.error("--record takes every project, so that the scores are of one commit")
    if options.rerun and options.small:
        parser.error("--rerun is for the old build, which --small does not run")
    if options.keep and options.keep.exists():
        parser.error(f"{options.keep} exists already")
    return options


def choose_projects(options: argparse.Namespace) -> list[Project]:
    if options.only:
        return [project for project in PROJECTS if project.name in options.only]
    return [project for project in PROJECTS if project.small or not options.small]


def prepare(projects: Sequence[Project], workspace: Path) -> list[Subject]:
    print("preparing the projects, which are downloaded and traced the first time", file=sys.stderr, flush=True)
    subjects = []
    for project in projects:
        try:
            with locked("projects"):
                subjects.append(project.prepare(project.name, workspace))
        except DoesNotRun as cause:
            raise DoesNotRun(f"cannot prepare {project.name}: {cause}") from cause
    return subjects


def run_job(job: Job) -> runs.Run:
    _, subject, side = job
    run = runs.run_build(*job)
    print(f"ran the {side} build on {subject.name}", file=sys.stderr, flush=True)
    return run


def start_worker() -> None:
    """After Ctrl-C the pool terminates its workers. Exiting by an exception lets each stop its typesat first."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))


def run_jobs(jobs: Sequence[Job]) -> dict[tuple[str, str], runs.Run]:
    """Gives the runs by project and side."""
    with multiprocessing.Pool(min(os.cpu_count() or 1, MAX_WORKERS), start_worker) as pool:
        results = pool.map(run_job, jobs, chunksize=1)
    return {(subject.name, side): run for (_, subject, side), run in zip(jobs, results, strict=True)}


def node_version() -> str:
    return Runner(product.REPOSITORY, 60).run(["node", "--version"]).stdout.strip().removeprefix("v")


def compare_with_commit(commit: str, subjects: Sequence[Subject], rerun: bool) -> list[Outcome]:
    node = node_version()
    entries = {subject.name: runs.cache_entry(commit, subject, node) for subject in subjects}
    cached = {} if rerun else {name: run for name, entry in entries.items() if (run := runs.load(entry))}
    old_command = builds.build(commit) if len(cached) < len(subjects) else []
    jobs: list[Job] = []
    for subject in subjects:
        if subject.name not in cached:
            jobs.append((old_command, subject, "old"))
        jobs.append((product.command(), subject, "new"))
    done = run_jobs(jobs)
    for name in entries.keys() - cached.keys():
        runs.save(done[name, "old"], entries[name])
    return [against_run(s, cached.get(s.name) or done[s.name, "old"], done[s.name, "new"]) for s in subjects]


def compare_with_recorded(scores: recorded.Recorded, subjects: Sequence[Subject]) -> list[Outcome]:
    done = run_jobs([(product.command(), subject, "new") for subject in subjects])
    return [against_counts(s, scores.projects[s.name], done[s.name, "new"]) for s in subjects]


def keep(subjects: Sequence[Subject], folder: Path) -> None:
    for subject in subjects:
        for side in ("old", "new"):
            if output_of(subject, side).exists():
                shutil.copytree(output_of(subject, side), folder / side / subject.name)


def run_primer(options: argparse.Namespace, workspace: Path) -> bool:
    """Gives whether the work tree passes."""
    projects = choose_projects(options)
    if options.small:
        scores = recorded.read_recorded()
        if missing := [project.name for project in projects if project.name not in scores.projects]:
            raise DoesNotRun(f"no scores are recorded for {', '.join(missing)}; run with --record")
        baseline = f"the recorded scores ({scores.commit})"
        subjects = prepare(projects, workspace)
        outcomes = compare_with_recorded(scores, subjects)
    else:
        commit = builds.merge_base(options.revision)
        baseline = commit[:7]
        subjects = prepare(projects, workspace)
        outcomes = compare_with_commit(commit, subjects, options.rerun)
    if options.keep:
        keep(subjects, options.keep)
    print(report.render(outcomes, baseline, None if options.all else LINES_SHOWN), flush=True)
    failures = margins.failures(outcomes)
    problems = failures + margins.regressions(outcomes)
    print(report.verdict(problems))
    if options.record and not failures:
        recorded.record(outcomes, recorded.work_tree_commit(), node_version())
        print("Recorded the work tree's scores in bench/scores.json.")
    return not problems


def main() -> None:
    options = parse_options()
    try:
        with tempfile.TemporaryDirectory() as workspace:
            passed = run_primer(options, Path(workspace).resolve())
    except (DoesNotRun, OSError) as error:
        print(f"primer: {error}", file=sys.stderr)
        sys.exit(2)
    except KeyboardInterrupt:
        sys.exit(130)
    sys.exit(0 if passed else 1)


if __name__ == "__main__":
    main()
