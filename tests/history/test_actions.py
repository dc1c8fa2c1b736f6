"""Import, analysis, export and deletion, by action."""

from datetime import timedelta
import gzip
from unittest.mock import patch
import zipfile

from garmin_fit_sdk import Decoder, Stream
from homeassistant.components import persistent_notification
from homeassistant.core import Context
from homeassistant.exceptions import Unauthorized
from homeassistant.util import dt as dt_util
import numpy as np
import pytest

from custom_components.airflow.history import import_dialogue
from custom_components.airflow.history.ledger import Ledger
from tests import real_data
from tests.core.learning.rides import blocks

from .helpers import (
    SESSION,
    ask,
    day,
    folder_of,
    full_disk,
    issue,
    refused,
    rides_of,
    write_csv,
)

RUN = """<gpx xmlns="http://www.topografix.com/GPX/1/1"><trk><type>running</type><trkseg>
<trkpt><time>2026-01-01T10:00:00Z</time><extensions><power>250</power></extensions>
</trkpt></trkseg></trk></gpx>"""


def notifications(hass):
    shown = persistent_notification._async_get_or_create_notifications(hass)  # noqa: SLF001
    return [each["message"] for each in shown.values()]


async def test_analyze_a_file_without_importing_it(rider, media):
    path = write_csv(media / "a.csv", SESSION)
    result = await ask(rider, "analyze_ride", path=path)
    assert result["duration"] == 149
    assert (result["mean_power"], result["max_power"]) == (203.3, 350)
    assert result["min_w_prime_balance"] == 16000
    assert [each["w_prime_cost"] for each in result["intervals"]] == [4000]
    weaker = await ask(rider, "analyze_ride", path="media/a.csv", cp=150, w_prime=4000)
    assert weaker["min_w_prime_balance"] == -4000
    assert weaker["estimated_cp"] == 150  # 40 s say nothing of CP
    assert weaker["estimated_w_prime"] == pytest.approx(8000, abs=50)
    assert await rides_of(rider) == []


async def test_a_lone_spike_is_no_effort(rider, media):
    path = write_csv(media / "a.csv", blocks((20, 200), (1, 2000), (20, 200)))
    result = await ask(rider, "analyze_ride", path=path)
    assert (result["max_power"], result["min_w_prime_balance"]) == (200, 20000)
    assert result["notes"] == ["spikes_rejected"]


async def test_import_tells_what_became_of_each_file(rider, media):
    write_csv(media / "a.csv", SESSION, day(0))
    write_csv(media / "zeros.csv", blocks((60, 0)), day(1))
    (media / "run.gpx").write_text(RUN)
    (media / "broken.tcx").write_text("<TrainingCenterDatabase><a></b>")
    spiky = np.append(SESSION, 60000)
    with zipfile.ZipFile(media / "export.zip", "w") as archive:
        archive.writestr("same.csv.gz", gzip.compress((media / "a.csv").read_bytes()))
        archive.write(write_csv(media.parent / "b.csv", spiky, day(2)), "b.csv")
    report = await ask(rider, "import_rides", path=str(media))
    assert (report["files"], report["imported"], report["duplicates"]) == (6, 2, 1)
    assert [each["file"] for each in report["failed"]] == ["broken.tcx"]
    assert [each["key"] for each in report["skipped_files"]] == [
        "ride_other_sport",
        "ride_zero_power",
    ]
    assert [each["key"] for each in report["notes"]] == ["spikes_rejected"]
    for each in (*report["failed"], *report["skipped_files"], *report["notes"]):
        assert " " in each["reason"]
    page = await ask(rider, "list_rides", limit=1, offset=1)
    assert (page["total"], page["rides"][0]["start"]) == (2, day(0).isoformat())


@pytest.mark.parametrize(
    ("power", "start", "is_duplicate"),
    [
        (SESSION * 1.04, day(0) + timedelta(seconds=7), True),
        (SESSION[:100], day(0) - timedelta(seconds=3), True),
        (SESSION, None, True),
        (SESSION + 1, None, False),
        (SESSION, day(1), False),
        (SESSION, day(0) + timedelta(seconds=140), False),
        (SESSION * 0.6, day(0), False),
        (np.tile(SESSION, 3), day(0), False),
    ],
    ids=[
        "another meter",
        "a part",
        "without its date",
        "another without a date",
        "the same workout again",
        "straight after",
        "other legs",
        "much more of it",
    ],
)
async def test_duplicates(rider, media, power, start, is_duplicate):
    await ask(rider, "import_rides", path=write_csv(media / "a.csv", SESSION, day(0)))
    path = write_csv(media / "b.csv", power, start)
    assert (await ask(rider, "import_rides", path=path))["duplicates"] == is_duplicate
    assert (await ask(rider, "import_rides", path=path))["duplicates"] == 1


