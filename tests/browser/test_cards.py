"""The cards in Chromium, on a real Home Assistant. One file, so one server."""

import json
import re

from playwright.async_api import Error, expect
import pytest

from custom_components.airflow.core.guided import Effort, Kind, Record, Verdict
from custom_components.airflow.files.rides import read_ride

from .chromium import PHONE, call_ws
from .rides import CP, all_out, leave_journal, ride_file, simulate

pytestmark = pytest.mark.timeout(900)

RIDE, HISTORY = "/two-cards/0", "/airflow-demo/history"
FAN_AT_60_PERCENT = 20 + 0.8 * 60  # the fan node starts its motors at 20 %
MARKUP = "<img src=x onerror=alert(1)><b>bold</b>"


def button(within, name):
    return within.get_by_role("button", name=name, exact=True)


async def traced_seconds(page):
    """Return the length of the trace, as it is read out."""
    plot = page.locator("airflow-w-prime-card").get_by_role("img")
    start, end = re.findall(r"[\d:]{4,}", await plot.get_attribute("aria-label"))
    assert start == "0:00"
    return sum(int(part) * 60**at for at, part in enumerate(end.split(":")[::-1]))


async def add_dashboard(page, url_path, *cards):
    section = {"type": "grid", "cards": cards}
    config = {"views": [{"type": "sections", "sections": [section]}]}
    await call_ws(page, type="lovelace/dashboards/create", url_path=url_path, title="T")
    await call_ws(page, type="lovelace/config/save", url_path=url_path, config=config)


@pytest.fixture(autouse=True)
async def _two_cards(chromium, server):
    """The W' card and the ride card, as a user would lay them out."""
    if server.has_two_cards:
        return
    server.has_two_cards = True
    page = await chromium.open("/airflow-demo/ride")
    await expect(button(page, "Stop")).to_be_visible()
    cards = ({"type": f"custom:airflow-{name}-card"} for name in ("w-prime", "ride"))
    await add_dashboard(page, "two-cards", *cards)
    await page.context.close()


async def load_cold(chromium, times):
    for _ in range(times):
        page = await chromium.open("/airflow-demo/ride", PHONE)
        await expect(button(page, "Warmer")).to_be_visible()
        await page.context.close()


async def test_twenty_cold_loads_show_the_cards(chromium):
    await load_cold(chromium, 20)


async def test_the_dashboard_is_added_in_one_step(chromium):
    page = await chromium.open("/config/lovelace/dashboards")
    await button(page, "Add dashboard").click()
    await button(page, "Airflow").click()
    await button(page, "Create").click()
    await expect(page.locator("ha-sidebar").get_by_text("Airflow")).to_have_count(2)
    await page.locator('ha-sidebar a[href="/dashboard-airflow"]').click()
    await expect(page.get_by_role("meter")).to_have_attribute("aria-valuenow", "100")
    await expect(page.get_by_text("Ready to ride")).to_have_count(2)


async def test_each_card_comes_from_the_picker_with_an_editor(chromium):
    page = await chromium.open(RIDE)
    await expect(page.get_by_role("meter")).to_be_visible()
    await add_dashboard(page, "picked-cards")
    await page.goto("/picked-cards/0?edit=1")
    await page.wait_for_function("!!customElements.get('airflow-history-card')")
    for name, tag, shows in (
        ("W' balance", "w-prime", "16.0 of 16.0"),
        ("ride", "ride", "Target power"),
        ("history", "history", "Import"),
    ):
        await button(page, "Add card").click()
        await page.get_by_role("tab", name="By card").click()
        picker = page.locator("hui-card-picker")
        await expect(picker.locator(".card").first).to_be_visible()
        await picker.locator("input").first.fill("Airflow")
        choice = picker.locator(".card", has_text=f"Airflow {name}")
        await expect(choice).to_contain_text(shows)
        await choice.click()
        editor = page.locator("hui-dialog-edit-card")
        await expect(editor.locator("ha-selector-device")).to_be_visible()
        await editor.get_by_role("textbox", name="Title").fill(f"My {tag}")
        await expect(editor.get_by_role("heading", name=f"My {tag}")).to_be_visible()
        await button(editor, "Save").click()
        await expect(button(editor, "Save")).to_be_hidden()
        card = page.locator(f"hui-view airflow-{tag}-card")
        await expect(card.get_by_role("heading", name=f"My {tag}")).to_be_visible()
        await expect(card.get_by_text(shows).first).to_be_visible()


