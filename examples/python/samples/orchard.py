"""Plans the harvest of an orchard.

It has every kind of statement, expression and pattern.
"""

import asyncio, os.path as paths
from dataclasses import dataclass, field
from ..weather import (
    forecast as ahead,  # lines are joined inside brackets
    frost,
)

CRATE: float = 1_8.5e0
picked = spoilt = 0x0


@dataclass(order=True)
class Tree(Plant, metaclass=Registry):
    variety: str
    größe: int = field(default=2)

    def __str__(self):
        return f"{self.variety!r:>{WIDTH}} " "\N{DECIDUOUS TREE} " f'{self.größe = }'


def ripeness(tree, /, days=7, *samples: float, scale=lambda x, y=2: x ** -y, **notes) -> float:
    global picked
    assert 0 < days <= 30, "too far ahead"
    first, *others = samples or [0.0]
    if (mean := sum(s for s in others) / len(others)) > 1 and not frost(*samples, **notes):
        picked += 1; del notes["late"], tree.label
    elif tree.variety not in {"quince", "medlar"}:
        mean = first if first is not None else \
            -1
    else:
        pass

    def rows():
        nonlocal mean
        yield from {row.number: row[1:-1, ::2] for row in tree.rows if row}
        yield {seed for fruit in tree for seed in fruit}, {"mean": mean, **notes}

    return scale(mean) | 0b1 << 2


def route(order):
    match order:
        case {"fruit": "apple" | "pear" as fruit, **rest} if rest:
            return fruit
        case [Tree("quince", größe=-1), *_] | (None, 1 + 2j):
            return b"\x00" rb"\d"
        case Grade.BEST:
            match = case = ...
    for crate in order:
        while crate.weight > CRATE:
            if crate.split(): continue
            break
    try:
        with open(order) as log, lock:
            log.write([line.strip() for line in order])
    except OSError as error:
        raise Spoilt(order) from error
    finally:
        order.close()


async def harvest(trees):
    try:
        async with (ladder() as up, basket() as down):
            async for tree in trees:
                await asyncio.sleep(.5)
    except* (Rain, Wasps):
        raise
