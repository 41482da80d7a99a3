"""Stock files as people keep them: each is read rightly, or asked about."""

import argparse
import io
from fractions import Fraction

import pytest
import xlsxwriter

from engine.commands import rack
from engine.errors import InputError
from engine.readers.lists.choices import Choices, Question
from engine.readers.stock.reading import read_stock
from engine.shop.rack.holdings import magnitude

RIGHT = [
    ("SHS 40x40x3", 6000, None, Fraction("28.5"), False),
    ("SHS 40x40x3", 3240, 1, None, True),
    ("Flat 50x8", 7500, 4, Fraction("1021.4"), False),
    ("Flat 50x8", 890, 2, None, True),
]
HEADER = "Material,Length (mm),Count,Price,Kind\n"


def plain(stock):
    return [(row.material, magnitude(row.size), row.count, row.price, row.offcut) for row in stock.rows]


def read(content, *answers, encoding="utf-8"):
    """Read a file, giving each question in turn the answer that starts so."""
    data, choices = content.encode(encoding) if isinstance(content, str) else content, Choices()
    for start in answers:
        with pytest.raises(Question) as asked:
            read_stock(data, "stock", choices)
        choices = choices.answered(next(each for each in asked.value.answers if str(each.text).startswith(start)))
    return read_stock(data, "stock", choices)


def workbook(**sheets):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for place, row in enumerate(rows):
                sheet.write_row(place, 0, row)
    return file.getvalue()


@pytest.mark.parametrize(
    ("header", "new", "offcut", "encoding"),
    [
        ("Profile;Length (mm);Count;Price;Kind", "new", "offcut", "utf-8-sig"),
        ("Section;Stock length;Qty on hand;Unit cost;Type", "Full length", "Remnant", "utf-8"),
        ("Material;Length;In stock;Cost;Drop?", "N", "Y", "utf-8"),
        ("Material;Length;Available;Price each;Offcut", "", "x", "utf-8"),
        ("Material;Length;Quantity;Price;IsOffcut", "FALSE", "TRUE", "utf-8"),
        ("Material;Length;Quantity;Price;New", "1", "0", "utf-8"),
        ("Material;Size;Number;Price;Notes", "", "leftover from job 12", "utf-8"),
        ("Profil;Länge (mm);Anzahl;Preis;Art", "neu", "Rest", "cp1252"),
        ("Werkstoff;Lagerlänge [mm];Bestand;Stückpreis €;Zustand", "Neuware", "Reststück", "cp1252"),
        ("Artikel;Laenge;Stk.;EK;Reststück", "nein", "ja", "utf-16"),
        ("Profil;Länge;Menge;Preis;Typ", "Stange", "Abschnitt", "utf-8"),
        ("Profilé;Longueur (mm);Quantité;Prix;Nature", "barre neuve", "chute", "cp1252"),
        ("Matière;Longueur;Nombre;Prix unitaire HT;Chute", "non", "oui", "cp1252"),
        ("Perfil;Comprimento (mm);Qtd.;Preço (R$);Tipo", "nova", "sobra", "cp1252"),
        ("Perfil;Longitud;Existencias;Precio;Estado", "barra entera", "retal", "cp1252"),
        ("Profilo;Lunghezza (mm);Quantità;Prezzo;Tipo", "nuovo", "sfrido", "cp1252"),
        ("Profiel;Lengte (mm);Aantal;Prijs;Soort", "nieuw", "reststuk", "cp1252"),
        ("Profil;Długość (mm);Ilość;Cena;Rodzaj", "nowy", "odpad", "utf-8"),
        ("Profil;Längd (mm);Antal;Pris;Slag", "ny", "spillbit", "cp1252"),
        ("Profiili;Pituus (mm);Määrä;Hinta;Laji", "uusi", "jäännöspala", "cp1252"),
        ("Szelvény;Hossz (mm);Darab;Ár;Típus", "új", "maradék", "utf-8"),
        ("Профиль;Длина, мм;Кол-во;Цена;Тип", "новый", "остаток", "utf-8"),
        ("材料;长度 (mm);数量;单价;类型", "新料", "余料", "utf-8"),
        ("Efni;Stærð (mm);Fjöldi;Verð;Gerð", "heilt", "afgangur", "utf-8"),  # none of these words is known
        ("Nyenzo;Urefu;Idadi;Bei;Aina", "mpya", "baki", "utf-8"),
    ],
)
def test_any_language_is_read_without_a_question(header, new, offcut, encoding):
    rows = (
        f"SHS 40x40x3;6000;;28,50;{new}\r\nSHS 40x40x3;3240;1;;{offcut}\r\n"
        f"Flat 50x8;7500;4;1.021,40;{new}\r\nFlat 50x8;890;2;;{offcut}\r\n"
    )
    assert plain(read(f"{header}\r\n{rows}", encoding=encoding)) == RIGHT


