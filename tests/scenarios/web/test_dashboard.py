"""The experimenter's page, in real Chromium."""

import signal

import pytest

pytestmark = pytest.mark.slow


def test_the_experimenters_page_follows_the_participants_beside_the_prediction(
    browser, serve, tiny
):
    server = serve(tiny, predict=2)
    browser.open(server.own_link, 360)
    server.take(server.session(code="<img src=x>"), turns=3)
    browser.find("#participants td")
    browser.find("#groups td:last-child .note")
    assert browser.each("#participants td", "e.textContent.trim()")[2:5] == [
        *("<img src=x>", "script: train, block 1", "3")
    ]
    assert browser.value("document.documentElement.scrollWidth") <= 360


def test_scrolling_and_focus_outlast_an_update_and_everyones_link_is_copied(browser, serve, tiny):
    server = serve(tiny)
    codes = [f"{'x' * 30}{number}{'y' * 30}" for number in range(30)]
    first, *others = (server.person(f"?code={code}") for code in codes)
    browser.open(server.own_link, 360)
    browser.value("document.querySelectorAll('#participants a')[20].focus()")
    state = "[scrollY > 0, document.activeElement.href]"
    before = browser.value(state)
    server.take(first)
    browser.find("#groups td:nth-child(2) .note")
    assert browser.value(state) == before == [True, _own_link(server, others[19])]
    assert browser.each("td.code", "e.textContent") == codes

    browser.devtools("Browser.grantPermissions", permissions=["clipboardReadWrite"])
    browser.click("[data-copy]")
    assert browser.value("navigator.clipboard.readText()") == _own_link(server, first)


def _own_link(server, session):
    return server.link.partition("/join")[0] + session.replace("turn", "take")


@pytest.mark.skipif(not hasattr(signal, "SIGSTOP"), reason="no process can be paused here")
def test_a_paused_server_is_noticed(browser, serve, tiny):
    server = serve(tiny)
    browser.open(server.own_link, 360)
    browser.find("#offline[hidden]")
    server.process.send_signal(signal.SIGSTOP)
    try:
        browser.find("#offline:not([hidden])")
    finally:
        server.process.send_signal(signal.SIGCONT)
    browser.find("#offline[hidden]")
