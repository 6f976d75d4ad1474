import json

import nestdash
from nestdash.figures import projection


def test_an_enlarged_figure_is_valid_and_shows_the_same_values():
    result = nestdash.compare(nestdash.load_example("predictable"), "y", extra="x")
    widths = []
    for figure in result.figures().values():
        before = figure.to_json()
        large = projection.enlarged(figure)
        assert figure.to_json() == before and type(large)(json.loads(large.to_json())).data
        assert large.layout.xaxis.tickfont.size >= 16
        for old, new in zip(json.loads(before)["data"], json.loads(large.to_json())["data"], strict=True):
            assert (old["x"], old["y"]) == (new["x"], new["y"])
            if "line" in old:
                widths.append((old["line"]["width"], new["line"]["width"]))
    assert widths and all(new > 1.5 * old for old, new in widths)
