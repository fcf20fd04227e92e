"""From a line of ink to a text, or to the reason why there is none. Start at `ocr`.

1. Tesseract (`engines`) gives a `lattice` of the characters that each glyph might be.
2. `candidates` scores the texts that it allows: by the `deck`, by usual `spelling`, by their
   `template_fit` to the ink (`templates`, `glyphs`), and in doubt by a `second_opinion`.
3. `rejection` has the tests that the best must pass, and `transcript` applies them.

The long `phrases` of a closed deck need only the first step.
"""
