"""The result of many comparisons: its cells, with their verdict and their printed forms."""

from nestdash.many import conclusion, printing
from nestdash.many.cells import Cells
from nestdash.spec import checks
from nestdash.verdicts.verdict import Verdict


class Screen(Cells):
    def verdict(self, alpha: float = 0.05) -> Verdict:
        """The answer in words. It follows the adjusted p-values."""
        return conclusion.verdict(self, checks.level(alpha))

    def facts(self) -> dict[str, str]:
        """The models, the dates and the settings, in words."""
        return conclusion.facts(self)

    def to_text(self, alpha: float = 0.05) -> str:
        return printing.text(self, alpha)

    def to_html(self, alpha: float = 0.05) -> str:
        return printing.html(self, alpha)

    def __repr__(self) -> str:
        return self.to_text()

    def _repr_html_(self) -> str:
        return self.to_html()
