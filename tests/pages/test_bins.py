import pytest

from engine.cli import main


@pytest.mark.parametrize("name", ["gen-triplets-60", "gen-uniform-120"], ids=["abreast", "above 30 bins"])
def test_each_heading_stands_over_its_own_picture(visit, name):
    page = visit("bins", set=name, method="ffd", beside="bfd").place()
    shown = [node for node in page if node.type in ("subheader", "plotly_chart")]
    assert [node.type for node in shown[:4]] == ["subheader", "plotly_chart"] * 2
    for heading, picture in (shown[:2], shown[2:4]):
        assert heading.value.partition(",")[0] in picture.proto.spec  # as "ffd: 24 bins"


def test_a_link_opens_an_instance_of_a_seeded_set(visit):
    analyst = visit("bins", set="gen-uniform-1000@3", instance="gen-uniform-1000@3-07", method="ffd", beside="bfd")
    assert [heading.value.partition(":")[0] for heading in analyst.app.subheader] == ["ffd", "bfd"]
    assert "1,000 items of" in analyst.text()


def test_a_packing_that_is_not_proved_has_no_proof(visit):
    assert "there is no proof" in visit("bins", set="gen-triplets-60", method="ffd").text()


@pytest.mark.long
def test_bins_offers_a_proof_that_check_confirms(visit, tmp_path):
    analyst = visit("bins", set="gen-triplets-60", method="ffd", beside="auto").press("Write the proof")
    name, data = analyst.download("Download the proof")
    (tmp_path / name).write_bytes(data)
    assert (name, main(["check", str(tmp_path / name)])) == ("gen-triplets-60-00.proof", 0)


def test_several_measures_are_mapped_and_any_of_them_is_drawn(visit):
    analyst = visit("bins", set="gen-vector-5", method="ffd", measure="Measure 4")
    columns, fill, _ = (node.proto.spec for node in analyst.place() if node.type == "plotly_chart")
    assert "Measure 4, in the file" in columns and "Measure 5" in fill
    assert "60 items with 5 measures" in analyst.text()


def test_a_method_that_cannot_keep_the_rule_says_so_beside_one_that_can(visit):
    analyst = visit("bins", set="gen-classes-200", method="mbs", beside="ffd")
    assert "mbs cannot keep a limit on the groups" in analyst.text() and "at most 2 of the 10 classes" in analyst.text()
    assert [heading.value.partition(":")[0] for heading in analyst.app.subheader] == ["ffd"]
