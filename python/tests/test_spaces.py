"""How spaces become facts and actions. No command runs here."""

import unittest

import gymnasium
import numpy as np
from gymnasium import spaces

from envs import Cover
from relata._actions import actions_of
from relata._alignment import align, spare_places
from relata._observations import Observations

GRAPH = spaces.Graph(spaces.Box(0, 9, (1,)), spaces.Box(0, 9, ()))
PATH = spaces.GraphInstance(np.array([[1.0], [2], [3], [4]]), np.array([5.0, 6]), np.array([[0, 1], [0, 1]]))


class Fixed(gymnasium.Env):
    def __init__(self, action_space, observation_space=GRAPH, observation=PATH):
        self.action_space, self.observation_space, self.observation = action_space, observation_space, observation

    def reset(self, seed=None, options=None):
        return self.observation, {}

    def step(self, action):
        return self.observation, 0, True, False, {}


def masked(space, mask):
    """The ground actions that are held, with their bounds or a forbidden value."""
    terms = [(one["sum"][0][1], one["from"]) for one in actions_of(space, {}).constraints({}, mask)]
    return [(term["sum"][0][1], term["from"]) if isinstance(term, dict) else (term, low) for term, low in terms]


class SpacesTest(unittest.TestCase):
    def test_parallel_edges_add_up_unless_they_are_objects(self):
        reading = Observations(GRAPH, set()).read(PATH)
        self.assertEqual(reading.counts, {"node": 4})
        self.assertEqual(list(reading.links), ["edge.link(node-0,node-1)"])
        self.assertEqual(reading.facts["edge.value(node-0,node-1)"], 11)
        self.assertEqual(Observations(GRAPH, {"edge"}).read(PATH).facts["edge.value(edge-1)"], 6)
        with self.assertRaisesRegex(ValueError, "two of the 4 nodes"):
            Observations(GRAPH, set()).read(PATH._replace(edge_links=np.array([[0, 4]])))

    def test_items_follow_one_another_within_their_owner(self):
        space = spaces.Dict(jobs=spaces.Sequence(spaces.Sequence(spaces.Discrete(3), stack=True)))
        reading = Observations(space, set()).read({"jobs": (np.array([2]), np.array([0, 1]))})
        self.assertEqual(reading.counts, {"jobs.item": 2, "jobs.item.value.item": 3})
        inner = "jobs.item.value.item"
        self.assertIn(f"{inner}.of({inner}-1,jobs.item-1)", reading.links)
        self.assertIn(f"{inner}.next({inner}-1,{inner}-2)", reading.links)
        self.assertNotIn(f"{inner}.next({inner}-0,{inner}-1)", reading.links)
        self.assertTrue(reading.facts[f"{inner}.value=1({inner}-2)"])

    def test_an_action_goes_by_objects_where_its_size_does(self):
        for space, kind in [
            (spaces.Discrete(4), "node"),
            (spaces.Discrete(5), "node"),
            (spaces.Discrete(100), "node"),
            (spaces.Discrete(2), "edge"),
            (spaces.Discrete(8), None),
            (spaces.MultiBinary(4), "node"),
            (spaces.Box(0, 1, (4, 3)), "node"),
            (spaces.Box(0, 1, (3,)), None),
        ]:
            self.assertEqual(align([Fixed(space)]).get("action"), kind, space)
        self.assertEqual(align([Cover(8, places=12)]), {"action": "node"})
        larger = PATH._replace(nodes=np.ones((6, 1)))
        self.assertEqual(align([Fixed(spaces.Discrete(4)), Fixed(spaces.Discrete(4), observation=larger)]), {})

    def test_rows_without_an_object_are_filled_in(self):
        box = actions_of(spaces.Box(1, 5, (3, 2)), {"action": "node"})
        self.assertEqual(box.value({"node": 2}, None, {"action.1(node-1)": 4}).tolist(), [[1, 1], [1, 4], [1, 1]])
        self.assertEqual(box.value({"node": 4}, None, {}).shape, (4, 2))
        pick = actions_of(spaces.Discrete(5, start=-1), {"action": "node"})
        self.assertEqual([pick.value({"node": 4}, None, chosen) for chosen in ({}, {"action(node-3)": True})], [-1, 3])

    def test_a_space_that_follows_the_objects_is_not_padded_in_a_smaller_graph(self):
        over = {"action": "node"}
        self.assertEqual(spare_places(Cover(8, places=12), over), {})
        spare = spare_places(Cover(8), over)
        self.assertEqual(actions_of(spaces.MultiBinary(8), over, spare).value({"node": 5}, None, {}).shape, (5,))
        # There is no value for a no-op.
        self.assertEqual(actions_of(spaces.Discrete(8), over, spare).constraints({"node": 5}, None)[0]["from"], 1)

    def test_masks_are_read_in_gymnasiums_form_and_joined(self):
        several = spaces.MultiDiscrete([2, 3])
        for mask in ((np.array([1, 0]), np.array([1, 1, 0])), [True, False, True, True, False]):
            self.assertEqual(masked(several, mask), [("action.0", 1), ("action.1", 2)])
        for mask in (np.array([0, 2, 1]), np.array([1, 0, 1, 1, 0, 1], bool)):
            self.assertEqual(masked(spaces.MultiBinary(3), mask), [("action.0", 0), ("action.2", 1)])
        self.assertEqual(masked(spaces.MultiBinary(2), [True, False]), [("action.1", 0)])
        with self.assertRaisesRegex(ValueError, "has 4 entries, but 5"):
            masked(several, [1, 1, 1, 1])
