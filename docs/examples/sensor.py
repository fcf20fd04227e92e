"""A sensor of your own. Run this file, or give it to a command with `--plugin sensor.py`."""

import aarr


class Length(aarr.Sensor):
    """Says whether the print on a card is long or short."""

    def read(self, card):
        inside = card.convert("L").crop((12, 12, card.width - 12, card.height - 12))
        ink = inside.point(lambda level: 255 if level < 110 else 0).getbbox()
        if ink is None:
            return None
        left, _, right, _ = ink
        return "long" if right - left > card.width / 2 else "short"


def phase(name, kind, long_words, short_words):
    claps = [{"sample": word, "response": "clap"} for word in long_words]
    waves = [{"sample": word, "response": "wave"} for word in short_words]
    return {"name": name, "kind": kind, "trials": claps + waves}


if __name__ == "__main__":
    # With only three or four of each, the reasoner would learn every word by heart.
    long_words = ["GARDEN", "WINDOW", "MARKET", "SUMMER", "BASKET", "DOCTOR", "RABBIT"]
    training = phase("train", "train", long_words, ["UP", "AT", "WE", "HE", "AN", "US", "MY"])
    new_words = phase("new words", "test", ["PENCIL", "FOREST"], ["BY", "ME"])
    protocol = aarr.Protocol.from_dict({"phase": [training, new_words]})
    print("Without the sensor:", aarr.run(protocol))
    print("With it:", aarr.run(protocol, plugin=Length))
