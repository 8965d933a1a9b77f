"""The earlier releases, which the tests take from the history."""

from shell import sh

RELEASES = {
    "1.0.0": "dd3fd9f1688f130f5d1df839f1ad5ca770de6f08",
    "1.1.0": "eb31ad208fa346361b626704b131adb25b6c0c64",
}


def unpack(version, paths, folder):
    """Writes some files or folders of a release to `folder`, and returns it."""
    folder.mkdir(exist_ok=True)
    sh(f"git archive {RELEASES[version]} {paths} | tar -xf - -C '{folder}'")
    return folder
