"""The ride screen and the library in Chromium, on a real Home Assistant."""

import math
import re

from playwright.async_api import expect
import pytest

from .chromium import TABLET
from .fit import SIZES, faults, resize
from .rides import CP, leave_journal, simulate

pytestmark = pytest.mark.timeout(900)

SCREEN = "/airflow-demo/ride"
MARKUP = "<img src=x onerror=alert(1)><b>bold</b>"
CUE = "Stay seated, keep your shoulders loose, and breathe out all the way"
# Counts what a browser is asked for, and lets it do that.
SPY = """
window.beeps = [];
const start = OscillatorNode.prototype.start;
OscillatorNode.prototype.start = function () {
  beeps.push(this.frequency.value);
  start.call(this);
};
window.awake = 0;
navigator.wakeLock.request = async () => (awake++, { release: () => awake-- });
"""
OLD_BROWSER = """
delete window.AudioContext;
delete Navigator.prototype.wakeLock;
delete Element.prototype.requestFullscreen;
"""


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


async def open_screen(chromium, script=None):
    page = await chromium.open(SCREEN)
    if script:
        await page.add_init_script(script)
        await page.reload()
    await expect(page.locator(".tiles, .summary")).to_be_visible()
    if await page.locator(".summary").is_visible():  # of the test before
        await button(page, "Close").click()
    return page


def ride_for_an_hour(server):
    ride = simulate((3600, 150), (110, 340))
    leave_journal(server, server.rig()["rider"], ride)
    server.rig(free_power=CP)
    server.reload()


async def test_a_workout_fits_with_a_cue_and_warnings(chromium, server):
    ride_for_an_hour(server)
    cues = " ".join(f"{at}^{CUE}" for at in range(0, 180, 14))
    text = f"5x\n- {cues} <!> Climb 12m 105% 75rpm\n- Easy 2m 50%"
    server.act("start_workout", name="Hill repeats", text=text)
    page = await open_screen(chromium)
    await expect(page.get_by_text(CUE)).to_be_visible()
    await expect(page.get_by_text("W' runs out in")).to_be_visible()
    await expect(page.locator(".next")).to_have_text(re.compile("Next: 120.W, 2:00"))
    await expect(page.locator(".watts .reading")).to_have_text("252WTarget252")
    await expect(page.locator(".cadence .reading")).to_have_text(
        re.compile(r"90Target\s*75")
    )

    line = await page.locator(".line.balance").get_attribute("d")
    left = int(await page.get_by_role("meter").get_attribute("aria-valuenow"))
    heights = [100 - float(y) / 10 for y in re.findall(r" ([\d.]+)", line)]
    assert left < 40
    assert heights[:2] == pytest.approx([left, left], abs=3)
    assert await faults(page) == {}

    type_sizes = {}
    for name, size in SIZES.items():
        await resize(page, size)
        stop, skip = [await button(page, n).bounding_box() for n in ("Stop", "Skip")]
        assert math.dist((stop["x"], stop["y"]), (skip["x"], skip["y"])) > 400
        type_sizes[name] = (await page.locator(".watts .value").bounding_box())[
            "height"
        ]
    assert type_sizes["television"] > 1.25 * type_sizes["tablet"]

    server.rig(strap_fault="dry")
    await expect(page.get_by_text("Heart rate looks wrong")).to_be_visible()
    await expect(page.locator(".pulse h3")).to_have_text("Heart rate?")
    await page.wait_for_timeout(7000)  # until the controller has given up on it too
    await expect(page.get_by_text("looks wrong")).to_have_count(1)
    assert await faults(page) == {}


async def test_listening_and_a_hold_fit(chromium, server):
    page = await open_screen(chromium)
    assert await faults(page) == {}
    ride_for_an_hour(server)
    await expect(page.get_by_text("Only listening")).to_be_visible()
    await expect(page.locator(".totals")).to_contain_text(re.compile(r"Work5\d\d.kJ"))
    await expect(page.get_by_role("img", name="0:00 to 1:0")).to_be_visible()
    assert await faults(page) == {}

    await button(page, "Heart rate").click()
    await expect(page.locator(".pulse .aim")).to_contain_text("125\u2013135")
    assert await faults(page) == {}

    server.rig(strap_fault="dry")
    await expect(page.locator(".doing")).to_contain_text("Heart rate looks wrong")
    warning = page.locator(".messages .notice")
    await expect(warning).to_have_text([re.compile("Wet the strap.*the load eases")])
    assert await faults(page) == {}
    server.rig(strap_fault=None)

    await button(page, "Slope").click()
    await button(page, "Increase: Target slope").click()
    await expect(page.locator(".watts .aim")).to_have_text(re.compile("Slope1.5.%"))
    server.wait_for(lambda: server.rig()["trainer_slope"] == 1.5)
    reading = page.locator(".watts .reading")
    assert await reading.evaluate("(it) => it.scrollWidth <= it.clientWidth")


