"""Lamps that go out at random, as an environment for `relata train --env-command`.

The instance's name is the number of lamps. Each lit lamp earns 1 a step, and one can be lit at a time.
"""
import json
import random
import sys

MODEL = {
    "formatVersion": 1,
    "types": ["lamp"],
    "predicates": [
        {"name": "lit", "parameters": ["lamp"]},
        {"name": "light", "parameters": ["lamp"], "role": "action"},
    ],
}


def observe():
    return {"facts": {f"lit({lamp})": True for lamp in sorted(lit)}, "stepsLeft": steps_left}


for line in sys.stdin:
    request = json.loads(line)
    if request["type"] == "describe":
        answer = MODEL
    elif request["type"] == "reset":
        chance = random.Random(request["seed"])
        lamps = [f"lamp{i}" for i in range(int(request["instance"]))]
        lit, steps_left = set(), 20
        answer = {"objects": {lamp: "lamp" for lamp in lamps}, **observe()}
    else:
        action = request["action"]
        lit = {lamp for lamp in lamps if f"light({lamp})" in action or (lamp in lit and chance.random() > 0.1)}
        steps_left -= 1
        answer = {"reward": len(lit), **observe()}
    print(json.dumps(answer), flush=True)
