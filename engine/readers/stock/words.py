"""The words of stock files. They spare questions; a column or a value with none of them is judged by its content."""

import re
from typing import Literal

from ..lists.headers import fold, title_of
from ..values.measures import UNITS, unit_named
from ..values.numerals import plain
from ..values.prices import CURRENCY

Kind = Literal["offcut", "new"]

_RATE = re.compile(r"(?:/|\b(?:per|por|par|pro|je|al|au|za|pr|le|el|за)\b\.?) ?(?:lin(?:ear|eal)?\.? ?)?([^\W\d_]+)")
_PER_METRE = re.compile(r"meterpr|metre ?price|meter ?price|metrihinta")


def _any_of(words: str) -> re.Pattern[str]:
    """Match whole words. A star stands for the rest of a word, as in an ending or a compound."""
    letters = r"[^\W\d_]"
    choices = (re.escape(word).replace(r"\*", f"{letters}*").replace("_", r"\W*") for word in fold(words).split())
    return re.compile(rf"(?<!{letters})(?:{'|'.join(choices)})(?!{letters})")


# A column's name means the first of these that it has a word of.
_NAMES = {
    "other": _any_of(
        "reserv* ordered on_order bestellt reorder minimum min mindest* melde* value *wert date datum data fecha "
        "supplier vendor lieferant fornecedor proveedor fournisseur fornitore leverancier dostawca leverantör location "
        "shelf bay ort lagerort standort *platz regal fach local localização ubicación emplacement ubicazione locatie "
        "lokalizacja plats currency währung moeda moneda devise valuta waluta heat charge batch lot lote"
    ),
    "price": _any_of(
        "price* cost* *preis* *kosten ek preço* custo* precio* coste prix coût tarif prezzo *prijs cena ceny koszt "
        "*pris *hinta ár egységár fiyat* preț цена стоимость ціна τιμή 价格 单价 価格 単価 가격 단가 pu"
    ),
    "total": _any_of("total* gesamt* summe sum soma suma totaal razem итого"),
    "length": _any_of(
        "length* len *länge* *laenge* comprimento* compr longitud largo longueur* lunghezza *lengte długość *längd "
        "*lengde *længde *pituus délka dĺžka dolžina dužina duljina hossz* uzunluk boy lungime длина довжина μήκος "
        "长度 長さ 길이 capacity kapazität capacidad* capacité capacità"
    ),
    "count": _any_of(
        "count qty q'ty q_tà quantit* quantidade qtd* qte cant cantidad anzahl anz menge stückzahl aantal antal* ilość "
        "liczba počet množství määrä kpl lkm darab* db mennyiség adet miktar cantitate količina количество кол "
        "кількість ποσότητα 数量 本数 수량 pcs pieces stück stk stuks szt sztuk ks шт pezzi peças piezas unidades uds"
    ),
    "on hand": _any_of(
        "on_hand stock available avail inventory *bestand vorrat* verfügbar lager estoque saldo disponí* existencia* "
        "giacenza scorta voorraad stan zapas skladem varasto* készlet stok stoc наличи* остаток 库存 在庫 bars barras "
        "barres"
    ),
    "kind": _any_of(
        "kind type typ status state condition category class origin source art zustand kategorie herkunft tipo estado "
        "situação categoria origem origen nature état genre statut stato soort rodzaj druh slag sort tyyppi laji típus "
        "tür tip fel vrsta тип вид τύπος είδος 类型 種類 区分"
    ),
    "id": _any_of("id tag code ref reference label mark barcode kennung etiqueta código codice étiquette repère"),
    "number": _any_of("no nr n num number número nummer nro numer číslo номер pos position"),
}
_MATERIAL = _any_of("materia* profi* szelvény anyag malzeme υλικό матеріал профіль 材料 型材 材質 재질")
_LABEL = _any_of("item article artikel* artigo articolo artículo product* produ* tuote towar artykuł")

