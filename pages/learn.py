"""Why do nested models need a test of their own?"""

from pages.inner import open_page

# isort: split
from nestdash.ui.sections import learn_page

open_page("learn")
learn_page.show(learn_page.menu())
