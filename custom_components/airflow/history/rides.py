"""One rider's history: their rides, and what is learned from them."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict, dataclass, field, replace
from datetime import datetime
from pathlib import Path
from typing import Any

from homeassistant.config_entries import ConfigEntry, ConfigEntryState
from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.dispatcher import (
    async_dispatcher_connect,
    async_dispatcher_send,
)
from homeassistant.util import dt as dt_util
from homeassistant.util.hass_dict import HassKey
from homeassistant.util.signal_type import SignalTypeFormat

from ..const import DOMAIN
from ..core.events import Event, EventType
from ..files.journal import Journal
from ..rider.coordinator import RiderCoordinator
from ..rider.issues import Issue, async_placeholders, async_raise, async_withdraw
from ..rider.options import profile_from
from .archive import Archive
from .disk import Disk, file_errors, rides_folder
from .filing import file_journal
from .ledger import Ledger
from .offer import Learned
from .recorder import Recorder
from .ride_ids import time_of
from .statistics import async_publish
from .summary import shown

CHANGED: SignalTypeFormat[()] = SignalTypeFormat(f"{DOMAIN}_history_{{}}")
_MOST_NAMED = 10


@dataclass(slots=True)
class Histories:
    """All riders' histories. They outlast reloads, and so does an import."""

    disk: Disk
    riders: dict[str, History] = field(default_factory=dict)


HISTORIES: HassKey[Histories] = HassKey(f"{DOMAIN}_histories")


@callback
def async_history(hass: HomeAssistant, entry: ConfigEntry) -> History:
    """Return a rider's history."""
    shared = hass.data[HISTORIES]
    if entry.entry_id not in shared.riders:
        shared.riders[entry.entry_id] = History(hass, entry, shared.disk)
    return shared.riders[entry.entry_id]


