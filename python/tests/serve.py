"""What --env-command runs. The argument names the environment."""

import sys

import relata
from stand_ins import Box, CartPole, Echo, Lamps


class LampFacts(relata.Relations):
    predicates = [relata.Predicate("lit", ["lamp"]), relata.Predicate("light", ["lamp"], role="action")]

    def objects(self):
        return {"lamp": [f'"lamp", {i}' for i in range(self.env.count)]}

    def facts(self, observation):
        return {("lit", lamp): lit for lamp, lit in zip(self.objects()["lamp"], observation)}

    def action(self, chosen):
        return sum(1 + self.objects()["lamp"].index(lamp) for _, lamp in chosen)

    def legal(self, observation):
        return [("light", lamp) for (_, lamp), lit in self.facts(observation).items() if not lit]


class Camera(CartPole):
    observation_space = Box(0, 255, (210, 160, 3))


if sys.argv[1] == "lamps":
    relata.serve(lambda instance: Lamps(int(instance.removeprefix("of-"))), LampFacts)
else:
    relata.serve(lambda instance: {"cart-pole": CartPole, "echo": Echo, "camera": Camera}[sys.argv[1]]())
