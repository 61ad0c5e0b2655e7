"""The package installs, and works outside the checkout. Nothing is downloaded but what cargo lacks."""

import os
import shutil
import sys
import zipfile
from pathlib import Path

import pytest

import arest
from arest._library import FILE_NAME
from support import CUBE, FACES, ROOT, TARGET, optional, run

# Optimising the crate would take minutes. Its dependencies keep their profile, so the checkout's builds of them serve.
CARGO_CONFIG = """
[profile.dev.package.arest]
opt-level = 0
debug = false
incremental = false
"""

SCRIPT = f"""
import importlib.metadata, arest
g = arest.Grid()
g.add_positive({CUBE.tolist()}, {FACES.tolist()})
g.compute()
print(round(g.area(), 9), importlib.metadata.version("arest"), arest.__file__, sep="\\n")
"""


def install_and_measure(source: str | Path, folder: Path) -> None:
    site = folder / "site"
    options = "--no-index", "--no-deps", "--no-build-isolation", "--no-cache-dir", "--target", site
    run(sys.executable, "-m", "pip", "install", *options, source, cwd=folder)
    done = run(sys.executable, "-c", SCRIPT, cwd=folder, PYTHONPATH=str(site), AREST_LIBRARY="")
    assert done.stdout.splitlines() == ["6.0", arest.__version__, str(site / "arest/__init__.py")]
    assert run(site / "bin/arest", "--version", cwd=folder).stdout.split() == ["arest", arest.__version__]


@pytest.fixture(autouse=True)
def quick_builds(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    """Cargo shares the checkout's intermediate files, but leaves the library under test where it is."""
    (tmp_path / ".cargo").mkdir()
    (tmp_path / ".cargo/config.toml").write_text(CARGO_CONFIG)
    # Cargo looks for its configuration above the source, which pip clones into a temporary folder.
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    monkeypatch.setenv("AREST_CARGO_PROFILE", "dev")
    monkeypatch.setenv("CARGO_BUILD_BUILD_DIR", os.environ.get("CARGO_BUILD_BUILD_DIR", str(TARGET)))
    monkeypatch.setenv("CARGO_TARGET_DIR", str(tmp_path / "target"))


@pytest.fixture(scope="module")
def sdist(tmp_path_factory: pytest.TempPathFactory) -> Path:
    optional("build")
    optional("hatchling")
    folder = tmp_path_factory.mktemp("sdist")
    run(sys.executable, "-m", "build", "--sdist", "--no-isolation", "--outdir", folder, cwd=ROOT)
    return folder / f"arest-{arest.__version__}.tar.gz"


@pytest.fixture
def source(sdist: Path, tmp_path: Path) -> Path:
    """The working tree as it stands, less what git ignores."""
    run("tar", "-xzf", sdist, cwd=tmp_path)
    return tmp_path / f"arest-{arest.__version__}"


def test_from_a_git_url(source: Path, tmp_path: Path) -> None:
    (source / "PKG-INFO").unlink()
    git = "git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"
    for command in (["init"], ["add", "."], ["commit", "--message", "Snapshot"]):
        run(*git, *command, cwd=source)
    install_and_measure(f"git+{source.as_uri()}", tmp_path)


def test_from_a_wheel_built_from_the_sdist(source: Path, tmp_path: Path) -> None:
    run(sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", tmp_path, cwd=source)
    shutil.rmtree(source)
    [wheel] = tmp_path.glob("arest-*-py3-none-*.whl")
    assert not wheel.name.endswith("-any.whl")
    with zipfile.ZipFile(wheel) as archive:
        assert {"arest/py.typed", f"arest/{FILE_NAME}"} <= set(archive.namelist())
        folders = {"arest", *(f"arest-{arest.__version__}.{kind}" for kind in ("data", "dist-info"))}
        assert {name.split("/")[0] for name in archive.namelist()} == folders
    install_and_measure(wheel, tmp_path)


def test_a_missing_library_is_named(tmp_path: Path) -> None:
    variables = {"PYTHONPATH": str(ROOT / "python"), "AREST_LIBRARY": str(tmp_path)}
    done = run(sys.executable, "-c", "import arest", cwd=tmp_path, status=1, **variables)
    assert f"ImportError: cannot use {tmp_path / FILE_NAME}" in done.stderr
