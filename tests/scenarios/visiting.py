"""What a participant does in a browser."""

import time

GO_ON, CHOICE = '[data-action="continue"]', "[data-choice]"
FINISHED = "[data-state=finished] .prose"
ENTER = "\ue007"


def reach(browser, wanted, by_key=False):
    """Go on until the page offers what is wanted."""
    while True:
        browser.find(f"{wanted}, {GO_ON}")
        if browser.each(wanted, "1"):
            return
        browser.press(ENTER) if by_key else browser.click(GO_ON)


def finish(browser):
    """Always with the first answer."""
    while True:
        reach(browser, f"{CHOICE}, {FINISHED}")
        if browser.each(FINISHED, "1"):
            return
        browser.click(CHOICE)


def said(browser):
    browser.find(".screen .prose")
    return browser.value("document.body.innerText")


def new_tab(browser):
    """In place of the one that is open."""
    handle = browser.call("/window/new", type="tab")["handle"]
    browser.call("/window", method="DELETE")
    browser.call("/window", handle=handle)


def until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.1)
