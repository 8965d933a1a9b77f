"""`make dist`. test_debian.py builds the real archive offline."""

import gzip
import os
import tarfile

import pytest
from shell import VERSION, commit_all, copy_sources, sh

NAME = f"convex-layers-{VERSION}"
COMMIT_TIME = 1_700_000_000


@pytest.fixture(scope="module")
def origin(tmp_path_factory):
    folder = copy_sources(tmp_path_factory.mktemp("origin"))
    commit_all(folder, GIT_COMMITTER_DATE=f"{COMMIT_TIME} +0900")
    return folder


def dist(folder, before="true", **env):
    sh(f"unset SOURCE_DATE_EPOCH && {before} && make dist", folder, **env)
    return (folder / f"build/{NAME}.tar.gz").read_bytes()


@pytest.fixture(scope="module")
def archive(origin):
    return dist(origin)


def test_it_says_nothing_of_its_maker(origin, archive):
    with gzip.open(origin / f"build/{NAME}.tar.gz") as stream, tarfile.open(fileobj=stream) as tar:
        members = tar.getmembers()
        assert stream.mtime == 0
    assert {(file.uid, file.gid, file.uname, file.gname, file.mtime) for file in members} == {
        (0, 0, "", "", COMMIT_TIME)
    }
    modes = {file.name.removeprefix(f"{NAME}/"): file.mode for file in members}
    assert set(modes.values()) == {0o644, 0o755}
    assert (modes[".ci/run"], modes["Makefile"], modes["vendor/libc/Cargo.toml"]) == (0o755, 0o644, 0o644)


@pytest.mark.parametrize("umask", ["000", "077"])
def test_another_clone_gives_the_same_bytes(origin, archive, tmp_path, umask):
    """It is made later, in a folder that hands down its group, by someone with settings of their own."""
    clone = tmp_path / "another folder"
    sh(f"umask {umask} && chmod g+s . && git clone -q {origin} '{clone}' && touch '{clone}/untracked'", tmp_path)
    settings = {"TZ": "XXX-13", "LC_ALL": "C.UTF-8", "TAR_OPTIONS": "--blocking-factor=1", "GZIP": "-1"}
    assert dist(clone, f"umask {umask}", **settings) == archive


def test_an_unpacked_archive_gives_itself(origin, archive, tmp_path):
    """Its files have lost their dates and, if we are root, belong to another user."""
    sh(f"tar -xf {origin}/build/{NAME}.tar.gz --touch", tmp_path)
    if os.geteuid() == 0:
        sh(f"chown -R nobody: {NAME}", tmp_path)
    assert dist(tmp_path / NAME, CARGO_HOME=tmp_path / "empty", CARGO_NET_OFFLINE="true") == archive


def test_a_packager_may_choose_the_date(toy):
    commit_all(toy.folder)
    toy.run("make dist", SOURCE_DATE_EPOCH=86400)
    with tarfile.open(toy.folder / f"build/{NAME}.tar.gz") as tar:
        assert {file.mtime for file in tar} == {86400}


def test_a_missing_file_is_an_error(toy):
    commit_all(toy.folder)
    assert "LICENSE-MIT" in toy.run("rm LICENSE-MIT && ! make dist 2>&1")
