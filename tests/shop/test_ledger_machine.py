"""Any sequence of work keeps the rack true. The model counts real bars, and shares no code with the ledger."""

import shutil
import tempfile
from collections import Counter
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

from engine.errors import InputError
from engine.orders.bars import bar_at, each_bar
from engine.orders.buying import sources
from engine.orders.planner import plan_order
from engine.runs.store import Store
from engine.shop.floor import Floor
from engine.shop.purchases import Purchases
from engine.shop.rack import Edit, Rack
from engine.shop.rack.fields import RowText, read_row
from engine.shop.rack.history import History
from engine.shop.revisions import Findings, Revisions
from engine.shop.saved import SavedPlans

from .racks import held, order_from, stock_of

PICK = st.integers(0, 50)
ROWS = st.lists(st.tuples(st.sampled_from([700, 1400, 2300]), st.integers(1, 4)), min_size=1, max_size=3)
NUMBERS = ["", "1", "2", "3", "4", "9"]  # the rack starts with 1 and 2, so the first rests get 3 and 4
OFFCUTS = st.lists(
    st.tuples(st.sampled_from([1500, 2400]), st.sampled_from(NUMBERS)), max_size=3, unique_by=lambda row: row[1] or row
)


def labelled(rows):
    return [(size, quantity, f"L{size}", "Tube") for size, quantity in rows]


def pieces(order):
    return sum((Counter({item.size: item.quantity}) for item in order.item_list.items), Counter())


def one_of(bars, pick):
    return list(bars)[pick % len(bars)] if bars else 1


