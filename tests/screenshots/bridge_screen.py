"""The bridge screen."""


def _under_way(stage, due_h):
    stage.context.set_ship("c11")
    stage.context.steer(270, 8)
    stage.meet_storm(due_h)
    stage.until(lambda: "beam on" in stage.bridge.blackout.text.text())
    return stage.window


def bridge(stage):
    """Acceptable now, with a storm coming, and the polar of an hour in it."""
    _under_way(stage, 16)
    stage.bridge.strip.slider.setValue(14)
    stage.until(lambda: stage.bridge.preview.cell and stage.bridge.preview.cell.confirmed)
    return stage.window


def bridge_night(stage):
    """In the storm."""
    stage.window.palettes.select("Night")
    stage.bridge.display.head_up.setChecked(True)
    stage.bridge.inputs.headers["loading"].click()
    return _under_way(stage, 3)
