"""Forms that real files had, and their twins: what needs no question, what does, and what is refused."""

import pytest

from engine.readers.lists.draft import Draft

from .answering import CASES, draft_of, is_right, pieces_of, right_answers
from .lists_support import materials, reading, workbook


def draft_with(source):
    return Draft("list.csv", source if isinstance(source, bytes) else source.replace(" / ", "\n").encode())


def wanted(pieces):
    """Read `2400x5 900x2|700x1`, in which `|` ends a material."""
    return [[(pair.split("x")[0], int(pair.split("x")[1])) for pair in own.split()] for own in pieces.split("|")]


@pytest.mark.parametrize(
    ("source", "pieces"),
    [
        ("Mark,Count,Bar Length,Length A,Hook B,Hook C / S1,4,3200,3200,0,0 / S2,6,2130,1850,150,150", "3200x4 2130x6"),
        (
            "Mark,Qty,Leg length,Length,Hook / a,4,900,1140,120 / b,6,1850,2130,140 / c,2,700,900,100",
            "1140x4 2130x6 900x2",
        ),
        (
            "Material,FinishLen_in,ExtraStock_in,Qty,CutLen_in / 1045,12.5,0.25,4,12.75 / 1045,7,0.5,6,7.5",
            "12.75x4 7.5x6",
        ),
        ("Net,Zork,Qty,Length / 1200,10,4,1210 / 700,20,6,720 / 900,10,2,910", "1210x4 720x6 910x2"),
        ("Mark,Quantity,Length,, / 7,12,3850,, / 8,20,1425,, / 9,6,5100,,3725", "3850x12 1425x20 5100x6"),
        ("Profil;Qté;Qualité;Long. / IPE140;4;S275JR;3260 / UPN80;6;S275JR;920", "3260x4|920x6"),
        (
            "Profile,Length,Qty,Part / 12*140,365,18,No / 10*140,365,18,No / 6*200,470,8,No / 5*200,470,8,No",
            "365x18|365x18|470x8|470x8",
        ),
        ("tube_size,piece_counts / 615,7 / 1340,3", "615x7 1340x3"),
        (
            "Item\tQuantity / 620mm 3030 extrusion\t4 / 455mm 3030 extrusion\t6 / 310mm 2040 extrusion\t2",
            "620x4 455x6|310x2",
        ),
        (
            "Type,Four Panel / Width (mm),915 / Height (mm),2080 / Leaf Width (mm),838 /  / "
            "Item,Qty,Over Width,Over Length,Finish Width,Finish Length / "
            "Stile,2,100,2082,95,2032 / Rail,3,100,698,90,648",
            "2082x2 698x3",
        ),
        ("Profile,Length,Qty / AX20-815,815,2 / AX35-1040,1040,4 / AX20-1475,1475,3", "815x2 1475x3|1040x4"),
        ("Profile,Length,Qty / 0815/K7,815,2 / 1040/K9,1040,4 / 1475/K7,1475,3", "815x2 1475x3|1040x4"),
        (
            "Section :,,Prepared By :,Office A / Mark,Dia,Quantity,Length / a1,12,10,3400 / ,,, / "
            "Section :,,Prepared By :,Office B / Mark,Dia,Quantity,Length / b1,12,8,2250",
            "3400x10 2250x8",
        ),
        ("Length,Pcs / 38x89, / 2350,14 / 410,22 / 38x140, / 3120,6", "2350x14 410x22|3120x6"),
        ("Length (ft),Pcs / 2x4, / 8,14 / 12,2 / 2x6, / 16,6", "8x14 12x2|16x6"),
        ("Item,No. off,Finished size,, / ,,T,W,L / Stile,4,32,70,1980 / Rail,6,32,70,610", "1980x4 610x6"),
        ("Teil;Anzahl;Fertigmaß (mm);; / ;;L;B;D / Fries;4;1980;70;32 / Riegel;6;610;70;32", "1980x4 610x6"),
    ],
)
def test_read_rightly_with_no_question(source, pieces):
    draft = draft_with(source)
    assert not [str(question) for question in draft.reading.all_questions]
    assert is_right(draft.item_list, wanted(pieces))