async def test_values_move_and_a_reload_shows_the_whole_ride(chromium, server):
    server.act("start_ride")
    server.rig(free_power=400)
    page = await chromium.open(RIDE)
    card = page.locator("airflow-w-prime-card")
    await expect(card.locator(".watts")).to_have_text("400WZ7 Neuromuscular")
    await expect(card.get_by_text(re.compile(r"^\d{3}.W for 1 min"))).to_be_visible()
    await expect(card.locator(".forecast")).to_have_text(re.compile(r"Empty in\d:\d\d"))
    meter, pulse = card.get_by_role("meter"), page.locator(".pulse .value")
    level, rate = await meter.get_attribute("aria-valuenow"), await pulse.inner_text()
    await expect(meter).not_to_have_attribute("aria-valuenow", level)
    await expect(pulse).not_to_have_text(rate)
    assert int(await meter.get_attribute("aria-valuenow")) < int(level)
    await expect(button(page, "Heart rate: live")).to_be_visible()

    server.rig(free_power=100)
    before = await traced_seconds(page)
    await page.reload()
    await expect(card.locator(".forecast")).to_contain_text("Recovered in")
    assert await traced_seconds(page) >= before > 0
    # Nobody has ridden in the top zone since the reload.
    await expect(card.locator(".area path").last).to_have_attribute(
        "d", re.compile("M")
    )


async def test_the_controls_move_the_trainer_and_the_fan(chromium, server):
    server.rig(free_power=100)
    server.set("target_power", 100)
    page = await chromium.open(RIDE, PHONE, has_touch=True)
    card = page.locator("airflow-ride-card")
    await button(card, "Power").tap()
    server.until("trainer_target", 100)
    await expect(card.get_by_text("Holding power")).to_be_visible()
    # Taps that come before the first is answered still add up.
    raise_target = button(card, "Increase: Target power")
    await raise_target.evaluate("b => { b.click(); b.click(); b.click(); }")
    server.until("trainer_target", 115)
    await button(card, "Decrease: Target power").press("Space")
    server.until("trainer_target", 110)
    await expect(button(card, "Decrease: Target power")).to_be_focused()

    await button(card, "Heart rate").tap()
    target = int(await card.locator(".target_heart_rate .value").inner_text())
    await button(card, "Increase: Target heart rate").tap()
    await expect(card.locator(".target_heart_rate .value")).to_have_text(
        str(target + 1)
    )
    await expect(card.locator(".verdict")).to_contain_text(re.compile(r"\d+.\d+"))

    await button(card, "Cooler").tap()
    server.wait_for(lambda: server.state("number.demo_rider_cooler") == "1.0")
    await card.get_by_label("Fan mode").select_option("Manual")
    await button(card, "Increase: Manual fan speed").tap()
    server.until("fan_speed", FAN_AT_60_PERCENT)
    server.call("fan.set_percentage", entity_id="all", percentage=25)
    await expect(card.locator(".speed")).to_have_text("25%")
    await button(card, "Resume fan control").tap()
    server.until("fan_speed", FAN_AT_60_PERCENT)
    server.set("fan_mode", "heat_balance")
    await expect(card.get_by_label("Fan mode")).to_have_value("heat_balance")

    await page.evaluate("scrollTo(0, 0)")
    await expect(button(card, "Stop")).to_be_in_viewport(ratio=1)
    await button(card, "Stop").tap()
    server.until("trainer_target", None)
    await expect(button(card, "Off")).to_have_attribute("aria-pressed", "true")

    await button(card, "End ride").dblclick(delay=100)
    await button(card, "End ride").press("Enter")
    await expect(button(card, "Keep riding")).to_be_focused()
    assert server.state("binary_sensor.demo_rider_riding") == "on"
    await button(card.get_by_role("alertdialog"), "End ride").tap()
    await button(card, "Start ride").tap()
    await expect(button(card, "End ride")).to_be_visible()


