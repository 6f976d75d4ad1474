"""Which of these predictors, currencies or forecasts helps, and at which horizon?"""

from pages.inner import open_page

# isort: split
from nestdash.ui.forms import question
from nestdash.ui.sections import many_page, provenance
from nestdash.ui.shell import datasets, frame, models

heading = open_page("many")
with frame.stop_on_bad_input(remedy_on_data_page=True):
    dataset = datasets.current()
    model = models.chosen(dataset)
    question.confirm(dataset, model)
many_page.show(dataset, model, heading)
provenance.show(dataset)
