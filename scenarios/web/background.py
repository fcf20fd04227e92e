"""Work that would hold up a reply: the tables, and the robot's results. It has its own process."""

import asyncio
import sys
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace

from scenarios.episode import Episode
from scenarios.population import Population
from scenarios.protocols.checks.people import unequal_tasks
from scenarios.study.design import Group
from scenarios.study.one_subject import conduct
from scenarios.study.processes import Processes
from scenarios.study.result import Result
from scenarios.study.statistics import GroupStatistics
from scenarios.study.worker import Job
from scenarios.support.errors import ScenarioError
from scenarios.web.collection import Collection
from scenarios.web.tables import export, publish

REST = 4  # times as long as the tables took, before they are written again
GLANCE = 0.2  # seconds between looks at whether anything has changed


class Background:
    """Rewrites the tables whenever `changed` is set, and between times simulates subjects."""

    def __init__(self, collection: Collection, population: Population, subjects: int) -> None:
        self._folder = collection.folder
        self.changed, self._stopped = threading.Event(), threading.Event()
        self.changed.set()
        self.fault = ""  # the latest, for the experimenter to see
        self.population = population
        robots = [Episode(protocol, "symbolic") for protocol in collection.protocols]
        self.ideal: dict[int, Result] = {}  # by the group's number
        self.predicted = [
            GroupStatistics(Group(number, robot.protocol.name, "", (), robot))
            for number, robot in enumerate(robots, 1)
        ]
        notes = (note for protocol in collection.protocols for note in unequal_tasks(protocol))
        self.caveats = [] if collection.manifest.with_pretraining else list(dict.fromkeys(notes))
        self.lock = threading.Lock()  # over `predicted`
        self._simulations = self._simulate(robots, subjects)
        self._processes = Processes()
        self._thread = threading.Thread(target=self._work, daemon=True)
        self._downloads = ThreadPoolExecutor(1)

    def start(self) -> None:
        self._thread.start()

    def stop(self) -> None:
        self._stopped.set()
        self._processes.close()
        self._thread.join()
        self._downloads.shutdown(cancel_futures=True)

    async def table(self, name: str) -> bytes:
        """The content of that table, made anew with every response so far."""
        job = Job(name, export, self._folder / name)
        content: bytes = await asyncio.wrap_future(self._downloads.submit(self._processes.run, job))
        return content

    def _work(self) -> None:
        due = 0.0
        with suppress(RuntimeError):  # the worker was dismissed
            while not self._stopped.is_set():
                begun = time.monotonic()
                if self.changed.is_set() and begun >= due:
                    self._publish()
                    due = time.monotonic() + REST * (time.monotonic() - begun)
                elif not next(self._simulations, False):
                    self._stopped.wait(GLANCE)

    def _publish(self) -> None:
        self.changed.clear()
        try:
            self._processes.run(Job("the tables", publish, self._folder))
            self.fault = ""
        except ScenarioError as error:
            self.changed.set()
            self._complain(f"The tables are out of date, though no response is lost: {error}.")

    def _simulate(self, robots: list[Episode], subjects: int) -> Iterator[bool]:
        """One subject at a time, so that the tables need not wait."""
        try:
            for number, robot in enumerate(robots, 1):
                self.ideal[number] = self._processes.run(Job("the robot", conduct, robot))
                yield True
            for seed in range(1, subjects + 1):
                for robot, statistics in zip(robots, self.predicted, strict=True):
                    episode = replace(robot, seed=seed, population=self.population)
                    result = self._processes.run(Job("the prediction", conduct, episode))
                    with self.lock:
                        statistics.add(result)
                    yield True
        except ScenarioError as error:
            self._complain(f"There is no prediction: {error}.")

    def _complain(self, fault: str) -> None:
        if fault != self.fault and not self._stopped.is_set():
            print(f"warning: {fault}", file=sys.stderr)
        self.fault = fault
