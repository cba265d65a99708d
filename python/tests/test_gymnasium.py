import unittest
import warnings

from gymnasium.utils.env_checker import check_env

from trafficplatform import JunctionEnv


class Conventions(unittest.TestCase):
    def test_its_own_checker_passes_and_its_spaces_sample_within_the_mask(self):
        with JunctionEnv("market-town", "market", options=["--until", "100"]) as env, warnings.catch_warnings(action="ignore"):
            check_env(env, skip_render_check=True)
            observation, _ = env.reset(seed=2)
            for _ in range(15):
                action = env.action_space.sample(observation["action_mask"])
                self.assertTrue(observation["action_mask"][action])
                observation = env.step(action)[0]
                self.assertIn(observation, env.observation_space)
