"""A program that is no longer asked about is released, with its runs."""

import gc
import threading
from itertools import count

import pytest
from bench.scala.programs import small_program

from dotlog import Env, batch
from dotlog.languages.scala import program
from dotlog.languages.scala.calculus import strategy
from dotlog.languages.scala.naming import stock
from dotlog.languages.scala.naming.terms import Resolver
from dotlog_engine.hosts import load_host
from dotlog_engine.memory import GarbageCollector

GIVEN_SEARCHES = [small_program(number) for number in range(0, 120, 5)]


def alive(kind):
    return sum(type(thing) is kind for thing in gc.get_objects())


def open_runs(engine):
    """What the host itself still holds."""
    if engine == "swi":
        count = "aggregate_all(count, dotlog_runtime:run(_,_,_), N), number_string(N, Reply)"
        return int(load_host("swi").connection.ask(count))
    return sum(thread.name == "dotlog" for thread in threading.enumerate())


def verdict(line, engine="auto"):
    return Env(scala=line["scala"], engine=engine).at(line["at"]).ask(line["ask"]).verdict


@pytest.fixture
def no_automatic_collection():
    gc.collect()
    gc.disable()
    yield
    gc.enable()


@pytest.mark.slow
def test_nothing_of_a_dropped_env_is_alive(engine):
    assert Env(engine=engine).ask("Bot <: Top")  # SWI-Prolog's thread stays.
    gc.collect()
    before, threads = alive(Resolver), set(threading.enumerate())
    lines = [small_program(number) for number in range(5)]
    for line in [*lines, lines[0] | {"ask": "? : List[User0]"}]:
        assert verdict(line, engine) == "yes"
    # On the Python host, the thread of a closed run may still be unwinding.
    gc.collect()
    for thread in set(threading.enumerate()) - threads:
        thread.join(120)
        assert not thread.is_alive()
    gc.collect()
    assert alive(Resolver) <= before


def test_few_tables_are_kept_though_no_garbage_is_collected(engine, no_automatic_collection):
    verdict(GIVEN_SEARCHES[0], engine)
    before = open_runs(engine)
    envs = [Env(scala=line["scala"], engine=engine).at(9) for line in GIVEN_SEARCHES]
    for env, line in zip(envs, GIVEN_SEARCHES, strict=True):
        assert env.ask(line["ask"]).verdict == "yes"
    assert len(stock._tables) == strategy("shared_tables")["kept"] < len(envs)
    # The threads of the last runs may not have ended yet.
    assert open_runs(engine) - before < len(envs) / 2
    assert envs[0].ask(GIVEN_SEARCHES[0]["ask"]).verdict == "yes"


@pytest.mark.slow
def test_a_batch_collects_the_programs_that_it_is_done_with(monkeypatch, no_automatic_collection):
    monkeypatch.setattr(program, "_collector", GarbageCollector())
    # As if each program took a tenth of what makes a collection worth its time.
    monkeypatch.setattr("sys.getallocatedblocks", count(step=30_000).__next__)
    before = alive(Resolver)
    lines = [{"scala": f"class A{number}", "ask": f"A{number} <: Any"} for number in range(60)]
    assert {result["verdict"] for result in batch(lines)} == {"yes"}
    assert alive(Resolver) - before < 45
