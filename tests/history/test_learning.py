"""What imported rides teach is offered, and adopted only when asked."""

from datetime import timedelta
import errno
from unittest.mock import patch

from homeassistant.exceptions import HomeAssistantError
from homeassistant.util import dt as dt_util
import pytest

from custom_components.airflow.history.offer import Learned
from tests import real_data
from tests.core.learning.rides import all_out

from .helpers import (
    SESSION,
    ask,
    day,
    folder_of,
    issue,
    open_repair,
    refused,
    rides_of,
    write_csv,
    write_tests,
)


async def test_a_newcomer_is_offered_cp_w_prime_and_gain(add_rider, media):
    rider = await add_rider(cp=200, w_prime=15000)
    write_tests(media, 280, 18000, with_heart=True)
    await ask(rider, "import_rides", path=str(media))
    assert rider.entry.options["cp"] == 200
    form, submit = await open_repair(rider, "rider_model")
    shown = form["description_placeholders"]
    assert (shown["cp_now"], shown["cp_learned"]) == ("200", "280")
    assert shown["cp_range"] == "(270 - 291)"
    assert (shown["cardiac_gain_now"], shown["count"]) == ("-", "3")
    assert (await submit())["type"] == "create_entry"
    assert (rider.entry.options["cp"], rider.entry.options["w_prime"]) == (280, 18000)
    assert rider.number("cardiac_gain") == pytest.approx(0.4, abs=0.03)
    assert rider.attributes("cardiac_gain")["standard_deviation"] > 0.12 * 0.37
    assert not issue(rider, "rider_model")
    assert (await ask(rider, "get_rider_model"))["offer"] == {}
    lowest = [ride["min_w_prime_balance"] for ride in await rides_of(rider)]
    assert lowest == pytest.approx([0, 0, 0], abs=20)


async def test_the_estimate_falls_as_old_rides_leave_the_window(rider, media):
    write_tests(media, 250, 20000)
    await ask(rider, "import_rides", path=str(media))
    assert not issue(rider, "rider_model")
    write_tests(media, 220, 16000, first_day=60)
    # A clock that is years ahead moves nothing.
    write_csv(
        media / "x.csv", all_out(720, 400), dt_util.utcnow() + timedelta(days=999)
    )
    await ask(rider, "import_rides", path=str(media))
    assert (await ask(rider, "get_rider_model"))["learned"]["cp"] == 250
    await ask(rider, "import_rides", path=write_csv(media / "y.csv", SESSION, day(95)))
    assert issue(rider, "rider_model")
    adopted = await ask(rider, "adopt_rider_model", values="cp")
    assert adopted == {"adopted": {"cp": 220}}
    assert (rider.entry.options["cp"], rider.entry.options["w_prime"]) == (220, 20000)


async def test_a_declined_offer_does_not_come_back(rider, media):
    write_tests(media, 300, 20000)
    await ask(rider, "import_rides", path=str(media))
    _, submit = await open_repair(rider, "rider_model")
    assert (await submit(values=[]))["reason"] == "kept"
    await ask(rider, "import_rides", path=write_csv(media / "y.csv", SESSION, day(9)))
    assert issue(rider, "rider_model").dismissed_version
    assert rider.entry.options["cp"] == 250


async def test_the_offer_goes_once_the_rider_has_such_values(rider, media):
    write_tests(media, 300, 20000)
    await ask(rider, "import_rides", path=str(media))
    await rider.configure(cp=270)
    assert issue(rider, "rider_model")
    await rider.configure(cp=296)
    assert not issue(rider, "rider_model")
    await rider.configure(cp=270)
    assert not issue(rider, "rider_model"), "their own choice is not questioned"


async def test_adopting_a_part_of_the_offer_settles_it(rider, media):
    write_tests(media, 300, 20000)
    await ask(rider, "import_rides", path=str(media))
    await rider.configure(w_prime=12000)
    await rider.act("adopt_rider_model", values="cp")
    await rider.rig.clock.settle()
    assert not issue(rider, "rider_model")


async def test_deleting_a_ride_unlearns_it(rider, media):
    write_tests(media, 300, 20000)
    await ask(rider, "import_rides", path=str(media))
    assert issue(rider, "rider_model")
    for ride in (await rides_of(rider))[:2]:
        await rider.act("delete_ride", ride_id=ride["ride_id"])
    model = await ask(rider, "get_rider_model")
    assert model["two_parameter"] is None
    assert "7 to 20 minutes" in model["missing"]["two_parameter"]["message"]
    assert not issue(rider, "rider_model")


