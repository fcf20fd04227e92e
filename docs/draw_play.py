"""Redraw the picture of `aarr play`, by teaching its lesson in Chromium: `make pictures`."""

import io
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image

ROOT = Path(__file__).parents[1]
sys.path.append(str(ROOT / "tests/scenarios"))

import chromium  # noqa: E402
from playing import playing, teach_the_story, wait  # noqa: E402

SIZE = (1400, 820)
# The page names an answer only when the arms are back at rest. So the last trial's motion is kept,
# and the arms are put back to where a shoulder last leaned further, which is at the chosen card.
KEEP_MOTION = """import('./link.js').then(({ watch }) => {
    watch(['asked'], () => (window.motion = []));
    watch(['poses'], ({ poses }) => motion.push(poses));
})"""
SHOW_TOUCH = """import('./link.js').then(({ announce }) => {
    const reach = poses => Math.max(...Object.values(poses).map(([, , joints]) => joints[1] ?? -9));
    const leans = (poses, at) => at > 0 && reach(poses) > reach(motion[at - 1]) + 0.002;
    announce({ poses: motion.findLast(leans) });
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
        play.wish("speed", speed="0.25")  # a browser with no graphics card gets few frames
        browser.value(KEEP_MOTION)
        teach_the_story(browser)
        play.wish("speed", speed="1")
        wait(browser, "document.querySelector('#speed').value === '1'")
        browser.value(SHOW_TOUCH)
        picture = Image.open(io.BytesIO(browser.screenshot()))
    picture.convert("RGB").save(ROOT / "docs/images/play.png", optimize=True)
