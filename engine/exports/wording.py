"""What is said about a plan, in a planner's words. The page, the command line and the downloads all say the same."""

from collections import Counter
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property

from ..messages import Message, plural, say
from ..orders.buying import Ranking
from ..orders.costing import mass_of
from ..orders.order import ZERO, CostKind, Order, Saw
from ..orders.plan import MaterialPlan, Plan, Totals
from ..result import Progress
from ..setups.aims import SetupProgress
from .buying_words import buys_more, least_purchase, purchase
from .mitre_words import mitres_in_force
from .rule_words import assumes, left_aside, rules_in_force
from .spelling import Spelling, listed


class Wording(Spelling):
    """Sentences about the plans of one order. Where a price is missing, none of them speaks of money."""

    def answer(self, plan: Plan) -> str:
        """Return the headline and the proof of a whole plan."""
        return f"{self.headline(plan.materials, plan.totals)} {self.proof(plan.materials)}".strip()

    def doubts(self, plan: Plan) -> list[str]:
        """Return what must stand above the answer."""
        return [f"Doubt: {doubt}" for doubt in plan.doubts]

    def remarks(self, plan: Plan) -> list[str]:
        """Return the sentences that stand under the answer."""
        said = (self.left_out(plan), self.purchase(plan), self.rules(), self.unpriced(plan), self.saving(plan))
        return list(filter(None, (*said, self.together(plan), self.nesting(plan), self.setups(plan))))

    def purchase(self, plan: Plan) -> str:
        """Say what has to be bought, where some of the new stock is on hand."""
        return str(purchase(plan, self, self.has_total_price(plan.materials)) or "")

    def rules(self) -> str:
        """Return the rules in force, and the columns that could be rules and are not."""
        return " ".join(map(str, (*rules_in_force(self.order), *mitres_in_force(self), *assumes(self.order))))

    def headline(self, parts: Iterable[MaterialPlan], totals: Totals) -> str:
        """Return the answer: `14 bars, 96.2 % used.`"""
        parts = list(parts)
        if not totals.bars:
            return "Nothing fits the stock." if totals.unplaced else "Nothing is left to do."
        said = f"{self.bars(totals)}, {self.percent(totals.used)} used"
        if self.has_total_price(parts):
            said += f", cost {self.total(sum((part.cost for part in parts), ZERO))}"
        open_cases = (left for part in parts if part.undecided for left in part.unplaced)
        if number := sum(left.quantity for left in open_cases if left.reason == "out of stock"):
            said += (
                f"; it is undecided whether the stock also holds the {self.counted(number, self.terms.piece)} left out"
            )
        return f"{said}."

    def has_total_price(self, parts: Sequence[MaterialPlan]) -> bool:
        """Whether the parts' costs add up to money. One that buys nothing needs no price."""
        priced = [part.cost_kind == "price" for part in parts if part.cost or part.cost_kind == "price"]
        return bool(priced) and all(priced) and not self.order.unpriced

    def proof(self, parts: Iterable[MaterialPlan]) -> str:
        """Say that no plan is better, and under what conditions, or how much better one might be."""
        parts = list(parts)
        cut = [part for part in parts if part.patterns]
        if not cut:
            return ""
        if any(part.undecided for part in cut):
            return "Not proved best: a longer search might place more."
        if self.order.unpriced:
            return self._proof_without_prices(cut, self._conditions(parts))
        if any(part.premium for part in cut):
            if all(part.sum_proven for part in cut):
                return f"No plan can cost less with its set-ups counted{self._conditions(parts)}."
            more = self._costs((part.cost_kind, part.premium) for part in cut)
            return f"To save set-ups it takes {more} more than the cheapest plan found."
        if less := self._costs((part.cost_kind, part.purchase_gap) for part in cut):
            return str(say("Not proved best: a better plan could buy {less} less at most.", less=less))
        if gaps := self._costs((part.cost_kind, part.cost - part.lower_bound) for part in cut):
            return f"Not proved best: a better plan could save {gaps} at most{self._if_kept(parts)}."
        if buys_more(self.order):
            return str(least_purchase(self.order, cut, self._conditions(parts)))
        kinds = {part.cost_kind for part in cut}
        verb = "buy" if any(part.totals.offcuts_used for part in cut) else "use"
        better = "cost less" if "price" in kinds else f"{verb} fewer" if kinds == {"count"} else f"{verb} less stock"
        return f"No plan can {better}{self._conditions(parts)}."

    def left_out(self, plan: Plan) -> str:
        """Say how many pieces the plan leaves out."""
        number = plan.totals.unplaced
        return f"{self.counted(number, self.terms.piece)} {'is' if number == 1 else 'are'} left out." if number else ""

    def unpriced(self, plan: Plan) -> str:
        """Name the stock that lacks a price, where other stock has one."""
        lacking = plan.order.unpriced
        if not lacking:
            return ""
        named = (
            f"{self.material(name)} {'in ' * bool(self.material(name))}{listed(map(self.stock_size, sizes))}".lstrip()
            for name, sizes in lacking.items()
        )
        return f"There is no price for {listed(named)}, so nothing is said about cost."

    def saving(self, plan: Plan) -> str:
        """Compare the plan with First Fit Decreasing, unless a part of it was given."""
        if plan.kept_bars:
            return ""
        rule = f"the usual rule of thumb ({'longest piece' if self.cuts else 'largest item'} first)"
        alike = [part for part in plan.materials if part.totals.load == part.rule_of_thumb.load]
        more = sum((part.totals.load - part.rule_of_thumb.load for part in plan.materials), ZERO)
        changes = [(part.cost_kind, part.rule_of_thumb.cost - part.cost) for part in alike]
        said = []
        if self.order.unpriced:
            bought = [(part.rule_of_thumb.bought, part.totals.bought) for part in alike]
            if (less := sum((theirs - ours for theirs, ours in bought if theirs is not None), ZERO)) > 0:
                said.append(f"saves {self.amount(less)} of stock")
        elif saved := self._costs(changes):
            said.append(f"saves {saved}{self._share_saved(plan)}")
        if more > 0:
            said.append(f"places {self.amount(more)} more")
        if said:
            return f"It {' and '.join(said)} against {rule}."
        if self.order.unpriced or buys_more(self.order) or any(part.premium for part in plan.materials):
            return ""
        return f"Here {rule} does better." if more < 0 or any(change < 0 for _, change in changes) else ""

    def together(self, plan: Plan) -> str:
        """Compare the plan with one for each customer's order."""
        if not self.order.settings.together or not plan.totals.bars or plan.kept_bars:
            return ""
        orders = {name: {item.order for item in items} for name, items in self.order.materials.items()}
        shared = [part for part in plan.materials if len(orders[part.material]) > 1 and part.patterns]
        if not shared:
            several = len(set().union(*orders.values())) > 1
            return "The orders share no material, so planning them together saves nothing." if several else ""
        pairs = [(part, part.apart) for part in shared if part.apart]
        if len(pairs) < len(shared):
            return "There was no time to plan each order by itself, and see what planning them together saves."
        if any(part.totals.load != apart.load for part, apart in pairs):
            more = sum((part.totals.load - apart.load for part, apart in pairs), ZERO)
            return f"Planning the orders together places {self.amount(more)} more." if more > 0 else ""
        if self.order.unpriced:
            less = sum((apart.stock_size - part.totals.stock_size for part, apart in pairs), ZERO)
            saved = f"{self.amount(less)} of stock" if less > 0 else ""
        else:
            saved = self._costs((part.cost_kind, apart.cost - part.cost) for part, apart in pairs)
        if not saved:
            unclear = self.order.unpriced or not all(part.proven for part in shared)
            return "" if unclear else "Planning the orders together saves nothing here."
        about = "" if all(apart.proven for _, apart in pairs) else "about "
        return f"Planning the orders together saves {about}{saved} against planning each by itself."

    def nesting(self, plan: Plan) -> str:
        """Compare the plan with one in which each mitred piece has its whole length to itself."""
        pairs = [(part, part.unnested) for part in plan.materials if part.unnested]
        if not pairs or self.order.unpriced:
            return ""
        if any(part.totals.load != unnested.load for part, unnested in pairs):
            more = sum((part.totals.load - unnested.load for part, unnested in pairs), ZERO)
            return str(say("Nesting the ends places {more} more.", more=self.amount(more))) if more > 0 else ""
        saved = self._costs((part.cost_kind, unnested.lower_bound - part.cost) for part, unnested in pairs)
        is_exact = len(pairs) == len(self.order.mitred) and all(unnested.proven for _, unnested in pairs)
        if not saved:
            may_buy_less = any(Ranking(self.order, part.material).is_needed for part, _ in pairs)
            is_sure = is_exact and not may_buy_less and all(part.proven for part, _ in pairs)
            return str(say("Nesting the ends saves nothing here.")) if is_sure else ""
        if is_exact:
            return str(say("Nesting the ends saves {saved}.", saved=saved))
        return str(say("Nesting the ends saves at least {saved}.", saved=saved))

    def setups(self, plan: Plan) -> str:
        """Say how good the number of set-ups is, where few were asked for."""
        settings, setups = self.order.settings, plan.totals.setups
        if not setups or not (settings.fewest_setups or settings.setup_cost is not None):
            return ""
        said = self.counted(setups, "set-up")
        if settings.setup_cost and self.has_total_price(plan.materials):
            said += f" at {self.money(settings.setup_cost)} add {self.money(setups * settings.setup_cost)}"
        bound = sum(part.setups_bound for part in plan.materials)
        if bound == setups and not any(part.undecided for part in plan.materials):
            return f"{said}, the fewest with this much stock{self._conditions(plan.materials)}."
        return f"{said}; a plan with this much stock has {self.count(bound)} at least."

    def trade(self, part: MaterialPlan, other: MaterialPlan) -> str:
        """Set another plan of a material against this one: `1 more bar saves 6 set-ups`."""
        cheap, dear = sorted((part, other), key=lambda plan: plan.cost)
        if cheap.cost == dear.cost:
            return self.counted(other.setups, "set-up")
        setups, more = self.counted(cheap.setups - dear.setups, "set-up"), dear.cost - cheap.cost
        if part.cost_kind == "count" and other is dear:
            return f"{self.counted(int(more), f'more {self.terms.bar}')} save{'s' * (more == 1)} {setups}"
        if part.cost_kind == "price" and self.order.unpriced:
            return f"Other stock saves {setups}" if other is dear else f"Other stock takes {setups} more"
        stock = self.cost(more, part.cost_kind)
        return f"{stock} more saves {setups}" if other is dear else f"{stock} less takes {setups} more"

    def progress(self, material: str, progress: Progress | SetupProgress) -> str:
        """Say how far a material's search has come."""
        if isinstance(progress, SetupProgress):
            said = f"looking for fewer set-ups; the best so far has {self.count(progress.setups)}"
        else:
            said = "looking for the best plan"
            if progress.cost:
                gap = self.percent(1 - Fraction(progress.lower_bound, progress.cost), round)
                said += f"; the best so far is within {gap} of it"
        return f"{material}: {said}" if material else said[0].upper() + said[1:]

    def sums(self, plan: Plan) -> str:
        """Return `62 pieces · 7 set-ups · 286.4 kg of stock · scrap 1.2 m · 2 offcuts to keep (3.1 m)`."""
        totals, masses = plan.totals, [mass_of(self.order, part) for part in plan.materials if part.patterns]
        said = [self.counted(totals.pieces, self.terms.piece)]
        if not self.setups(plan):
            cut = plural("{count} set-up", "{count} set-ups", totals.setups)
            said.append(str(cut if self.cuts else plural("{count} pattern", "{count} patterns", totals.patterns)))
        if None not in masses and (mass := self.in_mass_unit(sum(filter(None, masses), ZERO))):
            said.append(str(say("{mass} {unit} of stock", mass=self.mass(mass), unit=self.mass_unit)))
        said.append(f"{self.terms.scrap} {self.amount(totals.scrap)}")
        if totals.reusable_rests:
            said.append(f"{self.counted(totals.reusable_rests, 'offcut')} to keep ({self.amount(totals.reusable)})")
        return " · ".join(said)

    def settings(self, material: str | None = None) -> str:
        """Return a material's saw; or the usual one, and which materials have another."""
        saw_for = self.order.settings.saw_for
        if material is not None:
            return self._saw(saw_for(material))
        others = [self.material(name) for name in self.order.materials if self.has_own_saw(name)]
        differing = f"other settings for {listed(others)}" if others else ""
        return " · ".join(filter(None, (self._saw(self._usual_saw), differing)))

    def own_saws(self) -> list[str]:
        """Return a line for each material whose saw is not the usual one."""
        own = filter(self.has_own_saw, self.order.materials)
        return [f"{self.material(name)}: {self.settings(name) or 'no limits'}" for name in own]

    def has_own_saw(self, material: str) -> bool:
        """Whether a material's saw is not the one that `settings` gives for the whole plan."""
        return self.order.settings.saw_for(material) != self._usual_saw

    @cached_property
    def _usual_saw(self) -> Saw:
        settings = self.order.settings
        return (
            Counter(map(settings.saw_for, self.order.materials)).most_common(1)[0][0] if settings.saws else settings.saw
        )

    def trims(self, saw: Saw) -> Message:
        """Say what is trimmed off a bar."""
        front, back = self.stock_size(saw.trim), self.stock_size(saw.back)
        if saw.back == saw.trim:
            return say("trim {trim} at each end", trim=front)
        return say("trim {front} at the front and {back} at the back", front=front, back=back)

    def _saw(self, saw: Saw) -> str:
        size, trims = self.stock_size, self.trims(saw)
        said = [f"Saw width {size(saw.kerf)}", str(trims)] if self.cuts else []
        if self.cuts and saw.keep is not None:
            said.append(f"rests from {size(saw.keep)} are kept")
        limits = ((saw.most_pieces, self.terms.piece), (saw.most_sizes, "size"))
        if most := " and ".join(self.counted(number, noun) for number, noun in limits if number):
            said.append(f"{'at' if said else 'At'} most {most} in a {self.terms.bar}")
        return " · ".join(said)

    def _conditions(self, parts: Sequence[MaterialPlan]) -> str:
        """Return all that a claim depends on, to end its sentence."""
        saws = [self.order.settings.saw_for(part.material) for part in parts]
        said = f" for the {self.terms.piece}s placed" if any(part.unplaced for part in parts) else ""
        if any(saw.most_pieces or saw.most_sizes for saw in saws):
            said += f" within the limits on a {self.terms.bar}"
        said += self._if_kept(parts)
        ends = [say("under these rules")] if self.order.has_rules else []
        if ends := [*ends, *left_aside(self.order)]:
            said += f" {', '.join(map(str, ends))}"
        return said + ", if the list was read rightly" * bool(self.order.item_list.doubts)

    def _if_kept(self, parts: Sequence[MaterialPlan]) -> str:
        is_any_kept = any(part.kept for part in parts)
        return f" without changing the {self.terms.bar}s kept from before" if is_any_kept else ""

    def _proof_without_prices(self, parts: Sequence[MaterialPlan], conditions: str) -> str:
        """A material that has some of its prices was planned with a stand-in for the others, which proves nothing."""
        if any(part.cost_kind == "price" and part.material in self.order.unpriced for part in parts):
            return ""
        if not all(part.proven for part in parts):
            return "Not proved best."
        return f"{'Each material’s plan' if len(parts) > 1 else 'It'} is proved best{conditions}."

    def _costs(self, costs: Iterable[tuple[CostKind, Fraction]]) -> str:
        """Add up costs of each kind, and name the sums that are above zero."""
        sums: dict[CostKind, Fraction] = {}
        for kind, cost in costs:
            sums[kind] = sums.get(kind, ZERO) + cost
        return " and ".join(self.cost(cost, kind) for kind, cost in sums.items() if cost > 0)

    def _share_saved(self, plan: Plan) -> str:
        parts = plan.materials
        if len({part.cost_kind for part in parts}) > 1 or any(p.totals.load != p.rule_of_thumb.load for p in parts):
            return ""
        share = 1 - sum((part.cost for part in parts), ZERO) / sum((part.rule_of_thumb.cost for part in parts), ZERO)
        return f" ({self.percent(share, round)})" if share >= Fraction(1, 1000) else ""


def default_name(order: Order) -> str:
    """Return a title for a plan that has not been given one."""
    return order.item_list.name or Spelling(order).terms.plan.capitalize()