async def test_workouts_and_users_text(chromium, server):
    server.rig(free_power=100)
    page = await chromium.open(RIDE)
    card = page.locator("airflow-ride-card")
    await button(card, "Workout").click()
    await card.get_by_role("button", name="Sweet spot").click()
    await card.get_by_role("button", name="Guide only").click()
    await expect(card.get_by_text("Follow the target yourself.")).to_be_visible()
    assert server.rig()["trainer_target"] is None

    escaped = MARKUP.replace("<", "&lt;")
    cues = "".join(
        f'<textevent timeoffset="{at}" message="{escaped} cue"/>'
        for at in range(0, 300, 10)
    )
    workout = f"""<workout_file><name>{escaped}</name><workout>
        <SteadyState Duration="300" Power="0.5">{cues}</SteadyState>
        <SteadyState Duration="300" Power="0.25"/>
        <SteadyState Duration="300" Power="1.5"/></workout></workout_file>"""
    await button(card, "Workout").click()
    for name, text in (("notes.zwo", "no workout"), ("mine.zwo", workout)):
        async with page.expect_file_chooser() as chooser:
            await button(card, "Upload").click()
        await (await chooser.value).set_files(
            {"name": name, "mimeType": "text/xml", "buffer": text.encode()}
        )
        if text is not workout:
            await expect(page.locator("ha-toast")).to_contain_text(
                "not a ZWO, ERG, MRC"
            )
    await expect(card.get_by_role("heading", name=MARKUP)).to_be_visible()
    await card.get_by_role("button", name="Airflow takes the trainer").click()
    await expect(card.get_by_text(f"Step 1 of 3 · {MARKUP}")).to_be_visible()
    await expect(card.locator(".cue")).to_have_text(f"{MARKUP} cue")
    await expect(card.locator(".area path")).to_have_count(3)
    await expect(card.get_by_text("Empty at 12:14")).to_be_visible()  # 16 kJ at 120 W
    server.until("trainer_target", CP / 2)

    await expect(card.locator("img, b")).to_have_count(0)

    await button(card, "Skip").click()
    server.until("trainer_target", CP / 4)
    await button(card, "Increase: Workout intensity").click()
    server.until("trainer_target", 63)
    await button(card, "Pause").click()
    server.until("trainer_target", None)
    await button(card, "Resume").click()
    server.until("trainer_target", 63)


async def test_warnings_a_doubted_strap_and_a_waiting_workout(chromium, server):
    server.rig(free_power=100)
    page = await chromium.open(RIDE)
    card = page.locator("airflow-ride-card")
    workout = b"""<workout_file><name>Sprint</name><workout>
        <SteadyState Duration="300" Power="0.5"/>
        <SteadyState Duration="10" Power="3"/></workout></workout_file>"""
    await button(card, "Workout").click()
    async with page.expect_file_chooser() as chooser:
        await button(card, "Upload").click()
    await (await chooser.value).set_files(
        {"name": "sprint.zwo", "mimeType": "text/xml", "buffer": workout}
    )
    await expect(card.get_by_text(re.compile("power cap of 480.W"))).to_be_visible()
    assert server.rig()["trainer_target"] is None
    await card.get_by_role("button", name="Airflow takes the trainer").click()
    server.until("trainer_target", CP / 2)

    server.rig(strap_fault="dry")
    await expect(card.get_by_text("Heart rate looks wrong")).to_be_visible()
    await expect(card.get_by_text("Wet the strap")).to_be_visible()
    await expect(button(card, "Heart rate: doubted")).to_be_visible()
    assert server.rig()["trainer_target"] == CP / 2

    await button(card, "Stop").click()
    server.until("trainer_target", None)
    await expect(card.get_by_text("Sprint is waiting")).to_be_visible()
    server.stop()
    server.start()
    server.rig(free_power=100)
    await expect(card.get_by_text("Sprint is waiting")).to_be_visible()
    assert server.rig()["trainer_target"] is None
    await button(card, "Resume").click()
    server.until("trainer_target", CP / 2)


