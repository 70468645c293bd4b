"""No sequence of calls crashes: random public calls on all that earlier ones have returned.

GPYR_CALLS=FIRST:LAST runs other seeds.
"""

import copy
import gc
import inspect
import os
import pickle
import random
import threading
import warnings

import numpy as np
import pytest

import gpyr

FIRST, LAST = map(int, os.environ.get("GPYR_CALLS", "0:12").split(":"))
KINDS = (gpyr.Pyramid, gpyr.Level, gpyr.Map, gpyr.Kernel, gpyr.Attributes, gpyr.Attribute,
         gpyr.Editor, gpyr.Round, gpyr.Hierarchy, gpyr.Stage, gpyr.Polygons, np.ndarray)
SPECIAL = "__getitem__ __setitem__ __delitem__ __len__ __repr__ __eq__ _repr_svg_".split()
SLOW = "plot adjacency count index".split()
WORDS = {"name": "a b position", "reducer": "first sum mean max", "encoding": "implicit explicit",
         "choose": "all disjoint forest matching", "how": "union intersection difference",
         "mode": "any direct inner outer"}
ODD = [None, -1, 2 ** 31, 2 ** 63, -2 ** 70, 1e300, float("nan"), "", "a\0", [], [[]], {}, True]
FLAGS = "on outer deep world means by_label applied numbered".split()


class Stop(Exception):
    pass


class Caller:
    def __init__(self, seed):
        self.random, self.arrays = random.Random(seed), np.random.default_rng(seed)
        self.pool, self.depth, self.succeeded = [], 0, set()
        n = self.random.choice([2, 2, 3])
        self.shape = tuple(self.arrays.integers(1, 9 - 2 * n + 1, n).tolist())

    def image(self):
        return self.arrays.integers(0, 3, self.shape)

    def pick(self, kind):
        return self.random.choice([it for it in self.pool if isinstance(it, kind)] or [None])

    def keep(self, result):
        if isinstance(result, dict):
            result = tuple(result.values())
        if isinstance(result, KINDS):
            self.pool.append(result)
        if isinstance(result, tuple):
            for item in self.random.sample(result, min(2, len(result))):
                self.keep(item)
        if len(self.pool) > 25:
            self.pool.pop(self.random.randrange(25))

    def meddle(self, *arguments):
        """What every callback does: keep what it is shown, call anything, and maybe raise."""
        self.keep(arguments)
        if self.depth < 3 and self.random.random() < 0.3:
            self.step()
        if self.random.random() < 0.05:
            raise Stop

    def rule(self, round):
        for _ in range(4):
            self.attempt(lambda: self.call(round))
        self.meddle(round)
        return self.arrays.random(len(round.contacts["a"])) < 0.3 if round.number < 4 else None

    def argument(self, name, target):
        r, n = self.random, len(self.shape)
        if r.random() < 0.04:
            return r.choice(ODD)
        if r.random() < 0.02:
            caller = self

            class Late:
                def __array__(self, *_, **__):
                    caller.meddle()
                    return np.zeros(1, int)

                def __index__(self):
                    caller.meddle()
                    return 0

            return Late()
        darts = self.arrays.integers(0, r.choice([4, 12, 40]), r.randrange(4))
        count = len(target.contacts["a"]) if isinstance(target, gpyr.Round) else 0
        choices = {
            "darts pixels contacts regions": lambda: r.choice([darts, darts, r.randrange(9), None]),
            "remove contract": lambda: {r.randrange(n + 1): darts[:1]},
            "kernel": lambda: self.pick(gpyr.Kernel),
            "key to above below level": lambda: r.choice([0, 1, 2, -1, self.pick(gpyr.Level)]),
            "other": lambda: r.choice([r.randrange(4), self.pick(type(target))]),
            "path": lambda: darts if isinstance(target, gpyr.Map) and r.random() < 0.5 else
            f"{id(self)}." + r.choice("h5 json svg npy ply geojson".split()),
            "involutions": lambda: darts % (n + 1),
            "values": lambda: r.choice([None, 1, 2.5]),
            "merge": lambda: lambda a, b: self.meddle() or a,
            "split": lambda: lambda a: self.meddle() or (a, a),
            "before after": lambda: self.meddle,
            "by": lambda: r.choice([self.image(), lambda a, b: self.meddle() or a % 3]),
            "image mask": self.image,
            "where": lambda: r.choice([self.image() > 1, (slice(r.randrange(2), 2),) * n]),
            "point at old new": lambda: self.arrays.integers(0, 9, n) / 2,
            "points tangents": lambda: self.arrays.integers(0, 3, (r.choice([2, 8]), 2)),
            "matrix": lambda: np.eye(2, 3) + self.arrays.normal(0, 0.1, (2, 3)),
            "chosen": lambda: self.arrays.random(count) < 0.3,
            "cost": lambda: self.arrays.random(count),
            "priority": lambda: self.arrays.random(getattr(target, "region_count", 0) + 1),
            "dtype": lambda: r.choice([None, "u1", "f4", "i8"]),
            "dart a b": lambda: r.randrange(24),
        }
        for names, choose in choices.items():
            if name in names.split():
                return r.randrange(1, 5) if name == "regions" and r.random() < 0.5 else choose()
        if name in WORDS:
            return r.choice(WORDS[name].split())
        return r.random() < 0.5 if name in FLAGS else r.randrange(4)

    def call(self, target):
        if isinstance(target, np.ndarray):
            return target.tobytes()
        kind = type(target)
        name = self.random.choice([it for it in dir(kind) if it not in SLOW and
                                   (it in SPECIAL or not it.startswith("_"))])
        result = getattr(target, name)
        if inspect.ismethod(result):
            given = {it.name: self.argument(it.name, target)
                     for it in inspect.signature(result).parameters.values()
                     if it.kind in (it.POSITIONAL_OR_KEYWORD, it.KEYWORD_ONLY) and
                     (it.default is it.empty or self.random.random() < 0.35)}
            result = result(**given)
        self.succeeded.add(f"{kind.__name__}.{name}")
        self.keep(result)

    def create(self):
        r = self.random
        square = {"type": "Polygon", "coordinates": [[(0.3, 0.2), (2.6, 0.7), (1.2, 2.9)]]}
        self.keep(r.choice([
            lambda: gpyr.build(self.image(), scheme=r.choice(["modeler", "topological"])),
            lambda: gpyr.build(self.image(), scheme="modeler").edit(),
            lambda: gpyr.build(self.image(), rule=r.choice([self.rule, "boruvka", "ward"])),
            lambda: gpyr.build(self.image(), cost=lambda pair: self.meddle() or pair.contrast),
            lambda: gpyr.build([square], size=(4, 3)),
            lambda: gpyr.build_base(self.image(), scheme=r.choice(["modeler", "irregular"])),
            lambda: gpyr.Map.from_faces([[0, 1, 2], [2, 1, 3]], np.eye(4, 3)),
            lambda: gpyr.Map.grid(self.shape),
            lambda: gpyr.Map(dimension=r.randrange(4)),
            lambda: gpyr.Pyramid(self.pick(gpyr.Map)),
            lambda: gpyr.Kernel(self.pick(gpyr.Map)),
            lambda: self.pick(gpyr.Pyramid).edit(),
            lambda: self.pick(gpyr.Pyramid)[r.randrange(-2, 2)].map.attributes,
            lambda: self.push(self.pick(gpyr.Pyramid)),
            lambda: copy.copy(self.pick(KINDS)),
            lambda: pickle.loads(pickle.dumps(self.pick(KINDS)))])())

    def push(self, pyramid):
        kernel = gpyr.Kernel(pyramid[-1].map)
        r = self.random
        r.choice([kernel.remove, kernel.contract])(
            r.randrange(3), self.arrays.random(len(kernel.map)) < 0.1, choose="disjoint")
        return kernel, pyramid.push(kernel)

    def attempt(self, work):
        self.depth += 1
        try:
            work()
        except (gpyr.Error, Stop, TypeError, ValueError, OverflowError, LookupError,
                AttributeError, MemoryError, pickle.PicklingError):
            pass
        finally:
            self.depth -= 1

    def step(self):
        if len(self.pool) < 4 or self.random.random() < 0.15:
            self.attempt(self.create)
        else:
            self.attempt(lambda: self.call(self.random.choice(self.pool)))

    def run(self, steps):
        with gpyr.settings(progress=self.meddle, memory="200M"):
            for _ in range(steps):
                self.step()


