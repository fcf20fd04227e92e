"""A real MJPEG server on loopback, like that of a phone's webcam app."""

import base64
import threading
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import cv2
import numpy as np


class MjpegServer:
    """Serves the frame last shown at `url`. Entering it starts it; `login` is "user:password"."""

    def __init__(self, frame=None, rate=20, login=None):
        self.port, self.rate, self.login = 0, rate, login
        self._server = None
        self.show(np.full((480, 640, 3), 90, np.uint8) if frame is None else frame)

    @property
    def url(self):
        return f"http://127.0.0.1:{self.port}/video"

    def show(self, frame):
        """Send this BGR frame from here on, which also ends a stall."""
        self.jpeg = cv2.imencode(".jpg", frame)[1].tobytes()
        self.stalled = False

    def stall(self):
        """Keep connections open, and send nothing."""
        self.stalled = True

    def start(self):
        """Listen, on the same port as before."""
        self.stalled = False
        if self._server is None:
            self._server = ThreadingHTTPServer(("127.0.0.1", self.port), _Handler)
            self._server.camera, self._server.stopped = self, threading.Event()
            self.port = self._server.server_port
            threading.Thread(target=self._server.serve_forever, args=(0.02,), daemon=True).start()
        return self

    def stop(self):
        """Drop every connection, and refuse new ones."""
        server, self._server = self._server, None
        if server:
            server.shutdown()
            server.server_close()
            server.stopped.set()

    def __enter__(self):
        return self.start()

    def __exit__(self, *_):
        self.stop()


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        camera = self.server.camera
        login = camera.login and "Basic " + base64.b64encode(camera.login.encode()).decode()
        if login and self.headers["Authorization"] != login:
            self._answer(401, {"WWW-Authenticate": 'Basic realm="camera"'})
        elif not self.path.startswith("/video"):
            self._answer(200 if self.path == "/" else 404, {"Content-Type": "text/html"})
        else:
            with suppress(ConnectionError):
                self._stream(camera)

    def _stream(self, camera):
        self._answer(200, {"Content-Type": "multipart/x-mixed-replace; boundary=frame"})
        while not self.server.stopped.wait(1 / camera.rate):
            if not camera.stalled:
                jpeg = camera.jpeg
                head = f"--frame\r\nContent-Type: image/jpeg\r\nContent-Length: {len(jpeg)}\r\n\r\n"
                self.wfile.write(head.encode() + jpeg + b"\r\n")

    def _answer(self, status, headers):
        self.send_response(status)
        for header in headers.items():
            self.send_header(*header)
        self.end_headers()

    def log_message(self, *_):
        pass
