"""What is known of all of a rider's rides without reading their samples.

It lives in memory only, and follows the files: so it cannot fall out of step.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from threading import Lock
from typing import Self

from ..core.progress.bests import NewBest, highest, new_bests
from ..core.progress.digest import Digest
from ..core.progress.heart_line import HeartLine
from ..core.ride import Series
from .archive import WINDOW, Archive
from .summary import CONDUCT, DIGEST, Source, Summary, digest_of, start_of

_LEAST_HEART_SECONDS = 900


@dataclass(frozen=True, slots=True, kw_only=True, eq=False)
class Entry:
    """One ride. Those of an earlier release have no digest at first."""

    ride_id: str
    start: datetime
    dated: bool
    recorded: bool
    name: str | None
    controlled: bool  # whether Airflow chose the load for most of it
    workouts: dict[str, int]  # the seconds of each, by its key
    duration: int
    moving_time: int
    work: float
    load: float
    cp: float
    w_prime: float
    heart: HeartLine | None
    digest: Digest | None
    complete: bool  # whether the file holds the digest too

    @classmethod
    def of(cls, summary: Summary) -> Self:
        """Keep what is needed of a stored summary."""
        digest = Digest.from_dict(summary.get(DIGEST))
        conduct = summary.get(CONDUCT, {})
        return cls(
            ride_id=summary["ride_id"],
            start=start_of(summary),
            dated=summary["dated"],
            recorded=summary["source"] == Source.RECORDED,
            name=summary["name"],
            controlled=conduct.get("controlled", False),
            workouts=conduct.get("workouts", {}),
            duration=summary["duration"],
            moving_time=summary["moving_time"],
            work=summary["work"] or 0,
            load=summary["load"] or 0,
            cp=summary["cp"],
            w_prime=summary["w_prime"],
            heart=digest.heart if digest else _heart_from_means(summary),
            digest=digest,
            complete=digest is not None,
        )


def _heart_from_means(summary: Summary) -> HeartLine | None:
    power, heart_rate = summary["mean_power"], summary["mean_heart_rate"]
    if power and heart_rate and summary["moving_time"] >= _LEAST_HEART_SECONDS:
        return HeartLine(power, heart_rate)
    return None


def best_of(entries: Iterable[Entry]) -> Series:
    """Return the power curve of some rides."""
    return highest(entry.digest.power for entry in entries if entry.digest)


class Ledger:
    """A rider's rides. Its methods block."""

    def __init__(self, archive: Archive) -> None:
        """Read nothing yet."""
        self._archive = archive
        self._versions: dict[str, object] = {}
        self._entries: dict[str, Entry] = {}
        self._busy = Lock()

    def entries(self) -> list[Entry]:
        """Return the rides that can be read, oldest first."""
        with self._busy:
            before, now = self._versions, self._archive.versions()
            kept = {
                ride_id: entry
                for ride_id, entry in self._entries.items()
                if ride_id in now and now[ride_id] == before[ride_id]
            }
            for ride_id in now.keys() - kept.keys():
                for summary in self._archive.summaries([ride_id]):
                    kept[ride_id] = Entry.of(summary | {"ride_id": ride_id})
            self._versions, self._entries = now, kept
            return [kept[ride_id] for ride_id in sorted(kept)]

    @property
    def seen(self) -> Mapping[str, object]:
        """The files' versions when they were last looked at. This does not block."""
        return self._versions

    def verify_changed(self, before: Mapping[str, object]) -> None:
        """Look for damage in the files that have changed since they were `seen`."""
        if before:
            now = self._archive.versions()
            self._archive.verify([i for i in now if before.get(i, now[i]) != now[i]])

    def count_unread(self, entries: Iterable[Entry]) -> int:
        """Return how many of these rides still wait for a digest."""
        unreadable = self._archive.unreadable
        return sum(not (e.digest or e.ride_id in unreadable) for e in entries)

    def undigested(self) -> list[str]:
        """Return the ids of the rides whose files lack a digest, newest first."""
        return [
            entry.ride_id
            for entry in reversed(self.entries())
            if not entry.complete and entry.ride_id not in self._archive.unreadable
        ]

    def listed(self) -> list[str]:
        """Return all ids, newest first, with those of rides without a date last."""
        undated = {entry.ride_id for entry in self.entries() if not entry.dated}
        return sorted(self._archive.ids(), key=undated.__contains__)

    def compare(self, ride_id: str) -> tuple[Series, Series]:
        """Return a ride's power curve, and that of the WINDOW before it.

        A ride without a date is set beside the latest ones.
        """
        entries = self.entries()
        own = [entry for entry in entries if entry.ride_id == ride_id]
        others = [entry for entry in entries if entry.dated and entry not in own]
        if own and own[0].dated:
            end = own[0].start
            others = [entry for entry in others if end - WINDOW <= entry.start < end]
        else:
            others = [e for e in others if others[-1].start - WINDOW <= e.start]
        return best_of(map(self._digested, own)), best_of(map(self._digested, others))

    def new_bests(self, ride_id: str) -> list[NewBest]:
        """Return where a ride beat those of the WINDOW before it."""
        return new_bests(*self.compare(ride_id))

    def _digested(self, entry: Entry) -> Entry:
        """Return the entry with a digest, for which its samples may have to be read."""
        if entry.digest is None:
            for stored in self._archive.rides([entry.ride_id]):
                digest = digest_of(stored.ride)
                entry = replace(entry, digest=digest, heart=digest.heart)
                with self._busy:
                    if entry.ride_id in self._entries:
                        self._entries[entry.ride_id] = entry
        return entry
