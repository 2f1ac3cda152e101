"""EN 1997-1: the combinations and partial factors for the ground under a footing."""

import numpy as np

from pieli.checks.codes.answers import GroundSets
from pieli.checks.codes.combinations import is_variable
from pieli.checks.codes.eurocode.actions import EurocodeActions, variable_factor
from pieli.checks.codes.ground import GroundRules
from pieli.model.actions import Action


class EurocodeGround(GroundRules, frozen=True):
    action_rules: EurocodeActions

    def ground_sets(self, actions: tuple[Action, ...]) -> GroundSets:
        """EN 1997-1 2.4.7.3.4.3: sets A1, M1 and R2."""
        rules = self.action_rules
        design = rules.combinations(actions, "ultimate")
        variable = np.array([is_variable(action) for action in actions], dtype=bool)
        return GroundSets(
            design=design,
            unfactored=np.where(variable, design.factors / variable_factor(rules), np.sign(design.factors)),
            equilibrium=rules.combinations(actions, "equilibrium"),
            characteristic=rules.combinations(actions, "characteristic"),
            quasi_permanent=rules.combinations(actions, "quasi_permanent"),
            bearing_factor=rules.choice("ground.gamma_bearing"),
            sliding_factor=rules.choice("ground.gamma_sliding"),
        )