async def test_the_history_card(chromium, server):
    page = await chromium.open(HISTORY)
    card = page.locator("airflow-history-card")
    rides = [all_out(seconds, cp=CP + 20, w_prime=18000) for seconds in (180, 400, 900)]
    files = [ride_file("ride.csv", ride, 3 + at) for at, ride in enumerate(rides)]
    broken = {"name": "<b>x.fit", "mimeType": "text/plain", "buffer": b"no ride"}
    await card.locator("input[type=file]").set_input_files(files[0])
    await expect(card.locator(".import + .lessons")).to_contain_text(
        re.compile("No CP estimate yet.*Only the 90 days")
    )
    await card.locator("input[type=file]").set_input_files([*files, broken])
    await expect(card).to_contain_text("2 imported · 1 already here · 1 not readable")
    await expect(card.locator(".remarks")).to_contain_text("<b>x.fit")
    await expect(card).to_contain_text(re.compile(r"Two-parameter fit: CP 2(59|6[01])"))
    await expect(card.locator(".import + .lessons")).to_contain_text("Adopt")
    await expect(card.locator(".curve")).to_contain_text("90 days up to your ride of")
    await expect(card.locator(".line.best")).to_have_attribute("d", re.compile("L"))

    # Rides that other tests recorded come first.
    row = card.get_by_role("button", name=re.compile("18:(19|20) Imported"))
    if not await row.is_visible():
        await button(card, "Older rides").click()
    await row.click()
    await expect(
        card.get_by_role("img", name=re.compile("0:00 to 18:"))
    ).to_be_visible()
    for kind in ("FIT", "CSV"):
        async with page.expect_download() as started:
            await button(card, f"Download as {kind}").click()
        download = await started.value
        assert download.suggested_filename.endswith(f".{kind.lower()}")
        ride = read_ride((await download.path()).read_bytes(), f"ride.{kind}")
        assert ride.power.tolist() == [second.power for second in rides[1]]

    await expect(card).to_contain_text(re.compile(r"CP: 240.W → 2(59|6[01])"))
    await button(card, "Adopt").click()
    await expect(button(card, "Adopt")).to_be_hidden()

    await button(card, "Delete this ride").dblclick(delay=100)
    await button(card, "Delete this ride").click()
    await expect(row).to_be_visible()
    await button(card, "Delete").click()
    await expect(row).to_be_hidden()


async def test_two_riders_get_views_and_a_card_follows_the_ride(chromium, server):
    flows = "config/config_entries/flow"
    flow = f"{flows}/{server.api(flows, {'handler': 'airflow'})['flow_id']}"
    server.api(flow, {"next_step_id": "rider"})
    second = server.api(flow, {"name": MARKUP})["result"]["entry_id"]
    try:
        page = await chromium.open("/airflow-demo")
        await expect(page.get_by_role("tab")).to_have_count(6)
        await page.get_by_role("tab", name=MARKUP, exact=True).click()
        await expect(page.locator(".doing")).to_contain_text(MARKUP)
        await expect(page.locator("ha-card").locator("img, b")).to_have_count(0)

        await add_dashboard(page, "two-riders", {"type": "custom:airflow-ride-card"})
        await page.goto("/two-riders/0")
        heading = page.locator("airflow-ride-card h2")
        await expect(heading).to_have_text(MARKUP)
        server.act("start_ride")
        await expect(heading).to_have_text("Demo rider")
    finally:
        server.api(f"config/config_entries/entry/{second}", method="DELETE")


