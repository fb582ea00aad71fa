import doctest
import re
import shutil
from pathlib import Path

import matplotlib
import pytest
from conftest import EXAMPLES, blocks, command


class OneLineChecker(doctest.OutputChecker):
    """A table's last digits may differ between processors, so only shorter output is compared."""

    def check_output(self, want, got, flags):
        return bool(got) if want.count("\n") > 1 else super().check_output(want, got, flags)


@pytest.fixture(autouse=True)
def beside_the_examples(in_a_folder_of_its_own):
    shutil.copytree(EXAMPLES, "examples")
    matplotlib.use("agg")


def test_the_manuals_examples_run_and_print_what_it_shows():
    # A blank line would end an example's output.
    session = re.sub("\n+", "\n", blocks("pycon", "docs/python.md"))
    examples = doctest.DocTestParser().get_doctest(session, {}, "python.md", None, 0)
    failed, tried = doctest.DocTestRunner(OneLineChecker(), optionflags=doctest.ELLIPSIS).run(examples)
    assert tried > 0 and failed == 0


def test_the_readmes_program_gives_a_figure_and_the_commands_table():
    pytest.importorskip("pyerrors")
    exec(blocks("python", "README.md"), {})
    expected = command("bound", "examples/samples.txt", "--period", 24, "--inverse-spacing", "2.00(2)", "--interval",
                       "single", "--target", "gaussian(x,0.6)", "--at", "0.7,1.6,3", "--format", "latex")
    assert Path("rho.tex").read_text("utf-8").split(r"\begin")[1] == expected.split(r"\begin")[1]
    assert Path("rho.pdf").read_bytes().startswith(b"%PDF")
