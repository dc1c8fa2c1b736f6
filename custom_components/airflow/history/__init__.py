"""Past rides: recording, import and export, and what is learned from them."""

from contextlib import suppress
from datetime import datetime, timedelta
from functools import partial
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import EVENT_HOMEASSISTANT_STOP
from homeassistant.core import Event, HomeAssistant, callback
from homeassistant.helpers.event import async_track_time_interval
from homeassistant.helpers.start import async_at_started
from homeassistant.util import dt as dt_util

from ..rider.coordinator import RiderConfigEntry, async_subscribe_updates
from ..rider.issues import Issue, async_raise, async_withdraw
from .actions import async_setup_actions
from .disk import Disk, rider_folders
from .download import RideDownloadView
from .rides import HISTORIES, Histories, async_history
from .trash import Trash
from .unowned import async_offer_unowned
from .upkeep import Upkeep, async_announce_days
from .websocket import async_setup_websocket

_PURGE_EVERY = timedelta(hours=6)


@callback
def async_setup_history(hass: HomeAssistant) -> None:
    """Register the actions, the card's commands and the download."""
    hass.data[HISTORIES] = Histories(Disk(hass))
    async_setup_actions(hass)
    async_setup_websocket(hass)
    hass.http.register_view(RideDownloadView)
    purge = partial(_async_purge, hass)
    async_at_started(hass, purge)
    async_track_time_interval(hass, purge, _PURGE_EVERY, cancel_on_shutdown=True)


async def _async_purge(hass: HomeAssistant, _: object) -> None:
    await hass.data[HISTORIES].disk.async_change(_purge, hass, dt_util.utcnow())


def _purge(hass: HomeAssistant, now: datetime) -> None:
    """Remove what was deleted long enough ago, also by riders who are gone."""
    for folder in rider_folders(hass):
        with suppress(OSError):  # recording reports a failing disk
            Trash(folder).purge(now)


async def async_attach_history(hass: HomeAssistant, entry: RiderConfigEntry) -> None:
    """Resume an interrupted ride and start recording, before the rider starts."""
    history = async_history(hass, entry)
    recorder = history.recorder

    async def stopping(_event: Event) -> None:
        await recorder.async_close()

    async def options_changed(_hass: HomeAssistant, _entry: ConfigEntry) -> None:
        history.async_announce()
        history.async_review_offer()

    async def look_around(_hass: HomeAssistant) -> None:
        await async_offer_unowned(hass, entry)

    await recorder.async_recover(entry.runtime_data)
    for remove in (
        async_subscribe_updates(hass, entry.entry_id, recorder.async_update),
        hass.bus.async_listen(EVENT_HOMEASSISTANT_STOP, stopping),
        entry.add_update_listener(options_changed),
        async_at_started(hass, look_around),
        Upkeep(history).async_start(),
        async_announce_days(history),
    ):
        entry.async_on_unload(remove)
    entry.async_on_unload(recorder.async_close)


async def async_remove_history(hass: HomeAssistant, entry: ConfigEntry) -> None:
    """Keep a removed rider's rides, and ask what should become of them."""
    # A disabled rider can be removed without the integration having been set up.
    shared = hass.data.setdefault(HISTORIES, Histories(Disk(hass)))
    history = async_history(hass, entry)
    history.removed = True
    await history.recorder.async_end()
    del shared.riders[entry.entry_id]
    for issue in Issue:
        async_withdraw(hass, entry, issue)
    if ids := await history.async_read(history.archive.ids):
        folder = history.archive.folder
        async_raise(hass, entry, Issue.RIDES_LEFT, count=len(ids), folder=folder)


async def async_history_diagnostics(
    hass: HomeAssistant, entry: ConfigEntry
) -> dict[str, Any]:
    """Describe the history's health, with nothing about any ride."""
    history = async_history(hass, entry)
    return {
        "rides": len(await history.async_read(history.archive.ids)),
        "unreadable_rides": len(history.archive.unreadable),
        "recording": history.recorder.path is not None,
        "write_error": history.recorder.error,
    }
