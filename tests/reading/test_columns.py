"""Finding the role of each column."""

import pytest

from tests.reading.shapes import FLAGS, IDS, NAMES, TIMES, assert_line, lists, read, refusal, rows, text

HEADINGS = """
Task|Description|Task Time (sec)|Immediate Predecessor(s)|Uncertain?
Work Element|Element Description|Te (min)|Must be Preceded By|Variable
Op #|Operation|Std. Time|Depends On|Risky
Activity|Activity Name|Duration|Immediate precedence|is_uncertain
Task|Description|Performance time (minutes)|Task must follow task listed below|uncertain
Step|What|Seconds|After|May run late
Operation No|Operation|Cycle Time|Comes after|Uncertain (Y/N)
Op|Op description|Machine time|Prev op|uncertain
TASKID|TASKNAME|PROCESSINGTIME|PREDECESSORIDS|ISUNCERTAIN
task_id|task_name|t_i|IP|uncertain
Sl. No.|Operation|SMV|Pred.|uncertain
ID|Task Name|Dur.|Blocked by|uncertain
Job|Label|p|needs|uncertain
Nr.|Arbeitsgang|Bearbeitungszeit [s]|Direkte Vorgänger|Unsicher
AG|Benennung|te|Vorg.|unsicher
Vorgangsnummer|Vorgangsname|Vorgangsdauer|Vorgänger|unsicher
Pos.|Tätigkeit|Hauptzeit|nach|Schwankend
N° op.|Désignation|Temps opératoire|Antériorités|Incertaine
Tâche|Libellé|Durée (s)|Tâches précédentes|Aléatoire
Phase|Opération|Temps|Prédécesseurs|Incertain
Tarea|Descripción|Tiempo estándar (seg)|Tareas que deben preceder|Incierta
Nº|Actividad|Duración|Predecesoras|Incertidumbre
Operazione|Descrizione|Tempo di lavorazione|Precedenze|Incerto
Tarefa|Descrição|Tempo (s)|Precedências|Incerta
Taak|Omschrijving|Bewerkingstijd|Voorgangers|Onzeker
Lp.|Nazwa operacji|Czas trwania [s]|Czynności poprzedzające|Niepewna
Číslo operace|Název|Doba trvání|Předchůdci|Nejistá
Nr|Beskrivning|Operationstid|Föregångare|Osäker
Nro|Työvaihe|Kesto|Edeltäjät|Epävarma
Sorszám|Művelet|Műveleti idő|Megelőző|Bizonytalan
Nr. crt.|Operația|Durata|Predecesori|Incert
İş Elemanı|Açıklama|İşlem Süresi (sn)|Öncülleri|Belirsiz
№ п/п|Наименование операции|Время, с|Предшествующие операции|Неопределённая
Α/Α|Περιγραφή|Διάρκεια|Προηγούμενες|Αβέβαιη
工序号|工序名称|作业时间(秒)|紧前工序|不确定
作業番号|作業名|作業時間|先行作業|不確実
Elemen Kerja|Deskripsi|Waktu Baku (detik)|Pendahulu|uncertain
รหัส|ชื่องาน|เวลา|งานก่อนหน้า|ไม่แน่นอน
מספר|שם|זמן|קודמים|לא ודאי
Zk|Izena|Denbora|Aurrekoak|Zalantzazkoa
""".strip().splitlines()


@pytest.mark.parametrize("headings", HEADINGS)
def test_headings(headings):
    assert_line(read(text(rows(headings.split("|"), predecessors=lists(write=", ".join)))), names=NAMES)


@pytest.mark.parametrize(
    "heading",
    ["Successors", "Followed by", "Nachfolger", "Next op", "Must precede", "Before", "Predecessor of"],
)
def test_successors(heading):
    assert_line(read(text(rows(predecessors=None, **{heading: lists(successors=True)}))))


@pytest.mark.parametrize("heading", ["Successor of", "Must follow", "Follows", "Following task listed"])
def test_headings_that_sound_like_successors(heading):
    data = text(rows(predecessors=None, **{heading: lists()}))
    if heading.startswith("Following"):
        assert "against the order" in str(refusal(data))
    else:
        assert_line(read(data))


