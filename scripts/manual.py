#!/usr/bin/env python3
"""Keeps the manual's output and pictures in step with the `kernels` command on PATH.

Every `sh` block that starts with `kernels` is run, page by page, in a folder that holds a copy of examples/. A `text`
block right after it must show whole paragraphs of what it prints. Each paragraph is known by its first word, so to
show one more, type that word and run this with --write.

--write also takes the pictures again, with Chromium. A picture is marked `<!-- figure N of PAGE.html -->`.
"""
import argparse
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
COMMAND = re.compile(r"```sh\n(?P<command>kernels [^`]*)```(?:\n\n```text\n(?P<shown>.*?)\n```)?", re.DOTALL)
PICTURE = re.compile(r"<!-- figure (?P<number>\d+) of (?P<page>\S+) -->\n!\[[^\]]*\]\((?P<file>[^)]+)\)")

# A witness's slack is near the solver's tolerance, so it may differ between machines.
SLACK = re.compile(r" +\de-\d\d\b| +0\b(?= +(?:\S+ +)?proved)")
PICTURE_WIDTH = 860


def printed(command: str, folder: Path, is_shown: bool) -> list[str]:
    """The paragraphs that a terminal would show. A page may show that no spectrum fits, which is exit 3."""
    run = subprocess.run(["bash", "-ec", command], cwd=folder, capture_output=True, text=True)
    if run.returncode not in ((0, 3) if is_shown else (0,)):
        sys.exit(f"{command}\nexits with {run.returncode}:\n{run.stderr}")
    return [text.strip("\n") for text in (run.stderr + "\n\n" + run.stdout).split("\n\n") if text.strip()]


def with_output(text: str, folder: Path) -> str:
    def renewed(found: re.Match[str]) -> str:
        paragraphs = printed(found["command"], folder, is_shown=found["shown"] is not None)
        if found["shown"] is None:
            return found[0]
        starts = {shown.split()[0] for shown in found["shown"].split("\n\n")}
        chosen = "\n\n".join(paragraph for paragraph in paragraphs if paragraph.split()[0] in starts)
        return f"```sh\n{found['command']}```\n\n```text\n{chosen}\n```"

    return COMMAND.sub(renewed, text)


def take_picture(page: Path, number: int, picture: Path) -> None:
    """Shows one figure alone, without its caption, in a window of its own height."""
    html = page.read_text()
    figure = html.split("<figure>")[number]
    height = re.findall(r'"height":\s*(\d+)', figure)[0]
    hidden = f"h1, h2, button, figcaption, figure:not(:nth-of-type({number})) {{ display: none }}"
    style = f"<style>{hidden} body, figure {{ margin: 0; padding: 0; border: 0; gap: 0 }}</style></head>"
    alone = page.with_name("alone.html")
    alone.write_text(html.replace("</head>", style, 1))
    window = [f"--window-size={PICTURE_WIDTH},{height}", "--hide-scrollbars", f"--screenshot={picture}"]
    subprocess.run(["chromium", "--headless", "--no-sandbox", *window, alone.as_uri()], check=True, capture_output=True)


def is_in_step(page: Path, write: bool) -> bool:
    old = page.read_text()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        shutil.copytree(ROOT / "examples", folder / "examples")
        new = with_output(old, folder)
        for found in PICTURE.finditer(old):
            if write:
                take_picture(folder / found["page"], int(found["number"]), page.parent / found["file"])
            if not (folder / found["page"]).exists() or not (page.parent / found["file"]).exists():
                sys.exit(f"{page}: nothing makes {found['file']}.")
    if write:
        page.write_text(new)
    return write or SLACK.sub("", new) == SLACK.sub("", old)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--write", action="store_true")
    parser.add_argument("pages", nargs="*", type=Path)
    options = parser.parse_args()
    pages = [page.resolve() for page in options.pages] or [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
    stale = [str(page.relative_to(ROOT)) for page in pages if not is_in_step(page, options.write)]
    if stale:
        sys.exit(f"These pages show other output than the command gives: {', '.join(stale)}. Run this with --write.")


if __name__ == "__main__":
    main()
