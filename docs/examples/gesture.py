"""A gesture of your own. Run this file, or give it to a command with `--plugin gesture.py`."""

import aarr


class Beckon(aarr.Gesture):
    """The right hand reaches out over the table, and draws back twice."""

    def poses(self):
        far = aarr.Pose(right=(0.3, -0.25, 0.55))
        near = aarr.Pose(right=(0.3, -0.05, 0.85), seconds=0.4)
        return [far, near, far, near]


if __name__ == "__main__":
    trials = [{"sample": "COME", "response": "beckon"}, {"sample": "BYE", "response": "wave"}]
    phases = [
        {"name": "train", "kind": "train", "trials": trials},
        {"name": "baseline", "kind": "test", "trials": trials},
    ]
    run = aarr.run(aarr.Protocol.from_dict({"phase": phases}), plugin=Beckon)
    print(run)
    print(run.trials[["cards", "chosen", "response"]].tail(2))
