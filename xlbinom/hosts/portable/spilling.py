"""The source of Spill, which broadcasts a function's arguments as Excel's arrays do."""


def spill_source(slots: int) -> str:
    """It calls `answer` for each place, and for each `part` up to `width`."""

    def each(pattern: str) -> str:
        return ", ".join(pattern.format(slot) for slot in range(1, slots + 1))

    return f"""
Spill = LAMBDA(width, {each("given_{}")}, answer, LET(
    longest, MAX({each("Down(given_{})")}),
    depth, IF(longest < $LAST_ROW, 0, MAX({each("Depth(given_{})")})),
    {each("cells_{0}, Cells(given_{0}, depth)")},
    down, IF(depth = 0, longest, MAX({each("Down(cells_{})")})),
    across, MAX({each("Across(cells_{})")}),
    block, LAMBDA(part, LET(
        grid, SEQUENCE(down, across),
        MAP({each("IF(grid, cells_{})")},
            LAMBDA({each("cell_{}")}, answer(part, {each("cell_{}")}))))),
    IFS(down * across > $MOST_ANSWERS, #NUM!,
        width * down * across = 1, INDEX(block(1), 1, 1),
        width = 1, block(1),
        AND(across > 1, down > 1), #VALUE!,
        TRUE, REDUCE(block(1), SEQUENCE(width - 1, 1, 2), LAMBDA(so_far, next,
            IF(across = 1, HSTACK(so_far, block(next)), VSTACK(so_far, block(next))))))))
"""
