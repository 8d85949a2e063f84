"""The Python package of releases 0.2.0 and 0.3.0: its names, and what it stored."""

import inspect
import operator
import pickle
import unittest

from package import twocol
from release import HERE, stored

FILES = HERE / "files_0.2.0"


def arguments(name: str) -> list[str]:
    """In their order. A star marks those by keyword only, and = those with a default."""
    found = operator.attrgetter(name)(twocol)
    if not callable(found) or (inspect.isclass(found) and issubclass(found, BaseException)):
        return []
    return [
        "*" * (one.kind is one.KEYWORD_ONLY) + one.name + "=" * (one.default is not one.empty)
        for one in inspect.signature(found).parameters.values()
        if one.name != "self"
    ]


class Names(unittest.TestCase):
    def test_each_keeps_its_arguments_and_gains_only_optional_ones(self) -> None:
        lists = sorted((HERE / "pinned").glob("python_*.txt"))
        for line in "".join(path.read_text() for path in lists).splitlines():
            name, *then = line.split()
            with self.subTest(name):
                now = arguments(name)
                self.assertLessEqual(set(then), set(now))
                self.assertTrue(all(word.endswith("=") for word in set(now) - set(then)))
                placed = [word for word in then if word[0] != "*"]
                self.assertEqual([word for word in now if word[0] != "*"][: len(placed)], placed)


class Stored(unittest.TestCase):
    def test_a_file_and_a_pickle_open_and_are_still_stationary(self) -> None:
        filed = twocol.Envelope.read(FILES / "star.nc")
        pickled = pickle.loads((FILES / "star.pickle").read_bytes())
        self.assertEqual(filed.parameters, pickled.parameters)
        for star in (filed, pickled):
            stored = star["peak_convective_flux"]
            self.assertGreater(stored, 0.5)
            self.assertAlmostEqual(star.relax()["peak_convective_flux"], stored, delta=1e-6)

    def test_a_fit_opens_with_its_report_and_its_likelihood(self) -> None:
        found = twocol.StarFit.read(HERE / "files_0.3.0" / "fit.nc")
        now, then = found.report(), stored(HERE / "files_0.3.0" / "fit.json")
        for key in then.keys() - {"output", "seconds"}:
            self.assertEqual(now[key], then[key], key)
        near = found.likelihood.walkers(8)[0]
        self.assertGreater(found.likelihood(near), found.likelihood(near * 1.2))
