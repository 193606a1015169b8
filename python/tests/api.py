"""Describes the public API of the installed module. Run it at a release, and keep what it prints."""

import inspect
import json

import anystar

PROTOCOLS = {"__bool__", "__call__", "__enter__", "__exit__", "__getitem__", "__iter__", "__len__", "__next__"}


def parameters(function):
    """Each as its name, its kind, and its default if it has one."""
    return [
        [each.name, each.kind.name] + ([] if each.default is each.empty else [repr(each.default)])
        for each in inspect.signature(function).parameters.values()
    ]


def members(kind):
    """The public attributes that a class has from anystar, each with its parameters or `None`."""
    own = [base for base in kind.__mro__ if base.__module__.startswith("anystar")]
    names = {name for base in own for name in [*vars(base), *inspect.get_annotations(base)]}
    for name in sorted(name for name in names if not name.startswith("_") or name in PROTOCOLS):
        member = getattr(kind, name, None)
        yield name, parameters(member) if callable(member) else None


def describe():
    """Every public name, with its parameters or `None`. A class's are those of its constructor."""
    api = {}
    for name in anystar.__all__:
        thing = getattr(anystar, name)
        # Users make no other class themselves.
        is_called = not inspect.isclass(thing) or issubclass(thing, tuple | anystar.Heuristic)
        api[name] = parameters(thing) if is_called else None
        if inspect.isclass(thing):
            api |= {f"{name}.{member}": found for member, found in members(thing)}
            api |= {f"{name} is a {base.__name__}": None for base in thing.__mro__[1:-1]}
    return api


if __name__ == "__main__":
    print("{", ",\n".join(f"{json.dumps(name)}: {json.dumps(it)}" for name, it in describe().items()), "}", sep="\n")
