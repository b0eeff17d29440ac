"""A packing as a dynamic program for DIDPPy. docs/solvers.md explains the state and why it is exact.

Positions run along the machines laid end to end. Every step places one item, so all partial lines with the
same items meet in one layer, where the one further back dominates.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import reduce
from operator import and_
from typing import Any

import didppy as dp

from tlcore.solvers.bounds import earliest_ends
from tlcore.solvers.line import Plan, members
from tlcore.solvers.packing import Packing

JOIN, NEW_BLOCK, NEW_MACHINE, SKIP = "jbms"
Effects = list[tuple[Any, Any]]


@dataclass(frozen=True)
class Limits:
    """Caps on the whole line, for choosing among equally robust plans."""

    machines_used: int | None = None
    blocks: int | None = None


@dataclass(frozen=True)
class Guide:
    """How the beam ranks partial lines. It has no bearing on what is proven."""

    size_bias: float = 0.0  # favour placing long items early
    urgency: float = 0.0  # favour items that much work waits for
    packing_gain: float = 1.0  # how much of the ideal saving from shared blocks is expected


class BeamModel:
    def __init__(self, packing: Packing, guide: Guide, limits: Limits) -> None:
        self.packing, self.line, self.limits = packing, packing.line, limits
        self.capacity = float(packing.capacity)
        self.length = self.capacity * self.line.machines
        self.model = dp.Model(float_cost=True)
        self.item_type = self.model.add_object_type(number=self.line.size)
        self._add_state()
        self._add_rule_state()
        self._add_choices()
        for item in range(self.line.size):
            self._add_steps(item)
        if self.line.has_allowed_lists:
            self._add_skip()
        self.model.add_base_case([self.unplaced.is_empty()])
        self._add_bounds()
        self._add_guide(guide)

    def forgo(self, machines: int, blocks: int) -> None:
        """Lower the caps that the model was built with, by starting as if so many were already in use."""
        if self.blocks is not None:
            self.model.set_target(self.blocks, blocks)
        if self.used is not None:
            self.model.set_target(self.given_up, machines)
            return
        self.model.set_target(self.machine, machines)
        for variable in self._positions():
            self.model.set_target(variable, machines * self.capacity)

    def plan(self, steps: Iterable[Any]) -> Plan:
        plan: Plan = [[]]
        for step in steps:
            kind, item = step.name[0], step.name[1:]
            if kind in (NEW_MACHINE, SKIP):
                plan.append([])
            if kind in (NEW_MACHINE, NEW_BLOCK):
                plan[-1].append([])
            if item:
                plan[-1][-1].append(int(item))
        return plan

    def _add_state(self) -> None:
        model, line = self.model, self.line
        self.shared = line.block_size > 1
        self.unplaced = model.add_set_var(self.item_type, target=list(range(line.size)))
        if self.limits == Limits():
            self.machine = model.add_int_resource_var(target=0, less_is_better=True)
        else:  # catching up with a later machine would cost a block and a machine
            self.machine = model.add_int_var(target=0)
        self.position = self._position()
        # For ρ1: the position if the machine's worst block is stretched.
        self.worst = self._position() if self.packing.has_extra else self.position
        if self.shared:  # where the open block starts, and its free spindles
            self.start = self._position()
            self.start_worst = self._position() if self.packing.has_extra else self.start
            self.slots = model.add_int_resource_var(target=0, less_is_better=False)
        self.next_machine = self.machine + 1
        self.end = model.add_float_state_fun((dp.float(self.machine) + 1) * self.capacity)

    def _position(self) -> Any:
        return self.model.add_float_resource_var(target=0, less_is_better=True)

    def _positions(self) -> list[Any]:
        variables = [self.position, self.worst] + ([self.start, self.start_worst] if self.shared else [])
        return list({id(variable): variable for variable in variables}.values())

    def _add_rule_state(self) -> None:
        model, line = self.model, self.line

        def subset_is_better(needed: bool) -> Any:
            return model.add_set_resource_var(self.item_type, [], less_is_better=True) if needed else None

        def counter(needed: bool) -> Any:
            return model.add_int_resource_var(target=0, less_is_better=True) if needed else None

        self.off_block = subset_is_better(self.shared and any(line.apart_block))
        self.off_machine = subset_is_better(any(line.apart_machine))
        self.heads = counter(line.max_blocks is not None)  # blocks on this machine
        self.blocks = counter(self.limits.blocks is not None)
        self.used = counter(self.limits.machines_used is not None)
        self.given_up = None if self.used is None else model.add_int_var(target=0)
        self.owed = self.pin = None
        if any(bundle.bit_count() > 1 for bundle in line.bundles):
            self.owed = model.add_set_var(self.item_type, target=[])
            # A line that owes items to its machine cannot move on, so it dominates only on that machine.
            self.pin = model.add_int_var(target=-1)

    def _add_choices(self) -> None:
        """The items that each kind of step may place, worked out once for a state."""
        model, line = self.model, self.line
        successors = model.add_set_table(
            [list(members(s)) for s in line.successors], object_type=self.item_type
        )
        self.free = model.add_set_state_fun(self.unplaced - successors.union(self.unplaced))
        may_leave = [self.machine < line.machines - 1]
        if self.owed is not None:
            may_leave.append(self.owed.is_empty())
        may_open = [] if self.heads is None else [self.heads < line.max_blocks]
        # An item that no rule ties can always be pulled forward, so a gap that it fits is never left.
        if self.limits.blocks is None and self.used is None:
            fits = self._any_loose_fits(self.free, self.end - self.worst, self.end - self.position)
            may_leave.append(~reduce(and_, [*may_open, fits]))
        if self.shared:
            joinable = self.free if self.off_block is None else self.free - self.off_block
            time = self.position - self.start
            free_ride = self._any_loose_fits(joinable, time, self.worst - self.start)
            closed = model.add_bool_state_fun((self.slots == 0) | ~free_ride)
            may_leave.append(closed)
            may_open.append(closed)
        self.may_leave = model.add_bool_state_fun(reduce(and_, may_leave))
        self.may_open = [model.add_bool_state_fun(reduce(and_, may_open))] if may_open else []

    def _any_loose_fits(self, candidates: Any, room: Any, stretched_room: Any) -> Any:
        line, packing = self.line, self.packing
        loose = [not line.is_tied(item) for item in range(line.size)]

        def shortest(sizes: Sequence[int], stretching: bool) -> Any:
            never = 2 * self.capacity + 1
            wanted = [
                (size != big) == stretching
                for size, big in zip(packing.sizes, packing.stretched, strict=True)
            ]
            table = [
                float(size) if ok and want else never
                for size, ok, want in zip(sizes, loose, wanted, strict=True)
            ]
            return self.model.add_float_table(table).min(candidates)

        fits = shortest(packing.sizes, stretching=False) <= room
        if packing.has_extra:
            fits |= shortest(packing.stretched, stretching=True) <= stretched_room
        return ~candidates.is_empty() & fits

    def _add_steps(self, item: int) -> None:
        # DIDPPy takes its own expressions forty times faster than plain numbers, and building is half the time.
        size, spindles = dp.FloatExpr(self.packing.sizes[item]), dp.IntExpr(self.line.spindles[item])
        stretches = self.packing.stretched[item] > self.packing.sizes[item]
        stretched = dp.FloatExpr(self.packing.stretched[item]) if stretches else size
        here = [] if self.off_machine is None else [~self.off_machine.contains(item)]
        here += self._allowed(item, self.machine)
        if self.shared:
            worst = self._worst_after(self.start, self.start_worst, size, stretched)
            unbarred = [] if self.off_block is None else [~self.off_block.contains(item)]
            conditions = [self.slots >= spindles, worst <= self.end, *here, *unbarred]
            self._add_step(JOIN, item, conditions, self._join_effects(spindles, size, worst))
        worst = self._worst_after(self.position, self.worst, size, stretched)
        effects = self._block_effects(item, self.position, self.worst, self.position + size, worst)
        self._add_step(NEW_BLOCK, item, [*self.may_open, worst <= self.end, *here], effects)
        effects = self._block_effects(item, self.end, self.end, self.end + size, self.end + stretched)
        conditions = [self.may_leave, *self._allowed(item, self.next_machine)]
        self._add_step(NEW_MACHINE, item, conditions, effects)

    def _allowed(self, item: int, machine: Any) -> list[Any]:
        allowed = self.line.allowed[item]
        if allowed is None:
            return []
        gaps = [other for other in range(min(allowed), max(allowed)) if other not in allowed]
        return [machine >= min(allowed), machine <= max(allowed), *(machine != other for other in gaps)]

    def _worst_after(self, start: Any, start_worst: Any, size: Any, stretched: Any) -> Any:
        return start_worst + size if stretched is size else dp.max(start_worst + size, start + stretched)

    def _join_effects(self, spindles: Any, size: Any, worst: Any) -> Effects:
        position, full = dp.max(self.position, self.start + size), self.slots == spindles
        # A full block leaves no trace but its end, so more partial lines compare.
        start = full.if_then_else(position, self.start)
        effects = [(self.position, position), (self.start, start), (self.slots, self.slots - spindles)]
        if self.packing.has_extra:
            worst = dp.max(self.worst, worst)
            effects += [(self.worst, worst), (self.start_worst, full.if_then_else(worst, self.start_worst))]
        return effects

    def _block_effects(self, item: int, start: Any, start_worst: Any, position: Any, worst: Any) -> Effects:
        effects = [(self.position, position)]
        if self.shared:
            slots = dp.IntExpr(self.line.block_size - self.line.spindles[item])
            effects += [(self.start, start), (self.slots, slots)]
        if self.packing.has_extra:
            effects += [(self.worst, worst)] + ([(self.start_worst, start_worst)] if self.shared else [])
        return effects

    def _add_step(self, kind: str, item: int, conditions: list[Any], effects: Effects) -> None:
        element = dp.ElementExpr(item)
        rest = self.unplaced.remove(element)
        effects = [*effects, (self.unplaced, rest), *self._rule_effects(kind, item, rest)]
        if kind == NEW_MACHINE:
            effects.append((self.machine, self.next_machine))
        conditions = [self.unplaced.contains(element), self.free.contains(element), *conditions]
        self._add_transition(f"{kind}{item}", conditions, effects)

    def _add_transition(self, name: str, conditions: list[Any], effects: Effects) -> None:
        cost = dp.FloatExpr.state_cost()
        self.model.add_transition(dp.Transition(name, cost=cost, preconditions=conditions, effects=effects))

    def _rule_effects(self, kind: str, item: int, rest: Any) -> Effects:
        line, effects = self.line, []
        if self.off_block is not None:
            barred = self._constant(line.apart_block[item])
            effects.append((self.off_block, (self.off_block | barred if kind == JOIN else barred) & rest))
        if self.off_machine is not None:
            barred = self._constant(line.apart_machine[item])
            kept = barred if kind == NEW_MACHINE else self.off_machine | barred
            effects.append((self.off_machine, kept & rest))
        if self.owed is not None and line.bundles[item] != 1 << item:
            owed = (self.owed | self._constant(line.bundles[item])) & rest
            machine = self.machine + int(kind == NEW_MACHINE)
            effects += [(self.owed, owed), (self.pin, owed.is_empty().if_then_else(-1, machine))]
        if kind != JOIN:
            effects += self._count_effects(kind)
        return effects

    def _count_effects(self, kind: str) -> Effects:
        effects: Effects = []
        if self.heads is not None:
            effects.append((self.heads, 1 if kind == NEW_MACHINE else self.heads + 1))
        if self.blocks is not None:
            effects.append((self.blocks, self.blocks + 1))
        if self.used is not None:
            effects.append((self.used, self.used + 1 if kind == NEW_MACHINE else dp.max(self.used, 1)))
        return effects

    def _add_skip(self) -> None:
        """Pass a machine by. The line stands at that machine's end, so the next item opens another."""
        end = self.end + self.capacity
        effects = [(variable, end) for variable in self._positions()]
        effects += [(self.slots, 0)] if self.shared else []
        self._add_transition(SKIP, [self.may_leave], [*effects, (self.machine, self.next_machine)])

    def _constant(self, bits: int) -> Any:
        return self.model.create_set_const(self.item_type, list(members(bits)))

    def _sum(self, values: Iterable[float]) -> Any:
        return self.model.add_float_table([float(value) for value in values])[self.unplaced]

    def _add_bounds(self) -> None:
        model, line, packing = self.model, self.line, self.packing
        most = line.block_size
        work = self._sum(size * spindles for size, spindles in zip(packing.sizes, line.spindles, strict=True))
        spare = dp.float(self.slots) * (self.position - self.start) if self.shared else 0
        model.add_state_constr(work - spare <= (self.length - self.position) * most)
        tails = model.add_float_table([float(end) for end in reversed(earliest_ends(packing.mirror))])
        earliest = self.start if self.shared else self.position
        model.add_state_constr(
            self.unplaced.is_empty() | (earliest + tails.max(self.unplaced) <= self.length)
        )
        if self.blocks is not None:
            waiting = model.add_int_table(list(line.spindles))[self.unplaced]
            model.add_state_constr(self.blocks <= self.limits.blocks)
            model.add_state_constr(waiting - self.slots <= (self.limits.blocks - self.blocks) * most)
        if self.used is not None:
            model.add_state_constr(self.used + self.given_up <= self.limits.machines_used)

    def _add_guide(self, guide: Guide) -> None:
        """DIDPPy ranks by the dual bound. With no primal bound it prunes nothing by it, so any estimate will do."""
        line, packing = self.line, self.packing
        longest, most = max(packing.sizes) or 1, line.block_size
        waiting = [bits.bit_count() / line.size for bits in reversed(line.mirror.ancestors)]
        weights = []
        for item, (size, stretched) in enumerate(zip(packing.sizes, packing.stretched, strict=True)):
            share = self.capacity / max(1.0, self.capacity - (stretched - size))
            bias = 1 + guide.size_bias * size / longest
            weights.append(
                (size * share * bias + guide.urgency * longest * waiting[item]) * line.spindles[item] / most
            )
        used = self.position
        if packing.has_extra:
            extra, begin = self.worst - self.position, self.end - self.capacity
            used = begin + (self.position - begin) * self.capacity / dp.max(1.0, self.capacity - extra)
        if self.shared:
            used = used - dp.float(self.slots) * (self.position - self.start) * (guide.packing_gain / most)
        self.model.add_dual_bound(used + self._sum(weights))
