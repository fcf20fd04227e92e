// Plays recordings, and speaks words. A sound that fails ends the visit: no trial runs in silence.

import { Refusal, recording } from "./connection.js";

const PATIENCE_MS = 3000; // for a browser to list its voices, or to start its speaker
const LETTER_MS = 200; // far more than speech takes, for a voice that never reports its end

const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
const silence = () => new Refusal({ word: "no_sound" });
const recordings = new Map();
let speaker, voice;

export const isSound = (shown) => "recording" in shown || "says" in shown;

/** Only a voice on this device will do, since any other sends the words to its maker. */
export async function localVoice(language) {
  const tag = (code) => code.toLowerCase().replace("_", "-");
  const speaks = (each) => each.localService && tag(each.lang).split("-")[0] === tag(language).split("-")[0];
  for (let waited = 0; window.speechSynthesis && waited < PATIENCE_MS; waited += 100) {
    const voices = speechSynthesis.getVoices().filter(speaks);
    if (voices.length) return voices.find((each) => tag(each.lang) === tag(language)) ?? voices[0];
    await sleep(100);
  }
  return null;
}

/** A browser plays sound only once it was asked to during a click or a key. So each one asks. */
export async function prepare({ language, speaks }) {
  voice = speaks ? await localVoice(language) : null;
  if (speaks && !voice) throw silence();
  if (navigator.audioSession) navigator.audioSession.type = "playback"; // past a phone's mute switch
  const wake = () => (speaker ??= new AudioContext()).resume();
  addEventListener("click", wake, { capture: true });
  if (voice) addEventListener("click", () => speechSynthesis.speak(utterance("")), { capture: true, once: true });
}

/** A device with nothing to play through never starts. */
export async function checkSpeaker() {
  await Promise.race([speaker.resume(), sleep(PATIENCE_MS)]);
  if (speaker.state !== "running") throw silence();
}

export async function load(number, session) {
  await checkSpeaker();
  if (recordings.has(number)) return;
  const content = await recording(`sound/${session}/${number}`);
  recordings.set(number, await speaker.decodeAudioData(content).catch(() => Promise.reject(silence())));
}

function utterance(words) {
  return Object.assign(new SpeechSynthesisUtterance(words), { voice, lang: voice.lang });
}

function speak(words, signal) {
  return new Promise((resolve, reject) => {
    const onerror = () => (signal.aborted ? resolve() : reject(silence()));
    speechSynthesis.speak(Object.assign(utterance(words), { onend: resolve, onerror }));
    signal.addEventListener("abort", () => speechSynthesis.cancel());
    setTimeout(resolve, PATIENCE_MS + LETTER_MS * words.length);
  });
}

function playRecording(number, signal) {
  const source = new AudioBufferSourceNode(speaker, { buffer: recordings.get(number) });
  source.connect(speaker.destination);
  source.start();
  signal.addEventListener("abort", () => source.stop());
  return new Promise((resolve) => (source.onended = resolve));
}

/** One after the other, until the signal stops them. Each card is lit while it sounds. */
export async function play(cards, signal) {
  for (const card of cards) {
    if (signal.aborted) return;
    const { says, recording: number } = card.sound;
    const unlight = () => card.classList.remove("sounding");
    card.classList.add("sounding");
    signal.addEventListener("abort", unlight);
    await (says ? speak(says, signal) : playRecording(number, signal));
    if (!signal.aborted) unlight();
  }
}