@pytest.mark.parametrize(
    "text",
    [
        "Stock list\nAs of 12 March\n\nKind\tPrice\tQty\tLength\tMaterial\tLocation\nnew\t$28.50\tunlimited\t6 m\t"
        "SHS 40x40x3\tA1\noffcut\t\t\t3.24 m\tSHS 40x40x3\tB2\nnew\t$1,021.40\t4 pcs\t7500mm\tFlat 50x8\tA1\n"
        "offcut\t-\t2\t89 cm\tFlat 50x8\tA2\nTotal\t\t7\nChecked by the foreman",
        "Pos;Profil;Länge;Einheit;Anzahl;Preis;Art;Gesamtwert\n1;SHS 40x40x3;6;m;;28,50 €;neu;\n"
        "2;SHS 40x40x3;3.240;mm;1;;Rest;\n3;Flat 50x8;7,5;m;4;1.021,40 €;neu;4085,60\n4;Flat 50x8;890;mm;2;;Rest;",
        "Shape,Size,Length (m),Count,Price,Kind\nSHS,40x40x3,6,,28.5,new\nSHS,40x40x3,3.24,1,,offcut\n"
        "Flat,50x8,7.5,4,1021.4,new\nFlat,50x8,0.89,2,,offcut",
        "Length,Count,Price,Kind\nSHS 40x40x3\n6000,,28.5,new\n3240,1,,offcut\n\n"
        "Flat 50x8\n7500,4,1021.4,new\n890,2,,offcut",
    ],
)
def test_titles_totals_units_and_other_columns_are_accounted_for(text):
    assert plain(read(text)) == RIGHT


def test_offcuts_may_have_a_table_or_a_sheet_of_their_own():
    new = [["Material", "Length", "Count", "Price"], ["SHS 40x40x3", 6000, None, 28.5], ["Flat 50x8", 7500, 4, 1021.4]]
    old = [["Material", "Length", "Count"], ["SHS 40x40x3", 3240, 1], ["Flat 50x8", 890, 2]]
    order = [["Material", "Length", "Qty"], ["Flat 50x8", 100, 9]]
    for book in (workbook(Order=order, Stock=new, Offcuts=old), workbook(Sheet1=[*new, [], ["Offcuts"], *old])):
        assert sorted(plain(read(book)), key=str) == sorted(RIGHT, key=str)
    assert "Not read: sheet “Order”." in map(str, read(workbook(Order=order, Stock=new)).notes)


@pytest.mark.parametrize(
    ("file", "text", "offcuts"),
    [
        ("offcuts.csv", "Material,Length\nOak,900\nOak,800", [True, True]),
        ("rack.csv", "Material,Offcut length\nOak,900\nOak,800", [True, True]),
        ("rack.csv", "Material,Length,Offcut no.\nOak,6000,\nOak,800,7", [False, True]),
        ("rack.csv", "Material,Length,Count,Aina\nOak,6000,,mpya\nOak,800,1,baki", [False, True]),
        ("rack.csv", "Material,Length,Count\nOak,6000,\nOak,800,1", [False, False]),
    ],
)
def test_other_signs_of_an_offcut(file, text, offcuts):
    assert [row.offcut for row in read_stock(text.encode(), file).rows] == offcuts


def test_a_row_that_is_struck_through_or_hidden_is_asked_about():
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet()
        sheet.write_column(0, 0, ["Length", 6000, 5000])
        sheet.write(3, 0, 4000, book.add_format({"font_strikeout": True}))
        sheet.set_row(2, options={"hidden": True})
    assert [row.size.value for row in read(file.getvalue(), "No", "No").rows] == [6000]
    assert len(read(file.getvalue(), "Yes", "Yes").rows) == 3


def test_a_price_for_each_metre_becomes_that_of_a_bar_and_one_by_weight_is_left_out():
    assert read("Material;Länge (mm);Preis €/m\nOak;6000;4,25").rows[0].price == Fraction("25.5")
    by_weight = read("Material,Length (mm),Price per kg\nOak,6000,4.25")
    assert by_weight.rows[0].price is None
    assert "per kg" in str(by_weight.notes[0])
    assert by_weight.rows[0].rate == (Fraction("4.25"), "kg")
    assert read("Material,Length (mm),Price/100 kg\nOak,6000,120").rows[0].rate == (Fraction("1.2"), "kg")


def test_offcuts_keep_the_numbers_that_are_written_on_them():
    stock = read("Material,Length,Count,Kind,No.\nOak,6000,,new,\nOak,900,1,offcut,R-17\nOak,800,,offcut,18")
    assert [(row.number, row.count) for row in stock.rows] == [("", None), ("R-17", 1), ("18", 1)]


