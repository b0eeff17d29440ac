"""Every way to say how much longer a task may take."""

from fractions import Fraction

import pytest

from tests.reading.shapes import FLAGS, assert_line, read, refusal, rows, text, xlsx


def with_column(heading, second, fourth, others="", **changes):
    """The second task takes 21 s and the fourth 6.5 s."""
    table = rows(**{"uncertain": None, heading: [others, second, others, fourth, others, others]} | changes)
    table[0][2] = "Time (s)"
    return table


def spreads(reading):
    return [task.spread for task in reading.tasks if task.uncertain]


@pytest.mark.parametrize(
    ("heading", "second", "fourth", "expected"),
    [
        *(
            (heading, 24, 8, "3 1.5")
            for heading in (
                *("Max time (s)", "Max", "Worst case", "Pessimistic", "Longest time", "t_max", "Time (max)"),
                *("Max. Zeit [s]", "Temps maxi", "Tiempo máximo", "Maximalzeit", "最大时间"),
            )
        ),
        ("Max time with worn insert", 24, 8, "3 1.5"),
        ("Max time (min)", 0.4, 0.2, "3 5.5"),
        ("Max", "0:24", "0:08", "3 1.5"),
        ("spread", 3, 1.5, "3 1.5"),
        ("Tolerance", "± 3 s", "+/-1,5 s", "3 1.5"),
        ("Tolerance", "±3", "-1/+1.5", "3 1.5"),
        ("Time tolerance", "+ 15 %", "2 s", "3.15 2"),
        ("Tolerance (%)", 10, 20, "2.1 1.3"),
        ("± (s)", 3, 1.5, "3 1.5"),
        ("+/-", "10%", "20%", "2.1 1.3"),
        ("Uncertainty (%)", 10, 20, "2.1 1.3"),
        ("Max delay (ms)", 3000, 1500, "3 1.5"),
        ("3 sigma", 3, 1.5, "3 1.5"),
        *((h, 1, 0.333, "3 1") for h in ("Std dev", "σ", "SD (s)", "Standardabweichung", "Écart-type")),
        ("Std dev", 0.001, 0.1, "0.01 0.3"),
        ("Variance", 4, 2, "6 4.25"),
        ("σ² (s²)", 4, 0.01, "6 0.3"),
    ],
)
def test_forms(heading, second, fourth, expected):
    reading = read(text(with_column(heading, second, fourth)))
    assert_line(reading)
    assert spreads(reading) == list(map(Fraction, expected.split()))


@pytest.mark.parametrize(
    ("heading", "second", "fourth"),
    [
        ("Max depth", 24, 8),
        ("Max setup time", 24, 8),
        ("Tolerance (mm)", 1, 2),
        ("Tolerance", "H7", "IT6"),
        ("Tolerance", "±0.02", "±0.05"),
        ("Max time", "", ""),
    ],
)
def test_what_is_no_spread(heading, second, fourth):
    reading = read(text(with_column(heading, second, fourth)))
    assert_line(reading, flags=None)
    assert {task.spread for task in reading.tasks} == {None}


def test_a_tolerance_beside_the_time_in_its_cell():
    reading = read("id,time\n1,18 ± 2 s\n2,7 s\n3,10 s +/- 15 %")
    assert [(task.time, task.spread) for task in reading.tasks] == [(18, 2), (7, None), (10, 1.5)]


@pytest.mark.parametrize(
    "headings",
    ["No,Time (s),,\n,Min,Avg,Max", ",Time (s),,\nNo,Min,Avg,Max", "No,Time (s),,\nNo,Best,Planned,Worst"],
)
def test_three_points_under_one_heading(headings):
    reading = read(f"{headings}\n1,8,10,15\n2,6,7,7")
    assert ([(task.time, task.spread) for task in reading.tasks], reading.unit) == ([(10, 5), (7, 0)], "s")


