"""One rider's folder of finished rides. Everything here blocks.

There is no index to fall out of step: a file's name says when the ride was, and its
first line holds the summary.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import asdict, replace
from datetime import UTC, datetime, timedelta
from itertools import chain
import os
from pathlib import Path
import re
from typing import Any

import numpy as np

from ..core.errors import InputError
from ..core.learning import Analysis, Timeline
from ..core.profile import Profile
from ..core.ride import Ride
from ..files.journal import journal_paths, read_journal
from ..files.stored_ride import (
    MAX_RIDE_HOURS,
    STEPS,
    SUFFIX,
    StoredRide,
    encode_ride,
    read_stored_ride,
    read_summary,
)
from .disk import write_whole
from .listing import Listing
from .ride_ids import RIDE_ID, fingerprint, stamp, time_of
from .summary import (
    CONDUCT,
    DIGEST,
    Source,
    Summary,
    digest_of,
    figures,
    shown,
    start_of,
)
from .trash import KEPT, Trash

WINDOW = timedelta(days=90)
# Two devices' records of one ride share most of their time, and nearly their power.
_SAME_TIME_SHARE = 0.5
_SAME_POWER_SHARE = 0.15


class Archive:
    """A rider's finished rides."""

    def __init__(self, folder: Path) -> None:
        """Use a folder, which is made when it is first needed."""
        self.folder = folder
        self.trash = Trash(folder)
        self.unreadable: set[str] = set()  # ids of the rides that were found so
        self.arrivals = 0  # rises whenever a ride may have come into the folder

    def ids(self) -> list[str]:
        """Return the ids of all rides, newest first."""
        try:
            with os.scandir(self.folder) as files:
                names = (re.fullmatch(f"({RIDE_ID})\\{SUFFIX}", f.name) for f in files)
                return sorted((name[1] for name in names if name), reverse=True)
        except FileNotFoundError, NotADirectoryError:
            return []

    def versions(self) -> dict[str, object]:
        """Return for each ride's id something that changes when its file does."""
        versions: dict[str, object] = {}
        for ride_id in self.ids():
            with suppress(FileNotFoundError):
                found = self._path(ride_id).stat()
                versions[ride_id] = found.st_ino, found.st_size, found.st_mtime_ns
        return versions

    def load(self, ride_id: str | None) -> StoredRide:
        """Return a ride, or the latest."""
        if ride_id is None:
            dated = (summary for summary in self.summaries() if summary["dated"])
            if (latest := next(chain(dated, self.summaries()), None)) is None:
                raise InputError("no_rides")
            ride_id = latest["ride_id"]
        return self._read(read_stored_ride, ride_id)

    def summaries(self, ids: list[str] | None = None) -> Iterator[Summary]:
        """Yield the summaries that can be read."""
        return self._readable(read_summary, self.ids() if ids is None else ids)

    def rides(self, ids: Iterable[str]) -> Iterator[StoredRide]:
        """Yield the rides that can be read, one at a time."""
        return self._readable(read_stored_ride, ids)

    def recent(self, now: datetime) -> list[Summary]:
        """Return the rides with power from the WINDOW that ends with the latest.

        Rides without a date may be years old, so they count only if no other does.
        """
        dated: list[Summary] = []
        undated: list[Summary] = []
        for summary in self.summaries():
            start = start_of(summary)
            # A device with a wrong clock must not push the real rides out.
            if not summary["max_power"] or start > now + timedelta(days=1):
                continue
            kind = dated if summary["dated"] else undated
            if not kind or start >= start_of(kind[0]) - WINDOW:
                kind.append(summary)
            elif kind is dated:
                break
        return dated or undated

    def verify(self, ids: list[str]) -> None:
        """Read these rides and the unreadable ones, to see which are so now."""
        # One by one, so that no other thread finds a damaged ride briefly cleared.
        for ride_id in self.unreadable.union(ids):
            if any(self.rides([ride_id])) or not os.path.lexists(self._path(ride_id)):
                self.unreadable.discard(ride_id)

    def add(
        self,
        ride: Ride,
        profile: Profile,
        source: Source,
        now: datetime,
        steps: Sequence[dict[str, Any]] = (),
        conduct: dict[str, Any] | None = None,
    ) -> Summary:
        """Keep a ride and its workout's steps. One without a date is filed as now."""
        start = (ride.start or now).astimezone(UTC)
        summary = {
            "ride_id": f"{stamp(start)}-{fingerprint(ride)}",
            "start": start.isoformat(timespec="seconds"),
            "dated": ride.start is not None,
            "name": ride.name,
            "source": source.value,
        }
        summary |= Analysis(ride, profile).summary() | figures(ride)
        summary[DIGEST] = digest_of(ride).to_dict()
        if steps:
            summary[STEPS] = steps
        if conduct:
            summary[CONDUCT] = conduct
        self._write(ride, summary, profile)
        return summary

    def restate(self, ids: list[str], profile: Profile) -> None:
        """Work out the imported ones among these rides anew, with a better profile."""
        for stored in self.rides(ids):
            if stored.summary["source"] == Source.IMPORTED:
                own = {name: stored.summary[name] for name in figures(stored.ride)}
                summary = stored.summary | Analysis(stored.ride, profile).summary()
                self._write(stored.ride, summary | own, profile)

    def rename(self, ride_id: str | None, name: str | None) -> None:
        """Give a ride, or the latest, another name or none."""
        stored = self.load(ride_id)
        ride_id = ride_id or stored.summary["ride_id"]
        self._amend(ride_id, stored, replace(stored.ride, name=name), name=name)

    def add_digest(self, ride_id: str) -> None:
        """Give a ride of an earlier release its digest, if it can be read."""
        for stored in self.rides([ride_id]):
            digest = digest_of(stored.ride).to_dict()
            self._amend(ride_id, stored, stored.ride, **{DIGEST: digest})

    def delete(self, ride_id: str, now: datetime) -> datetime:
        """Move a ride to the trash, even a damaged one, and return when it was."""
        try:
            self.trash.put(self._path(ride_id), now)
        except FileNotFoundError:
            raise InputError("ride_not_found", ride_id=ride_id) from None
        self.unreadable.discard(ride_id)
        return time_of(ride_id)

    def deleted(self, now: datetime) -> list[Summary]:
        """Return the summaries of the rides in the trash, the last deleted first."""
        summaries = []
        for each in self.trash.restorable(now):
            with suppress(InputError, OSError):
                until = {"restorable_until": each.until.isoformat(timespec="seconds")}
                summaries.append(shown(read_summary(each.path)) | until)
        return summaries

    def restore(self, ride_id: str | None, now: datetime) -> str:
        """Bring back a deleted ride, or the last deleted, and return its id."""
        waiting = self.trash.restorable(now)
        found = next((d for d in waiting if ride_id in (None, d.ride_id)), None)
        if found is None:
            raise InputError("nothing_to_restore", days=KEPT.days)
        path = self._path(found.ride_id)
        if path.exists() or self._has_ride_in(found.path, self.listing()):
            raise InputError("ride_already_here")
        self.arrivals += 1
        found.path.replace(path)
        return found.ride_id

    def take_over(self, other: Archive, now: datetime) -> datetime | None:
        """Move another archive's rides here, and return when the first one was.

        Those that are here already, perhaps as another device saw them, are deleted.
        """
        self.folder.mkdir(parents=True, exist_ok=True)
        ids = other.ids()
        paths = [other.folder / self._path(ride_id).name for ride_id in ids]
        listing, compared = self.listing(), paths if self.ids() else []
        doubles = {path for path in compared if self._has_ride_in(path, listing)}
        self.arrivals += 1
        self.trash.take_over(other.trash)
        for path in paths:
            if path in doubles:
                self.trash.put(path, now)
            else:
                path.replace(self.folder / path.name)
        with suppress(OSError):  # it may hold damaged journals
            other.folder.rmdir()
        return time_of(ids[-1]) if ids else None

    def listing(self) -> Listing:
        """Return what the folder holds now."""
        return Listing(self.ids(), journal_paths(self.folder))

    def has(self, ride: Ride, listing: Listing) -> bool:
        """Say whether the ride is here already, perhaps as another device saw it."""
        # Ids from the first release count every watt.
        prints = {fingerprint(ride), fingerprint(ride, highest=np.inf)}
        # Without both dates, only the power can tell.
        if ride.start is None:
            return any(self.rides(listing.alike(prints)))
        if any(self.rides(listing.undated_alike(prints, self._is_dated))):
            return True
        first = stamp(ride.start - timedelta(hours=MAX_RIDE_HOURS))
        last = stamp(ride.start + timedelta(seconds=ride.time[-1] + 1))
        overlapping = [
            summary["ride_id"]
            for summary in self.summaries(listing.between(first, last))
            if start_of(summary) + timedelta(seconds=summary["duration"] + 1)
            > ride.start
        ]
        kept = (stored.ride for stored in self.rides(overlapping))
        unfiled = self._unfiled(listing.journals, first, last)
        return any(_covers(other, ride) for other in chain(kept, unfiled))

    def _is_dated(self, ride_id: str) -> bool:
        return any(summary["dated"] for summary in self.summaries([ride_id]))

    def _has_ride_in(self, path: Path, listing: Listing) -> bool:
        try:
            return self.has(read_stored_ride(path).ride, listing)
        except InputError:
            return False

    def _unfiled(self, journals: list[Path], first: str, last: str) -> Iterator[Ride]:
        """Yield rides still in a journal: Zwift's file may come before ours ends."""
        for path in journals:
            if first <= path.stem <= last:
                with suppress(InputError, OSError):
                    if (journal := read_journal(path)).seconds:
                        yield journal.to_ride()

    def _path(self, ride_id: str) -> Path:
        if not re.fullmatch(RIDE_ID, ride_id):
            raise InputError("ride_not_found", ride_id=ride_id)
        return self.folder / f"{ride_id}{SUFFIX}"

    def _read[T](self, reader: Callable[[Path], T], ride_id: str) -> T:
        path = self._path(ride_id)
        try:
            return reader(path)
        except FileNotFoundError:
            raise InputError("ride_not_found", ride_id=ride_id) from None
        except InputError, OSError:
            self.unreadable.add(ride_id)
            raise

    def _readable[T](
        self, reader: Callable[[Path], T], ids: Iterable[str]
    ) -> Iterator[T]:
        for ride_id in ids:
            try:
                yield self._read(reader, ride_id)
            except InputError, OSError:
                continue

    def _amend(self, ride_id: str, old: StoredRide, ride: Ride, **changes: Any) -> None:
        data = encode_ride(ride, old.summary | changes, old.profile)
        write_whole(self._path(ride_id), data)

    def _write(self, ride: Ride, summary: Summary, profile: Profile) -> None:
        self.folder.mkdir(parents=True, exist_ok=True)
        self.arrivals += 1
        data = encode_ride(ride, summary, asdict(profile))
        write_whole(self._path(summary["ride_id"]), data)
        self.unreadable.discard(summary["ride_id"])


def _covers(kept: Ride, new: Ride) -> bool:
    if kept.start is None or new.start is None:
        return False
    shift = round((new.start - kept.start).total_seconds())
    new_power = Timeline.of(new).effort
    theirs = Timeline.of(kept).effort[max(shift, 0) :]
    ours = new_power[max(-shift, 0) :][: theirs.size]
    if ours.size <= _SAME_TIME_SHARE * new_power.size:
        return False
    difference = abs(ours.sum() - theirs[: ours.size].sum())
    return bool(difference <= _SAME_POWER_SHARE * ours.sum())
