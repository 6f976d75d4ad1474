from xml.etree import ElementTree

import nestdash
from benchmarks.many import useless
from nestdash.export import heat_svg
from nestdash.labels import format_number, format_p
from nestdash.many.conclusion import OVERALL


def test_the_drawing_has_every_cell_and_names_stay_text():
    name = "<script>a & b\x01</script>"
    frame = useless(150, 2, 0).rename(columns={"x1": name})
    frame["y"] += frame["x2"].shift(1).fillna(0)
    table = nestdash.screen(frame, "y", [], {name: "x2", "Noise": "lag(x2, 9)", "None": "absent"}, [1, 2], 49)
    svg = ElementTree.fromstring(heat_svg.heat_map(table, "adjusted_p_value", ["From <here>."], 0.05, "R² of <y>"))
    assert {each.tag.split("}")[1] for each in svg} == {"title", "rect", "text"}
    texts, summary = [each.text or "" for each in svg], table.summary().dropna(subset="n")
    assert {name.replace("\x01", " "), "From <here>.", "R² of <y>", "None", *OVERALL.values()} <= set(texts)
    for row in summary.itertuples():
        beside = texts[texts.index(f"{format_number(100 * row.r2_oos, 2)}%") + 1]
        assert format_p(row.adjusted_p_value) in beside
    rejections = sum((each["adjusted_p_value"] <= 0.05).sum() for each in (summary, table.overall()))
    assert sum("stroke" in each.attrib for each in svg) == rejections > 0
