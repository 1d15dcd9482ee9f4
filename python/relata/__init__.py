"""Relata from Python. All learning is done by the `relata` command, which this package runs."""

from relata._agent import RddlAgent
from relata._command import RelataError, evaluate, train
from relata._learning import learn
from relata._model import Model, load
from relata._relations import Fact, Predicate, Relations
from relata._server import serve
from relata._simulator import make, make_vec

__all__ = [
    "Fact",
    "Model",
    "Predicate",
    "RddlAgent",
    "RelataError",
    "Relations",
    "evaluate",
    "learn",
    "load",
    "make",
    "make_vec",
    "serve",
    "train",
]
