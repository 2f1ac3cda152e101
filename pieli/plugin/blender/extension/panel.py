"""The sidebar panel."""

import textwrap
from typing import Any

import bpy

from . import bonsai_adapter, objects, runner

_STATUS_ICONS = {"pass": "CHECKMARK", "fail": "CANCEL", "not_checked": "QUESTION", "out_of_scope": "REMOVE"}
_SEVERITY_ICONS = {"error": "CANCEL", "warning": "ERROR", "info": "INFO"}


class PIELI_UL_results(bpy.types.UIList):  # type: ignore[misc]
    def draw_item(
        self, context: Any, layout: Any, data: Any, item: Any, icon: int, active: Any, name: str
    ) -> None:
        row = layout.split(factor=0.75)
        row.label(text=item.name, icon=_STATUS_ICONS[item.status], translate=False)
        row.label(text=f"{item.utilisation:.2f}" if item.status in ("pass", "fail") else "")


class PIELI_UL_findings(bpy.types.UIList):  # type: ignore[misc]
    def draw_item(
        self, context: Any, layout: Any, data: Any, item: Any, icon: int, active: Any, name: str
    ) -> None:
        layout.label(
            text=f"{item.name} ({len(item.global_ids.split())})", icon=_SEVERITY_ICONS[item.severity]
        )


class PIELI_PT_sidebar(bpy.types.Panel):  # type: ignore[misc]
    bl_label = bl_category = "Pieli"
    bl_space_type, bl_region_type = "VIEW_3D", "UI"

    def draw(self, context: Any) -> None:
        layout, state = self.layout, context.scene.pieli
        if bonsai_adapter.has_model():
            layout.label(text="The model that is open in Bonsai")
        else:
            layout.prop(state, "model")
        for name in ("code", "settings", "loads", "out", "assume_concrete"):
            layout.prop(state, name)
        _buttons(layout)
        if state.error:
            box = layout.box()
            box.alert = True
            _paragraph(box, state.error, context)
        if state.summary:
            _results(layout, state, context)


def _buttons(layout: Any) -> None:
    if runner.current is not None:
        layout.progress(factor=runner.current.fraction, text=runner.current.stage)
        layout.operator("pieli.cancel", icon="X")
        return
    if runner.needs_set_up():
        layout.operator("pieli.set_up", text="Set Up: Download Libraries", icon="IMPORT")
    row = layout.row(align=True)
    row.operator("pieli.check", icon="PLAY")
    row.operator("pieli.check", text="Check Selection").selection = True


def _results(layout: Any, state: Any, context: Any) -> None:
    _paragraph(layout, state.summary, context)
    layout.template_list("PIELI_UL_results", "", state, "results", state, "active_result")
    if 0 <= state.active_result < len(state.results):
        result = state.results[state.active_result]
        _paragraph(layout, result.reason, context)
        if result.drawing:
            layout.operator("pieli.open", text="Open Drawing", icon="FILE").file = result.drawing
    row = layout.row(align=True)
    row.operator("pieli.colour")
    row.operator("pieli.restore_colours")
    row = layout.row(align=True)
    row.operator("pieli.toggle_bars", text="Hide Bars" if objects.has_bars(context.scene) else "Show Bars")
    row.operator("pieli.open", text="Open Report").file = "report.html"
    if state.findings:
        layout.label(text="Findings")
        layout.template_list("PIELI_UL_findings", "", state, "findings", state, "active_finding", rows=3)
    if 0 <= state.active_finding < len(state.findings):
        _paragraph(layout, state.findings[state.active_finding].message, context)
    _paragraph(layout, "For a responsible engineer to review. The report says what is not covered.", context)


def _paragraph(layout: Any, text: str, context: Any) -> None:
    """Labels do not wrap by themselves."""
    pixels = context.region.width / (context.preferences.system.ui_scale or 1) if context.region else 300
    column = layout.column(align=True)
    for line in textwrap.wrap(text, max(int(pixels / 7), 20)):
        column.label(text=line, translate=False)


CLASSES = (PIELI_UL_results, PIELI_UL_findings, PIELI_PT_sidebar)
