"""The words of stock files. They spare questions; a column or a value with none of them is judged by its content."""

import re
from functools import lru_cache

from ..lists.headers import any_of, spelled_out, title_of
from ..values.numerals import plain
from ..values.prices import CURRENCY

STOCK_NAME, LIMIT_NAME = re.compile("^stock name$"), re.compile("^limit ?:")  # as the rack's export has them
VEHICLE = any_of("vehicle truck lorry van trailer container fahrzeug lkw veículo caminhão vehículo camión véhicule")
BUYING = re.compile(r"^(?:more can be bought|can be bought|buy more)\W*$")
PRICE_BASIS = re.compile(r"^(?:per|pe|price (?:unit|basis)|preiseinheit)$")

# A column's name means the first of these that it has a word of. They add to the words that lists have.
_NAMES = {
    "other": any_of(
        "reserv* ordered on_order bestellt reorder minimum min mindest* melde* value *wert date datum data fecha "
        "supplier vendor lieferant fornecedor proveedor fournisseur fornitore leverancier dostawca leverantör location "
        "shelf bay ort lagerort standort *platz regal fach local localização ubicación emplacement ubicazione locatie "
        "lokalizacja plats currency währung moeda moneda devise valuta waluta heat charge batch lot lote"
    ),
    "price": any_of(
        "price* cost* *preis* *kosten ek preço* custo* precio* coste prix coût tarif prezzo *prijs cena ceny koszt "
        "*pris *hinta ár egységár fiyat* preț цена стоимость ціна τιμή 价格 单价 価格 単価 가격 단가 pu"
    ),
    "length": any_of(
        "*länge* *laenge* *lengte *längd *lengde *længde *pituus hossz* capacity kapazität capacidad* capacité capacità"
    ),
    "count": any_of(
        "antal* qtd* lkm kpl darab* db pcs pieces stück stk stuks szt sztuk ks шт pezzi peças piezas unidades uds"
    ),
    "on hand": any_of(
        "on_hand stock available avail inventory *bestand vorrat* verfügbar lager estoque saldo disponí* existencia* "
        "giacenza scorta voorraad stan zapas skladem varasto* készlet stok stoc наличи* остаток 库存 在庫 bars barras "
        "barres"
    ),
    "kind": any_of(
        "kind type typ status state condition category class origin source art zustand kategorie herkunft tipo estado "
        "situação categoria origem origen nature état genre statut stato soort rodzaj druh slag sort tyyppi laji típus "
        "tür tip fel vrsta тип вид τύπος είδος 类型 種類 区分"
    ),
    "id": any_of("id tag code ref reference label mark barcode kennung etiqueta código codice étiquette repère"),
    "number": any_of("no nr n num number número nummer nro numer číslo номер pos position"),
}
_MATERIAL = any_of("materia* profi* szelvény anyag malzeme υλικό матеріал профіль 材料 型材 材質 재질")
_LABEL = any_of("item article artikel* artigo articolo artículo product* produ* tuote towar artykuł")