async def test_nothing_is_adopted_under_a_controlled_rider(add_rider, studio, media):
    rider = await add_rider(**studio.rider_fields())
    write_tests(media, 300, 20000)
    await ask(rider, "import_rides", path=str(media))
    await rider.set("control_mode", "power")
    with refused("adopt_under_control"):
        await rider.act("adopt_rider_model")
    _, submit = await open_repair(rider, "rider_model")
    assert "Stop control" in (await submit())["description_placeholders"]["reason"]
    assert rider.entry.options["cp"] == 250


@pytest.fixture
async def removed(hass, rider, media):
    """A rider with one imported ride, who was removed in the middle of another."""
    await ask(rider, "import_rides", path=write_csv(media / "a.csv", SESSION, day(0)))
    await rider.ride(10, power=200)
    await rider.rig.finish(hass.config_entries.async_remove(rider.entry.entry_id))
    return rider


async def test_a_removed_riders_rides_stay(removed):
    menu, submit = await open_repair(removed, "rides_left")
    assert menu["menu_options"] == ["keep", "delete"]
    assert menu["description_placeholders"]["count"] == "2"
    await submit(next_step_id="keep")
    assert len(list(folder_of(removed).glob("*.ride"))) == 2


async def test_a_removed_riders_rides_can_be_handed_on(removed, add_rider):
    heir = await add_rider("Heir")
    assert await rides_of(heir) == []
    _, submit = await open_repair(removed, "rides_left")
    await submit(next_step_id="give")
    await submit(config_entry_id=heir.entry.entry_id)
    assert len(await rides_of(heir)) == 2
    assert not folder_of(removed).exists()


async def test_a_removed_riders_rides_are_deleted_after_a_question(removed):
    _, submit = await open_repair(removed, "rides_left")
    await submit(next_step_id="delete")
    assert folder_of(removed).exists()
    await submit()
    assert not folder_of(removed).exists()


async def test_a_disk_that_refuses_to_delete_the_rides_is_named(removed):
    _, submit = await open_repair(removed, "rides_left")
    await submit(next_step_id="delete")
    with patch("shutil.rmtree", side_effect=OSError(errno.EROFS, "Read-only")):
        result = await submit()
    assert result["type"] == "abort"
    assert "Read-only" in result["description_placeholders"]["reason"]
    assert len(list(folder_of(removed).glob("*.ride"))) == 2
    assert issue(removed, "rides_left")


async def test_rides_stay_when_their_heir_has_gone(removed, add_rider):
    heir = await add_rider("Heir")
    _, submit = await open_repair(removed, "rides_left")
    await submit(next_step_id="give")
    await heir.rig.finish(heir.hass.config_entries.async_unload(heir.entry.entry_id))
    assert (await submit(config_entry_id=heir.entry.entry_id))["type"] == "abort"
    assert len(list(folder_of(removed).glob("*.ride"))) == 2


async def test_a_failure_to_learn_is_not_remembered(rider, media):
    await ask(rider, "import_rides", path=write_csv(media / "a.csv", SESSION, day(0)))
    await rider.configure(hr_max=181)  # which calls for learning anew
    failing = patch.object(Learned, "from_archive", side_effect=OSError(5, "Bad"))
    with failing, pytest.raises(HomeAssistantError, match="Bad"):
        await ask(rider, "get_rider_model")
    assert "missing" in await ask(rider, "get_rider_model")


async def test_damage_is_dismissed_by_reading_about_it(rider):
    folder_of(rider).mkdir(parents=True)
    (folder_of(rider) / "20260101-000000Z.journal").write_text("torn")
    await rider.reload()
    await rider.rig.clock.settle()
    _, submit = await open_repair(rider, "journal_damaged")
    await submit()
    assert not issue(rider, "journal_damaged")


@pytest.mark.real_data
async def test_a_lab_rider_through_the_import(hass, rider):
    hass.config.allowlist_external_dirs.add(str(real_data.FOLDER.resolve()))
    for row in real_data.index("rides/lab-l4-tte"):
        await ask(rider, "import_rides", path=str(real_data.FOLDER / row["file"]))
    offer = (await ask(rider, "get_rider_model"))["offer"]
    assert offer["cp"] == pytest.approx(201, rel=0.03)
    assert offer["w_prime"] == pytest.approx(15728, rel=0.2)
    assert "cardiac_gain" in offer