async def test_a_ride_that_has_not_ended_here_is_a_duplicate(rider, media):
    path = write_csv(media / "zwift.csv", blocks((20, 205)), dt_util.utcnow())
    await rider.ride(20, power=200)
    await rider.ride(10)
    assert (await ask(rider, "import_rides", path=path))["duplicates"] == 1


async def test_an_unwatched_import_reports_in_a_notification(
    hass, rider, media, monkeypatch
):
    write_csv(media / "a.csv", SESSION)
    await rider.act("import_rides", path=str(media))
    assert notifications(hass) == []
    (media / "`![x](y)\udcff.tcx").write_text("<TrainingCenterDatabase><a></b>")
    seen = []
    persistent_notification.async_register_callback(
        hass, lambda _, shown: seen.extend(each["message"] for each in shown.values())
    )
    monkeypatch.setattr(import_dialogue.Notification, "SECONDS", 0)
    await rider.act("import_rides", path=str(media))
    await hass.async_block_till_done()
    assert any(message.startswith("50 % done") for message in seen)
    (outcome,) = notifications(hass)
    assert "Duplicates: 1" in outcome
    assert "\n- ` ![x](y) .tcx: " in outcome


@pytest.mark.parametrize("kind", ["fit", "csv"])
async def test_export_then_import_gives_the_same_ride(rider, add_rider, media, kind):
    await rider.ride(25, power=350, heart_rate=150, cadence=90)
    await rider.ride(10)
    await rider.ride(10, power=180, heart_rate=140, cadence=80)
    await rider.act("end_ride")
    path = (await ask(rider, "export_ride", path=str(media), format=kind))["path"]
    if kind == "fit":
        messages, errors = Decoder(
            Stream.from_byte_array((media / path).read_bytes())
        ).read()
        assert errors == []
        assert messages["session_mesgs"][0]["sub_sport"] == "indoor_cycling"
    assert (await ask(rider, "import_rides", path=path))["duplicates"] == 1
    other = await add_rider("Other")
    await ask(other, "import_rides", path=path)
    first, second = [await ask(each, "analyze_ride") for each in (rider, other)]
    assert (first.pop("source"), second.pop("source")) == ("recorded", "imported")
    assert first == second


async def test_export_replaces_a_file_only_when_told(rider, media):
    path = write_csv(media / "a.csv", SESSION)
    original = (media / path).read_bytes()
    await ask(rider, "import_rides", path=path)
    with refused("export_exists"):
        await rider.act("export_ride", path=path)
    with refused("ride_disk_error"), full_disk():
        await rider.act("export_ride", path=path, overwrite=True)
    assert (media / path).read_bytes() == original
    await rider.act("export_ride", path=path, overwrite=True)
    assert (media / path).read_bytes() != original


async def test_bad_requests_name_their_cause(rider, media, tmp_path):
    with refused("no_rides"):
        await ask(rider, "analyze_ride")
    good = write_csv(media / "a.csv", SESSION)
    outside = write_csv(tmp_path / "outside.csv", SESSION)
    (media / "link.csv").symlink_to(outside)
    (media / "run.gpx").write_text(RUN)
    await rider.act("import_rides", path=good)
    for action, data, key in [
        ("analyze_ride", {"path": outside}, "path_not_allowed"),
        ("analyze_ride", {"path": "media/link.csv"}, "path_not_allowed"),
        ("analyze_ride", {"path": "media"}, "path_not_a_file"),
        ("analyze_ride", {"path": good, "ride_id": "x"}, "one_ride_needed"),
        ("analyze_ride", {"ride_id": "20260101-000000-00000000"}, "ride_not_found"),
        ("import_rides", {"path": "media/.."}, "path_not_allowed"),
        ("import_rides", {"path": "media/none"}, "path_not_found"),
        ("import_rides", {"path": "media/run.gpx"}, "ride_other_sport"),
        ("import_rides", {"file": "0" * 32}, "upload_gone"),
        ("import_rides", {}, "path_or_file_needed"),
        ("export_ride", {"path": "a.fit"}, "path_not_allowed"),
        ("export_ride", {"path": "media/a.yaml"}, "export_bad_suffix"),
        ("export_ride", {"path": "media/b.fit", "format": "csv"}, "export_bad_suffix"),
        ("export_ride", {"path": "media/none/a.fit"}, "path_not_found"),
        ("delete_ride", {"ride_id": "../../../outside"}, "ride_not_found"),
        ("adopt_rider_model", {}, "nothing_to_adopt"),
    ]:
        with refused(key):
            await rider.act(action, response=action == "analyze_ride", **data)


