import pytest

from srgm_core.dependencies.lists.dependency_list import link_to, without_credentials


@pytest.mark.parametrize(
    ("address", "stripped"),
    [
        ("https://ann:s3cret@x.example/r", "https://x.example/r"),
        ("https://s3cret@x.example/r@v1", "https://x.example/r@v1"),
        ("https://ann:s3/cret@x.example/r", "https://x.example/r"),
        ("https://ann@shop.example:s3@cret@x.example/r", "https://x.example/r"),
        ("scm:git:https://ann:s3cret@x.example/r", "scm:git:https://x.example/r"),
        ("ann:s3cret@x.example:o/r.git", "x.example:o/r.git"),
        ("https://x.example/r?private_token=s3cret&p=r.git", "https://x.example/r?p=r.git"),
        ("https://x.example/r?p=r.git&key=s3cret", "https://x.example/r?p=r.git"),
    ],
)
def test_credentials_are_stripped(address, stripped):
    assert without_credentials(address) == stripped


@pytest.mark.parametrize(
    "address",
    [
        "https://x.example:8443/@scope/r",
        "git@x.example:o/r.git",
        "https://x.example/asf?p=r.git",
        "https://x.example/?projectKey=A",
    ],
)
def test_the_rest_of_an_address_stays(address):
    assert without_credentials(address) == address


@pytest.mark.parametrize("address", ["", "NOASSERTION", "https://x.example/\x1b[2J", "https://x.example/" + "a" * 3000])
def test_what_is_no_address_gives_no_link(address):
    assert link_to("homepage", address) == []
