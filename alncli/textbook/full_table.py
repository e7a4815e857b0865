"""The full table: Needleman and Wunsch, Smith and Waterman, and Gotoh's two further layers for affine gaps.

Cell (i, j) holds the best score for the first i letters of A and the first j of B. Such an alignment ends in
a pair, in a letter of A alone or in a letter of B alone, so a cell follows from three neighbours.
"""

from array import array
from collections.abc import Iterator

from alncli.model.job import Ends, Mode, open_ends
from alncli.model.sequence import Units
from alncli.textbook.scores import Found, Scores

# The layers: the best score of all, and the best that ends in a letter of A alone, or of B alone.
BEST, A_ALONE, B_ALONE = range(3)
NEVER = -(2**62)

Cell = tuple[int, int, int]  # layer, i, j


class Table:
    def __init__(self, a: Units, b: Units, scores: Scores, mode: Mode, free: Ends = Ends.NONE) -> None:
        self.a = a
        self.b = b
        self.scores = scores
        self.mode = mode
        self.free = open_ends(mode, free)
        self._layers: tuple[list[array[int]], ...] = ([], [], [])
        if scores.long_gap is None:
            self._fill()
        else:
            self._fill_with_two_pieces(*scores.long_gap)
        self.score = max(self[BEST, i, j] for i, j in self._possible_ends())

    def __getitem__(self, cell: Cell) -> int:
        layer, i, j = cell
        return self._layers[layer][i][j]

    def _fill(self) -> None:
        scores, opening = self.scores, self.scores.opening
        lowest = 0 if self.mode is Mode.LOCAL else NEVER
        best, a_alone, b_alone = [0], [NEVER] * (len(self.b) + 1), [NEVER] * (len(self.b) + 1)
        gap = opening
        for y in self.b:
            gap += scores.b_alone(y)
            best.append(0 if Ends.B_START in self.free else gap)
        self._keep(best, a_alone, b_alone)
        gap = opening
        for x in self.a:
            above, x_alone = best, scores.a_alone(x)
            gap += x_alone
            best = [0 if Ends.A_START in self.free else gap]
            for j, y in enumerate(self.b, 1):
                a_alone[j] = max(a_alone[j], above[j] + opening) + x_alone
                b_alone[j] = max(b_alone[j - 1], best[j - 1] + opening) + scores.b_alone(y)
                best.append(max(above[j - 1] + scores.pair(x, y), a_alone[j], b_alone[j], lowest))
            self._keep(best, a_alone, b_alone)

    def _fill_with_two_pieces(self, long_opening: int, long_letter: int) -> None:
        """Gotoh's recurrence runs once for each piece, and a gap layer keeps the better of the two."""
        scores, columns = self.scores, len(self.b) + 1
        lowest = 0 if self.mode is Mode.LOCAL else NEVER
        short_letter = scores.gap(1) - scores.opening

        def advanced(gaps: tuple[int, int], before: int) -> tuple[int, int]:
            short = max(gaps[0], before + scores.opening) + short_letter
            return short, max(gaps[1], before + long_opening) + long_letter

        best = [0 if j == 0 or Ends.B_START in self.free else scores.gap(j) for j in range(columns)]
        down = [(NEVER, NEVER)] * columns
        self._keep(best, [NEVER] * columns, [NEVER] * columns)
        for i, x in enumerate(self.a, 1):
            above, across = best, [(NEVER, NEVER)]
            best = [0 if Ends.A_START in self.free else scores.gap(i)]
            for j, y in enumerate(self.b, 1):
                down[j] = advanced(down[j], above[j])
                across.append(advanced(across[j - 1], best[j - 1]))
                best.append(max(above[j - 1] + scores.pair(x, y), *down[j], *across[j], lowest))
            self._keep(best, list(map(max, down)), list(map(max, across)))

    def _keep(self, *rows: list[int]) -> None:
        for layer, row in zip(self._layers, rows, strict=True):
            layer.append(array("q", row))

    def _possible_ends(self) -> Iterator[tuple[int, int]]:
        """In the order in which they win a tie."""
        n, m = len(self.a), len(self.b)
        if self.mode is Mode.LOCAL:
            yield from ((i, j) for j in range(m + 1) for i in range(n + 1))
        elif self.mode is Mode.GLOBAL:
            yield n, m
            yield from ((i, m) for i in reversed(range(n)) if Ends.A_END in self.free)
            yield from ((n, j) for j in reversed(range(m)) if Ends.B_END in self.free)
        else:
            yield from ((n, j) for j in range(m + 1))

    def ends(self) -> Iterator[Cell]:
        return ((BEST, i, j) for i, j in self._possible_ends() if self[BEST, i, j] == self.score)

    def is_start(self, cell: Cell) -> bool:
        layer, i, j = cell
        return i == 0 or j == 0 or (self.mode is Mode.LOCAL and layer == BEST and self[cell] == 0)

    def pointers(self, cell: Cell) -> Iterator[tuple[str, Cell]]:
        """Each cell that this one's score can have come from, with the columns that the step adds."""
        layer, i, j = cell
        x, y, scores = self.a[i - 1], self.b[j - 1], self.scores
        a_alone, b_alone = scores.a_alone(x), scores.b_alone(y)
        if layer != BEST and scores.long_gap is not None:
            return self._whole_gaps(cell)
        if layer == A_ALONE:
            steps = [("I", (BEST, i - 1, j), scores.opening + a_alone), ("I", (A_ALONE, i - 1, j), a_alone)]
        elif layer == B_ALONE:
            steps = [("D", (BEST, i, j - 1), scores.opening + b_alone), ("D", (B_ALONE, i, j - 1), b_alone)]
        else:
            steps = [("M", (BEST, i - 1, j - 1), scores.pair(x, y))]
            if not scores.is_linear:
                steps += [("", (A_ALONE, i, j), 0), ("", (B_ALONE, i, j), 0)]
            else:  # a gap's letters all cost the same, so one layer is enough
                steps += [("I", (BEST, i - 1, j), a_alone), ("D", (BEST, i, j - 1), b_alone)]
        return ((column, source) for column, source, gain in steps if self[source] + gain == self[cell])

    def _whole_gaps(self, cell: Cell) -> Iterator[tuple[str, Cell]]:
        """Under two-piece gaps, a pointer leads to where the gap starts. The shortest comes first."""
        layer, i, j = cell
        gap = self.scores.gap
        for length in range(1, (i if layer == A_ALONE else j) + 1):
            source = (BEST, i - length, j) if layer == A_ALONE else (BEST, i, j - length)
            # A gap that scores just as its letters would singly is reached by those single steps.
            is_own_step = length == 1 or gap(length) > length * gap(1)
            if is_own_step and self[source] + gap(length) == self[cell]:
                yield ("I" if layer == A_ALONE else "D") * length, source

    def usual_alignment(self) -> Found:
        """Follows the first pointer of each cell back from the first end."""
        end = cell = next(self.ends())
        backwards = []
        while not self.is_start(cell):
            column, cell = next(self.pointers(cell))
            backwards.append(column)
        return self.alignment(cell, "".join(reversed(backwards)), end)

    def alignment(self, start: Cell, columns: str, end: Cell) -> Found:
        """Completes a path with the gaps along the table's borders."""
        (_, i, j), cells = start, len(self.a) * len(self.b)
        if self.mode is Mode.LOCAL:
            return Found(self.score, columns, cells, i, j)
        if self.mode is Mode.FITTING:
            return Found(self.score, "I" * i + columns, cells, 0, j)
        overhang = "I" * (len(self.a) - end[1])
        if self.mode is Mode.GLOBAL:
            overhang += "D" * (len(self.b) - end[2])
        return Found(self.score, "I" * i + "D" * j + columns + overhang, cells)
