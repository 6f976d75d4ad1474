"""How does the answer move with π₀, λ₁, λ₂ and τ₀?"""

from pages import open_page

# isort: split
from nestdash.ui.sections import provenance, screening, tuning_maps
from nestdash.ui.shell import controls, datasets, frame, models

open_page("tuning")
views = {"maps": "Across the inputs", "many": "Across currencies or predictors"}
view = controls.segments("tuning_view", "View", views, label_visibility="collapsed")
with frame.stop_on_bad_input(remedy_on_data_page=True):
    dataset = datasets.current()
    model = models.chosen(dataset)
    if view == "maps":
        dataset = models.focused(dataset, model)
        result = models.result_of(dataset, model)
        tuning_maps.maps(result)
        tuning_maps.along_pi0(dataset, model, result)
    else:
        screening.show(dataset, model)
provenance.show(dataset)