@pytest.fixture(autouse=True)
def without_notes():
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        yield


@pytest.mark.parametrize("seed", range(FIRST, LAST))
def test_random_calls_leave_valid_objects(seed):
    caller = Caller(seed)
    caller.run(600)
    assert len(caller.succeeded) > 25
    for it in caller.pool:
        if isinstance(it, (gpyr.Pyramid, gpyr.Map)):
            try:
                it.check()
            except gpyr.PreconditionError:
                pass


@pytest.mark.parametrize("seed", range(FIRST, LAST, 6))
def test_two_threads_share_every_object(seed):
    callers = [Caller(seed), Caller(seed + 1)]
    callers[1].pool, callers[1].shape = callers[0].pool, callers[0].shape
    for caller in callers:
        caller.depth = 2  # Callbacks call nothing: two that wait for each other would never end.
    threads = [threading.Thread(target=it.run, args=(600,), daemon=True) for it in callers]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join(100)
    assert not any(thread.is_alive() for thread in threads)
    assert all(len(it.succeeded) > 25 for it in callers)


def test_a_finalizer_in_a_cycle_may_use_what_it_holds():
    seen = []

    class Holder:
        def __del__(self):
            gpyr.build(np.eye(9, dtype=int))
            seen.append((self.level.image().tolist(), len(self.kernel), self.level.links(0, 0)))

    level = gpyr.build([[1, 2]])[1]
    kernel = gpyr.Kernel(level.map, remove={0: [0]})
    holder = Holder()
    holder.level, holder.kernel, holder.cycle = level, kernel, holder
    del level, kernel, holder
    gc.collect()
    assert seen == [([[1, 2]], 4, 0)]
