"""The objects and facts of an observation, going by its space."""

from __future__ import annotations

import importlib
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from typing import Any

from relata import _spaces
from relata._relations import Predicate
from relata._values import flat, plain


@dataclass
class Reading:
    """One observation: how many objects each type has, their links, and the facts."""

    counts: dict[str, int] = field(default_factory=dict)
    links: dict[str, bool] = field(default_factory=dict)
    facts: dict[str, Any] = field(default_factory=dict)


# Adds the facts of a value. They are about the objects that the text names, such as "node-3", or none.
_Reader = Callable[[Any, str, Reading], None]


class Observations:
    """Each number is a fact, and so is each value of a discrete entry. Nodes and a sequence's items are objects.

    The edges of a graph are objects too where their type is among the `wanted`; None wants all.
    """

    def __init__(self, space: Any, wanted: Collection[str] | None) -> None:
        self.predicates: list[Predicate] = []
        self.types: list[str] = []
        self._wanted = wanted
        self._read = self._reader(space, "observation", ())

    def read(self, observation: Any) -> Reading:
        reading = Reading(dict.fromkeys(self.types, 0))
        self._read(observation, "", reading)
        return reading

    def _declare(self, predicate: Predicate) -> str:
        _spaces.check_size(len(self.predicates) + 1, predicate.name)
        self.predicates.append(predicate)
        return predicate.name

    def _reader(self, space: Any, name: str, about: tuple[str, ...]) -> _Reader:
        if _spaces.is_composite(space):
            parts = {key: self._reader(part, path, about) for key, part, path in _spaces.parts(space, name)}

            def read(value: Any, objects: str, reading: Reading) -> None:
                for key, part in parts.items():
                    part(value[key], objects, reading)

            return read
        if hasattr(space, "node_space"):
            return self._graph(space, name, about)
        if hasattr(space, "feature_space"):
            return self._sequence(space, name, about)
        return self._entries(space, name, about)

    def _entries(self, space: Any, name: str, about: tuple[str, ...]) -> _Reader:
        names = _spaces.entry_names(name, _spaces.shape(space))
        choices = _spaces.choices(space)
        for entry, values in zip(names, choices or ()):
            for choice in values:
                self._declare(Predicate(f"{entry}={choice}", about))
        is_real = hasattr(space, "low")
        for entry in names if choices is None else ():
            self._declare(Predicate(entry, about, range="real" if is_real else "bool"))

        def read(value: Any, objects: str, reading: Reading) -> None:
            entries = flat(value)
            if len(entries) != len(names):
                raise ValueError(f"{name} has {len(entries)} entries, but its space has {len(names)}")
            arguments = f"({objects})" if objects else ""
            for entry, number in zip(names, entries):
                if choices is not None:
                    reading.facts[f"{entry}={int(number)}{arguments}"] = True
                elif entry + arguments not in reading.facts:
                    reading.facts[entry + arguments] = plain(number)
                else:
                    # Of parallel edges.
                    reading.facts[entry + arguments] = plain(float(reading.facts[entry + arguments]) + number)

        return read

    def _objects(
        self, name: str, word: str, about: tuple[str, ...]
    ) -> tuple[str, Callable[[int, str, Reading], list[str]]]:
        """Declares a type. The function makes some objects of it, linked to the one that they are part of."""
        kind = f"{name}.{word}".removeprefix("observation.")
        self.types.append(kind)
        part_of = self._declare(Predicate(f"{kind}.of", (kind, *about), "constant")) if about else None

        def add(count: int, owner: str, reading: Reading) -> list[str]:
            first = reading.counts[kind]
            reading.counts[kind] += count
            names = [_spaces.object_name(kind, first + index) for index in range(count)]
            reading.links.update((f"{part_of}({own},{owner})", True) for own in (names if part_of else ()))
            return names

        return kind, add

    def _sequence(self, space: Any, name: str, about: tuple[str, ...]) -> _Reader:
        kind, add = self._objects(name, "item", about)
        follows = self._declare(Predicate(f"{kind}.next", (kind, kind), "constant"))
        read_item = self._reader(space.feature_space, f"{kind}.value", (kind,))

        def read(value: Any, owner: str, reading: Reading) -> None:
            items = _unstacked(space, value)
            names = add(len(items), owner, reading)
            reading.links.update((f"{follows}({one},{other})", True) for one, other in zip(names, names[1:]))
            for item, own in zip(items, names):
                read_item(item, own, reading)

        return read

    def _graph(self, space: Any, name: str, about: tuple[str, ...]) -> _Reader:
        node, add_nodes = self._objects(name, "node", about)
        read_node = self._reader(space.node_space, f"{node}.value", (node,))
        edge = node.removesuffix("node") + "edge"
        add_edges = self._objects(name, "edge", about)[1] if self._wanted is None or edge in self._wanted else None
        self._declare(Predicate(f"{edge}.link", (edge, node, node) if add_edges else (node, node), "constant"))
        ends = (edge,) if add_edges else (node, node)
        read_edge = None if space.edge_space is None else self._reader(space.edge_space, f"{edge}.value", ends)

        def read(graph: Any, owner: str, reading: Reading) -> None:
            nodes = add_nodes(len(graph.nodes), owner, reading)
            for value, own in zip(graph.nodes, nodes):
                read_node(value, own, reading)
            pairs = _pairs(graph.edge_links, nodes, name)
            edges = add_edges(len(pairs), owner, reading) if add_edges else pairs
            for pair, own in zip(pairs, edges):
                reading.links[f"{edge}.link({own},{pair})" if add_edges else f"{edge}.link({pair})"] = True
            if read_edge and graph.edges is not None:
                for value, own in zip(graph.edges, edges):
                    read_edge(value, own, reading)

        return read


def _pairs(edge_links: Any, nodes: list[str], name: str) -> list[str]:
    ends = [] if edge_links is None else flat(edge_links)
    if ends and (len(ends) != 2 * len(edge_links) or min(ends) < 0 or max(ends) >= len(nodes)):
        raise ValueError(f"{name}: each row of edge_links must be two of the {len(nodes)} nodes, counted from 0")
    return [f"{nodes[start]},{nodes[end]}" for start, end in zip(ends[::2], ends[1::2])]


def _unstacked(space: Any, value: Any) -> list[Any]:
    if getattr(space, "stack", False):
        value = importlib.import_module("gymnasium.vector.utils").iterate(space.stacked_feature_space, value)
    return list(value)
