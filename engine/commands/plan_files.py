"""The files that `solve` writes of a plan. One that cannot be made costs neither the plan nor the other files."""

from collections.abc import Mapping
from pathlib import Path

from ..errors import InputError
from ..orders.order import Order
from ..orders.plan import Plan


def check_room(order: Order, targets: Mapping[str, Path]) -> None:
    """Refuse, before the search, a file that is too small for any plan of the order."""
    if not targets:
        return
    # Imported here, so that a plan with no files does not wait for the PDF library.
    from ..exports.labels import check_label_count
    from ..exports.saw_file import check_saw_rows

    for kind, check in (("labels", check_label_count), ("saw_csv", check_saw_rows)):
        if kind in targets:
            try:
                check(_pieces_in_every_plan(order))
            except InputError as error:
                raise InputError(f"{error} Split the list, or plan it without {targets[kind]}.") from None


def write_files(plan: Plan, targets: Mapping[str, Path], paper: str, label_sheet: str) -> list[str]:
    """Write each kind of file to its target. Return a sentence for each one that is not written."""
    if not targets:
        return []
    from ..exports.labels import labels_pdf
    from ..exports.pdf import plan_pdf
    from ..exports.saw_file import saw_csv
    from ..exports.sheets import plan_csv, plan_xlsx
    from ..exports.wording import default_name

    name, unwritten = default_name(plan.order), []
    makers = {
        "pdf": lambda: plan_pdf(plan, name, paper_size=paper),
        "xlsx": lambda: plan_xlsx(plan, name),
        "csv": lambda: plan_csv(plan),
        "labels": lambda: labels_pdf(plan, name, label_sheet),
        "saw_csv": lambda: saw_csv(plan),
    }
    for kind, target in targets.items():
        try:
            target.write_bytes(makers[kind]())
        except InputError as error:
            fate = "is left as it was, and is not of this plan" if target.is_file() else "is not written"
            unwritten.append(f"{error} So {target} {fate}.")
        except OSError as error:
            unwritten.append(f"{target} cannot be written: {error.strerror}.")
    return unwritten


def _pieces_in_every_plan(order: Order) -> int:
    """Count the pieces that fit a size of which there is any number. Counted stock may run out."""
    pieces = 0
    for material, items in order.materials.items():
        saw = order.settings.saw_for(material)
        room = max((saw.room(supply) for supply in order.stock_for(material) if supply.count is None), default=0)
        pieces += sum(item.quantity for item in items if item.size + saw.kerf <= room)
    return pieces
