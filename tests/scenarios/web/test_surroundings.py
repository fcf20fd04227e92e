"""The pages among other programs: proxies, a recruiting site, Firefox and axe. All on loopback."""

import os
import shutil
import socket
import subprocess
import sys
import threading
from contextlib import contextmanager, suppress
from http.client import HTTPConnection
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import urlsplit

import firefox
import pytest
from chromium import needed
from visiting import CHOICE, ENTER, FINISHED, GO_ON, finish, reach, said, until

pytestmark = pytest.mark.slow

NGINX = """
daemon off;
master_process off;
pid nginx.pid;
events {}
http {
    access_log off;
    client_body_temp_path body; proxy_temp_path proxy; fastcgi_temp_path fastcgi;
    uwsgi_temp_path uwsgi; scgi_temp_path scgi;
    server {
        listen 127.0.0.1:%d ssl;
        ssl_certificate cert.pem;
        ssl_certificate_key key.pem;
        location /lab/study/ { proxy_pass http://%s/; }
        location / { return 410; }
    }
}
"""


@contextmanager
def site(reply):
    """A server of the test's own. `reply` gives a request's status, headers and content."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            status, headers, content = reply(self)
            with suppress(OSError):  # the browser may have given up
                self.send_response(status)
                for name, value in {**headers, "content-length": len(content)}.items():
                    self.send_header(name, value)
                self.end_headers()
                self.wfile.write(content)

        do_POST = do_GET

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield server.server_port
        finally:
            server.shutdown()


@contextmanager
def faulty_proxy(server, faults):
    """The link through a proxy, at which the first request to each of these paths goes wrong."""
    upstream, over = urlsplit(server.link), threading.Event()

    def reply(request):
        body = request.rfile.read(int(request.headers.get("content-length", 0)))
        route = f"{request.command} {request.path}"
        fault = next((faults.pop(start) for start in [*faults] if route.startswith(start)), None)
        if fault == "hang":
            over.wait()
        if fault:
            return 429, {"Retry-After": "1"}, b'{"error": "slow down"}'
        connection = HTTPConnection(upstream.netloc)
        connection.request(request.command, request.path, body)
        with connection.getresponse() as answer:
            return answer.status, dict(answer.headers), answer.read()

    with site(reply) as port:
        try:
            yield f"http://127.0.0.1:{port}{upstream.path}"
        finally:
            over.set()


def test_a_proxy_that_says_too_many_requests_is_waited_for(browser, serve, everything):
    server = serve(everything)
    paths = "GET /static/stage.js", "GET /welcome", "POST /join", "GET /picture", "POST /turn"
    faults = dict.fromkeys(paths, "refuse")
    with faulty_proxy(server, faults) as link:
        browser.open(link, 360)
        finish(browser)
    server.stop()
    assert not faults and server.table("subjects")[0]["lost"] == ""


@pytest.mark.parametrize("path", ["GET /welcome", "GET /picture"])
def test_a_request_that_hangs_is_explained_and_made_again(browser, serve, everything, path):
    with faulty_proxy(serve(everything), {path: "hang"}) as link:
        browser.open(link, 360)
        reach(browser, "#offline:not([hidden])")
        assert "keeps trying" in browser.value("document.body.innerText")
        browser.find("#offline[hidden]")
        reach(browser, ".card img")
        assert browser.each("img", "e.naturalWidth > 0") == [True]


def test_behind_nginx_with_https_and_a_prefix_nothing_leaves_the_prefix(
    browser, serve, everything, tmp_path
):
    nginx = needed(shutil.which("nginx", path=f"{os.environ['PATH']}:/usr/sbin"), "nginx")
    keys = "-newkey", "rsa:2048", "-nodes", "-keyout", "key.pem", "-out", "cert.pem"
    signing = ["openssl", "req", "-x509", "-subj", "/CN=localhost", *keys]
    subprocess.run(signing, cwd=tmp_path, check=True, capture_output=True)
    server = serve(everything)
    upstream = urlsplit(server.link).netloc
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    root = f"https://127.0.0.1:{port}/lab/study"
    server.stop()
    server.start("--public-url", root)
    (tmp_path / "nginx.conf").write_text(NGINX % (port, upstream))
    with subprocess.Popen([nginx, "-p", tmp_path, "-c", "nginx.conf", "-e", "stderr"]) as proxy:
        try:
            until((tmp_path / "nginx.pid").exists)
            browser.open(f"{server.link}/?sona_id=123", 360)
            finish(browser)
            assert browser.value("location.href").startswith(f"{root}/take/")
            browser.open(f"{server.own_link}/", 360)
            assert browser.each("td.code", "e.textContent") == ["123"]
            assert all(browser.each("a", f"e.href.startsWith('{root}/')"))
            download = "fetch(document.querySelector('#tables a').href).then(r => r.text())"
            assert browser.value(download).startswith("group,subject,")
        finally:
            proxy.terminate()


@pytest.mark.parametrize("redirect", ["--redirect", "--no-redirect"])
def test_a_recruiting_site_frames_the_study_and_gets_the_code_back(
    browser, serve, everything, redirect
):
    credited = []

    def reply(request):
        if request.path.startswith("/credit"):
            credited.append(request.path)
            return 200, {"content-type": "text/html"}, b"Thank you"
        link = f"{server.link}?assignmentId=A%2F1&workerId=W7"
        frame = f'<iframe src="{link}" width="600" height="700"></iframe>'
        return 200, {"content-type": "text/html"}, frame.encode()

    with site(reply) as port:
        recruiter = f"http://localhost:{port}"
        back = f"{recruiter}/credit?worker={{code}}&job={{assignmentId}}"
        server = serve(everything, "--frame-origin", recruiter, "--finish-url", back, redirect)
        browser.open(f"http://127.0.0.1:{port}", 800)  # which is another origin
        browser.enter_frame(0)
        assert browser.value("location.href").startswith("chrome-error")
        browser.open(recruiter, 800)
        browser.enter_frame(0)
        finish(browser)
        if redirect == "--no-redirect":
            browser.press(ENTER)
        until(lambda: credited)
    server.stop()
    assert credited == ["/credit?worker=W7&job=A%2F1"]
    (subject,) = server.table("subjects")
    assert (subject["code"], subject["link_assignmentId"]) == ("W7", "A/1")


def test_firefox_takes_every_kind_of_trial(serve, everything, tmp_path):
    server = serve(everything)
    with firefox.opened(tmp_path / "profile") as browser:
        browser.open(server.link)
        reach(browser, ".card img")
        assert browser.each("img", "e.naturalWidth > 0") == [True]
        assert browser.each(".card", "e.offsetWidth > 100") == [True, True]
        browser.call("Refresh")
        finish(browser)
        assert "last trial" in said(browser)
        browser.open(server.own_link)
        assert "finished" in browser.each("#participants td", "e.textContent")[3]


def test_axe_finds_no_fault_on_any_page(browser, serve, everything):
    path = Path(sys.prefix, "node_modules/axe-core/axe.min.js")
    axe = needed(path.exists() and path.read_text("utf-8"), "axe-core, which .ci/run installs")

    def faults():
        browser.call("/execute/sync", script=f"if (!window.axe) {{ {axe} }}", args=[])
        found = browser.value("axe.run().then(results => results.violations)")
        return [(each["id"], each["nodes"][0]["html"]) for each in found]

    server = serve(everything, "--show-result", "--finish-url", "http://127.0.0.1/done")
    browser.open(server.link, 360)
    while True:
        browser.find(f"{GO_ON}, {CHOICE}, {FINISHED}")
        assert faults() == []
        if browser.each(FINISHED, "1"):
            break
        browser.click(f"{GO_ON}, {CHOICE}")
    server.take(server.person())
    browser.open(server.own_link, 360)
    assert faults() == []
    server.stop()
    browser.open(server.out / "report.html", 360)
    assert faults() == []
