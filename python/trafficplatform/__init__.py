"""Your own solver or junction controller for TrafficPlatform as one function, and its scenarios as learning environments."""

from .environment import JunctionEnv, ParallelEnv
from .observation import Junction, Lane, Phase
from .serving import serve_junctions, serve_solver
from .simulator import SimulatorError

__all__ = ["Junction", "JunctionEnv", "Lane", "ParallelEnv", "Phase", "SimulatorError", "serve_junctions", "serve_solver"]