@pytest.mark.parametrize(
    ("text", "answers", "right"),
    [
        (
            HEADER + "Oak,6000,,,new\n,900,1,,offcut",
            ["Yes"],
            [("Oak", 6000, None, None, False), ("Oak", 900, 1, None, True)],
        ),
        (HEADER + "Oak,6000,,,new\nOak,6000,3,,damaged", ["Leave"], [("Oak", 6000, None, None, False)]),
        (HEADER + "Oak,6000,,,new\nOak,long,1,,new", ["Leave"], [("Oak", 6000, None, None, False)]),
        (HEADER + "Oak,6000,,,new\nOak,5000,2.5,,new", ["Leave"], [("Oak", 6000, None, None, False)]),
        (HEADER + "Oak,6000,,,new\nOak,5000,,ask,new", ["Leave"], [("Oak", 6000, None, None, False)]),
        (HEADER + "Oak,6000,,,new\nOak,6,,,new", ["No, leave"], [("Oak", 6000, None, None, False)]),
        (
            "Material;Length;Price\nOak;6000;1.250",
            ["1250: decimals follow a comma"],
            [("Oak", 6000, None, 1250, False)],
        ),
        ("Material,Length,Count,Price,Offcuts\nOak,6000,2,9,950", ["Leave it"], [("Oak", 6000, 2, 9, False)]),
        ("Material,Length,Zork\nOak,6000,12", ["Read it as “Count”"], [("Oak", 6000, 12, None, False)]),
        ("Material,Length,Qty,Count\nOak,6000,12,5", ["“Count”", "Leave"], [("Oak", 6000, 5, None, False)]),
        (
            "Material,Length,Colour\nTrim,6000,red\nTrim,5000,blue",
            ["Read it as “Material”"],
            [("Trim red", 6000, None, None, False), ("Trim blue", 5000, None, None, False)],
        ),
        (
            "Material,Length,Count\nOak,6000,9\nBaki\nOak,900,1",
            ["Offcuts"],
            [("Oak", 6000, 9, None, False), ("Oak", 900, 1, None, True)],
        ),
        (
            workbook(A=[["Length"], [6000]], B=[["Length"], [5000]]),
            ["All"],
            [("A", 6000, None, None, False), ("B", 5000, None, None, False)],
        ),
    ],
    ids=lambda value: "workbook" if isinstance(value, bytes) else None,
)
def test_what_could_be_misread_is_asked_and_one_answer_is_right(text, answers, right):
    assert plain(read(text, *answers)) == right


@pytest.mark.parametrize("data", [b"", b"Material,Count\nOak,\n", b"%PDF-1.4", b"PK\x03\x04junk", b"a\nb\n"])
def test_what_is_no_stock_file_is_refused_in_a_sentence(data):
    with pytest.raises(InputError):
        read(data)


@pytest.mark.parametrize(
    ("name", "cell", "price"),
    [
        ("Price", "2.850E+01", "28.5"),
        ("Price", "100 EUR", "100"),
        ("Price/100m", "475", "28.5"),
        ("Preis je 100 m", "475", "28.5"),
        ("Price (100 m)", "475", "28.5"),
        ("Price", "475 €/100m", "28.5"),
        ("Price per 100 pcs", "2850", "28.5"),
        ("Price 2025/26", "28.5", "28.5"),
        ("Price per bar", "28.5", "28.5"),
        ("Price;Per", "475;100 m", "28.5"),
        ("Price/100kg", "475", None),
        ("Price per m²", "475", None),
    ],
)
def test_a_price_is_that_of_one_bar(name, cell, price):
    assert read(f"Material;Length (mm);{name}\nOak;6000;{cell}").rows[0].price == (price and Fraction(price))


def test_round_lengths_that_add_up_by_chance_are_stock():
    assert len(read("Length,Count\n2000,1\n4000,1\n6000,2\n12000,4").rows) == 4


def test_a_count_of_zero_stays_and_the_users_unit_is_only_for_lengths_that_name_none():
    stock = read_stock(b"Material,Length (m),Count\nOak,6,0", "stock", Choices(unit="mm"))
    assert plain(stock) == [("Oak", 6000, 0, None, False)]


@pytest.mark.parametrize(
    ("flags", "sizes"),
    [
        (["--sheet", "A", "--sheet", "B", "--skip-row", "B!3", "--column", "Zork=count"], [6000, 5500, 5000]),
        (["--sheet", "*", "--skip-row", "marked", "--column", "b=ignore"], [6000, 5500, 5000, 4000]),
        (["--sheet", "B", "--skip-row", "2", "--column", "Zork=ignore"], [4000]),
    ],
)
def test_the_flags_of_rack_import(flags, sizes, tmp_path):
    path, parser = tmp_path / "stock.xlsx", argparse.ArgumentParser()
    path.write_bytes(
        workbook(A=[["Length", "Zork"], [6000, 7], [5500, 3]], B=[["Length", "Zork"], [5000, 9], [4000, 2]])
    )
    rack.add_arguments(parser)
    stock = read_stock(path.read_bytes(), path.name, rack.choices_of(parser.parse_args(["import", str(path), *flags])))
    assert [row.size.value for row in stock.rows] == sizes
