"""Takes pictures of the ride screen, with a simulated rider."""

import argparse
import asyncio
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image
from playwright.async_api import expect

from tests.rig.server import CHECKOUT, Server

from .chromium import launch
from .fit import SIZES, resize, use_theme
from .rides import leave_journal, simulate

_HARD, _EASY = (150, 280), (150, 140)
_RIDDEN = [(240, 120), (180, 160), (120, 200), (120, 130), *[_HARD, _EASY] * 3]
_WORKOUT = [
    {"duration": 540, "power": {"from": 110, "to": 200}, "name": "Warm up"},
    {"duration": 120, "power": 130, "name": "Easy"},
    {
        "repeat": 5,
        "steps": [
            {"duration": _HARD[0], "power": _HARD[1], "name": "Hard", "cadence": 90},
            {"duration": _EASY[0], "power": _EASY[1], "name": "Easy"},
        ],
    },
    {"duration": 600, "heart_rate": 135, "name": "Steady"},
]
_SKIPPED_STEPS = 8
_SETTLING = 4  # s
_WARM, _ZONE_2, _HEART_RATE = 120, 140, 154
# Which moment, size and theme each picture of the docs has.
_DOCS = {
    ("workout", "tablet", "light"): "dashboard",
    ("hold", "phone", "dark"): "cards-phone",
    ("listening", "phone-sideways", "light"): "cards-listening",
}


def _ride(server):
    rider = server.rig()["rider"]
    # The live heart must take over where the recorded one leaves off.
    server.rig(free_power=_HARD[1])
    server.wait_for(lambda: server.rig()["heart_rate"] >= _WARM)
    server.call("airflow.end_ride", config_entry_id=rider)
    leave_journal(server, rider, simulate(*_RIDDEN))
    server.rig(free_power=_EASY[1])
    server.call("homeassistant.reload_config_entry", entry_id=rider)


def _workout(server):
    rider = server.rig()["rider"]
    server.call(
        "airflow.start_workout", config_entry_id=rider, name="5 x 2:30", steps=_WORKOUT
    )
    for _ in range(_SKIPPED_STEPS):
        server.call("button.press", entity_id="button.demo_rider_skip_step")
    server.wait_for(lambda: server.rig()["heart_rate"] >= _HEART_RATE, _HARD[0])


def _hold(server):
    for entity_id, action, data in (
        ("number.demo_rider_target_heart_rate", "set_value", {"value": _ZONE_2}),
        ("select.demo_rider_control_mode", "select_option", {"option": "heart_rate"}),
    ):
        server.call(f"{entity_id.split('.')[0]}.{action}", entity_id=entity_id, **data)
    server.wait_for(lambda: server.rig()["heart_rate"] >= _ZONE_2, 600)


async def save(page, path):
    """Save a picture of the window as it is, once it has been drawn."""
    await expect(page.locator("ha-card ha-icon:not(:has(path[d]))")).to_have_count(0)
    await expect(page.locator("#ha-launch-screen")).to_have_count(0)
    picture = Image.open(BytesIO(await page.screenshot(animations="disabled")))
    small = picture.convert("RGB").quantize(
        256, Image.Quantize.MAXCOVERAGE, kmeans=1, dither=Image.Dither.NONE
    )
    small.save(path, optimize=True)


async def _take(server, pictures):
    async with launch(server) as chromium:
        page = await chromium.open("/airflow-demo/ride", device_scale_factor=1.5)
        for moment, begin in _MOMENTS.items():
            await asyncio.to_thread(begin, server)
            await expect(page.locator(".picture .chart")).to_be_visible()
            await asyncio.sleep(_SETTLING)
            for (wanted, size, theme), path in pictures.items():
                if wanted == moment:
                    await resize(page, SIZES[size])
                    await use_theme(page, theme)
                    await save(page, path)


_MOMENTS = {"listening": _ride, "hold": _hold, "workout": _workout}


def main():
    parser = argparse.ArgumentParser(prog="scripts/screenshots", description=__doc__)
    parser.add_argument(
        "--all",
        metavar="FOLDER",
        type=Path,
        help="put every moment, size and theme here, instead of renewing docs/images",
    )
    if folder := parser.parse_args().all:
        folder.mkdir(parents=True, exist_ok=True)
        pictures = {
            (moment, size, theme): folder / f"{moment}-{size}-{theme}.png"
            for moment in _MOMENTS
            for size in SIZES
            for theme in ("light", "dark")
        }
    else:
        pictures = {k: CHECKOUT / f"docs/images/{n}.png" for k, n in _DOCS.items()}
    with TemporaryDirectory() as config, Server(config) as server:
        asyncio.run(_take(server, pictures))


if __name__ == "__main__":
    main()
