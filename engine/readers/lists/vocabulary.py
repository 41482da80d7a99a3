"""Words in the names of columns, by what they speak of. They spare questions; no misread depends on one.

`_` joins the words of a phrase. Chinese, Japanese, Korean and Thai words are found inside a name.
"""

WORDS = {
    "length": """length lengths lenght len lg lgth lng long comprimento comprimentos compr comp longitud longitudes
        largo longueur longueurs länge längen laenge lunghezza lungh lengte längd lengde længde pituus długość dł
        dług délka dĺžka hossz hosszúság hossza uzunluk uzunluğu boy boyu lungime lungimea dužina duljina dolžina
        pikkus garums ilgis lengd llargada panjang chiều_dài độ_dài длина довжина дължина дужина μήκος אורך الطول
        طول 长度 長度 長さ 切断長 全長 길이 ความยาว लंबाई gjatësia gjatësi haba luzera lonxitude dlugosc dužine
        должина даўжыня ұзындығы სიგრძე երկարություն लम्बाई দৈর্ঘ্য 下料长 料长 寸長 uzunluq""",
    "size": """size sizes dimension dimensions dim measure measurement tamanho medida medidas dimensão tamaño taille
        cote mesure größe groesse maß abmessung misura maat wymiar размер afmeting dimensjon rozměr méret ölçü
        ukuran 尺寸 寸法 치수""",
    "weight": """weight weights wt wgt mass peso pesos massa masa poids masse gewicht waga vikt вес масса vekt vægt
        paino ciężar hmotnost hmotnosť váha súly tömeg ağırlık agirlik greutate težina teža kaal svars svoris berat
        trọng_lượng khối_lượng вага маса тегло βάρος משקל الوزن 重量 单重 單重 重さ 質量 중량 무게 น้ำหนัก pesha
        þyngd bigat وزن वजन""",
    "volume": "volume vol volumen объём",
    "quantity": """quantity quantities qty qnty qnt qt count counts demand quantidade quant qtd qtde qde qtdade cantidad
        cant ctd cdad quantité qté anzahl anz menge stückzahl stueckzahl quantità qta q_tà aantal antal ilość počet
        množství adet количество кол кількість antall määrä lukumäärä liczba množstvo mennyiség darabszám miktar
        cantitate količina kogus daudzums skaits kiekis fjöldi quantitat jumlah kuantitas số_lượng брой количина
        ποσότητα כמות الكمية العدد 数量 數量 根数 根數 件数 件數 支数 支數 本数 個数 員数 수량 개수 จำนวน मात्रा
        к_сть кіл_сть bilangan kuantiti hoeveelheid sasia sasi magn dami kantitatea cantidade mängd mengde mængde
        quantitats колькасць რაოდენობა քանակ تعداد संख्या পরিমাণ 个数 條數 条数 miqdar""",
    "pieces": """pcs pc pieces off amount units each ea copies times required reqd req needed peças pçs unidades
        piezas pzas pzs uds nb nbre nbr stück stueck stk st stck pezzi stuks szt ks шт nombre parts items bars cuts
        barras barres stäbe rolls reels rollen rolos rollos rouleaux bobinas nos pz sztuk kusů kusy kpl db darab buc
        bucăți kom komada tk vnt gab штук бр τεμάχια τεμ kos kosov stykker stycken kappale tükki copë unitats peces
        stuk stuck styck kosi gabali darabok штуки бройки""",
    "sets": """sets assemblies members mbrs frames kits baugruppen sätze conjuntos juegos ensembles assiemi
        kompletów комплектов multiplier kozijnen setjes satz sätzen""",
    "per": "per each pro je por par cada",
    "label": """label labels name description desc descr designation etiqueta rótulo nome descrição designação
        descripción denominación denominação nom libellé étiquette bezeichnung benennung beschreibung descrizione
        omschrijving naam nazwa název наименование название benämning beskrivning namn navn beskrivelse betegnelse
        benevnelse nimi nimike kuvaus opis popis názov megnevezés név denumire descriere naziv nimetus nosaukums
        pavadinimas açıklama tanım nama uraian tên назва найменування περιγραφή 名称 名稱 品名 품명 명칭 ชื่อ""",
    "part": """part piece mark tag ref reference component member peça marca referência pieza parte elemento repère
        élément teil bauteil деталь onderdeel merk osa del detalj díl diel dio alkatrész parça reper piesa spool
        marcatura particolare oznaczenie bagian марка 零件 构件 構件 部材 部品 符号 부재 부품 emne položka tétel
        detalė detaļa bahagian bahagi komponent komponente onderdelen piesă kappale pozicija פריט البند قطعه""",
    "code": "code product article sku código produto producto artículo artikel codice articolo kod kód код артикул",
    "position": """pos position item id line row index posição posición lfd поз poz posizione positie pozycja pozice
        lp stt sıra crt позиция п_п 序号 序號 编号 編號 番号 번호""",
    "number": "no nr n num number numero nummer nro",
    "material": """material materials mat matl profile profiles section grade species alloy shape stock perfil
        perfis seção secção sección bitola matéria calidad madeira madera matière matériau profil profilé nuance
        essence werkstoff güte guete querschnitt holzart materiale profilo materiaal profiel materiał материал
        профиль""",
    "stuff": """wood timber lumber metal steel quality stock_code stock_no stock_number holz stahlsorte stahlgüte
        qualität bois qualité acier legno essenza profilato sezione qualità qualidade aço acero hout houtsoort
        kwaliteit träslag virke kvalitet treslag træsort materiaali profiili puulaji laatu przekrój gatunek drewno
        průřez jakost dřevo anyag szelvény anyagminőség malzeme kalite kesit secțiune calitate materijal materjal
        materiāls medžiaga bahan vật_liệu профиля сечение сталь стали порода матеріал профіль υλικό διατομή חומר
        المادة 材料 材质 材質 钢种 鋼種 规格 規格 型材 樹種 재질 규격 자재 วัสดุ
        dřevina drevina fafaj faanyag puuliik mediena koksne
        drvo lemn ahşap kayu gỗ ξύλο древесина деревина especie specie espécie wood_type legering legierung alliage lega
        aleación liga stålkvalitet stålsort staalsoort teräslaji ocel oceľ çelik oțel tvärsnitt tverrsnitt tværsnit
        poikkileikkaus ristlõige prierez keresztmetszet doorsnede профил 木材 材种 材種 牌号 钢号 型号 수종 강종 træ
        dřeva drva drveta drewna ξυλεία עץ الخامة خامة جنس fusta kahoy substrate extrusion moulding molding holzsorte
        puit puu madeiras trevirke materjali materiaalin werkstof ชนิดไม้ 材料名 材質名 木种 树种 재료""",
    "diameter": """diameter dia diam ø dn nps diâmetro diamètre durchmesser diametro średnica průměr priemer átmérő
        çap çapı diametru halkaisija promjer đường_kính диаметр діаметр διάμετρος 直径 直徑 径 직경 지름 nennweite
        läbimõõt skersmuo diametrs premer prečnik çapi пречник диаметър קוטר القطر""",
    "width": """width widths largura ancho anchura largeur breite ширина larghezza breedte bredd bredde leveys szerokość
        šířka 宽度 寬度 幅""",
    "section": """thickness thick thk height depth espessura altura espesor grosor alto épaisseur hauteur dicke stärke
        höhe spessore altezza dikte hoogte tjocklek paksuus grubość tloušťka толщина высота wall sch schedule gauge
        厚度 厚さ 두께""",
    "leg": "hook hooks leg legs haken schenkel gancho ganchos crochet gancio haak крюк",
    "kind": """type colour color finish surface tipo cor acabamento acabado couleur finition typ farbe oberfläche colore
        kleur druh vrsta jenis rodzaj soort sorte סוג""",
    "unit": "unit uom um un und unid unidade unidad unité einheit me unità eenheid enhet jm ед 单位 單位 単位 단위",
    "order": """order job project wo po auftrag auftragsnummer projekt kommission pedido obra proyecto projeto
        commande affaire chantier ordine commessa zlecenie zamówienie zakázka tilaus sipariş comanda заказ 订单 訂單
        工程""",
    "other": """price cost date angle angles area note notes remark remarks comment comments kerf waste offcut
        customer page preço custo data ângulo obs observação observações sobra cliente precio coste fecha notas prix
        coût remarque remarques surface preis kosten datum winkel fläche bemerkung kunde tolerance revision rev year
        priority drawing dwg sheet mitre miter bevel due client supplier hole holes bend mandrel spacing
        zeichnung gehrung termin anmerkung hinweis desenho plano dessin disegno prezzo angolo prijs hoek opmerking
        tekening pris vinkel ritning hinta kulma cena kąt uwagi rysunek úhel poznámka fiyat açı tarih preț unghi
        harga sudut catatan цена угол примечание дата чертеж 备注 備註 備考 角度 单价 單價 単価 金额 图号 圖號 日期
        비고 각도 단가 operation operations operator machine machining process tol info instructions barcode destination
        delivery department importe importo montant betrag valor bedrag bearbeitung maschine toleranz usinage
        lavorazione observaciones opmerkingen bemerkungen anmärkning kommentar merknad huom megjegyzés açıklamalar
        kund klant klient asiakas zákazník müşteri заказчик pages seiten""",
    "remark": """note notes remark remarks comment comments info obs observação observações observaciones notas remarque
        remarques bemerkung bemerkungen anmerkung hinweis opmerking opmerkingen anmärkning kommentar merknad huom uwagi
        poznámka megjegyzés catatan примечание 备注 備註 備考 비고""",
    "place": """week phase floor level storey room zone location building left right lh rh woche kw etage geschoss
        raum links rechts semana piso planta andar local semaine étage niveau gauche droite piano этаж monday
        tuesday wednesday thursday friday sx dx sinistra destra izquierda derecha izq esquerda direita vänster
        höger""",
    "group": "assembly assy subassembly window door cabinet baugruppe fenster ensemble conjunto lot batch pack checked",
    "status": "status state enabled active include use done estado état stato статус erledigt",
    "remaining": "remaining outstanding balance to_cut to_do offen restant pendiente saldo осталось",
    "fraction": "fraction frac fract sixteenths ths",
    "total": """total totals tot sum subtotal extended ext cumulative totale totais soma suma gesamt ges summe итого
        totaal totalt summa yhteensä razem łącznie celkem összesen toplam ukupno всего общая общее 总 總 合计 合計
        합계""",
    "cut": """cut to_cut cutting rough raw gross saw corte bruto bruta brut brute débit coupe zuschnitt schnitt roh
        brutto säge taglio zaag kap cięcia kesim реза 下料 切断 절단""",
    "finished": "finished finish final net netto capable fini finie líquido neto fertig",
    "supply": "available max min maximum minimum remaining hand estoque lager bestand",
    "bar": "bar barra barre stange pipe rebar tube rod nominal",
    "allowance": """allowance allow extra_stock overlength oversize extra_length add_on zugabe aufmaß übermaß
        surlongueur surcote sobremedida demasía sobremetal sovrametallo overlengte toeslag övermått
        naddatek přídavek припуск 余量""",
    "single": "single einzel unitário unitaire unit 单根 單根",
}

