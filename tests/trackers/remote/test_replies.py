"""One request and its reply at a time, against canned answers. No socket is opened."""

from datetime import UTC, datetime

import httpx
import pytest

from srgm_core import AdvisorError
from srgm_core.basics import limits
from srgm_core.trackers.remote.http import Api, open_client
from srgm_core.trackers.remote.quotas import hourly_quota, seconds_to_wait, server_time
from srgm_core.trackers.remote.refusals import Advice, FailureError, RefusalError
from srgm_core.trackers.remote.retrying import PageSize, Patience

ROOT = "https://tracker.invalid/api"
NOON = datetime(2020, 1, 1, 12, tzinfo=UTC)
AT_NOON = {"date": "Wed, 01 Jan 2020 12:00:00 GMT"}


def after(seconds):
    return str(int(NOON.timestamp()) + seconds)


def answering(*replies, root=ROOT, **fields):
    """An API that gets these replies, and then the last one again. Its requests are in `sent`."""

    def answer(request):
        sent.append(request)
        reply = replies[min(len(sent), len(replies)) - 1]
        return httpx.Response(reply.status_code, headers=reply.headers, content=reply.content)

    sent = []
    api = Api(
        httpx.Client(transport=httpx.MockTransport(answer)), root, patience=Patience(sleep=lambda _: None), **fields
    )
    api.sent = sent
    return api


def reply(status=200, body=(), **headers):
    return httpx.Response(status, json=body, headers={name.replace("_", "-"): value for name, value in headers.items()})


@pytest.mark.parametrize(
    ("status", "headers", "body", "seconds"),
    [
        (200, {"retry-after": "5"}, b"rate limit", None),
        (400, {"retry-after": "5"}, b"", None),
        (403, {"x-ratelimit-remaining": "1"}, b"", None),
        (503, {}, b"rate limit", None),
        (403, {}, b" " * 1991 + b"rate limit", None),
        (403, {}, b" " * 1990 + b"Rate Limit", 240),
        (400, {"x-ratelimit-reset": after(50)}, b"rate limit", 240),
        (429, {}, b"", 240),
        (429, {"retry-after": "0"}, b"", 1),
        (403, {"retry-after": "5"}, b"", 5),
        (429, {"retry-after": "9" * 5000}, b"", 999_999_999),
        (503, {"retry-after": "Wed, 01 Jan 2020 12:00:30 GMT"}, b"", 31),
        (429, {"retry-after": "2020-01-01T12:00:30"}, b"", 31),
        (429, {"retry-after": "2020-01-01T14:00:30+02:00"}, b"", 31),
        (429, {"ratelimit-reset": after(50)}, b"", 51),
        (429, {"ratelimit-reset": after(-50)}, b"", 1),
        (503, {"ratelimit-remaining": "0", "ratelimit-reset": after(50)}, b"", 51),
        (403, {"x-ratelimit-remaining": "0", "x-ratelimit-reset": after(50)}, b"", 51),
        (403, {"x-ratelimit-remaining": "0", "x-ratelimit-reset": "soon"}, b"", 240),
    ],
    ids=lambda value: str(value).strip("b' ")[:30],
)
def test_the_wait_after_a_third_attempt(status, headers, body, seconds):
    assert seconds_to_wait(status, httpx.Headers(AT_NOON | headers), body, 2) == seconds


@pytest.mark.parametrize("prefix", ["x-ratelimit", "ratelimit"])
@pytest.mark.parametrize(
    ("remaining", "reset", "left"),
    [
        ("7", after(121), 7),
        ("7", after(120), None),
        ("7", "", None),
        ("", after(999), None),
        ("1" * 20, after(999), 111_111_111),
    ],
)
def test_what_is_left_of_an_hourly_quota(prefix, remaining, reset, left):
    told = hourly_quota(httpx.Headers(AT_NOON | {f"{prefix}-remaining": remaining, f"{prefix}-reset": reset}))
    assert (told and told.left) == left


def test_a_run_begins_at_the_first_reply_by_the_trackers_clock():
    api = answering(reply(**AT_NOON), reply())
    assert abs(api.began - datetime.now(UTC)).total_seconds() < 600
    api.get("/a"), api.get("/b")
    assert (api.began, server_time(httpx.Headers()).tzinfo) == (NOON, UTC)


@pytest.mark.parametrize(
    ("response", "status", "message"),
    [
        (reply(200, {}, x_seraph_loginreason="AUTHENTICATION_DENIED; x"), 401, "not accept the token. The token is"),
        (reply(400, {"error": True, "code": 307}), 401, "not accept the token. The token is"),
        (reply(400, {"error": True, "code": 308}), 400, "status 400.*Check the address"),
        (reply(400, {"error": "x", "code": 306}), 400, "status 400: “x”. Check the address"),
        (reply(200, {"error": "Broken"}), 200, "status 200: “Broken”"),
        (reply(300, {}), 300, r"^tracker.invalid refused the request with status 300\. Check the address"),
        (reply(401, {"message": "No", "error": "Other"}), 401, "“No”. The token is missing"),
        (reply(418, {}), 418, "418. Use a kettle.$"),
        (reply(404, {"message": "x" * 999}), 404, "“x{190,200}…?”"),
        (httpx.Response(403, text="<p>"), 403, "^tracker.invalid refused.*robot check"),
        (httpx.Response(404, text="<p>"), 404, r"status 404\. Check the address"),
        (reply(200, "text"), 200, "^tracker.invalid answered with a web page"),
    ],
)
def test_a_refusal_has_its_status_and_its_cure(response, status, message):
    with pytest.raises(RefusalError, match=message) as refusal:
        answering(response, advice=Advice({418: "Use a kettle."})).get("/")
    assert refusal.value.status == status


