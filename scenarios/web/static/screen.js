// A jsPsych plugin that shows some elements until a button is used, or for a fixed time.

import { element } from "./drawing.js";

const { ParameterType } = jsPsychModule;

export class ScreenPlugin {
  static info = {
    name: "screen",
    version: "1.0.0",
    parameters: {
      /** Gives the elements to show. */
      build: { type: ParameterType.FUNCTION, default: undefined },
      /** Milliseconds, or null to wait for a button. */
      duration: { type: ParameterType.INT, default: null },
    },
    data: {
      choice: { type: ParameterType.INT },
      action: { type: ParameterType.STRING },
      rt: { type: ParameterType.INT },
    },
  };

  constructor(jsPsych) {
    this.jsPsych = jsPsych;
  }

  trial(display, trial) {
    const screen = element("div", "screen", ...trial.build());
    screen.tabIndex = -1;
    display.replaceChildren(screen);
    // Screen readers begin here, and a key that is held down presses nothing.
    screen.focus({ preventScroll: true });
    window.scrollTo(0, 0);
    if (trial.duration !== null) {
      this.jsPsych.pluginAPI.setTimeout(() => this.jsPsych.finishTrial({}), trial.duration);
      return;
    }

    let onset = performance.now();
    requestAnimationFrame(() => (onset = performance.now()));
    const listening = new AbortController();
    const options = { signal: listening.signal };
    const end = (button) => {
      if (!button || button.disabled) return;
      listening.abort();
      const { choice, action = null } = button.dataset;
      const rt = Math.round(performance.now() - onset);
      this.jsPsych.finishTrial({ choice: choice === undefined ? null : Number(choice), action, rt });
    };
    screen.addEventListener("click", (event) => end(event.target.closest("button")), options);
    document.addEventListener("keydown", (event) => controlFor(event, screen)?.click(), options);
  }
}

/** A focused button takes Enter and the space bar by itself. */
function controlFor(event, screen) {
  if (event.repeat || event.ctrlKey || event.altKey || event.metaKey) return null;
  if (event.key === "Enter") {
    return event.target.closest("button, a") ? null : screen.querySelector("[data-enter]");
  }
  // By its place on the keyboard, where that needs Shift for a digit or has another script.
  const typed = /^[a-z1-9]$/i.exec(event.key)?.[0].toUpperCase();
  const key = typed ?? /^(?:Digit|Numpad|Key)(\w)$/.exec(event.code)?.[1];
  return key ? screen.querySelector(`[aria-keyshortcuts="${key}"]`) : null;
}
