// This browser's own camera, whose frames are sent one at a time.

import { $, element } from "./elements.js";
import { GONE, watch } from "./link.js";

const LONGEST = 1280; // pixels of a frame's long side
const PERIOD = 100; // milliseconds between two frames
const RETRY = 1000; // and after one that was refused
const TAB = Math.random().toString(36).slice(2);
const NONE = "This device has no such camera. Plug one in, or choose another.";
const FAULTS = {
  NotAllowedError: "The browser may not use the camera. Allow it in the settings beside the address, and start it again.",
  NotFoundError: NONE,
  OverconstrainedError: NONE,
  NotReadableError: "The camera cannot be opened. Close any other program that uses it, and start it again.",
};

const video = $("#webcam video");
const say = text => ($("#trouble").textContent = text);
let session = null; // aborted when the camera is stopped, or another is chosen

function stop(why = "") {
  session?.abort();
  session = video.srcObject = null;
  $("#start").textContent = "Start camera";
  $("#start").className = "primary";
  say(why);
}

async function start(deviceId) {
  stop("Waiting for the camera. Allow it, if the browser asks.");
  const { signal } = (session = new AbortController());
  $("#start").textContent = "Stop camera";
  $("#start").className = "";
  const which = deviceId ? { deviceId: { exact: deviceId } } : { facingMode: "environment" };
  try {
    const stream = await navigator.mediaDevices.getUserMedia({ video: { ...which, width: { ideal: LONGEST } } });
    const [track] = stream.getVideoTracks();
    if (signal.aborted) return track.stop();
    signal.onabort = () => track.stop();
    track.onended = () => stop("The camera was unplugged or switched off. Start it again.");
    video.srcObject = stream;
    await video.play();
    // A phone that falls asleep stops its camera.
    navigator.wakeLock?.request("screen").then(lock => signal.addEventListener("abort", () => lock.release()), () => {});
    await offerCameras(track.getSettings().deviceId);
    await send(track, signal);
  } catch (error) {
    if (!signal.aborted) stop(FAULTS[error.name] ?? `The camera failed: ${error.message}. Start it again.`);
  }
}

// Cameras have names only once one has been allowed.
async function offerCameras(chosen) {
  const cameras = (await navigator.mediaDevices.enumerateDevices()).filter(device => device.kind === "videoinput");
  const option = ({ deviceId, label }, index) => element("option", { value: deviceId, selected: deviceId === chosen }, label || `Camera ${index + 1}`);
  $("#cameras").replaceChildren(...cameras.map(option));
  $("#cameras").hidden = cameras.length < 2;
}

async function send(track, signal) {
  const canvas = element("canvas", {});
  while (!signal.aborted) {
    const begun = performance.now();
    // A phone mutes the camera of a page in the background, and its last picture would be stale.
    const refusal = track.muted || !video.videoWidth ? "The camera gives no picture at present." : await post(await snapshot(canvas));
    if (!signal.aborted) say(refusal);
    await new Promise(resolve => setTimeout(resolve, begun + (refusal ? RETRY : PERIOD) - performance.now()));
  }
}

function snapshot(canvas) {
  const scale = Math.min(1, LONGEST / Math.max(video.videoWidth, video.videoHeight));
  canvas.width = Math.round(scale * video.videoWidth);
  canvas.height = Math.round(scale * video.videoHeight);
  canvas.getContext("2d").drawImage(video, 0, 0, canvas.width, canvas.height);
  return new Promise(resolve => canvas.toBlob(resolve, "image/jpeg", 0.85));
}

const post = body => fetch(`frame/${TAB}`, { method: "POST", body }).then(reply => reply.text(), () => GONE);

$("#start").onclick = () => (session ? stop() : start());
$("#cameras").onchange = event => start(event.target.value);

watch(["real"], ({ real }) => {
  if (real?.kind !== "browser") return stop();
  $("#start").hidden = !isSecureContext;
  if (!isSecureContext) say(`This page cannot use its camera. ${real.for_a_phone}`);
});
