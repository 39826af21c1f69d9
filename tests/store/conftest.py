from tests.support.stores import filled  # noqa: F401
