"""The words of task lists, in many languages.

Case and accents do not count. `*` stands for more letters, and `_` for a space. Words in scripts that are
written without spaces match anywhere.
"""

import re
import unicodedata
from functools import cached_property, lru_cache

_LETTERS = str.maketrans(
    {"ı": "i", "ł": "l", "ø": "o", "đ": "d", "#": " no ", "№": " no ", "°": "o", "º": "o"}
)


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """Plain lower-case words: "Durée (s)" and "dureeS" both give "duree s"."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:120]).casefold().translate(_LETTERS)
    bare = "".join(c for c in unicodedata.normalize("NFKD", spaced) if not unicodedata.combining(c))
    return " ".join(re.findall(r"\d+|[^\W\d_]+", unicodedata.normalize("NFC", bare)))


class Words:
    def __init__(self, words: str) -> None:
        self._words = words

    def __or__(self, other: "Words") -> "Words":
        return Words(f"{self._words} {other._words}")

    @cached_property
    def _pattern(self) -> re.Pattern[str]:
        def spell(word: str) -> str:
            text = fold(word)
            if ord(text[0]) >= 0x2E80:
                return text
            return (r"\b" if word[0] != "*" else "") + text + (r"\b" if word[-1] != "*" else r"\w*")

        return re.compile("|".join(map(spell, self._words.split())))

    def within(self, text: str) -> bool:
        return self._pattern.search(fold(text)) is not None

    def first_in(self, text: str) -> str:
        return found[0] if (found := self._pattern.search(fold(text))) else ""

    def around(self, text: str) -> tuple[str, str]:
        """What stands before and after the first of the words, which must be within the text."""
        before, after = self._pattern.split(fold(text), maxsplit=1)
        return before, after

    def remove_from(self, text: str) -> str:
        return self._pattern.sub(" ", fold(text)).strip()


TIME = Words(
    "time times *tasktime* *optime* *proctime* *processingtime* duration* dur durée* temps *zeit *zeiten *dauer "
    "tiempo* duración tempo tempi tempos durata duração *tijd *tijden duur czas čas doba trvání tid *stid *tider "
    "varighet aika kesto *idő időtartam timp durată süre* zaman* waktu durasi thời_gian врем* длительн* "
    "продолжительн* трудоемк* час тривал* χρόνος διάρκεια 时间 時間 工时 工時 시간"
)
LIKELY = Words("likely realistic wahrscheinlich* realistisch* probabl* probabil* provável вероятн* 最可能")
TIME_SHORTHAND = LIKELY | Words(
    "t ti tj sam smv ct mean average avg nominal ort normal typical usual mittelwert moyenne"
)
# They add nothing to what a heading says.
FILLER = Words(
    "standard* std nominal normal average avg mean expected planned most likely typical usual machining cutting "
    "performance execution in of the per de di en estándar padrão baku machined part work workpiece "
    "approach du d usinage mecanizado immediate* direct directe* list"
)
OTHER_TIME = Words("cycle *zyklus* ciclo max maximum minimum optimistic pessimistic total")
SIDE_TIME = Words(
    "takt* setup* set_up *rüst* changeover wait* lead change tool* handling transport* travel queue *nebenzeit "
    "*wechsel* repair available shift *station lot batch move load* unload* prepara* réglage attrezzaggio"
)
NOT_A_TASK_TIME = Words(
    "*deviation* stdev stddev sd sigma varian* *abweichung écart desvi* deviazione sapma* start* end begin* "
    "earliest latest idle save slack toleran* cumul* kumul* acumul* date* stamp unit units einheit unité unidad "
    "finish_time completion release due deadline arrival 偏差 편차"
)
LONGEST = Words(
    "max maxi maxim* maks* massim* tmax longest worst worst_case pessimist* pesimist* upper längste pire peor "
    "pior макс* наибольш* пессимист* 最大 最长 最長 悲观 悲観 최대 비관"
)
SHORTEST = Words(
    "minim* tmin shortest best best_case optimist* ottimist* otimist* lower kürzeste минимальн* оптимист* "
    "最小 最短 乐观 楽観 최소 낙관"
)
DEVIATION = Words(
    "standard_dev* std_dev* st_dev* standarddev* stdev* stddev* sd s_d sigma σ standardabw* std_abw* stabw "
    "écart_type desviación_estándar desviación_típica desvio_padrão deviazione_standard dev_st* standaardafw* "
    "standaarddev* odchylenie_standardowe směrodatná_odchylka standardavvik* keskihajonta szórás standart_sapma "
    "simpangan_baku стандартное_отклонение ско 标准差 標準差 標準偏差 标准偏差 표준편차 표준_편차"
)
VARIANCE = Words(
    "variance varianz varianza variância variantie wariancja rozptyl varyans дисперсия 方差 分散 분산"
)
SPREAD = Words(
    "spread *toleran* tolleranz* tol overrun deviation *abweichung streuung écart desviación desvio scostamento "
    "afwijking plus_minus допуск отклонение разброс 公差 偏差 공차 편차"
)
# These head a column of yes and no as often as one of spreads.
VARIATION = Words(
    "uncertainty variability variation variación variazione incertitude incertidumbre incertezza unsicherheit "
    "*schwankung max_delay maximum_delay possible_delay"
)
SPREAD_FILLER = Words(
    "t a b o p to tp case estimate* est observed possible allowed bound limit value cycle percent pct s2 2"
)
READING = Words(
    "obs observation* observed reading* trial* run cycle cycles sample measure* meas study messung* aufnahme* "
    "zyklus mesure* relevé* essai medición lectura toma ciclo misura* medição meting pomiar měření ölçüm pengamatan "
    "замер* наблюден* 观测 観測 测量 測定 측정 回目 回 第 次 회차 회"
)
FACE = Words(
    "face faces surface side sides orientation direction seite *sseite fläche *sfläche richtung côté cara lado "
    "faccia lato zijde vlak strona powierzchnia strana plocha sida puoli oldal față yüz yüzey sisi "
    "сторона грань 加工面 方向 面 가공면 방향 면"
)
PROCESS = Words(
    "process *verfahren prozess bearbeitungsart bearbeitung operationsart procédé processus proceso processo "
    "procedimento lavorazione proces bewerking obróbka obrábění prosessi eljárás procedeu proses yöntem "
    "процесс метод_обработки вид_обработки 加工方法 加工方式 工艺 工藝 工法 가공_방법 가공방법 공법"
)
OPERATION = Words("op oper* операци*")
OTHER_TRAIT = Words(
    "tool coolant fixture clamping setup zone werkzeug kühlmittel aufspannung vorrichtung outil herramienta "
    "utensile ferramenta инструмент 刀具 工具 공구"
)
FACE_VALUES = Words(
    "top bottom front rear back left right oben unten vorn* hinten links rechts dessus dessous avant arrière "
    "gauche droite superior* inferior* frontal* traser* izquierd* derech* sopra sotto sinistr* destr* boven onder "
    "góra dół przód tył üst alt ön arka верх* низ* 上 下 前 后 後 左 右 상면 하면"
)
PROCESS_VALUES = Words(
    "mill* drill* bor* tap tapping ream* turning grind* hon* *fräs* *bohr* reib* gewinde* fraisage perçage alésage "
    "taraudage fres* taladr* rosca* mandrin* foratura maschiatura alesatura furação frez* wierc* vrtání delme "
    "фрезер* сверл* раст* 铣 銑 钻 鑽 镗 攻 フライス 穴 밀링 드릴 보링 탭"
)
TAPPING = Words(
    "tap taps tapping gewinde gewindebohr* gewindeschneid* gewindeform* taraud* roscado maschiatura"
)
NO_CUTTING = Words("wash* clean* test* leak* inspect* gaug* measur* *wasch* *prüf* lavage lavado lavaggio")
REMARK = Words(
    "comment* remark* note notes bemerkung* kommentar* hinweis* remarque* observ* comentario* nota notas uwagi "
    "opmerking* примечан* 备注 備考 비고"
)
MEASURED = Words(
    "cost* price qty quantity count number_of no_of anzahl operator* worker* weight speed feed rpm depth length "
    "load mm kw kg life"
)
PREDECESSORS = Words(
    "pred preds deps pre prec pre_req* predec* predes* *predecessor* precedence* precedent* preceding "
    "preceded* precedenz* dependenc* depends* depend_on blocked_by waits_for "
    "precedenc* precursor* prereq* prior previous prev requires follows parent "
    "parents antécéd* antecess* anteces* antérior* antérieur* préalable* previa* *vorgänger* *vorgaenger* "
    "vorrang* voorgang* poprzed* předch* föregå* forgæng* forgjeng* edeltä* *előz* öncül* öncel* önceki "
    "pendahulu* предшеств* предыдущ* попередн* προηγ* προαπ* 紧前 緊前 前置 先行 前工程 선행"
)
SUCCESSORS = Words(
    "succ succs suc succes* suces* *successor* precedes follower* following followed* next children dependents "
    "suivant* siguiente* seguinte* posterior* *nachfolger* opvolger* następn* následn* následuj* efterfölj* "
    "ardıl* sonraki последующ* следующ* наступн* 紧后 緊後 后续 後続 후행 후속"
)
# Words of links that are common in other headings too, as in "Next inspection".
LOOSE_LINKS = Words("pre prec prior previous prev next requires")
# Words that some use for predecessors and others for successors.
TWO_WAY_LINKS = Words(
    "precedence* precedenc* precedenz* precedes follow* parent* children dependen* vorrang*"
)
FROM = Words("from source src von de desde van od от")
EARLIER = Words(
    "from before source src tail first i u von vor vorher de avant desde antes da prima van od от önce"
)
LATER = Words(
    "to after target destination dst head then second j v nach bis nachher à vers après hasta después para "
    "depois dopo naar do до sonra"
)
ARCS = Words("arc arcs edge edges link links relation* *beziehung* graph liens")
UNCERTAIN = Words(
    "*uncertain* incert* inciert* unsicher* ungewiss* onzeker* niepewn* nejist* neist* osäker usikker epävarm* "
    "bizonytalan nesigur* belirsiz* tidak_pasti không_chắc неопредел* невизнач* αβέβαι* 不确定 不確 불확실"
)
MAY_VARY = Words(
    "variab* varies vary risk* risque* risiko* stochast* random aléa* aleatori* unstable delay* late schwank* "
    "riesgo* rischi* risco* risico* ryzyk* rizik* риск* 风险 風險 リスク 위험"
)
CERTAIN = Words(
    "certain certaine sicher cierta cierto certa certo zeker "
    "fixed fixe fest fijo fija fisso fixo constant* determinist* confidence certainty stability predictability"
)
IN = Words("in en em w в")
KIND = Words("type kind nature class of art typ tipo")
NEGATION = Words(
    "not no non never cannot without nicht nie kein* ohne sans pas sin não sem senza niet geen не без"
)
ALLOWED = Words(
    "allowed permitted eligible possible capable feasible compatible alternative* erlaubt* zulässig* möglich* "
    "autoris* permitid* posible* ammess* consentit*"
)
MACHINE = Words(
    "machine* m_c mc *station *stations ws poste postes *maschine *maschinen máquina* estación estação "
    "stazione postazione macchina posto "
    "puesto maszyna stanowisko stacja stroj stanice maskin istasyon* makine stasiun станок станци* 工位 工作站 작업장"
)
BLOCK = Words("block bloc bloque bloco blocco blok head spindle_head *kopf tête cabezal testa блок")
NAME = Words(
    "name names *taskname *sname desc descr* désignation libellé intitulé nom nombre nome naam *bezeichnung "
    "*beschreibung kurztext benennung omschrijving nazwa opis název popis namn navn nimi megnevezés denumire ad adı "
    "tanım* açıklama* nama label title наименован* назван* описан* назва 名 内容 명 이름 내용"
)
ID = Words("id ids *taskid identif* code código codice kod kodu kode key ref wbs код")
NUMBER = Words(
    "no n nr num number numéro *nummer numer číslo lp index idx item pos номер 番号 编号 序号 번호"
)
TASK = Words(
    "task* op ops opn oper* activit* actividad* atividade* attività element* node job step process work tâche* "
    "*vorgang *aufgabe arbeitsgang avo afo vrg tarea* tarefa* compito lavorazione fase taak bewerking "
    "zadanie czynność úkol uppgift tehtävä művelet işlem* iş görev* операци* задач* работ* "
    "工序 任务 作业 作業 工程 작업 공정"
)
SEQUENCE = Words("seq sequence order ordre orden reihenfolge sıra row line s_no sl_no sr_no")
UNRELATED = Words(
    "operator* worker* skill* level cost* price qty quantity count tool* werkzeug* outil* part drawing program* "
    "zone side type category priority weight rank comment* remark* note notes bemerkung* resource* speed feed "
    "diameter depth load blocks center centre yield rating score"
)
UNIT = Words(
    "unit units uom einheit* unité unidad* unità eenheid jednostka jednotka enhet birim ед 单位 単位 단위"
)
# What programs call a column that has no heading.
NAMELESS = Words("unnamed column col field var x spalte colonne columna colonna coluna kolom kolumna столбец")
COUNT_OF = Words("number_of no_of num_of count anzahl nombre_de")
QUANTITY = Words(
    "qty quantity count anzahl menge quantité qté cantidad quantità frequency freq repeats 数量 수량"
)
TOTAL = Words(
    "total* subtotal* sub_total σ sum summe gesamt* zwischensumme somme sous_total suma soma somma totaal subtotaal "
    "overall insgesamt łącznie ogółem razem celkem summa yhteensä összesen toplam jumlah итого всего разом σύνολο "
    "work_content arbeitsinhalt 合计 合計 总计 總計 小计 小計 합계 총계 소계"
)
FIGURE = TOTAL | Words(
    "average mean cycle_time takt* ct max maximum min minimum stations workstations machines efficiency übertrag "
    "carried_forward brought_forward à_reporter タクト demand shifts per_shift per_day per_year per_hour days "
    "throughput capacity available operators balance_delay balance_loss oee bedarf schicht* stückzahl demande "
    "cadence demanda turno allowance* pf_d pfd contingency *verteilzeit* *zuschlag majoration suplemento* maggiorazione"
)
FIGURE_FILLER = Words(
    "grand sub cycle number no theoretical line work of all the tasks de du des general genel working per a pro par "
    "por needed required daily annual parts pieces units pcs output shift rate personal fatigue"
)
SIGNATURE = Words(
    "prepared checked approved reviewed issued signed signature* author drawn_by erstellt geprüft freigegeben "
    "unterschrift établi rédigé vérifié approuvé visa elaborado revisado aprobado aprovado firma redatto approvato "
    "hazırlayan onaylayan разработал проверил утвердил 编制 审核 批准 作成 承認 작성 승인"
)
OUTLINE = Words("outline wbs summary gliederung* sammelvorgang psp hiérarchique récapitulative esquema edt")
LEVEL = Words("level indent ebene stufe niveau nivel livello nível уровень")
PART = Words(
    "part parts partno product workpiece article teil teilenummer teile_nr bauteil werkstück artikel* sachnummer "
    "produkt pièce produit pieza producto pezzo prodotto peça produto onderdeel detal parça деталь изделие "
    "零件 产品 品番 部品 품번 부품"
)
PIECE = PART | Words("pc pcs pce piece* unit ea stk stück st pz pza cycle")
VARIANT = Words("material materialnummer model* variant* routing plan sku référence")
VARIANTS = Words(
    "variant variants variante* varianti model models modell* modèle* modelo* ausführung* applies_to"
)
FEED = Words("feed feeds feedrate vf *vorschub* avance avanzamento avanço posuw posuv подача 进给 送り 이송")
PER_REVOLUTION = Words("rev revolution r u umdr* tr tour giro vuelta obr ot об ipr")
SPEED = Words("speed rpm drehzahl vitesse velocidad velocità giri 转速 回転数 회전수")
CUTTING_SPEED = Words("cutting_speed surface_speed vc sfm schnittgeschw* vitesse_de_coupe velocidad_de_corte")
DIAMETER = Words("diam* dia durchmesser")
STROKE = Words("stroke travel length hub vorschubweg schnittweg course carrera corsa")
PRICE = Words("price cost invest* *preis prix precio prezzo preço cena")
OWN_MACHINE = Words("own_machine dedicated_machine separate_machine bought_in eigene_maschine")
TOOL_LIFE = Words("tool_life toollife standmenge")
COPIES = Words("copies parallel*")
OTHER_RISK = Words(
    "safety ergonom* injury quality scrap collision fire cost* financial speed feed tool* fixture*"
)


def _marks(marks: str) -> frozenset[str]:
    """Whole cells, in lower case."""
    return frozenset(mark.replace("_", " ") for mark in marks.casefold().split())


TICKS = _marks("✓ ✔ ☑ ✅ √ ● • ■ ○ ◯ 〇")
AND = _marks("and et und ve y e en i a och og ja és și и та")
YES = TICKS | _marks(
    "1 1.0 x y yes true t * + u uncertain variable oui o vrai ja j wahr waar si sí sì s verdadero vero sim "
    "verdadeiro tak prawda ano pravda sant sand kyllä tosi igen igaz da evet e doğru ya да истина так ναι "
    "có 是 はい 예 네"
)
NO = _marks(
    "0 0.0 - – — n no false f ☐ c certain fixed non faux nein falsch nee onwaar falso não nao nie fałsz ne nepravda "
    "nej nei falskt falsk ei epätosi nem hamis nu hayır hayir h yanlış yanliş tidak нет ложь ні όχι không 否 いいえ "
    "아니오 아니요"
) | {""}
MATRIX_MARKS = YES | NO | {"-1"}  # some mirror each 1 with a -1
OR = _marks("or oder ou o of lub nebo eller или")
ALL = _marks("all alle tous toutes todas todos tutte")
ANY = ALL | {"any", "*"}
LOW = _marks(
    "l lo low very_low niedrig gering faible bas baja bajo basso bassa baixo baixa laag niskie nízké låg düşük "
    "низкий 低 낮음 green"
)
MEDIUM = _marks(
    "m med mid medium moderate mittel moyen moyenne media medio médio média gemiddeld średnie střední medel orta "
    "средний 中 보통 amber yellow"
)
HIGH = _marks(
    "h hi high very_high critical hoch élevé élevée fort haut alta alto hoog wysokie vysoké hög yüksek высокий "
    "高 높음 red"
)
GROUP = _marks("group summary phase section heading header parent gruppe sammelvorgang groupe grupo gruppo")
BLANK = _marks("- -- --- – — − n/a n.a. <na> nan") | {""}
NOTHING = _marks(
    "0 0.0 -1 - -- --- – — − . / ∅ ø none nil null nan na n/a n.a. <na> set() no nothing no_predecessor start end "
    "no_predecessors aucun aucune néant rien kein keine keiner ninguno ninguna nessuno nessuna nenhum nenhuma "
    "geen brak žádný ingen yok нет 无 無 なし 없음"
) | {"", "_"}
