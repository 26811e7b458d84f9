"""The time-to-capsize page: the statistics of the user's flooding simulations or model tests."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QHBoxLayout, QPushButton, QWidget

from shipguide.base.errors import InputError
from shipguide.gui.analysis.page import AnalysisPage, Progress, Report, Work
from shipguide.gui.charts.figure import Figure
from shipguide.gui.context import Context
from shipguide.gui.widgets.controls import Choice, button, label, text_field
from shipguide.gui.widgets.file_dialog import TABLES, OpenDialog

CRITERIA = {
    "Traces: heel of 30° (ITTC)": "ittc",
    "Traces: heel of 15° (SOLAS)": "solas",
    "Traces: 3 min mean of 20°": "ittc-mean",
    "Traces: another angle": None,
}
INVITATION = Report(
    "Open the runs of a damaged ship, or try the example",
    "Times to capsize or roll traces, from flooding simulations or model tests. Flooding is not simulated here.",
)


@dataclass(frozen=True)
class _Question:
    paths: tuple[Path, ...]  # none for the example
    criterion: str
    t_max_s: float | None
    scale: float
    persons: int | None
    probability: float
    evacuation_min: float | None
    curve: Path | None
    column: str | None
    rate_hz: float | None


def _answer(question: _Question, progress: Progress) -> Report:
    # These bring scipy, so they are not imported on the window's thread.
    from shipguide.assessment import capsize_wording as wording
    from shipguide.assessment.capsize_criteria import Criterion
    from shipguide.assessment.fatalities import Consequences
    from shipguide.assessment.time_to_capsize import study_capsizes
    from shipguide.formats.records.capsize_runs import EXAMPLE, read_capsize_runs
    from shipguide.formats.records.evacuation_curve import read_evacuation_curve
    from shipguide.gui.charts import capsize as charts

    def cancelled() -> bool:
        progress(0.5)  # raises once the work is withdrawn
        return False

    given = Consequences(question.persons, question.probability)
    if question.curve:
        given = replace(given, curve=read_evacuation_curve(question.curve, question.persons))
    elif question.evacuation_min is not None:
        given = replace(given, evacuation_min=question.evacuation_min)
    # The list always shows a criterion, so its first one is no reason for a warning about a file of times.
    criterion = None if question.criterion == "ittc" else Criterion.named(question.criterion)
    runs = read_capsize_runs(
        question.paths or [EXAMPLE],
        t_max_s=question.t_max_s,
        criterion=criterion,
        scale=question.scale,
        column=question.column,
        rate_hz=question.rate_hz,
        traces=None if question.rate_hz is None else True,  # only a trace has a sampling rate
    )
    study = study_capsizes(runs, question.t_max_s, given, cancelled=cancelled)
    figures: dict[str, Figure] = {
        "Distribution": charts.distribution_chart(study),
        "Weibull plot": charts.weibull_chart(study),
        "Fatalities": charts.fatality_chart(study),
        "Figures": charts.CapsizeFigures(study),
    }
    detail = f"{wording.describe_runs(study)} Mean of the first five: {wording.seconds(study.mean_of_five_s)}."
    tone = "avoid" if study.capsizes else "unknown"
    return Report(wording.finding(study), detail, tone, figures, study.warnings, study)


class TimeToCapsizePage(AnalysisPage):
    uses_ship = False
    picture_name = "time-to-capsize.png"

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._paths: tuple[Path, ...] | None = None
        self._curve: Path | None = None
        self.browse, self.example = button("Open runs…"), button("Example")
        self._add_buttons(self.browse, self.example)
        self.source = self.add_input(label("No runs are open.", "small", wrap=True))
        self.source.setMinimumWidth(1)
        self.column = self.add_input(text_field("the column of the times or the roll", "auto", 134), "Column")
        self.rate = self.add_number("Samples", "the sampling rate", "Hz", 1.0, (1.0, 1000.0), None, 1.0)
        self.rate.edit.setPlaceholderText("auto")
        self.criterion = self.add_input(Choice(context.theme, "Capsize criterion"))
        self.criterion.addItems(list(CRITERIA))
        self.angle = self.add_number("Capsize at", "the capsize angle", "°", 5.0, (5.0, 180.0), 40.0, 40.0)
        self.t_max = self.add_number(
            "Run length", "the length of the runs", "s", 300.0, (300.0, 86_400.0), None, 1800.0
        )
        self.scale = self.add_number("Model scale", "the scale", "", 5.0, (1.0, 1000.0), 1.0, 1.0)
        self.persons = self.add_number("On board", "the number on board", "", 50.0, (50.0, 10_000.0), None, 1000.0)
        self.probability = self.add_number("P(flooding)", "the probability of flooding", "", 0.1, (0.0, 1.0), 1.0, 1.0)
        self.evacuation = self.add_number("Evacuate, min", "the evacuation time", "", 5.0, (35.0, 600.0), 80.0, 80.0)
        self.curve = button("Evacuation curve…")
        self._add_buttons(self.curve)
        self.t_max.edit.setPlaceholderText("auto")
        self.browse.clicked.connect(
            lambda: OpenDialog(self, "Open times to capsize or roll traces", TABLES).ask_for_several(self.open)
        )
        self.example.clicked.connect(lambda: self.open([]))
        self.curve.clicked.connect(self._change_curve)
        self.criterion.currentIndexChanged.connect(self._show_angle)
        self._show_angle()

    def open(self, paths: Sequence[Path]) -> None:
        """Those files, or with none the example."""
        self._paths = tuple(paths)
        names = paths[0].name + f" and {len(paths) - 1} more" * (len(paths) > 1) if paths else ""
        self.source.setText(names or "Example, drawn from the paper's fitted parameters")
        self.restart()

    def use_curve(self, path: Path | None) -> None:
        """An evacuation curve, or with None equation 14 again."""
        self._curve = path
        self.curve.setText("Remove the curve" if path else "Evacuation curve…")
        self.show_input(self.evacuation, path is None)
        self.restart()

    def work(self) -> Work:
        if self._paths is None:
            return lambda progress: INVITATION
        persons, scale, probability = self.persons.value(), self.scale.value(), self.probability.value()
        if persons is not None and persons != round(persons):
            raise InputError(f"the number on board is {persons:g}; it must be a whole number")
        named = CRITERIA[self.criterion.currentText()]
        question = _Question(
            self._paths,
            named or str(40.0 if self.angle.value() is None else self.angle.value()),
            self.t_max.value(),
            1.0 if scale is None else scale,
            None if persons is None else round(persons),
            1.0 if probability is None else probability,
            None if self._curve else self.evacuation.value(),
            self._curve,
            self.column.text().strip() or None,
            self.rate.value(),
        )
        return partial(_answer, question)

    def _add_buttons(self, *buttons: QPushButton) -> None:
        holder = QWidget()
        row = QHBoxLayout(holder)
        row.setContentsMargins(0, 0, 0, 0)
        for each in buttons:
            row.addWidget(each)
        self.add_input(holder)

    def _show_angle(self) -> None:
        self.show_input(self.angle, CRITERIA[self.criterion.currentText()] is None)

    def _change_curve(self) -> None:
        if self._curve:
            self.use_curve(None)
        else:
            OpenDialog(self, "Open an evacuation curve", TABLES).ask(self.use_curve)
