"""The IfcPatch recipe `Reinforce`."""

import logging

import ifcopenshell

import pieli
from pieli.io.reinforced import reinforce
from pieli.text.stability import stability_warnings


class Patcher:
    def __init__(
        self,
        file: ifcopenshell.file,
        logger: logging.Logger | None = None,
        code: str = "",
        settings: str = "",
    ) -> None:
        """Check the concrete walls, columns and footings, and add their verdicts and the bars that passed.

        :param code: EC2-FI, EC2, B4 or SP52. If empty, the one in the settings.
        :param settings: The path of a settings file. If empty, the defaults.
        """
        self.file = file
        self._logger = logger or logging.getLogger("IFCPatch")
        self._code, self._settings = code or None, settings or None

    def patch(self) -> None:
        results = pieli.check(self.file, code=self._code, settings=self._settings)
        reinforce(self.file, results)
        for warning in stability_warnings(results):
            self._logger.warning("%s", warning)
        for element in results.elements:
            if element.status in ("fail", "not_checked"):
                self._logger.warning(
                    "%s %s: %s. %s", element.mark, element.global_id, element.status, element.reason
                )
        self._logger.info("%d elements pass and have their bars.", results.count("pass"))