async def test_from_typing_a_workout_to_its_summary(chromium, server):
    server.rig(free_power=100)
    page = await open_screen(chromium)
    await button(page, "Workout").click()
    await button(page, "Type one").click()
    await page.get_by_label("Name of the workout").fill(MARKUP)
    steps = page.get_by_label("Steps")
    await steps.press_sequentially("- 5m 200%\n- 5m 50")
    await expect(page.locator(".errors")).to_contain_text('Line 2: "50" is not')
    await expect(page.locator(".editor .area path")).to_have_count(1)
    await expect(button(page, "Save")).to_be_disabled()
    await steps.press_sequentially("% <i>x</i>")
    await expect(page.locator(".editor .area path")).to_have_count(2)
    assert await faults(page) == {}
    await button(page, "Save").click()

    preview = page.locator(".preview")
    await expect(preview.get_by_role("heading")).to_have_text(MARKUP)
    await expect(preview).to_contain_text("This would empty you at 1:07")
    await expect(preview).to_contain_text("Length10:00")
    assert await faults(page) == {}
    # 16 kJ last for five minutes at 293 W, which is 61 % of 480 W.
    await button(page, "Scale to 61 %").click()
    await expect(preview.get_by_text("would empty you")).to_be_hidden()
    assert server.rig()["trainer_target"] is None
    await page.get_by_role("button", name="Airflow takes the trainer").click()
    server.until("trainer_target", 292)

    await expect(page.locator(".step .value")).to_have_text(re.compile(r"4:(50|4\d)"))
    await button(page, "Stop").click()
    server.until("trainer_target", None)
    server.reload()
    await expect(page.get_by_text(f"{MARKUP} is waiting")).to_be_visible()
    await expect(page.get_by_text("Resume gives Airflow the trainer")).to_be_visible()
    await button(page, "Resume").click()
    server.until("trainer_target", 292)
    await expect(page.locator(".step .value")).to_have_text(re.compile(r"4:[0-4]\d"))
    await expect(page.locator("ha-card").locator("img, b")).to_have_count(0)

    await button(page, "More").click()
    await button(page, "End ride").click()
    await button(page.get_by_role("alertdialog"), "End ride").click()
    summary = page.get_by_role("region", name="Ride finished")
    await expect(summary).to_contain_text(re.compile(r"Mean[12]\d\d.W"))
    await expect(summary.get_by_role("img", name="0:00 to")).to_be_visible()
    await button(summary, "Close").click()

    await button(page, "Workout").click()
    await page.get_by_role("searchbox").fill("BOLD")
    await expect(page.locator(".choice")).to_have_count(1)
    await page.locator(".choice").click()
    await button(page, "Edit").click()
    await expect(steps).to_have_value("- 5m 200%\n- 5m 50% <i>x</i>")
    await button(page, "Cancel").click()
    await button(page, "Delete this workout").click()
    await button(page, "Delete").click()
    await expect(page.get_by_text("No workout has those words.")).to_be_visible()


async def test_the_summary_has_the_new_bests(chromium, server):
    page = await open_screen(chromium)
    for watts in (700, 750):
        server.act("start_ride")
        server.rig(free_power=watts)
        await expect(page.locator(".totals")).to_contain_text(
            re.compile("Time0:(09|1)")
        )
        server.rig(free_power=0)
        server.until("power", 0)
        server.act("end_ride")
        await expect(page.get_by_text("Ride finished")).to_be_visible()
    await expect(page.locator(".bests")).to_have_text(re.compile(r"5 s: 750.W \(\+50"))
    assert await faults(page) == {}


async def test_a_summary_tells_of_its_own_ride_and_leads_to_it(chromium, server):
    page = await open_screen(chromium)
    leave_journal(server, server.rig()["rider"], simulate((300, 150), (300, 330)))
    server.reload()
    await expect(page.locator(".totals")).to_contain_text("Time10:")
    server.act("end_ride")
    summary = page.get_by_role("region", name="Ride finished")
    await expect(summary.get_by_text("Breakthrough", exact=True)).to_be_visible()
    assert await faults(page) == {}

    server.act("start_ride")
    server.rig(free_power=111)
    await expect(page.locator(".totals")).to_contain_text(re.compile("Time0:0[3-9]"))
    server.rig(free_power=0)
    server.act("end_ride")
    await expect(summary).to_contain_text("Breakthrough in an earlier ride")
    await expect(summary.get_by_role("link", name="Details")).to_be_visible()
    assert await faults(page) == {}
    await summary.get_by_role("link", name="Details").click()
    await expect(page.locator("article")).to_contain_text(re.compile(r"max\s*111.W"))


async def test_keys_beeps_full_screen_and_staying_awake(chromium, server):
    server.rig(free_power=100)
    page = await open_screen(chromium, SPY)
    server.act("start_workout", text="- 12s 100w\n- 10m 120w\n- 10m 140w")
    await page.locator(".watts").click()
    server.until("trainer_target", 120)
    await page.wait_for_function("beeps.at(-1) > beeps[0]")
    assert await page.evaluate("[beeps.length, awake]") == [4, 1]

    await button(page, "+1 min").click()
    for key, target in (
        ("ArrowRight", 140),
        ("ArrowLeft", 120),
        ("ArrowUp", 126),
        ("Space", None),
        ("Space", 126),
    ):
        await page.keyboard.press(key)
        server.until("trainer_target", target)
        paused = "Resume" if target is None else "Pause"
        await expect(button(page, paused)).to_be_visible()
    await expect(page.locator(".step .value")).to_have_text(re.compile(r"10:[345]\d"))

    card = page.locator("airflow-screen-card")
    await page.keyboard.press("f")
    await page.wait_for_function("!!document.fullscreenElement")
    await expect(card).to_have_js_property("clientWidth", TABLET[0])
    await page.evaluate("document.exitFullscreen()")
    await expect(card).not_to_have_attribute("popover", "manual")
    server.act("end_ride")
    await page.wait_for_function("awake === 0")