@pytest.mark.parametrize(("status", "size"), [(500, 400), (502, 100), (503, 400), (504, 100), (524, 100)])
def test_only_a_server_that_ran_out_of_time_is_asked_for_less(status, size):
    api = answering(reply(status))
    with pytest.raises(FailureError, match=f"^tracker.invalid failed with status {status}") as failure:
        api.get("/", size=PageSize("limit", 400), attempts=2)
    assert (failure.value.status, [request.url.params["limit"] for request in api.sent]) == (status, ["400", str(size)])


def test_a_failing_request_is_sent_four_times_and_a_small_page_never_grows():
    api, size = answering(reply(504)), PageSize("limit", 5)
    with pytest.raises(FailureError):
        api.get("/", size=size)
    assert (len(api.sent), size.items) == (4, 5)


@pytest.mark.parametrize(("token", "cure"), [("", "that. A token may raise the limit."), ("key", "Resume after that.")])
def test_a_long_rate_limit_suggests_a_token_only_to_those_without_one(token, cure):
    api = answering(reply(429, retry_after="3700"), reply(429, retry_after="3701"), token=token)
    with pytest.raises(AdvisorError, match=r"^tracker.invalid limits") as error:
        api.get("/")
    assert (str(error.value).endswith(cure), len(api.sent)) == (True, 2)


def test_a_post_carries_its_json_and_a_get_its_parameters():
    api = answering(reply(body={"Count": 3}, link='</api/next?a=1>; rel="next"', x_total="9"))
    got = api.get("/search", {"a": "b"})
    api.get("/count", post={"jql": "x"})
    assert (got.body, got.next_page, got.headers["x-total"]) == ({"count": 3}, f"{ROOT}/next?a=1", "9")
    assert [(request.method, str(request.url), request.content) for request in api.sent] == [
        ("GET", f"{ROOT}/search?a=b", b""),
        ("POST", f"{ROOT}/count", b'{"jql":"x"}'),
    ]


@pytest.mark.parametrize(
    ("location", "message", "sent"),
    [
        ("/again", "redirects in a circle", 5),
        ("http://tracker.invalid/", "another site, http://tracker.invalid,", 1),
        ("https://tracker.invalid:8/", "another site, https://tracker.invalid:8,", 1),
        ("https://s3cret.invalid/", r"another site, https://\[token\].invalid,", 1),
    ],
)
def test_a_redirect_that_cannot_be_followed(location, message, sent):
    api = answering(reply(302, location=location), token="s3cret")
    with pytest.raises(AdvisorError, match=message):
        api.get("/")
    assert len(api.sent) == sent


def test_a_redirect_to_https_is_followed():
    api = answering(reply(301, location=f"{ROOT}/a"), reply(body=[1]), root="http://tracker.invalid/api")
    assert api.get("/a").body == [1]


@pytest.mark.parametrize(("token", "kept"), [("s3cret", "page=2"), ("", "page=2&key=s3cret")])
def test_a_token_that_a_link_repeats_is_not_kept_in_the_cursor(token, kept):
    api = answering(reply(link='</api/a?page=2&key=s3cret>; rel="next"'), token=token)
    assert api.get("/a").next_page == f"{ROOT}/a?{kept}"


@pytest.mark.parametrize("form", ["me:a/b c", "me%3Aa%2Fb%20c", "me%3Aa%2Fb+c", "a/b c", "bWU6YS9iIGM="])
def test_a_token_is_hidden_however_a_refusal_spells_it(form):
    with pytest.raises(AdvisorError, match=r"“Bad \[token\]!”"):
        answering(reply(401, {"message": f"Bad {form}!"}), token="me:a/b c").get("/")


@pytest.mark.parametrize(
    ("root", "token", "message"),
    [(ROOT, "é", "characters"), (ROOT, "a\nb", "characters"), ("http://tracker.invalid", "key", "plain http")],
)
def test_a_token_that_cannot_be_sent_safely_is_refused(root, token, message):
    with pytest.raises(AdvisorError, match=message):
        answering(root=root, token=token)


@pytest.mark.parametrize("host", ["127.0.0.1", "localhost", "[::1]"])
def test_a_token_may_go_to_loopback_over_http_and_is_never_printed(host):
    api = answering(
        root=f"http://{host}", token="s3cret", secret_headers={"a": "s3cret"}, secret_params={"a": "s3cret"}
    )
    assert "s3cret" not in repr(api)


def test_too_large_a_reply_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "DOCUMENT_BYTES", 4)
    assert answering(reply(body=[10])).get("/").body == [10]
    with pytest.raises(AdvisorError, match="too large"):
        answering(reply(body=[100])).get("/")


def test_the_client_names_itself_asks_for_json_and_gives_up_in_time():
    with open_client() as client:
        assert (client.headers["user-agent"], client.headers["accept"]) == ("srgm-advisor", "application/json")
        assert (client.timeout.read, client.follow_redirects) == (60, False)
