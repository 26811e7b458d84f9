"""The page that plots her measured roll against what was predicted, over the whole record."""

from functools import partial
from pathlib import Path

import numpy as np
from PySide6.QtGui import QShowEvent

from shipguide.base.errors import InputError
from shipguide.gui.analysis.page import AnalysisPage, Progress, Report, Work
from shipguide.gui.charts.record import comparison_charts
from shipguide.gui.context import Context
from shipguide.gui.widgets.controls import button, label
from shipguide.gui.widgets.file_dialog import SaveDialog
from shipguide.guidance.witness.wording import tightened
from shipguide.store.half_hours import HalfHour, write_half_hours
from shipguide.store.motions import MotionRecord
from shipguide.watch.state import State

LEAST_DEG = 2.0  # below which a list or the sensor's error outweighs the roll
ABOUT = (
    "Each point is a half hour from the sensors, in any loading. The prediction is the largest roll in three hours, "
    "so most points should lie below the line."
)
NOTES = (
    "A miss may be the forecast's, the loading's or the model's. A list or a turn counts as measured roll.",
    "No prediction here was raised by her own roll. After a heavy roll the one before it serves while course, speed "
    "and sea are alike; otherwise the half hour has none.",
)


def _half_hours(ship: str) -> list[HalfHour]:
    return [each for each in MotionRecord().half_hours() if each.judged.ship == ship]


def _answer(ship: str, progress: Progress) -> Report:
    hers = _half_hours(ship)
    both = [each for each in hers if None not in (each.judged.predicted_roll_deg, each.measured.largest_roll_deg)]
    if not both:
        detail = "A half hour is plotted once the sensors have given her roll while the bridge had a verdict."
        return Report(f"No measured and predicted roll is recorded for {ship}", detail, result=hers)
    pairs = [(each.measured.largest_roll_deg, each.judged.predicted_roll_deg) for each in both]
    rolled, predicted = np.abs(np.array(pairs, float)).T
    over = int(((rolled > predicted) & (rolled >= LEAST_DEG)).sum())
    headline = f"She rolled more than predicted in {over:,} of {len(both):,} half hours"
    detail = f"Rolls under {LEAST_DEG:g}° are not counted as more. Her largest here was {rolled.max():.1f}°."
    left_out = [f"Half hours with no prediction or no roll, which are not plotted: {len(hers) - len(both):,}."]
    notes = [*left_out * (len(both) < len(hers)), *NOTES]
    return Report(headline, detail, "info", comparison_charts(both), notes, hers)


class MeasuredRollPage(AnalysisPage):
    """It reads the record anew each time that it is shown."""

    picture_name = "measured-roll.png"

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.add_heading("Her own record")
        self.side.addWidget(label(ABOUT, "small", wrap=True))
        self.tightening, self.undo_button = label(role="notice", wrap=True), button("Undo the tightening")
        self.side.addWidget(self.tightening)
        self.side.addWidget(self.undo_button)
        self.undo_button.clicked.connect(self._undo)
        context.changed.connect(self._show_tightening)
        self._show_tightening(context.state)
        self.table_button = button("Export CSV…", "plain")
        self.table_button.setEnabled(False)
        self.toolbar.addWidget(self.table_button)
        self.table_button.clicked.connect(self._choose_table)
        self.reported.connect(self._enable)

    def work(self) -> Work:
        return partial(_answer, self.condition.ship.name)

    def save_table(self, path: Path) -> None:
        """Every half hour of this ship's."""
        try:
            write_half_hours(_half_hours(self.condition.ship.name), path)
        except InputError as error:
            self.context.notify(str(error))
        else:
            self.context.notify(f"Saved {path}")

    def showEvent(self, event: QShowEvent) -> None:
        self.restart()
        super().showEvent(event)

    def _show_tightening(self, state: State) -> None:
        words = tightened(state.rules.witness.roll_ratio if state.rules else 1.0)
        self.tightening.setText(f"{words} Undo that if the cause is known and gone, such as a wrong GM.")
        for each in (self.tightening, self.undo_button):
            each.setVisible(bool(words))

    def _undo(self) -> None:
        self.context.bridge.undo_tightening()
        self.context.update()

    def _enable(self, report: Report | None) -> None:
        self.table_button.setEnabled(bool(report and report.result))

    def _choose_table(self) -> None:
        SaveDialog(self, "Export the half hours", "CSV (*.csv)", "measured-roll.csv").ask(self.save_table)
