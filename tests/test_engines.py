"""Both engines against a naive evaluator, on seeded random schemas, over the whole rule language."""

import os

import pytest

import naive
from harness import ENGINES, clauses, counts
from worlds import World, kinds_of

# A seed picks the first kind of column in turn, so these reach every kind on every server.
SEEDS = range(int(os.environ.get("HORNVIEW_TEST_SEEDS", len(kinds_of("mysql")))))


def expected(world, clause):
    return tuple(len(naive.covered(clause, examples, world.tables, world.fold)) for examples in (world.yes, world.no))


@pytest.mark.parametrize("seed", SEEDS)
def test_random_clauses_are_counted_as_the_naive_evaluator_does(every, seed):
    world = World(every, seed)
    rules = [world.clause() for _ in range(40)]
    truth = [(rule, expected(world, rule)) for rule in rules]
    assert len({count for _, count in truth}) > 1
    for engine in ENGINES:
        result = every.score(world.task(), ".\n".join(rules) + ".\n", "--engine", engine)
        assert list(zip(rules, counts(result))) == truth, engine
    printed = every.score(world.task(), "\n".join(clauses(result)))
    assert printed["rules"] == result["rules"]


@pytest.mark.threads
@pytest.mark.parametrize("seed", SEEDS)
def test_every_candidate_of_every_pack_is_counted_as_the_naive_evaluator_does(db, seed):
    world = World(db, seed)
    found = []
    for engine in ENGINES:
        result = db.learn(world.task(), "--engine", engine, "--threads", 3, "--negation", "--keep-candidates", "--max-rules", 1,
                          "--max-depth", 3, "--beam", 2, "--max-negatives", 100)
        rows = db.sql(f"SELECT clause, positives, negatives FROM hornview_candidates WHERE run_id = {result['run_id']}")
        found.append((result["rules"], sorted(rows)))
        db.check_views(result, "yes", "no")
    assert found[0] == found[1]
    candidates = found[0][1]
    assert len({clause for clause, _, _ in candidates}) == len(candidates) > 0
    for clause, positives, negatives in world.random.sample(candidates, min(len(candidates), 300)):
        assert (positives, negatives) == expected(world, clause), clause
