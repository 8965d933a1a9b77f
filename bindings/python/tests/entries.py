"""Every call that takes points, in one form each, so that a test can try them all."""

import pickle

from convex_layers import Dynamic, compute, enclose, pare


def filled(*arguments, **options):
    changing = Dynamic(**options)
    changing.insert(*arguments)
    return changing


def _grouped(job):
    return lambda *arguments, **options: job(*arguments, by=[0] * ROWS, **options)[0]


ROWS = 7
"""The tables for these calls have this many rows."""

FIRST = {
    "compute": compute,
    "pare": pare,
    "enclose": enclose,
    "enclose several": lambda *arguments, **options: enclose(*arguments, share=[0.5, 1], **options)[1],
    "compute by": _grouped(compute),
    "pare by": _grouped(pare),
    "enclose by": _grouped(enclose),
    "insert": lambda *arguments, **options: filled(*arguments, **options).to_layers()[0],
}
"""Each makes a result that has ``points``."""


def _depth(make):
    def ask(first, later):
        return make(*first).depth(*later).tolist()

    return ask


def _inserted(first, later):
    """The new points are copies of the first, so their layers are known."""
    changing = filled(*first)
    return (changing.layer_of(changing.insert(*later)) + 1).tolist()


def _reopened(make):
    return lambda *arguments: pickle.loads(pickle.dumps(make(*arguments)))


LATER = {
    "depth": _depth(compute),
    "depth in a group": _depth(_grouped(compute)),
    "depth in a set": _depth(filled),
    "depth after to_layers": _depth(FIRST["insert"]),
    "depth after a pickle": _depth(_reopened(compute)),
    "depth in a pickled set": _depth(_reopened(filled)),
    "insert": _inserted,
}
"""Each takes the arguments for the first points and for later ones, and gives the depths of the later."""