def test_both_directions_at_once():
    assert_line(read(text(rows(successors=lists(successors=True)))))


DECOYS = {
    "Setup time": [60, 30, 30, 45, 20, 10],
    "Tool change time (s)": [3, 3, 4, 4, 3, 2],
    "Std dev": [1.1, 2, 0.4, 0.7, 1, 0.2],
    "STANDARDDEVIATION": [1.1, 2, 0.4, 0.7, 1, 0.2],
    "Start time": [0, 18, 39, 48, 54.5, 70.5],
    "Cumulative time": [18, 39, 48, 54.5, 70.5, 81.5],
    "Cycle time": [42] * 6,
    "Number of predecessors": [0, 1, 1, 1, 1, 2],
    "Number of following tasks": [5, 2, 2, 1, 1, 0],
    "Feed (mm/min)": [800, 200, 150, 300, 120, 900],
    "Tool no.": [4, 2, 6, 1, 3, 5],
    "Tool life (min)": [45, 30, 60, 50, 40, 90],
    "Operators": [1, 1, 2, 1, 1, 2],
    "Positional weight": [81.5, 48, 26.5, 17.5, 27, 11],
    "Machine type": ["Mill", "Lathe", "Drill", "Drill", "Lathe", "Bench"],
    "Critical": ["yes", "no", "no", "no", "yes", "yes"],
    "Part no.": ["P-17"] * 6,
    "Next inspection": ["May", "June", "May", "May", "July", "May"],
    "Previous time": [19, 22, 9, 7, 16, 12],
    "Pre-setting": ["yes", "no", "no", "no", "yes", "yes"],
    "Precision": ["IT7", "IT9", "IT9", "6H", "IT6", ""],
    "Uncertainty (%)": [0, 12, 0, 8, 0, 0],
}


@pytest.mark.parametrize("first", [True, False])
@pytest.mark.parametrize("decoy", DECOYS)
def test_decoy_columns(decoy, first):
    table = rows(**{decoy: DECOYS[decoy]})
    assert_line(read(text([[row[-1], *row[:-1]] for row in table] if first else table)), names=NAMES)


def test_the_ids_are_in_the_column_that_the_links_name():
    ids = ["OP10", "OP20", "OP30", "OP40", "OP50", "OP60"]
    table = [[number, *row] for number, row in zip(["No.", *IDS], rows(id=ids), strict=True)]
    table[0][1] = "Operation"
    assert_line(read(text(table)), ids)


def test_an_unnamed_index_column():
    assert_line(read(text([[index, *row] for index, row in zip(["", *range(6)], rows(), strict=True)])))


def test_names_serve_as_ids():
    table = rows(["Task", "Time", "Predecessors", "Uncertain"], id=None, predecessors=lists(NAMES, ", ".join))
    assert_line(read(text(table)), NAMES)


def test_links_by_name():
    assert_line(read(text(rows(predecessors=lists(NAMES, "; ".join)))))


def test_no_headings():
    assert_line(read(text(rows()[1:])), names=NAMES)


def test_no_uncertain_column_is_noted():
    reading = read(text(rows(uncertain=None)))
    assert_line(reading, flags=None)
    assert any("every task is taken as uncertain" in note for note in reading.notes)


@pytest.mark.parametrize(
    "marks",
    ["x|", "1|0", "TRUE|FALSE", "Y|N", "ja|nein", "VRAI|FAUX", "Sí|No", "✓|", "tak|nie", "да|нет", "✓|x"],
)
def test_flags(marks):
    yes, no = marks.split("|")
    assert_line(read(text(rows(uncertain=[yes if flag else no for flag in FLAGS]))))


@pytest.mark.parametrize(
    ("heading", "no", "yes"),
    [
        ("Risk", "Low", "High"),
        ("Risk", "L", "H"),
        ("Risiko", "gering", "hoch"),
        ("Variability", "", "high"),
        ("Confidence", "high", "low"),
    ],
)
def test_low_and_high(heading, no, yes):
    assert_line(read(text(rows(uncertain=None, **{heading: [yes if flag else no for flag in FLAGS]}))))


