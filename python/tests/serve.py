"""What --env-command runs. The argument names the environment."""

import sys

import relata
from envs import Camera, Echo

relata.serve(lambda instance: {"echo": Echo, "camera": Camera}[sys.argv[1]]())