_OFFCUT = _any_of(
    "off_cut* cut_off* remnant* left_over* drop drops remainder rem short shorts used partial rest reste resten rests "
    "restes resto restos reststück* reststueck* reststuk* reststange* restl* restm* restb* restp* restant* abschnitt* "
    "anschnitt* verschnitt gebraucht sobra* retalho* ponta pontas retal retales retazo* recorte* despunte* chute* "
    "tombée* reliquat* coupon sfrid* scart* spezzon* avanz* rimanenz* ritagli* residu* odpad* reszt* ścin* końcówk* "
    "pozostał* zbyt* odřez* zvyš* spill* stump* kapp avkapp afskær* jäännö* hukka* maradék* artık parça fire ostat* "
    "остат* обрез* отход* залиш* υπόλοιπ* ρετάλι* 余料 端材 残材 잔재"
)
_NEW = _any_of(
    "new fresh full whole standard buy purchase* neu neue* neuware ganz* voll* handelsläng* lagerläng* lagerware nov* "
    "nuev* nuov* inteir* enter* intera intero comercial compra* neuf neuve* nouveau nouvelle entiè* entier achat "
    "nieuw* hele heel nowy nowa nowe pełn* cał* ny nya nye nytt nyt hel hell* uusi täys* új egész yeni tam nou nouă "
    "нов* цел* νέο* καινούρ* 新* 整料 定尺"
)
_BAR = _any_of("bar bars stock length stange* stab lager barra* barre* vara verga staaf sztanga tyč хлыст estoque")
_YES = _any_of("yes y true x ja j wahr sim s verdadeiro si verdadero oui vrai vero waar tak ano kyllä igen evet da да")
_NO = _any_of("no n false nein falsch não falso non faux nee onwaar nie ne nej nei ei nem hayır nu нет")
_ANY_NUMBER = _any_of(
    "any any_number unlimited infinite inf no_limit many plenty beliebig* unbegrenzt ilimitad* illimit* onbeperkt "
    "à_volonté dowoln* bez_limitu obegränsa* n_a"
)
_STOCK = _any_of("stock* rack inventor* *lager* *bestand estoque existencia* almacén magaz* voorraad sklad* склад")
_SUM = _any_of("total* subtotal sum summe gesamt* zwischensumme soma suma somme totaal razem summa celkem итого")


def name_means(name: str) -> str:
    """Return what a column's name says: a key of `_NAMES`, "material", "label", "size", "section", "unit" or ""."""
    text, title = _folded(name), title_of(name)
    found = [meaning for meaning, words in _NAMES.items() if words.search(text)]
    if "total" in found and "count" not in found:
        return "other"
    if found[:1] in (["other"], ["price"], ["length"], ["count"]):
        return found[0]
    if CURRENCY.search(text):
        return "price"
    if title.role in ("size", "section", "unit"):
        return title.role
    if _MATERIAL.search(text) or (title.role == "material" and "on hand" not in found):
        return "label" if {"id", "number"} & {*found} else "material"
    if found:
        return "label" if _LABEL.search(text) and found[0] in ("id", "number") else found[0].replace("total", "")
    if _OFFCUT.search(text):
        return ""
    if _LABEL.search(text):
        return "label"
    return {"quantity": "count", "label": "label", "other": "other", "kind": "section"}.get(title.role, "")


def unit_in(name: str) -> str:
    """Return the unit that a column's name gives its sizes, or ""."""
    words = re.findall(r"[(\[] ?([^\W\d_]+\.?) ?[)\]]|[ _/]([mc]m)$", plain(name))
    return title_of(name).unit or next(filter(None, (unit_named("".join(word)) for word in words)), "")


def rate_in(text: str) -> str:
    """Return the unit that a price is per, as in `€/m`; "" if it is that of a whole bar."""
    if _PER_METRE.search(plain(text)):
        return "m"
    units = (unit_named(word) for word in _RATE.findall(plain(text).replace("/mb", "/m").replace("/ml", "/m")))
    return next((unit for unit in units if unit in UNITS), "")


def without_rate(text: str) -> str:
    """Return a price without its `/m` or `per bar`."""
    return _RATE.sub("", text)


def kind_of(text: str) -> Kind | None:
    """Return what a cell or a title says of its rows; None if it says neither, or both."""
    folded = _folded(text)
    is_offcut, is_new = _OFFCUT.search(folded), _NEW.search(folded)
    if is_offcut or is_new:
        is_denied = _NO.match(folded) or re.match(r"(?:not|kein\w*)\b", folded)
        return None if (is_offcut and is_new) or is_denied else "offcut" if is_offcut else "new"
    return "new" if folded and not re.search(r"\w", _BAR.sub("", folded)) else None


def names_offcuts(text: str) -> bool:
    """Whether a text has a word for an offcut."""
    return bool(_OFFCUT.search(_folded(text)))


def names_stock(text: str) -> bool:
    """Whether a title has a word for stock."""
    return bool(_STOCK.search(_folded(text)))


def yes_or_no(text: str) -> bool | None:
    """Return what a cell under a name such as `Offcut?` says. An empty one says no."""
    folded = _folded(text).strip(".")
    if folded in ("1", "✓", "✔", "☑", "o") or _YES.fullmatch(folded):
        return True
    return False if folded in ("", "0", "-", "☐") or _NO.fullmatch(folded) else None


def is_any_number(text: str) -> bool:
    """Whether a count says that there is no end of this stock."""
    return plain(text) in ("", "-", "∞", "*") or bool(_ANY_NUMBER.fullmatch(_folded(text).strip(".")))


def is_sum(text: str) -> bool:
    """Whether a cell calls its row a total."""
    return bool(_SUM.match(_folded(text)))


def _folded(text: str) -> str:
    return fold(plain(re.sub(r"(?<=[a-z]{2})(?=[A-Z])|[º°]", " ", text[:200])))
