"""A family tree, with a recursive target and one that builds on it."""

import random


def make_tree(db):
    chance = random.Random(3)
    parents = {(chance.randrange(max(child - 4, 0), child), child) for child in range(1, 22)}
    ancestors = set(parents)
    while more := {(a, d) for a, b in parents for c, d in ancestors if b == c} - ancestors:
        ancestors |= more
    women = {person for person in range(22) if chance.random() < 0.5}
    foremothers = {(a, b) for a, b in ancestors if a in women}
    db.table("parent", "a INTEGER, b INTEGER", parents)
    db.table("female", "a INTEGER", [(person,) for person in women])
    db.table("ancestors", "a INTEGER, b INTEGER", ancestors)
    db.table("foremothers", "a INTEGER, b INTEGER", foremothers)
    return ancestors, foremothers


ANCESTOR = "ancestor-X-Y+\nparent-a(ion)-b(ion)\nPositiveTable-ancestors\n"
FOREMOTHER = "foremother-X-Y\nparent-a(ion)-b(ion)\nfemale-a(ion)\nPositiveTable-foremothers\n"
