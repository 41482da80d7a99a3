from fractions import Fraction

import pytest

from engine.orders.assembly import OnHand, assemble
from engine.orders.fields import StockText
from engine.orders.form import Form, field_of, form_of
from engine.orders.order import Saw, Supply
from engine.readers.items import Item, ItemList, Notation
from tests.orders.building import order_of

MM, INCHES, METRES, BARE = Notation("mm"), Notation("in"), Notation("m"), Notation()
COMMA = Notation("mm", decimal_mark=",")
FEET = Notation("in", style="feet and inches")
BAR, OFFCUT = "size-0", "size-1"


def listed(notation=MM, sizes=(700, 2400), materials=("",)):
    return ItemList(tuple(Item(Fraction(size), 2, "", name) for size in sizes for name in materials), notation)


def typed(notation=MM, form=None, **texts):
    form = form or Form()
    for name, text in texts.items():
        form = form.typing({"bar": BAR, "offcut": OFFCUT}.get(name, name), text, notation)
    return form


def read(form, item_list, **rack):
    return assemble(item_list, form.typed(item_list.notation), lambda listed: OnHand(listed, **rack))


def sizes(order, material=""):
    return [supply.size for supply in order.stock_for(material)]


def test_numbers_keep_their_unit_beside_a_list_in_another():
    form = typed(bar="6000", kerf="3", offcut="950; 1.2 m")
    assert [form.text(name, INCHES) for name in (BAR, "kerf", OFFCUT)] == ["6000 mm", "3 mm", "950 mm; 1.2 m"]
    assert form.text(BAR, MM) == "6000"
    order = read(form, listed(INCHES, (30, 96))).order
    assert (sizes(order)[0], order.settings.kerf) == (6000 / Fraction("25.4"), 3 / Fraction("25.4"))


@pytest.mark.parametrize(("first", "second", "mark"), [(MM, COMMA, "."), (COMMA, MM, ",")])
def test_numbers_keep_their_value_beside_another_decimal_mark(first, second, mark):
    form = typed(first, bar="6000", kerf=f"3{mark}175", **{"price-0": f"42{mark}125"})
    settings = read(form, listed(second)).order.settings
    assert (settings.kerf, settings.stock[0].price) == (Fraction("3.175"), Fraction("42.125"))


def test_a_list_with_no_unit_takes_that_of_the_stock():
    assert read(typed(BARE, bar="6000 mm", kerf="3"), listed(BARE)).order.notation == MM


@pytest.mark.parametrize(
    ("lengths", "texts", "units"),
    [
        ((2400,), {"bar": "6 m"}, ["mm", "m"]),
        (("0.7", "2.4"), {"bar": "6000 mm"}, ["cm", "m", "in", "ft", "mm"]),
        ((2400,), {"bar": "6000", "kerf": '1/8"'}, ["mm"]),
        ((96,), {"bar": "240", "kerf": "3 mm"}, ["mm", "cm", "in"]),
    ],
)
def test_the_unit_of_a_list_that_has_none_is_asked_where_it_is_absurd_or_only_the_saws(lengths, texts, units):
    (fault,) = read(typed(BARE, **texts), listed(BARE, lengths)).faults
    assert (fault.field, list(fault.answers.values())) == ("unit", units)


def test_a_sample_fills_empty_fields_and_takes_only_its_own_away():
    stock = map(StockText.from_flag, ("4000::8", "5000::9"))
    form = typed(kerf="5").filling(stock, {"kerf": "3", "trim": "10"}, MM, brought=True)
    assert [form.text(name, MM) for name in (BAR, "kerf", "trim")] == ["4000", "5", "10"]
    assert typed(form=form, keep="900").without_brought() == typed(kerf="5", keep="900")


@pytest.mark.parametrize(
    ("notation", "name", "text", "meant"),
    [
        (MM, "offcut", "950 830", ["950; 830", "950830 mm"]),
        (MM, "offcut", "610; 950 830 mm", ["610; 950 mm; 830 mm", "610; 950830 mm"]),
        (MM, "offcut", "1250 830", ["1250; 830"]),
        (MM, "offcut", "950, 830, 610", ["950; 830; 610"]),
        (MM, "offcut", "950,830", ["950; 830"]),
        (COMMA, "offcut", "950,835", ["950; 835", "950.8350 mm"]),
        (MM, "offcut", "2.3", ["2.3 m", "2.3 ft", "2.3 mm"]),
        (INCHES, "offcut", "4', 8'", ["4'; 8'"]),
        (MM, "offcut", "1 m 2 m", ["1 m; 2 m"]),
        (FEET, "bar", "12", ["12 ft", "12 in"]),
        (FEET, "offcut", "4", ["4 ft", "4 in"]),
        (MM, "bar", "6000 7500", ["6000; 7500"]),
        (MM, "bar", "6", ["6 m", "6 ft", "6 mm"]),
        (MM, "bar", "600000", ["600000 mm"]),
        (METRES, "bar", "6000", ["6000 mm", "6000 m"]),
        (METRES, "kerf", "3", ["3 mm", "3 m"]),
        (INCHES, "kerf", "3", ["3 mm", "3 in"]),
        (METRES, "keep", "1000", ["1000 mm", "1000 cm", "1000 in", "1000 m"]),
    ],
)
def test_an_ambiguous_or_absurd_size_is_asked_about_and_each_answer_settles_it(notation, name, text, meant):
    item_list = listed(
        notation, {MM: (700, 2400), METRES: ("0.7", "2.4"), INCHES: (30, 96), FEET: (9, 96)}.get(notation, (700,))
    )
    form = typed(notation, bar="12 m")
    (fault,) = read(typed(notation, form, **{name: text}), item_list).faults
    assert list(fault.answers.values()) == meant
    assert all(read(typed(notation, form, **{name: answer}), item_list).order for answer in meant)