def test_a_medium_risk_is_uncertain_unless_the_user_says_otherwise():
    data = text(rows(uncertain=None, Risk=["low", "high", "low", "medium", "low", "low"]))
    assert_line(read(data))
    assert any("medium" in note for note in read(data).notes)
    assert [task.id for task in read(data, medium="certain").tasks if task.uncertain] == ["2"]


@pytest.mark.parametrize("heading", ["Safety risk", "Priority"])
def test_other_ratings_say_nothing_of_time(heading):
    assert_line(read(text(rows(uncertain=None, **{heading: ["low", "high"] * 3}))), flags=None)


def test_each_column_left_out_has_its_reason():
    reading = read(text(rows(**{"Setup time": TIMES, "Power": [1.5] * 6, "Memo": [""] * 6})))
    reasons = {column.label: column.reason for column in reading.structure.columns if column.role == "ignore"}
    assert reasons.keys() == {"Setup time", "Power", "Memo"}
    assert len(set(reasons.values()) - {""}) == 3


def test_marks_that_both_may_mean_yes_are_refused():
    assert "either may mean yes" in str(refusal(text(rows(uncertain=list("xoxoxx")))))


def test_a_column_of_certain_tasks():
    assert_line(read(text(rows(uncertain=None, fixed=["no" if flag else "yes" for flag in FLAGS]))))


@pytest.mark.parametrize(
    "headings",
    [("Time A", "Time B"), ("Manual time", "Machine time"), ("Time", "Time"), ("Model 1", "Model 2")],
)
def test_two_time_columns_are_asked_about(headings):
    data = text(
        rows(["id", "name", headings[0], "predecessors", "uncertain", headings[1]], other=TIMES[::-1])
    )
    assert all(heading in str(refusal(data)) for heading in headings)
    assert_line(read(data, roles={"F": "time"}), times=TIMES[::-1])


def test_numbers_that_may_be_links_are_asked_about():
    data = text(rows(predecessors=None, Stage=["", 1, 1, 2, 2, 2]))
    assert "Stage" in str(refusal(data))
    assert read(data, roles={"Stage": "ignore"}).arcs == ()


def test_a_misspelt_column_in_a_correction():
    assert 'Did you mean "time"?' in str(refusal(text(rows()), roles={"tme": "time"}))


@pytest.mark.parametrize(
    "headings", [("Run", "Setup time"), ("Cycle time", "Time to cool"), ("SAM", "Time studied")]
)
def test_a_time_of_another_kind_does_not_win_unasked(headings):
    table = rows(time=None, **{headings[0]: TIMES, headings[1]: [60, 70, 70, 90, 60, 80]})
    assert all(heading in str(refusal(text(table))) for heading in headings)


def test_flags_that_speak_for_themselves():
    assert_line(read(text(rows(uncertain=None, Type=["uncertain" if flag else "certain" for flag in FLAGS]))))


def test_arcs_with_times_are_not_taken_for_tasks():
    assert "no column holds the tasks' ids" in str(refusal("From,To,Time\n1,2,5\n1,3,5\n2,4,3\n3,4,4"))


@pytest.mark.parametrize(
    "data",
    [
        "1 18 0\n2 21 1 1\n3 9 1 1\n4 6.5 1 3\n5 16 1 2\n6 11 2 4 5",
        "1 18 2 3\n2 21 5\n3 9 4\n4 6.5 6\n5 16 6\n6 11",
        "1;0;18\n2;1;21\n3;1;9\n4;3;6,5\n5;2;16\n6;4,5;11",
        "1 Mill base face 18\n2 Rough bore 21 1\n3 Drill 9 1\n4 Tap holes 6.5 3\n5 Bore 16 2\n6 Deburr 11 4 5",
        "id,time,P1,P2\n1,18,0,0\n2,21,1,0\n3,9,1,0\n4,6.5,3,0\n5,16,2,0\n6,11,4,5",
    ],
    ids=["counted lists", "successors", "time last", "names with spaces", "numbered columns"],
)
def test_roles_from_the_cells_alone(data):
    assert_line(read(data), flags=None)
