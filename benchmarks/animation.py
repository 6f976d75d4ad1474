"""The README's animation of two drags, filmed in Chromium: `python -m benchmarks.animation`."""

import io
from collections.abc import Iterator

from PIL import Image
from playwright.sync_api import Page

from benchmarks.stage import euro_environment
from tests.support.dashboard import ROOT, chromium, go_to, hold, next_frames, numbers, serve, settle

TARGET = ROOT / "docs" / "drag.gif"
SCREEN, SIZE = {"width": 1280, "height": 720}, (1024, 576)
FRAME_MS, PAUSE_MS = 90, 900


def _film(page: Page, label: str, offsets: list[int]) -> Iterator[tuple[Image.Image, int]]:
    """A picture and its duration at each of these distances from the thumb, with the mouse down throughout."""
    x, y = hold(page, label, 0)
    page.wait_for_function("!nestdashLive.awaited")  # the slider's values have come
    for position, offset in enumerate(offsets):
        page.mouse.move(x + offset, y)
        next_frames(page)
        picture = Image.open(io.BytesIO(page.screenshot())).convert("RGB").resize(SIZE, Image.Resampling.LANCZOS)
        yield picture, PAUSE_MS if position in (0, len(offsets) - 1) else FRAME_MS
    page.mouse.up()
    settle(page)


def main() -> None:
    with euro_environment() as environment, serve(environment) as (address, _), chromium() as browser:
        page = browser.new_context(viewport=SCREEN).new_page()
        page.goto(f"{address}/?source=example&example=rates")
        page.get_by_text("It survives").wait_for(timeout=120_000)
        numbers(page)
        frames = list(_film(page, "π₀", [*range(0, -56, -5), *range(-50, 1, 5)]))
        go_to(page, "Local power")
        frames += _film(page, "Sample size T", [*range(0, -37, -6), *range(-30, 55, 6)])
    pictures, durations = zip(*frames, strict=True)
    both = Image.new("RGB", (SIZE[0], 2 * SIZE[1]))
    both.paste(pictures[0])
    both.paste(pictures[-1], (0, SIZE[1]))
    palette = both.quantize(128, Image.Quantize.MAXCOVERAGE, kmeans=3)  # one for all, so that only changes are stored
    first, *rest = (each.quantize(palette=palette, dither=Image.Dither.NONE) for each in pictures)
    first.save(TARGET, save_all=True, append_images=rest, duration=durations, loop=0, optimize=True)
    print(f"{TARGET.relative_to(ROOT)}: {len(pictures)} frames, {TARGET.stat().st_size / 1e6:.2f} MB")


if __name__ == "__main__":
    main()
