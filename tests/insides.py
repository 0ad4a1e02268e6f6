"""Ways into the product for tests of one part."""

from pysat_zdd._base.flat import Flat
from pysat_zdd._incremental import hard_call, session
from pysat_zdd._problem.meaning import Meaning
from pysat_zdd._problem.stated import Stated
from pysat_zdd._schedule.loop import Loop, complete
from pysat_zdd._schedule.run import Run
from pysat_zdd._schedule.technique import until


def meaning_of(clauses, most_work=10**8):
    meaning = Meaning(Stated(Flat.of(clauses), 0, 0))
    complete(Run(), "reading", lambda: meaning.read(most_work))
    return meaning


def rest_the_partner(patch, is_resting=lambda: True, seconds=0.5):
    """In a `Solver`'s calls the partner then waits for a time while other techniques work."""
    plain, search, loops = session.Session.solve, hard_call._partner, []

    def solve(self, assumed, limits=None):
        if not is_resting():
            return plain(self, assumed, limits)
        self.plan = None
        self.limits.left.clear()
        self.partner.withdraw_answer()
        self.hard_calls.waited = 10**6
        return self._go_on(self._slices(assumed, limits or session.Limits()))

    class Noted(Loop):
        def __init__(self, *arguments, **options):
            super().__init__(*arguments, **options)
            loops[:] = [self]

    def are_others_at_work():
        others = (it for it in loops[0]._strands if it.player.row.name != "partner")
        return loops[0].now < seconds and any(it.piece or it.is_done_waiting for it in others)

    async def late(slices, board):
        await until(lambda: not (is_resting() and are_others_at_work()))
        await search(slices, board)

    patch.setattr(session.Session, "solve", solve)
    patch.setattr(hard_call, "Loop", Noted)
    patch.setattr(hard_call, "_partner", late)