# Whole titles of sheets and tables.
STOCK = """stock stocks offcut offcuts remnant remnants drops inventory rack on_hand estoque sobras retalhos retales
    existencias inventario almacén chutes lager lagerbestand bestand reste reststücke restlängen magazzino giacenza
    sfridi voorraad reststukken varasto magazyn sklad zásoby készlet stok stoc склад остатки 库存 庫存 在庫 余料
    재고 handelslengtes handelslängen lagerlängen lagerlengder lagerlängder"""
SUMMARY = """summary totals recap resumo resumen résumé récapitulatif zusammenfassung übersicht riepilogo
    samenvatting sammanställning yhteenveto podsumowanie souhrn összesítő özet сводка итоги 汇总 匯總 彙總 集計 집계"""
SETTINGS = "settings parameters options einstellungen paramètres configuración configurações impostazioni настройки"
TITLE_FILLERS = "available list lengths length sizes bars material materials in of on disponible disponível de em en"

# Whole labels of rows.
SETTING_ROWS = """kerf trim end_trim trim_cut blade_thickness min_offcut minimum_offcut blade saw_width
    saw_kerf blade_width capacity stock stock_length stock_size bar_length schnittbreite sägeblatt stangenlänge
    lagerlänge trait_de_scie"""

TOTALS = """sum soma somatorio suma somme razem celkem итого всего insgesamt übertrag carried_forward summa totalt
    delsumma yhteensä yht i_alt összesen toplam ukupno skupaj kokku kopā iš_viso spolu součet разом всього общо
    σύνολο tổng_cộng subtotaal parziale gesamtergebnis til_sammen samtals eindtotaal"""