_OFFCUT = any_of(
    "off_cut* cut_off* remnant* left_over* drop drops remainder rem short shorts used partial rest reste resten rests "
    "restes resto restos reststück* reststueck* reststuk* reststange* restl* restm* restb* restp* restant* abschnitt* "
    "anschnitt* verschnitt gebraucht sobra* retalho* ponta pontas retal retales retazo* recorte* despunte* chute* "
    "tombée* reliquat* coupon sfrid* scart* spezzon* avanz* rimanenz* ritagli* residu* odpad* reszt* ścin* końcówk* "
    "pozostał* zbyt* odřez* zvyš* spill* stump* kapp avkapp afskær* jäännö* hukka* maradék* artık parça fire ostat* "
    "остат* обрез* отход* залиш* υπόλοιπ* ρετάλι* 余料 端材 残材 잔재"
)
_NEW = any_of(
    "new fresh full whole standard buy purchase* neu neue* neuware ganz* voll* handelsläng* lagerläng* lagerware nov* "
    "nuev* nuov* inteir* enter* intera intero comercial compra* neuf neuve* nouveau nouvelle entiè* entier achat "
    "nieuw* hele heel nowy nowa nowe pełn* cał* ny nya nye nytt nyt hel hell* uusi täys* új egész yeni tam nou nouă "
    "нов* цел* νέο* καινούρ* 新* 整料 定尺"
)
_BAR = any_of("bar bars stock length stange* stab lager barra* barre* vara verga staaf sztanga tyč хлыст estoque")
_YES = any_of("yes y true x ja j wahr sim s verdadeiro si verdadero oui vrai vero waar tak ano kyllä igen evet da да")
_NO = any_of("no n false nein falsch não falso non faux nee onwaar nie ne nej nei ei nem hayır nu нет")
_ANY_NUMBER = any_of(
    "any any_number unlimited infinite inf no_limit many plenty beliebig* unbegrenzt ilimitad* illimit* onbeperkt "
    "à_volonté dowoln* bez_limitu obegränsa* n_a"
)
_STOCK = any_of("stock* rack inventor* *lager* *bestand estoque existencia* almacén magaz* voorraad sklad* склад")


@lru_cache(maxsize=1024)
def name_means(name: str) -> str:
    """Return what a column's name says: a key of `_NAMES`, "material", "label", "size", "section", "unit" or ""."""
    text, title = spelled_out(name), title_of(name)
    found = {meaning for meaning, words in _NAMES.items() if words.search(text)}
    is_count = "count" in found or title.says("quantity")
    is_material = bool(_MATERIAL.search(text)) or (title.role == "material" and "on hand" not in found)
    is_coded = bool(found & {"id", "number"})
    rules = (
        ("other", "other" in found or (title.is_total and not is_count)),
        ("price", "price" in found),
        ("length", "length" in found or title.says("length")),
        ("count", is_count),
        ("price", CURRENCY.search(text)),
        (title.role, title.role in ("size", "section", "unit")),
        ("label" if is_coded else "material", is_material),
        ("on hand", "on hand" in found),
        ("kind", "kind" in found),
        ("label", _LABEL.search(text)),
        ("id" if "id" in found else "number", is_coded),
        ("", _OFFCUT.search(text)),
    )
    by_its_role = {"quantity": "count", "label": "label", "other": "other", "kind": "section"}.get(title.role, "")
    return next((meaning for meaning, holds in rules if holds), by_its_role)


def kind_of(text: str) -> str | None:
    """Return what a cell or a title says of its rows; None if it says neither, or both."""
    folded = spelled_out(text)
    is_offcut, is_new = _OFFCUT.search(folded), _NEW.search(folded)
    if is_offcut or is_new:
        is_denied = _NO.match(folded) or re.match(r"(?:not|kein\w*)\b", folded)
        return None if (is_offcut and is_new) or is_denied else "offcut" if is_offcut else "new"
    return "new" if folded and not re.search(r"\w", _BAR.sub("", folded)) else None


@lru_cache(maxsize=1024)
def names_offcuts(text: str) -> bool:
    """Whether a text has a word for an offcut."""
    return bool(_OFFCUT.search(spelled_out(text)))


def names_stock(text: str) -> bool:
    """Whether a title has a word for stock."""
    return bool(_STOCK.search(spelled_out(text)))


def yes_or_no(text: str) -> bool | None:
    """Return what a cell under a name such as `Offcut?` says. An empty one says no."""
    folded = spelled_out(text).strip(".")
    if folded in ("1", "✓", "✔", "☑", "o") or _YES.fullmatch(folded):
        return True
    return False if folded in ("", "0", "-", "☐") or _NO.fullmatch(folded) else None


@lru_cache(maxsize=1024)
def is_any_number(text: str) -> bool:
    """Whether a count says that there is no end of this stock."""
    return plain(text) in ("", "-", "∞", "*") or bool(_ANY_NUMBER.fullmatch(spelled_out(text).strip(".")))
