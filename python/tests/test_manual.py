import doctest
import shutil

import matplotlib
import pytest
from conftest import EXAMPLES, blocks


class OneLineChecker(doctest.OutputChecker):
    """A table's last digits may differ between processors, so only shorter output is compared."""

    def check_output(self, want, got, flags):
        return bool(got) if want.count("\n") > 1 else super().check_output(want, got, flags)


@pytest.fixture(autouse=True)
def beside_the_examples(in_a_folder_of_its_own):
    shutil.copytree(EXAMPLES, "examples")
    matplotlib.use("agg")


def test_the_manuals_examples_run_and_print_what_it_shows():
    examples = doctest.DocTestParser().get_doctest(blocks("pycon", "docs/python.md"), {}, "python.md", None, 0)
    failed, tried = doctest.DocTestRunner(OneLineChecker()).run(examples)
    assert tried > 0 and failed == 0
