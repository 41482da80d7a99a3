"""Whether it pays, and what became of the stock that was cut. All of it comes from ticked bars."""

from datetime import date, timedelta
from typing import Any, NamedTuple

import streamlit as st

from engine.messages import Message, plural, say
from engine.shop.figures import Figures, Gains, Sums, total
from engine.shop.rack import Rack
from engine.shop.rack.holdings import material_title
from pages.charts.figures import Scale, weeks_chart

from ..display import show_chart
from ..services import store
from .tables import money, show_table

_WEEKS = (1, 4, 13, 52)
_USUAL_WEEKS = 13
_SCALES = {
    "mm": [Scale("m", 1000), Scale("ft", 304.8)],
    "g": [Scale("kg", 1000), Scale("lb", 453.59237)],
    "ml": [Scale("l", 1000), Scale("gal", 3785.411784)],
    "": [Scale("", 1)],
}
_QUIET: dict[str, Any] = {"label_visibility": "collapsed"}


class Period(NamedTuple):
    """The weeks that the figures are for, and their unit."""

    mondays: list[date]
    unit: str  # of the sums in the store
    scale: Scale | None  # None where no bar was cut


def choose_period(figures: Figures, today: date) -> Period:
    """Show the choices of period and unit."""
    with st.container(horizontal=True, vertical_alignment="center", width="content"):
        weeks = st.segmented_control(
            str(say("Period")), _WEEKS, default=_USUAL_WEEKS, required=True, format_func=_weeks_title, **_QUIET
        )
        mondays = [today - timedelta(today.weekday(), weeks=back) for back in reversed(range(weeks))]
        scales = {scale: unit for unit in figures.units(mondays[0]) for scale in _SCALES[unit]}
        if not scales:
            return Period(mondays, "", None)
        is_in_feet = next(iter(scales)).unit == "m" and Rack(store()).usual_unit() in ("in", "ft", "yd")
        scale = st.selectbox("Unit", scales, int(is_in_feet), lambda each: each.unit or "no unit", width=100, **_QUIET)
    return Period(mondays, scales[scale], scale)


def show_gains(figures: Figures, period: Period) -> None:
    """Say what the bars that were cut have saved."""
    st.markdown(f"**{say('Does it pay?')}**")
    if period.scale is None:
        st.subheader(str(say("No bar is cut yet")), anchor=False)
        st.markdown(str(say("Savings count as the operator ticks the bars. None was ticked in this period.")))
        return
    gains = figures.gains(period.mondays[0])
    stock = period.scale.text(total(figures.sums("week", period.mondays[0], period.unit)).saved)
    amount = money(gains.saved + gains.reused) if gains.priced_bars else stock
    st.subheader(str(say("{amount} saved", amount=amount)), anchor=False)
    st.markdown("  \n".join(map(str, _reasons(gains, stock))))


def show_what_was_cut(figures: Figures, period: Period) -> None:
    """Show the yield and the scrap, by week and by material."""
    (mondays, unit, scale) = period
    if scale is None:
        return
    materials = figures.sums("material", mondays[0], unit)
    with st.container(horizontal=True, horizontal_alignment="distribute", vertical_alignment="bottom"):
        st.subheader(str(say("What was cut")), anchor=False, width="content")
        names, everything = [each.name for each in materials], str(say("All materials"))
        chosen = st.selectbox("Material", names, None, material_title, placeholder=everything, width=260, **_QUIET)
    weeks = {week.name: week for week in figures.sums("week", mondays[0], unit, chosen)}

    whole = total(list(weeks.values()))
    with st.container(horizontal=True):
        st.metric("Yield", f"{100 * whole.share_used:.1f} %", border=True)
        st.metric("Scrap", scale.text(whole.scrap), border=True)
        st.metric("Offcuts made", f"{whole.offcuts_made:,}", border=True)
        st.metric("Offcuts used", f"{whole.offcuts_used:,}", border=True)
        st.metric("Stock saved", scale.text(whole.saved), border=True)
    st.markdown(
        f"Bars cut: **{whole.bars:,}**. The yield is good pieces as a share of the stock used up, which a kept rest is "
        "not. Saved is the new stock that the rule of thumb (longest piece first) would have taken besides."
    )
    every_week = [weeks.get(day.isoformat(), total([])._replace(name=day.isoformat())) for day in mondays]
    show_chart(weeks_chart(every_week, scale), "Each column is the stock cut in one week, and what became of it.")
    _show_sums("By week", "Week from", list(reversed(weeks.values())), scale)
    if chosen is None:
        _show_sums("By material", "Material", materials, scale)


def _weeks_title(weeks: int) -> str:
    return str(say("This week") if weeks == 1 else plural("{count} week", "{count} weeks", weeks))


def _reasons(gains: Gains, stock: str) -> list[Message]:
    offcuts = gains.offcuts_used
    if not gains.priced_bars:
        reused = plural("{count} offcut was reused besides.", "{count} offcuts were reused besides.", offcuts)
        return [say("That is against the rule of thumb."), reused, say("With prices, this is in money.")]
    said = [
        say("Against the rule of thumb: {money} ({stock})", money=money(gains.saved), stock=stock),
        plural("{count} offcut reused: {money}", "{count} offcuts reused: {money}", offcuts, money=money(gains.reused)),
    ]
    if gains.priced_bars < gains.bars:
        return [
            *said,
            say("Only {priced} of the {bars} bars cut had prices.", priced=gains.priced_bars, bars=gains.bars),
        ]
    return [*said, plural("From the {count} bar cut.", "From the {count} bars cut.", gains.bars)]


def _show_sums(title: str, first: str, sums: list[Sums], scale: Scale) -> None:
    header = [first, "Bars", "Yield (%)", scale.title("Scrap"), "Offcuts made", "Offcuts used", scale.title("Saved")]
    rows: list[list[object]] = [
        [
            material_title(each.name),
            each.bars,
            round(100 * each.share_used, 1),
            round(each.scrap / scale.factor, 1),
            each.offcuts_made,
            each.offcuts_used,
            round(each.saved / scale.factor, 1) + 0,
        ]
        for each in sums
    ]
    show_table(title, header, rows, places=1)
