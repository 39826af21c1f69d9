from tests.support.memory_store import in_memory  # noqa: F401
from tests.support.stores import filled  # noqa: F401