class History:
    """One rider's rides."""

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry, disk: Disk) -> None:
        """Read nothing yet."""
        self.hass, self.entry, self.disk = hass, entry, disk
        self.archive = Archive(rides_folder(hass, entry.entry_id))
        self.ledger = Ledger(self.archive)
        self.recorder = Recorder(hass, entry, self.archive.folder, self._file_journal)
        self.removed = False
        self._learning: asyncio.Task[Learned] | None = None
        self._learned_for: float | None = None

    async def async_read[*Ts, T](self, job: Callable[[*Ts], T], *args: *Ts) -> T:
        """Run a job that leaves the archive as it is."""
        try:
            with file_errors():
                return await self.hass.async_add_executor_job(job, *args)
        finally:
            self._report_unreadable()

    async def async_list(self, limit: int, offset: int) -> dict[str, Any]:
        """Return some rides' summaries, newest first, and how many there are."""

        def page() -> dict[str, Any]:
            ids = self.ledger.listed()
            rides = self.archive.summaries(ids[offset : offset + limit])
            return {"rides": list(map(shown, rides)), "total": len(ids)}

        return await self.async_read(page)

    async def async_last_ride(self) -> dict[str, Any] | None:
        """Return the newest recorded ride and its new bests, if there is one."""
        await self.recorder.async_filed()
        return await self.async_read(self._recorded, None)

    async def async_list_deleted(self, limit: int, offset: int) -> dict[str, Any]:
        """Return some of the rides that can be restored, and how many there are."""
        rides = await self.async_read(self.archive.deleted, dt_util.utcnow())
        return {"rides": rides[offset : offset + limit], "total": len(rides)}

    async def async_rename(self, ride_id: str | None, name: str) -> None:
        """Name a ride, or the latest. An empty name takes its name away."""
        with file_errors():
            await self.disk.async_change(
                self.archive.rename, ride_id, " ".join(name.split()) or None
            )
        self.async_announce()

    async def async_delete(self, ride_id: str) -> None:
        """Delete a ride. It can be restored for a while."""
        now = dt_util.utcnow()
        with file_errors():
            start = await self.disk.async_change(self.archive.delete, ride_id, now)
        await self.async_changed(start)

    async def async_restore(self, ride_id: str | None) -> str:
        """Bring back a deleted ride, or the last deleted, and return its id."""
        now = dt_util.utcnow()
        with file_errors():
            restored = await self.disk.async_change(self.archive.restore, ride_id, now)
        await self.async_changed(time_of(restored))
        return restored

    async def async_learned(self) -> Learned:
        """Return what the recent rides say, worked out once for each change."""
        profile, now = profile_from(self.entry.options), dt_util.utcnow()
        # Whether an effort was easy depends on the maximum.
        if self._learning is None or profile.hr_max != self._learned_for:
            self._learned_for = profile.hr_max
            self._learning = self.hass.async_create_task(
                self.async_read(Learned.from_archive, self.archive, profile, now)
            )
        try:
            return await asyncio.shield(self._learning)
        except HomeAssistantError:
            self._learning = None
            raise

    async def async_changed(self, since: datetime | None) -> None:
        """Bring all that follows from the rides up to date, from a time on."""
        self._learning = None
        if self.removed or self.hass.is_stopping:
            return
        self.async_announce()
        self.hass.async_create_task(self._make_offer())
        if since:
            await async_publish(self.hass, self.entry, self.archive, since)

    @callback
    def async_subscribe(self, listener: Callable[[], None]) -> CALLBACK_TYPE:
        """Hear with a `@callback` when to look again."""
        signal = CHANGED.format(self.entry.entry_id)
        return async_dispatcher_connect(self.hass, signal, listener)

    @callback
    def async_announce(self) -> None:
        """Tell the cards and the sensors to look again."""
        async_dispatcher_send(self.hass, CHANGED.format(self.entry.entry_id))

    @callback
    def async_review_offer(self) -> None:
        """Withdraw the offer if the rider has come by such values in another way."""
        if async_placeholders(self.hass, self.entry.entry_id, Issue.RIDER_MODEL):
            # Not eagerly, so that the rider has taken up the new options.
            review = self._make_offer(only_withdraw=True)
            self.hass.async_create_task(review, eager_start=False)

    async def _make_offer(self, *, only_withdraw: bool = False) -> None:
        try:
            learned = await self.async_learned()
        except HomeAssistantError:
            return  # whoever asks for the model is told why
        if self.entry.state is not ConfigEntryState.LOADED:
            return
        rider: RiderCoordinator = self.entry.runtime_data
        # This only shows them and enables their button; the zones stay as they are.
        if learned.thresholds and rider.engine.memory.thresholds is None:
            memory = replace(rider.engine.memory, thresholds=learned.thresholds)
            rider.async_remember(memory)
        if not learned.is_notable(rider):
            async_withdraw(self.hass, self.entry, Issue.RIDER_MODEL)
        elif not only_withdraw:
            async_raise(self.hass, self.entry, Issue.RIDER_MODEL)

    async def _file_journal(self, path: Path) -> Journal:
        profile = profile_from(self.entry.options)
        found = await self.disk.async_change(file_journal, path, self.archive, profile)
        await self.async_changed(found.start if found.seconds else None)
        start = found.start.replace(microsecond=0)
        with suppress(HomeAssistantError):  # the ride is safe, which is what matters
            self._tell_of_bests(await self.async_read(self._recorded, start))
        return found

    def _recorded(self, start: datetime | None) -> dict[str, Any] | None:
        """Describe the recorded ride with that start, or the last. This blocks."""
        ids = [
            entry.ride_id
            for entry in reversed(self.ledger.entries())
            if entry.recorded and start in (None, entry.start)
        ]
        if (summary := next(self.archive.summaries(ids), None)) is None:
            return None
        bests = self.ledger.new_bests(summary["ride_id"])
        return {"summary": shown(summary), "new_bests": list(map(asdict, bests))}

    def _tell_of_bests(self, ride: dict[str, Any] | None) -> None:
        if ride and ride["new_bests"] and self.entry.state is ConfigEntryState.LOADED:
            bests = ride["new_bests"]
            data = {"ride_id": ride["summary"]["ride_id"], **bests[-1], "bests": bests}
            self.entry.runtime_data.async_tell(Event(EventType.NEW_BEST, data))

    def _report_unreadable(self) -> None:
        if (ids := sorted(self.archive.unreadable.copy())) and not self.removed:
            async_raise(
                self.hass,
                self.entry,
                Issue.RIDES_UNREADABLE,
                count=len(ids),
                rides=", ".join(ids[-_MOST_NAMED:]),
                folder=self.archive.folder,
            )
        else:
            async_withdraw(self.hass, self.entry, Issue.RIDES_UNREADABLE)