async def test_a_browser_that_allows_none_of_that_says_nothing(chromium, server):
    server.rig(free_power=100)
    server.act("start_workout", text="- 10m 100w")
    page = await open_screen(chromium, OLD_BROWSER)
    await button(page, "More").click()
    await expect(button(page, "Beeps")).to_be_hidden()
    await button(page, "Full screen").click()
    card = page.locator("airflow-screen-card")
    await expect(card).to_have_js_property("clientHeight", TABLET[1])


async def test_a_rider_whose_cp_is_a_guess_is_led_to_the_test(chromium, server):
    flows = "config/config_entries/flow"
    flow = f"{flows}/{server.api(flows, {'handler': 'airflow'})['flow_id']}"
    server.api(flow, {"next_step_id": "rider"})
    new = server.api(flow, {"name": "A beginner"})["result"]["entry_id"]
    try:
        page = await chromium.open("/airflow-demo")
        await expect(
            page.get_by_text(re.compile("CP of 200.W is a guess"))
        ).to_be_visible()
        assert await faults(page) == {}
        await button(page, "Take a test").click()
        await expect(page.get_by_text("The best way to find your CP")).to_be_visible()
        await expect(page.locator(".choice")).to_have_count(4)
        await expect(page.locator(".preview .stepper")).to_have_count(0)
        await page.get_by_role("button", name="Airflow takes the trainer").click()
        server.rig(free_power=300)
        for step in ("Warm-up", "Get ready"):
            await expect(page.locator(".step h3")).to_contain_text(step)
            await expect(page.locator(".doing")).to_contain_text("At your own pace")
            await button(page, "Skip").click()
        await expect(page.locator(".step h3")).to_contain_text("Step 3/")
        await expect(page.locator(".step .aim")).to_have_text(
            re.compile(r"Mean[23]\d\d")
        )
        await expect(page.locator(".doing")).to_contain_text("All out")
        await expect(page.locator(".reserve .value")).not_to_have_text("100")
        await expect(page.get_by_text("Empty in")).to_be_hidden()
        assert await faults(page) == {}
        await button(page, "Skip").click()
        await expect(page.get_by_text("too short to count")).to_be_visible()
        await expect(page.get_by_text("It counts for two weeks")).to_be_hidden()
        assert await faults(page) == {}
        # Had that been the whole other effort, which takes too long to ride here:
        await page.locator("airflow-screen-card").evaluate(
            "(it) => { it.live.now.test.efforts[0].kind = 'long'; it.redraw(); }"
        )
        await expect(page.get_by_text("It counts for two weeks")).to_be_visible()
        assert await faults(page) == {}

        server.call("airflow.start_workout", config_entry_id=new, workout="sweet_spot")
        await expect(page.locator(".detail")).to_have_text("Sweet spot")
        await expect(page.get_by_text("too short to count")).to_be_hidden()
        await button(page, "Stop").click()
        await button(page, "More").click()
        await expect(page.get_by_text("is your critical power")).to_be_visible()
        assert await faults(page) == {}
        await button(page, "Ride it").click()
        await expect(page.get_by_text("Half of the CP test: 3 min")).to_be_visible()
        await button(page, "More").click()
        await page.get_by_role("link", name="Rider settings").click()
        await page.wait_for_url(re.compile(f"/airflow#config_entry={new}"))
    finally:
        server.api(f"config/config_entries/entry/{new}", method="DELETE")


async def test_a_rider_with_only_a_strap_is_not_told_to_pedal(chromium, server):
    # Not the rig's strap, whose pulse is up from the tests before and counts as riding.
    strap, unit = "sensor.resting_pulse", {"unit_of_measurement": "bpm"}
    server.api(f"states/{strap}", {"state": "70", "attributes": unit})
    flows = "config/config_entries/flow"
    flow = f"{flows}/{server.api(flows, {'handler': 'airflow'})['flow_id']}"
    server.api(flow, {"next_step_id": "rider"})
    name = "A beginner on a phone"  # too long to share a line with the status
    fields = {"name": name, "heart_rate_entity": strap}
    new = server.api(flow, fields)["result"]["entry_id"]
    try:
        page = await chromium.open("/airflow-demo")
        await expect(page.locator(".doing")).to_contain_text("No trainer")
        await expect(page.get_by_role("link", name="Add a device")).to_be_visible()
        assert await faults(page) == {}
    finally:
        server.api(f"config/config_entries/entry/{new}", method="DELETE")
