import gc
import itertools
import os
import shutil
import signal
import sys
import tempfile
import time

import pytest
from hypothesis import HealthCheck, settings

from dotlog.core.running.options import Options
from support import PATIENCE, Ran

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
FIRST = ["scala", "core", "frontends", "defined", "dot", "services"]


def pytest_addoption(parser):
    parser.addoption(
        "--quick",
        action="store_true",
        help="leave out the slow tests, those that need another program, and most on miniKanren",
    )


def pytest_collection_modifyitems(config, items):
    if config.getoption("quick"):
        config.hook.pytest_deselected(items=[test for test in items if not is_quick(test)])
        items[:] = filter(is_quick, items)
    items.sort(key=turn)
    # The modules and the tests live to the end, so no collection need look at them.
    gc.freeze()


def turn(test):
    """Each of two workers starts with half of the tests, and at its end takes the other's last
    ones. So one starts the JVM and one the browser, and short tests come last."""
    folder = [*test.nodeid.split("/"), ""][1]
    return FIRST.index(folder) if folder in FIRST else len(FIRST)


def is_quick(test):
    if test.get_closest_marker("slow") or test.get_closest_marker("skipif"):
        return False
    if "browser" in test.fixturenames:
        return False
    is_on_kanren = hasattr(test, "callspec") and test.callspec.params.get("engine") == "kanren"
    return not is_on_kanren or test.path.parent.name == "engine" or not shutil.which("swipl")


@pytest.hookimpl(trylast=True)
def pytest_configure(config):
    # No verdict may depend on how busy the machine is. A test that wants a time limit gives one.
    Options.__new__.__defaults__ = tuple(Options(timeout=PATIENCE))
    # As the command does, since looking for cycles often is time lost.
    gc.set_threshold(50_000)
    # A shell's background job ignores Ctrl-C, and its children would inherit that.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    os.environ["COLUMNS"] = "100"
    # For `scalac`: optimising the compiler takes longer than compiling a small file.
    os.environ["JAVA_OPTS"] = "-Xmx1g -XX:TieredStopAtLevel=1 -XX:+UseSerialGC"
    # What a killed run leaves in pytest's folder, a later run removes.
    tempfile.tempdir = str(config._tmp_path_factory.mktemp("temporary"))
    # The workers of one run share a cache, and leave the user's own alone.
    if not hasattr(config, "workerinput"):
        folder = os.environ["DOTLOG_CACHE"] = tempfile.mkdtemp(prefix="cache-")
        config.add_cleanup(lambda: shutil.rmtree(folder, ignore_errors=True))


@pytest.fixture(scope="module", autouse=True)
def young_heap():
    """What earlier tests left in caches would make each full collection take half a second."""
    gc.collect()
    gc.freeze()


@pytest.fixture(params=["swi", "kanren"])
def engine(request):
    if request.param == "swi" and not shutil.which("swipl"):
        pytest.skip("SWI-Prolog is not installed")
    return request.param


@pytest.fixture
def counting_clock(monkeypatch):
    """A second is a thousand looks at the clock, so a time limit allows the same work anywhere."""
    looks = itertools.count()
    monkeypatch.setattr(time, "monotonic", lambda: next(looks) / 1000)


@pytest.fixture
def cli(capsys, monkeypatch):
    """Runs a command in this process, which spares the start and the loading of the rules."""
    from dotlog.frontends.cli import main

    def run(*words, given=""):
        with tempfile.TemporaryFile("w+", encoding="utf-8", newline="") as file:
            file.write(given)
            file.seek(0)
            monkeypatch.setattr(sys, "stdin", file)
            try:
                status = main([str(word) for word in words])
            except SystemExit as stop:
                status = stop.code
        return Ran(status, *capsys.readouterr())

    return run
