"""SplitMix64 (Steele, Lea and Flood, 2014), the generator that the compiled engine uses too."""

from typing import Any

MASK = 2**64 - 1


class SplitMix64:
    """A stream of random draws, each of which takes one step of the generator."""

    def __init__(self, seed: int) -> None:
        self.state = seed

    def bits(self) -> int:
        """Return 64 random bits."""
        z = self.state = (self.state + 0x9E3779B97F4A7C15) & MASK
        z = ((z ^ (z >> 30)) * 0xBF58476D1CE4E5B9) & MASK
        z = ((z ^ (z >> 27)) * 0x94D049BB133111EB) & MASK
        return z ^ (z >> 31)

    def below(self, count: int) -> int:
        """Return one of ``range(count)``."""
        return ((self.bits() >> 32) * count) >> 32

    def uniform(self) -> float:
        """Return a number from 0 up to 1."""
        return (self.bits() >> 11) / 2**53

    def two_points(self, count: int) -> tuple[int, int]:
        """Return two different ones of ``range(count)``, the lower first."""
        first, second = self.below(count), self.below(count - 1)
        return (second, first) if second < first else (first, second + 1)

    def shuffled(self, items: Any) -> list[Any]:
        """Return the items in a random order, by Fisher and Yates."""
        items = list(items)
        for i in range(len(items) - 1, 0, -1):
            j = self.below(i + 1)
            items[i], items[j] = items[j], items[i]
        return items
