"""Which parts are on offer, and how much each issue weighs once some are chosen."""

import numpy as np
import pytest

from srgm_core.basics.errors import InputError
from srgm_core.defects.counting.parts import parts_of, select_parts
from srgm_core.defects.counting.snapshot import snapshot_of
from tests.support.data import issue, read


def snapshot(**columns):
    """Each column lists the cell of every issue."""
    cells = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
    return snapshot_of(read([issue(day, day, **fields) for day, fields in enumerate(cells)]))


def weights(tracker, *only, chances=None):
    chances = np.ones(tracker.source_size) if chances is None else np.array(chances, dtype=float)
    return select_parts(tracker, only, chances).weights.tolist()


def on_offer(tracker, bugs=None, known=None):
    every = [1] * tracker.source_size
    parts = parts_of(tracker, np.array(bugs or every, dtype=bool), np.array(known or every, dtype=float))
    return [(part.key, part.known) for part in parts]


def test_the_parts_of_bugs_are_on_offer_the_largest_first():
    tracker = snapshot(components=["Core", "Core", "Web", "Docs"], labels=["io|P1", "io", "io", "lsp"])
    offered = on_offer(tracker, bugs=[1, 1, 1, 0], known=[1, 0.8, 0, 0])
    assert offered == [("component:Core", 2), ("label:io", 2), ("component:Web", 0)]


def test_a_trackers_word_for_no_component_is_no_part():
    words = ["", "None", "Unknown", "unspecified", "Untriaged", "General", "Other", "Misc", "---", "Core"]
    assert on_offer(snapshot(components=words)) == [("component:Core", 1)]


@pytest.mark.parametrize(
    ("bugs", "offered"),
    [
        ([1, 1, 0, 0], {"label:area: io"}),
        ([1, 1, 1, 0], {"label:area: io", "label:lsp"}),
        ([1, 1, 1, 1], {"label:area: io"}),
    ],
)
def test_a_prefix_for_areas_is_trusted_once_half_of_the_bugs_with_an_area_have_it(bugs, offered):
    tracker = snapshot(labels=["area: io", "lsp", "lsp", "area: io"])
    assert {key for key, _ in on_offer(tracker, bugs)} == offered


def test_with_no_part_chosen_every_issue_counts_in_full():
    assert weights(snapshot(components=["Core", ""])) == [1, 1]


@pytest.mark.parametrize(
    ("ours", "others", "share"),
    [(1, 9, 1 / 10), (4, 16, 4 / 20), (1, 8, 1.5 / 10), (0.5, 19.5, 1 / 21), (0, 0, 1 / 2)],
)
def test_an_issue_with_no_part_counts_by_our_share_which_is_shrunk_where_bugs_are_few(ours, others, share):
    """The chances stand for so many bugs in each component."""
    tracker = snapshot(components=["Core", "Web", ""])
    found = weights(tracker, "component:core", chances=[ours, others, 1])
    assert (found[0], found[2]) == (1, pytest.approx(share))


def test_a_part_is_one_that_possible_bugs_have():
    tracker = snapshot(components=["Core", "Web", "Docs", "General"])
    assert weights(tracker, "component:core", chances=[1, 0.5, 0, 1]) == pytest.approx([1, 0, 0.6, 0.6])


def test_chosen_parts_add_up_and_each_field_places_its_issues():
    tracker = snapshot(components=["Core", "Web", "", "", ""], labels=["", "", "io", "lsp", ""])
    assert weights(tracker, "component:Core", "label:IO") == [1, 0, 1, 0, 2.5 / 5]


def test_a_chosen_label_places_its_issues_though_it_is_not_on_offer():
    assert weights(snapshot(labels=["P1", "io", "io", ""]), "label:p1") == [1, 0, 0, 1.5 / 4]


def test_words_of_titles_alone_give_the_other_issues_no_share():
    tracker = snapshot(summary=["cube is empty", "table is slow", "it crashes"])
    assert weights(tracker, "title:cube", "title:table") == [1, 1, 0]


def test_an_issue_that_a_title_matches_counts_once_whatever_else_it_names():
    tracker = snapshot(summary=["cube", "cube", "cube", "other", "other"], labels=["io", "ui", "", "", "ui"])
    assert weights(tracker, "title:cube", "label:io") == [1, 1, 1, 1.5 / 4, 0]


@pytest.mark.parametrize(
    ("columns", "part", "message"),
    [
        (
            {"labels": ["parser", "ui"]},
            "label:parsre",
            "has the label “parsre”. Choose one such as “parser” .last used Jan 2020.\\.$",
        ),
        ({"labels": ["parser", "ui"]}, "label:zzz", "Choose one such as “parser” .* or “ui” .last used"),
        ({"summary": ["a", "b"]}, "label:io", r"“io”. Name a word of the titles instead \(title:WORD\).$"),
        ({"labels": ["ui", "ui"]}, "component:io", "has the component “io”. Leave that part out.$"),
        ({"labels": ["ui", "ui"]}, "title:io", "has no titles to look for “io” in"),
        ({"summary": ["a", "b"]}, "title:io", "has “io” in its title"),
    ],
)
def test_a_part_that_no_issue_names_is_refused_with_what_to_do(columns, part, message):
    with pytest.raises(InputError, match=message):
        weights(snapshot(**columns), part)


def test_a_refusal_suggests_only_the_parts_of_possible_bugs():
    with pytest.raises(InputError, match=r"such as “io” \(last used Jan 2020\)\.$"):
        weights(snapshot(labels=["io", "ui"]), "label:zzz", chances=[0.5, 0])
