"""The Ballast page, at the present GM alone, which has a database."""

from PySide6.QtWidgets import QLabel


def test_it_plots_what_was_judged_and_drops_it_with_the_range(kernels, tab, until):
    page = tab.ballast
    tab.switch.select("Ballast")
    assert (page.low.placeholderText(), page.high.placeholderText()) == ("1.75", "3.75")
    page.low.setText("2.75")
    page.high.setText("2.75")
    page.start.click()
    assert page.start.text() == "Cancel"
    until(lambda: page.start.text() != "Cancel")
    hours, margins = page.chart.figure.charts()
    assert list(hours.series[0].y) == [tab.voyage.passage.hours_judged(False)]
    assert list(margins.series[1].y) == [tab.voyage.passage.least_margin_m]
    assert {"present", "best"} <= {each.label for each in hours.series}
    assert not page.grab().isNull()
    assert any("Keep the present GM" in each.text() for each in page.findChildren(QLabel))
    page.high.setText("3")
    assert page.chart.figure is None
