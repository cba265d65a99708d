import contextlib
import io
import random
import runpy
import unittest
from pathlib import Path

from trafficplatform import JunctionEnv, ParallelEnv, SimulatorError

SHORT = ["--until", "300"]


def play(env, seed):
    chance = random.Random(7)
    observations, _ = env.reset(seed)
    history = [observations]
    while env.agents:
        *step, infos = env.step({agent: chance.randrange(env.action_space(agent).n) for agent in env.agents})
        history.append(step)
    return history, next(iter(infos.values()))["result"]


class Episodes(unittest.TestCase):
    def test_the_same_seed_and_actions_give_the_same_episode_even_after_one_that_was_abandoned(self):
        with ParallelEnv("market-town", options=SHORT) as env:
            first, result = play(env, 3)
            env.reset(9)
            env.step({})
            self.assertEqual(first, play(env, 3)[0])
            self.assertNotEqual(first, play(env, 4)[0])
        self.assertEqual((1 + 300 // 5, 3, []), (len(first), result["seed"], result["warnings"]))
        _, rewards, terminated, truncated = first[-1]
        self.assertEqual([{0}, {False}, {True}], [set(each.values()) for each in (rewards, terminated, truncated)])

    def test_an_agent_that_leaves_all_to_the_fallback_scores_as_that_baseline_does(self):
        with ParallelEnv("market-town", interval_seconds=60) as env:
            env.reset(5)
            while env.agents:
                _, _, terminated, _, infos = env.step({})
            result = infos["market"]["result"]
            self.assertEqual(env.baselines(controllers=["fully-actuated"])["fully-actuated"]["kpis"], result["kpis"])
        self.assertTrue(terminated["market"])
        self.assertIn("left out", result["warnings"][0]["message"])

    def test_the_mask_says_what_is_granted_and_the_rewards_add_up(self):
        with JunctionEnv("market-town", "market", interval_seconds=1, reward="wait-change", options=SHORT) as env:
            observation, info = env.reset(seed=1)
            total, refusals = 0, 0
            for second in range(250):
                action = second // 7 % env.action_space.n
                allowed = observation["action_mask"][action]
                observation, reward, _, _, info = env.step(action)
                total, refusals = total + reward, refusals + 1 - allowed
                self.assertEqual(allowed, observation["observation"][action])
                self.assertEqual(env.observation_space["observation"].shape, (len(observation["observation"]),))
        self.assertAlmostEqual(-sum(lane.waited_seconds for lane in info["junction"].lanes), total)
        self.assertLess(total, 0)
        self.assertGreater(refusals, 0)

    def test_mistakes_are_named_and_lose_nothing(self):
        with self.assertRaisesRegex(SimulatorError, "market-twon"):
            ParallelEnv("market-twon")
        with ParallelEnv("market-town", options=SHORT) as env:
            env.reset()
            with self.assertRaisesRegex(ValueError, "no phase 9"):
                env.step({"market": 9})
            self.assertEqual(5, env.step({"market": 0})[-1]["market"]["junction"].time_seconds)
            with self.assertRaisesRegex(ValueError, "no controller 'best'"):
                env.baselines(controllers=["best"])
            with self.assertRaisesRegex(ValueError, "Reset first"):
                env.step({})


class Learning(unittest.TestCase):
    def test_the_example_improves_on_arrivals_that_it_has_not_seen(self):
        learner = runpy.run_path(str(Path(__file__).parents[2] / "examples" / "python-junction" / "learner.py"))
        with contextlib.redirect_stdout(io.StringIO()) as output, contextlib.redirect_stderr(io.StringIO()):
            learner["main"]("market-town", "12")
        delays = {line.split(":")[0]: float(line.split()[1]) for line in output.getvalue().splitlines()}
        self.assertLess(delays["trained"], 0.8 * min(delays["untrained"], delays["fixed"]))