class Shop(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.folder = tempfile.mkdtemp()
        self.store = Store(Path(self.folder))
        self.rack, self.floor, self.saved = Rack(self.store), Floor(self.store), SavedPlans(self.store)
        self.families, self.plans = [], {}

    def teardown(self):
        shutil.rmtree(self.folder)

    def latest(self, pick):
        entry = self.saved.latest(self.families[pick % len(self.families)])
        return entry, self.plans[entry.id]

    def length(self):
        return sum(size * (count or 0) for _, size, _, count, _ in held(self.store))

    def attempt(self, action, *arguments):
        """A refusal changes nothing."""
        before = held(self.store), self.saved.search()
        with suppress(InputError):
            return action(*arguments) or True
        assert (held(self.store), self.saved.search()) == before
        return None

    def to_buy(self):
        return sum(each.bars for each in Purchases(self.store).to_buy())

    @initialize(count=st.sampled_from([1, 6]), can_buy=st.booleans())
    def fill_the_rack(self, count, can_buy):
        self.rack.replace(stock_of(f"Tube,5000,{count},,new,\nTube,2400,2,,offcut,\n"))
        if can_buy:
            self.buy_the_rest()

    @rule()
    def buy_the_rest(self):
        before = held(self.store)
        self.rack.buy_the_rest(each.id for tube in self.rack.materials() for each in tube.holdings if not each.offcut)
        assert held(self.store) == before

    @precondition(lambda self: self.to_buy())
    @rule(bars=st.integers(1, 4), and_undo=st.booleans())
    def deliver(self, bars, and_undo):
        (purchase,), before, length = Purchases(self.store).to_buy(), held(self.store), self.length()
        Purchases(self.store).deliver([(purchase, bars)])
        assert (self.length(), self.to_buy()) == (length + 5000 * bars, max(0, purchase.bars - bars))
        assert not self.attempt(Purchases(self.store).deliver, [(purchase, bars)]), "it is booked twice"
        if and_undo and self.attempt(History(self.store).undo, self.rack.version()):
            assert held(self.store) == before

    @rule(rows=ROWS, at_once=st.booleans())
    def plan(self, rows, at_once):
        with suppress(InputError):  # an undo may have emptied the rack
            plan = plan_order(order_from(self.store, *labelled(rows)))
            before, planned = self.to_buy(), sum(each.to_buy for each in sources(plan.order, plan.materials[0]))
            entry = self.floor.release_new(plan, "Plan") if at_once else self.saved.save(plan, "Draft")
            assert self.to_buy() == before + (planned if at_once else 0)
            self.families.append(entry.id)
            self.plans[entry.id] = plan

    @precondition(lambda self: self.families)
    @rule(pick=PICK)
    def release(self, pick):
        self.attempt(self.floor.release, self.latest(pick)[0].id)

    @precondition(lambda self: self.families)
    @rule(pick=PICK)
    def withdraw(self, pick):
        before = self.length()
        self.floor.withdraw(self.latest(pick)[0].id)
        assert self.length() == before

    @precondition(lambda self: self.families)
    @rule(pick=PICK, number=PICK, and_back=st.booleans())
    def tick(self, pick, number, and_back):
        (entry, plan), before, length = self.latest(pick), held(self.store), self.length()
        number = one_of(plan.bars, number)
        is_new = number not in self.floor.work(entry.id).cut
        if not self.attempt(self.floor.tick, entry.id, [number]) or not is_new or entry.state == "draft":
            assert held(self.store) == before
            return
        pattern, rest = bar_at(plan, number).pattern, self.floor.rest_numbers(entry.id).get(number)
        is_on_hand = pattern.stock.offcut or any(size == 5000 and count for _, size, _, count, _ in before)
        was_entered = any((size, written) == (pattern.rest, rest) for _, size, written, _, _ in before)
        assert self.length() == length - pattern.stock.size * is_on_hand + pattern.rest * (
            bool(rest) and not was_entered
        )
        if and_back and not was_entered:
            self.floor.untick(entry.id, [number])
            assert held(self.store) == before

    @precondition(lambda self: self.families)
    @rule(pick=PICK, number=PICK)
    def untick(self, pick, number):
        entry, _ = self.latest(pick)
        cut = list(self.floor.work(entry.id).cut) or [1]
        self.attempt(self.floor.untick, entry.id, [cut[number % len(cut)]])

    @precondition(lambda self: self.families)
    @rule(pick=PICK, number=PICK, is_spoiled=st.booleans())
    def mark(self, pick, number, is_spoiled):
        entry, plan = self.latest(pick)
        cut = list(self.floor.work(entry.id).cut) or [1]
        self.attempt(self.floor.mark, entry.id, plan, cut[number % len(cut)], 0, is_spoiled)

    @precondition(lambda self: self.families)
    @rule(pick=PICK, rows=st.none() | ROWS, keeps_bars=st.booleans(), late=st.none() | PICK, and_book=st.booleans())
    def revise(self, pick, rows, keeps_bars, late, and_book):
        (entry, _), before = self.latest(pick), self.length()
        try:
            whole = rows and order_from(self.store, *labelled(rows), revising=entry.id)
        except InputError:  # an undo may have emptied the rack
            return
        self.make_revision(entry, whole=whole, keeps_bars=keeps_bars)
        assert self.length() == before
        if late is not None:
            self.tick_late(pick, entry.revision - 1, late)
        if and_book:
            self.book_late_ticks(pick)

    def make_revision(self, entry, **options):
        """All good pieces and the revision's make up the order, and a number never stands for two different bars."""
        revisions, good = Revisions(self.store), Counter()
        try:
            rest = revisions.remainder(entry.id, **options)
        except InputError:
            return False
        new = revisions.release(rest, rest.order and plan_order(rest.order))
        plan = self.plans[new.id] = self.saved.load(new.id)
        known = {}
        for each in self.saved.revisions(entry.id):
            work, rests = self.floor.work(each.id), self.floor.rest_numbers(each.id)
            for bar in each_bar(self.plans[each.id]):
                said = bar.pattern_number, bar.cuts, bar.pattern.stock.size, rests.get(bar.number)
                assert known.setdefault(bar.number, said) == said
                sizes = [cut.size for place, cut in enumerate(bar.pieces()) if (bar.number, place) not in work.spoiled]
                good.update(sizes if bar.number in work.cut else [])
        if new.id != entry.id:
            planned = Counter(cut.size for bar in each_bar(plan) for cut in bar.pieces())
            planned.update({left.size: left.quantity for part in plan.materials for left in part.unplaced})
            assert planned == pieces(rest.whole) - good
        return True

    @precondition(lambda self: self.families)
    @rule(pick=PICK, revision=PICK, number=PICK)
    def tick_late(self, pick, revision, number):
        """Whichever revision a tablet shows, its tick is counted once or waits; none is lost."""
        revisions, before = self.saved.revisions(self.latest(pick)[0].id), held(self.store)
        seen = revisions[revision % len(revisions)]
        bar = one_of(self.plans[seen.id].bars, number)
        if self.attempt(self.floor.tick, seen.id, [bar]):
            counted = sum(bar in self.floor.work(each.id).cut for each in revisions)
            waiting = sum(tick.bar == bar for tick in self.floor.late_ticks(seen.id))
            assert counted + waiting == 1
            assert not waiting or (held(self.store) == before and bar not in self.latest(pick)[1].bars)

    @precondition(lambda self: self.families)
    @rule(pick=PICK)
    def book_late_ticks(self, pick):
        entry, _ = self.latest(pick)
        ticks = tuple(self.floor.late_ticks(entry.id))
        if ticks and self.make_revision(entry, findings=Findings(late=ticks)):
            assert all(tick.bar in self.floor.work(tick.plan).cut for tick in ticks)
            *earlier, latest = self.saved.revisions(entry.id)
            assert (latest.late, latest.cut_before) == (0, sum(each.cut for each in earlier))

    @precondition(lambda self: self.families)
    @rule(pick=PICK, number=PICK)
    def miss_an_offcut(self, pick, number):
        (entry, plan), before = self.latest(pick), self.length()
        bar = one_of([bar.number for bar in each_bar(plan) if bar.pattern.stock.offcut], number)
        if self.make_revision(entry, findings=Findings(missing=(entry.id, bar))):
            assert self.length() == before - bar_at(plan, bar).pattern.stock.size

    @rule(count=st.integers(0, 8), offcuts=OFFCUTS, replacing=st.booleans(), and_undo=st.booleans())
    def take_in(self, count, offcuts, replacing, and_undo):
        stock = stock_of(f"Tube,5000,{count},,new,\n" + "".join(f"Tube,{s},1,,offcut,{n}\n" for s, n in offcuts))
        take, before, version = self.rack.replace if replacing else self.rack.add, held(self.store), self.rack.version()
        length = self.length()
        take(stock)
        once = held(self.store)
        assert replacing or self.length() >= length
        if and_undo and self.rack.version() > version:
            if self.attempt(History(self.store).undo, self.rack.version()):
                assert held(self.store) == before
        else:
            take(stock)
            assert Counter(row[1:2] + row[3:] for row in held(self.store)) == Counter(
                row[1:2] + row[3:] for row in once
            )

    @rule(pick=PICK, size=st.sampled_from(["", "900", "2700"]), number=st.sampled_from(NUMBERS), is_new=st.booleans())
    def edit_an_offcut(self, pick, size, number, is_new):
        """With no size, it is removed."""
        for tube in self.rack.materials():
            offcuts = [each for each in tube.holdings if each.offcut]
            seen = offcuts[pick % len(offcuts)] if offcuts and not is_new else None
            wanted = read_row(RowText(size, number=number), tube, "mm", True, seen) if size else None
            self.attempt(self.rack.edit, tube.id, [Edit(seen, wanted)])

    @invariant()
    def a_number_is_that_of_one_offcut_or_of_one_rest_to_come(self):
        numbers = [number for _, _, number, _, _ in held(self.store) if number]
        for family in self.families:
            work = self.floor.work(self.saved.latest(family).id)
            numbers += [rest for bar, rest in self.floor.rest_numbers(work.entry.id).items() if bar not in work.cut]
        assert len(numbers) == len(set(numbers))

    @rule(pick=PICK)
    def undo(self, pick):
        edits = [event for event in History(self.store).events() if event.is_edit]
        self.attempt(History(self.store).undo, edits[pick % min(3, len(edits))].id)

    @invariant()
    def the_counts_are_the_ledgers_sums_and_each_reservation_is_an_uncut_bar(self):
        wanted, cut = Counter(), 0
        for plan_id, plan in self.plans.items():
            work = self.floor.work(plan_id)
            assert work.entry.cut == len(work.cut)
            assert work.entry.state != "finished" or not plan.totals.unplaced
            cut += len(work.cut) * (work.entry.state != "draft")
            if work.entry.state in ("released", "finished"):
                wanted.update(bar.pattern.stock.entry for bar in each_bar(plan) if bar.number not in work.cut)
        with self.store.read() as connection:
            for row in connection.execute("SELECT * FROM holdings"):
                sums = "SELECT total(on_hand), total(reserved) FROM ledger WHERE subject = 'holdings' AND row = ?"
                assert tuple(connection.execute(sums, (row["id"],)).fetchone()) == (row["on_hand"], row["reserved"])
                assert row["reserved"] == wanted[row["id"]]
                assert row["on_hand"] >= 0
                assert row["listed"] or not row["on_hand"], "stock is on hand, but hidden"
                assert not row["offcut"] or row["reserved"] <= row["on_hand"] <= 1
            assert connection.execute("SELECT total(bars) FROM weeks").fetchone()[0] == cut
        for purchase in Purchases(self.store).to_buy():
            on_hand = sum(count for _, size, _, count, _ in held(self.store) if size == 5000)
            assert purchase.bars == sum(purchase.plans.values()) == wanted[purchase.holding] - on_hand


@pytest.mark.parametrize("examples", [6, pytest.param(25, marks=pytest.mark.long)])
def test_any_sequence_of_work_keeps_the_rack_true(examples):
    run_state_machine_as_test(Shop, settings=settings(max_examples=examples, stateful_step_count=30))
