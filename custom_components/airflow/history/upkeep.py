"""What a history does by itself: after start-up, and when the date changes."""

import asyncio
from contextlib import suppress
from datetime import datetime, timedelta

from homeassistant.const import EVENT_CORE_CONFIG_UPDATE
from homeassistant.core import CALLBACK_TYPE, Event, HassJob, HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.event import async_call_later
from homeassistant.helpers.start import async_at_started
from homeassistant.util import dt as dt_util

from .disk import file_errors
from .rides import History

# Samples are read only once Home Assistant has had time to settle.
QUIET_SECONDS = 120
_VERIFIED = 50
_ANNOUNCED_EVERY = 200  # rides
_LONGEST_WAIT = 3600  # s; a Raspberry Pi may have its clock set long after start-up


class Upkeep:
    """Looks for damage while a backup may still help, and adds missing digests."""

    def __init__(self, history: History) -> None:
        """Do nothing yet."""
        self._history = history
        self._verified = False
        self._cancel_timer: CALLBACK_TYPE | None = None
        self._task: asyncio.Task[None] | None = None
        self._job = HassJob(self._begin, "airflow upkeep", cancel_on_shutdown=True)

    @callback
    def async_start(self) -> CALLBACK_TYPE:
        """Start, and return how to stop."""
        history = self._history
        stops = (
            async_at_started(history.hass, self._started),
            # A ride that is restored or taken over may be of an earlier release.
            history.async_subscribe(self._soon),
        )

        @callback
        def stop() -> None:
            for each in (*stops, self._cancel_timer):
                if each:
                    each()

        return stop

    @callback
    def _started(self, hass: HomeAssistant) -> None:
        self._soon()
        self._history.entry.async_create_task(hass, self._verify_changed())

    async def _verify_changed(self) -> None:
        """Read the files that were changed by hand, if this is only a reload."""
        history, ledger = self._history, self._history.ledger
        with suppress(HomeAssistantError):  # recording reports a failing disk
            # Taken here, since the sensors' thread may see the changed files first.
            await history.async_read(ledger.verify_changed, ledger.seen)

    @callback
    def _soon(self) -> None:
        hass = self._history.hass
        if self._cancel_timer is None and hass.is_running:
            self._cancel_timer = async_call_later(hass, QUIET_SECONDS, self._job)

    @callback
    def _begin(self, _now: datetime) -> None:
        self._cancel_timer, history = None, self._history
        if self._task and not self._task.done():
            self._soon()
            return
        self._task = history.entry.async_create_background_task(
            history.hass, self._work(), "airflow upkeep"
        )

    async def _work(self) -> None:
        history, archive = self._history, self._history.archive
        with suppress(HomeAssistantError), file_errors():  # it is tried again later
            if not self._verified:
                await history.async_read(
                    lambda: archive.verify(archive.ids()[:_VERIFIED])
                )
                self._verified = True
            ids = await history.async_read(history.ledger.undigested)
            for done, ride_id in enumerate(ids, 1):
                await history.disk.async_change(archive.add_digest, ride_id)
                if done == len(ids) or not done % _ANNOUNCED_EVERY:
                    history.async_announce()


@callback
def async_announce_days(history: History) -> CALLBACK_TYPE:
    """Have all look again at midnight and in a new time zone. Return how to stop."""
    hass, today = history.hass, dt_util.now().date()

    @callback
    def wait() -> CALLBACK_TYPE:
        midnight = dt_util.start_of_local_day(today + timedelta(days=1))
        left = (midnight - dt_util.utcnow()).total_seconds()
        job = HassJob(look, "airflow midnight", cancel_on_shutdown=True)
        return async_call_later(hass, min(max(left, 1), _LONGEST_WAIT), job)

    cancel: CALLBACK_TYPE

    @callback
    def look(cause: object) -> None:
        nonlocal cancel, today
        cancel()
        before, today = today, dt_util.now().date()
        cancel = wait()
        if today != before or isinstance(cause, Event):
            history.async_announce()

    @callback
    def stop() -> None:
        cancel()
        stop_listening()

    cancel = wait()
    stop_listening = hass.bus.async_listen(EVENT_CORE_CONFIG_UPDATE, look)
    return stop
