"""The module paths of releases 1.0 and 1.1, which go on working. Nothing inside the project uses them."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType
from typing import Any

# Below `nestdash`, each old path and the module that now has its names; or the modules, if they were shared out.
MOVED = {
    "all_splits": "pair.all_splits",
    "analysis": "export.analysis",
    "calibration": "lab.calibration",
    "caution": "data.caution",
    "checks": "spec.checks",
    "cli": "commands.main",
    "comparing": "pair.comparing",
    "description": "spec.description",
    "diagnostics": "verdicts.doubts",
    "examination": "verdicts.findings",
    "flags": "commands.flags",
    "forecasting": "fitting.forecasting",
    "lag_order": "fitting.lag_order",
    "lessons": "lab.lessons",
    "options": "spec.kinds",
    "paper": "lab.paper",
    "peer_results": "inference.other_results",
    "peers": "inference.other_tests",
    "resampling": "inference.resampling",
    "result": "pair.result",
    "screening": "many.calls",
    "search_results": "pair.search_report",
    "searching": "pair.search",
    "sensitivity": "pair.p_value_maps",
    "simulation": "lab.simulation",
    "theory": "lab.theory",
    "verdict": "verdicts.verdict",
    "wording": "verdicts.settings_text",
    "commands.many": "commands.table_command",
    "commands.one": "commands.pair_command",
    "core.bootstrap": "core.null.null_model",
    "core.design": "core.variables.design",
    "core.expressions": "core.variables.expressions",
    "core.feedback": "core.null.feedback",
    "core.forecasts": "core.ols.schemes",
    "core.links": "core.null.links",
    "core.outside": "core.null.outside",
    "core.peers": "core.beyond.other_statistics",
    "core.rebuilding": "core.null.rebuilding core.null.links",
    "core.running": "core.ols.recursive core.ols.rolling",
    "core.searches": "core.null.multiple_testing",
    "core.selection": "core.ols.bic",
    "core.simulation": "core.monte_carlo",
    "core.summing": "core.null.summing",
    "core.symptoms": "core.beyond.symptoms",
    "core.tails": "core.null.tails",
    "core.transforms": "core.variables.transforms",
    "core.windows": "core.ols.rolling",
    "data.calendar": "data.time.calendar",
    "data.dating": "data.time.dating",
    "data.filling": "data.time.filling",
    "data.frames": "data.dataframes",
    "data.fred.sources": "data.fred.fallbacks",
    "data.frequency": "data.time.frequency",
    "data.periods": "data.time.periods",
    "data.reader.arrays": "data.reader.patterns",
    "data.reader.dates.labels": "data.reader.dates.year_parts",
    "data.reader.dates.text": "data.reader.dates.written",
    "data.reader.options": "data.reader.overrides",
    "data.reader.sheets": "data.reader.workbook",
    "data.reader.words": "data.reader.keywords",
    "data.sampling": "data.time.alignment",
    "data.timing": "data.time.availability",
    "data.values": "data.term_preview",
    "export.many": "export.many_files",
    "export.sheets": "export.spreadsheets",
    "figures.efficiency": "figures.efficiency_maps",
    "figures.lessons": "figures.lesson_plots",
    "figures.many": "figures.many_plots",
    "figures.paper": "figures.simulation_plots",
    "figures.peers": "figures.fluctuation_plot",
    "figures.power": "figures.power_curves",
    "figures.results": "figures.forecast_plots",
    "figures.simulation": "figures.simulation_plots",
    "figures.tuning": "figures.p_value_plots",
    "many.draws": "many.joint_draws",
    "many.fitting": "many.shared_dates",
    "many.table": "many.screen many.cells",
    "many.words": "many.conclusion many.cells",
    "sliders.power": "sliders.power_steps",
    "sliders.rates": "sliders.rate_steps",
    "sliders.results": "sliders.result_steps",
    "ui.cached.bootstrap": "ui.cached.jobs",
    "ui.cached.datasets": "ui.cached.downloads",
    "ui.cached.paper": "ui.cached.simulation_runs",
    "ui.cached.results": "ui.cached.fits",
    "ui.cached.screening": "ui.cached.table_jobs",
    "ui.cached.simulations": "ui.cached.simulation_runs",
    "ui.cached.tables": "ui.cached.slider_tables",
    "ui.cached.tuning": "ui.cached.search_parts",
    "ui.cached.uploads": "ui.cached.held_files",
    "ui.forms.many": "ui.forms.many_form",
    "ui.forms.model": "ui.forms.model_form",
    "ui.forms.options": "ui.forms.options_form",
    "ui.forms.power": "ui.forms.power_form",
    "ui.forms.simulation": "ui.forms.simulation_form",
    "ui.forms.source": "ui.forms.source_form",
    "ui.forms.typed": "ui.forms.text_boxes",
    "ui.sections.efficiency": "ui.sections.efficiency_page",
    "ui.sections.lessons": "ui.sections.learn_page",
    "ui.sections.many_sharing": "ui.sections.many_page",
    "ui.sections.power": "ui.sections.power_page",
    "ui.sections.screening": "ui.sections.many_page",
    "ui.sections.simulation": "ui.sections.simulation_page",
    "ui.sections.tuning_maps": "ui.sections.tuning_page",
    "ui.shell.analysis": "ui.shell.current_analysis",
    "ui.shell.packing": "ui.shell.live",
    "ui.shell.preload": "imports",
    "ui.shell.screens": "ui.shell.current_table",
}
_PARENTS = {old.rpartition(".")[0] for old in MOVED}


def attribute(package: str, name: str) -> ModuleType:
    """An old module, reached as an attribute of its package."""
    if f"{package}.{name}".removeprefix("nestdash.") not in MOVED:
        raise AttributeError(f"module {package!r} has no attribute {name!r}")
    return import_module(f"{package}.{name}")


class _Package(ModuleType):
    def __getattr__(self, name: str) -> ModuleType:
        return attribute(self.__name__, name)


class Finder:
    """For `sys.meta_path`. An old path gives the new module itself, so its classes and its state are the same."""

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        top, _, below = name.partition(".")
        if top != "nestdash" or not below:
            return None
        if below in MOVED:
            return ModuleSpec(name, self)  # type: ignore[arg-type]
        if spec := PathFinder.find_spec(name, path) if below in _PARENTS else None:
            vars(spec.loader)["create_module"] = lambda spec: _Package(spec.name)
        return spec

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        homes = [import_module(f"nestdash.{new}") for new in MOVED[module.__name__.partition(".")[2]].split()]
        if len(homes) == 1:
            sys.modules[module.__name__] = homes[0]
            return
        for home in reversed(homes):
            vars(module).update({name: value for name, value in vars(home).items() if not name.startswith("__")})
