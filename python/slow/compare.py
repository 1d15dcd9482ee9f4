"""Relata beside Stable-Baselines3's PPO, both with their defaults: test/run python compare [SEEDS]."""

import resource
import sys
import tempfile
import time

import gymnasium
import numpy as np
import stable_baselines3
import torch

import relata

STEPS = 100_000
EPISODES = 100
NAMES = ["CartPole-v1", "Acrobot-v1", "Pendulum-v1", "Taxi-v3"]


def processor_seconds():
    """With those of the processes that have ended."""
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def mean_return(env, reset, act):
    total = 0
    for episode in range(EPISODES):
        observation, info = env.reset(seed=10_000 + episode)
        reset()
        over = False
        while not over:
            observation, reward, terminated, truncated, info = env.step(act(observation, info))
            total, over = total + reward, terminated or truncated
    return total / EPISODES


def by_relata(name, seed):
    with tempfile.TemporaryDirectory() as folder:
        start = processor_seconds()
        with relata.learn(name, steps=STEPS, seed=seed, threads=1, out=folder, verbose=False) as model:
            seconds = processor_seconds() - start
            env = gymnasium.make(name)
            return mean_return(env, model.reset, lambda seen, info: model.predict(seen, info=info)[0]), seconds


def by_sb3(name, seed):
    start = processor_seconds()
    model = stable_baselines3.PPO("MlpPolicy", name, seed=seed, device="cpu").learn(STEPS)
    seconds = processor_seconds() - start
    env = gymnasium.make(name)
    return mean_return(env, lambda: None, lambda seen, info: model.predict(seen, deterministic=True)[0][()]), seconds


if __name__ == "__main__":
    torch.set_num_threads(1)
    seeds = range(1, 1 + int(sys.argv[1] if len(sys.argv) > 1 else 3))
    for name in NAMES:
        cells = []
        for learner in (by_relata, by_sb3):
            returns, seconds = zip(*(learner(name, seed) for seed in seeds))
            cells += [", ".join(f"{one:.1f}" for one in returns), f"{np.mean(seconds):.0f} s"]
        print("|", " | ".join([name, *cells]), "|", flush=True)
