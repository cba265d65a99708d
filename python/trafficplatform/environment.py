"""Any scenario as an environment, in the conventions of PettingZoo's parallel API and of Gymnasium."""

import importlib
import importlib.util
import operator
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Self

from . import spaces
from .messages import Message
from .observation import Junction, read_junctions
from .rewards import REWARDS, Reward
from .simulator import Simulator, SimulatorError

BASELINES = ("fixed", "as-built", "actuated", "fully-actuated", "max-pressure", "lookahead")

# A run's seed has 31 bits, and some libraries draw larger ones.
SEEDS = 2**31

Observation = dict[str, Any]
Info = dict[str, Any]

# Libraries that train agents ask for these base classes, where they are installed.
_ParallelBase: Any = importlib.import_module("pettingzoo").ParallelEnv if importlib.util.find_spec("pettingzoo") else object
_SingleBase: Any = spaces.gymnasium.Env if spaces.gymnasium else object


class ParallelEnv(_ParallelBase):  # type: ignore[misc]
    """Each signal is an agent. Its action is the position of the stage that it wants, which stands until the next step.

    `options` are those of `traffic run`, such as ["--until", "900"]. An agent that is given no action runs fully actuated.
    """

    metadata = {"name": "trafficplatform", "render_modes": []}
    render_mode = None
    agents: list[str]

    def __init__(self, scenario: str, *, interval_seconds: int = 5, reward: str | Reward = "queue", options: Sequence[str] = ()) -> None:
        if isinstance(reward, str) and reward not in REWARDS:
            raise ValueError(f"There is no reward '{reward}'. Choose from {', '.join(REWARDS)}, or give a function.")
        self.interval_seconds = interval_seconds
        self._reward = REWARDS[reward] if isinstance(reward, str) else reward
        self._simulator = Simulator(str(scenario), options)

        # Only a run tells which signals may be controlled. The first reset goes on with this one, unless it has another seed.
        self._start(1)
        self._is_fresh = True
        if not self.agents:
            self.close()
            raise SimulatorError(f"No signal of {scenario} can be controlled. 'traffic validate' says why.")
        self.possible_agents = list(self.agents)
        self.action_spaces = {agent: spaces.action_space(junction) for agent, junction in self._junctions.items()}
        self.observation_spaces = {agent: spaces.observation_space(junction) for agent, junction in self._junctions.items()}

    def action_space(self, agent: str) -> Any:
        return self.action_spaces[agent]

    def observation_space(self, agent: str) -> Any:
        return self.observation_spaces[agent]

    def reset(self, seed: int | None = None, options: Message | None = None) -> tuple[dict[str, Observation], dict[str, Info]]:
        """The seed draws the arrivals, as in `traffic run`. Without one, episodes have the seeds 1, 2, 3 and so on."""
        if seed is None:
            seed = self.episode_seed if self._is_fresh else self.episode_seed + 1
        if not self._is_fresh or seed != self.episode_seed:
            self._start(seed)
        self._is_fresh = False
        return self._observations(), self._infos()

    def step(
        self, actions: Mapping[str, int]
    ) -> tuple[dict[str, Observation], dict[str, float], dict[str, bool], dict[str, bool], dict[str, Info]]:
        """The step in which the run ends repeats the last observation, has no reward, and has the run's `result` in each info."""
        stages = {agent: operator.index(action) for agent, action in actions.items()}
        answer = self._simulator.ask({"command": "step", "phases": stages, "holdSeconds": self.interval_seconds})
        before, result = self._junctions, answer.get("result")
        self._is_fresh = False
        if result:
            rewards = dict.fromkeys(before, 0.0)
            self.agents = []
        else:
            self._see(answer)
            rewards = {agent: float(self._reward(before[agent], junction)) for agent, junction in self._junctions.items()}

        has_cleared = bool(result and result["vehicles"]["running"] + result["vehicles"]["waiting"] == 0 and "untilSeconds" not in result)
        terminated, truncated = dict.fromkeys(rewards, has_cleared), dict.fromkeys(rewards, bool(result) and not has_cleared)
        return self._observations(), rewards, terminated, truncated, self._infos(result)

    def baselines(self, seed: int | None = None, controllers: Iterable[str] = BASELINES) -> dict[str, Message]:
        """The results of built-in controllers on the arrivals of a seed, by default the last episode's. It ends a running episode."""
        self.agents, self._is_fresh = [], False
        order = {"command": "score", "seed": self.episode_seed if seed is None else seed}
        return {name: self._simulator.ask({**order, "controller": name})["result"] for name in controllers}

    def close(self) -> None:
        self._simulator.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    def _start(self, seed: int) -> None:
        self.episode_seed = operator.index(seed) % SEEDS
        self._see(self._simulator.ask({"command": "reset", "seed": self.episode_seed}))

    def _see(self, answer: Message) -> None:
        junctions = read_junctions({**answer, "seed": self.episode_seed}) if "junctions" in answer else []
        self._junctions: dict[str, Junction] = {junction.id: junction for junction in junctions}
        self.agents = list(self._junctions)

    def _observations(self) -> dict[str, Observation]:
        return {agent: spaces.observe(junction) for agent, junction in self._junctions.items()}

    def _infos(self, result: Message | None = None) -> dict[str, Info]:
        ending = {"result": result} if result else {}
        return {agent: {"junction": junction, **ending} for agent, junction in self._junctions.items()}


class JunctionEnv(_SingleBase):  # type: ignore[misc]
    """One signal is the agent, and any others run fully actuated. The other arguments are those of `ParallelEnv`."""

    def __init__(self, scenario: str, junction: str | None = None, **settings: Any) -> None:
        self.city = ParallelEnv(scenario, **settings)
        agents = self.city.possible_agents
        self.junction = agents[0] if junction is None and len(agents) == 1 else str(junction)
        if self.junction not in agents:
            self.city.close()
            raise ValueError(f"Name the agent's junction, which is one of: {', '.join(agents)}.")
        self.action_space = self.city.action_space(self.junction)
        self.observation_space = self.city.observation_space(self.junction)

    def reset(self, *, seed: int | None = None, options: Message | None = None) -> tuple[Observation, Info]:
        if spaces.gymnasium:
            super().reset(seed=seed)
        observations, infos = self.city.reset(seed)
        return observations[self.junction], infos[self.junction]

    def step(self, action: int) -> tuple[Observation, float, bool, bool, Info]:
        observations, rewards, terminated, truncated, infos = self.city.step({self.junction: action})
        own = self.junction
        return observations[own], rewards[own], terminated[own], truncated[own], infos[own]

    def close(self) -> None:
        self.city.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()
