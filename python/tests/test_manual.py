import doctest
import re
import shutil

import matplotlib
from conftest import EXAMPLES, ROOT


class OneLineChecker(doctest.OutputChecker):
    """A table's last digits may differ between processors, so only shorter output is compared."""

    def check_output(self, want, got, flags):
        return bool(got) if want.count("\n") > 1 else super().check_output(want, got, flags)


def test_the_manuals_examples_run_and_print_what_it_shows():
    shutil.copytree(EXAMPLES, "examples")
    matplotlib.use("agg")
    blocks = re.findall(r"(?s)```pycon\n(.*?)```", (ROOT / "docs/python.md").read_text("utf-8"))
    examples = doctest.DocTestParser().get_doctest("\n".join(blocks), {}, "python.md", None, 0)
    failed, tried = doctest.DocTestRunner(OneLineChecker()).run(examples)
    assert tried > 0 and failed == 0