async def test_cards_say_why_they_have_nothing_to_show(chromium, server):
    page = await chromium.open(RIDE)
    await expect(page.get_by_role("meter")).to_be_visible()
    await add_dashboard(
        page,
        "other-states",
        {"type": "custom:airflow-w-prime-card"},
        {"type": "custom:airflow-ride-card", "device_id": "gone"},
    )
    await page.goto("/other-states/0")
    await expect(page.get_by_text("Rider not found")).to_be_visible()
    with pytest.raises(Error, match="power_step must be a whole number from 1 to 50"):
        await page.evaluate(
            "document.createElement('airflow-ride-card').setConfig({power_step: 0})"
        )

    switch = {"type": "config_entries/disable", "entry_id": server.rig()["rider"]}
    await call_ws(page, **switch, disabled_by="user")
    await expect(page.get_by_role("link", name="Add a rider")).to_be_visible()
    await call_ws(page, **switch, disabled_by=None)
    await expect(page.get_by_role("meter")).to_be_visible()


async def test_a_six_hour_ride_survives_a_restart(chromium, server):
    rider = server.rig()["rider"]
    ride = simulate((21000, 150), (600, 330))
    page = await chromium.open(RIDE)
    await expect(page.get_by_role("meter")).to_be_visible()
    leave_journal(server, rider, ride)
    server.reload()
    await expect(page.locator(".alpha1")).to_have_text(re.compile(r"alpha1\d\.\d\d"))
    await expect(page.get_by_text("Estimated CP: ")).to_be_visible()
    await expect(page.locator(".mark.breakthrough")).to_be_visible()
    assert (before := await traced_seconds(page)) >= 6 * 3600
    balance = await page.locator(".line.balance").get_attribute("d")
    assert 300 < balance.count("L") <= 360
    await page.evaluate("window.neverReloaded = true")

    server.set("target_power", 155)  # so that there is a store, also when run alone
    server.stop()
    await expect(page.get_by_text("No connection to Home Assistant")).to_have_count(2)
    await expect(page.get_by_role("meter")).to_be_hidden()
    _remember_results(server, rider)
    server.yaml_resources = True
    server.start()
    server.rig(free_power=180)
    await expect(page.locator(".watts .value")).to_have_text("180")
    assert await traced_seconds(page) > before
    assert await page.evaluate("window.neverReloaded")

    await expect(page.get_by_text(re.compile("First: 171 ± 8.W, 131"))).to_be_visible()
    await expect(page.get_by_text(re.compile("Your CP is 250.W"))).to_be_visible()
    await expect(page.get_by_text(re.compile("3:00 at 350.W: even"))).to_be_visible()
    await expect(button(page, "Adopt estimated CP")).to_be_hidden()
    for name, answer in (
        ("Adopt thresholds", "Your zones now rest on"),
        ("Adopt", "Your CP is now 250"),
        ("Adopt estimated CP", "Your CP is now 3"),
    ):
        await button(page, name).click()
        await expect(button(page, name)).to_be_hidden()
        await expect(page.locator("ha-toast").filter(has_text=answer)).to_have_count(1)

    # With resources in YAML the cards are an extra module, which races the frontend.
    assert await call_ws(page, type="lovelace/resources") == []
    await page.context.close()
    await load_cold(chromium, 3)


def _remember_results(server, rider):
    path = server.folder / f".storage/airflow.rider.{rider}"
    stored = json.loads(path.read_text())
    readings = {"crossing": 170, "breakpoint": 172}
    stored["data"]["thresholds"] = {
        "first": {"power": 171, "heart_rate": 131, "margin": 8, **readings},
        "second": None,
        "quality": "high",
        "fit": 0.9,
        "artefact_rate": 0,
    }
    record = Record()
    for kind, seconds, watts in ((Kind.SHORT, 180, 350), (Kind.LONG, 720, 275)):
        effort = Effort(kind, Verdict.EVEN, seconds, watts)
        record = record.with_effort(effort, 0, last=True)
    stored["data"]["tests"] = record.to_dict()
    path.write_text(json.dumps(stored))
