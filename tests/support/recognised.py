"""Read and recognise a model made with `IfcModel`."""

from pieli.checks.recognition import recognise, worth_reading
from pieli.io.ifc import read_model
from pieli.model.settings import Recognition, Settings


def structure_of(*models, settings=None, **recognition):
    """Of builders or paths. Other keywords are recognition settings."""
    settings = settings or Settings(recognition=Recognition(**recognition))
    sources = [getattr(model, "file", model) for model in models]
    return recognise(read_model(sources, settings, is_wanted=worth_reading(settings)), settings)


def codes(structure):
    return {finding.code for finding in structure.findings}


def decisions(member):
    return [evidence.decision for evidence in member.evidence]
