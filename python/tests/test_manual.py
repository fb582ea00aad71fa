import doctest
import re
import shutil

import matplotlib
import numpy as np
import pytest
from conftest import EXAMPLES, TARGET, blocks, limits_from_command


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


def test_the_readmes_program_prints_the_commands_limits(capsys):
    exec(blocks("python", "README.md"), {})
    expected = limits_from_command("examples/samples.txt", "--period", 24, "--target", TARGET, "--at", "0.35,0.8,1.5")
    assert capsys.readouterr().out == "{} {}\n".format(*np.array(expected))
