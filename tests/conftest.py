import json
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

from geophi_tui.cli import main
from tests.support.user import User

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=100,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

SHARED = Path(__file__).parents[2] / "shared" / "data"


def pytest_collection_modifyitems(items):
    """Mark every test of the app as slow."""
    for item in items:
        if item.path.is_relative_to(Path(__file__).parent / "ui"):
            item.add_marker(pytest.mark.slow)


@pytest.fixture(autouse=True)
def own_folders(tmp_path, monkeypatch):
    """Each test has its own working folder, journals and preferences."""
    (tmp_path / "work").mkdir()
    monkeypatch.chdir(tmp_path / "work")
    monkeypatch.setenv("GEOPHI_HOME", str(tmp_path / "home"))
    for name, value in (("LC_ALL", "C.UTF-8"), ("TERM", "xterm-256color")):
        monkeypatch.setenv(name, value)
    monkeypatch.delenv("NO_COLOR", raising=False)


@pytest.fixture
def shared():
    if not SHARED.is_dir():
        pytest.skip("needs other people's files in ../shared/data, which are not in this project")
    return SHARED


@pytest.fixture
def geophi():
    """Run a command, which must end with this status and without an unexpected error."""

    def run(*arguments, status=0):
        result = CliRunner().invoke(main, [str(a) for a in arguments], catch_exceptions=False)
        assert "unexpected error" not in result.stderr
        assert status is None or result.exit_code == status, result.output
        return result

    return run


@pytest.fixture
def imported(geophi):
    """Import a file's content into p.toml, and return the project's results."""

    def run(content, *flags, name="lab.csv"):
        Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
        run.summary = geophi("import", name, "--into", "p.toml", *flags).stdout
        return json.loads(geophi("calc", "p.toml", "--json", status=None).stdout)

    return run


@pytest.fixture
def refused(geophi):
    """Import a file's content, which must fail and write nothing, and return the message."""

    def run(content, *flags, name="lab.csv"):
        Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
        message = geophi("import", name, "--into", "new.toml", *flags, status=1).stderr
        assert not Path("new.toml").exists()
        return message

    return run


@pytest.fixture(autouse=True)
def _apps_end():
    yield
    User.all_leave()
