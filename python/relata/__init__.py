"""Relata from Python. All learning is done by the `relata` command, which this package runs."""

from relata._agent import RddlAgent
from relata._command import RelataError, evaluate, train
from relata._relations import Fact, Predicate, Relations
from relata._server import serve

__all__ = ["Fact", "Predicate", "RddlAgent", "RelataError", "Relations", "evaluate", "serve", "train"]