@pytest.mark.parametrize("headings", ["No,Name,Observations (s),,\n,,1,2,3", ",,Time (s),,\nNo,Name,1,2,3"])
def test_readings_under_one_heading(headings):
    reading = read(f"{headings}\n1,Mill,10,11,15\n2,Bore,7,7,7\n3,Tap,4,5,6")
    assert [(task.time, task.spread) for task in reading.tasks] == [(12, 3), (7, 0), (5, 1)]
    assert reading.unit == "s"


def test_flags_decide_which_tasks_are_uncertain():
    reading = read(text(with_column("spread", 3, "", 1, uncertain=["yes" if f else "no" for f in FLAGS])))
    assert_line(reading)
    assert [task.spread for task in reading.tasks] == [1, 3, 1, None, 1, 1]


@pytest.mark.parametrize(
    ("heading", "cell", "words"),
    [
        ("Max time", 20, 'Row 3: the longest time of task 2 is "20", less than its time of 21 s'),
        ("Max time", "tbd", 'Row 3: the longest time of task 2 is "tbd"'),
        ("spread", -2, 'Row 3: the spread of task 2 is "-2"'),
        ("Std dev", "-1", "Row 3: the standard deviation of task 2"),
        ("Tolerance (%)", "-5 %", "Row 3: the spread of task 2"),
    ],
)
def test_bad_values(heading, cell, words):
    (message,) = refusal(text(with_column(heading, cell, 8))).messages
    assert words in message


def test_a_share_that_may_be_a_hundred_times_larger_is_refused():
    assert "15 % or 0.15 %" in str(refusal(xlsx(Tasks=with_column("Tolerance (%)", 0.15, 0.1))))


@pytest.mark.parametrize(
    "headings", ["1,2,3", "T1,T2,T3", "Obs 1,Obs 2,Obs 3", "Messung 1,Messung 2,Messung 3", "1st,2nd,3rd"]
)
def test_the_mean_of_the_readings_is_the_time(headings):
    tasks = read(f"id,name,{headings}\n1,Mill,10,11,15\n2,Bore,7,,8\n3,Tap,5,5,5").tasks
    assert [(task.time, task.spread, task.uncertain) for task in tasks] == [
        (12, 3, True),
        (7.5, 0.5, True),
        (5, 0, False),
    ]


def test_readings_under_no_other_known_heading():
    data = "No,1,2,3\n1,10,11,15\n2,7,7,7\n3,4,5,6"
    assert [(task.time, task.spread) for task in read(data).tasks] == [(12, 3), (7, 0), (5, 1)]


def test_only_the_upper_tolerance_counts():
    assert spreads(read("Op,Time (s),Tolerance -,Tolerance +\n1,10,1,2\n2,8,1,3")) == [2, 3]


def test_a_column_of_times_beside_the_readings():
    tasks = read("id,Obs 1,Obs 2,Total time,Standard time\nA,10,14,24,13\nB,7,8,15,9").tasks
    assert [(task.time, task.spread) for task in tasks] == [(13, 2), (9, 0.5)]


@pytest.mark.parametrize(
    "headings",
    [
        "a,m,b",
        "Time min,Time,Time max",
        "Min,Mean,Max",
        "Best,Typical,Worst",
        "Optimistic (a),Most likely (m),Pessimistic (b)",
        "Optimistisch,Wahrscheinlich,Pessimistisch",
    ],
)
def test_three_points(headings):
    reading = read(f"id,{headings}\nA,8,10,15\nB,6,7,7")
    assert [(task.time, task.spread) for task in reading.tasks] == [(10, 5), (7, 0)]
    assert reading.unit == ""


def test_the_cycle_time_of_the_line_is_no_longest_time():
    assert_line(read(text(with_column("Max cycle time", 42, 42, 42))), flags=None)


def test_a_longest_time_alone_is_the_time():
    assert [task.time for task in read("id,Max time\nA,15\nB,7").tasks] == [15, 7]


def test_the_plainest_of_several_columns_counts_unless_another_is_chosen():
    data = "id,time,Std dev,Max time\nA,10,1,12\nB,7,2,8"
    assert spreads(read(data)) == [2, 1]
    assert spreads(read(data, roles={"Std dev": "deviation"})) == [3, 6]
