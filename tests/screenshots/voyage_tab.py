"""The Voyage tab."""

from shipguide.gui.voyage.tab import VoyageTab


def voyage(stage):
    stage.context.set_ship("c11")
    stage.settle()
    stage.context.show_tab("Voyage")
    tab = stage.window.findChild(VoyageTab)
    tab.form.open_example()
    tab.form.speed.set_value(16)
    stage.until(lambda: tab.voyage is not None and tab.bar.isHidden())
    passage = tab.voyage.passage
    tab.choose_step(passage.steps.index(passage.unsafe[0].worst))
    tab.switch.select("Stretches")
    stage.until(lambda: tab.chart.is_drawn)
    return stage.window
