"""Tables and progress in a terminal."""

import io

from srgm_core.cli.output import show, show_progress, tell
from srgm_core.present.elements.table import Number, Table


class Terminal(io.StringIO):
    def isatty(self):
        return True

    @property
    def lines(self):
        """What stays on the screen, once each carriage return has had its effect."""
        return [line.rstrip("\r").rpartition("\r")[2].strip() for line in self.getvalue().split("\n")]


def test_figures_align_right_and_wide_letters_take_two_places(monkeypatch):
    monkeypatch.setenv("COLUMNS", "10")
    monkeypatch.setenv("FORCE_COLOR", "1")
    table = Table("Types", ["Type", "Issues"], [["バグ", Number(1234)], ["Feature", Number(None)]])
    assert table.as_text().splitlines() == ["Types", "  Type     Issues", "  バグ      1,234", "  Feature       –"]


def test_a_long_cell_wraps_and_loses_nothing():
    _, _, *lines = Table("Long", ["Text", "N"], [["word " * 30 + "x" * 100, Number(1)]]).as_text().splitlines()
    assert max(map(len, lines)) <= 75
    assert "".join("".join(lines).split()).replace("1", "") == "word" * 30 + "x" * 100


def test_a_strangers_text_is_inert(capsys):
    hostile = "[red]a[/] :bug: \x1b[2J\x07\u202eb"
    show(hostile, Table(hostile, [hostile], [[hostile]]))
    tell(hostile)
    out, err = capsys.readouterr()
    assert [line.strip() for line in (out + err).splitlines() if line] == ["[red]a[/] :bug:  [2J  b"] * 5


def test_progress_shows_on_a_terminal_and_leaves_only_the_messages(monkeypatch):
    monkeypatch.setattr("sys.stderr", terminal := Terminal())
    show_progress(1, 2000)
    assert terminal.lines[-1].startswith("1 of 2,000 |")
    tell("A warning.")
    show_progress(2000, 2000)
    assert terminal.lines == ["A warning.", ""]


def test_progress_stays_out_of_a_log(capsys):
    show_progress(1, 2)
    assert capsys.readouterr() == ("", "")