@pytest.mark.parametrize("year", [1, 999, 1970, 9999])
async def test_a_wrong_clock_stops_no_import(rider, media, year):
    start = day(0).replace(year=year) + timedelta(days=364 * (year == 9999))
    write_csv(media / "a.csv", SESSION, start)
    write_csv(media / "b.csv", SESSION + 1, day(0))
    report = await ask(rider, "import_rides", path=str(media))
    assert report["imported"] + report["failed_count"] == 2
    rides = await rides_of(rider)
    assert len(rides) == report["imported"] > 0
    for ride in rides:
        await rider.act("export_ride", path=str(media), ride_id=ride["ride_id"])


async def test_an_option_settles_an_ambiguous_table(rider, media):
    (media / "a.csv").write_text("watts\n" + "200\n" * 30)
    with refused("csv_no_time_column"):
        await ask(rider, "analyze_ride", path="media/a.csv")
    result = await ask(rider, "analyze_ride", path="media/a.csv", sample_seconds=2)
    assert result["duration"] == 58


async def test_a_damaged_ride_is_reported_and_spoils_no_other(rider, media):
    for number in range(3):
        write_csv(media / f"{number}.csv", SESSION, day(number))
    await ask(rider, "import_rides", path=str(media))
    oldest, _, newest = sorted(folder_of(rider).iterdir())
    whole = oldest.read_bytes()
    oldest.write_bytes(whole[:-20])
    newest.write_bytes(b"")
    await rider.reload()
    await rider.rig.clock.settle()
    assert issue(rider, "rides_unreadable").translation_placeholders["count"] == "2"
    assert (await ask(rider, "analyze_ride"))["start"] == day(1).isoformat()
    with refused("stored_ride_damaged"):
        await ask(rider, "analyze_ride", ride_id=newest.stem)
    await rider.act("delete_ride", ride_id=newest.stem)
    assert (await ask(rider, "import_rides", path=str(media)))["imported"] == 2
    assert oldest.read_bytes() == whole
    assert not issue(rider, "rides_unreadable")


async def test_a_reload_finds_damage_although_a_sensor_looks_first(rider, media):
    await ask(rider, "import_rides", path=write_csv(media / "a.csv", SESSION, day(0)))
    await rides_of(rider)
    (file,) = folder_of(rider).iterdir()
    file.write_bytes(file.read_bytes()[:-20])
    verify = Ledger.verify_changed

    def overtaken(ledger, *args):
        ledger.entries()
        verify(ledger, *args)

    with patch.object(Ledger, "verify_changed", overtaken):
        await rider.reload()
        await rider.rig.clock.settle()
    assert issue(rider, "rides_unreadable")


async def test_a_read_only_user_may_look_but_not_change(
    rider, media, hass_read_only_user
):
    path = write_csv(media / "a.csv", SESSION)
    await rider.act("import_rides", path=path)
    context = Context(user_id=hass_read_only_user.id)
    (ride,) = (await ask(rider, "list_rides", context=context))["rides"]
    for action, data in [
        ("delete_ride", {"ride_id": ride["ride_id"]}),
        ("import_rides", {"path": path}),
        ("export_ride", {"path": str(media)}),
        ("adopt_rider_model", {}),
    ]:
        with pytest.raises(Unauthorized):
            await rider.act(action, context=context, **data)


@pytest.mark.real_data
async def test_real_files_keep_their_figures_in_the_history(hass, rider):
    folder = real_data.FOLDER / "formats"
    hass.config.allowlist_external_dirs.add(str(folder.resolve()))
    report = await ask(rider, "import_rides", path=str(folder))
    assert report["files"] == len(real_data.index("formats/"))
    assert report["imported"] > 20
    rides = (await ask(rider, "list_rides", limit=100))["rides"]
    known = {int(float(row["duration_s"] or 0)) for row in real_data.index("formats/")}
    assert all(
        known & {ride["duration"] + step for step in (-1, 0, 1)} for ride in rides
    )