@pytest.mark.parametrize(
    ("source", "pieces"),
    [
        ("Part,Length,Qty,Ties per section / Rail,1840,6,4 / Post,960,8,2", "1840x6 960x8"),
        ("Part,Length,Qty,Clips on profile / Rail,1840,6,4 / Post,960,8,2", "1840x6 960x8"),
        ("Article,Length,Qty / AX20-815,815,2 / AX35-1040,1040,4 / AX20-1475,1475,3", "815x2 1475x3|1040x4"),
        ("Material;Quant.;Dimensão;Unid. / Tubo;4;1,35;m / Chapa;2;0,18;m² / Porca;12;1;pç / Fecho;5;1;cj", "1.35x4"),
        ("Material;Qty;Size;Unit / Tube;4;1,35;m / Plate;2;3,5;kg / Paint;1;2;kg", "1.35x4"),
        ("Material,Length,Qty,Unit / Tube,1350,4,pcs / Seal,1000,12,m / Flat,900,2,pcs", "1350x4|900x2"),
        (
            "Model,Qty,Frame length,Frame qty,Blade length,Blade qty / A,3,1194,6,1170,15 / B,2,1644,4,1620,10",
            "1194x6 1644x4|1170x15 1620x10",
        ),
        ("Window,Qty,Head length,Jamb length / W1,2,1200,900 / W2,3,600,1500", "1200x2 900x2 600x3 1500x3"),
        ("Window,Width,Height,Qty / W1,1200,900,2 / W2,600,1500,3", "1200x2 900x2 600x3 1500x3"),
        (
            ",呼び径,,D10,D13 / ,材質,,, / ,切断寸法,,, / ,1,4120,4, / ,2,2890,,6 / ,3,1540,8,3",
            "4120x4 1540x8|2890x6 1540x3",
        ),
        (
            "Diameter,D10,D13 / Grade,B500,B500 / Length (mm),, / 4120,4, / 2890,,6 / 1540,8,3",
            "4120x4 1540x8|2890x6 1540x3",
        ),
        ("Обозначение,Количество,Масса / АБВГ.301512.004-860,4,2.89 / АБВГ.301512.004-1470,2,4.94", "860x4 1470x2"),
        ("Drawing,Qty / D-104-860,4 / D-104-1470,2", "860x4 1470x2"),
    ],
)
def test_asked_about_with_the_right_answer_on_offer(source, pieces):
    assert right_answers(draft_with(source), wanted(pieces))


@pytest.mark.parametrize(
    "source",
    ["mark,grade,size,members,bars_in_each / A1,H,12,3,6 / A2,H,20,2,4", "Mark,Dia (mm),Qty / a,12,6 / b,18,4"],
)
def test_a_schedule_with_no_length_does_not_cut_its_diameters_unasked(source):
    assert "looks like diameters" in str(reading(source).questions[0])


@pytest.mark.parametrize(
    ("source", "column"),
    [
        ("Order,Width (mm),Ordered (kg) / S1,46,50000 / S2,57,32000 / S3,83,41000", "Ordered (kg)"),
        ("Breite;Gewicht / 46;5000 / 57;3200 / 83;4100", "Gewicht"),
        ("Width,Demand (t) / 46,50 / 57,32", "Demand (t)"),
        ("Length,Qty (kg) / 2400,50 / 900,32", "Qty (kg)"),
        ("Width (mm),Length (m) / 46,5000 / 57,3200", "Length (m)"),
        ("Width (mm),Quantity (m) / 46,5000 / 57,3200", "Quantity (m)"),
    ],
)
def test_an_amount_by_weight_or_running_length_is_refused_by_its_column(source, column):
    read = reading(source)
    assert read.item_list is None
    assert f"“{column}” says how much is wanted" in str(read.questions[0])


def test_parcels_are_still_packed_by_weight():
    assert reading("Parcel,Width,Weight (kg) / A,40,12.5 / B,60,7", size_column="C").item_list
    assert reading("Parcel,Width,Weight (kg) / A,40,12.5 / B,60,7").item_list.notation.unit == "kg"


def test_a_name_merged_over_three_measures():
    rows = [["Item", "No. off"], ["", "", "T", "W", "L"], ["Stile", 4, 32, 70, 1980], ["Rail", 6, 32, 95, 610]]
    data = workbook({"Sheet1": rows}, lambda book: book.worksheets()[0].merge_range(0, 2, 0, 4, "Finished size"))
    assert is_right(reading(data).item_list, wanted("1980x4 610x6"))


def test_the_length_is_left_out_of_a_material_with_a_note():
    source = "Profile,Length,Qty / AX20-815,815,2 / AX20-1475,1475,3"
    assert materials(source) == ["AX20", "AX20"]
    assert "length is left out" in str(reading(source).notes[0])


def test_a_count_can_be_taken_out_of_a_text():
    items = reading("Length,Wanted / 2400,left 4 only / 900,right 12 only", quantity_column="B:1").item_list.items
    assert [item.quantity for item in items] == [4, 12]


def test_the_answers_to_a_question_lead_to_different_cuts():
    for draft in (draft_of(case["file"]) for case in CASES if case["materials"]):
        if draft.reading.questions and draft.reading.item_list:
            lists = [draft.answering(answer).reading.item_list for answer in draft.reading.questions[0].answers]
            assert len({repr(one and (pieces_of(one), one.notation.unit)) for one in lists}) > 1, draft.name
