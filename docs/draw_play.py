"""Redraw the picture of `aarr play`, by teaching its lesson in Chromium: `make pictures`."""

import io
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image

ROOT = Path(__file__).parents[1]
sys.path.append(str(ROOT / "tests/scenarios"))

import chromium  # noqa: E402
from playing import playing, teach_the_story  # noqa: E402

SIZE = (1400, 820)
# The page names an answer only when the arms are back at rest. So the last trial's motion is kept,
# and the arms are put back to where the last of them was lowest.
KEEP_MOTION = """import('./link.js').then(({ watch }) => {
    watch(['asked'], () => (window.motion = []));
    watch(['poses'], ({ poses }) => motion.push(poses));
})"""
SHOW_TOUCH = """import('./link.js').then(({ state, announce }) => {
    const joints = poses => Object.values(poses).flatMap(([, , angles]) => angles);
    const rest = joints(state.poses);
    const reach = poses => Math.hypot(...joints(poses).map((angle, at) => angle - rest[at]));
    announce({ poses: motion.sort((one, other) => reach(other) - reach(one))[0] });
    return new Promise(drawn => requestAnimationFrame(() => requestAnimationFrame(drawn)));
})"""

if __name__ == "__main__":
    with (
        TemporaryDirectory() as folder,
        playing(folder) as play,
        chromium.opened(*chromium.SOFTWARE_WEBGL) as browser,
    ):
        browser.open(play.link, *SIZE)
        browser.find('#view[data-arms="2"]')
        browser.value(KEEP_MOTION)
        teach_the_story(browser)
        browser.value(SHOW_TOUCH)
        picture = Image.open(io.BytesIO(browser.screenshot()))
    picture.convert("RGB").save(ROOT / "docs/images/play.png", optimize=True)
