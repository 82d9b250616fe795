"""dotlog shares a machine, and a process, with other users of SWI-Prolog."""

import os
import pickle
import shutil
import sys
from hashlib import blake2b

import pytest

from dotlog_engine import memory
from dotlog_engine.swi import installation
from support import SMALL, process

pytestmark = pytest.mark.skipif(not shutil.which("swipl"), reason="SWI-Prolog is not installed")
ASK = f"import dotlog; assert dotlog.ask({SMALL!r}, engine='swi')"


def python(code, **settings):
    return process("-c", code, command=[sys.executable], env={**os.environ, **settings})


def with_init_file(tmp_path):
    (folder := tmp_path / "config" / "swi-prolog").mkdir(parents=True)
    (folder / "init.pl").write_text(
        ":- set_prolog_flag(double_quotes, codes).\n:- writeln(hello), flush_output.\n"
    )
    return {"XDG_CONFIG_HOME": str(folder.parent), "DOTLOG_CACHE": str(tmp_path / "cache")}


@pytest.mark.slow
def test_the_users_init_file_is_not_read(tmp_path):
    settings = with_init_file(tmp_path)
    assert python("import pyswip", **settings).out == "hello\n"
    assert process("ask", SMALL, env={**os.environ, **settings}) == (0, "yes\n", "")


@pytest.mark.slow
def test_a_program_that_read_its_init_file_can_still_ask(tmp_path):
    assert python(f"import pyswip; {ASK}", **with_init_file(tmp_path)) == (0, "hello\n", "")


@pytest.mark.slow
@pytest.mark.parametrize("name", ["SWI_HOME_DIR", "LIBSWIPL_PATH"])
@pytest.mark.parametrize("exists", [False, True])
def test_a_stale_setting(tmp_path, name, exists):
    place = tmp_path if exists else tmp_path / "gone"
    ran = process("ask", SMALL, env={**os.environ, name: str(place)})
    assert (ran.status, ran.out) == (0, "yes\n")
    assert name in ran.err and "miniKanren" in ran.err or (exists and not ran.err)


@pytest.mark.parametrize("platform", ["darwin", "win32"])
def test_pyswip_searches_where_the_path_has_no_swipl(monkeypatch, platform):
    _, library, _ = installation.locate()
    monkeypatch.setattr(installation, "_executable", lambda: None)
    with pytest.raises(installation.HostUnavailable):
        installation.locate()
    monkeypatch.setattr(installation.sys, "platform", platform)
    assert installation.locate()[1] == library


@pytest.mark.parametrize("order", ["{ask}; {write}", "{write}; {ask}"])
def test_another_user_of_pyswip_keeps_its_output(tmp_path, order):
    goal = f"open('{tmp_path / 'log'}', write, _, [alias(log)]), write(log, kept)"
    write = f"import pyswip; list(pyswip.Prolog.query({goal!r}))"
    assert python(order.format(ask=ASK, write=write)) == (0, "", "")
    assert (tmp_path / "log").read_text() == "kept"


def test_a_question_inside_an_open_query():
    loop = "for found in pyswip.Prolog.query('member(X, [1, 2])')"
    ran = python(f"import pyswip\n{loop}: {ASK}; print(found['X'])")
    assert ran == (0, "1\n2\n", "")


def test_a_warm_cache_is_only_read():
    assert python(ASK).status == 0
    # Permissions would not stop root, so every attempt to write is refused here.
    refuse = """if True:
        import os, sys
        def refuse(event, details):
            writes = event == "open" and details[2] & (os.O_WRONLY | os.O_RDWR)
            if writes or event in ("os.mkdir", "tempfile.mkdtemp", "subprocess.Popen"):
                os._exit(9)
        sys.addaudithook(refuse)
    """
    assert python(f"{refuse}\n{ASK}", PYTHONDONTWRITEBYTECODE="1") == (0, "", "")


def test_without_a_cache_nothing_is_left_behind(tmp_path):
    (tmp_path / "file").touch()
    (temporary := tmp_path / "temporary").mkdir()
    settings = {"DOTLOG_CACHE": str(tmp_path / "file" / "cache"), "TMPDIR": str(temporary)}
    assert python(f"{ASK}; import os; os._exit(0)", **settings) == (0, "", "")
    assert not list(temporary.iterdir())


class Planted:
    def __reduce__(self):
        return print, ("planted",)


@pytest.mark.slow
@pytest.mark.parametrize("with_digest", [False, True])
def test_the_parsers_cache_runs_no_code(tmp_path, with_digest):
    parse = "import dotlog; print(dotlog.parse_type('{a: Top}'))"
    python(parse, DOTLOG_CACHE=str(tmp_path))
    planted = pickle.dumps(Planted())
    (stored,) = tmp_path.glob("*.lark")
    stored.write_bytes(blake2b(planted, digest_size=16).digest() * with_digest + planted)
    assert python(parse, DOTLOG_CACHE=str(tmp_path)) == (0, "{a: Top}\n", "")


@pytest.mark.parametrize("platform", ["linux", "darwin"])
def test_memory_is_guarded_without_proc(monkeypatch, platform):
    def missing(*_):
        raise FileNotFoundError

    monkeypatch.setattr(memory, "open", missing, raising=False)
    import psutil  # noqa: F401  It chooses its own platform as it is imported.

    monkeypatch.setattr(memory.sys, "platform", platform)
    guard = memory.MemoryGuard()
    assert not guard.is_short()
    monkeypatch.setattr(memory, "MOST_GROWTH", 2**20)
    guard._first -= 2**23
    assert guard.is_short()