# Words in cells.
STUFFS = """walnut maple ash beech birch cherry larch fir elm teak mahogany poplar alder hemlock redwood iroko
    sapele meranti softwood hardwood glulam lvl spf mdf plywood galvanised galvanized bronze titanium nylon hdpe
    buche esche larche ahorn nussbaum birke tanne messing kupfer hetre frene meleze noyer laiton cuivre haya nogal
    abeto cedro carvalho eucalipto rovere abete faggio larice eiken vuren grenen furu sosna buk дуб сосна труба
    уголок швеллер"""
PARTS = """rail post beam brace column stud joist rafter stile leg frame slat batten purlin header sill jamb mullion
    transom lintel strut tie plate top bottom side shelf footing slab stirrup link stringer baluster picket chord
    riegel pfosten stütze träger strebe rahmen poteau poutre traverse montant lisse viga pilar travessa montante
    rim ledger blocking nogging noggin ridge girt apron rung tread riser upright handrail cleat gusset bracket stay cap
    shaft axle pin spacer stub head bead arm holm sprosse handlauf zarge bein sparren pfette schwelle ständer
    barreau pied chevron solive panne larguero pata travesaño poste traverso gamba ligger staander stijl regel
    stolpe słupek belka стойка ригель балка раскос sash flügel blendrahmen kämpfer dormant ouvrant hoja marco anta
    telaio kozijn dorpel karm skrzydło rama horizontal vertical diagonal"""
WORK = """mitre miter mitred mitered square straight bevel bevelled drill drilled tap tapped deburr notch notched cope
    coped weld welded punch chamfer urgent rush gehrung gerade bohren entgraten onglet droit inglete recto"""
NOT_WANTED = """cancelled canceled void deleted obsolete superseded do_not_cut dont_cut already_cut on_hold
    not_needed storniert entfällt annulé cancelado anulado annullato vervallen отменено"""
DONE = "done cut complete completed finished no false erledigt fertig nein fait non hecho cortado feito não готово нет"