@pytest.mark.parametrize(
    ("notation", "text", "size"),
    [(MM, "6 000", 6000), (MM, "12 500", 12500), (COMMA, "745,5", "745.5"), (COMMA, "2,125 m", 2125), (MM, "90", 90)],
)
def test_a_plain_size_is_not_asked_about(notation, text, size):
    assert sizes(read(typed(notation, bar="6 m", offcut=text), listed(notation)).order)[1] == Fraction(size)


def test_a_text_for_a_line_that_is_gone_does_not_come_back_in_the_next():
    form = typed(form=Form().removing(Form().group("offcuts")), offcut="900")
    assert form.adding("offcuts").text(OFFCUT, MM) == ""


def test_every_field_at_fault_is_named():
    form = typed(bar="six", kerf="2 kg", most_pieces="0", setup_cost="dear", **{"number-0": "2.5", "number-1": "3"})
    fields = {field_of(fault) for fault in read(form, listed()).faults}
    assert fields == {BAR, "number-0", OFFCUT, "kerf", "most_pieces", "setup_cost"}


def test_a_line_waits_while_its_material_is_not_in_the_list():
    form = Form().filling([StockText("6000"), StockText("900", material="Oak 20", offcut=True)], {}, MM)
    assert sizes(read(form, listed(materials=["Ash"])).order, "Ash") == [6000]
    assert sizes(read(form, listed(materials=["Ash", "OAK  20"])).order, "OAK  20") == [900, 6000]


def test_an_offcut_is_never_given_to_a_material_by_a_guess():
    (fault,) = read(typed(bar="6000", offcut="900"), listed(materials=["Ash", "Oak"])).faults
    assert field_of(fault) == "material-1"


def test_stock_for_one_material_comes_before_the_racks_and_that_before_the_common_size():
    rack = [Supply(Fraction(5000), material=name, entry=entry) for entry, name in enumerate(("Ash", "Oak"), 1)]
    item_list = listed(materials=["Ash", "Oak", "Elm"])
    assert read(Form(), item_list, stock=rack).lacking == ["Elm"]
    form = Form().filling([StockText("6000"), StockText("4000", material="Oak")], {}, MM)
    order = read(form, item_list, stock=rack).order
    assert [sizes(order, name) for name in order.materials] == [[5000], [4000], [6000]]


def test_a_list_with_no_material_is_cut_from_the_typed_size_and_not_from_the_racks():
    rack = [Supply(Fraction(5000), entry=1), Supply(Fraction(900), 1, offcut=True, entry=2)]
    assert sizes(read(Form(), listed(), stock=rack).order) == [5000, 900]
    assert sizes(read(typed(bar="6000"), listed(), stock=rack).order) == [6000, 900]


def test_a_filled_field_of_the_saw_holds_for_every_material_and_an_empty_one_is_the_racks():
    rack = {"saw": Saw(Fraction(3), Fraction(10)), "saws": {"Oak": Saw(Fraction(4), Fraction(20))}}
    settings = read(typed(bar="6000", kerf="0"), listed(materials=["Ash", "Oak"]), **rack).order.settings
    assert (settings.saw_for("Ash"), settings.saw_for("Oak")) == (Saw(0, 10), Saw(0, 20))


@pytest.mark.parametrize("notation", [COMMA, Notation("in", style="feet and inches"), Notation("ft")])
def test_an_orders_form_gives_that_order(notation):
    saw = {"kerf": "3mm", "trim": '1/8"', "keep": "2'", "most_sizes": 3, "setup_cost": Fraction(5, 2)}
    order = order_of([(10, 2)], "6m:3:12.5", "20ft", offcuts=["1 m:2", "2 m", "3 m"], notation=notation, **saw)
    assert read(form_of(order), order.item_list).order == order


@pytest.mark.parametrize(("stock", "kerf"), [("5mm", "0"), ("900000mm", "40mm")])
def test_the_form_of_an_unusual_order_asks_nothing(stock, kerf):
    order = order_of([(700, 2)], stock, kerf=kerf, offcuts=["2mm"])
    assert read(form_of(order), order.item_list).order == order
