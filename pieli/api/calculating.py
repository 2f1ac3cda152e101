"""Work out the cases of a file, and write them as a document and sheets."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from msgspec.structs import replace

from pieli.checks.aids.calc import run_case
from pieli.io.output_folder import replacing_outputs
from pieli.model.cases import CaseFile, MemberResult
from pieli.model.checks import CaseResult
from pieli.model.results import Results

DOCUMENT = "calculations.html"


def run_cases(file: CaseFile) -> list[CaseResult]:
    """The members are marked in the order of the file, each kind from 1."""
    answers, counts = [], Counter[str]()
    for table in file.case:
        answer = run_case(table)
        if isinstance(answer, MemberResult):
            prefix = (answer.element.mark or "").partition("-")[0]
            counts[prefix] += 1
            answer = replace(answer, results=_headed(answer, f"{prefix}-{counts[prefix]}", file))
        answers.append(answer)
    return answers


def _headed(answer: MemberResult, mark: str, file: CaseFile) -> Results:
    return replace(
        answer.results,
        elements=(replace(answer.element, key=mark, mark=mark),),
        project=file.title_block.project,
        title_block=file.title_block,
        language=file.language,
    )


def write_cases(file: CaseFile, answers: Sequence[CaseResult], folder: Path) -> list[Path]:
    """The document of all the cases, and each member's sheet as DXF and as PDF."""
    from pieli.drawings.write import write_lone_sheet
    from pieli.io.report.cases import cases_page

    with replacing_outputs(folder, (), manifest=".pieli-calc") as (staging, written):
        (staging / DOCUMENT).write_bytes(cases_page(file, answers).encode())
        for answer in answers:
            if isinstance(answer, MemberResult) and answer.element.parts:
                write_lone_sheet(answer.results, staging)
    return written
