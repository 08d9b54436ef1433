#!/usr/bin/env python3
"""Writes every position of king and rook against king, with Black to move, up to symmetry.

Usage: positions.py FOLDER

chess.csv has them all, mates.csv those in which Black is checkmated, and others.csv the rest.
"""

import sys
from collections.abc import Iterator
from itertools import product
from pathlib import Path

Square = tuple[int, int]  # column and row, from 0
Position = tuple[Square, Square, Square]  # white king, white rook, black king

BOARD: list[Square] = [(column, row) for column in range(8) for row in range(8)]
HEADER = "whiteKingColumn,whiteKingRow,whiteRookColumn,whiteRookRow,blackKingColumn,blackKingRow\n"


def touches(a: Square, b: Square) -> bool:
    return max(abs(a[0] - b[0]), abs(a[1] - b[1])) <= 1


def rook_attacks(rook: Square, target: Square, white_king: Square) -> bool:
    for along, across in ((0, 1), (1, 0)):
        if rook != target and rook[across] == target[across]:
            low, high = sorted((rook[along], target[along]))
            return not (white_king[across] == rook[across] and low < white_king[along] < high)
    return False


def is_mate(position: Position) -> bool:
    """Black's king is attacked where it stands, and on every square that it could go to."""
    white_king, rook, black_king = position
    return all(touches(square, white_king) or rook_attacks(rook, square, white_king)
               for square in BOARD if touches(square, black_king))


def is_canonical(position: Position) -> bool:
    """The white king is in the triangle a1-d1-d4, and the first piece off the diagonal is below it."""
    white_king, rook, black_king = position
    off_diagonal = [(column, row) for column, row in (white_king, black_king, rook) if column != row]
    return white_king[0] < 4 and all(row < column for column, row in off_diagonal[:1])


def positions() -> Iterator[Position]:
    for white_king, rook, black_king in product(BOARD, BOARD, BOARD):
        position = (white_king, rook, black_king)
        if len(set(position)) == 3 and not touches(white_king, black_king) and is_canonical(position):
            yield position


def write(path: Path, chosen: list[Position]) -> None:
    rows = (",".join(f"{'abcdefgh'[column]},{row + 1}" for column, row in position) for position in chosen)
    path.write_text(HEADER + "".join(f"{row}\n" for row in rows))


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    folder = Path(sys.argv[1])
    folder.mkdir(parents=True, exist_ok=True)
    mate = {position: is_mate(position) for position in positions()}
    write(folder / "chess.csv", list(mate))
    write(folder / "mates.csv", [position for position in mate if mate[position]])
    write(folder / "others.csv", [position for position in mate if not mate[position]])


if __name__ == "__main__":
    main()
