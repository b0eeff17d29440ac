"""What a designer should read in five seconds: the answer, what gives way first, and whether better exists."""

import math
import re
from typing import NamedTuple

import streamlit as st

from tlcore.analysis.known.design import Design
from tlcore.analysis.known.goals import Chosen
from tlcore.analysis.known.project import Project
from tlcore.exports.cards import quotation_of, radius_lines
from tlcore.model import summary
from tlcore.model.evaluation import Evaluation
from tlcore.model.quotation import Finding
from tlcore.model.robustness import NORM_SYMBOLS
from tlcore.ui import text

_GO_ON = "Press Solve again to go on from this layout, or raise the time limit under More settings."
_SOLVE = " Press Solve to take the better layout."
# Streamlit would cut a long figure short, and has no setting for that.
_WRAP = '<style>.st-key-cards [data-testid="stMetric"] * {white-space: normal}</style>'
_FADE = "<style>.st-key-cards {filter: grayscale(1); opacity: 0.6}</style>"
_SPREADS = """A task's spread is how much longer than its time it may take. At 100 % the line just keeps its pace
with every uncertain task at its longest, all in the same cycle."""
_SIGNS = {True: ":green[:material/check_circle:] ", False: ":red[:material/error:] ", None: ""}
_ABREAST = 3  # cards
_ANSWER_WIDTH = 1.4  # against the others, where it holds the proof too
_TAIL = re.compile(r" (parts? a year|of the spreads)$")


class _Card(NamedTuple):
    """In Markdown."""

    lead: str
    figure: str
    remarks: tuple[str, ...] = ()
    help: str = ""


def title(project: Project) -> None:
    design, evaluation = project.design, project.evaluation
    size = summary.counted(len((evaluation or project).problem.tasks), "task")
    if design and evaluation:
        size += (
            f" on {summary.size_sentence(evaluation, with_cost=False, capped=not design.goal.any_machines)}"
        )
    if project.aside and not project.is_stale:
        size += f" Without {text.md(summary.variant_names(project.aside.variants))}."
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader(text.md(project.name), anchor=False, width="content")
        st.caption(size, width="stretch")


def draw(project: Project, design: Design, evaluation: Evaluation) -> str:
    """Returns, as Markdown, the radii that have no card. A result for earlier inputs is grey, and has no proof."""
    unit, chosen = project.unit, design.result.norm
    current = project.draft is None and not project.is_stale
    quotation = quotation_of(design, evaluation, project.request, unit, project.aside)
    price = quotation.price()
    if price and design.goal.asks_price:
        price = price._replace(lead=design.asked(unit))
    quoted = list(filter(None, (_finding(price), _finding(quotation.parts(), quotation.assumptions()))))
    leading = summary.leading_norms(chosen, evaluation.problem)
    norms = (chosen,) if quoted or len(leading) >= _ABREAST else leading
    margins = [_margin(evaluation, norm, unit, brief=len(quoted) > 1) for norm in norms]
    cards = [*quoted, *margins] if design.goal.asks_price else [*margins, *quoted]
    _row(_with_proof(cards, design, unit, current), current, crowded=len(cards) == _ABREAST)
    lines = radius_lines(evaluation, chosen, unit, *norms)
    return "  \n".join(f"{lead} **{text.prose(figure)}** {text.md(where)}" for lead, figure, where in lines)


def _row(cards: list[_Card], current: bool, crowded: bool) -> None:
    widths = [_ANSWER_WIDTH if crowded else 1, *[1] * (len(cards) - 1)]
    with st.container(key="cards", gap=None):
        st.html(_WRAP if current else _WRAP + _FADE)
        for column, card in zip(st.columns(widths, border=True, gap="xsmall"), cards, strict=True):
            figure = _TAIL.sub(r" :small[\1]", card.figure) if crowded else card.figure
            with column.container(gap=None):
                st.metric(card.lead, figure, help=card.help or None)
                st.markdown("  \n".join(f":small[{remark}]" for remark in card.remarks))


def _finding(finding: Finding | None, help: str = "") -> _Card | None:
    if finding is None:
        return None
    remarks = [_SIGNS[finding.met] + text.prose(finding.detail)] * bool(finding.detail)
    return _Card(text.md(finding.lead), text.prose(finding.figure), tuple(remarks), text.prose(help))


def _margin(evaluation: Evaluation, norm: str, unit: str, brief: bool) -> _Card:
    """A `brief` card keeps its reasons for the help."""
    radius = evaluation.radius(norm)
    if radius is None:
        return _Card("Margin", "Does not fit", (text.prose(summary.verdict(evaluation, norm, unit)),))
    if radius == math.inf:
        remark = "No uncertain task can delay the line. Mark those that may run late on the Tasks page."
        return _Card(summary.MEASURE_NAMES[norm], "Unlimited", (remark,))
    lead, figure = summary.promise(radius, norm, unit)
    machines, reason = summary.binding_names(evaluation, norm), summary.binding_reason(evaluation, norm, unit)
    verb = summary.binding_sentence(evaluation, norm, unit).removeprefix(machines).removesuffix(reason)
    remark = f":red[**{text.md(machines)}**] {text.prose(verb if brief else verb + reason)}"
    help = text.prose(reason) * brief
    if norm != "spread":
        return _Card(lead, f"{text.prose(figure)} :gray[:small[({NORM_SYMBOLS[norm]})]]", (remark,), help)
    if brief:
        lead = "Keeps its pace at worst" if radius >= 1 else "Falls short at worst"
    return _Card(_SIGNS[radius >= 1] + lead, text.prose(figure), (remark,), f"{_SPREADS} {help}")


def _with_proof(cards: list[_Card], design: Design, unit: str, current: bool) -> list[_Card]:
    """On a card of its own if there is room, or else under the answer."""
    verdict, advice = _verdict(design) if current else (":material/history: Not known", "")
    proof = text.prose(design.proof(unit)) if current else "These figures are for earlier inputs."
    if len(cards) < _ABREAST:
        return [*cards, _Card(design.question, verdict, (proof,), advice)]
    answer, *others = cards
    if not current:
        line = proof
    elif design.proven or design.inherited:
        line = verdict
    elif design.price_bound and not design.rival:
        least = summary.money(design.price_bound, design.problem.currency, "down")
        line = f"{verdict}: none under {text.md(least)}"
    else:
        line = proof if design.rival else f"{verdict}. {proof}"
    help = "\n\n".join(filter(None, (answer.help, f"{proof} {advice}")))
    return [answer._replace(remarks=(line, *answer.remarks), help=help), *others]


def _verdict(design: Design) -> tuple[str, str]:
    """The answer to `design.question`, and what to do about it."""
    result, advice = design.result, summary.solver_sentence(design.result)
    if design.proven:
        return f":green[:material/verified:] {design.title}", advice
    if design.rival:
        return ":material/arrow_upward: Yes", advice + _SOLVE * (design.goal.is_asked or design.bounds_all)
    if result.status == "optimal":
        return f":material/history: {design.title}", advice
    if design.goal == Chosen():
        return f":material/touch_app: {design.title}", advice
    if summary.within_rounding(result) and not design.inherited:
        return ":material/check: All but proven", advice
    return ":material/timelapse: Not proven", f"{advice} {_GO_ON}"


def notes(design: Design) -> None:
    place = st.empty()
    if design.notes:
        place.info(text.bullets(design.notes), icon=":material/info:")
