"""The schema of an item list. To teach the reader another kind of column, add a role here."""

from ...messages import say, term
from ..values.cells import quantity_readings
from ..values.measures import readings
from .meanings import offers, others, quantities, rivals, sizes, switches, tags, units, varieties
from .meanings.layout import CARRIED, LABEL, LEVEL, MATERIAL, MEASURE, ORDER, QUANTITY, SIZE, SWITCH, UNIT
from .meanings.roles import Role, first_will_do
from .regions.selection import select_tables
from .rows import assemblies, footers, headings, oddities, totals
from .rows.amounts import unwanted_rows
from .rows.materials import bad_materials
from .rows.units import other_measures
from .rows.verdicts import bad_rows
from .schema import Schema
from .tables.formulas import quantity_named, size_named, switch_named

_ROLES = (
    Role(
        SWITCH,
        say("Use or skip"),
        evidence=(switches.is_named_enabled,),
        certainty=first_will_do,
        suspect=switches.may_switch_off,
        suspects_harmless=True,
        answers=switches.as_switch,
        ask=switches.about_switch,
        choice="skip_where",
        named=switch_named,
    ),
    Role(
        SIZE,
        say("Size"),
        parse=readings,
        evidence=sizes.RANKED,
        tie_breaks=sizes.TIE_BREAKS,
        forms=sizes.FORMS,
        certainty=rivals.certainty,
        suspect=rivals.may_be_the_size,
        answers=offers.as_size,
        ask=offers.about_size,
        choice="size_column",
        named=size_named,
    ),
    Role(LEVEL, term("of an assembly", "Level"), evidence=(others.shows_levels,), certainty=first_will_do),
    Role(
        QUANTITY,
        say("Quantity"),
        parse=quantity_readings,
        evidence=quantities.RANKED,
        tie_breaks=quantities.TIE_BREAKS,
        certainty=quantities.certainty,
        suspect=quantities.may_count,
        answers=offers.as_quantity,
        ask=offers.about_quantity,
        choice="quantity_column",
        named=quantity_named,
    ),
    Role(
        UNIT,
        say("Unit"),
        evidence=(units.is_unit_of_the_size,),
        certainty=units.certainty,
        ask=offers.about_unit,
        choice="unit_column",
    ),
    Role(
        MATERIAL,
        say("Material"),
        evidence=others.MATERIALS,
        takes_all=True,
        certainty=others.material_certainty,
        suspect=varieties.may_name_stock,
        answers=offers.as_material,
        ask=offers.about_material,
        choice="material_column",
    ),
    Role(
        ORDER,
        term("of a customer", "Order"),
        evidence=(others.named_order,),
        certainty=first_will_do,
        choice="order_column",
    ),
    Role(LABEL, say("Label"), evidence=others.LABELS, certainty=first_will_do, choice="label_column"),
    Role(
        MEASURE,
        say("Measure"),
        parse=tags.measure_readings,
        evidence=(tags.is_a_measure,),
        is_carried=True,
        choice="measure_column",
    ),
    Role("mass", say("Weight of a metre"), evidence=(tags.holds_masses,), is_carried=True),
    Role("angle", term("of a cut", "Angle"), evidence=(tags.holds_angles,), is_carried=True),
    Role("due", say("Due date"), evidence=(tags.holds_due_dates,), is_carried=True),
    Role(CARRIED, say("Carried along"), takes_all=True, answers=offers.as_carried, choice="carry_column"),
)

LIST = Schema(
    _ROLES,
    select_tables,
    text_detectors=(
        (assemblies.assemblies, oddities.settings, oddities.unwanted, oddities.odd_lines),
        (headings.headings,),
    ),
    number_detectors=(
        (totals.totals, unwanted_rows, bad_materials, other_measures),
        (bad_rows,),
        (totals.leading_totals, footers.footers, oddities.far_sizes),
    ),
    worked_out=(
        rivals.repeats_the_size,
        quantities.is_size_times_quantity,
        others.repeats_the_quantity,
        others.is_part_of_quantity,
    ),
    harmless=(
        rivals.is_lesser_measure,
        rivals.is_of_the_stock,
        others.is_named_as_harmless,
        others.is_written_as_harmless,
        others.is_allowance,
        others.is_finished_section,
        others.is_stray,
        quantities.counts_the_rows,
        rivals.is_part_of_the_size,
        others.follows_the_length,
        others.is_price_times_quantity,
    ),
    as_items=sizes.as_items,
)
