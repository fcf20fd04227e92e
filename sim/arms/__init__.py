"""The two arms: what they are asked to do, and what they did.

Start at `gestures`, which plans a response as poses. An `attempt` goes through them:
`kinematics` turns a pose into joint angles, and `motion` drives each `arm` there. `readback` then
names the gesture from what physically happened.
"""
