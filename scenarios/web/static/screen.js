// A jsPsych plugin that shows some elements until a button is used, or for a fixed time.

import { element } from "./drawing.js";
import { play } from "./sound.js";

const { ParameterType } = jsPsychModule;
const COMPOSING = 229; // the code of a key that an input method has taken

export class ScreenPlugin {
  static info = {
    name: "screen",
    version: "1.1.0",
    parameters: {
      /** Gives the elements to show. */
      build: { type: ParameterType.FUNCTION, default: undefined },
      /** Milliseconds, or null to wait for a button. Its sounds are played to their end. */
      duration: { type: ParameterType.INT, default: null },
      /** Milliseconds after which it waits for a button no longer. */
      deadline: { type: ParameterType.INT, default: null },
    },
    data: {
      choice: { type: ParameterType.INT },
      action: { type: ParameterType.STRING },
      typed: { type: ParameterType.STRING },
      rt: { type: ParameterType.INT },
      late: { type: ParameterType.BOOL },
      failure: { type: ParameterType.OBJECT },
    },
  };

  constructor(jsPsych) {
    this.jsPsych = jsPsych;
  }

  trial(display, { build, duration, deadline }) {
    const screen = element("div", "screen", ...build());
    const field = screen.querySelector("input");
    screen.tabIndex = -1;
    display.replaceChildren(screen);
    // Screen readers begin here, and a key that is held down presses nothing.
    (field ?? screen).focus({ preventScroll: true });
    window.scrollTo(0, 0);

    const listening = new AbortController();
    let playing;
    const finish = (data) => {
      if (listening.signal.aborted) return;
      listening.abort();
      playing.abort();
      this.jsPsych.finishTrial(data);
    };
    const sound = (selector) => {
      playing?.abort();
      playing = new AbortController();
      return play(screen.querySelectorAll(selector), playing.signal).catch((failure) => finish({ failure }));
    };
    const played = sound(".sound:not(.away, .heard)");
    if (duration !== null) {
      this.jsPsych.pluginAPI.setTimeout(() => played.then(() => finish({})), duration);
      return;
    }

    // A page that is out of view gets no frame, so its deadline waits for it.
    let onset = performance.now();
    requestAnimationFrame(() => {
      onset = performance.now();
      if (deadline !== null) setTimeout(() => finish({ late: true }), deadline);
    });
    const press = (target) => {
      const button = target.closest("button");
      if (button ? button.dataset.action === "replay" : target.closest(".sound")) return sound(".sound:not(.away)");
      if (!button || button.disabled) return;
      const { choice, action = null } = button.dataset;
      const rt = Math.round(performance.now() - onset);
      if (deadline !== null && rt > deadline) return finish({ late: true });
      finish({ choice: choice === undefined ? null : Number(choice), action, typed: field?.value, rt });
    };
    const options = { signal: listening.signal };
    screen.addEventListener("click", (event) => press(event.target), options);
    document.addEventListener("keydown", (event) => controlFor(event, screen)?.click(), options);
  }
}

/** A focused button takes Enter and the space bar by itself. Enter sends no empty field. */
function controlFor(event, screen) {
  if (event.repeat || event.ctrlKey || event.altKey || event.metaKey) return null;
  if (event.isComposing || event.keyCode === COMPOSING) return null;
  if (event.key === "Enter") {
    const isEmpty = screen.querySelector("input")?.value.trim() === "";
    return isEmpty || event.target.closest("button, a") ? null : screen.querySelector("[data-enter]");
  }
  if (event.target.closest("input")) return null;
  // By its place on the keyboard, where that needs Shift for a digit or has another script.
  const typed = /^[a-z0-9]$/i.exec(event.key)?.[0].toUpperCase();
  const key = typed ?? /^(?:Digit|Numpad|Key)(\w)$/.exec(event.code)?.[1];
  return key ? screen.querySelector(`[aria-keyshortcuts="${key}"]`) : null;
}
