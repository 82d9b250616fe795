import os
import shutil
import signal
import tempfile

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_configure(config):
    # A shell's background job ignores Ctrl-C, and its children would inherit that.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    os.environ["COLUMNS"] = "100"
    # The workers of one run share a cache, and leave the user's own alone.
    if not hasattr(config, "workerinput"):
        folder = os.environ["DOTLOG_CACHE"] = tempfile.mkdtemp(prefix="dotlog-tests-")
        config.add_cleanup(lambda: shutil.rmtree(folder, ignore_errors=True))


@pytest.fixture(params=["swi", "kanren"])
def engine(request):
    if request.param == "swi" and not shutil.which("swipl"):
        pytest.skip("SWI-Prolog is not installed")
    return request.param


@pytest.fixture
def cli(capsys):
    """Runs a command in this process."""
    from dotlog.frontends.cli import main
    from support import Ran

    def run(*words):
        try:
            status = main([str(word) for word in words])
        except SystemExit as stop:
            status = stop.code
        return Ran(status, *capsys.readouterr())

    return run
