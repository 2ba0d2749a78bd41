"""Uses future.h through a module that was made from it."""
from types import SimpleNamespace

import bndg

assert (bndg.FUTURE_SHARE, bndg.FUTURE_ROOM, bndg.INDEX_FUTURE(1, 5)) == (0.25, 7, 8)
assert (bndg.FUTURE_NONE, bndg.FUTURE_FIRST, bndg.FUTURE_LAST) == (-1, 0, 4)

gases = [bndg.Eos.create_stiffened(gamma, 0, 1) for gamma in (2, 1.5)]
thing = bndg.FutureThing(2, gases, ["air", "steam"])
kinds, energy = thing.get_kinds([0, 0], n=2)
assert (thing.letters(), list(kinds), energy) == (8, [4, 4], 2)

table = SimpleNamespace(offsets=[0, 0, 100], scale=10, first=lambda n, samples: samples[0],
                        second=lambda n, samples: samples[n - 1])
assert bndg.future_apply(table, [3, 4]) == 134
print("all as declared")
